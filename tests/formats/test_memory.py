import pickle

import anndata
import igraph
import networkit
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
from scipy import sparse

from seqgraph import FormatError, ParameterError
from seqgraph.formats import as_graph, read_graph
from seqgraph.formats.memory import to_igraph, to_networkx
from seqgraph.graph import label_array
from tests.formats.helpers import arcs, both_ways, weights_of

TRIANGLE = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 0], [0, 0, 0, 0]])
SPARSE_KINDS = [
    getattr(sparse, f"{format}_{kind}")
    for format in ("csr", "csc", "coo", "lil", "dok", "dia", "bsr")
    for kind in ("array", "matrix")
]


def untidy_triangle(index_type):
    """Unsorted rows, and a stored zero."""
    matrix = sparse.csr_array(
        ([1.0, 1, 0, 1, 1, 1, 1], [2, 1, 3, 2, 0, 1, 0], [0, 3, 5, 7, 7]), (4, 4)
    )
    matrix.indices, matrix.indptr = (
        matrix.indices.astype(index_type),
        matrix.indptr.astype(index_type),
    )
    return matrix


@pytest.mark.parametrize(
    "matrix",
    [
        *(kind(TRIANGLE) for kind in SPARSE_KINDS),
        *(TRIANGLE.astype(dtype) for dtype in (bool, np.uint8, np.float16, float, object)),
        untidy_triangle(np.int32),
        untidy_triangle(np.int64),
        sparse.csr_matrix(TRIANGLE).todense(),
        TRIANGLE.tolist(),
        pd.DataFrame(TRIANGLE),
    ],
)
def test_every_form_of_a_matrix_gives_the_same_graph_and_is_not_changed(matrix, caplog):
    before = pickle.dumps(matrix)
    graph = as_graph(matrix)
    assert (graph.nodes.tolist(), graph.directed, graph.n_edges) == ([0, 1, 2, 3], False, 3)
    assert np.array_equal(graph.to_scipy().toarray(), TRIANGLE)
    assert pickle.dumps(matrix) == before
    assert not caplog.text


def test_a_matrix_is_directed_unless_symmetric_or_told(caplog):
    assert as_graph(np.triu(TRIANGLE)).directed
    assert as_graph(np.triu(TRIANGLE), directed=False).to_scipy().nnz == 6
    assert as_graph(TRIANGLE * -2.5, directed=True).n_edges == 6
    assert len(caplog.messages) == 1


def test_a_graph_passes_through_or_changes_direction():
    graph = as_graph([(5, 7)])
    assert as_graph(graph) is as_graph(graph, directed=True) is graph
    undirected = as_graph(graph, directed=False)
    assert (undirected.directed, undirected.n_edges) == (False, 1)
    assert arcs(as_graph(undirected, directed=True)) == {(5, 7), (7, 5)}


@pytest.mark.parametrize("empty", [[], np.empty((0, 2)), sparse.csr_array((0, 0)), nx.Graph()])
def test_graphs_without_nodes(empty):
    assert as_graph(empty).n_nodes == 0


@pytest.mark.parametrize("dtype", [np.int16, np.int64, np.uint64, float, object])
def test_an_edge_array_holds_labels(dtype):
    graph = as_graph(np.array([[7, 9], [9, 5000], [7, 7]], dtype=dtype))
    assert graph.nodes.dtype == np.int64
    assert arcs(graph) == {(7, 9), (9, 5000), (7, 7)}


@pytest.mark.parametrize(
    "edges",
    [
        [("7", "007")],
        [(0, 1), (1, 0)],
        [((0, 0), (0, 1))],
        [(7, "7"), ("a", 2**70)],
        [(-5, 3), (3, 10**15)],
    ],
)
def test_tuples_are_edges_whose_labels_keep_their_types(edges):
    assert arcs(as_graph(edges)) == arcs(as_graph(iter(edges))) == set(edges)
    assert as_graph(edges).nodes.tolist() == as_graph(edges[::-1]).nodes.tolist()


