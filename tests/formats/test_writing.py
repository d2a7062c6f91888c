import csv
import io
import sys
from itertools import pairwise

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st
from scipy import sparse

from seqgraph import FormatError, ParameterError
from seqgraph.formats import (
    as_graph,
    check_output_format,
    read_graph,
    read_labels,
    write_communities,
    write_graph,
)
from seqgraph.formats.writing import write_partitions
from tests.formats.helpers import arcs

FORMATS = ["tsv", "csv", "mtx", "graphml", "gexf", "npz"]
AWKWARD = [
    "Doe, J",
    "Zoë",
    'say "hi"',
    '"',
    "<a & b>",
    "#tag",
    "%x",
    " pad ",
    "a\tb",
    "a\r\nb",
    "a\rb",
    "NA",
    "007",
    "it's",
    "a;b",
    "山田",
    "a\u2028b",
    "\\n",
]
CHAIN = list(pairwise(AWKWARD))
MISLEADING = [
    "source",
    "target",
    "from",
    "to",
    "node",
    "community",
    "weight",
    "id",
    "user1",
    "user2",
    "n0",
    "n1",
    "1",
    "2",
    "3",
    "1 2",
    "1,2",
    "from,to",
    "=1+1",
    "'=1+1",
    "-",
    "+7",
    "'+7",
    "@a",
    "sep=;",
    "\ufeffa",
    "graph",
    "[",
    "*Vertices",
    "<graphml>",
    "{'a': 1}",
    "% sym",
]

names = st.sampled_from(AWKWARD + MISLEADING) | st.text(
    st.characters(min_codepoint=32, max_codepoint=0x2FFF), min_size=1, max_size=4
)
shared_folder = settings(suppress_health_check=list(HealthCheck))


def has_text(labels):
    return not set(labels) <= set(map(str, range(-999, 10_000)))


@pytest.mark.parametrize("format", FORMATS)
@shared_folder
@given(st.lists(st.tuples(names, names), min_size=1, max_size=5), st.booleans(), st.booleans())
def test_any_text_labels_read_back(tmp_path, format, edges, directed, weighted):
    graph = as_graph(edges, directed)
    assume(format not in ("tsv", "csv") or has_text(graph.nodes))
    path = tmp_path / f"out.{format}"
    write_graph(graph, path, weighted=weighted)
    again = read_graph(path, directed=directed if format == "tsv" else None)
    assert (again.nodes.tolist(), again.directed) == (graph.nodes.tolist(), directed)
    assert arcs(again) == arcs(graph)


@pytest.mark.parametrize("format", FORMATS)
@shared_folder
@given(
    st.dictionaries(names, st.integers(0, 3), min_size=1)
    | st.dictionaries(st.integers(), names.filter(str.isalpha), min_size=1)
    | st.dictionaries(st.integers(), st.integers(), min_size=1)
)
def test_any_communities_read_back(tmp_path, format, communities):
    assume(format not in ("tsv", "csv") or has_text(communities))
    write_communities(communities, tmp_path / f"out.{format}")
    assert read_labels(tmp_path / f"out.{format}") == {n: [c] for n, c in communities.items()}


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("nodes", [[0, 1, 2], [1, 2, 3], [9, -4, 10**15], [2**70, 1, 2]])
@pytest.mark.parametrize("packing", ["", ".gz", ".bz2", ".xz"])
def test_integer_labels_loops_and_direction_read_back(tmp_path, format, nodes, packing):
    a, b, c = nodes
    original = nx.DiGraph([(a, b), (b, a), (b, c), (c, b), (c, c)])
    write_graph(original, tmp_path / f"out.{format}{packing}")
    graph = read_graph(tmp_path / f"out.{format}{packing}")
    assert graph.directed
    assert arcs(graph) == set(original.edges)


@pytest.mark.parametrize("format", FORMATS)
def test_isolated_nodes_and_digit_strings_are_kept_or_reported(tmp_path, caplog, format):
    path = tmp_path / f"out.{format}"
    write_graph(sparse.csr_array(([1], ([0], [1])), shape=(3, 3)), path, nodes=["1", "2", "3"])
    if format in ("tsv", "csv"):
        assert "cannot hold isolated nodes: left out 1 node" in caplog.text
        assert "read back as integers" in caplog.text
    else:
        assert read_graph(path).nodes.tolist() == ["1", "2", "3"]
        assert not caplog.text


