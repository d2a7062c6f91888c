"""What `groups`, `summary` and `strengths` answer from a saved file, at any scale."""

import re
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seqgraph as sg
from seqgraph.storage.graph.section import GraphSection
from tests import oracles
from tests.compressed import samples
from tests.compressed.samples import FIELD, count, listed, saved, scaled

TESTS = Path(__file__).parents[1]
RELEASED = [*sorted(TESTS.glob("storage/golden/*.sqg")), TESTS / "golden/no-hierarchy.sqg"]
NESTED, COARSE, FINE = samples.nested_blocks()
RING = nx.ring_of_cliques(6, 5)
ODD = {
    "no nodes": nx.empty_graph(0),
    "one node": nx.empty_graph(1),
    "no edges": nx.empty_graph(5),
    "one edge": nx.path_graph(2),
    "pairs": nx.Graph((node, node + 1) for node in range(0, 40, 2)),
    "star": nx.star_graph(200),
    "path": nx.path_graph(200),
    "clique": nx.complete_graph(40),
    "bipartite": nx.complete_bipartite_graph(3, 60),
}

budgets = st.sampled_from([{}, {"k": 1}, {"edges": 0}, {"keep": 1.0}])
own_resolutions = st.sampled_from([0.2, 1, 3])
few = settings(max_examples=20)


def assert_all_scales_work(compressed, graph=None):
    samples.assert_cuts_nest(compressed, graph)
    samples.assert_any_count_is_met(compressed, step=1 + compressed.n_nodes // 12)
    samples.assert_linkage_gives_the_cuts(compressed)
    assert np.isfinite(compressed.hierarchy().levels().to_numpy()).all()
    for resolution in (0.1, 4):
        summary = compressed.summary(resolution=resolution)
        assert summary.shape == (count(compressed.groups(resolution=resolution)),) * 2
        assert np.isfinite(summary.data).all()


@few
@given(oracles.weighted_graphs(), budgets, own_resolutions)
def test_cuts_nest_from_the_components_to_the_leaves_and_are_connected(graph, budget, resolution):
    samples.assert_cuts_nest(saved(graph, resolution=resolution, **budget), graph)


@few
@given(oracles.weighted_graphs(), own_resolutions)
def test_the_cut_at_the_files_resolution_is_its_groups(graph, resolution):
    compressed = saved(graph, resolution=resolution)
    groups = compressed.groups().tolist()
    assert groups == listed(graph, resolution=resolution)
    assert groups == compressed.groups(resolution=resolution).tolist()
    assert groups == compressed.groups(resolution=resolution * (1 - 1e-9)).tolist()
    assert groups == compressed.groups(n_communities=count(groups)).tolist()


def test_a_tree_built_in_many_parts_is_as_sound_and_the_same_on_any_threads(small_parts):
    compressed, other = (saved(FIELD, threads=threads) for threads in (1, 3))
    assert np.array_equal(compressed.hierarchy().linkage, other.hierarchy().linkage)
    assert_all_scales_work(compressed, FIELD)
    samples.assert_levels_are_true(compressed, FIELD)


def test_both_planted_scales_are_found_in_a_file_without_edges():
    compressed = saved(NESTED, edges=0)
    for truth, asked in [(COARSE, {"resolution": 0.5}), (FINE, {"resolution": 6})]:
        assert sg.evaluate.ami(truth, compressed.groups(**asked)) > 0.97
        assert sg.evaluate.ami(truth, compressed.groups(n_communities=count(truth))) > 0.97


@pytest.mark.parametrize(
    ("graph", "share"),
    [(FIELD, 0.96), (scaled(FIELD, 1), 0.96), (nx.powerlaw_cluster_graph(800, 3, 0.7, 0), 0.92)],
    ids=["geometric", "weighted", "hubs"],
)
def test_every_cut_has_nearly_the_modularity_of_leiden_on_the_whole_graph(graph, share):
    compressed = saved(graph)
    for resolution in (0.25, 0.5, 1, 2, 4, 8, 16):
        best = listed(graph, algorithm="leiden", resolution=resolution)
        found = compressed.groups(resolution=resolution)
        ours, theirs = (oracles.modularity(graph, each, resolution) for each in (found, best))
        assert ours > share * theirs, resolution


def test_a_slightly_lower_resolution_loses_few_communities():
    compressed = saved(nx.ring_of_cliques(200, 5))
    counts = [count(compressed.groups(resolution=each)) for each in (1, 0.99, 0.5)]
    assert counts[0] == 200 and counts[1] >= 180 and counts[2] < 100


def test_a_cut_reads_no_edge(monkeypatch):
    compressed = saved(NESTED)
    monkeypatch.delattr(GraphSection, "decode")
    assert count(compressed.groups(resolution=6)) == compressed.summary(resolution=6).shape[0]
    assert count(listed(compressed, n_communities=3)) == 3


@few
@given(oracles.weighted_graphs(), own_resolutions)
def test_any_count_up_to_the_leaves_is_met_exactly(graph, resolution):
    compressed = saved(graph, resolution=resolution)
    samples.assert_any_count_is_met(compressed)
    for wanted in range(nx.number_connected_components(graph), count(compressed.groups()) + 2):
        if wanted <= count(compressed.hierarchy().leaves):
            assert oracles.are_connected(graph, compressed.groups(n_communities=wanted))


@pytest.mark.parametrize("wanted", [2, 4, 8])
def test_few_communities_are_not_one_giant_and_some_small_ones(wanted):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 25))
    for anchor in range(0, 625, 40):
        clique = range(len(graph), len(graph) + 6)
        graph.add_edges_from([*nx.complete_graph(clique).edges, (anchor, clique[0])])
    sizes = np.bincount(saved(graph).groups(n_communities=wanted))
    assert sizes.min() > len(graph) / wanted / 4


