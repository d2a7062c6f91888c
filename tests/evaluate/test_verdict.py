from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import seqgraph as sg
from seqgraph.evaluate import report
from seqgraph.evaluate.verdict import communities_verdict, edges_verdict

PLANTED = nx.planted_partition_graph(8, 40, 0.4, 0.02, seed=1)


def measures(found=(0.8, 0.6, 0.4), best=(0.8, 0.6, 0.4), whole=(0.6, 0.9), stored=0.6, random=0.5):
    """`found` and `best` are modularities at 0.5, 1 and 2; `whole` is one with its agreement."""
    scores = {"original": whole, "stored": (stored, 0), "random": (random, 0)}
    return {
        "size": {"input_edges": 100, "edges": 25, "edge_share": 0.25, "stranded": 3},
        "reference": {"source": "original"},
        "resolution": 1,
        "reference_algorithm": "leiden",
        "by_resolution": [
            {"resolution": resolution, "modularity": ours, "reference_modularity": theirs}
            for resolution, ours, theirs in zip((0.5, 1, 2), found, best, strict=True)
        ],
        "clustering": {name: {"modularity": q, "agreement": a} for name, (q, a) in scores.items()},
    }


@pytest.mark.parametrize(
    ("changes", "answer", "words"),
    [
        ({}, "communities survived", "hold at resolutions 0.5 to 2"),
        ({"found": (0.8, 0.55, 0.4)}, "communities survived", "at least 91% of what Leiden"),
        ({"found": (0.8, 0.6, 0.2)}, "partly survived", "not hold at resolution 2: their"),
        ({"found": (0.8, 0.3, 0.3)}, "did not survive", "falls to 50%"),
        ({"best": (0.8, 0.6, 0.09), "found": (0.8, 0.6, 0)}, "communities survived", "too little"),
        ({"whole": (0.2, 0.1)}, "no clear communities", ""),
        ({"whole": (0.0, 1.0)}, "no clear communities", ""),
    ],
)
def test_the_verdict_on_communities_follows_the_scores(changes, answer, words):
    first, *others = communities_verdict(measures(**changes), None)
    assert answer in first
    assert words in " ".join(others)


@pytest.mark.parametrize(
    ("stored", "random", "words"),
    [
        (0.6, 0.5, "are a good sample: "),
        (0.6, 0.59, "a good sample, but no better than random"),
        (0.3, 0.1, "better than random ones, but not a good sample"),
        (0.3, 0.31, "not a good sample, and no better than random"),
        (0.56, 0.6, "not a good sample, and worse than random"),
    ],
)
def test_the_verdict_on_edges_follows_the_scores(stored, random, words):
    sentence = edges_verdict(measures(stored=stored, random=random), None)
    assert words in sentence
    assert f"{stored:.3f}, against {random:.3f}" in sentence
    assert "leave 3 nodes without an edge" in sentence


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (nx.ring_of_cliques(6, 20), {"k": 3}, "communities hold at resolutions 0.25 to"),
        (nx.ring_of_cliques(3, 100), {"k": 1, "method": "paper"}, "did not survive"),
        (nx.gnm_random_graph(400, 6000, seed=1), {}, "no clear communities"),
        (nx.path_graph(9), {"lossless": True}, "keeps every edge"),
        (nx.empty_graph(3), {}, "has no edges"),
    ],
)
def test_the_verdict_on_real_compressions(graph, options, words):
    assert words in " ".join(report(graph, sg.compress(graph, **options))["verdict"])


def test_a_file_without_edges_keeps_its_groups_but_is_no_sample():
    assert "are a good sample" in report(PLANTED, sg.compress(PLANTED))["edges_verdict"]
    found = report(PLANTED, sg.compress(PLANTED, edges=0))
    assert "not a good sample: the file stores none" in found["edges_verdict"]
    assert found["clustering"]["groups"]["ari"] == 1
    assert "did not survive" not in found["verdict"][0]


@pytest.mark.parametrize("options", [{}, {"lossless": True}])
def test_a_graph_with_half_of_its_nodes_rewired_fails_both_verdicts(options):
    compressed, moved = sg.compress(PLANTED, **options), list(PLANTED)[::2]
    places = np.random.default_rng(0).permutation(moved).tolist()
    rewired = nx.relabel_nodes(PLANTED, dict(zip(moved, places, strict=True)))
    lacking = sum(not rewired.has_edge(*edge) for edge in compressed.to_networkx().edges)
    found = report(rewired, compressed)
    assert found["verdict"][0] == "Your communities did not survive."
    for sentence in (found["verdict"][1], found["edges_verdict"]):
        assert f"lacks {lacking:,} of the {compressed.n_edges:,} stored edges" in sentence
    assert (
        found["size"]["edges"] == found["random"]["size"]["edges"] == compressed.n_edges - lacking
    )


def test_a_graph_that_gained_an_edge_is_not_passed():
    grown = nx.Graph([*PLANTED.edges, next(nx.non_edges(PLANTED))])
    found = report(grown, sg.compress(PLANTED))
    assert found["verdict"][0] == "The file does not match this graph."
    assert (
        f"had {PLANTED.size():,} edges, and the graph has {grown.size():,}" in found["verdict"][1]
    )


def nested_graph():
    """A dense graph of 4 communities, each of 10 small ones that are scattered over its nodes."""
    nodes = np.arange(480)
    large, small = (np.equal.outer(each, each) for each in (nodes // 120, nodes % 10))
    chances = np.where(large, np.where(small, 1, 0.15), 0.01)
    upper = np.triu(np.random.RandomState(0).rand(480, 480) < chances, 1)
    return nx.from_numpy_array((upper | upper.T).astype(int))


def test_a_file_without_a_hierarchy_fails_at_fine_resolutions():
    """A release that stored one partition wrote the file, by ``compress(nested_graph(), k=2)``."""
    found = report(nested_graph(), Path(__file__).parents[1] / "golden" / "no-hierarchy.sqg")
    assert found["verdict"][0] == "Your communities partly survived."
    assert "hold at resolutions 0.25 to" in found["verdict"][1]
    assert "do not hold at" in found["verdict"][2]
    finest = found["by_resolution"][-1]
    assert finest["modularity"] < 0.8 * finest["reference_modularity"]