@pytest.mark.parametrize("format", FORMATS)
def test_names_saved_by_windows_are_intact_in_every_output(save, tmp_path, format):
    write_graph(save('"Doe, J",Zoë\r\n'.encode("cp1252")), tmp_path / f"out.{format}")
    assert arcs(read_graph(tmp_path / f"out.{format}")) == {("Doe, J", "Zoë")}


def test_tsv_says_that_it_does_not_record_direction(tmp_path, caplog):
    write_graph(nx.Graph([("Mary Ann", 'say "hi"')]), tmp_path / "out.tsv")
    assert "--undirected" in caplog.text
    assert list(nx.read_edgelist(tmp_path / "out.tsv", delimiter="\t").edges) == [
        ("Mary Ann", 'say "hi"')
    ]


@pytest.mark.parametrize(
    ("name", "options"), [("a.csv", {}), ("a.tsv", {"sep": "\t", "header": None})]
)
def test_pandas_reads_the_tables(tmp_path, name, options):
    write_graph(CHAIN, tmp_path / name)
    frame = pd.read_csv(tmp_path / name, dtype=str, keep_default_na=False, **options)
    assert set(frame.itertuples(index=False, name=None)) == set(CHAIN)


@pytest.mark.parametrize("directed", [False, True])
def test_the_usual_tools_read_labels_weights_and_direction(tmp_path, directed):
    matrix = sparse.diags_array(np.arange(1, len(AWKWARD)) / 3, offsets=1).tocsr()
    matrix = matrix if directed else matrix + matrix.T
    for format in FORMATS:
        write_graph(matrix, tmp_path / f"a.{format}", nodes=AWKWARD)

    for graph in nx.read_graphml(tmp_path / "a.graphml"), nx.read_gexf(tmp_path / "a.gexf"):
        assert (list(graph), graph.is_directed()) == (AWKWARD, directed)
        assert (nx.to_scipy_sparse_array(graph) != matrix).nnz == 0
    graph = igraph.read(str(tmp_path / "a.graphml"))
    assert (graph.vs["name"], graph.is_directed()) == (AWKWARD, directed)
    assert (graph.get_adjacency_sparse("weight") != matrix).nnz == 0
    assert (scipy.io.mmread(tmp_path / "a.mtx") != matrix).nnz == 0
    assert (sparse.load_npz(tmp_path / "a.npz") != matrix).nnz == 0
    with np.load(tmp_path / "a.npz", allow_pickle=False) as archive:
        assert dict(archive)["nodes"].tolist() == AWKWARD
    weights = pd.read_csv(tmp_path / "a.csv")["weight"]
    assert weights.tolist() == pytest.approx(matrix.diagonal(1))


@pytest.mark.parametrize(("format", "read"), [("graphml", nx.read_graphml), ("gexf", nx.read_gexf)])
def test_networkx_reads_communities(tmp_path, format, read):
    communities = {name: place % 3 for place, name in enumerate(AWKWARD)}
    write_communities(communities, tmp_path / f"a.{format}")
    assert dict(read(tmp_path / f"a.{format}").nodes(data="community")) == communities
    with pytest.raises(FormatError, match="overlapping"):
        write_communities({"a": [0, 1]}, tmp_path / f"a.{format}")


@pytest.mark.parametrize("format", ["tsv", "csv", "mtx", "npz"])
def test_overlapping_communities_read_back(tmp_path, format):
    write_communities({"a": [0, 1], "b": [1]}, tmp_path / f"a.{format}")
    assert read_labels(tmp_path / f"a.{format}") == {"a": [0, 1], "b": [1]}


def test_formulas_are_escaped_in_csv_only(tmp_path, caplog):
    edges = [("=1+1", "@ann"), ("-5", "'=x")]
    write_graph(edges, tmp_path / "a.tsv")
    assert not caplog.text
    write_graph(edges, tmp_path / "a.csv")
    assert "3 labels that a spreadsheet would run" in caplog.text
    rows = list(csv.reader(io.StringIO((tmp_path / "a.csv").read_text())))
    assert rows == [["source", "target"], ["-5", "''=x"], ["'=1+1", "'@ann"]]
    assert arcs(read_graph(tmp_path / "a.csv")) == set(edges)


