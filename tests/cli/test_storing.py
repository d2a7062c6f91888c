import gzip
import io
import json
from pathlib import Path

import pytest

import seqgraph as sg


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("-k 3 --length 50 --seed 7 --threads 1", {"k": 3, "length": 50, "seed": 7}),
        ("--method paper --length-factor 2", {"method": "paper", "length_factor": 2}),
        ("--size 2kB", {"size": 2000}),
        ("--lossless --undirected -k 3", {"lossless": True, "directed": False, "k": 3}),
        (
            "--lossless -k 9 --reducing-factor 0.5 --density-threshold 0.9",
            {"lossless": True, "k": 9, "reducing_factor": 0.5, "density_threshold": 0.9},
        ),
    ],
)
def test_compress_writes_what_the_library_does(seqgraph, words, options):
    sg.compress("ring.txt", **options).save("expected.sqg")
    expected = Path("expected.sqg").read_bytes()

    out, err = seqgraph(f"compress ring.txt -o out.sqg {words}")

    assert Path("out.sqg").read_bytes() == expected
    assert not out
    assert err.splitlines()[-1].startswith("out.sqg: 40 nodes and ")
    assert f"{len(expected):,} bytes" in err


@pytest.mark.parametrize("name", ["net.txt.gz", "net.gz", "out.net.gz"])
def test_the_default_output_is_named_after_the_input_in_this_folder(seqgraph, name):
    Path("data").mkdir()
    Path("data", name).write_bytes(gzip.compress(b"1 2\n"))

    assert "net.sqg" in seqgraph(f"compress data/{name} --format edgelist").err
    assert sg.load("net.sqg").n_edges == 1


def test_every_reader_option_reaches_the_reader_of_standard_input(seqgraph, monkeypatch):
    data = "p!q!r\n1!Ωmega!x\n".encode("cp1253")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    options = "--format edgelist --separator ! --header --columns r,q --encoding cp1253 --directed"

    seqgraph(f"compress - --lossless -k 1 {options}")

    assert seqgraph("decompress graph.sqg").out == "x\tΩmega\n"


def test_a_lossless_file_can_be_compressed_again(seqgraph):
    seqgraph("compress ring.txt --lossless -k 3 -o whole.sqg")
    seqgraph("compress whole.sqg -k 4 -o again.sqg")

    assert Path("again.sqg").read_bytes() == Path("lossy.sqg").read_bytes()


def test_decompress(seqgraph):
    seqgraph("decompress arcs.sqg -o arcs.csv")
    seqgraph("decompress arcs.sqg --cells -o cells.txt")
    cells = seqgraph("decompress arcs.sqg --cells")

    assert seqgraph("decompress arcs.sqg").out == "a\tb\nb\td\nc\tb\n"
    assert Path("arcs.csv").read_text() == "source,target\na,b\nb,d\nc,b\n"
    assert {node for _, node, _ in cells.rows} == set("abcd")
    assert sum(bits.count("1") for *_, bits in cells.rows) == 3
    assert Path("cells.txt").read_text() == cells.out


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
