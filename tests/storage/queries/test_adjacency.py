"""Queries agree with the matrix, whether all, some or none of the file is cached."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.compressed import contents_of
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage.graph import section
from tests.storage.samples import (
    assert_answers_match,
    graph_of,
    linearizations,
    lossless,
    lossy,
    reopened,
    social_pairs,
)

cache_sizes = st.sampled_from([0, 300, 1 << 20])


def with_cache(compressed, n_bytes):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(section, "CACHE_BYTES", n_bytes)
        loaded = reopened(compressed)
        loaded.neighbors_batch([])
    return loaded


@given(linearizations, cache_sizes)
def test_single_queries(linearization, n_bytes):
    assert_answers_match(with_cache(lossy(linearization), n_bytes), linearization.to_scipy())


@given(linearizations, cache_sizes, st.sampled_from([0, 1, 3, 200]))
def test_batches_in_any_order_and_with_repeats(linearization, n_bytes, size):
    loaded, arcs = with_cache(lossy(linearization), n_bytes), linearization.to_scipy().toarray() > 0
    nodes, others = np.random.default_rng(size).integers(len(arcs), size=(2, size))

    def lists(matrix):
        return [np.flatnonzero(matrix[node]).tolist() for node in nodes]

    assert loaded.successors_batch(nodes) == lists(arcs)
    assert loaded.predecessors_batch(nodes) == lists(arcs.T)
    assert loaded.neighbors_batch(nodes) == lists(arcs | arcs.T)
    assert np.array_equal(loaded.out_degree_batch(nodes), arcs.sum(axis=1)[nodes])
    assert np.array_equal(loaded.in_degree_batch(nodes), arcs.sum(axis=0)[nodes])
    assert loaded.degree_batch(nodes).tolist() == list(map(loaded.degree, nodes))
    pairs = np.column_stack([nodes, others])
    assert np.array_equal(loaded.has_edge_batch(pairs), arcs[nodes, others])


@pytest.mark.parametrize("n_bytes", [0, 1 << 20])
def test_a_hub_outgrows_the_usual_buffers(n_bytes):
    leaves = list(range(1, 5000))
    loaded = with_cache(lossless(graph_of(5000, [(0, leaf) for leaf in leaves]), 2), n_bytes)
    assert loaded.neighbors(0) == leaves and loaded.neighbors_batch([7, 0]) == [[0], leaves]


def test_the_cache_keeps_to_its_bound():
    compressed = lossless(graph_of(2000, social_pairs(2000, seed=1)), 4)
    unpacked, starts = contents_of(with_cache(compressed, 4000)).graph.cache
    assert 3000 < 2 * starts[-1] <= unpacked.nbytes <= 4000


def test_the_lists_of_a_batch_are_separate():
    path = Linearization(2, np.int32([0, 1]), np.int32([[0, 1]]), 1)
    first, second = lossy(path).neighbors_batch([0, 0])
    first.clear()
    assert second == [1]
