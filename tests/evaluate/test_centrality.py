import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats

from seqgraph.evaluate.centrality import betweenness_sources, centrality, correlation

GRAPH = nx.disjoint_union(nx.gnm_random_graph(40, 70, seed=1), nx.empty_graph(3))
ADJACENCY = nx.to_scipy_sparse_array(GRAPH, dtype=float)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("degree", dict(GRAPH.degree)),
        ("pagerank", nx.pagerank(GRAPH, tol=1e-13, max_iter=1000)),
        ("betweenness", nx.betweenness_centrality(GRAPH, normalized=False)),
    ],
)
def test_centralities_equal_those_of_networkx(name, expected):
    assert centrality(name, ADJACENCY, None) == pytest.approx(list(expected.values()))


def test_sampled_betweenness_counts_the_paths_from_its_sources():
    expected = nx.betweenness_centrality_subset(GRAPH, [3, 8], list(GRAPH))
    assert centrality("betweenness", ADJACENCY, [3, 8]) == pytest.approx(list(expected.values()))


def test_only_large_graphs_are_sampled():
    path = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(40_000, 40_000), format="csr")
    assert betweenness_sources(ADJACENCY, 0) is None
    assert len(set(betweenness_sources(path, 0))) == 256
    assert betweenness_sources(path, 0) == betweenness_sources(path, 0)


def test_correlations_equal_those_of_scipy():
    a, b = np.random.default_rng(0).integers(0, 5, (2, 50)).astype(float)
    assert correlation("pearson", a, b) == pytest.approx(stats.pearsonr(a, b).statistic)
    assert correlation("spearman", a, b) == pytest.approx(stats.spearmanr(a, b).statistic)


def test_a_side_that_is_constant_but_for_rounding_has_no_correlation():
    assert correlation("spearman", np.array([0.3, 0.1 + 0.2]), np.array([1.0, 2.0])) is None
