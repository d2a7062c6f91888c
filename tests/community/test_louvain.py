import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.analysis.detectors import detect
from seqgraph.community import contraction
from seqgraph.community.louvain import louvain
from seqgraph.community.moves import move_nodes
from seqgraph.community.partitions import contract, modularity, numbered_by_size, renumbered
from tests import oracles

seeds, resolutions = st.integers(0, 99), st.sampled_from([0.5, 1.0, 2.0])


def some_groups(graph, seed, count=4):
    return renumbered(np.random.default_rng(seed).integers(0, count, len(graph)))


@given(oracles.weighted_graphs(), seeds, resolutions)
def test_modularity_is_that_of_networkx(graph, seed, resolution):
    groups = some_groups(graph, seed)
    expected = oracles.modularity(graph, groups, resolution)
    assert modularity(oracles.rows(graph), groups, resolution) == pytest.approx(expected, abs=1e-6)


@given(oracles.weighted_graphs(), seeds, resolutions)
def test_moving_nodes_never_lowers_modularity(graph, seed, resolution):
    start = some_groups(graph, seed)
    moved = move_nodes(oracles.rows(graph), resolution, np.random.default_rng(seed), start)
    before, after = (oracles.modularity(graph, each, resolution) for each in (start, moved))
    assert after >= before - 1e-6


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: nx.gnm_random_graph(150, 400, seed),
        lambda seed: nx.powerlaw_cluster_graph(150, 3, 0.5, seed),
        lambda seed: nx.random_geometric_graph(150, 0.13, seed=seed),
        lambda seed: oracles.planted(6, 25, 0.3, 0.04, seed)[0],
        lambda seed: oracles.with_weights(nx.gnm_random_graph(100, 800, seed), seed),
    ],
    ids=["random", "hubs", "geometric", "planted", "weighted"],
)
def test_louvain_reaches_the_modularity_of_python_louvain(make):
    ratios = []
    for seed, graph in enumerate(map(make, range(12))):
        ours = louvain(oracles.rows(graph), 1.0, np.random.default_rng(seed))
        theirs = detect(nx.to_scipy_sparse_array(graph), "louvain", seed)
        ratios.append(oracles.modularity(graph, ours) / oracles.modularity(graph, theirs))
    assert np.mean(ratios) > 0.98 and min(ratios) > 0.88


@given(oracles.weighted_graphs(), seeds, st.integers(1, 3))
def test_contraction_is_a_matrix_product(graph, seed, threads):
    groups = some_groups(graph, seed, count=9)
    members = np.eye(groups.max() + 1)[groups]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(contraction, "_ENTRIES_PER_TASK", 10)
        contracted = contract(oracles.rows(graph), groups, threads).matrix().toarray()
    assert contracted == pytest.approx(members.T @ nx.to_numpy_array(graph) @ members)


def test_groups_are_numbered_by_size_and_then_by_their_first_node():
    assert numbered_by_size(np.array([9, 4, 7, 4, 7, 2, 7])).tolist() == [2, 1, 0, 1, 0, 3, 0]
