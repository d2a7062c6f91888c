"""Each format as other tools write it, and as a damaged file has it."""

import json
import random

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from scipy import sparse

from seqgraph import FormatError, ParameterError, SeqGraphError
from seqgraph.formats import read_graph
from seqgraph.formats.files import xml_reading
from tests.formats.helpers import arcs, both_ways, weights_of

MTX = "%%MatrixMarket matrix coordinate"
PATH = both_ways([(1, 2), (2, 3)])
NAMED = both_ways([("Zoë", "Mary Ann")])
GRAPHML = '<graphml><graph edgedefault="undirected">{}</graph></graphml>'
PAIR = '<node id="Zoë"/><node id="Mary Ann"/><edge source="Zoë" target="Mary Ann"/>'

# A file's name, its content, its nodes and its arcs.
SAMPLES = [
    (
        "a.mtx",
        f"{MTX} pattern symmetric / % note /  / 4 4 2 / 2 1 /   /   % note / 3 2",
        [1, 2, 3, 4],
        PATH,
    ),
    (
        "a.txt",
        "%MatrixMarket MATRIX coordinate pattern symmetric  / 3 3 2 / 2 1 / 3 2",
        [1, 2, 3],
        PATH,
    ),
    ("a.mtx", f"{MTX} real general / 3 3 2 / 1 2 -1e-3 / 2 3 0", [1, 2, 3], {(1, 2)}),
    ("a.mtx", f"{MTX} complex hermitian / 3 3 2 / 2 1 0 1 / 3 2 1 0", [1, 2, 3], PATH),
    ("a.mtx", f"{MTX} pattern general / 1 1 0", [1], set()),
    ("a.graph", "% note / 4 2 / 2 / 1 3 / 2 / ", [1, 2, 3, 4], PATH),
    ("a.graph", "4 1 /  / 3 / % note / 2", [1, 2, 3, 4], both_ways([(2, 3)])),
    ("a.metis", "3 2 1 / 2 9 / 1 9 3 7 / 2 7", [1, 2, 3], PATH),
    ("a.graph", "3 2 111 2 / 5 6 7 2 9 / 5 6 7 1 9 3 7 / 5 6 7 2 7", [1, 2, 3], PATH),
    (
        "a.net",
        '*Network x / *Vertices 2 / 1 "Zoë" 0.1 0.2 / 2 "Mary Ann" / *Arcs / *Edges / 1 2 1 c Red',
        ["Mary Ann", "Zoë"],
        NAMED,
    ),
    ("a.net", '*vertices 3 / 1 "x" / 2 "x" / 3 y / *edgeslist / 2 1 3', [1, 2, 3], PATH),
    ("a.txt", '*Vertices 3 / *Arcs :1 "likes" / 1 2 / *Edges / 2 3', [1, 2, 3], PATH - {(2, 1)}),
    ("a.net", "*Vertices 3 / *Matrix / 0 1 0 / 0 0 2 / 0 0 0", [1, 2, 3], {(1, 2), (2, 3)}),
    ("a.net", "*Vertices 3 1 / *Matrix / 0 1", [1, 2, 3], both_ways([(1, 3)])),
    ("a.paj", "*Vertices 2 / *Arcs / 1 2 / *Partition p / *Vertices 2 / 7 / 7", [1, 2], {(1, 2)}),
    ("a.net", "1 2", [1, 2], {(1, 2)}),
    ("a.mtx", f"{MTX} unsigned-integer general / 2 2 1 / 1 2 7", [1, 2], {(1, 2)}),
    ("a.net", "Friends, 1987 / *** wave 2 / *Vertices 3 / *Edges / 1 2 / 2 3", [1, 2, 3], PATH),
    ("a.net", "*Vertices 3 % all / *Links / 1 2 / 2 3", [1, 2, 3], PATH),
    ("a.net", "*Vertices 3 / *Edgeslist / -2 1 -3", [1, 2, 3], PATH),
    ("a.net", "*Vertices 3 / *Notes / 1 3 / *Edges / 1 2 / 2 3", [1, 2, 3], PATH),
    ("a.paj", "*Vector v / *Vertices 1 / 7 / *Network n / *Vertices 2", [1, 2], set()),
    ("a.sif", "A pp B / B pd C D / E", list("ABCDE"), {("A", "B"), ("B", "C"), ("B", "D")}),
    ("a.sif", "Zoë\tbinds to\tMary Ann", ["Mary Ann", "Zoë"], {("Zoë", "Mary Ann")}),
    ("a.sif", "source\tinteraction\ttarget\tpaper / 1\tpp\t2\t99", [1, 2], {(1, 2)}),
    ("a.sif", "1 2", [1, 2], {(1, 2)}),
    ("a.adjlist", "# note / 1 2 3 # hub / 2 1 / 4", [1, 2, 3, 4], {(1, 2), (1, 3), (2, 1)}),
    ("a.adjlist", "1: 2, 3 / 2:\t1 / 4:", [1, 2, 3, 4], {(1, 2), (1, 3), (2, 1)}),
    ("a.adjlist", "a,b c#1 / c#1", ["a,b", "c#1"], {("a,b", "c#1")}),
    (
        "a.json",
        '{"nodes": [{"name": "Zoë"}, {"name": "Mary Ann"}], "links": [{"source": 0, "target": 1}]}',
        ["Mary Ann", "Zoë"],
        NAMED,
    ),
    (
        "a.json",
        '{"graph": {"directed": true, "nodes": [{"id": 1}, {"id": 0}], / '
        '"edges": [{"from": {"id": 1}, "to": 0}]}}',
        [0, 1],
        {(1, 0)},
    ),
    ("a.txt", '{"nodes": ["1", "2"], "edges": [["1", "2"]]}', ["1", "2"], both_ways(["12"])),
    (
        "a.txt",
        'Creator "me [x]" / graph / [ / # note / '
        'node [ id 1 label "Zo&euml;" graphics [ id 9 ] ] / '
        'node [ id 2 label "Mary Ann" note "a / b" ] edge [ source 1 target 2 ] ]',
        ["Mary Ann", "Zoë"],
        NAMED,
    ),
    (
        "a.gml",
        "graph [ edge [ source 1 target 2 ] edge [ source 1 target 2 ] "
        'directed 1 node [ id 1 label "x" ] node [ id 2 label "x" ] node [ id 7 ] ]',
        [1, 2, 7],
        {(1, 2)},
    ),
    (
        "a.xml",
        "\n<?xml version='1.0'?><!-- note -->" + GRAPHML.format(PAIR),
        ["Mary Ann", "Zoë"],
        NAMED,
    ),
    (
        "a.graphml",
        '<!DOCTYPE graphml SYSTEM "graphml.dtd"><g:graphml xmlns:g="x"><g:graph>'
        '<g:edge source="1" target="2" directed="true"/><g:edge source="2" target="3"/>'
        "</g:graph></g:graphml>",
        [1, 2, 3],
        PATH - {(2, 1)},
    ),
    (
        "a.graphml",
        GRAPHML.format(
            '<node id="n0"><data key="d"><y:NodeLabel>Zoë</y:NodeLabel></data><graph>'
            '<node id="n0::n0"><data key="d"><y:NodeLabel>Mary Ann</y:NodeLabel></data></node>'
            '</graph></node><edge source="n0" target="n0::n0"/>'
        ),
        ["Mary Ann", "Zoë"],
        NAMED,
    ),
    (
        "a.gexf",
        '<gexf xmlns="http://www.gephi.org/gexf"><graph type="static"><nodes>'
        '<node id="1" label="x"><nodes><node id="2"/></nodes></node><node id="3"/></nodes>'
        '<edges><edge source="1" target="2"/><edge source="2" target="3"/></edges></graph>'
        "</gexf>",
        [1, 2, 3],
        PATH,
    ),
    (
        "a.txt",
        '<gexf version="1.3"><graph defaultedgetype="directed"><nodes><node id="1"/>'
        '<node id="2"/><node id="3"/></nodes><edges><edge source="1" target="2"/>'
        '<edge source="2" target="3" type="mutual"/></edges></graph></gexf>',
        [1, 2, 3],
        PATH - {(2, 1)},
    ),
]


