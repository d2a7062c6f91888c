import copy
import json
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from seqgraph.compressed import CompressedGraph, load
from seqgraph.compressors.lossless import euler, greedy
from seqgraph.errors import FormatError, ParameterError, UnknownNodeError
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage.codecs import ans
from seqgraph.storage.contents import Contents
from seqgraph.storage.graph import row_reader, row_writer, section
from seqgraph.storage.queries import copies, links
from tests.storage.samples import (
    assert_answers_match,
    graph_of,
    graphs,
    linearizations,
    lossless,
    lossy,
    social_pairs,
    windows,
)


@pytest.fixture(scope="module")
def reloaded(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "graph.sqg"

    def save_and_load(compressed):
        compressed.save(path)
        assert compressed.info()["file_bytes"] == path.stat().st_size
        return load(path)

    return save_and_load


def social(directed=True):
    labels = [f"user {number * 7 % 120}" for number in range(120)]
    return graph_of(120, [*social_pairs(120, seed=5), (3, 3)], directed, labels)


def assert_same(one, other):
    assert one.info() == other.info()
    assert one.nodes.tolist() == other.nodes.tolist()
    assert np.array_equal(one.sequence(), other.sequence())
    assert np.array_equal(one.cell_edges(), other.cell_edges())


@given(graphs(), windows)
def test_a_lossless_file_answers_like_its_graph(reloaded, graph, k):
    fresh = lossless(graph, k)
    loaded = reloaded(fresh)
    assert (loaded.n_nodes, loaded.n_edges) == (graph.n_nodes, graph.n_edges)
    assert_answers_match(loaded, graph.to_scipy())
    assert_same(loaded, fresh)


@given(linearizations)
def test_any_linearization_comes_back_and_answers(reloaded, linearization):
    fresh = lossy(linearization)
    assert_answers_match(fresh, linearization.to_scipy())
    assert_same(reloaded(fresh), fresh)


@pytest.mark.parametrize(("n_nodes", "pairs"), [(0, []), (1, []), (1, [(0, 0)]), (4, [(1, 2)])])
@pytest.mark.parametrize("k", [None, 1, 5])
def test_tiny_graphs(reloaded, n_nodes, pairs, k):
    graph = graph_of(n_nodes, pairs)
    loaded = reloaded(lossless(graph, k))
    assert_answers_match(loaded, graph.to_scipy())
    assert loaded.to_scipy().shape == (n_nodes, n_nodes)
    assert loaded.info()["file_bytes"] < 300


def test_the_widest_gaps_and_fullest_rows(reloaded):
    edges = [[0, 1024], *([cell, 1100] for cell in range(76, 1100))]
    linearization = Linearization(1101, np.arange(1101, dtype=np.int32), np.int32(edges), 1024)
    loaded = reloaded(lossy(linearization))
    assert loaded.cell_edges().tolist() == edges
    assert loaded.neighbors(1024) == [0, 1100] and loaded.degree(1100) == 1024


@pytest.mark.parametrize("directed", [False, True])
def test_degrees_edges_and_batches_agree_with_networkx(directed):
    graph = social(directed)
    compressed, nodes = lossless(graph, 4), graph.nodes.tolist()
    kind = nx.DiGraph if directed else nx.Graph
    expected = nx.from_scipy_sparse_array(graph.to_scipy(), create_using=kind)
    expected = nx.relabel_nodes(expected, dict(enumerate(nodes)))
    arcs, pairs = expected.to_directed(), [(u, v) for u in nodes[:30] for v in nodes]

    assert nx.number_of_selfloops(expected) > 0
    assert compressed.degree_batch(nodes).tolist() == [expected.degree(u) for u in nodes]
    assert compressed.in_degree_batch(iter(nodes)).tolist() == [len(arcs.pred[u]) for u in nodes]
    assert compressed.out_degree_batch(graph.nodes).tolist() == [len(arcs.succ[u]) for u in nodes]
    assert compressed.has_edge_batch(pairs).tolist() == [expected.has_edge(*pair) for pair in pairs]
    assert list(map(set, compressed.successors_batch(nodes))) == [set(arcs.succ[u]) for u in nodes]
    assert list(map(set, compressed.predecessors_batch(nodes))) == [
        set(arcs.pred[u]) for u in nodes
    ]
    assert set(compressed.to_networkx().to_directed().edges) == set(arcs.edges)


def test_mistakes_are_named():
    compressed = lossless(social(), 4)
    with pytest.raises(UnknownNodeError, match="'z'"):
        compressed.successors("z")
    with pytest.raises(KeyError, match="'z'"):
        compressed.has_edge("user 1", "z")
    for batch in ("user 1", 7):
        with pytest.raises(ParameterError, match="a batch must be"):
            compressed.neighbors_batch(batch)
    with pytest.raises(ParameterError, match=r"seqgraph\.load"):
        CompressedGraph("graph.sqg")


def test_info_counts_the_papers_bits_and_keeps_details(reloaded):
    linearization = Linearization(3, np.int32([0, 1, 2, 0, 1]), np.int32([[0, 2], [3, 4]]), 2)
    details = {"mode": "lossy", "objective": np.float32(1.5), "input_edges": np.int64(3)}
    fresh = CompressedGraph(Contents.from_arrays(linearization, np.arange(3), details))
    info = reloaded(fresh).info()
    assert json.loads(json.dumps(fresh.info())) == info
    assert info.items() >= {**details, "cells": 5, "edges": 2, "paper_bits": 5 * (3 + 4)}.items()
    assert repr(fresh) == "<CompressedGraph: lossy, 3 nodes, 2 edges, k=2>"


def test_labels_that_cannot_be_saved_still_work_in_memory(tmp_path):
    compressed = lossless(graph_of(2, [(0, 1)], labels=[frozenset("a"), b"b"]), 2)
    assert compressed.neighbors(b"b") == [frozenset("a")]
    assert compressed.info()["file_bytes"] is None and compressed.info()["structure_bytes"] > 0
    with pytest.raises(FormatError, match="frozenset"):
        compressed.save(tmp_path / "graph.sqg")
    assert not list(tmp_path.iterdir())


def test_labels_that_cannot_be_saved_can_be_pickled():
    graph = replace(graph_of(2, [(0, 1)], labels=[frozenset("a"), b"b"]), weights=np.full(2, 0.5))
    assert pickle.loads(pickle.dumps(lossless(graph, 2))).weight(b"b", frozenset("a")) == 0.5


def test_an_edge_without_a_weight_weighs_one():
    compressed = lossless(graph_of(2, [(0, 1)], directed=True), 2)
    assert (compressed.weight(0, 1), compressed.weight(1, 0), compressed.weighted) == (1, 0, False)


def test_a_notebook_gets_a_table_in_which_no_text_is_markup():
    cells = Linearization(2, np.int32([0, 1]), np.int32([[0, 1]]), 2)
    details = {"mode": "lossy", "input_edges": 1200, "groups": "<i>", "modularity": 0.12345}
    labels = np.array(["<script>", "&"], dtype=object)
    page = CompressedGraph(Contents.from_arrays(cells, labels, details))._repr_html_()
    rows = {name.text: value.text for name, value in ElementTree.fromstring(page).iter("tr")}
    assert rows["labels"] == "<script>, &" and rows["groups"] == "<i>"
    assert rows["stored edges"] == "1 of 1,200" and rows["their modularity on the input"] == "0.123"
    assert "resolution" not in rows


def test_pickles_and_copies(reloaded):
    fresh = lossless(social(), 4)
    for original in fresh, reloaded(fresh):
        original.neighbors("user 1")
        for clone in pickle.loads(pickle.dumps(original)), copy.deepcopy(original):
            assert_same(clone, fresh)
            assert_answers_match(clone, fresh.to_scipy())
            assert not clone.nodes.flags.writeable


def test_a_loaded_graph_outlives_its_file(tmp_path):
    path, graph = tmp_path / "graph.sqg", social()
    lossless(graph, 4).save(path)
    before, loaded = path.read_bytes(), load(path)
    loaded.save(path)
    assert path.read_bytes() == before
    lossless(graph_of(1, []), 1).save(path)
    assert_answers_match(loaded, graph.to_scipy())


def test_nothing_handed_out_can_change_the_graph():
    graph = social()
    compressed = lossless(graph, 4)
    compressed.sequence()[:] = 0
    compressed.cell_edges()[:] = 0
    compressed.to_scipy().indices[:] = 0
    compressed.info().clear()
    graph.nodes[0] = "someone else"
    with pytest.raises(ValueError, match="WRITEABLE"):
        compressed.nodes.flags.writeable = True
    assert_same(compressed, lossless(social(), 4))


def test_threads_may_share_a_graph_from_its_first_use(reloaded):
    graph = social()
    expected = lossless(graph, 4).neighbors_batch(graph.nodes)
    for shared in lossless(graph, 4), reloaded(lossless(graph, 4)):
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(shared.neighbors_batch, [graph.nodes] * 8)) == [expected] * 8


def test_opening_and_querying_keep_nothing_per_cell_beyond_the_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(section, "CACHE_BYTES", 10_000)
    pairs = np.random.default_rng(0).integers(1500, size=(400_000, 2)).tolist()
    lossless(graph_of(1500, map(tuple, pairs)), 1).save(tmp_path / "graph.sqg")
    load(tmp_path / "graph.sqg").neighbors(0)  # compiles

    tracemalloc.start()
    loaded = load(tmp_path / "graph.sqg")
    loaded.neighbors(0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2 * loaded.info()["cells"]


def test_each_kernel_is_compiled_for_one_signature(reloaded):
    for graph in graph_of(0, []), graph_of(2, [(0, 1)]), social(), social(directed=False):
        for k in 1, np.int16(3):
            fresh = lossless(graph, k)
            for each in fresh, reloaded(fresh), pickle.loads(pickle.dumps(reloaded(fresh))):
                assert_answers_match(each, each.to_scipy())
    queries = [copies.find_marks, links.find_links, links.merge_links, links.find_neighbors]
    kernels = [euler._circuits, greedy.extend, row_writer._tokenize, ans._encode_blocks]
    assert {len(kernel.signatures) for kernel in [*kernels, row_reader.scan_rows, *queries]} == {1}
