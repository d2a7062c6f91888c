import re

import networkx as nx
import numpy as np
import pytest

import seqgraph as sg
from tests import oracles
from tests.compressed import samples
from tests.compressed.samples import saved

GRAPH, _ = oracles.planted(groups=20, size=30, between=0.01)


def smallest_size(graph=GRAPH, **options):
    with pytest.raises(sg.ParameterError, match="too small") as refusal:
        sg.compress(graph, size=10, **options)
    return int(re.search(r"smallest possible size is (\d+)", str(refusal.value))[1])


@pytest.mark.parametrize("method", ["grow", "paper"])
@pytest.mark.parametrize("above", [0, 150, 500, 1200, 2500])
def test_the_file_fills_its_quota(tmp_path, method, above):
    quota, path = smallest_size(method=method) + above, tmp_path / "out.sqg"
    sg.compress(GRAPH, size=quota, method=method).save(path)
    assert 0.9 * quota <= path.stat().st_size <= quota


@pytest.mark.parametrize("options", [{}, {"k": 5}])
def test_the_smallest_size_is_the_smallest_accepted(options):
    smallest = smallest_size(**options)
    assert sg.compress(GRAPH, size=smallest, **options).info()["file_bytes"] == smallest
    with pytest.raises(sg.ParameterError, match=str(smallest)):
        sg.compress(GRAPH, size=smallest - 1, **options)


@pytest.mark.parametrize("method", ["grow", "paper"])
def test_a_generous_quota_keeps_every_edge(method):
    assert sg.compress(GRAPH, size="1MB", method=method).n_edges == len(GRAPH.edges)
    assert sg.compress(nx.empty_graph(3), size="1MB", method=method).n_nodes == 3


def test_a_given_k_is_kept():
    assert sg.compress(GRAPH, size="4kB", k=3).info()["k"] == 3


@pytest.mark.parametrize(
    "graph", [nx.les_miserables_graph(), nx.florentine_families_graph(), GRAPH]
)
def test_the_size_of_the_lossless_file_keeps_every_edge(graph):
    size = sg.compress(graph, lossless=True).info()["file_bytes"]
    compressed = sg.compress(graph, size=size)
    assert compressed.n_edges == len(graph.edges) and compressed.info()["file_bytes"] <= size
    assert sg.cluster(compressed) == sg.cluster(graph)


def test_as_the_size_falls_the_strengths_and_the_finest_levels_go_first_with_a_notice(caplog):
    whole, seen = sg.compress(GRAPH), set()
    smallest, usual = smallest_size(), whole.info()["file_bytes"]
    for quota in np.geomspace(usual + 200, smallest, 10).round().astype(int):
        caplog.clear()
        compressed = saved(GRAPH, size=quota)
        info, told = compressed.info(), re.findall("left out (.*) to fit", caplog.text)
        assert info["file_bytes"] <= quota
        kept = [info[f"{part}_bytes"] > 0 for part in ("strength", "hierarchy", "group")]
        assert kept == sorted(kept) and len(told) == (not all(kept))
        assert ("groups" in "".join(told)) == (not info["group_bytes"])
        seen.add(sum(kept))
        if info["group_bytes"]:
            assert compressed.groups().tolist() == whole.groups().tolist()
        if info["hierarchy_bytes"]:
            assert oracles.is_nested(whole.hierarchy().leaves, compressed.hierarchy().leaves)
            samples.assert_levels_are_true(compressed, GRAPH)
        samples.assert_cuts_nest(compressed)
        assert len(set(compressed.groups(n_communities=5))) == 5
    assert seen >= {0, 2, 3}


def test_a_file_without_its_finest_levels_says_where_it_ends(caplog):
    for quota in range(smallest_size() + 300, 4000, 200):
        compressed = sg.compress(GRAPH, size=quota)
        if finest := compressed.info().get("finest_resolution"):
            break
    assert f"the levels of the hierarchy past resolution {finest}" in caplog.text
    caplog.clear()
    compressed.groups(resolution=0.9 * finest)
    assert not caplog.text
    compressed.groups(resolution=1.1 * finest)
    assert f"the hierarchy ends at resolution {finest:.3g}" in caplog.text


@pytest.mark.parametrize(
    "graph",
    [nx.karate_club_graph(), nx.star_graph(60), nx.complete_graph(30), nx.empty_graph(3)],
    ids=["weighted", "star", "clique", "no edges"],
)
def test_every_size_from_the_smallest_up_works(graph):
    smallest = smallest_size(graph)
    for quota in range(smallest, smallest + 480, 24):
        compressed = sg.compress(graph, size=quota)
        assert compressed.info()["file_bytes"] <= quota
        assert len(set(compressed.groups(n_communities=1))) == 1
