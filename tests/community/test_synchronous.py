from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from seqgraph.community.partitions import modularity
from seqgraph.community.synchronous import (
    SUB_ROUNDS,
    Turn,
    after_moves,
    partition_of,
    propose_moves,
    sub_rounds_of,
)
from seqgraph.graph.csr import csr_of


def dense_modularity(matrix, groups, resolution):
    strengths = matrix.sum(axis=1)
    surplus = matrix - resolution * np.outer(strengths, strengths) / strengths.sum()
    return surplus[groups[:, None] == groups].sum() / strengths.sum()


@pytest.mark.parametrize("seed", range(8))
def test_each_node_of_a_turn_takes_its_best_move_however_the_rows_are_cut(seed):
    random, n = np.random.default_rng(seed), 30
    upper = np.triu(random.random((n, n)) * (random.random((n, n)) < 0.2)).astype(np.float32)
    matrix, resolution = (upper + upper.T).astype(np.float64), random.choice([0.5, 1.0, 2.0])
    graph = csr_of(sparse.csr_array(matrix), np.float32)
    partition = partition_of(graph.strengths(), random.integers(8, size=n))
    turn, expected = Turn(seed, seed % SUB_ROUNDS), partition.groups.copy()
    for node in np.flatnonzero(sub_rounds_of(np.arange(n), seed) == turn.sub_round):
        options = [partition.groups[node], *partition.groups[matrix[node] > 0]]
        trials = [np.where(np.arange(n) == node, each, partition.groups) for each in options]
        expected[node] = options[
            np.argmax([dense_modularity(matrix, t, resolution) for t in trials])
        ]
    assert (expected != partition.groups).any()

    for bounds in ([0, n], [0, 1, 1, 17, n]):
        moves = [
            propose_moves(
                graph.rows(*span), span[0], graph.strengths(), partition, resolution, turn
            )
            for span in pairwise(bounds)
        ]
        after = after_moves(graph.strengths(), partition, *moves)
        assert after.groups.tolist() == np.unique(expected, return_inverse=True)[1].tolist()
        assert after.volumes == pytest.approx(np.bincount(after.groups, matrix.sum(axis=1)))


def test_sub_rounds_are_even_and_unrelated_between_rounds_and_neighbours():
    nodes = np.arange(16_000)
    one, other = sub_rounds_of(nodes, 2**62 + 12345), sub_rounds_of(nodes, 987654321987654321)
    for beside in (other, np.roll(one, 1)):
        assert np.bincount(one * SUB_ROUNDS + beside) == pytest.approx(1000, rel=0.15)


def test_a_few_rounds_find_planted_blocks():
    planted = nx.planted_partition_graph(8, 30, 0.5, 0.02, seed=0)
    graph = csr_of(nx.to_scipy_sparse_array(planted, nodelist=range(240)))
    strengths = graph.strengths()
    partition = partition_of(strengths)
    for step in range(8 * SUB_ROUNDS):
        moves = propose_moves(graph, 0, strengths, partition, 1.0, Turn(*divmod(step, SUB_ROUNDS)))
        partition = after_moves(strengths, partition, moves)
    assert modularity(graph, partition.groups) > 0.97 * modularity(graph, np.arange(240) // 30)
