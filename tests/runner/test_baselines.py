import networkit as nk
import networkx as nx
import numpy as np
import pytest

from seqgraph.runner.baselines import BASELINES, sparsify
from seqgraph.runner.lfr import LfrSettings, generate_lfr

LFR = LfrSettings(500, 0.5, 20, 50, 2.0, 10, 50, 1.0)


@pytest.fixture(scope="module")
def adjacency():
    return generate_lfr(LFR, 0)[0].to_scipy()


@pytest.mark.parametrize("baseline", BASELINES)
@pytest.mark.parametrize("edges", [0, 1, 1234])
def test_a_baseline_keeps_exactly_as_many_edges_as_asked(adjacency, baseline, edges):
    kept = sparsify(adjacency, baseline, edges, seed=0)
    assert kept.nnz == 2 * edges
    assert (kept != kept.T).nnz == (kept > adjacency).nnz == 0


@pytest.mark.parametrize(
    ("baseline", "sparsifier"),
    [
        ("local_similarity", nk.sparsification.LocalSimilaritySparsifier),
        ("local_degree", nk.sparsification.LocalDegreeSparsifier),
    ],
)
def test_a_baseline_keeps_the_edges_that_networkit_keeps(adjacency, baseline, sparsifier):
    graph = nk.Graph(adjacency.shape[0])
    for u, v in nx.from_scipy_sparse_array(adjacency).edges:
        graph.addEdge(u, v)
    graph.indexEdges()
    expected = list(sparsifier().getSparsifiedGraphOfSize(graph, 0.4).iterEdges())
    kept = sparsify(adjacency, baseline, len(expected), seed=0)
    # Which of several equally good neighbours a node ranks first is arbitrary.
    assert np.mean([kept[u, v] for u, v in expected]) > 0.95


@pytest.fixture(scope="module")
def weighted():
    graph = nx.barabasi_albert_graph(60, 3, seed=1)
    graph.add_edges_from([(0, 60), (61, 62)])
    weights = np.random.default_rng(0).lognormal(size=graph.size())
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    return graph


def significant(graph, node, weight):
    share = weight / graph.degree(node, "weight")
    return (1 - share) ** (graph.degree(node) - 1) < 0.2


def among_two_heaviest(graph, node, weight):
    return sum(other > weight for *_, other in graph.edges(node, "weight")) < 2


@pytest.mark.parametrize(
    ("baseline", "rule"),
    [
        ("disparity", significant),
        ("threshold", lambda graph, node, weight: weight > 1.5),
        ("strongest", among_two_heaviest),
    ],
)
def test_a_weighted_baseline_keeps_the_edges_that_pass_its_rule_at_an_end(weighted, baseline, rule):
    expected = [
        (u, v, weight)
        for u, v, weight in weighted.edges(data="weight")
        if rule(weighted, u, weight) or rule(weighted, v, weight)
    ]
    kept = sparsify(nx.to_scipy_sparse_array(weighted), baseline, len(expected), seed=0)
    assert 20 < len(expected) < weighted.size() - 20
    assert sorted(nx.from_scipy_sparse_array(kept).edges(data="weight")) == sorted(expected)
