"""Graphs with communities at several scales, odd graphs, and what must hold of any hierarchy."""

import tempfile
from itertools import pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy.cluster import hierarchy

import seqgraph as sg
from tests import oracles

FIELD = nx.random_geometric_graph(600, 0.08, seed=0)
RESOLUTIONS = [1e-300, 0.01, 0.3, 0.9, 0.99, 1, 1.01, 2, 5, 16, 100, 1e300]


def nested_blocks():
    """4 blocks of 4 smaller ones of 20 nodes, and each node's block at both scales."""
    nodes = np.arange(320)
    coarse, fine = nodes // 80, nodes // 20
    chances = np.select([fine[:, None] == fine, coarse[:, None] == coarse], [0.7, 0.15], 0.005)
    drawn = np.triu(np.random.default_rng(0).random(chances.shape) < chances, 1)
    return nx.from_numpy_array(drawn | drawn.T, edge_attr=None), coarse, fine


def scaled(graph, unit):
    graph = oracles.with_weights(graph.copy(), 0)
    for *_, attributes in graph.edges(data=True):
        attributes["weight"] *= unit
    return graph


def saved(graph, **options):
    """The compressed graph, as it comes back from a file."""
    with tempfile.TemporaryDirectory() as folder:
        sg.compress(graph, **options).save(path := Path(folder, "graph.sqg"))
        return sg.load(path)


def listed(source, **options):
    return list(sg.cluster(source, **options).values())


def count(groups):
    return len(set(groups))


def assert_cuts_nest(compressed, graph=None):
    """With the input `graph`, they also start from its components and are connected in it."""
    cuts = [compressed.groups(resolution=each) for each in RESOLUTIONS]
    assert all(oracles.is_nested(finer, coarser) for coarser, finer in pairwise(cuts))
    assert oracles.same_partition(cuts[-1], compressed.hierarchy().leaves)
    for cut in cuts:
        sizes = np.bincount(cut)
        assert sizes.all() and (np.diff(sizes) <= 0).all()
    if graph is not None:
        assert count(cuts[0]) == nx.number_connected_components(graph)
        assert all(oracles.are_connected(graph, cut) for cut in cuts)


def assert_any_count_is_met(compressed, step=1):
    most = count(compressed.hierarchy().leaves)
    for wanted in range(most, 0, -step):
        sizes = np.bincount(compressed.groups(n_communities=wanted))
        assert len(sizes) == wanted and sizes.all() and (np.diff(sizes) <= 0).all()
    with pytest.raises(sg.ParameterError, match=f"{most:,}.* not {most + 1:,}"):
        compressed.groups(n_communities=most + 1)


def assert_linkage_gives_the_cuts(compressed):
    tree = compressed.hierarchy()
    linkage, leaves = tree.linkage, tree.leaves
    assert set(leaves) == set(range(count(leaves)))
    assert linkage.shape == (max(count(leaves) - 1, 0), 4)
    if not len(linkage):
        return
    assert hierarchy.is_valid_linkage(linkage) and hierarchy.is_monotonic(linkage)
    assert np.isfinite(linkage).all()
    assert hierarchy.to_tree(linkage).count == count(leaves)  # which checks every count
    for resolution in tree.levels().resolution:
        flat = hierarchy.fcluster(linkage, 1 / resolution, "distance")[leaves]
        assert oracles.same_partition(flat, compressed.groups(resolution=resolution))


def assert_levels_are_true(compressed, graph):
    levels = compressed.hierarchy().levels()
    assert list(levels) == ["resolution", "communities", "modularity"]
    assert levels.resolution.is_monotonic_increasing and levels.resolution.is_unique
    assert levels.communities.iloc[0] == nx.number_connected_components(graph)
    assert levels.communities.iloc[-1] == count(compressed.hierarchy().leaves)
    for resolution, communities, modularity in levels.itertuples(index=False):
        cut = compressed.groups(resolution=resolution)
        assert communities == count(cut)
        expected = oracles.modularity(graph, cut, resolution)
        assert modularity == pytest.approx(expected, abs=0.005, rel=0.005 * (expected < -1))
