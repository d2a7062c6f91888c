import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import seqgraph as sg
from seqgraph.compressors.grown.growth import grow, hubs_first, periphery_first
from seqgraph.compressors.grown.parts import CONNECTOR_PREFERENCE
from seqgraph.compressors.preferences import preferences
from tests import oracles


def grown(graph, k, length=10**6, copies=0):
    rows = preferences(oracles.rows(graph))
    return grow(rows, k, length, copies, periphery_first(rows, seed=0))


@given(oracles.weighted_graphs(), st.sampled_from([1, 2, 5, 16]), st.integers(0, 20))
def test_every_edge_within_the_window_is_stored_and_no_component_splits(graph, k, copies):
    layout = grown(graph, k, copies=copies)
    sequence = layout.sequence.tolist()
    stored = oracles.stored_graph(sequence, layout.edges, graph, k, 10**6)
    for cell, node in enumerate(sequence):
        for other in sequence[cell + 1 : cell + 1 + k]:
            assert stored.has_edge(node, other) == graph.has_edge(node, other)
    assert oracles.split_components(graph, stored) == 0
    assert layout.edges.tolist() == sorted(layout.edges.tolist())


def test_a_path_is_laid_out_from_end_to_end():
    assert grown(nx.path_graph(50), k=1).sequence.tolist() in ([*range(50)], [*range(49, -1, -1)])


def test_each_copy_of_a_stars_centre_has_leaves_on_both_sides():
    layout = grown(nx.star_graph(400), k=4)
    assert len(layout.edges) == 400 and np.count_nonzero(layout.sequence == 0) == 400 / (2 * 4)


def test_copies_go_to_hubs_and_are_spread_along_the_sequence():
    graph = nx.barabasi_albert_graph(2000, 10, seed=0)
    sequence = grown(graph, k=8, copies=400).sequence
    repeats = np.setdiff1d(np.arange(len(sequence)), np.unique(sequence, return_index=True)[1])
    assert 360 <= len(repeats) <= 440
    assert np.histogram(repeats, bins=4, range=(0, len(sequence)))[0].min() > 40
    assert np.median([graph.degree(node) for node in sequence[repeats]]) > 2 * 20


def test_the_orders_of_starting_nodes():
    rows = preferences(oracles.rows(nx.lollipop_graph(10, 1)))
    assert hubs_first(rows)[0] == 9 and periphery_first(rows, seed=0)[0] == 10
    assert periphery_first(rows, seed=0).tolist() != periphery_first(rows, seed=1).tolist()
    rows.weights[-1] = CONNECTOR_PREFERENCE
    assert periphery_first(rows, seed=0)[-1] == 10


@pytest.mark.parametrize("n", [100, 600])
def test_the_heaviest_edges_of_a_dense_group_are_kept_wherever_they_stand_in_a_row(n):
    random = np.random.default_rng(0)
    upper, ring = np.triu(random.uniform(1, 1.2, (n, n)), 1), random.permutation(n)
    weights = upper + upper.T
    weights[ring, np.roll(ring, 1)] = weights[np.roll(ring, 1), ring] = 20
    compressed = sg.compress(sparse.csr_array(weights), resolution=0.1)
    assert compressed.groups().max() == 0
    assert compressed.to_scipy()[ring, np.roll(ring, 1)].mean() > 0.97


@pytest.mark.parametrize(("hub", "other"), [(1, 2), (2, 1)])
def test_of_two_neighbours_the_one_of_lower_degree_comes_first(hub, other):
    graph = nx.empty_graph(10)
    graph.add_edges_from([(0, hub), (0, other), (other, 3), *((hub, u) for u in range(3, 10))])
    rows = preferences(oracles.rows(graph), hub_share=0.0)
    assert grow(rows, 4, 20, 0, np.arange(10, dtype=np.int32)).sequence[:2].tolist() == [0, other]
