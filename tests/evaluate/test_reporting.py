import json
import sys

import networkx as nx
import pytest

import seqgraph as sg
from seqgraph.evaluate import centrality, report

GRAPH = nx.planted_partition_graph(4, 15, 0.6, 0.03, seed=1)
TRUTH = {node: node // 15 for node in GRAPH}


@pytest.fixture(scope="module")
def compressed():
    return sg.compress(GRAPH, k=3, method="paper")


def test_size_agrees_with_networkx(compressed):
    kept, info = compressed.to_networkx(), compressed.info()
    assert report(GRAPH, compressed)["size"] == {
        "nodes": 60,
        "input_edges": GRAPH.size(),
        "edges": kept.size(),
        "edge_share": kept.size() / GRAPH.size(),
        "stranded": nx.number_of_isolates(kept),
        "split_components": int(not nx.is_connected(kept)),
        "cells": info["cells"],
        "bit_utility": kept.size() / info["paper_bits"],
        "paper_bits_per_edge": info["paper_bits"] / kept.size(),
        "bits_per_edge": 8 * info["structure_bytes"] / kept.size(),
        "file_bytes": info["file_bytes"],
    }


def test_modularity_is_measured_on_the_original(compressed):
    found = sg.cluster(compressed)
    groups = nx.utils.groups(found).values()
    scores = report(GRAPH, compressed, truth=TRUTH)["clustering"]["proximity"]
    assert scores["modularity"] == pytest.approx(nx.community.modularity(GRAPH, groups))
    assert scores["communities"] == len(groups)
    assert scores["lfk_nmi"] == pytest.approx(sg.evaluate.lfk_nmi(TRUTH, found))


def test_without_truth_the_reference_is_the_clustering_of_the_original(compressed):
    found = report(GRAPH, compressed)
    assert found["reference"] == {
        "source": "original",
        "communities": 4,
        "nodes": 60,
        "coverage": 1,
    }
    assert found["clustering"]["original"]["ari"] == 1


def test_a_directed_lossless_file_keeps_everything(tmp_path):
    graph = nx.gnm_random_graph(30, 120, seed=2, directed=True)
    graph.add_edge(3, 3)
    sg.compress(graph, lossless=True).save(tmp_path / "net.sqg")
    found = report(graph, tmp_path / "net.sqg")
    assert found["size"]["edge_share"] == found["clustering"]["stored"]["ari"] == 1
    assert [each["pearson"] for each in found["centrality"].values()] == pytest.approx([1, 1, 1])


def test_nodes_are_matched_by_name_in_any_order_and_as_text(compressed):
    shuffled = nx.Graph((str(v), str(u)) for u, v in reversed(list(GRAPH.edges)))
    found, expected = report(shuffled, compressed, truth=TRUTH), report(GRAPH, compressed)
    assert found["size"] == expected["size"]
    assert found["centrality"]["degree"] == pytest.approx(expected["centrality"]["degree"])
    assert found["clustering"]["original"]["ari"] == 1


def test_a_label_file_for_some_nodes_is_scored_on_those(compressed, tmp_path):
    lines = [f"{node} c{node // 15}\n" for node in range(30)]
    (tmp_path / "labels.txt").write_text("".join(lines) + "stranger c0\n")
    found = report(GRAPH, compressed, truth=tmp_path / "labels.txt")
    assert found["reference"] == {"source": "truth", "communities": 2, "nodes": 30, "coverage": 0.5}
    assert found["clustering"]["original"]["ari"] == 1
    assert "30 of 60 nodes" in found["notes"][0]


def test_overlapping_truth_gets_only_lfk(compressed):
    found = report(
        GRAPH, compressed, truth=[set(range(s, min(s + 16, 60))) for s in (0, 15, 30, 45)]
    )
    assert 0.8 < found["clustering"]["original"]["lfk_nmi"] < 1
    assert found["clustering"]["original"]["ami"] is None
    assert "overlap" in found["notes"][0]


@pytest.mark.parametrize(
    ("truth", "message"), [({"ann": 1}, "none of the graph's nodes"), ([0, 1], "2 true labels")]
)
def test_truth_that_fits_no_node_is_refused(compressed, truth, message):
    with pytest.raises(sg.ParameterError, match=message):
        report(GRAPH, compressed, truth=truth)


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (nx.path_graph(5), "60 nodes, not 5"),
        (nx.relabel_nodes(GRAPH, {0: "ann"}), "no node 'ann'"),
        (nx.path_graph(60), "that the graph lacks"),
        (nx.complete_graph(60), "its input had"),
    ],
)
def test_another_graph_is_refused(compressed, other, reason):
    with pytest.raises(sg.ParameterError, match=f"not made from this graph.*{reason}"):
        report(other, compressed)


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(3), nx.complete_graph(4)])
def test_undefined_measures_are_null_in_json(graph):
    text = json.dumps(report(graph, sg.compress(graph)), allow_nan=False)
    assert json.loads(text)["centrality"]["degree"]["pearson"] is None


def test_without_igraph_only_betweenness_is_left_out(compressed, monkeypatch):
    monkeypatch.setitem(sys.modules, "igraph", None)
    found = report(GRAPH, compressed)
    assert found["centrality"]["betweenness"]["pearson"] is None
    assert found["centrality"]["pagerank"]["pearson"] > 0
    assert "pip install igraph" in found["notes"][0]


def test_sampled_betweenness_is_marked(compressed, monkeypatch):
    monkeypatch.setattr(centrality, "_EXACT_BETWEENNESS_WORK", 0)
    monkeypatch.setattr(centrality, "_SAMPLED_SOURCES", 10)
    found = report(GRAPH, compressed)
    assert [each["sampled"] for each in found["centrality"].values()] == [False, False, True]
