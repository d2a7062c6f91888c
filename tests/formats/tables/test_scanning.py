import os
import random
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph import FormatError, ParameterError
from seqgraph.formats import naming
from seqgraph.formats.tables.grid import Grid
from tests.formats.helpers import arcs, both_ways


def test_hash_and_percent_open_a_comment_only_at_the_start_of_a_line(read):
    graph = read("# note / ann tag#a / % note too / ann tag#b / c#1 bob / 5% #x")
    assert arcs(graph) == {("ann", "tag#a"), ("ann", "tag#b"), ("c#1", "bob"), ("5%", "#x")}


def test_a_comment_that_looks_like_an_edge_is_pointed_out(read, caplog):
    assert arcs(read('source,target / #python,#rust / "#c",#go')) == {("#c", "#go")}
    assert "line 2: skipped '#python,#rust'" in caplog.text
    assert arcs(read("#java,c / a,b")) == {("a", "b")}
    assert "line 1: skipped '#java,c'" in caplog.text


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("7 9 / 9 5000", [7, 9, 5000]),
        ("-1 2", [-1, 2]),
        ("ann bob / bob 7", ["7", "ann", "bob"]),
        ("007 7 / 7 8", ["007", "7", "8"]),
        ("+7 7", ["+7", "7"]),
        ("0 -0", ["-0", "0"]),
        ("1.0 1 / 1e2 100", ["1", "1.0", "100", "1e2"]),
        ("1_0 10", ["10", "1_0"]),
        ("٧ 7", ["7", "٧"]),
        ("NA null / true nan / None N/A", ["N/A", "NA", "None", "nan", "null", "true"]),
        (f"{2**63 - 1} 1", [1, 2**63 - 1]),
        (f"{2**63} {2**63 + 1} / 1 {10**30}", [1, 2**63, 2**63 + 1, 10**30]),
        (f"{2**63} 1", [1, 2**63]),
        ("a\xa0b c", ["a\xa0b", "c"]),
    ],
)
def test_labels_are_neither_changed_nor_merged(read, text, nodes):
    assert read(text).nodes.tolist() == nodes


def test_a_stray_word_among_numbers_is_pointed_out(read, caplog):
    read("1 2 / 2 3.0")
    assert "read as text, because '3.0'" in caplog.text


def test_spaces_inside_quotes_are_kept_and_pointed_out(read, caplog):
    assert arcs(read('" a ", b ')) == {(" a ", "b")}
    assert "as in ' a '" in caplog.text


def test_labels_that_look_alike_are_kept_apart_and_pointed_out(read, caplog):
    assert read("Zo\xeb a / Zoe\u0308 a").n_nodes == 3
    assert "Unicode form" in caplog.text


@pytest.mark.parametrize(
    "content",
    [
        b"1,2\n2,3",
        b"1;2\n2;3\n",
        b"1|2\n2|3\n",
        b"1\t2\n2\t3\n",
        b"  1    2 \n2 \t 3\n",
        b"1\t2\n2 3\n",
        b"1, 2\n2 , 3\n",
        b"1,2\r\n2,3\r\n",
        b"1,2\r2,3\r",
        b"1,2\r\n2,3\n",
        b"\xef\xbb\xbf1,2\n2,3\n",
        "1,2\r\n2,3\r\n".encode("utf-16"),
        "1,2\n2,3\n".encode("utf-16-le"),
        "1,2\n2,3\n".encode("utf-16-be"),
        "1,2\n2,3\n".encode("utf-32"),
        b"\n1,2\n\n   \n,\n2,3\n\n",
        b"1,2,\n2,3,\n,,\n",
        b'"1","2"\n"2","3"\n',
        b"sep=;\n1;2\n2;3\n",
        b"1 2 {}\n2 3 {'colour': 'red', 'size': 2}\n",
        b"1 2 # the first\n2 3\n",
    ],
)
def test_every_way_of_saving_gives_the_same_edges_quietly(read, caplog, content):
    assert arcs(read(content)) == {(1, 2), (2, 3)}
    assert not caplog.text


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("Mary Ann,bob / bob,Jo Smith", {("Mary Ann", "bob"), ("bob", "Jo Smith")}),
        ("Doe, J;Roe, K", {("Doe, J", "Roe, K")}),
        ("a,b,c\td;e", {("a,b,c", "d;e")}),
        ("a;b;0,5", {("a", "b")}),
        ("a,b,x;y", {("a", "b")}),
        ("1 2 0,5 / 2 3 1,5", {(1, 2), (2, 3)}),
        ("left\tright / 1 2\t3", {("left", "right"), ("1 2", "3")}),
        ("1 2\t0.5 / 2 3\t1.5", {(1, 2), (2, 3)}),
        ('"Mary Ann" "say ""hi"""', {("Mary Ann", 'say "hi"')}),
        ('"Al" Doe,5\'10"', {('"Al" Doe', "5'10\"")}),
        ('"two\r\n# lines"," padded "', {("two\r\n# lines", " padded ")}),
    ],
)
def test_separators_inside_labels(read, text, edges):
    assert arcs(read(text)) == edges