def test_triples_are_weighted_edges(caplog):
    assert arcs(as_graph([(0, 1, 2), (1, 2, 2), (2, 5, {})])) == {(0, 1), (1, 2), (2, 5)}
    assert "weights" in caplog.text


@pytest.mark.parametrize(
    ("array", "expected", "reading"),
    [
        ([[0, 1], [0, 0]], {(0, 1)}, "as an adjacency matrix"),
        ([[0, 2.0], [2.0, 0]], {(0, 1), (1, 0)}, "as an adjacency matrix"),
        ([[0, 1], [1, 2]], {(0, 1), (1, 2)}, "as two edges"),
    ],
)
def test_a_two_by_two_array_goes_by_its_values_and_says_so(caplog, array, expected, reading):
    assert arcs(as_graph(np.array(array))) == expected
    assert reading in caplog.text


@pytest.mark.parametrize(
    "columns",
    [
        {"x": ["a", "b"], "y": ["b", "c"]},
        {"Weight": [1, 2], "Target": ["b", "c"], "Source": ["a", "b"], "note": ["", ""]},
        {"year": [1, 2], "x": pd.Categorical(["a", "b"]), "y": ["b", "c"]},
        {0: ["a", "b"], 1: ["b", "c"]},
        {0: ["a", "b"], 1: ["b", "c"], 2: [0.5, 2]},
    ],
)
def test_a_frame_of_edges(columns):
    frame = pd.DataFrame(columns)
    before = frame.copy()
    assert arcs(as_graph(frame)) == {("a", "b"), ("b", "c")}
    assert frame.equals(before)


def test_a_frame_may_need_its_columns_named_and_may_say_its_direction():
    frame = pd.DataFrame({"x": [1], "y": [2], "z": [3], "Type": ["Undirected"]})
    with pytest.raises(FormatError, match="columns="):
        as_graph(frame)
    assert arcs(read_graph(frame, columns=["z", "x"])) == {(3, 1), (1, 3)}


def test_a_frame_with_equal_rows_and_columns_is_an_adjacency_table():
    graph = as_graph(pd.DataFrame([[1, 0], [0, 0]], index=["b", "a"], columns=["a", "b"]))
    assert (graph.nodes.tolist(), arcs(graph)) == (["b", "a"], {("b", "a")})


def test_a_number_and_its_text_in_one_frame_are_pointed_out(caplog):
    assert as_graph(pd.DataFrame({"x": [0, 8, 9], "y": ["a", "0", "b"]})).n_nodes == 6
    assert "0 and '0' differ only in type" in caplog.text


def test_a_networkx_graph_keeps_its_labels_and_order():
    graph = as_graph(nx.Graph([(2, 0), (0, 1)]))
    assert graph.nodes.tolist() == [2, 0, 1]
    assert arcs(graph) == both_ways([(2, 0), (0, 1)])
    assert arcs(as_graph(nx.DiGraph([(2, 0), (0, 1)]).edges)) == {(2, 0), (0, 1)}


def test_a_multigraph_reports_what_it_loses(caplog):
    graph = as_graph(nx.MultiDiGraph([("a", (1, 2), {"weight": 3}), ("a", (1, 2)), ("a", "a")]))
    assert arcs(graph) == {("a", (1, 2)), ("a", "a")}
    assert len(caplog.messages) == 2


def test_an_igraph_graph_goes_by_its_names_if_they_are_unique():
    original = igraph.Graph(n=3, edges=[(1, 0)], directed=True, vertex_attrs={"name": list("cba")})
    assert (as_graph(original).nodes.tolist(), arcs(as_graph(original))) == (
        list("cba"),
        {("b", "c")},
    )
    original.vs["name"] = list("aab")
    assert arcs(as_graph(original)) == {(1, 0)}


