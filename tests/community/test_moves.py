import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.community.moves import Objective, move_nodes, shuffled
from tests import oracles

seeds, resolutions = st.integers(0, 99), st.sampled_from([0.5, 1.0, 2.0])


def objective_of(graph, resolution, *thresholds):
    strengths = oracles.rows(graph).strengths()
    return Objective(strengths, resolution / (strengths.sum() or 1), *thresholds)


def moved(graph, objective, seed, start=None):
    return move_nodes(oracles.rows(graph), objective, np.random.default_rng(seed), start)


def gains(graph, groups, node, resolution):
    """For each neighbouring group, what a move there adds to modularity, in edge weight."""
    before, found = oracles.modularity(graph, groups, resolution), {}
    for group in {groups[other] for other in graph[node]} - {groups[node]}:
        after = np.where(np.arange(len(groups)) == node, group, groups)
        change = oracles.modularity(graph, after, resolution) - before
        found[group] = change * graph.size("weight")
    return found


@given(oracles.weighted_graphs(), seeds, resolutions)
def test_moving_nodes_never_lowers_modularity(graph, seed, resolution):
    start = oracles.some_groups(graph, seed)
    found = moved(graph, objective_of(graph, resolution), seed, start)
    before, after = (oracles.modularity(graph, each, resolution) for each in (start, found))
    assert after >= before - 1e-6


@given(oracles.graphs(20), seeds, resolutions)
def test_a_node_takes_its_best_group_if_that_gains_more_than_its_threshold(graph, seed, resolution):
    graph, node = oracles.with_weights(graph, seed), seed % len(graph)
    start = oracles.some_groups(graph, seed)
    offers = gains(graph, start, node, resolution)
    gain = max([0, *offers.values()])
    for threshold in (1e-4, 0.99 * gain + 1e-4, 1.01 * gain + 1e-4):
        thresholds = np.where(np.arange(len(graph)) == node, threshold, np.inf)
        expected = start.copy()
        if gain > threshold:
            expected[node] = max(offers, key=offers.get)
        found = moved(graph, objective_of(graph, resolution, thresholds), seed, start)
        assert found.tolist() == expected.tolist()


def test_a_move_makes_the_neighbours_look_again():
    """Each node of the path follows the one before it, whatever the order of the first visits."""
    path = nx.Graph((node, node + 1, {"weight": 0.8**node}) for node in range(15))
    start, thresholds = np.int32([0] + [1] * 15), np.array([np.inf] + [0.0] * 15)
    for seed in range(5):
        assert not moved(path, objective_of(path, 1e-9, thresholds), seed, start).any()


@given(st.integers(0, 200), st.integers(0, 200), seeds)
def test_more_nodes_at_the_end_leave_the_order_of_the_others(count, more, seed):
    one, other = np.random.default_rng(seed), np.random.default_rng(seed)
    order, longer = shuffled(count, one), shuffled(count + more, other)
    assert sorted(order) == list(range(count))
    assert longer[longer < count].tolist() == order.tolist()
    assert one.random() == other.random()