def test_two_separators_that_fit_equally_need_the_option(read):
    with pytest.raises(FormatError, match="set --separator"):
        read("a,b;c")
    assert arcs(read("a,b;c", separator=";")) == {("a,b", "c")}
    assert arcs(read("a:b", separator=":")) == arcs(read("a\tb", separator="tab")) == {("a", "b")}


@pytest.mark.parametrize(
    ("text", "edge"),
    [
        ("Source,Target,Weight / a,b,2", ("a", "b")),
        ("weight,target,source / 2,b,a", ("a", "b")),
        ("node_1,node_2 / 0,1", (0, 1)),
        ("user2,user1 / b,a", ("a", "b")),
        ("dst_ip,src_ip / b,a", ("a", "b")),
        ("FROM ; TO / a ; b", ("a", "b")),
        ("FromNodeId\tToNodeId / 0\t1", (0, 1)),
        ('"","V1","V2" / "1","a","b"', ("a", "b")),
        (",0,1 / 0,a,b", ("a", "b")),
        ("Id,Source,Target / 0,a,b", ("a", "b")),
        ("left,right / 0,1", (0, 1)),
        ("left,right,calls / a,b,3", ("a", "b")),
        ("My friends / Source,Target / a,b", ("a", "b")),
        ("My friends, 2020 / Source,Target / a,b", ("a", "b")),
        ("Friends, 2020,, / ,, / Source,Target / a,b", ("a", "b")),
        ("Details,,Values / Source,Target,Weight / a,b,1", ("a", "b")),
        ("My friends / source target / 0 1", (0, 1)),
        ("All of my friends / 0 1", (0, 1)),
    ],
)
def test_a_header_is_never_an_edge(read, text, edge):
    assert arcs(read(text)) == {edge}


@pytest.mark.parametrize(
    "text",
    [
        "ann,bob / cy,dee",
        "node1,node2 / node2,node3",
        "node_1,node_2 / node_3,node_4",
        "userA,userB / userC,userD",
        "src_a,dst_a / src_b,dst_b",
        "u,v / v,w",
        "ann,bob / cy,7",
        "ann,7 / 1,2",
        "source,a / a,target",
        "a,source / source,target",
        "1,2 / source,target",
        "a,b,n/a / c,d,2",
        "a,b,friend / c,d,foe",
    ],
)
def test_an_edge_is_never_a_header(read, text):
    assert read(text).n_edges == 2


def test_a_guessed_header_and_a_skipped_title_are_reported(read, caplog):
    read("A fine network / left,right / 0,1")
    assert "line 1: skipped 'A fine network'" in caplog.text
    assert "line 2: took 'left right' as a header" in caplog.text


@pytest.mark.parametrize("text", ["source,target / target,sink", "x,y / from,to / a,b"])
def test_a_row_that_may_be_either_needs_the_option(read, text):
    with pytest.raises(FormatError, match="--header or --no-header"):
        read(text)
    assert read(text, header=True).n_edges == 1
    assert read(text, header=False).n_edges == text.count("/") + 1


def test_a_header_that_is_given_may_stand_below_a_title(read):
    assert arcs(read("Title / who,whom / a,b", header=True)) == {("a", "b")}


