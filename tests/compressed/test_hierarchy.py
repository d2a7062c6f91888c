import copy
import pickle
import pickletools

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.cluster import hierarchy

import seqgraph as sg
from seqgraph.community.tree_building import LEAF_SIZE
from tests import oracles
from tests.compressed import samples
from tests.compressed.samples import FIELD, count, saved

own_resolutions = st.sampled_from([0.2, 1, 3])


@settings(max_examples=20)
@given(oracles.weighted_graphs(), own_resolutions)
def test_the_linkage_is_valid_and_monotonic_and_scipy_cuts_it_as_we_do(graph, resolution):
    samples.assert_linkage_gives_the_cuts(saved(graph, resolution=resolution))


@settings(max_examples=20)
@given(oracles.weighted_graphs(), own_resolutions)
def test_levels_have_the_modularity_of_each_cut_on_the_input(graph, resolution):
    compressed = saved(graph, resolution=resolution, edges=0)
    samples.assert_levels_are_true(compressed, graph)
    assert resolution in compressed.hierarchy().levels().resolution.tolist()


def test_scipy_can_draw_thousands_of_components():
    graph = nx.disjoint_union(nx.ring_of_cliques(4, 5), nx.empty_graph(3000))
    tree = saved(graph).hierarchy()
    drawn = hierarchy.dendrogram(tree.linkage, no_plot=True)["leaves"]
    assert sorted(drawn) == list(range(count(tree.leaves)))


def test_leaves_are_small_even_where_the_groups_are_large():
    compressed = saved(nx.grid_2d_graph(100, 100))
    assert np.bincount(compressed.groups(resolution=16)).mean() > 2 * LEAF_SIZE
    assert np.bincount(compressed.hierarchy().leaves).mean() < 1.25 * LEAF_SIZE


def test_saving_changes_nothing():
    graph = samples.scaled(FIELD, 1)
    fresh, loaded = sg.compress(graph).hierarchy(), saved(graph).hierarchy()
    assert np.array_equal(fresh.leaves, loaded.leaves)
    assert np.array_equal(fresh.linkage, loaded.linkage)


def test_a_hierarchy_can_be_pickled_without_naming_an_internal_module():
    tree = saved(FIELD).hierarchy()
    for clone in pickle.loads(pickle.dumps(tree)), copy.deepcopy(tree):
        assert np.array_equal(clone.leaves, tree.leaves)
        assert np.array_equal(clone.linkage, tree.linkage)
        assert clone.levels().equals(tree.levels()) and repr(clone) == repr(tree)
    arguments = (argument for _, argument, _ in pickletools.genops(pickle.dumps(tree)))
    named = {each for each in arguments if isinstance(each, str) and each.startswith("seqgraph.")}
    assert named == {"seqgraph.pickles"}


@pytest.mark.parametrize("label", [str, lambda node: frozenset([node])], ids=["saved", "unsaved"])
def test_a_pickled_file_keeps_its_hierarchy_and_strengths(label):
    compressed = sg.compress(nx.relabel_nodes(FIELD, label), edges=0)
    clone = pickle.loads(pickle.dumps(compressed))
    assert np.array_equal(clone.hierarchy().linkage, compressed.hierarchy().linkage)
    assert clone.strengths().tolist() == [degree for _, degree in FIELD.degree]


def test_nothing_handed_out_can_change_the_hierarchy():
    compressed = saved(FIELD)
    before = compressed.groups(resolution=4), compressed.hierarchy().linkage.copy()
    compressed.hierarchy().leaves[:] = 0
    compressed.hierarchy().linkage[:] = 0
    assert np.array_equal(compressed.groups(resolution=4), before[0])
    assert np.array_equal(compressed.hierarchy().linkage, before[1])


def test_a_hierarchy_comes_only_from_a_compressed_graph():
    with pytest.raises(sg.ParameterError, match=r"CompressedGraph\.hierarchy"):
        sg.Hierarchy("graph.sqg")
