import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.community import network
from seqgraph.community.network import LocalNetwork
from seqgraph.community.partitions import renumbered
from seqgraph.compressors.grown import connectors, parts
from seqgraph.compressors.grown.parts import cut_into_parts
from seqgraph.graph.subgraphs import connected_groups
from tests import oracles

seeds = st.integers(0, 99)


def grouping_of(graph, seed):
    rows, drawn = oracles.rows(graph), np.random.default_rng(seed).integers(4, size=len(graph))
    groups = renumbered(connected_groups(rows, drawn.astype(np.int32)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(network, "_ENTRIES_PER_TASK", 8)
        return connectors.connect_groups(LocalNetwork(rows, threads=2), groups)


@given(oracles.graphs(), seeds)
def test_connectors_are_the_best_spanning_forest_of_the_groups(graph, seed):
    groups, components, tails, heads = grouping_of(graph, seed)
    priorities = connectors.node_priorities(groups, oracles.rows(graph).degrees()).tolist()
    between = nx.MultiGraph()
    between.add_nodes_from(groups)
    between.add_weighted_edges_from(
        (groups[u], groups[v], priorities[u] + priorities[v]) for u, v in graph.edges
    )
    best, chosen = nx.maximum_spanning_tree(between), nx.empty_graph(between)
    chosen.add_edges_from(zip(groups[tails], groups[heads], strict=True))

    assert all(map(graph.has_edge, tails, heads))
    assert nx.is_forest(chosen) and len(tails) == len(chosen.edges) == len(best.edges)
    assert sum(priorities[node] for node in [*tails, *heads]) == best.size("weight")
    assert all(graph.degree(u) <= graph.degree(v) for u, v in zip(tails, heads, strict=True))
    assert len(set(components)) == nx.number_connected_components(graph)


@given(oracles.weighted_graphs(), seeds)
def test_the_parts_hold_each_inner_edge_and_each_connector_once(graph, seed):
    groups, _, tails, heads = grouping = grouping_of(graph, seed)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parts, "PART_SIZE", 20)
        cut = cut_into_parts(LocalNetwork(oracles.rows(graph), threads=2), grouping)
    held = []
    for part in cut.parts:
        matrix = part.graph.matrix()
        assert matrix.has_canonical_format and not (matrix != matrix.T).nnz and matrix.data.all()
        held += zip(part.nodes[part.graph.sources()], part.nodes[part.graph.indices], strict=True)
    edges = [(u, v) for u, v in graph.edges if groups[u] == groups[v]]
    edges += zip(tails, heads, strict=True)
    assert sorted(held) == sorted(edges + [(v, u) for u, v in edges])


@pytest.mark.parametrize(("weight", "expected"), [(1, {2, 7}), (100, {3, 10})])
def test_a_connector_joins_hubs_unless_another_edge_is_much_heavier(weight, expected):
    graph = nx.disjoint_union(nx.star_graph(6), nx.star_graph(6))
    graph = nx.relabel_nodes(graph, {0: 2, 2: 0})  # so that the hubs' edge is not the first
    graph.add_weighted_edges_from([(0, 8, 1), (2, 7, 1), (3, 10, weight)])
    rows = oracles.rows(nx.to_scipy_sparse_array(graph, range(14)))
    _, _, tails, heads = connectors.connect_groups(LocalNetwork(rows), np.int32([0] * 7 + [1] * 7))
    assert {*tails, *heads} == expected
