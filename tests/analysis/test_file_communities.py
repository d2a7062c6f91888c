import igraph
import networkx as nx
import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster

import seqgraph as sg
from seqgraph.analysis.clustering import find_communities
from tests import oracles
from tests.compressed import samples
from tests.compressed.samples import listed

GRAPH = nx.gnm_random_graph(100, 600, seed=1)
FIELD = nx.random_geometric_graph(800, 0.09, seed=0)
LOSSLESS = {"lossless": True, "k": 4}


def test_a_lossy_file_gives_the_groups_of_the_whole_graph(tmp_path):
    sg.compress(FIELD, resolution=2, seed=3).save(tmp_path / "lossy")
    stored = sg.load(tmp_path / "lossy").groups().tolist()
    assert listed(tmp_path / "lossy") == stored == listed(FIELD, resolution=2, seed=3)


def by_cnm(matrix):
    """igraph's own answer, without any of our code."""
    graph = igraph.Graph.Weighted_Adjacency(matrix.toarray().tolist(), mode="undirected")
    return graph.community_fastgreedy("weight").as_clustering().membership


@pytest.mark.parametrize("pairs", [None, "groups", "stored", "edges", "window"])
def test_other_detectors_run_on_the_pairs_named(pairs):
    compressed = sg.compress(GRAPH, k=4, resolution=2)
    found = listed(compressed, algorithm="cnm", pairs=pairs)
    for other in ("groups", "stored", "edges", "window"):
        is_same = oracles.same_partition(found, by_cnm(compressed.proximity(other)))
        assert is_same == (other == (pairs or "groups"))


@pytest.mark.parametrize("pairs", ["groups", "stored"])
def test_other_detectors_run_at_the_files_resolution(pairs):
    coarse, fine = (
        len(set(listed(sg.compress(FIELD, resolution=each), algorithm="leiden", pairs=pairs)))
        for each in (0.5, 8)
    )
    assert 2.5 * coarse < fine


@pytest.mark.parametrize("algorithm", ["louvain", "leiden", "cnm"])
def test_other_detectors_get_the_graph_of_the_cut_that_is_asked_for(algorithm):
    graph, coarse, fine = samples.nested_blocks()
    compressed = sg.compress(graph, k=4)
    for truth, resolution in [(coarse, 0.5), (fine, 6)]:
        found = listed(compressed, algorithm=algorithm, resolution=resolution)
        assert sg.evaluate.ami(truth, found) > 0.9


def test_the_graph_of_a_cut_favours_the_edges_inside_its_communities():
    compressed = sg.compress(FIELD)
    cut, weights = compressed.groups(resolution=8), compressed.proximity("groups", resolution=8)
    sources, targets = compressed.to_scipy().nonzero()
    inside, weights = cut[sources] == cut[targets], weights[sources, targets]
    assert weights[inside].min() > weights[~inside].max()
    with pytest.raises(sg.ParameterError, match="has a resolution"):
        compressed.proximity("stored", resolution=8)


@pytest.mark.parametrize("budget", [{"edges": 0}, {"keep": 1.0}])
def test_a_file_with_a_hierarchy_answers_by_a_cut_of_it(budget):
    compressed = sg.compress(FIELD, **budget)
    tree = compressed.hierarchy()
    for resolution in (0.3, 3):
        expected = fcluster(tree.linkage, 1 / resolution, "distance")[tree.leaves]
        assert oracles.same_partition(listed(compressed, resolution=resolution), expected)


def test_the_papers_pipeline_runs_on_its_proximity_graphs():
    runs = [sg.compress(GRAPH, method="paper", seed=seed) for seed in range(2)]
    one, other = (run.proximity() for run in runs)
    assert oracles.same_partition(listed(runs[0], algorithm="cnm"), by_cnm(one))
    assert oracles.same_partition(listed(runs, algorithm="cnm"), by_cnm(one + other))
    assert not oracles.same_partition(by_cnm(one), by_cnm(one + other))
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
