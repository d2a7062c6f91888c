import networkx as nx
import numpy as np
import pytest
from sklearn.metrics import adjusted_mutual_info_score

from seqgraph.community.moves import NO_THRESHOLDS, Objective
from seqgraph.distributed.moves import after_moves
from seqgraph.graph.csr import csr_of
from tests.distributed.samples import sharded


def moved(cluster, graph, seeds=(0,), thresholds=NO_THRESHOLDS, start=None):
    """The groups for each seed, on eight shards."""
    rows = csr_of(nx.to_scipy_sparse_array(graph, range(len(graph))))
    network = sharded(cluster, rows, list(range(0, len(graph) + 1, len(graph) // 8)))
    objective = Objective(rows.strengths(), 1 / len(rows.indices), thresholds)
    return network.move(objective, [np.random.default_rng(seed) for seed in seeds], start)


def test_planted_blocks_are_found_across_shards_whatever_runs_beside(cluster):
    planted = nx.planted_partition_graph(8, 30, 0.5, 0.02, seed=0)
    ids = np.random.default_rng(0).permutation(240)
    graph = nx.relabel_nodes(planted, dict(enumerate(ids.tolist())))
    ensemble = moved(cluster, graph, seeds=(0, 1))
    for groups in ensemble:
        assert adjusted_mutual_info_score(np.arange(240) // 30, groups[ids]) > 0.9
    assert moved(cluster, graph, seeds=(1,))[0].tolist() == ensemble[1].tolist()


@pytest.mark.parametrize(("threshold", "n_groups"), [(0.9, 16), (1.0, 32)])
def test_pairs_across_shards_join_if_they_gain_their_threshold(cluster, threshold, n_groups):
    pairs = nx.Graph((node, node + 16) for node in range(16))
    (groups,) = moved(cluster, pairs, thresholds=np.full(32, threshold))
    assert sorted(set(groups)) == list(range(n_groups))


def test_nodes_move_from_the_start_given(cluster):
    cliques, start = nx.ring_of_cliques(4, 8), np.arange(32, dtype=np.int32) // 16
    start[3] = 1
    assert moved(cluster, cliques, start=start)[0].tolist() == [0] * 16 + [1] * 16


def test_two_singletons_join_instead_of_swapping_and_all_other_moves_are_made():
    groups = np.int32([0, 1, 2, 2, 3, 4, 5])
    moves = [np.int32([[0, 2, 5], [1, 3, 5]]), np.int32([[1, 4], [0, 2]])]
    assert after_moves(groups, moves).tolist() == [0, 0, 3, 2, 2, 5, 5]
