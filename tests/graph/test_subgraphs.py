import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.graph.subgraphs import connected_groups, spanning_forest
from tests import oracles


def lowest_of_components(graph):
    return [min(nx.node_connected_component(graph, node)) for node in graph]


@given(oracles.graphs())
def test_a_spanning_forest_has_the_components_of_networkx(graph):
    edges = np.array(graph.edges, np.int32).reshape(-1, 2)
    joins, roots = spanning_forest(len(graph), *edges.T)
    assert roots.tolist() == lowest_of_components(graph)
    assert joins.sum() == len(graph) - nx.number_connected_components(graph)


@given(oracles.graphs(), st.integers(0, 99), st.integers(1, 4))
def test_groups_split_into_the_components_of_their_inner_edges(graph, seed, count):
    groups = np.random.default_rng(seed).integers(0, count, len(graph), np.int32)
    inner = nx.subgraph_view(graph, filter_edge=lambda u, v: groups[u] == groups[v])
    assert connected_groups(oracles.rows(graph), groups).tolist() == lowest_of_components(inner)
