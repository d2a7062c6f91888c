import errno
from pathlib import Path

import pytest

import seqgraph as sg
from seqgraph.cli.app import app


def contents(folder):
    return {path: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("line", "status", "cause"),
    [
        ("compres", 2, "No such command"),
        ("compress", 2, "GRAPH"),
        ("compress ring.txt -k many", 2, "-k"),
        ("compress ring.txt -o -", 2, "goes to a file"),
        ("neighbors arcs.sqg b --in --out", 2, "--in or --out"),
        ("outliers lossy.sqg --knn --edges", 2, "--knn cannot be combined"),
        ("compress ring.txt --keep 15", 1, "0.15 or 15%"),
        ("compress ring.txt --keep half", 1, "0.15 or 15%"),
        ("compress ring.txt --weights w --no-weights", 2, "not both"),
        ("decompress arcs.sqg --cells --weighted", 2, "no weights"),
        ("compress ring.txt --keep 50% --edges 9", 1, "only one"),
        ("compress missing.txt -o kept.sqg", 1, "read-only"),
        ("cluster missing.sqg -o kept.sqg", 1, "read-only"),
        ("compress ring.txt -k 0", 1, "k must be"),
        ("compress ring.txt --length 5", 1, "40"),
        ("compress [red]missing.txt", 1, "[red]missing.txt: no such file"),
        ("compress malformed.txt", 1, "line 2"),
        ("decompress .", 1, "folder"),
        ("compress ring.txt -o nowhere/out.sqg", 1, "does not exist"),
        ("decompress ring.txt", 1, "ring.txt"),
        ("info cut.sqg", 1, "damaged"),
        ("info lossy.sqg --undirected", 1, "--undirected is for reading a graph"),
        ("neighbors arcs.sqg z", 1, "'z'"),
        ("neighbors lossy.sqg 007", 1, "'007'"),
        ("cluster lossy.sqg arcs.sqg", 1, "nodes"),
        ("cluster lossy.sqg --algorithm best", 1, "louvain"),
        ("cluster missing.txt -o out.xlsx", 1, "out.xlsx"),
        ("fold missing.sqg 0 -o out.gexf", 1, ".tsv or .csv"),
        ("plot missing.sqg -o out.bmp", 1, ".png"),
        ("plot lossy.sqg --original arcs.txt", 1, "graph that was compressed"),
        ("run missing.yaml", 1, "missing.yaml"),
        ("compress ring.txt -o ./ring.txt", 1, "also the input"),
        ("compress lossy.sqg", 1, "also the input"),
        ("cluster ring.txt -o link.txt", 1, "also the input"),
        ("decompress arcs.sqg --cells -o arcs.sqg", 1, "also the input"),
        ("proximity lossy.sqg arcs.sqg -o arcs.sqg", 1, "also the input"),
        ("fold arcs.sqg a -o arcs.sqg", 1, "also the input"),
        ("outliers lossy.sqg --edges --original ring.txt -o ring.txt", 1, "also the input"),
        ("plot lossy.sqg --communities ring.txt -o ring.txt", 1, "also the input"),
    ],
)
def test_a_mistake_gets_its_cause_in_two_lines_and_changes_no_file(
    seqgraph, folder, line, status, cause
):
    Path("malformed.txt").write_text("1 2\n3\n4 5\n")
    Path("cut.sqg").write_bytes(Path("lossy.sqg").read_bytes()[:-1])
    Path("link.txt").symlink_to("ring.txt")
    Path("kept.sqg").touch(mode=0o444)
    before = contents(folder)

    out, err = seqgraph(line, status)

    message = [each for each in err.splitlines() if not each.startswith("note: ")]
    assert message[0].startswith("error: ") and cause in message[0]
    assert len(message) <= 2 and not out
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("error", "message"),
    [
        (PermissionError(errno.EACCES, "Permission denied", "x"), "error: x: Permission denied\n"),
        (OSError(errno.ENOSPC, "No space left on device"), "error: No space left on device\n"),
        (MemoryError(), "error: out of memory"),
    ],
)
def test_trouble_with_the_machine_gets_one_line(seqgraph, monkeypatch, error, message):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(sg.CompressedGraph, "info", fail)

    assert seqgraph("info lossy.sqg", status=1).err.startswith(message)


def test_no_command_shows_the_help_and_the_version_is_the_librarys(seqgraph):
    assert "decompress" in seqgraph("").out
    assert seqgraph("--version").out == f"seqgraph {sg.__version__}\n"


@pytest.mark.parametrize(
    "command", ["", *(each.callback.__name__ for each in app.registered_commands)]
)
def test_the_help_shows_no_type_beside_a_switch(seqgraph, command):
    text = seqgraph(f"{command} --help").out

    assert "--help" in text and "bool" not in text.lower()


def test_an_error_cannot_command_the_terminal(seqgraph):
    assert r"\x1b[2J.txt: no such file" in seqgraph("compress \x1b[2J.txt", status=1).err
