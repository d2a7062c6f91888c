"""The command `levels`, and the options of `cluster` that choose a scale or a start."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import seqgraph as sg
from seqgraph.cli.app import run
from tests import oracles
from tests.storage.samples import with_section

RING = nx.ring_of_cliques(5, 8)


def communities(outcome):
    return [int(community) for _, community in outcome.rows]


def test_levels_lists_each_resolution_with_its_communities_and_modularity(seqgraph):
    rows = json.loads(seqgraph("levels lossy.sqg --json").out)
    header, *lines = (line.split() for line in seqgraph("levels lossy.sqg").out.splitlines())

    assert header == list(rows[0]) == ["resolution", "communities", "modularity"]
    assert rows[0]["communities"] == 1 and ["1", "5", "0.766"] in lines
    for row, line in zip(rows, lines[-len(rows) :], strict=True):
        found = communities(seqgraph(f"cluster lossy.sqg --resolution {line[0]}"))
        assert repr(row["communities"]) == line[1] == str(len(set(found)))
        expected = oracles.modularity(RING, found, row["resolution"])
        assert row["modularity"] == pytest.approx(expected)


def test_levels_says_when_it_has_only_a_sample_and_takes_an_empty_graph(seqgraph):
    sg.compress("ring.txt", k=2, method="paper").save("paper.sqg")
    sg.compress(nx.Graph()).save("empty.sqg")

    assert seqgraph("levels paper.sqg").err.count("a sample") == 1
    assert not seqgraph("levels lossy.sqg").err and not seqgraph("levels arcs.sqg").err
    assert json.loads(seqgraph("levels empty.sqg --json").out)[0]["communities"] == 0


@pytest.mark.parametrize("source", ["ring.txt", "lossy.sqg"])
def test_several_resolutions_get_a_column_each(seqgraph, source):
    told = seqgraph(f"cluster {source} --resolution 1,50,2.0 -o sweep.csv").err
    header, *rows = seqgraph(f"cluster {source} --resolution 1,50,2.0").rows

    table = pd.read_csv("sweep.csv")
    assert list(table) == header == ["node", "resolution_1", "resolution_50", "resolution_2"]
    assert table.astype(str).values.tolist() == rows
    assert table.resolution_1.tolist() == [node // 8 for node in table.node]
    alone = seqgraph(f"cluster {source} --resolution 50")
    assert table.resolution_50.tolist() == communities(alone)
    assert "resolution 2: 5 communities of 8 nodes" in told


def test_a_sweep_gives_each_notice_once(seqgraph):
    sg.compress("ring.txt", k=2, method="paper").save("paper.sqg")

    assert seqgraph("cluster paper.sqg --resolution 0.5,2,4").err.count("a sample") == 1


@pytest.mark.parametrize("source", ["ring.txt", "lossy.sqg"])
def test_a_number_of_communities(seqgraph, source):
    found = communities(seqgraph(f"cluster {source} --communities 3"))

    assert len(set(found)) == 3 and oracles.is_nested([node // 8 for node in RING], found)


@pytest.mark.parametrize("start", ["old.tsv", "old.csv", "lossy.sqg"])
def test_a_start_keeps_its_numbers_and_the_command_says_what_changed(seqgraph, start):
    today = RING.copy()
    today.remove_edges_from(list(RING.edges(3)))
    today.remove_nodes_from([38, 39])
    today.add_edges_from((new, old) for new in (3, 40, 41, 42) for old in (10, 11, 12))
    nx.write_edgelist(today, "today.txt", data=False)
    offset = 0 if start == "lossy.sqg" else 50
    if offset:
        sg.write_communities({node: offset + node // 8 for node in RING}, start)

    found = seqgraph(f"cluster today.txt --start {start}")

    expected = {node: node // 8 for node in range(38)} | dict.fromkeys([3, 40, 41, 42], 1)
    assert {int(node): int(number) - offset for node, number in found.rows} == expected
    assert "1 node moved to another community; 3 new, 2 no longer in the graph" in found.err


def test_a_file_of_communities_can_be_updated_in_place(seqgraph):
    sg.write_communities(start := {node: 9 - node // 8 for node in RING}, "found.csv")

    assert "0 nodes moved" in seqgraph("cluster ring.txt --start found.csv -o found.csv").err
    assert sg.read_labels("found.csv") == {node: [number] for node, number in start.items()}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("cluster lossy.sqg --resolution 1 --communities 2", "only one"),
        ("cluster lossy.sqg --resolution 1,x", "0.5,1,2"),
        ("cluster lossy.sqg --resolution 1,0", "above 0"),
        ("cluster lossy.sqg --resolution 1,1.0", "twice"),
        ("cluster lossy.sqg --communities 41", "from 1 to"),
        ("cluster ring.txt --start lossy.sqg --resolution 1,2", "one resolution"),
        ("cluster ring.txt --start arcs.sqg", "none of the graph's nodes"),
        ("cluster ring.txt --start absent.tsv", "absent.tsv"),
        ("cluster ring.txt --start lossy.sqg -o lossy.sqg", "lossy.sqg"),
        ("cluster lossy.sqg --start lossy.sqg", "too few edges"),
        ("levels ring.txt", "not a .sqg"),
        ("levels bad.sqg", "damaged"),
    ],
)
def test_a_mistake_gets_its_cause_and_no_output(line, cause, capsys):
    Path("bad.sqg").write_bytes(with_section(b"tree", b"", Path("lossy.sqg").read_bytes()))

    assert run(line.split()) != 0
    out, err = capsys.readouterr()
    assert cause in err and not out and "Traceback" not in err
