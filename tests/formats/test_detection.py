import igraph
import pytest

from seqgraph import FormatError
from seqgraph.formats import read_graph
from tests.formats.helpers import arcs


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("graph{a--b}", "DOT"),
        ('// made by hand / /* twice */ strict digraph "a b" / { / a -> b / }', "DOT"),
        ("# a / b 0.5 / c 2 / # b / c 1", "LGL"),
        ("# 1 / 2 / 3 / # 2 / 3", "LGL"),
        ("c a graph / p edge 3 2 / e 1 2 / e 2 3", "DIMACS"),
        ("DL n=3 / format=edgelist1 / data: / 1 2", "UCINET"),
        ("nodedef>name VARCHAR / a", "GDF"),
        ("<http://x/a> <http://x/knows> <http://x/b> .", "RDF"),
        ("# Created by Octave 9 / # name: A / # type: matrix / 0 1 / 1 0", "Octave"),
        ("[[1, 2], [2, 3]]", "JSON"),
    ],
)
def test_a_format_that_is_not_read_is_named_by_its_content(read, text, kind):
    with pytest.raises(FormatError, match=f"looks like .*{kind}"):
        read(text)


@pytest.mark.parametrize(("format", "kind"), [("dot", "DOT"), ("lgl", "LGL"), ("leda", "LEDA")])
@pytest.mark.parametrize("has_suffix", [False, True])
def test_what_igraph_writes_in_other_formats_is_refused(tmp_path, format, kind, has_suffix):
    graph = igraph.Graph.TupleList([("a", "b", 2), ("b", "c", 3), ("a", "c", 4)], weights=True)
    path = tmp_path / f"graph.{format if has_suffix else 'txt'}"
    graph.write(str(path), format=format)
    with pytest.raises(FormatError, match=kind):
        read_graph(path)


@pytest.mark.parametrize(
    "text", ["# 1 / 1 2 / # 2 / 2 3", "# train / 1 2 / # test / 2 3", "graph theory / dl n"]
)
def test_edges_that_resemble_another_format_are_edges(read, text):
    assert read(text).n_edges == 2


def test_the_user_has_the_last_word(read):
    assert arcs(read("1 2", "a.lgl", format="edgelist")) == {(1, 2)}
    assert arcs(read("A pp B 0.9", "a.sif", columns="1,3")) == {("A", "B")}
    assert arcs(read("a b;c;d", format="adjlist", separator=";")) == {("a b", "c"), ("a b", "d")}


@pytest.mark.parametrize("suffix", ["dot", "gv", "lgl", "tgf", "rb"])
@pytest.mark.parametrize("text", ["1 2 / 2 3", "# my edges / 1 2 5 / 2 3", "from,to / 1,2 / 2,3"])
def test_an_edge_list_is_read_under_another_formats_extension(read, suffix, text):
    assert arcs(read(text, f"graph.{suffix}")) == {(1, 2), (2, 3)}


@pytest.mark.parametrize(
    ("text", "name"),
    [("# a / b 0.5 / c 2", "a.lgl"), ("1 a / 2 b / # / 1 2", "a.tgf"), ("Bw", "a.g6")],
)
def test_that_format_itself_is_still_refused(read, text, name):
    with pytest.raises(FormatError, match="looks like"):
        read(text, name)
