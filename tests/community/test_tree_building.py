import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg
from seqgraph.community import tree_building
from seqgraph.community.detection import detect_groups, tree_of
from seqgraph.community.partitions import first_members
from seqgraph.community.summary import summarize
from seqgraph.community.tree_building import _ForestBuilder, agglomerate, refined_together
from seqgraph.formats import as_graph
from seqgraph.graph import simplified
from seqgraph.graph.weights import positive_weights
from tests import oracles

seeds = st.integers(0, 99)


def members_of(first, children):
    clusters = [set(each) for each in first]
    for left, right in children:
        clusters.append(clusters[left] | clusters[right])
    return clusters


def refined(graph, levels, resolutions, seed=0):
    rows, random = oracles.rows(graph), np.random.default_rng(seed)
    penalties = [each / rows.strengths().sum() for each in resolutions]
    finest = refined_together(rows, rows.strengths(), levels, penalties, random)
    return [level[first_members(levels[-1])[finest]] for level in levels]


@given(oracles.graphs().filter(nx.number_of_edges), seeds)
def test_agglomeration_is_kruskals_method_and_counts_each_edge_once(graph, seed):
    random = np.random.default_rng(seed)
    edges = random.permutation(np.int32(list(oracles.with_weights(graph, seed).edges)))
    weights = np.array([graph.edges[edge]["weight"] for edge in edges.tolist()])
    forest = agglomerate(len(graph), *edges.T.copy(), weights)

    roots, expected = np.arange(len(graph)), []
    for u, v in edges:
        if roots[u] != roots[v]:
            expected.append({roots[u], roots[v]})
            roots[np.isin(roots, roots[[u, v]])] = len(graph) + len(expected) - 1
    assert list(map(set, forest.children)) == expected
    assert forest.roots.tolist() == roots.tolist()
    clusters = members_of(([node] for node in graph), forest.children)
    between = [nx.cut_size(graph, clusters[a], clusters[b], "weight") for a, b in forest.children]
    assert forest.between == pytest.approx(between)


@given(oracles.weighted_graphs().filter(nx.number_of_edges), seeds)
def test_refining_never_lowers_the_summed_modularity_of_the_levels(graph, seed):
    finest, resolutions = oracles.some_groups(graph, seed, count=12), (0.5, 1, 4)
    levels = [finest // 6, finest // 2, finest]
    found = refined(graph, levels, resolutions, seed)
    before, after = (
        sum(map(oracles.modularity, [graph] * 3, each, resolutions)) for each in (levels, found)
    )
    assert after >= before - 1e-6


def test_refining_brings_a_misplaced_node_home_at_every_level():
    cliques = np.arange(48, dtype=np.int32) // 6
    finest = cliques.copy()
    finest[[2, 20, 45]] = 5, 2, 0
    found = refined(nx.ring_of_cliques(8, 6), [finest // 2, finest], (1, 2))
    assert [each.tolist() for each in found] == [(cliques // 2).tolist(), cliques.tolist()]


@given(oracles.weighted_graphs(), st.sampled_from([0.3, 1.0, 40.0]), seeds)
def test_the_tree_knows_the_weights_of_the_graph_and_has_each_group_as_a_cluster(
    graph, resolution, seed
):
    simple = simplified(as_graph(graph, None, None))
    groups = detect_groups(simple, resolution, seed, 1)
    tree = tree_of(simple, summarize(positive_weights(simple), groups, 1), resolution, seed, 1)
    assert tree.cut(tree.in_group).tolist() == groups.tolist()
    assert oracles.are_connected(graph, tree.leaves)
    assert len(tree.roots()) == nx.number_connected_components(graph)

    summary = oracles.summary(graph, tree.leaves)
    assert tree.unit * tree.volumes == pytest.approx(summary.sum(axis=1), rel=1e-5)
    assert tree.unit * tree.inner == pytest.approx(summary.diagonal(), rel=1e-5)
    clusters = members_of(oracles.communities(tree.leaves), tree.children)
    between = [nx.cut_size(graph, clusters[a], clusters[b], "weight") for a, b in tree.children]
    assert tree.unit * tree.between == pytest.approx(between, rel=1e-5) and all(between)


def test_within_a_level_the_most_densely_linked_pair_merges_first():
    """The middle edge is the heaviest, but the last is the densest for its volumes."""
    path = nx.Graph([(0, 1, {"weight": 2}), (1, 2, {"weight": 9}), (2, 3, {"weight": 4})])
    builder = _ForestBuilder(oracles.rows(path), np.array([50.0, 40.0, 30.0, 5.0]))
    builder.merge(np.zeros(4, np.int32))
    assert list(map(set, builder.forest().children)) == [{2, 3}, {1, 4}, {0, 5}]


def test_refining_raises_the_modularity_of_the_finer_cuts(monkeypatch):
    graph = nx.powerlaw_cluster_graph(800, 6, 0.5, seed=0)

    def summed():
        levels = sg.compress(graph).hierarchy().levels()
        return levels.modularity[levels.resolution.between(2, 16)].sum()

    with_refining = summed()
    monkeypatch.setattr(tree_building, "refined_together", lambda _, __, levels, *___: levels[-1])
    assert with_refining > summed()


def test_a_leaf_that_refining_leaves_in_pieces_is_split(monkeypatch):
    def with_two_nodes_swapped(graph, strengths, levels, *_):
        finest = levels[-1].copy()
        other = np.flatnonzero((levels[0] == levels[0][0]) & (finest != finest[0]))[-1]
        finest[[0, other]] = finest[[other, 0]]
        return finest

    monkeypatch.setattr(tree_building, "refined_together", with_two_nodes_swapped)
    path = nx.path_graph(2000)
    assert oracles.are_connected(path, sg.compress(path, resolution=0.01).hierarchy().leaves)
