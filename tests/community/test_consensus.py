import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from sklearn.metrics import adjusted_mutual_info_score as ami

from seqgraph.community import consensus
from seqgraph.community.consensus import Contraction, find_cores, find_groups
from seqgraph.community.network import LocalNetwork
from tests import oracles

seeds = st.integers(0, 99)


class Recording(LocalNetwork):
    """Keeps the partitions that it finds."""

    def move(self, *arguments):
        vars(self).setdefault("calls", []).append(found := super().move(*arguments))
        return found


def groups_of(graph, resolution=1.0, seed=0, threads=2):
    return find_groups(LocalNetwork(oracles.rows(graph), threads), resolution, seed)


@given(oracles.weighted_graphs().filter(nx.number_of_edges), seeds)
def test_cores_are_what_all_base_partitions_share(graph, seed):
    network = Recording(oracles.rows(graph))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(consensus, "MAX_ENSEMBLES", 1)
        cores = find_cores(Contraction.of(network), 1.0, np.random.default_rng(seed))
    assume(len(network.calls) == 1)  # on a noisy graph, nodes go on to move between the cores
    assert len(network.calls[0]) > 1
    assert oracles.same_partition(cores.groups, list(zip(*network.calls[0], strict=True)))
    summary = oracles.summary(graph, cores.groups)
    assert cores.volumes == pytest.approx(summary.sum(axis=1), rel=1e-5)
    assert cores.counts.nodes.tolist() == np.bincount(cores.groups).tolist()
    assert cores.modularity(2) == pytest.approx(
        oracles.modularity(graph, cores.groups, 2), abs=1e-5
    )


@given(oracles.graphs().filter(nx.number_of_edges), seeds)
def test_an_edge_is_raised_by_its_coassociation(graph, seed):
    rows = oracles.rows(oracles.with_weights(graph, seed))
    labels = np.random.default_rng(seed).integers(2, size=(len(graph), 3), dtype=np.int32)
    raised = LocalNetwork(rows).reweighted(consensus._by_coassociation, labels).rows.matrix()
    shares = (labels[:, None] == labels).mean(axis=2)
    expected = nx.to_numpy_array(graph) * (1 + consensus.COASSOCIATION_WEIGHT * shares)
    assert raised.toarray() == pytest.approx(expected, rel=1e-5)


@given(oracles.weighted_graphs(), seeds, st.sampled_from([0.3, 1.0, 4.0]))
def test_groups_are_connected_and_the_same_on_any_threads(graph, seed, resolution):
    one, other = (groups_of(graph, resolution, seed, count) for count in (1, 3))
    assert np.array_equal(one, other)
    assert (np.diff(np.bincount(one)) <= 0).all()
    assert all(nx.is_connected(graph.subgraph(each)) for each in oracles.communities(one))


def test_groups_are_the_planted_ones_where_most_edges_are_noise():
    graph, truth = oracles.planted(groups=20, size=25, inside=0.4, between=0.025)
    assert ami(truth, groups_of(graph)) > 0.95


@pytest.mark.parametrize(("blocks", "size"), [(2, 1200), (3, 1500), (6, 1100), (2, 30_000)])
def test_a_large_block_is_not_split(blocks, size):
    matrix, truth = oracles.blocks(blocks, size, degree=20, mixing=0.1)
    assert ami(truth, groups_of(matrix)) > 0.97


def test_a_higher_resolution_gives_more_groups():
    graph = nx.random_geometric_graph(600, 0.08, seed=0)
    counts = [groups_of(graph, resolution).max() for resolution in (0.2, 1.0, 5.0)]
    assert counts[0] < counts[1] < counts[2]


@pytest.mark.parametrize("count", [30, 1000])
def test_a_ring_of_cliques_gives_the_cliques(count):
    found = groups_of(nx.ring_of_cliques(count, 5))
    assert oracles.same_partition(found, np.arange(5 * count) // 5)


def test_small_communities_in_a_large_noisy_graph_are_found():
    matrix, truth = oracles.blocks(400, 30, degree=20, mixing=0.65)
    assert ami(truth, groups_of(matrix)) > 0.9


def test_only_a_noisy_graph_gets_further_ensembles_which_make_its_cores_larger(monkeypatch):
    def n_cores(mixing):
        nodes = Contraction.of(LocalNetwork(oracles.rows(oracles.blocks(100, 30, 20, mixing)[0])))
        return len(find_cores(nodes, 1.0, np.random.default_rng(0)).volumes)

    clear, noisy = n_cores(0.1), n_cores(0.75)
    monkeypatch.setattr(consensus, "MAX_ENSEMBLES", 1)
    assert clear == n_cores(0.1) and noisy < 0.7 * n_cores(0.75)


def test_cores_are_fine_enough_to_keep_noisy_communities_apart():
    matrix, _ = oracles.blocks(100, 60, degree=20, mixing=0.7)
    assert groups_of(matrix).max() + 1 >= 96


def test_large_sparse_blocks_keep_their_weakly_linked_members():
    matrix, truth = oracles.blocks(3, 1500, degree=6, mixing=0.1)
    assert ami(truth, groups_of(matrix)) > 0.89


def test_a_group_that_is_left_in_pieces_is_split(monkeypatch):
    far_apart = np.int32([0, 1, 0, 2]).repeat(5)
    monkeypatch.setattr(consensus, "find_cores", lambda nodes, *_: nodes.merged(far_apart))
    assert oracles.same_partition(groups_of(nx.ring_of_cliques(4, 5)), np.arange(20) // 5)
