import numpy as np
import pandas as pd
import pytest

from seqgraph import FormatError
from seqgraph.formats import read_graph
from tests.formats.helpers import arcs, both_ways, weights_of


@pytest.mark.parametrize(
    "text",
    [
        ",ann,bob,cy / ann,0,1,1 / bob,1,0,0 / cy,1,0,0",
        "name;cy;ann;bob / ann;1;;1 / bob;;1; / cy;;1;",
        '"ann" "bob" "cy" / "ann" 0 1 1 / "bob" 1 0 0 / "cy" 1 0 0',
        "ann,bob,cy / 0,1,1 / 1,0,0 / 1,0,0",
    ],
)
def test_labels_on_either_side(read, caplog, text):
    graph = read(text)
    assert (graph.directed, arcs(graph)) == (False, both_ways([("ann", "bob"), ("ann", "cy")]))
    assert "as an adjacency matrix" in caplog.text


@pytest.mark.parametrize("n", [4, 5, 40, 260])
@pytest.mark.parametrize("writer", ["numpy", "pandas", "no index"])
def test_random_matrices_read_back(tmp_path, n, writer):
    rng = np.random.default_rng(n)
    matrix = rng.random((n, n)) * (rng.random((n, n)) < 0.4) * (1 - np.eye(n))
    if writer == "numpy":
        np.savetxt(tmp_path / "m.txt", matrix)
    else:
        pd.DataFrame(matrix).to_csv(tmp_path / "m.txt", index=writer == "pandas")
    assert np.array_equal(read_graph(tmp_path / "m.txt").to_scipy(weighted=True).toarray(), matrix)


def test_a_few_weighted_edges_are_no_matrix(read):
    expected = {(0, 1): 2, (1, 2): 3, (2, 0): 1}
    assert weights_of(read("0 1 2 / 1 2 3 / 2 0 1")) == expected
    assert weights_of(read(",0,1,2 / 0,0,1,2 / 1,1,2,3 / 2,2,0,1")) == expected
    assert arcs(read("0,1,1 / 1,0,0 / 1,0,0", columns="1,2")) == {(0, 1), (1, 0)}


def test_rows_and_columns_of_different_nodes_need_the_option(read):
    text = ",x,y,z / ann,1,0,1 / bob,0,1,0"
    with pytest.raises(FormatError, match="--bipartite"):
        read(text)
    edges = [("Lann", "Rx"), ("Lann", "Rz"), ("Lbob", "Ry")]
    assert arcs(read(text, bipartite=True)) == both_ways(edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",a,b,c / a,0,1,1 / b,1,0 / c,1,0,0", "line 3: .* 2 entries, not 3"),
        (",a,b,c,d,e / a,0,1,1,0,0 / b,1,0,0,0,0", "--columns"),
        (" / ".join(["0 " * 250] * 249 + ["0 " * 249 + "x"]), "line 250: 'x' is not a number"),
        (" / ".join(["0 " * 250] * 249), "249 rows do not match its 250 columns"),
    ],
    ids=range(4),
)
def test_a_broken_matrix_is_refused(read, text, message):
    with pytest.raises(FormatError, match=message):
        read(text)


def test_two_weighted_edges_are_no_matrix_even_if_their_sources_spell_the_columns():
    assert weights_of(read_graph(pd.DataFrame([[1, 2, 5], [2, 3, 4]]))) == {(1, 2): 5, (2, 3): 4}


def test_a_crosstab_of_different_nodes_needs_the_option():
    frame = pd.crosstab(pd.Series(["ann", "ann", "bob"]), pd.Series(["x", "z", "y"]))
    with pytest.raises(FormatError, match="bipartite=True"):
        read_graph(frame)
    edges = [("Lann", "Rx"), ("Lann", "Rz"), ("Lbob", "Ry")]
    assert arcs(read_graph(frame, bipartite=True)) == both_ways(edges)


def test_edges_under_an_index_of_names_stay_edges():
    frame = pd.DataFrame({"from": [0, 1], "to": [1, 0], "weight": [1, 1]}, ["e1", "e2"])
    assert arcs(read_graph(frame)) == {(0, 1), (1, 0)}


def test_a_crosstab_of_integers_is_not_a_table_of_edges():
    frame = pd.crosstab(pd.Series([1, 2, 2], name="user"), pd.Series([7, 8, 7], name="item"))
    with pytest.raises(FormatError, match="bipartite=True"):
        read_graph(frame)
    assert read_graph(frame, bipartite=True).nodes.tolist() == ["L1", "L2", "R7", "R8"]


def test_edges_pivoted_by_the_roles_of_their_ends_are_no_crosstab():
    ends = pd.DataFrame({"edge": [1, 1, 2, 2], "role": ["lead", "mate"] * 2, "node": [5, 6, 6, 7]})
    frame = ends.pivot(index="edge", columns="role", values="node")
    assert arcs(read_graph(frame)) == {(5, 6), (6, 7)}
