import json
import pickle
import re
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import seqgraph as sg
from seqgraph.evaluate import communities, report, reporting
from tests import oracles

GOLDEN = Path(__file__).parents[1] / "golden"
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
    found = sg.cluster(compressed, pairs="edges")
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
    ("truth", "message"),
    [
        ({"ann": 1}, "none of the graph's nodes"),
        ([""] * 60, "all are empty"),
        ([0, 1], "2 true labels"),
    ],
)
def test_truth_that_fits_no_node_is_refused(compressed, truth, message):
    with pytest.raises(sg.ParameterError, match=message):
        report(GRAPH, compressed, truth=truth)


@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (nx.path_graph(5), "60 nodes, not 5"),
        (nx.relabel_nodes(GRAPH, {0: "ann"}), "no node 'ann'"),
    ],
)
def test_a_graph_with_other_nodes_is_refused(compressed, other, reason):
    with pytest.raises(sg.ParameterError, match=f"not made from this graph.*{reason}"):
        report(other, compressed)


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.empty_graph(3), nx.complete_graph(4)])
def test_undefined_measures_are_null_in_json(graph):
    text = json.dumps(report(graph, sg.compress(graph)), allow_nan=False)
    assert json.loads(text)["centrality"]["degree"]["pearson"] is None


def test_each_row_has_what_cluster_and_leiden_give_at_its_resolution():
    graph, _ = oracles.planted(6, 40, 0.25, 0.06)
    compressed = sg.compress(graph, k=2, resolution=2)
    rows = report(graph, compressed)["by_resolution"]
    assert [row["resolution"] for row in rows] == [0.5, 1, 2, 4, 8, 16, 32]
    for row in rows:
        at = {"resolution": row["resolution"]}
        for prefix, found in [
            ("", sg.cluster(compressed, **at)),
            ("reference_", sg.cluster(graph, algorithm="leiden", **at)),
        ]:
            sets = nx.utils.groups(found).values()
            assert row[f"{prefix}communities"] == len(sets)
            expected = nx.community.modularity(graph, sets, **at)
            assert row[f"{prefix}modularity"] == pytest.approx(expected, abs=1e-6)


def test_a_large_graph_gets_fewer_resolutions(compressed, monkeypatch):
    monkeypatch.setitem(communities._WORK, "leiden", 0)
    found = report(GRAPH, compressed)
    assert [row["resolution"] for row in found["by_resolution"]] == [1, 16]
    assert "2 resolutions of 7" in found["notes"][0]


def test_without_igraph_the_reference_is_louvain_or_else_said_to_be_ours(compressed, monkeypatch):
    by_leiden = report(GRAPH, compressed)["by_resolution"]
    monkeypatch.setitem(sys.modules, "igraph", None)
    found = report(GRAPH, compressed)
    assert (found["reference_algorithm"], found["notes"]) == ("louvain", [])
    assert "what Louvain finds" in found["verdict"][1]
    for row, expected in zip(found["by_resolution"], by_leiden, strict=True):
        assert row["reference_modularity"] == pytest.approx(
            expected["reference_modularity"], abs=0.02
        )

    monkeypatch.setitem(communities._WORK, "louvain", 0)
    found = report(GRAPH, compressed)
    assert "our own detector" in found["verdict"][1]
    assert "pip install igraph" in found["notes"][0]


@pytest.mark.parametrize(
    ("shape", "nodes"),
    [
        (nx.star_graph, 30_000),
        (nx.path_graph, 3000),
        (nx.complete_graph, 150),
        (nx.empty_graph, 30_000),
    ],
)
def test_graphs_of_extreme_shapes_get_a_report(shape, nodes):
    graph = shape(nodes)
    found = json.loads(json.dumps(report(graph, sg.compress(graph)), allow_nan=False))
    assert found["size"]["input_edges"] == graph.size()
    assert "did not survive" not in found["verdict"][0]


def test_sampled_betweenness_is_marked(compressed, monkeypatch):
    monkeypatch.setattr(reporting, "_BETWEENNESS_WORK", 0)
    monkeypatch.setattr(reporting, "_FEWEST_SOURCES", 10)
    found = report(GRAPH, compressed)
    assert [each["sampled"] for each in found["centrality"].values()] == [False, False, True]
    assert "from 10 sampled source nodes" in str(found)


@pytest.mark.parametrize("algorithm", ["consensus", "leiden"])
@pytest.mark.parametrize(
    "options",
    [{"k": 2}, {"k": 2, "resolution": 3}, {"k": 2, "method": "paper"}, {"lossless": True}],
)
def test_what_is_judged_is_what_cluster_gives(options, algorithm):
    graph, _ = oracles.planted(6, 40, 0.25, 0.06)
    compressed = sg.compress(graph, **options)
    sets = nx.utils.groups(sg.cluster(compressed, algorithm=algorithm)).values()
    found = report(graph, compressed, algorithm=algorithm)
    expected = nx.community.modularity(graph, sets, resolution=options.get("resolution", 1))
    assert found["clustering"][found["judged"]]["modularity"] == pytest.approx(expected)