@pytest.mark.parametrize("columns", ["Whom,who", "3,1", ["whom", "who"], (3, 1)])
def test_columns_are_chosen_by_name_or_number(read, columns):
    assert arcs(read("who,how,whom / a,x,b", columns=columns, header=True)) == {("b", "a")}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "who,nobody"}, "'nobody', but the columns are who, whom"),
        ({"columns": "1"}, "two different columns"),
        ({"columns": (0, 1)}, "at least 1"),
        ({"separator": "::"}, "one character"),
        ({"format": "dot"}, "format must be one of"),
        ({"encoding": "klingon"}, "unknown encoding"),
        ({"directed": "no"}, "True, False or None"),
    ],
)
def test_bad_options(read, options, message):
    with pytest.raises(ParameterError, match=message):
        read("who,whom / a,b", **options)


def test_unexplained_columns_get_a_notice(read, caplog):
    read("Mary Ann Jo Smith / Bob Roe Al Doe")
    assert (
        "columns 1 and 2 of 4, so the first edge is 'Mary' to 'Ann'; set --columns" in caplog.text
    )


def test_repeats_are_dropped_and_loops_are_kept(read, caplog):
    assert arcs(read("a b / a b / b a / a a")) == {("a", "b"), ("b", "a"), ("a", "a")}
    assert caplog.messages == ["dropped 1 repeated edge"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 / 3 / 4 5", r"graph\.txt, line 2: .*'3'; fix or remove it"),
        ("3 / 4 5", "line 1"),
        ("ann / bob cy", "line 1"),
        ("Mary Ann,bob / Jo Smith", "line 2"),
        ("a,b / ,c", "line 2"),
        ("t,i,j / 20,1, / 40,2,", "line 2: an edge needs a node in columns 2 and 3"),
        ("Target,Type,Weight / a,Undirected,2", "line 1: .* lacks a source or a target"),
        ("source,target,weight / a,b,2 / Total,,2", "line 3"),
        ("a b / Mary Ann bob", "line 2: .* 3 cells .* quote labels"),
        ("source,target / Doe, J,bob", "line 2: .* 3 cells"),
        ("1 2 / 2 3 4 5 6", "line 2: .*--format"),
        ('a,b / "c,d / e,f', "line 2: a quote .* not closed"),
        ('"a,b', "line 1: a quote"),
        (b"", "no edges"),
        ("# only / # comments", "no edges"),
        ("source,target", "no edges below the header"),
    ],
)
def test_what_cannot_be_read_names_its_line_and_remedy(read, text, message):
    with pytest.raises(FormatError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "directed"),
    [
        ("1 2", True),
        ("% asym unweighted / 1 2", True),
        ("# Directed graph (each unordered pair of nodes is saved once) / 1 2", True),
        ("Source,Target,Type / 1,2,Directed", True),
        ("Source,Target,Type / 1,2,friend", True),
        ("% sym unweighted / % 1 2 2 / 1 2", False),
        ("# Undirected graph: x.txt / 1 2", False),
        ("Source,Target,Type / 1,2,UNDIRECTED", False),
    ],
)
def test_direction_is_the_files_unless_given(read, text, directed):
    assert read(text).directed is directed
    assert arcs(read(text, directed=True)) == {(1, 2)}
    assert arcs(read(text, directed=False)) == {(1, 2), (2, 1)}


def test_undirected_edges_among_arcs_run_both_ways(read):
    graph = read("Source,Target,Type / a,b,Undirected / b,c,Directed")
    assert graph.directed
    assert arcs(graph) == {("a", "b"), ("b", "a"), ("b", "c")}


def test_the_sides_of_a_konect_bipartite_graph_stay_apart(read):
    graph = read("% bip unweighted / 1 1 / 1 2 / 3 1")
    assert arcs(graph) == both_ways([("L1", "R1"), ("L1", "R2"), ("L3", "R1")])


def test_an_apostrophe_stays_where_nothing_was_escaped(read):
    assert arcs(read("'=a,=a")) == {("'=a", "=a")}
    assert arcs(read("'=a\tb")) == {("'=a", "b")}
    assert arcs(read("'=a,'b")) == {("=a", "'b")}


