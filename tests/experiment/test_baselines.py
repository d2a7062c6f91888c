import networkit as nk
import networkx as nx
import numpy as np
import pytest

from seqgraph import ParameterError
from seqgraph.evaluate import ami
from seqgraph.experiment.baselines import BASELINES, consensus, sparsify
from seqgraph.experiment.datasets import lfr_network
from seqgraph.experiment.lfr import LfrSettings, generate_lfr

LFR = LfrSettings(500, 0.5, 20, 50, 2.0, 10, 50, 1.0)


@pytest.fixture(scope="module")
def adjacency():
    return generate_lfr(LFR, 0)[0].to_scipy()


def test_an_lfr_graph_depends_on_its_seed_alone(adjacency):
    assert (generate_lfr(LFR, 1)[0].to_scipy() != adjacency).nnz > 0
    assert (generate_lfr(LFR, 0)[0].to_scipy() != adjacency).nnz == 0


def test_the_realised_mu_is_the_share_of_edges_between_communities(adjacency):
    planted = generate_lfr(LFR, 0)[1]
    crossing = [planted[u] != planted[v] for u, v in nx.from_scipy_sparse_array(adjacency).edges]
    assert lfr_network(LFR, 0).realised_mu == pytest.approx(np.mean(crossing))
    assert np.mean(crossing) == pytest.approx(0.5, abs=0.03)


def test_lfr_settings_that_networkit_refuses_get_its_reason():
    with pytest.raises(ParameterError, match="cannot generate"):
        generate_lfr(LFR._replace(mean_degree=1), 0)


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


def test_consensus_finds_planted_communities_the_same_way_each_time(adjacency):
    found = consensus(adjacency, seed=3)
    assert ami(found, generate_lfr(LFR, 0)[1]) > 0.95
    assert np.array_equal(found, consensus(adjacency, seed=3))
