"""Each stage of the default layout does what it is there for."""

import networkx as nx
import numpy as np
import pytest

import seqgraph as sg
from seqgraph.compressors.grown import parts
from seqgraph.compressors.grown.layout import Stages
from seqgraph.compressors.lossy import LossyCompressor
from seqgraph.graph import subgraphs
from tests import oracles

PLANTED, TRUTH = oracles.planted(groups=12, size=50, inside=0.3, between=0.01)
SCALE_FREE = nx.barabasi_albert_graph(1500, 12, seed=0)


def stored(graph, **switches):
    compressor = LossyCompressor(sg.read_graph(graph), "grow", 1.0, seed=0, threads=2)
    length = int(1.3 * len(graph))
    layout = compressor.to_length(8, length, stages=Stages(**switches)).linearization
    return oracles.stored_graph(layout.sequence, layout.edges, graph, 8, length)


def n_between_groups(graph):
    return sum(TRUTH[u] != TRUTH[v] for u, v in graph.edges)


def edges_of_hubs(graph):
    return sum(degree for node, degree in graph.degree if SCALE_FREE.degree(node) > 40)


def test_between_groups_only_connectors_and_leftovers_are_stored():
    assert n_between_groups(stored(PLANTED, leftovers=False)) == 12 - 1
    assert n_between_groups(stored(PLANTED, leftovers=False, groups=False)) > 2 * 12


@pytest.mark.parametrize("stage", ["hub_edges", "hub_copies"])
def test_hubs_keep_more_edges(stage):
    without = stored(SCALE_FREE, leftovers=False, **{stage: False})
    assert edges_of_hubs(stored(SCALE_FREE, leftovers=False)) > edges_of_hubs(without)


def test_leftovers_join_hubs_and_fill_the_length():
    added = nx.difference(stored(SCALE_FREE), stored(SCALE_FREE, leftovers=False))
    assert added.edges and min(SCALE_FREE.degree(u) for edge in added.edges for u in edge) > 50
    assert sg.compress(SCALE_FREE, length=2000).info()["cells"] in (1999, 2000)


def test_every_part_gets_its_share_of_the_copies(monkeypatch):
    monkeypatch.setattr(subgraphs, "PART_SIZE", 500)  # a part for each group
    copies = np.bincount(np.take(TRUTH, sg.compress(PLANTED, k=4, length=900).sequence())) - 50
    assert 18 <= copies.min() <= copies.max() <= 32


def test_runs_with_the_same_groups_keep_different_edges():
    one, other = (sg.compress(PLANTED, k=4, seed=seed) for seed in (0, 1))
    assert one.groups().tolist() == other.groups().tolist()
    assert (one.to_scipy() != other.to_scipy()).nnz > one.n_edges / 10


def test_a_sequence_too_short_for_connectors_still_prefers_edges_inside_groups(monkeypatch):
    graph, truth = oracles.planted(groups=20, size=25, inside=0.4, between=0.025)

    def inner_share():
        sources, targets = sg.compress(graph, length_factor=1).to_scipy().nonzero()
        return np.mean(np.take(truth, sources) == np.take(truth, targets))

    preferring = inner_share()
    monkeypatch.setattr(parts, "_OUTER_DISCOUNT", 1)
    assert preferring > inner_share()