@pytest.mark.parametrize(("name", "text", "nodes", "expected"), SAMPLES, ids=range(len(SAMPLES)))
@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")]
)
def test_dialects(read, name, text, nodes, expected, encoding, end):
    graph = read(text.replace(" / ", end).encode(encoding), name)
    assert graph.nodes.tolist() == nodes
    assert arcs(graph) == expected


@pytest.mark.parametrize(("name", "text"), [s[:2] for s in SAMPLES], ids=range(len(SAMPLES)))
def test_a_mutated_file_gives_a_graph_or_a_clear_error(read, name, text):
    rng, outcomes = random.Random(0), set()
    for _ in range(60):
        start = rng.randrange(len(text))
        filler = rng.choice(["", "", "\n", " ", "0", "9", "-", '"', "]", "[", "<", "*", "x", "²"])
        try:
            graph = read(text[:start] + filler + text[start + rng.randint(0, 6) :], name)
            graph.to_scipy().check_format()
            outcomes.add((graph.n_nodes, graph.n_edges))
        except SeqGraphError as error:
            assert name in str(error)
            outcomes.add("refused")
    assert len(outcomes) > 1


LAUGHS = '<!DOCTYPE graphml [<!ENTITY a "ha"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>'


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "a.mtx",
            f"{MTX} pattern general / {10**12} {10**12} 1 / 1 2",
            "line 2: .*limit of 250,000,000",
        ),
        ("a.mtx", f"{MTX} pattern general / 5 5 {10**12}", "limit of 1,000,000,000 edges"),
        ("a.mtx", f"{MTX} pattern general / 2 3 0", "square"),
        ("a.mtx", f"{MTX} pattern general / 2 2 2 / 1 2", "truncated"),
        ("a.mtx", f"{MTX} pattern general / 2 2 1 / 1 2 / 2 1", "more entries"),
        ("a.mtx", f"{MTX} pattern general / 2 2 2 / 1 2 / 0 1", "line 4: .*'0 1'"),
        ("a.mtx", f"{MTX} real general / 2 2 1 / 1 2", "line 3: .*a value"),
        ("a.mtx", "1 2 / 2 3", "--format edgelist"),
        ("a.graph", f"{10**12} 1", "limit"),
        ("a.graph", "3 2 / 2 / 1 4 / 2", "line 3: expected neighbours from 1 to 3"),
        ("a.graph", "3 2 / 2 / 1", "truncated"),
        ("a.graph", "3 1 / 2 / 3 / ", "only one of their ends"),
        ("a.graph", "1 2 / 2 3 / 3 4", "--format edgelist"),
        ("a.net", f"*Vertices {10**12}", "limit"),
        ("a.net", "*Vertices 2 / *Edges / 1 3", "line 3: .*from 1 to 2, not '3'"),
        ("a.net", "*Vertices 2 / *Edges / 1", "line 3"),
        ("a.net", "*Vertices 2 / *Matrix / 0 1", "truncated"),
        ("a.net", "*Vertices 2 / *Vertices 2", "second network"),
        ("a.net", "*Vertices 2 / *States / 1 1", r"expected \*Edges or \*Arcs, not '\*states'"),
        ("a.pajek", "*Edges / 1 2", r"line 1: expected \*Vertices"),
        ("a.sif", "A pp B / B C", "line 2: expected a node, a relation and its targets"),
        ("a.adjlist", "a 1 / b {'weight': 2}", "line 2: .*multiline adjacency list"),
        ("a.adjlist", "a,b,c / b,c", "--separator"),
        ("a.json", '{"nodes": [], / "links": [', "line 3: the JSON is malformed"),
        ("a.json", '{"links": []} / {"links": []}', "more than one object"),
        ("a.json", '{"links": [{"source": 1}]}', "link 1 needs a source and a target"),
        ("a.json", '// note / {"links": []}', "line 1: the JSON is malformed"),
        ("a.json", '{"links": 7}', "expected a list"),
        ("a.json", '{"nodes": [{"id": 1}, {"id": 1}], "links": []}', "two nodes"),
        ("a.json", '{"elements": {}}', "Cytoscape's JSON"),
        ("a.json", '{"links": ' + "[" * 200 + "]" * 200 + "}", "limit of 200"),
        ("a.json", '{"links": ' + "9" * 5000 + "}", "thousands of digits"),
        ("a.gml", "graph [ / node [ id 1 ]", "line 1: .*never closed"),
        ("a.gml", "graph [ / node [ id 1 ] / node [ id 1 ] ]", "line 3: two nodes"),
        ("a.gml", "graph [ edge [ source 1 ] ]", "source and a target"),
        ("a.gml", "graph [ " + "a [ " * 5000, "limit of 200"),
        ("a.graphml", LAUGHS, "limit is 0 entities"),
        ("a.graphml", GRAPHML.format("<a>" * 5000), "limit of 200"),
        ("a.graphml", GRAPHML.format(" / " + PAIR)[:-5], "line 2: .*truncated"),
        ("a.graphml", GRAPHML.format("<hyperedge/>"), "hyperedge"),
        ("a.graphml", GRAPHML.format("</graph><graph>"), "second graph"),
        ("a.gexf", "<svg/>", "expected <gexf>"),
        ("a.npz", "1 2", "not a sparse matrix"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(read, name, text, message):
    with pytest.raises(FormatError, match=message):
        read(text, name)


def test_xml_may_be_one_long_line_but_no_value_may(read, small_chunks, monkeypatch):
    monkeypatch.setattr(xml_reading, "MAX_LINE", 1000)
    nodes = "".join(f'<node id="{n}"/>' for n in range(500))
    assert read(GRAPHML.format(nodes)).n_nodes == 500
    with pytest.raises(FormatError, match="limit of 1,000 characters"):
        read(GRAPHML.format(f'<node id="{"x" * 5000}"/>'))


def test_xml_in_the_encoding_that_it_declares(read):
    text = '<?xml version="1.0" encoding="windows-1251"?>' + GRAPHML.format('<node id="Борис"/>')
    assert read(text.encode("cp1251")).nodes.tolist() == ["Борис"]


def test_the_format_can_be_named_and_takes_no_table_options(read):
    assert read("3 1 / 2 / 1", format="METIS").n_nodes == 3
    assert read("3 1 / 2 1", "a.graph", format="edgelist").n_edges == 2
    with pytest.raises(ParameterError, match="separator does not apply"):
        read("3 1 / 2 / 1", "a.graph", separator=",")


def test_half_of_a_symmetric_matrix_gives_both_arcs_when_directed(read):
    graph = read(f"{MTX} pattern symmetric / 2 2 2 / 1 1 / 2 1", directed=True)
    assert arcs(graph) == {(1, 1), (1, 2), (2, 1)}


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("mirror", [0, 1, -1])
def test_what_scipy_writes(tmp_path, small_chunks, dense, mirror):
    matrix = sparse.random_array((20, 20), density=0.2, random_state=0)
    matrix = matrix + mirror * matrix.T
    scipy.io.mmwrite(tmp_path / "a.mtx", matrix.toarray() if dense else matrix)
    sparse.save_npz(tmp_path / "a.npz", matrix)
    for name, first in ("a.mtx", 1), ("a.npz", 0):
        graph = read_graph(tmp_path / name)
        assert np.array_equal(graph.to_scipy().toarray(), matrix.toarray() != 0)
        assert np.allclose(abs(graph.to_scipy(weighted=True)).toarray(), abs(matrix).toarray())
        assert graph.nodes.tolist() == list(range(first, first + 20))


@pytest.mark.parametrize(
    "arrays",
    [
        {"indices": [5]},
        {"indptr": [0, 9, 0]},
        {"nodes": np.array([{}, {}])},
        {"nodes": [1, 1]},
        {"shape": [10**12] * 2},
    ],
)
def test_an_npz_is_not_trusted(tmp_path, arrays):
    sound = {"format": b"csr", "shape": [2, 2], "data": [1], "indices": [1], "indptr": [0, 1, 1]}
    np.savez(tmp_path / "sound.npz", **sound)
    np.savez(tmp_path / "a.npz", **sound | arrays)
    assert arcs(read_graph(tmp_path / "sound.npz")) == {(0, 1)}
    with pytest.raises(FormatError, match=r"a\.npz"):
        read_graph(tmp_path / "a.npz")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("format", ["gml", "graphml", "gexf", "pajek"])
def test_what_networkx_writes(tmp_path, caplog, kind, format):
    original = kind([("Zoë", "a & b"), ("a & b", "<c>"), ("<c>", "<c>")])
    original.add_node("alone")
    original.edges["Zoë", "a & b"]["weight"] = 2.5
    getattr(nx, f"write_{format}")(original, tmp_path / "graph")
    graph = read_graph(tmp_path / "graph")
    assert (graph.nodes.tolist(), graph.directed) == (sorted(original), original.is_directed())
    assert arcs(graph) == set(original.to_directed().edges)
    assert weights_of(graph) == {
        (u, v): weight for u, v, weight in original.to_directed().edges(data="weight", default=1)
    }
    assert [" as weights" in message for message in caplog.messages] == [True]


@pytest.mark.parametrize("format", ["gml", "graphml", "ncol"])
def test_what_igraph_writes(tmp_path, format):
    original = igraph.Graph.TupleList([("ann", "bob"), ("bob", "cy")], directed=True, weights=True)
    original.es["weight"] = 1
    original.write(str(tmp_path / "graph"), format=format)
    assert arcs(read_graph(tmp_path / "graph")) == {("ann", "bob"), ("bob", "cy")}


def test_a_count_of_0_vertex_weights_in_metis_means_1(read):
    assert arcs(read("2 1 10 0 / 7 2 / 7 1", "a.graph")) == {(1, 2), (2, 1)}


@pytest.mark.parametrize(
    ("kind", "marks", "expected"),
    [
        ("directed", {}, {("a", "b"): 3}),
        ("DIRECTED", {}, {("a", "b"): 3}),
        ("mixed", {}, {("a", "b"): 3}),
        ("mixed", {"undirected": True}, {("a", "b"): 3, ("b", "a"): 3}),
        ("undirected", {}, {("a", "b"): 3, ("b", "a"): 3}),
    ],
)
def test_graphologys_json(read, kind, marks, expected):
    nodes = [{"key": "a", "attributes": {"name": "Ann"}}, {"key": "b"}]
    edge = {"source": "a", "target": "b", "attributes": {"weight": 3}, **marks}
    text = json.dumps({"options": {"type": kind}, "nodes": nodes, "edges": [edge]})
    assert weights_of(read(text, "a.json")) == expected


def test_json_with_everything_nested_under_data(read):
    edge = {"data": {"source": "a", "target": "b", "weight": 3}}
    graph = {"directed": True, "nodes": [{"data": {"id": n}} for n in "abc"], "edges": [edge]}
    found = read(json.dumps(graph), "a.json")
    assert (found.nodes.tolist(), weights_of(found)) == (["a", "b", "c"], {("a", "b"): 3})
