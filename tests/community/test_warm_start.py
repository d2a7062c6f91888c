"""`cluster(graph, start=...)` keeps what still holds, and finds what has changed."""

import random
from itertools import product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg
from tests import oracles

PLANTED, TRUTH = oracles.planted(groups=10, size=40, inside=0.3, between=0.01)
YESTERDAY = {node: 100 + 10 * community for node, community in enumerate(TRUTH)}
GRAPHS = {
    "geometric": nx.random_geometric_graph(2000, 0.04, seed=0),
    "hubs": nx.powerlaw_cluster_graph(2000, 4, 0.8, seed=0),
    "noisy": oracles.planted(groups=40, size=25, inside=0.4, between=0.01)[0],
}


def rewired(graph, share):
    changed, draw = graph.copy(), random.Random(0)
    count = int(share * graph.size())
    changed.remove_edges_from(draw.sample(list(graph.edges), count))
    changed.add_edges_from(draw.sample(range(len(graph)), 2) for _ in range(count))
    return changed


def linked(nodes, others, chance):
    draw = random.Random(0).random
    return [(u, v) for u, v in product(nodes, others) if u < v and draw() < chance]


def share_kept(before, after):
    return np.mean([after[node] == number for node, number in before.items()])


def numbers_of(found, nodes):
    return {found[node] for node in nodes}


def assert_the_rest_stays(found, first):
    assert all(found[node] == YESTERDAY[node] for node in range(first, 400) if node in found)


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("seed", [0, 1])
def test_with_nothing_changed_nodes_keep_their_numbers(name, seed):
    before = sg.cluster(GRAPHS[name])
    assert share_kept(before, sg.cluster(GRAPHS[name], start=before, seed=seed)) >= 0.995


@pytest.mark.parametrize("name", GRAPHS)
def test_after_a_small_change_few_nodes_move_and_modularity_is_that_of_a_cold_run(name):
    before, today = sg.cluster(GRAPHS[name]), rewired(GRAPHS[name], 0.01)
    warm, cold = (
        sg.cluster(today, start=before),
        [sg.cluster(today, seed=each) for each in range(4)],
    )
    assert share_kept(before, warm) >= 0.97
    ours, *fresh = (oracles.modularity(today, list(each.values())) for each in (warm, *cold))
    assert ours >= 0.99 * np.mean(fresh)


def test_communities_that_merged_keep_one_of_their_numbers():
    today = nx.compose(PLANTED, nx.Graph(linked(range(40), range(40, 80), 0.3)))
    found = sg.cluster(today, start=YESTERDAY)
    assert numbers_of(found, range(80)) in ({100}, {110})
    assert_the_rest_stays(found, 80)


def test_the_larger_piece_of_a_split_keeps_the_number_and_the_other_gets_an_unused_one():
    today = PLANTED.copy()
    today.remove_edges_from(linked(range(16), range(16, 40), 0.98))
    today.add_edges_from(linked(range(16), range(16), 0.5))
    found = sg.cluster(today, start=YESTERDAY)
    assert numbers_of(found, range(16)) == {191}
    assert_the_rest_stays(found, 16)


def test_new_nodes_join_a_community_or_form_one_and_a_lost_number_is_not_used_again():
    today = nx.compose(PLANTED, nx.Graph(linked(range(400, 430), range(400, 430), 0.4)))
    today.add_edges_from([(400, 0), *(("newcomer", node) for node in range(50, 55))])
    today.remove_nodes_from(range(360, 400))
    found = sg.cluster(today, start=YESTERDAY)
    assert list(found) == list(today) and found["newcomer"] == 110
    assert numbers_of(found, range(400, 430)) == {191}
    assert_the_rest_stays(found, 0)


def test_a_community_that_draws_its_members_from_all_others_is_found():
    members, today = range(0, 400, 20), PLANTED.copy()
    today.add_edges_from(linked(members, members, 1))
    today.remove_edges_from(list(PLANTED.edges(members))[::2])
    found = sg.cluster(today, start=YESTERDAY)
    assert found == YESTERDAY | dict.fromkeys(members, 191)


def test_a_node_that_changed_sides_follows_its_edges():
    today = PLANTED.copy()
    today.remove_edges_from(list(PLANTED.edges(7))[2:])
    today.add_edges_from((7, node) for node in range(80, 90))
    assert sg.cluster(today, start=YESTERDAY) == YESTERDAY | {7: 120}


@pytest.mark.parametrize(
    "number",
    [lambda node: 0, lambda node: node, lambda node: node % 7],
    ids=["one", "all", "wrong"],
)
def test_a_useless_start_still_leads_to_the_communities(number):
    found = sg.cluster(PLANTED, start={node: number(node) for node in PLANTED})
    assert sg.evaluate.ami(TRUTH, found) > 0.95


@given(oracles.weighted_graphs(), st.integers(0, 99))
def test_from_any_start_communities_are_connected_and_the_same_on_any_threads(graph, seed):
    start = dict(enumerate(oracles.some_groups(graph, seed).tolist()))
    found, other = (sg.cluster(graph, start=start, threads=count) for count in (1, 3))
    assert found == other and oracles.are_connected(graph, list(found.values()))
    for number in set(found.values()) & set(start.values()):
        assert any(found[node] == start[node] == number for node in graph)


def test_a_start_is_updated_part_by_part(small_parts):
    joined = {node: number // 20 for node, number in YESTERDAY.items()}
    assert oracles.same_partition(list(sg.cluster(PLANTED, start=joined).values()), TRUTH)


def test_a_merge_that_a_cold_run_only_just_makes_waits_for_more_edges():
    today, counts = nx.ring_of_cliques(60, 6), []
    start = {node: node // 6 for node in today}
    for edge in product(range(2, 5), range(8, 11)):
        today.add_edge(*edge)
        counts.append([len(set(sg.cluster(today, start=each).values())) for each in (None, start)])
    assert [59, 60] in counts and counts[-1] == [59, 59]
