import networkx as nx
import numpy as np
import pytest

from seqgraph.evaluate.centrality import centrality, correlation, sampled_sources

GRAPH = nx.disjoint_union(nx.gnm_random_graph(40, 70, seed=1), nx.empty_graph(3))
nx.set_edge_attributes(GRAPH, {(u, v): 0.1 + u * v % 7 for u, v in GRAPH.edges}, "weight")
ADJACENCY = nx.to_scipy_sparse_array(GRAPH, dtype=float)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("degree", dict(GRAPH.degree)),
        ("strength", dict(GRAPH.degree(weight="weight"))),
        ("pagerank", nx.pagerank(GRAPH, tol=1e-13, max_iter=1000)),
        ("betweenness", nx.betweenness_centrality(GRAPH, normalized=False)),
    ],
)
def test_centralities_equal_those_of_networkx(name, expected):
    assert centrality(name, ADJACENCY, None) == pytest.approx(list(expected.values()))


def test_sampled_betweenness_counts_the_paths_from_its_sources():
    expected = nx.betweenness_centrality_subset(GRAPH, [3, 8], list(GRAPH))
    assert centrality("betweenness", ADJACENCY, np.array([3, 8])) == pytest.approx(
        list(expected.values())
    )


def test_sources_are_distinct_nodes_with_edges():
    linked = {node for node, degree in GRAPH.degree if degree}
    assert sampled_sources(ADJACENCY, len(linked), 0) is None
    sources = sampled_sources(ADJACENCY, len(linked) - 1, 0).tolist()
    assert len(linked - set(sources)) == 1
    assert sources == sampled_sources(ADJACENCY, len(linked) - 1, 0).tolist()


def test_pagerank_copes_with_weights_of_any_size():
    graph = nx.Graph(GRAPH)
    nx.set_edge_attributes(graph, {(u, v): 10.0 ** -(u * v % 13) for u, v in graph.edges}, "weight")
    expected = list(nx.pagerank(graph, tol=1e-13, max_iter=1000).values())
    assert centrality("pagerank", nx.to_scipy_sparse_array(graph), None) == pytest.approx(expected)


def test_pearson_sees_values_and_spearman_only_their_order():
    a, b = np.array([1.0, 2, 3]), np.array([1.0, 2, 9])
    assert correlation("pearson", a, b) == pytest.approx(8 / 76**0.5)
    assert correlation("spearman", a, b) == pytest.approx(1)


def test_a_side_that_is_constant_but_for_rounding_has_no_correlation():
    assert correlation("spearman", np.array([0.3, 0.1 + 0.2]), np.array([1.0, 2.0])) is None


def test_sources_that_lost_their_edges_start_no_path():
    assert not centrality("betweenness", ADJACENCY, np.array([41, 42])).any()


def test_pagerank_of_a_large_star_has_its_closed_form():
    ranks = centrality(
        "pagerank", nx.to_scipy_sparse_array(nx.star_graph(30_000), dtype=float), None
    )
    assert ranks[0] == pytest.approx((0.85 + 0.15 / 30_001) / 1.85)
