"""Each stage of the default layout does what it is there for."""

import networkx as nx
import numpy as np
import pytest

import seqgraph as sg
from seqgraph.community.network import LocalNetwork
from seqgraph.compressors.grown import parts
from seqgraph.compressors.grown.connectors import connect_groups
from seqgraph.compressors.grown.layout import Stages, grown_layout
from tests import oracles

PLANTED, TRUTH = oracles.planted(groups=12, size=50, inside=0.3, between=0.01)
SCALE_FREE = nx.barabasi_albert_graph(1500, 12, seed=0)
BARE = {"leftovers": False}


def stored(graph, groups=None, length=None, k=8, seed=0, stages=None):
    """The edges that the layout keeps, given the groups; by default there is one."""
    network, length = LocalNetwork(oracles.rows(graph), 2), length or int(1.3 * len(graph))
    grouping = connect_groups(network, np.int32(groups or [0] * len(graph)))
    layout = grown_layout(
        network, grouping, grouping.groups, k, length, seed, Stages(**stages or {})
    )
    return oracles.stored_graph(layout.sequence, layout.edges, graph, k, length)


def n_between_groups(graph):
    return sum(TRUTH[u] != TRUTH[v] for u, v in graph.edges)


def edges_of_hubs(graph):
    return sum(degree for node, degree in graph.degree if SCALE_FREE.degree(node) > 40)


def test_between_groups_only_connectors_and_leftovers_are_stored():
    assert n_between_groups(stored(PLANTED, TRUTH, stages=BARE)) == 12 - 1
    assert n_between_groups(stored(PLANTED, TRUTH, stages=BARE | {"groups": False})) > 2 * 12


@pytest.mark.parametrize("stage", ["hub_edges", "hub_copies"])
def test_hubs_keep_more_edges(stage):
    without = stored(SCALE_FREE, stages=BARE | {stage: False})
    assert edges_of_hubs(stored(SCALE_FREE, stages=BARE)) > edges_of_hubs(without)


def test_leftovers_join_hubs_and_fill_the_length():
    added = nx.difference(stored(SCALE_FREE), stored(SCALE_FREE, stages=BARE))
    assert np.median([SCALE_FREE.degree(node) for edge in added.edges for node in edge]) > 80
    assert sg.compress(SCALE_FREE, length=2000).info()["cells"] in (1999, 2000)


def test_copies_give_way_to_the_repeats_that_keep_a_star_connected(small_parts):
    graph = nx.disjoint_union(PLANTED, nx.star_graph(400))
    kept = stored(graph, TRUTH + [12] * 401, length=len(graph) + 150, stages=BARE)
    assert oracles.split_components(graph, kept) == 0
    assert n_between_groups(kept.subgraph(PLANTED)) == 12 - 1


def test_too_few_repeats_all_go_to_the_part_that_needs_them(small_parts):
    graph = nx.disjoint_union(nx.path_graph(1000), nx.star_graph(400))
    kept = stored(graph, [0] * 1000 + [1] * 401, length=len(graph) + 10, stages=BARE)
    assert kept.degree(1000) == (1 + 10) * 2 * 8


def test_every_part_gets_its_share_of_the_copies(small_parts):
    copies = np.bincount(np.take(TRUTH, sg.compress(PLANTED, k=4, length=900).sequence())) - 50
    assert 25 / 2 < copies.min() <= copies.max() < 25 * 3 / 2


def test_another_seed_keeps_other_edges_of_the_same_groups():
    one, other = (stored(PLANTED, TRUTH, seed=seed) for seed in (0, 1))
    assert len(nx.difference(one, other).edges) > len(one.edges) / 20


def test_a_sequence_too_short_for_connectors_still_prefers_edges_inside_groups(monkeypatch):
    graph, truth = oracles.planted(groups=20, size=25, inside=0.4, between=0.025)

    def inner_share():
        sources, targets = sg.compress(graph, length_factor=1).to_scipy().nonzero()
        return np.mean(np.take(truth, sources) == np.take(truth, targets))

    preferring = inner_share()
    monkeypatch.setattr(parts, "_OUTER_DISCOUNT", 1)
    assert preferring > inner_share()
