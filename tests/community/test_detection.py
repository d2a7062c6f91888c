"""The communities of a graph depend on its edges, and not on how it was written down."""

import random

import networkx as nx
import pytest

import seqgraph as sg
from tests import oracles

RANDOM = nx.gnm_random_graph(200, 700, seed=1)
GRAPHS = {
    "random": RANDOM,
    "text and weights": nx.relabel_nodes(oracles.with_weights(RANDOM.copy(), 0), str),
    "tuples": nx.grid_2d_graph(12, 12),
    "equal parts": nx.disjoint_union_all([nx.ring_of_cliques(12, 4), *[nx.path_graph(3)] * 6]),
}


def sets(communities):
    return {frozenset(nodes) for nodes in nx.utils.groups(communities).values()}


def reordered(graph):
    shuffled, draw = nx.Graph(), random.Random(0)
    shuffled.add_nodes_from(draw.sample(list(graph), len(graph)))
    shuffled.add_edges_from(draw.sample(list(graph.edges(data=True)), graph.size()))
    return shuffled


@pytest.mark.parametrize("name", GRAPHS)
def test_the_order_of_nodes_and_edges_changes_no_community(name):
    graph, other = GRAPHS[name], reordered(GRAPHS[name])
    start = {node: place % 5 for place, node in enumerate(graph)}
    algorithms = [{"algorithm": each} for each in ("louvain", "leiden", "cnm", "infomap")]
    for asked in [{}, {"n_communities": 4}, {"n_communities": 15}, {"start": start}, *algorithms]:
        assert sets(sg.cluster(graph, **asked)) == sets(sg.cluster(other, **asked)), asked
    assert sg.cluster(graph, start=start) == sg.cluster(other, start=start)


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("options", [{}, {"lossless": True, "k": 4}, {"method": "paper"}], ids=str)
def test_nor_does_it_change_a_files_edges_or_cuts(name, options):
    def answers(graph):
        compressed = sg.compress(graph, **options)
        scales = [{"resolution": each} for each in (0.3, 0.9, 1, 4)]
        scales += [{"n_communities": each} for each in (2, 4, 10, 20)]
        nodes = compressed.nodes.tolist()
        cuts = [dict(zip(nodes, compressed.groups(**each), strict=True)) for each in scales]
        return [set(map(frozenset, compressed.to_networkx().edges)), *map(sets, cuts)]

    assert answers(GRAPHS[name]) == answers(reordered(GRAPHS[name]))


@pytest.mark.parametrize("asked", [{}, {"resolution": 3}])
def test_isolated_nodes_change_nothing_for_the_rest(asked):
    graph = nx.relabel_nodes(RANDOM, lambda node: 3 * node + 1)
    more = nx.compose(nx.empty_graph(700), graph)
    alone = {frozenset([node]) for node in more if node not in graph}
    for source in (lambda each: each, sg.compress):
        before, after = (sets(sg.cluster(source(each), **asked)) for each in (graph, more))
        assert after == before | alone


@pytest.mark.parametrize("far", [nx.path_graph(2), nx.complete_graph(4)], ids=len)
def test_a_far_component_changes_only_the_total_weight(far):
    graph = oracles.with_weights(RANDOM.copy(), 0)
    more = nx.compose(nx.relabel_nodes(far, lambda node: -1 - node), graph)
    resolution = more.size("weight") / graph.size("weight")
    found = sets(sg.cluster(more, resolution=resolution))
    assert found == sets(sg.cluster(graph)) | {frozenset(range(-len(far), 0))}
