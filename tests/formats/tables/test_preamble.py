import pytest

from seqgraph import FormatError
from tests.formats.helpers import arcs, both_ways, weights_of


def test_the_second_line_keeps_isolated_nodes(read, caplog):
    graph = read("% sym posweighted / % 2 5 5 / 1 2 3 / 2 4 7")
    assert graph.nodes.tolist() == [1, 2, 3, 4, 5]
    assert weights_of(graph) == {(1, 2): 3, (2, 1): 3, (2, 4): 7, (4, 2): 7}
    assert len(caplog.messages) == 1


def test_it_counts_each_side_of_a_bipartite_graph(read):
    graph = read("% bip unweighted / % 2 2 3 / 1 1 / 1 3")
    assert graph.nodes.tolist() == ["L1", "L2", "R1", "R2", "R3"]
    assert arcs(graph) == both_ways([("L1", "R1"), ("L1", "R3")])


@pytest.mark.parametrize("edge", ["0 1", "1 9", "a b"])
def test_counts_that_the_ids_do_not_fit_are_ignored(read, caplog, edge):
    assert read(f"% asym unweighted / % 1 3 3 / {edge}").n_nodes == 2
    assert "do not fit" in caplog.text


def test_numbers_in_another_files_comment_count_nothing(read):
    assert read("% made by hand / % 1 9 9 / 1 2").n_nodes == 2


def test_a_file_with_fewer_edges_than_it_counts_is_pointed_out(read, caplog):
    read("% asym unweighted / % 3 2 2 / 1 2")
    assert "counts 3 edges, but there are 1" in caplog.text


def test_a_count_past_the_limit_is_refused(read):
    with pytest.raises(FormatError, match="limit"):
        read(f"% asym unweighted / % 1 {10**12} {10**12} / 1 2")


@pytest.mark.parametrize("options", [{}, {"weights": False}])
def test_the_last_event_of_a_dynamic_network_stands(read, caplog, options):
    events = "1 2 +1 10 / 2 3 -1 40 / 2 3 +1 20 / 3 4 +1 10 / 3 4 -1 20 / 3 4 +1 30"
    graph = read(f"% asym dynamic / {events}", **options)
    assert weights_of(graph) == {(1, 2): 1, (3, 4): 1}
    assert "without 1 removed edge" in caplog.text


def test_an_undirected_edge_is_removed_from_either_end_and_its_nodes_stay(read):
    graph = read("% sym dynamic / 1 2 1 / 2 3 1 / 2 1 -1")
    assert (graph.nodes.tolist(), arcs(graph)) == ([1, 2, 3], both_ways([(2, 3)]))


def test_minus_one_in_a_signed_network_is_a_weight(read):
    assert weights_of(read("% asym signed / 1 2 1 / 2 3 -1")) == {(1, 2): 1, (2, 3): -1}


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [
        ("3 2 / 1 2 1 / 1 3 1", [1, 2, 3], {(1, 2), (1, 3)}),
        ("# G / 4 2 / 1 2 -1 / 1 3 1", [1, 2, 3, 4], {(1, 2), (1, 3)}),
        ("3,2 / 0,1,5 / 0,2,7", [0, 1, 2], {(0, 1), (0, 2)}),
        ("3 3 2 / 1 2 / 1 3", [1, 2, 3], {(1, 2), (1, 3)}),
        ("3 1 / 1 2 4 / 2 1 4", [1, 2, 3], {(1, 2), (2, 1)}),
        ("3 2 / a b 1 / a c 1", ["a", "b", "c"], {("a", "b"), ("a", "c")}),
    ],
)
def test_a_first_line_that_counts_the_others_is_not_an_edge(read, caplog, text, nodes, edges):
    graph = read(text)
    assert (graph.nodes.tolist(), arcs(graph)) == (nodes, edges)
    assert "as the numbers of nodes and edges" in caplog.text
    assert read(text, header=False).n_edges == len(edges) + 1


def test_counts_are_checked_against_the_whole_file(read, small_chunks, caplog):
    edges = " / ".join(f"{n} {n + 1} 1" for n in range(1, 500))
    assert read(f"500 499 / {edges}").n_edges == 499
    assert read(f"500 900 / {edges}").n_edges == 500
    assert "read '500 900' as the first edge" in caplog.text
    assert read(f"500 900 / {edges}", header=True).n_edges == 499


def test_counts_in_a_row_like_the_others_are_an_edge_and_pointed_out(read, caplog):
    assert arcs(read("4 3 / 1 2 / 2 3 / 4 1")) == {(4, 3), (1, 2), (2, 3), (4, 1)}
    assert "set --header" in caplog.text
    assert arcs(read("4 3 / 1 2 / 4 3 / 4 1", header=True)) == {(1, 2), (4, 3), (4, 1)}


def test_a_label_with_a_comma_is_no_count(read):
    assert arcs(read("5;1,200 / 9;2 / 4;2")) == {("5", "1,200"), ("9", "2"), ("4", "2")}
