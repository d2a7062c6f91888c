import csv
import gzip
import json
import sys
from pathlib import Path

import pandas as pd
import pytest

import seqgraph as sg


def test_decompress(seqgraph):
    seqgraph("decompress arcs.sqg -o arcs.csv")
    seqgraph("decompress arcs.sqg --cells -o cells.txt")
    cells = seqgraph("decompress arcs.sqg --cells")

    assert seqgraph("decompress arcs.sqg").out == "a\tb\nb\td\nc\tb\n"
    assert Path("arcs.csv").read_text() == "source,target\na,b\nb,d\nc,b\n"
    assert {node for _, node, _ in cells.rows} == set("abcd")
    assert sum(bits.count("1") for *_, bits in cells.rows) == 3
    assert Path("cells.txt").read_text() == cells.out
    seqgraph("decompress arcs.sqg --cells -o cells.gz")
    assert gzip.decompress(Path("cells.gz").read_bytes()).decode() == cells.out


def test_info_tells_a_compressed_file_from_a_graph_by_its_content(seqgraph):
    Path("lossy.sqg").rename("lossy.bin")

    assert json.loads(seqgraph("info lossy.bin --json").out) == sg.load("lossy.bin").info()
    assert json.loads(seqgraph("info ring.txt --json").out)["edges"] == 145
    assert ["nodes", "40"] in map(str.split, seqgraph("info lossy.bin").out.splitlines())


@pytest.mark.parametrize(
    ("words", "expected"),
    [("b", "acd"), ("b --in", "ac"), ("--out b", "d"), ("a --in", "")],
)
def test_neighbors(seqgraph, words, expected):
    assert seqgraph(f"neighbors arcs.sqg {words}").out.split() == list(expected)


@pytest.mark.parametrize(
    ("edges", "node", "expected"),
    [
        ([(-12, 2), (12, 3)], "-12", "2"),
        ([("7", "a"), ("007", "b")], "7", "a"),
        ([("7", "a"), ("007", "b")], "007", "b"),
        ([(2**70, 1)], str(2**70), "1"),
        ([("--in", '[b]"#x"')], "-- --in", '[b]"#x"'),
        ([("a", "two\nlines")], "a", r"two\nlines"),
    ],
)
def test_a_node_is_found_by_its_spelling(seqgraph, edges, node, expected):
    sg.compress(edges).save("labels.sqg")

    assert seqgraph(f"neighbors labels.sqg {node}").out == f"{expected}\n"


def test_cells_go_to_a_csv_file_with_commas(seqgraph):
    sg.compress([("Doe, J", "b"), ("b", "b")], lossless=True, k=1).save("names.sqg")

    seqgraph("decompress names.sqg --cells -o cells.csv")

    header, *rows = csv.reader(Path("cells.csv").read_text().splitlines())
    assert header == ["pointer", "node", "bits", "loop"]
    assert rows == [[*row, ""][:4] for row in seqgraph("decompress names.sqg --cells").rows]
    assert {(node, loop) for _, node, _, loop in rows} == {("Doe, J", ""), ("b", "loop")}


def test_weights_come_back_only_when_asked_for(seqgraph):
    Path("w.csv").write_text("source,target,weight\na,b,0.25\nb,c,1200\nc,-1,-3\n")
    seqgraph("compress w.csv --lossless -k 2")
    expected = [["a", "b", 0.25], ["b", "c", 1200], ["c", "-1", -3]]

    plain, weighted = seqgraph("decompress w.sqg"), seqgraph("decompress w.sqg --weighted")
    seqgraph("decompress w.sqg --weighted -o w.parquet")

    assert plain.rows == [row[:2] for row in expected] and "--weighted" in plain.err
    assert [[u, v, float(weight)] for u, v, weight in weighted.rows] == expected
    assert pd.read_parquet("w.parquet")[["source", "target", "weight"]].values.tolist() == expected
    queries = ("a b", "b c", "c -1", "b a")
    assert [seqgraph(f"weight w.sqg {ends}").out for ends in queries] == [
        "0.25\n",
        "1200\n",
        "-3\n",
        "0\n",
    ]


@pytest.mark.parametrize("line", ["neighbors {} 1", "fold {} 1", "weight {} 1 2"])
def test_only_a_lossy_file_says_that_it_covers_stored_edges(seqgraph, line):
    sg.compress("ring.txt", lossless=True, k=4).save("whole.sqg")
    counts = f"stored edges only: {sg.load('lossy.sqg').n_edges} of 145 edges"

    assert counts in seqgraph(line.format("lossy.sqg")).err
    assert "stored" not in seqgraph(line.format("whole.sqg")).err


def test_an_unknown_node_gets_the_nearest_names(seqgraph):
    sg.compress([("Jon-Snow", "Arya-Stark")]).save("names.sqg")

    assert "Jon-Snow" in seqgraph("neighbors names.sqg jon-snow", status=1).err


@pytest.mark.parametrize(
    "line",
    ["neighbors {} a", "fold {} a", "decompress {}", "decompress {} --cells", "cluster {}"],
)
def test_control_characters_are_escaped_on_a_terminal_only(seqgraph, monkeypatch, line):
    sg.compress([("a", "\x1b[2Jb\x9b")]).save("odd.sqg")
    assert "\x1b[2Jb\x9b" in seqgraph(line.format("odd.sqg")).out

    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    shown = seqgraph(line.format("odd.sqg")).out

    assert r"\x1b[2Jb\x9b" in shown and "\x1b" not in shown
