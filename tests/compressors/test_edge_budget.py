import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg
from tests import oracles


@given(oracles.weighted_graphs(), st.integers(0, 120), st.sampled_from([None, 1, 3]))
def test_the_budget_is_met_exactly_with_real_edges_and_true_counts(graph, budget, k):
    compressed = sg.compress(graph, edges=budget, k=k)
    info = compressed.info()
    cells, edges = compressed.sequence(), compressed.cell_edges().tolist()
    stored = oracles.stored_graph(cells, edges, graph, k or info["k"], np.inf)
    assert len(stored.edges) == min(budget, len(graph.edges))
    assert info["stranded"] == oracles.stranded(graph, stored)
    if budget >= len(graph) - nx.number_connected_components(graph):
        assert oracles.split_components(graph, stored) == 0


@pytest.mark.parametrize("keep", [0.5, "50%", " 0.5", 0.74])
def test_half_of_a_square_is_two_edges_that_strand_no_node(keep):
    compressed = sg.compress(nx.cycle_graph(4), keep=keep)
    assert (compressed.n_edges, compressed.info()["stranded"]) == (2, 0)


def test_below_a_spanning_forest_the_stranded_nodes_are_told(caplog):
    assert sg.compress(nx.complete_graph(50), edges=10).info()["stranded"] == 30
    assert "left 30 nodes without an edge" in caplog.text


def test_the_edges_kept_show_the_communities_better_than_the_whole():
    graph, truth = oracles.planted(groups=12, size=40, inside=0.5, between=0.06)
    kept = sg.compress(graph, keep=0.15).to_scipy()
    before, after = (sg.cluster(each, algorithm="cnm") for each in (graph, kept))
    assert sg.evaluate.ami(truth, before) < 0.9 < 0.97 < sg.evaluate.ami(truth, after)


def test_heavy_edges_are_kept_first():
    graph = oracles.with_weights(nx.complete_graph(60), seed=0)
    kept = sg.compress(graph, keep=0.1).to_scipy(weighted=True).data
    assert np.median(kept) > np.quantile(nx.to_scipy_sparse_array(graph).data, 0.75)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"keep": 15}, "0.15 or 15%"),
        ({"keep": 0}, "above 0"),
        ({"keep": "much"}, "keep must be"),
        ({"keep": True}, "keep must be"),
        ({"edges": 2.5}, "edges must be"),
        ({"keep": 0.5, "edges": 3}, "give only one"),
        ({"keep": 0.5, "lossless": True}, "leave out keep"),
        ({"edges": 3, "method": "paper"}, "leave out edges"),
    ],
)
def test_a_bad_budget_is_named(options, cause):
    with pytest.raises(sg.ParameterError, match=cause):
        sg.compress(nx.path_graph(10), **options)


def test_below_a_spanning_forest_every_node_gets_an_edge_before_hubs_are_joined():
    caterpillar = nx.path_graph(30)
    caterpillar.add_edges_from((leaf % 30, leaf) for leaf in range(30, 90))
    assert sg.compress(caterpillar, edges=60 + 15).info()["stranded"] == 0
