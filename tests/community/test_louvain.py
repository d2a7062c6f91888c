import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.analysis.detectors import detect
from seqgraph.community.louvain import STANDARD_DEVIATIONS, Counts, louvain, merge_thresholds
from seqgraph.community.network import LocalNetwork
from tests import oracles


def found_in(graph, seed=0, *, tested=False):
    """With `tested`, a move must be supported by more than chance."""
    network = LocalNetwork(oracles.rows(graph))
    strengths, n = network.strengths(), len(graph)
    counts = Counts(np.ones(n), network.degrees().astype(float), np.zeros(n)) if tested else None
    return louvain(network, strengths, 1 / strengths.sum(), np.random.default_rng(seed), counts)


def threshold_of(graph, members, omitted=0.0):
    volume = nx.volume(graph, members, "weight")
    outer = nx.cut_size(graph, members, weight="weight") - omitted
    counts = Counts(*np.array([[len(members)], [nx.volume(graph, members)], [omitted]], float))
    return merge_thresholds(np.array([volume], float), np.array([outer], float), counts).item()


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
        ours = found_in(graph, seed)
        theirs = detect(nx.to_scipy_sparse_array(graph), "louvain", seed)
        ratios.append(oracles.modularity(graph, ours) / oracles.modularity(graph, theirs))
    assert np.mean(ratios) > 0.98 and min(ratios) > 0.88


@given(oracles.graphs(), st.integers(0, 99), st.sampled_from([1, 0.001, 250]))
def test_a_threshold_is_the_noise_in_the_outer_edges_as_far_as_the_group_has_cycles(
    graph, seed, weight
):
    nx.set_edge_attributes(graph, weight, "weight")
    for members in oracles.communities(oracles.some_groups(graph, seed, count=2)):
        inner, outer = graph.subgraph(members).size(), nx.cut_size(graph, members)
        spare = max(inner - (len(members) - 1), 0) / max(inner, 1)
        expected = STANDARD_DEVIATIONS * weight * ((outer + 1) * spare) ** 0.5
        assert threshold_of(graph, members) == pytest.approx(expected, abs=1e-6 * weight)


def test_a_node_and_a_tree_move_freely_and_a_clique_does_not():
    graph = nx.lollipop_graph(5, 6)
    assert threshold_of(graph, [0]) == threshold_of(graph, [5, 6, 7, 8]) == 0
    assert threshold_of(graph, range(5)) > 0


def test_edges_that_are_left_out_of_the_graph_still_count_as_noise():
    graph = nx.complete_graph(9)
    assert threshold_of(graph, range(5), omitted=12.0) == threshold_of(graph, range(5)) > 0


def test_the_test_of_a_merge_lifts_the_resolution_limit():
    ring = nx.ring_of_cliques(200, 5)
    assert found_in(ring).max() < 100
    assert oracles.same_partition(found_in(ring, tested=True), np.arange(1000) // 5)


def test_nodes_move_again_after_their_groups_have_merged():
    matrix, truth = oracles.blocks(4, 1000, degree=12, mixing=0.3)
    graph = nx.from_scipy_sparse_array(matrix)
    assert oracles.modularity(graph, found_in(graph)) > 0.97 * oracles.modularity(graph, truth)
