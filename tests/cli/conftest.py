import shlex
from pathlib import Path
from typing import NamedTuple

import networkx as nx
import pytest

import seqgraph as sg
from seqgraph.cli.app import run


class Outcome(NamedTuple):
    out: str
    err: str

    @property
    def rows(self):
        return [line.split("\t") for line in self.out.splitlines()]


@pytest.fixture
def seqgraph(capsys):
    """Run a command line in this process, and check its exit status."""

    def command(line, status=0):
        capsys.readouterr()
        found = run(shlex.split(line))
        outcome = Outcome(*capsys.readouterr())
        assert found == status, outcome.err
        return outcome

    return command


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Work in a folder with a ring of cliques, a directed graph, and a compression of each."""
    monkeypatch.chdir(tmp_path)
    nx.write_edgelist(nx.ring_of_cliques(5, 8), "ring.txt", data=False)
    Path("arcs.txt").write_text("a b\nc b\nb d\n")
    sg.compress("ring.txt", k=4).save("lossy.sqg")
    sg.compress("arcs.txt", lossless=True, k=2).save("arcs.sqg")
    return tmp_path
