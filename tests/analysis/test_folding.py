import weakref
from collections import Counter
from dataclasses import dataclass
from itertools import islice

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg

edge_lists = st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=40)


def contracted(graph, source, depths, depth):
    """A level's edges, found by renaming every shallower node to the source."""
    edges = Counter()
    for u, v in graph.edges:
        if u in depths and max(depths[u], depths[v]) == depth:
            ends = tuple(source if depths[end] < depth else end for end in (u, v))
            edges[ends if graph.is_directed() else frozenset(ends)] += 1
    return edges


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@given(edge_lists)
def test_levels_are_breadth_first_layers_with_their_contracted_edges(kind, edges):
    graph = kind(edges)
    graph.add_node(0)
    depths = nx.single_source_shortest_path_length(graph, 0)
    key = tuple if graph.is_directed() else frozenset

    levels = list(sg.fold(graph.neighbors, 0, directed=graph.is_directed()))

    assert [sorted(level.nodes) for level in levels] == [
        sorted(layer) for layer in list(nx.bfs_layers(graph, 0))[1:]
    ]
    for level in levels:
        found = {key((u, v)): multiplicity for u, v, multiplicity in level.edges}
        assert len(found) == len(level.edges)
        assert found == contracted(graph, 0, depths, level.depth)


def test_the_first_level_of_the_paper():
    graph = nx.Graph([(17, 12), (17, 13), (17, 18), (17, 21), (12, 9), (13, 9), (18, 9)])
    graph.add_edges_from([(13, 10), (9, 10)])

    first, second = sg.fold(sg.compress(graph, lossless=True, k=2), 17)

    assert sorted(first.edges) == [(17, 12, 1), (17, 13, 1), (17, 18, 1), (17, 21, 1)]
    assert second.edges == [(17, 9, 3), (17, 10, 1), (9, 10, 1)]


def test_a_directed_file_is_folded_along_its_arcs_unless_told_otherwise():
    compressed = sg.compress(nx.DiGraph(["ab", "cb", "bd"]), lossless=True, k=2)

    assert [level.nodes for level in sg.fold(compressed, "b")] == [["d"]]
    assert [sorted(level.nodes) for level in sg.fold(compressed, "b", directed=False)] == [
        ["a", "c", "d"]
    ]
    with pytest.raises(sg.UnknownNodeError, match="z"):
        sg.fold(compressed, "z")


def test_an_unbounded_graph_is_queried_only_as_far_as_asked():
    asked = []

    def line(node):
        asked.append(node)
        return [node - 1, node + 1]

    levels = list(islice(sg.fold(line, 0), 3))

    assert [level.nodes for level in levels] == [[-1, 1], [-2, 2], [-3, 3]]
    assert asked == [0, -1, 1, -2, 2, -3, 3]


def test_an_undirected_fold_forgets_old_levels():
    @dataclass(frozen=True)
    class Point:
        x: int

    alive = weakref.WeakValueDictionary()

    def line(point):
        return [alive.setdefault(x, Point(x)) for x in (point.x - 1, point.x + 1)]

    levels = sg.fold(line, Point(0))
    deep = next(islice(levels, 499, None))

    assert deep.depth == 500
    assert len(alive) <= 8


@pytest.mark.parametrize("arcs", [["ab", "bc", "ca"], ["ab", "ba", "ac", "ca", "cb"]])
def test_a_one_way_edge_of_an_undirected_function_is_refused(arcs):
    with pytest.raises(sg.ParameterError, match="directed=True"):
        list(islice(sg.fold(nx.DiGraph(arcs).successors, "a"), 10))


def test_a_plain_graph_is_refused_with_the_remedy():
    with pytest.raises(sg.ParameterError, match="lossless=True"):
        sg.fold(nx.path_graph(3), 0)
