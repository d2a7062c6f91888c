"""Every kind of start that `cluster` takes."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import seqgraph as sg
from seqgraph.analysis.clustering import find_communities

RING = nx.ring_of_cliques(4, 5)
NUMBERS = {node: [70, 3, 0, 12][node // 5] for node in RING}


@pytest.mark.parametrize(
    "form",
    [
        dict,
        pd.Series,
        lambda start: pd.Series(start, dtype=float),
        lambda start: pd.Series(start, dtype="category"),
        lambda start: {node: [number] for node, number in start.items()},
        lambda start: {np.int64(node): np.int32(number) for node, number in start.items()},
        lambda start: {str(node): number for node, number in start.items()},
    ],
    ids=["dict", "series", "floats", "categories", "lists", "numpy", "text keys"],
)
def test_a_mapping_of_any_kind_keeps_its_numbers(form):
    found = sg.cluster(RING, start=form(NUMBERS))
    assert found == NUMBERS and {type(each) for each in found.values()} == {int}


@pytest.mark.parametrize("name", ["start.csv", "start.tsv", "start.parquet", "start.txt.gz"])
@pytest.mark.parametrize("label", [int, str, "n{}".format, "{:03}".format], ids=range(4))
def test_a_file_of_communities_keeps_its_numbers(tmp_path, name, label):
    start = {label(node): number for node, number in NUMBERS.items()}
    sg.write_communities(start, tmp_path / name)
    assert sg.cluster(nx.relabel_nodes(RING, label), start=tmp_path / name) == start


@pytest.mark.parametrize("options", [{}, {"lossless": True}, {"resolution": 6}], ids=str)
def test_a_compressed_graph_gives_its_groups_at_its_own_resolution(tmp_path, options):
    graph = nx.random_geometric_graph(300, 0.12, seed=0)
    compressed = sg.compress(graph, k=4, **options)
    compressed.save(tmp_path / "start.sqg")
    for start in (compressed, tmp_path / "start.sqg", str(tmp_path / "start.sqg")):
        found = list(sg.cluster(graph, start=start).values())
        assert np.mean(found == compressed.groups()) > 0.98


def test_a_compressed_graph_is_cut_at_the_resolution_asked_for():
    graph = nx.random_geometric_graph(300, 0.12, seed=0)
    compressed = sg.compress(graph)
    found = list(sg.cluster(graph, start=compressed, resolution=4).values())
    assert np.mean(found == compressed.groups(resolution=4)) > 0.8


def test_a_lossless_file_can_be_updated():
    assert sg.cluster(sg.compress(RING, lossless=True, k=4), start=NUMBERS) == NUMBERS


def test_names_that_are_no_numbers_get_unused_ones():
    start = {node: ["red", 5, -1, 2.5][node // 5] for node in RING}
    found = sg.cluster(RING, start=start)
    assert found[5] == 5 and {found[0], found[10], found[15]} == {6, 7, 8}


@pytest.mark.parametrize(
    "form",
    [
        lambda start: start,
        lambda start: dict.fromkeys(RING) | start,
        lambda start: {node: [start[node]] if node in start else [] for node in RING},
        lambda start: pd.Series(start).reindex(RING),
        lambda start: pd.Series(start).reindex(RING).to_dict(),
        lambda start: pd.Series(start, dtype="Int64").reindex(RING),
    ],
    ids=["absent", "None", "empty list", "series", "NaN", "NA"],
)
def test_a_node_without_an_earlier_community_is_new(form):
    known = {node: NUMBERS[node] for node in RING if node % 5 < 2 and node < 15}
    assert sg.cluster(RING, start=form(known)) == NUMBERS | dict.fromkeys(range(15, 20), 71)
    found = find_communities(RING, start=form(known))
    assert (*found.earlier.changes(found.communities), found.earlier.n_forgotten) == (0, 14, 0)


def test_an_empty_start_and_an_empty_graph():
    assert len(set(sg.cluster(RING, start={}).values())) == 4
    assert sg.cluster(nx.Graph(), start=NUMBERS) == {}
    assert sg.cluster(nx.empty_graph(3), start={0: 4, 1: 4, 2: 9}) == {0: 4, 1: 10, 2: 9}


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": [0] * 20}, "must be a dict.*not list"),
        ({"start": {"a": 1}}, "none of the graph's nodes"),
        ({"start": {0: [1, 2]}}, "one community"),
        ({"start": NUMBERS, "n_communities": 4}, "n_communities"),
        ({"start": NUMBERS, "algorithm": "leiden"}, "leiden takes no"),
        ({"start": "absent.csv"}, "absent.csv"),
    ],
)
def test_a_bad_start_is_refused(options, cause):
    with pytest.raises(sg.SeqGraphError, match=cause):
        sg.cluster(RING, **options)


def test_a_sample_of_edges_is_not_updated():
    with pytest.raises(sg.ParameterError, match="too few edges"):
        sg.cluster(sg.compress(RING, keep=0.5), start=NUMBERS)
