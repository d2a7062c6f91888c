import igraph
import networkit
import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.spatial import distance_matrix

import seqgraph as sg
from seqgraph import FormatError, ParameterError
from seqgraph.formats import as_graph, read_graph, write_graph, writing
from seqgraph.formats.memory import to_igraph, to_networkx
from seqgraph.graph import simplified
from tests.formats.helpers import weights_of

MTX = "%%MatrixMarket matrix"
PATH = {(1, 2): 2.5, (2, 1): 2.5, (2, 3): 1, (3, 2): 1}


def path_with(**values):
    return nx.Graph([(1, 2, values), (2, 3, {})])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.mtx", f"{MTX} coordinate real symmetric / 3 3 3 / 2 1 2.5 / 3 2 1 / 3 1 0"),
        ("a.mtx", f"{MTX} coordinate real symmetric / 3 3 3 / 2 1 2.5 / 1 2 2.5 / 3 2 1"),
        ("a.mtx", f"{MTX} coordinate real general / 3 3 3 / 2 1 2 / 2 1 0.5 / 3 2 1"),
        ("a.mtx", f"{MTX} coordinate real skew-symmetric / 3 3 2 / 2 1 -2.5 / 3 2 1"),
        ("a.mtx", f"{MTX} array real symmetric / 3 3 / 0 / 2.5 / 0 / 0 / 1 / 0"),
        ("a.graph", "3 2 11 / 9 2 2.5 / 9 1 2.5 3 1 / 9 2 1"),
        ("a.graph", "3 2 1 / 2 2 / 1 2.5 3 1 / 2 1"),
        ("a.net", "*Vertices 3 / *Edges / 1 2 2,5 c Red / 2 3 c Blue"),
        ("a.net", "*Vertices 3 / *Matrix / 0 2.5 0 / 2.5 0 1 / 0 1 0"),
        ("a.json", '{"nodes": [1, 2, 3], "links": [[1, 2, 2.5], [2, 3, null]]}'),
        (
            "a.gml",
            "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
            "edge [ source 1 target 2 value 2.5 ] edge [ source 2 target 3 ] ]",
        ),
    ],
)
def test_files_give_their_weights_and_say_so_once(read, caplog, name, text):
    assert weights_of(read(text, name, directed=False)) == PATH
    assert sum("as weights" in message for message in caplog.messages) == 1
    assert not read(text, name, weights=False).weighted


def test_a_symmetric_matrix_is_not_doubled_when_read_as_directed(read):
    text = f"{MTX} coordinate real symmetric / 3 3 3 / 2 1 2.5 / 1 2 2.5 / 3 2 1"
    assert weights_of(read(text, directed=True)) == PATH


def networkit_path():
    graph = networkit.Graph(4, weighted=True)
    graph.addEdge(1, 2, 2.5)
    graph.addEdge(2, 3, 1)
    return graph


@pytest.mark.parametrize(
    "source",
    [
        path_with(weight=2.5),
        path_with(combined_score=2.5, year=1999),
        path_with(Weight="2,5", count=7),
        nx.MultiGraph([(1, 2, {"weight": 2}), (2, 1, {"weight": 0.5}), (2, 3)]),
        igraph.Graph([(1, 2), (2, 3)], edge_attrs={"weight": [2.5, None]}),
        networkit_path(),
        [(1, 2, 2.5), (2, 3)],
        [(1, 2, 2), (1, 2, 0.5), (2, 1, 1.5), (2, 3, 1)],
        path_with(weight=2.5).edges(data=True),
        np.array([[1, 2, 2.5], [2, 3, 1]]),
        sparse.coo_array(([2.5, 1], ([1, 2], [2, 3])), (4, 4)),
    ],
    ids=range(11),
)
def test_graphs_in_memory_give_their_weights(source, caplog):
    assert weights_of(as_graph(source, directed=False)) == PATH
    assert sum("as weights" in message for message in caplog.messages) == 1
    assert not as_graph(source, weights=False).weighted
    assert not as_graph(as_graph(source), weights=False).weighted


@pytest.mark.parametrize("name", ["distance", "length", "Cost"])
def test_a_distance_is_taken_only_when_asked_for(tmp_path, caplog, name):
    original = path_with(**{name: 2.5})
    nx.write_graphml(original, tmp_path / "a.graphml")
    for source in original, tmp_path / "a.graphml":
        caplog.clear()
        assert not read_graph(source).weighted
        assert f"weights={name!r}" in caplog.text
        assert weights_of(read_graph(source, weights=name)) == PATH


