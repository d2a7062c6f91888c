from pathlib import Path

import pytest

import seqgraph as sg


@pytest.mark.parametrize("command", ["compress", "cluster"])
@pytest.mark.parametrize(
    ("source", "line"),
    [
        (
            "calls.csv",
            "read 3 nodes and 3 directed edges, with weights, from the column 'src' (source), "
            "the column 'dst' (target), the column 'n' (weight)",
        ),
        (
            "ring.txt --undirected",
            "read 40 nodes and 145 undirected edges, without weights, from column 1 (source), "
            "column 2 (target)",
        ),
        ("arcs.sqg", "read 4 nodes and 3 directed edges, without weights, from arcs.sqg"),
    ],
)
def test_a_command_says_what_it_read(seqgraph, command, source, line):
    Path("calls.csv").write_text("dst,src,n\na,b,2\nb,a,3\nb,c,1\n")
    output = "out.sqg" if command == "compress" else "out.tsv"
    assert seqgraph(f"{command} {source} -o {output}").err.splitlines().count(f"note: {line}") == 1


def test_opposite_arcs_are_summed_on_request(seqgraph):
    Path("calls.csv").write_text("a,b,2\nb,a,3\n")
    assert "--sum-opposite" in seqgraph("compress calls.csv").err
    seqgraph("compress calls.csv --sum-opposite --lossless")
    assert sg.load("calls.sqg").to_scipy(weighted=True).toarray().tolist() == [[0, 5], [5, 0]]