@pytest.mark.parametrize(("file_seed", "other_seed"), [(0, 1), (1, 2)])
def test_agreement_is_with_a_run_whose_seed_nothing_else_had(file_seed, other_seed):
    graph = nx.disjoint_union(nx.gnm_random_graph(200, 1500, seed=1), nx.empty_graph(50))
    compressed = sg.compress(graph, seed=file_seed)
    other = list(sg.cluster(graph, seed=other_seed).values())[:200]
    scores = report(graph, compressed)["clustering"]
    for name, found in [("original", sg.cluster(graph)), ("groups", sg.cluster(compressed))]:
        expected = sg.evaluate.ami(other, list(found.values())[:200])
        assert scores[name]["agreement"] == pytest.approx(expected)
        assert expected < 0.9


def test_a_label_vector_follows_the_graph_and_not_the_file(compressed):
    order = np.random.default_rng(0).permutation(60).tolist()
    shuffled = nx.Graph()
    shuffled.add_nodes_from(order)
    shuffled.add_edges_from(GRAPH.edges)
    found = report(shuffled, compressed, truth=[TRUTH[node] for node in order])
    assert found["clustering"]["original"]["ari"] == 1


def test_a_label_file_may_say_nan(compressed, tmp_path):
    lines = [f"{node},{node // 15 if node % 2 else 'NaN'}\n" for node in GRAPH]
    (tmp_path / "labels.csv").write_text("node,label\n" + "".join(lines))
    reference = report(GRAPH, compressed, truth=tmp_path / "labels.csv")["reference"]
    assert (reference["nodes"], reference["communities"]) == (30, 4)


def test_the_control_has_as_many_edges_and_the_report_is_a_plain_mapping(compressed):
    found = report(GRAPH, compressed)
    assert found["random"]["size"]["edges"] == compressed.n_edges
    assert json.loads(json.dumps(found)) == found
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


@pytest.fixture(scope="module")
def weighted():
    """A complete graph, whose communities are all in its weights."""
    graph = nx.complete_graph(60)
    for u, v, data in graph.edges(data=True):
        data["weight"] = (1 + u * v % 3) * (40 if TRUTH[u] == TRUTH[v] else 1)
        data["age"] = 1 + u + v
    return graph


def test_weights_count_for_modularity_strength_and_pagerank(weighted):
    compressed = sg.compress(weighted, k=3)
    found, kept = report(weighted, compressed), compressed.to_networkx(weighted=True)
    expected = nx.community.modularity(weighted, nx.utils.groups(TRUTH).values())
    assert found["clustering"]["groups"]["modularity"] == pytest.approx(expected)
    for name, measure in [
        ("strength", lambda graph: dict(graph.degree(weight="weight"))),
        ("pagerank", lambda graph: nx.pagerank(graph, tol=1e-12, max_iter=1000)),
    ]:
        sides = [[measure(graph)[node] for node in weighted] for graph in (weighted, kept)]
        assert found["centrality"][name]["pearson"] == pytest.approx(np.corrcoef(sides)[0, 1], 1e-4)
    assert (found["weighted"], found["notes"]) == (True, [])


@pytest.mark.parametrize(
    ("in_file", "asked", "used", "note"),
    [
        (None, False, False, None),
        (False, None, False, "the file has no weights"),
        (False, True, True, None),
        ("age", None, True, "made with other weights"),
        ("age", "age", True, None),
    ],
)
def test_the_weights_follow_the_file_unless_they_are_named(weighted, in_file, asked, used, note):
    found = report(weighted, sg.compress(weighted, k=3, weights=in_file), weights=asked)
    assert found["weighted"] == ("strength" in found["centrality"]) == used
    assert [note in each for each in found["notes"]] == [True] * bool(note)


@pytest.fixture
def found():
    return report(GRAPH, sg.compress(GRAPH, k=2), truth=TRUTH)


def test_each_verdict_stands_above_its_table_and_each_score_beside_its_controls(found):
    first, sweep, second, table, _ = str(found).split("\n\n")
    assert f"{first} {second}".replace("\n", " ") == " ".join(found["verdict"])
    assert second.replace("\n", " ") == found["edges_verdict"]
    assert [line.split()[3] for line in sweep.splitlines()[1:]] == [
        f"{row['modularity']:z.3f}" for row in found["by_resolution"]
    ]
    rows = {name: cells for name, *cells in (re.split("  +", row) for row in table.splitlines())}
    assert rows[""] == [
        "whole graph",
        "file's groups",
        "+ synthetic edges",
        "stored edges",
        "random edges",
    ]
    scores = [
        found["clustering"][name]
        for name in ("original", "groups", "with_ties", "stored", "random")
    ]
    for title, key in [("agreement (AMI)", "agreement"), ("true labels (AMI)", "ami")]:
        assert rows[title] == [f"{each[key]:.3f}" for each in scores]
    assert rows["edges"] == [str(GRAPH.size()), *[str(found["size"]["edges"])] * 2]
    assert max(map(len, str(found).splitlines())) <= 100


def test_a_file_without_groups_shows_its_proximity_graph():
    text = str(report(GRAPH, sg.compress(GRAPH, k=2, method="paper"), algorithm="leiden"))
    assert "proximity graph" in text
    assert "file's groups" not in text


def test_text_stays_text_in_a_notebook_and_on_a_terminal(found):
    found["notes"].append("<script>\x1b[2J")
    assert "&lt;script&gt;" in found._repr_html_()
    assert "<td>modularity</td>" in found._repr_html_()
    assert "\x1b" not in str(found)


def test_a_report_that_a_release_pickled_still_prints():
    found = pickle.loads((GOLDEN / "one-verdict-report.pickle").read_bytes())
    assert str(found).startswith("Your communities survived.")
    assert "stored edges" in found._repr_html_()