@pytest.mark.parametrize("sep", [" ", "\t", ","])
@pytest.mark.parametrize("odd", ["5", "-5", "05", "ann", str(10**18), str(10**19), '"a\nb"'])
def test_fast_and_slow_blocks_agree_in_any_order(read, small_chunks, sep, odd):
    rng = random.Random(0)
    pairs = [(str(rng.randrange(10 ** rng.randint(1, 12))), str(n)) for n in range(400)]
    pairs.append((odd, "0"))
    parse = int if naming.is_integer(odd) else lambda name: name.strip('"')
    graphs = []
    for _ in range(2):
        rng.shuffle(pairs)
        ends = rng.choices(["\n", "\r\n", " \n", "\n\n", "\n# a note\n"], [90, 4, 2, 2, 2], k=401)
        text = "".join(u + sep + v + end for (u, v), end in zip(pairs, ends, strict=True))
        graphs.append(read(text.encode()))
    assert arcs(graphs[0]) == {(parse(u), parse(v)) for u, v in pairs}
    assert graphs[0].nodes.tolist() == graphs[1].nodes.tolist() == sorted(graphs[0].nodes.tolist())
    assert np.array_equal(graphs[0].indices, graphs[1].indices)


def test_quoted_line_breaks_across_blocks(read, small_chunks):
    edges = {(f"first\r\n{n}\nlast", "b") for n in range(300)}
    assert arcs(read("".join(f'"{u}",{v}\r\n' for u, v in sorted(edges)).encode())) == edges


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_numbers_hold_across_blocks(read, small_chunks, end):
    lines = ["# a long preamble"] * 50 + [f"{n} {n + 1}" for n in range(700)] + ["oops", "1 2"]
    with pytest.raises(FormatError, match=r"line 751: .*'oops'"):
        read(end.join(lines).encode())


def test_many_scattered_ids_are_numbered_as_few_are(read, monkeypatch):
    monkeypatch.setattr(naming, "_SORTED_IDS", 0)
    graph = read(f"{10**15} 7 / 7 {10**12}")
    assert graph.nodes.tolist() == [7, 10**12, 10**15]
    assert arcs(graph) == {(10**15, 7), (7, 10**12)}


def test_memory_does_not_follow_the_size_of_the_ids(read):
    tracemalloc.start()
    try:
        assert read("1 999999999").n_nodes == 2
        assert tracemalloc.get_traced_memory()[1] < 10_000_000
    finally:
        tracemalloc.stop()


def test_the_hash_seed_and_the_order_of_lines_change_no_byte(save):
    script = "import sys, seqgraph; seqgraph.write_graph(sys.argv[1], '-', format='graphml')"
    lines = [f"n{n % 7}x m{n % 5}x" for n in range(30)]
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script, save(" / ".join(lines[::step]))],
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed, step in (("1", 1), ("2", -1))
    }
    assert len(outputs) == 1


def test_an_edge_list_needs_no_heavy_import(save):
    script = (
        "import sys, seqgraph; seqgraph.read_graph(sys.argv[1]);"
        "print({'pandas', 'networkx', 'numba'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, save("# SNAP / 1\t2 / 5000\t2")]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "set()\n"


numerals = st.integers(0, 20).flatmap(lambda digits: st.integers(0, 10**digits))
numerals = st.tuples(st.sampled_from(["", "", "-"]), numerals).map(
    lambda parts: "{}{}".format(*parts)
)


@given(
    st.lists(numerals | st.text("0123456789/:é", min_size=1, max_size=19), min_size=1, max_size=4)
)
def test_a_column_parsed_as_a_whole_agrees_with_int(cells):
    parsed = Grid.of("".join(f"{cell} x\n" for cell in cells), " ", 2, [0]).integers(0)
    if all(naming.is_integer(cell) and abs(int(cell)) < 2**63 for cell in cells):
        assert parsed.tolist() == list(map(int, cells))
    else:
        assert parsed is None


def test_a_first_line_that_lacks_its_source_is_no_title(read):
    with pytest.raises(FormatError, match="line 1: an edge needs a node"):
        read("\t2 / 2\t3 / 30\t1")


def test_a_short_table_without_targets_is_refused(read):
    with pytest.raises(FormatError, match="lacks a source or a target"):
        read("Source,Weight / ann,1 / bob,2")
