"""Each primitive gives on shards what it gives in one process."""

import numpy as np
import pytest
from scipy import sparse

import seqgraph as sg
from seqgraph.community.network import LocalNetwork
from seqgraph.compressors.grown.connectors import connect_groups, without_small_groups
from seqgraph.distributed import network, shards
from seqgraph.graph.csr import csr_of
from tests.distributed.samples import sharded

GROUPS = np.arange(40, dtype=np.int32) % 9


@pytest.fixture
def matrix():
    random = np.random.default_rng(0)
    upper = np.triu(random.integers(1, 9, (40, 40)) * (random.random((40, 40)) < 0.3), 1)
    upper[:, 38:] = 0
    return (upper + upper.T).astype(np.float32)


@pytest.fixture
def local(matrix):
    return LocalNetwork(csr_of(sparse.csr_array(matrix), np.float32))


@pytest.fixture
def graph(cluster, local, monkeypatch):
    """The last shard has no edge."""
    monkeypatch.setattr(shards, "SHARD_ENTRIES", 50)
    return sharded(cluster, local.rows, [0, 1, 25, 38, 40])


def test_contraction_is_the_product_with_the_membership(matrix, graph, monkeypatch):
    membership = np.eye(9)[GROUPS]
    expected = membership.T @ matrix @ membership
    np.testing.assert_array_equal(graph.summed(GROUPS).matrix().toarray(), expected)

    np.fill_diagonal(expected, 0)
    np.testing.assert_array_equal(graph.contract(GROUPS).rows.matrix().toarray(), expected)
    monkeypatch.setattr(network, "FITTING_ENTRIES", np.count_nonzero(expected) - 1)
    large = graph.contract(GROUPS)
    assert len(large.shards) > 1
    np.testing.assert_array_equal(large.gathered("gathering").matrix().toarray(), expected)


def test_strengths_subgraphs_and_weights(matrix, graph):
    np.testing.assert_array_equal(graph.degrees(), np.count_nonzero(matrix, axis=1))
    np.testing.assert_array_equal(graph.strengths(), matrix.sum(axis=1))
    nodes = np.int32([2, 3, 7, 11, 24, 25, 30, 39])
    np.testing.assert_array_equal(graph.induced(nodes).matrix().toarray(), matrix[nodes][:, nodes])
    ends = np.random.default_rng(0).permutation(np.argwhere(matrix))[:60].T
    np.testing.assert_array_equal(graph.weights_of(*ends), matrix[tuple(ends)])


def test_reweighting_knows_the_numbers_of_the_rows(matrix, graph):
    def scaled(rows, first, factors):
        return rows.weights * factors[rows.sources() + first]

    factors = np.arange(40, dtype=np.float32)
    rows = graph.reweighted(scaled, factors).gathered("gathering")
    np.testing.assert_array_equal(rows.matrix().toarray(), matrix * factors[:, None])


def test_connected_groups_and_their_connectors(local, graph):
    groups = graph.connected_groups(GROUPS)
    assert groups.max() > GROUPS.max()
    np.testing.assert_array_equal(groups, local.connected_groups(GROUPS))
    np.testing.assert_equal(connect_groups(graph, groups), connect_groups(local, groups))


@pytest.mark.parametrize("size", [1, 100, 1000])
def test_the_parts_are_those_of_one_machine_even_for_groups_with_gaps(local, graph, size):
    found, expected = (
        each.cut("cutting", lambda *part: part, 2 * GROUPS + 1, size) for each in (graph, local)
    )
    numbers = list(range(len(expected.parts)))
    np.testing.assert_equal(
        *(each.map("listing", lambda *call: call, numbers) for each in (found, expected))
    )


def test_a_component_that_no_worker_holds_keeps_its_groups(local, graph, monkeypatch):
    monkeypatch.setattr(network, "FITTING_ENTRIES", 100)
    grouping = connect_groups(local, local.connected_groups(GROUPS))
    apart, whole = (without_small_groups(grouping, 40, each) for each in (graph, local))
    assert len(apart.tails) == len(whole.tails) == 0
    assert (apart.groups.tolist(), len(set(whole.groups))) == (grouping.groups.tolist(), 3)


def test_a_group_or_a_summary_past_its_limit_is_refused(graph, monkeypatch):
    monkeypatch.setattr(network, "MAX_EDGES", 10)
    with pytest.raises(sg.ParameterError, match=r"largest group .* limit of 10 edges"):
        graph.map_parts("splitting", len, GROUPS)
    monkeypatch.setattr("seqgraph.limits.memory_limit", lambda: 100)
    with pytest.raises(sg.SeqGraphError, match=r"summary of .* pairs of groups needs"):
        graph.summed(GROUPS)