@pytest.mark.parametrize("wanted", [5, 17])
def test_among_many_tiny_components_the_large_one_gets_its_share(wanted):
    graph = nx.disjoint_union_all([NESTED, *[nx.path_graph(2)] * 50, nx.empty_graph(30)])
    truth = COARSE if wanted == 5 else FINE
    for found in (saved(graph).groups(n_communities=wanted), listed(graph, n_communities=wanted)):
        assert count(found) == wanted
        assert sg.evaluate.ami(truth, found[:320]) > 0.97
        assert count(found[320:]) == 1 and found[320] not in found[:320]


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"resolution": 2, "n_communities": 3}, "only one|not both"),
        *(({"resolution": each}, "resolution") for each in (0, -1, np.nan, np.inf, "2", True)),
        *(({"n_communities": each}, "n_communities") for each in (0, 2.5, "2", True, 31)),
    ],
)
def test_a_bad_scale_is_refused(asked, cause):
    compressed = sg.compress(RING)
    for call in (compressed.groups, compressed.summary, lambda **each: sg.cluster(RING, **each)):
        with pytest.raises(sg.ParameterError, match=cause):
            call(**asked)


def test_a_resolution_past_the_leaves_gets_them_with_a_notice(caplog):
    compressed = saved(FIELD)
    compressed.groups(resolution=16)
    assert not caplog.text
    assert f"its {count(compressed.groups(resolution=1e6))} finest groups" in caplog.text


@pytest.mark.parametrize("graph", [FIELD, NESTED, scaled(NESTED, 0.01)], ids=range(3))
@pytest.mark.parametrize("budget", [{"k": 2}, {"keep": 1.0}])
def test_a_summary_is_true_as_far_as_it_goes_and_says_how_far(graph, budget, caplog):
    compressed = saved(graph, **budget)
    scales = [{"resolution": each} for each in (0.1, 0.5, 1, 3, 8)]
    for asked in [*scales, *({"n_communities": each} for each in (1, 3, 5, 16))]:
        whole = oracles.summary(graph, compressed.groups(**asked))
        caplog.clear()
        known = compressed.summary(**asked).toarray()
        assert known == pytest.approx(known.T) and (known <= whole * 1.02).all()
        assert known.diagonal() == pytest.approx(whole.diagonal(), rel=0.02)
        share = re.search(r"hold ([\d.]+)% of the weight", caplog.text)
        between = (whole.sum() - whole.trace()) * (float(share[1]) / 100 if share else 1)
        assert known.sum() - known.trace() == pytest.approx(between, abs=0.002 * whole.sum())
        assert not share or ("k" in budget and len(known) > count(compressed.groups()))


@few
@given(oracles.weighted_graphs(), budgets)
def test_the_weight_inside_each_of_any_number_of_communities_is_known(graph, budget):
    compressed = saved(graph, **budget)
    for wanted in range(1, count(compressed.hierarchy().leaves) + 1, 3):
        whole = oracles.summary(graph, compressed.groups(n_communities=wanted))
        known = compressed.summary(n_communities=wanted).toarray()
        assert known.diagonal() == pytest.approx(whole.diagonal(), rel=0.02)
        assert (known <= whole * 1.02).all()


def test_an_abridged_summary_loses_no_weight_inside_a_coarser_community():
    graph, _ = oracles.planted(groups=60, size=12, inside=0.9, between=0.004)
    compressed = saved(graph)
    assert compressed.info()["summary_share"] < 0.9
    for asked in ({"resolution": 0.3}, {"n_communities": 1}):
        whole = oracles.summary(graph, compressed.groups(**asked))
        assert compressed.summary(**asked).diagonal() == pytest.approx(whole.diagonal())


@few
@given(oracles.weighted_graphs(), budgets)
def test_strengths_are_exact_degrees_or_weights_within_two_per_cent(graph, budget):
    expected = [strength for _, strength in graph.degree(weight="weight")]
    error = 0.02 * nx.is_weighted(graph)
    assert saved(graph, **budget).strengths() == pytest.approx(expected, rel=error, abs=0)


def test_strengths_leave_out_direction_and_self_loops_and_are_a_copy():
    compressed = saved(nx.DiGraph(["cb", "bc", "ab", "aa"]), edges=1)
    compressed.strengths()[:] = 7
    assert compressed.strengths().tolist() == [1, 2, 1]