def test_standard_output_is_bare_tsv(capsys):
    write_graph(sparse.csr_array([[0, 0.5], [0.5, 0]]), "-", nodes=["source", "Zoë"])
    write_graph([("source", "target")], "-")
    write_communities({10: 0, 20: np.int32(1)}, "-")
    assert capsys.readouterr().out == "source\tZoë\t0.5\nsource\ttarget\n10\t0\n20\t1\n"


def test_standard_output_may_be_text_only_as_in_a_notebook(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    write_graph([(1, 2)], "-")
    assert sys.stdout.getvalue() == "1\t2\n"


def test_a_stored_zero_is_written_only_as_a_weight(capsys):
    matrix = sparse.csr_array(([0.0, 1.0], ([0, 1], [1, 0])))
    write_graph(matrix, "-", weighted=True)
    write_graph(matrix, "-")
    assert capsys.readouterr().out == "0\t1\t0.0\n1\t0\t1.0\n1\t0\n"
    assert matrix.nnz == 2


@pytest.mark.parametrize("name", ["a.tsv.gz", "a.npz"])
def test_the_same_graph_gives_the_same_bytes(tmp_path, name):
    write_graph(CHAIN, tmp_path / name)
    write_graph(CHAIN[::-1], tmp_path / f"other-{name}")
    assert (tmp_path / name).read_bytes() == (tmp_path / f"other-{name}").read_bytes()


def test_labels_of_other_types_become_text_with_a_notice(tmp_path, caplog):
    write_graph([((0, 1), 2.5)], tmp_path / "a.csv")
    assert arcs(read_graph(tmp_path / "a.csv")) == {("(0, 1)", "2.5")}
    assert "written as text" in caplog.text


@pytest.mark.parametrize(
    ("edge", "format", "message"),
    [
        ((1, "1"), "mtx", "both be written as '1'"),
        (("a\x01", "b"), "graphml", "cannot hold the label"),
        (("", "b"), "csv", "cannot hold the label"),
        (("\ud800", "b"), "tsv", "cannot hold the label"),
        (("a\0", "b"), "npz", "cannot hold the label"),
    ],
    ids=range(5),
)
def test_what_a_format_cannot_hold_is_refused_and_the_old_file_stays(
    tmp_path, edge, format, message
):
    path = tmp_path / f"a.{format}"
    path.write_text("old")
    with pytest.raises(FormatError, match=message):
        write_graph([edge], path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_matrix_market_holds_any_text(tmp_path):
    write_graph([("", "\ud800\0\x01")], tmp_path / "a.mtx")
    assert arcs(read_graph(tmp_path / "a.mtx")) == {("", "\ud800\0\x01")}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"nodes": [1]}, "2 different"),
        ({"nodes": [1, 1]}, "2 different"),
        ({"directed": False}, "symmetric"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ParameterError, match=message):
        write_graph(sparse.csr_array([[0, 1], [0, 0]]), "-", **options)


def test_the_extension_gives_the_format():
    assert [check_output_format(n) for n in ("-", "a.TXT", "a.csv.gz")] == ["tsv", "tsv", "csv"]
    for name in "a.xlsx", "a.csv.zip", "a.sqg":
        with pytest.raises(ParameterError, match=r"\.graphml"):
            check_output_format(name)


@pytest.mark.parametrize("suffix", ["tsv", "csv", "csv.gz", "parquet"])
@pytest.mark.parametrize("names", [("0.5", "2"), ("resolution_0.5", "resolution_2")])
def test_several_partitions_read_back_by_their_names(tmp_path, suffix, names):
    path, nodes = tmp_path / f"levels.{suffix}", np.array(["a,b", "#c", "=d"], object)
    write_partitions(nodes, dict(zip(names, np.array([[0, 0, 0], [0, 1, 2]]), strict=True)), path)
    assert read_labels(path, columns=["node", names[1]]) == {"a,b": [0], "#c": [1], "=d": [2]}
    with pytest.raises(FormatError, match="set columns"):
        read_labels(path)


def test_only_a_table_holds_several_partitions(tmp_path):
    with pytest.raises(ParameterError, match="only one partition"):
        write_partitions(np.arange(2), {"a": np.zeros(2, int)}, tmp_path / "levels.graphml")
