import networkx as nx
import numpy as np
import pytest

import seqgraph as sg
from seqgraph.analysis.clustering import find_communities
from seqgraph.analysis.detectors import detect
from tests import oracles

GRAPH = nx.gnm_random_graph(100, 600, seed=1)
FIELD = nx.random_geometric_graph(800, 0.09, seed=0)
LOSSLESS = {"lossless": True, "k": 4}


def listed(source, **options):
    return list(sg.cluster(source, **options).values())


def test_a_lossy_file_gives_the_groups_of_the_whole_graph(tmp_path):
    sg.compress(FIELD, resolution=2, seed=3).save(tmp_path / "lossy")
    stored = sg.load(tmp_path / "lossy").groups().tolist()
    assert listed(tmp_path / "lossy") == stored == listed(FIELD, resolution=2, seed=3)


@pytest.mark.parametrize("pairs", [None, "groups", "stored", "edges", "window"])
def test_other_detectors_run_on_the_pairs_named_at_the_files_resolution(pairs):
    compressed = sg.compress(GRAPH, resolution=2)
    start = compressed.groups() if pairs in (None, "groups") else None
    expected = detect(compressed.proximity(pairs or "groups"), "leiden", 0, 2, start=start)
    assert listed(compressed, algorithm="leiden", pairs=pairs) == expected.tolist()


def test_the_papers_pipeline_runs_on_its_proximity_graphs():
    runs = [sg.compress(GRAPH, method="paper", seed=seed) for seed in range(2)]
    one, other = (run.proximity() for run in runs)
    assert listed(runs[0], algorithm="cnm") == listed(one, algorithm="cnm")
    assert listed(runs, algorithm="cnm") == listed(one + other, algorithm="cnm")
    assert listed(runs[0]) == runs[0].groups().tolist() == listed(runs[0].to_scipy())


@pytest.mark.parametrize(
    ("options", "asked"),
    [
        *(({"keep": 1.0}, asked) for asked in ({}, {"algorithm": "leiden"})),
        *((LOSSLESS, asked) for asked in ({}, {"algorithm": "leiden"}, {"resolution": 3})),
    ],
)
def test_a_file_with_every_edge_is_clustered_as_the_graph(options, asked, caplog):
    assert sg.cluster(sg.compress(GRAPH, **options), **asked) == sg.cluster(GRAPH, **asked)
    assert "resolution" not in caplog.text


def test_a_lossless_file_keeps_its_resolution():
    compressed = sg.compress(FIELD, lossless=True, k=4, resolution=4)
    assert compressed.groups().tolist() == listed(compressed) == listed(FIELD, resolution=4)


@pytest.mark.parametrize("algorithm", ["consensus", "leiden"])
@pytest.mark.parametrize("resolution", [0.2, 5])
def test_another_resolution_works_without_a_notice(algorithm, resolution, caplog):
    compressed = sg.compress(FIELD)
    found = listed(compressed, algorithm=algorithm, resolution=resolution)
    assert not caplog.text
    stored, asked = (oracles.modularity(FIELD, g, resolution) for g in (compressed.groups(), found))
    assert asked > stored


def test_weights_can_be_ignored_only_where_the_file_holds_the_whole_graph():
    graph = oracles.with_weights(GRAPH.copy(), seed=0)
    whole = sg.compress(graph, lossless=True, k=4)
    assert sg.cluster(whole, weights=False) == sg.cluster(GRAPH) != sg.cluster(whole)
    with pytest.raises(sg.ParameterError, match="when the graph was compressed"):
        sg.cluster(sg.compress(graph), weights=False)


def test_the_basis_says_where_synthetic_edges_took_part():
    compressed = sg.compress(GRAPH)
    assert "synthetic edges" in find_communities(compressed, algorithm="cnm").basis
    assert "whole graph" in find_communities(compressed).basis
    assert np.array_equal(find_communities(compressed).nodes, compressed.nodes)