@pytest.mark.parametrize("name", ODD)
@pytest.mark.parametrize("options", [{}, {"lossless": True, "k": 4}], ids=["lossy", "lossless"])
def test_odd_graphs_have_every_scale(name, options):
    compressed, graph = saved(ODD[name], **options), ODD[name]
    assert_all_scales_work(compressed, graph)
    samples.assert_levels_are_true(compressed, graph)
    assert compressed.strengths().tolist() == [degree for _, degree in graph.degree]


@pytest.mark.parametrize("unit", [1e-300, 1e-9, 1e15, 1e300])
def test_the_unit_of_the_weights_changes_no_cut(unit):
    plain, compressed = saved(scaled(RING, 1), k=2), saved(scaled(RING, unit), k=2)
    for resolution in (0.1, 1, 8):
        at = {"resolution": resolution}
        assert compressed.groups(**at).tolist() == plain.groups(**at).tolist()
        summary = compressed.summary(**at).toarray() / unit
        assert summary == pytest.approx(plain.summary(**at).toarray(), rel=0.002)
    assert compressed.strengths() / unit == pytest.approx(plain.strengths(), rel=0.04)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("odd", [0.0, -3.0, np.nan, np.inf, 1e308, 1e-320])
@pytest.mark.parametrize("n_odd", [2, 30, 66])
def test_any_weight_leaves_a_sound_hierarchy(odd, n_odd):
    graph = scaled(RING, 1)
    nx.set_edge_attributes(graph, dict.fromkeys(list(graph.edges)[:n_odd], odd), "weight")
    joining = nx.restricted_view(graph, [], list(graph.edges)[: n_odd * (odd < 0)])
    assert_all_scales_work(saved(graph, k=2), joining)


@pytest.mark.parametrize("resolution", [1e-200, 1e-30, 1e-6, 1e6, 1e30, 1e308])
def test_a_file_of_an_extreme_resolution_has_the_usual_scales_too(resolution):
    compressed = saved(RING, resolution=resolution)
    assert_all_scales_work(compressed, RING)
    assert oracles.same_partition(compressed.groups(resolution=1), np.arange(30) // 5)


@pytest.mark.filterwarnings("error")
def test_the_lowest_resolution_of_all_has_finite_heights():
    tree = saved(nx.disjoint_union(RING, RING), resolution=5e-324).hierarchy()
    assert np.isfinite(tree.linkage).all() and tree.levels().resolution.min() > 0


def test_labels_that_cannot_be_sorted_get_their_own_communities():
    names = {node: [node, str(node), (node,)][node % 3] for node in RING}
    compressed = saved(nx.relabel_nodes(RING, names))
    for asked in ({"resolution": 2}, {"n_communities": 6}):
        found = sg.cluster(compressed, **asked)
        assert oracles.same_partition([found[names[node]] for node in RING], np.arange(30) // 5)


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_a_released_file_answers_at_every_scale(path):
    compressed = sg.load(path)
    assert_all_scales_work(compressed)
    groups = compressed.groups()
    assert compressed.groups(n_communities=count(groups)).tolist() == groups.tolist()
    assert len(compressed.strengths()) == compressed.n_nodes


@pytest.mark.parametrize(
    "make",
    [lambda: sg.load(RELEASED[-1]), lambda: saved(NESTED, method="paper")],
    ids=["released", "paper"],
)
def test_a_file_without_a_hierarchy_says_once_that_it_answers_from_a_sample(make, caplog):
    compressed = make()
    for call in (
        compressed.hierarchy,
        compressed.strengths,
        lambda: compressed.groups(resolution=4),
        lambda: compressed.summary(resolution=4),
        lambda: sg.cluster(compressed, resolution=4),
        lambda: sg.cluster(compressed, algorithm="leiden", pairs="groups", resolution=4),
    ):
        caplog.clear()
        call()
        assert caplog.text.count(f"a sample, its {compressed.n_edges:,} stored edges") == 1
    assert compressed.strengths().tolist() == compressed.to_scipy().sum(axis=1).tolist()


def test_the_papers_file_has_the_hierarchy_of_its_stored_edges():
    compressed = saved(NESTED, method="paper")
    assert_all_scales_work(compressed, compressed.to_networkx())
    samples.assert_levels_are_true(compressed, compressed.to_networkx())


def test_a_lossless_file_answers_for_the_whole_graph_without_a_notice(caplog):
    graph = scaled(NESTED, 1)
    compressed = saved(graph, lossless=True, k=8)
    caplog.clear()
    whole = oracles.summary(graph, compressed.groups(resolution=6))
    assert compressed.summary(resolution=6).toarray() == pytest.approx(whole)
    assert compressed.strengths() == pytest.approx(nx.to_numpy_array(graph).sum(axis=1))
    assert count(compressed.hierarchy().leaves) >= len(whole) and not caplog.text
    samples.assert_levels_are_true(compressed, graph)