def test_a_name_that_no_edge_has_lists_those_that_they_have(tmp_path):
    nx.write_gml(path_with(calls=2, year=1999), tmp_path / "a.gml")
    with pytest.raises(ParameterError, match=r"no attribute 'call'.*'calls', 'year'"):
        read_graph(tmp_path / "a.gml", weights="call")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.graph", "2 1 1 / 2 x / 1 x"),
        ("a.mtx", f"{MTX} coordinate complex general / 2 2 1 / 1 2 3 4"),
        ("a.gml", 'graph [ edge [ source 1 target 2 weight "heavy" ] ]'),
        ("a.gml", "graph [ edge [ source 1 target 2 weight 2 weight 3 ] ]"),
    ],
)
def test_values_that_are_no_weights_are_an_error_only_if_asked_for(read, caplog, name, text):
    assert not read(text, name).weighted
    assert "read without weights" in caplog.text
    with pytest.raises(FormatError, match="--no-weights"):
        read(text, name, weights=True)


def test_weights_of_one_are_no_weights(caplog):
    assert not as_graph(path_with(weight=1.0)).weighted
    assert not caplog.text


@pytest.mark.parametrize("format", writing.FORMATS)
@pytest.mark.parametrize("directed", [False, True])
def test_every_format_writes_weights_exactly(tmp_path, format, directed):
    values = [0.1, -3, 1e300, np.inf, np.nan, 1 / 3, 1]
    graph = as_graph([(n, n + 1, value) for n, value in enumerate(values, 1)], directed)
    path = tmp_path / f"a.{format}"
    write_graph(graph, path)
    assert np.array_equal(read_graph(path, directed=directed).weights, graph.weights, True)
    write_graph(graph, path, weighted=False)
    assert not read_graph(path).weighted


@pytest.mark.parametrize("format", writing.FORMATS)
def test_an_edge_of_weight_zero_is_kept_or_reported(tmp_path, caplog, format):
    write_graph([(1, 2, 0), (2, 3, 5)], tmp_path / f"a.{format}")
    is_reported = "1 edge of weight 0" in caplog.text
    assert is_reported == (format in ("mtx", "npz"))
    assert read_graph(tmp_path / f"a.{format}").n_edges == 2 - is_reported


@pytest.mark.parametrize("convert", [to_networkx, to_igraph])
def test_other_libraries_get_weights_on_request(convert):
    graph = as_graph(path_with(weight=2.5))
    arguments = graph.to_scipy(weighted=True), graph.nodes, False
    assert weights_of(as_graph(convert(*arguments, weighted=True))) == PATH
    assert not as_graph(convert(*arguments)).weighted


@pytest.mark.parametrize(
    ("text", "expected"),
    [("a,b,2 / b,a,3 / a,a,4", 5), ("a,b / b,a / a,a", 2), ("a,b,2 / b,a,-2 / a,a,4", 0)],
)
def test_opposite_arcs_are_summed_on_request(read, text, expected):
    weights = weights_of(read(text, sum_opposite=True))
    loop = 4 if "4" in text else 1
    assert weights == {("a", "b"): expected, ("b", "a"): expected, ("a", "a"): loop}


def test_the_sum_needs_arcs_and_drops_their_direction(caplog):
    assert (
        weights_of(read_graph(np.array([[0, 2.0, 0], [3, 0, 0], [0, 0, 0]]), sum_opposite=True))[
            0, 1
        ]
        == 5
    )
    assert weights_of(read_graph(np.ones((3, 3)) * 2, sum_opposite=True))[0, 1] == 2
    assert "has no effect" in caplog.text
    with pytest.raises(sg.ParameterError, match="undirected"):
        read_graph([(1, 2)], sum_opposite=True, directed=True)


@pytest.mark.parametrize("directed", [None, False])
def test_dropping_direction_names_the_sum_and_counts_opposite_signs(caplog, directed):
    edges = [("a", "b", 1), ("b", "a", -10), ("b", "c", 2), ("c", "b", 3), ("c", "d", -1)]
    simplified(read_graph(edges, directed=directed), report=True)
    assert caplog.text.count("differ in sign for 1 pair of nodes") == 1
    assert caplog.text.count("sum_opposite=True (--sum-opposite)") == 1


def test_a_matrix_of_distances_is_pointed_out(tmp_path, caplog):
    points = np.random.default_rng(0).random((30, 2))
    distances = distance_matrix(points, points).round(3)
    read_graph(np.exp(-distances / distances.mean()) - np.eye(30))
    read_graph(distances, weights=True)
    assert "like distances" not in caplog.text
    np.savetxt(tmp_path / "d.txt", distances)
    for source in (distances, tmp_path / "d.txt"):
        as_graph(read_graph(source))
    assert caplog.text.count("look like distances") == 2
