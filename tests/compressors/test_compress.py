import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seqgraph as sg
from tests import oracles

METHODS = ["grow", "paper"]
windows = st.sampled_from([1, 2, 4, 16])


def checked(graph, length, **options):
    """The stored graph, after checking the result against plain recomputation."""
    compressed = sg.compress(graph, length=length, **options)
    info, edges = compressed.info(), compressed.cell_edges().tolist()
    stored = oracles.stored_graph(compressed.sequence(), edges, graph, info["k"], length)
    assert info["objective"] == pytest.approx(oracles.objective(edges, info["alpha"]))
    assert info["stranded"] == oracles.stranded(graph, stored)
    assert info["split_components"] == oracles.split_components(graph, stored)
    assert (info["edges"], info["input_edges"]) == (len(stored.edges), len(graph.edges))
    return stored


@settings(max_examples=200)
@given(oracles.graphs(), st.sampled_from(METHODS), windows, st.integers(0, 40), st.integers(0, 9))
def test_every_result_is_a_valid_linearization_with_true_counts(graph, method, k, spare, seed):
    checked(graph, len(graph) + spare, method=method, k=k, seed=seed)


@given(oracles.graphs(max_nodes=120), windows)
def test_grow_keeps_components_whole_when_the_length_allows(graph, k):
    length = int(1.2 * len(graph)) if k == 16 else 2 * len(graph)
    assert oracles.split_components(graph, checked(graph, length, k=k)) == 0


@pytest.mark.parametrize(
    "graph",
    [
        nx.star_graph(3000),
        nx.path_graph(3000),
        nx.random_labeled_tree(3000, seed=0),
        nx.barabasi_albert_graph(3000, 1, seed=0),
        nx.disjoint_union_all([nx.path_graph(3)] * 1000),
    ],
    ids=["star", "path", "tree", "hubs", "components"],
)
def test_a_forest_is_kept_whole(graph):
    assert len(checked(graph, int(1.2 * len(graph))).edges) == len(graph.edges)


def test_too_short_a_length_gives_the_best_possible_and_says_so(caplog):
    star = nx.star_graph(100)
    assert len(checked(star, 101, k=4).edges) == 8
    assert "left 92 nodes without an edge and split 1 component" in caplog.text


@given(oracles.graphs(), windows)
def test_a_long_sequence_keeps_every_edge(graph, k):
    stored = checked(graph, 2 * len(graph) + 2 * len(graph.edges), k=k)
    assert len(stored.edges) == len(graph.edges)


def test_many_parts_give_one_result_on_any_thread_count(small_parts):
    graph, _ = oracles.planted()
    one, *others = (sg.compress(graph, threads=threads) for threads in (1, 2, 5))
    for other in others:
        assert np.array_equal(other.sequence(), one.sequence())
        assert np.array_equal(other.cell_edges(), one.cell_edges())
    assert nx.is_connected(checked(graph, 288))


@pytest.mark.parametrize(("method", "runs"), [("grow", 1), ("paper", 5)])
def test_compression_brings_out_communities_that_noise_hides(method, runs):
    graph, truth = oracles.planted(groups=20, size=25, inside=0.4, between=0.02)
    proximity = sg.proximity(graph, runs=runs, method=method)
    before, after = (sg.cluster(each, algorithm="cnm") for each in (graph, proximity))
    assert sg.evaluate.lfk_nmi(truth, before) < 0.5
    assert sg.evaluate.lfk_nmi(truth, after) > 0.9


def test_the_papers_method_works_without_a_spare_cell():
    graph, _ = oracles.planted()
    assert len(checked(graph, len(graph), method="paper").edges) > 0.3 * len(graph.edges)


def test_a_length_factor_is_not_rounded_down_by_binary_fractions():
    assert len(sg.compress(nx.complete_graph(100), k=2, length_factor=1.15).sequence()) == 115


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"k": 0}, "k must be"),
        ({"k": 2.5}, "k must be"),
        ({"k": 2000}, "1,024"),
        ({"length": 9}, "below the node count"),
        ({"length_factor": 0.9}, "length_factor"),
        ({"length_factor": float("nan")}, "length_factor"),
        ({"length": 20, "size": 900}, "give only one"),
        ({"size": "a lot"}, "200kB"),
        ({"method": "best"}, "grow, paper"),
        ({"lossless": True, "length": 20}, "leave out length"),
        ({"reducing_factor": 0.5}, "only the lossless mode"),
        ({"seed": -1}, "seed"),
        ({"threads": 0}, "threads"),
    ],
)
def test_a_bad_option_is_named(options, cause):
    with pytest.raises(sg.ParameterError, match=cause):
        sg.compress(nx.path_graph(10), **options)
