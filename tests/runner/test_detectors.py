import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from seqgraph.evaluate import ami
from seqgraph.evaluate.covers import partition_reference
from seqgraph.runner.detectors import DETECTORS, count_large, run_detector, spectral

TRUTH = np.arange(120) // 30
PLANTED = nx.to_scipy_sparse_array(
    nx.planted_partition_graph(4, 30, 0.5, 0.01, seed=1), dtype=float
)
BY_WEIGHT = sparse.csr_array(np.where(TRUTH[:, None] == TRUTH, 1, 0.005) - np.eye(120))
NOISE = nx.to_scipy_sparse_array(nx.gnm_random_graph(120, 200, seed=1), dtype=float)


def communities(matrix, detector, seed=0):
    if detector == "spectral":
        return spectral(matrix, 4, seed)
    return run_detector(matrix, detector, seed, 1.0)


@pytest.mark.parametrize("detector", DETECTORS)
@pytest.mark.parametrize("matrix", [PLANTED, BY_WEIGHT], ids=["edges", "weights"])
def test_each_detector_finds_planted_communities(matrix, detector):
    assert ami(communities(matrix, detector), TRUTH) > 0.95


@pytest.mark.parametrize("detector", DETECTORS)
def test_one_seed_gives_one_result(detector):
    assert np.array_equal(communities(NOISE, detector, 3), communities(NOISE, detector, 3))


@pytest.mark.parametrize("detector", DETECTORS)
def test_without_edges_each_node_is_alone(detector):
    assert len(set(communities(sparse.csr_array((9, 9)), detector))) == 9


def test_spectral_clustering_is_told_the_number_of_large_communities():
    assert count_large(partition_reference(np.repeat([0, 1, 2], [150, 49, 1])).cover) == 2
    assert count_large(partition_reference(np.arange(400) // 2).cover) == 200
