import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.community import partitions
from seqgraph.community.partitions import contract, intersection, modularity, numbered_by_size
from tests import oracles

seeds, resolutions = st.integers(0, 99), st.sampled_from([0.5, 1.0, 2.0])


@given(oracles.weighted_graphs(), seeds, resolutions)
def test_modularity_is_that_of_networkx(graph, seed, resolution):
    groups = oracles.some_groups(graph, seed)
    expected = oracles.modularity(graph, groups, resolution)
    assert modularity(oracles.rows(graph), groups, resolution) == pytest.approx(expected, abs=1e-6)


@given(oracles.weighted_graphs(), seeds, st.integers(1, 3))
def test_contraction_is_a_matrix_product(graph, seed, threads):
    groups = oracles.some_groups(graph, seed, count=9)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(partitions, "_ENTRIES_PER_TASK", 10)
        contracted = contract(oracles.rows(graph), groups, threads).matrix().toarray()
        between = contract(oracles.rows(graph), groups, threads, loops=False).matrix().toarray()
    assert contracted == pytest.approx(oracles.summary(graph, groups))
    assert np.array_equal(between, contracted * (1 - np.eye(len(contracted))))


def test_groups_are_numbered_by_size_and_then_by_their_first_node():
    assert numbered_by_size(np.array([9, 4, 7, 4, 7, 2, 7])).tolist() == [2, 1, 0, 1, 0, 3, 0]


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=1))
def test_an_intersection_keeps_together_what_both_partitions_do(pairs):
    shared = intersection(*np.array(pairs, np.int32).T.copy())
    assert (shared[:, None] == shared).tolist() == [[a == b for b in pairs] for a in pairs]
    assert set(shared) == set(range(len(set(pairs))))
