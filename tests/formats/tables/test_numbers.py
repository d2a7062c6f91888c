"""Weights in text tables."""

import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph import FormatError
from seqgraph.formats import read_graph
from seqgraph.formats.tables.grid import Grid
from seqgraph.formats.weights import parse_number, parse_plain_numbers
from tests.formats.helpers import weights_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1 2 0.5 / 2 3 4", [0.5, 4]),
        ("1 2 0,5 / 2 3 4", [0.5, 4]),
        ("1 2 ０．５ / 2 3 4", [0.5, 4]),
        ("1 2 / 2 3 4", [1, 4]),
        ("1 2 3 # a remark / 2 3 # another", [3, 1]),
        ("1 2 3 1700000000 / 2 3 4 1700000001", [3, 4]),
        ("Source;Target;Weight / a;b;0,25 / b;c;1200 / c;d;-3", [0.25, 1200, -3]),
        ("Source;Target;Weight / a;b;1.200 / b;c;0,5 / c;d;1.234,5", [1200, 0.5, 1234.5]),
        ("Source;Target;Weight / a;b;1,200 / b;c;0.5 / c;d;1,234.5", [1200, 0.5, 1234.5]),
        ("Source;Target;Weight / a;b;1\xa0200,5 / b;c;−2 / c;d;1'000", [1200.5, -2, 1000]),
        ("Source,Target,Weight / a,b,0 / b,c, / c,d,1E-3 / d,e,inf", [0, 1, 0.001, math.inf]),
    ],
)
def test_weights_as_people_write_them_get_one_line(read, caplog, text, expected):
    assert list(weights_of(read(text)).values()) == expected
    assert ["as weights" in line for line in caplog.messages] == [True]


@pytest.mark.parametrize(
    ("text", "weight", "reading"),
    [('a,b,"1,200"', 1200, "thousands"), ("a;b;1,200", 1.2, "decimal")],
)
def test_a_comma_that_reads_both_ways_is_pointed_out(read, caplog, text, weight, reading):
    assert weights_of(read(text)) == {("a", "b"): weight}
    assert reading in caplog.text


@pytest.mark.parametrize("cell", ["nan", "NaN", "NA", "#N/A", "NULL"])
def test_a_weight_that_is_not_available_is_nan(read, cell):
    assert math.isnan(weights_of(read(f"a b 2 / b c {cell}"))["b", "c"])


@pytest.mark.parametrize(
    "times",
    ["1700000000 1700000457", "1700000000123 1700000000456", "1999 2004", "1.7e9 1.71234e9"],
)
def test_a_third_column_of_times_is_no_weight(read, caplog, times):
    text = "a b {} / b c {}".format(*times.split())
    assert not read(text).weighted
    assert "column 3 seems to hold times" in caplog.text
    assert read(text, weights=True).weighted


@pytest.mark.parametrize("n_lines", [1, 500])
def test_a_word_among_the_weights_is_a_notice_unless_they_were_asked_for(
    read, small_chunks, caplog, n_lines
):
    text = "".join(f"{n} {n + 1} 2 / " for n in range(n_lines)) + "b c x / c d 3"
    message = f"line {n_lines + 1}: the weight 'x' is not a number"
    assert not read(text).weighted
    assert caplog.text.count(message) == 1
    for choice in (True, 3, "weight"):
        with pytest.raises(FormatError, match=message):
            read(text, weights=choice)


def test_a_weight_far_down_counts(read, small_chunks, caplog):
    graph = read("".join(f"{n} {n + 1} / " for n in range(500)) + "7 7 2.5")
    assert sorted(weights_of(graph).values()) == [1] * 500 + [2.5]
    assert "1 for 500 edges without a value" in caplog.text


def test_repeats_add_and_the_larger_of_opposite_arcs_stands(read):
    text = "a b 2 / a b 4 / b a 5"
    assert weights_of(read(text)) == {("a", "b"): 6, ("b", "a"): 5}
    assert weights_of(read(text, directed=False)) == {("a", "b"): 6, ("b", "a"): 6}


def test_networkxs_dicts_of_edge_data(tmp_path):
    graph = nx.DiGraph([(1, 2, {"colour": "red", "weight": 0.5, "n": 3}), (2, 3, {"n": 4})])
    nx.write_edgelist(graph, tmp_path / "graph.txt")
    assert weights_of(read_graph(tmp_path / "graph.txt")) == {(1, 2): 0.5, (2, 3): 1}
    assert weights_of(read_graph(tmp_path / "graph.txt", weights="n")) == {(1, 2): 3, (2, 3): 4}


@given(st.floats(allow_nan=False), st.sampled_from(".,"))
def test_every_float_reads_back_exactly(number, mark):
    assert parse_number(repr(number).replace(".", mark), mark) == number


@given(st.text("0123456789.,-e_ ", max_size=8), st.sampled_from([".", ",", None]))
def test_the_fast_parser_agrees_with_the_careful_one_or_declines(cell, mark):
    fast = parse_plain_numbers([cell], mark)
    assert fast is None or fast.tolist() == [parse_number(cell, mark)]


@given(st.lists(st.floats().map(repr) | st.text("0123456789.-e_x", min_size=1), min_size=1))
def test_a_column_parsed_as_a_whole_agrees_with_the_careful_parser_or_declines(cells):
    whole = Grid.of("".join(f"a {cell}\n" for cell in cells), " ", 2, [0]).decimals(1)
    assert whole is None or whole.tolist() == list(map(parse_number, cells))


def test_a_spreadsheets_error_is_no_remark(read, caplog):
    assert not read("1\t2\t#DIV/0! / 2\t3\t4").weighted
    assert "'#DIV/0!' is not a number" in caplog.text


@pytest.mark.parametrize(("first", "last"), [("1.200", "0,5"), ("1,200", "1,200,000")])
def test_a_guessed_decimal_mark_is_checked_against_later_cells(read, small_chunks, first, last):
    text = f"a;b;{first} / " + "".join(f"n{n};m{n};7 / " for n in range(300)) + f"b;c;{last}"
    with pytest.raises(FormatError, match="other decimal mark"):
        read(text)


def test_a_decimal_mark_far_down_settles_the_cells_of_its_block(read):
    text = "a;b;1.200 / " + "".join(f"n{n};m{n};7 / " for n in range(300)) + "b;c;0,5"
    assert weights_of(read(text))["a", "b"] == 1200