def test_a_networkit_graph_keeps_its_ids_after_a_removal():
    original = networkit.Graph(4)
    original.addEdge(0, 3)
    original.removeNode(1)
    graph = as_graph(original)
    assert (graph.nodes.tolist(), arcs(graph)) == ([0, 2, 3], {(0, 3), (3, 0)})


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "cannot read a graph from a NoneType"),
        ({1: [2]}, "cannot read a graph from a dict"),
        ([1, 2], "pair of nodes"),
        ([(1, 2), (3,)], "pair of nodes"),
        ([([1], 2)], "hashable"),
        (np.ones((4, 3)), "square"),
        (np.ones(4), "square"),
        (sparse.csr_array((3, 2)), "square"),
        (sparse.coo_array((10**12, 10**12)), "limit"),
        (np.full((3, 3), np.nan), "NaN"),
        (np.full((3, 3), "a"), "numbers"),
        (np.array([[0.5, 1]]), "0.5 cannot be a node's id"),
        (np.array([[2.0**60, 1]]), "cannot be a node's id"),
        (np.array([[np.nan, 1]]), "missing value"),
        (pd.DataFrame({"x": ["a", None], "y": ["b", "c"]}), "missing value"),
        (pd.DataFrame({"x": pd.array([1, None]), "y": [2, 3]}), "missing value"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(FormatError, match=message):
        as_graph(source)


def test_options_for_files_are_refused():
    with pytest.raises(ParameterError, match="header does not apply"):
        read_graph(TRIANGLE, header=True)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("convert", [to_networkx, to_igraph])
def test_to_other_libraries_and_back(convert, directed):
    matrix = sparse.csr_array((np.triu(TRIANGLE) if directed else TRIANGLE) + np.diag([1, 0, 0, 0]))
    nodes = ["z", (1, 2), 7, "alone"]
    graph = as_graph(convert(matrix, label_array(nodes), directed))
    assert (graph.nodes.tolist(), graph.directed, graph.n_edges) == (nodes, directed, 4)
    assert (graph.to_scipy() != matrix).nnz == 0


def test_an_edge_index_has_a_column_for_each_edge():
    assert arcs(as_graph(np.array([[0, 1, 7], [1, 2, 0]]))) == {(0, 1), (1, 2), (7, 0)}


def test_igraph_keeps_the_names_that_networkx_gave():
    graph = as_graph(igraph.Graph.from_networkx(nx.DiGraph([("b", "a")])))
    assert (graph.nodes.tolist(), arcs(graph)) == (["b", "a"], {("b", "a")})


def test_an_anndata_goes_in_as_its_connectivities():
    cells = anndata.AnnData(obs=pd.DataFrame(index=list("dcba")))
    cells.obsp["distances"] = sparse.csr_matrix(TRIANGLE * 3.0)
    with pytest.raises(FormatError, match=r"scanpy\.pp\.neighbors.*distances"):
        as_graph(cells)
    cells.obsp["connectivities"] = sparse.csr_matrix(TRIANGLE * 0.5, dtype=np.float32)
    graph = as_graph(cells)
    assert (graph.nodes.tolist(), graph.directed) == (list("dcba"), False)
    assert graph.weights.tolist() == [0.5] * 6
    assert as_graph(cells, weights="distances").weights.tolist() == [3] * 6


@pytest.mark.parametrize("payload", [2.5, {"weight": 2.5}])
def test_a_rustworkx_graph_keeps_its_labels_direction_and_weights(payload):
    graph = rustworkx.PyDiGraph()
    gone, ann, bob = graph.add_nodes_from(["gone", "ann", "bob"])
    graph.add_edge(ann, bob, payload)
    graph.remove_node(gone)
    assert weights_of(read_graph(graph)) == {("ann", "bob"): 2.5}


def test_rustworkx_nodes_without_payloads_are_their_indices():
    graph = read_graph(rustworkx.generators.path_graph(3))
    assert weights_of(graph) == {(0, 1): 1, (1, 0): 1, (1, 2): 1, (2, 1): 1}


def test_a_networkit_graph_keeps_its_weights():
    graph = networkit.Graph(3, weighted=True, directed=True)
    graph.addEdge(2, 1, 2.5)
    assert weights_of(read_graph(graph)) == {(2, 1): 2.5}
