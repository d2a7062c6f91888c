"""The tree and the strengths are stored as docs/format.md says, and stay so.

The golden files are compressions of the two graphs below, and are never written again.
"""

from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg
from seqgraph.storage.codecs.columns import ColumnReader, classed, deflated
from tests import oracles
from tests.storage import reference_decoder, reference_extras

GOLDEN = Path(__file__).parent / "golden"


def rings(weigh):
    """Nine dense rings of ten nodes with some edges between them, and an isolated node."""
    graph = nx.empty_graph(91)
    for u in range(90):
        near = [u // 10 * 10 + (u + step) % 10 for step in (1, 2, 4)]
        others = [(u * 7 + 13) % 90] * (u % 3 == 0)
        graph.add_weighted_edges_from((u, v, weigh(u, v)) for v in near + others if u != v)
    return graph


GRAPHS = {
    "hierarchy.sqg": rings(lambda u, v: 1),
    "weighted-hierarchy.sqg": rings(lambda u, v: 1 / (1 + u * v % 7)),
}


def assert_the_reference_reads_the_graph(path, graph):
    sections, file = reference_decoder.sections_of(path.read_bytes()), sg.load(path)
    leaves, merges = reference_extras.decode_tree(sections[b"tree"], file.sequence().tolist())
    assert len(merges) == len(leaves) - nx.number_connected_components(graph)
    for number, (members, inner, volume) in enumerate(leaves):
        assert sorted(members) == np.flatnonzero(file.hierarchy().leaves == number).tolist()
        assert inner == pytest.approx(graph.subgraph(members).size("weight"), rel=3e-4)
        assert volume == pytest.approx(nx.volume(graph, members, "weight"), rel=3e-4)
    for left, right, weight in merges:
        assert weight == pytest.approx(nx.cut_size(graph, left, right, "weight"), rel=3e-4)

    stored = np.diff(file.to_scipy().indptr).tolist()
    strengths = reference_extras.decode_strengths(sections[b"strn"], stored, leaves)
    assert strengths == file.strengths().tolist()
    assert strengths == pytest.approx([each for _, each in graph.degree(weight="weight")], rel=0.02)


@given(oracles.graphs() | oracles.weighted_graphs())
def test_the_reference_decoder_reads_any_tree_and_strengths(tmp_path_factory, graph):
    path = tmp_path_factory.getbasetemp() / "any-tree.sqg"
    sg.compress(graph, k=2).save(path)
    assert_the_reference_reads_the_graph(path, graph)


@pytest.mark.parametrize("name", GRAPHS)
def test_golden_files_still_hold_their_graphs_trees(name):
    assert_the_reference_reads_the_graph(GOLDEN / name, GRAPHS[name])
    file = sg.load(GOLDEN / name)
    for row in file.hierarchy().levels().itertuples():
        found = oracles.modularity(GRAPHS[name], file.groups(resolution=row[1]), row.resolution)
        assert row.modularity == pytest.approx(found, abs=0.005)


@given(st.lists(st.tuples(st.integers(0, 2**53 - 1), st.integers(0, 2**53 - 1))))
def test_classed_numbers_come_back_whatever_was_expected(pairs):
    numbers, expected = np.array(pairs, np.int64).reshape(-1, 2).T
    reader = ColumnReader(deflated(classed(numbers, expected)), "damaged")
    assert reader.classed(len(pairs), expected).tolist() == numbers.tolist()
    reader.finish()
