from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import seqgraph as sg
from tests.cli.helpers import entries, weights


def test_proximity_of_a_graph_and_of_files(seqgraph):
    of_graph = sg.proximity("ring.txt", runs=2, k=3, seed=1, pairs="window")

    found = seqgraph("proximity ring.txt --runs 2 -k 3 --seed 1 --pairs window")

    assert weights(found) == entries(of_graph)
    assert weights(seqgraph("proximity lossy.sqg lossy.sqg")) == entries(
        2 * sg.load("lossy.sqg").proximity()
    )


@pytest.mark.parametrize("source", ["ring.txt", "lossy.sqg", "lossy.sqg lossy.sqg --algorithm cnm"])
def test_cluster_finds_the_cliques(seqgraph, source):
    seqgraph(f"cluster {source} -o found.csv")

    assert seqgraph(f"cluster {source}").rows == [[f"{node}", f"{node // 8}"] for node in range(40)]
    assert sg.read_labels("found.csv") == {node: [node // 8] for node in range(40)}


def test_cluster_says_what_it_found_and_on_which_graph(seqgraph):
    *_, sizes, of_file = seqgraph("cluster lossy.sqg -o found.parquet").err.splitlines()
    of_graph = seqgraph("cluster ring.txt --algorithm leiden").err.splitlines()[-1]

    assert sizes == "5 communities of 8 nodes"
    assert "consensus" in of_file and "when it was compressed" in of_file
    assert "leiden" in of_graph and "whole graph" in of_graph
    assert pd.read_parquet("found.parquet").values.tolist() == [[n, n // 8] for n in range(40)]


def test_a_low_resolution_gives_fewer_communities(seqgraph):
    assert len({found for _, found in seqgraph("cluster ring.txt --resolution 0.01").rows}) == 1


def test_cluster_follows_the_weights_unless_told_not_to(seqgraph):
    pairs = nx.complete_graph(8).edges
    lines = (f"{u},{v},{50 if u // 4 == v // 4 else 1}\n" for u, v in pairs)
    Path("w.csv").write_text("source,target,weight\n" + "".join(lines))
    seqgraph("compress w.csv --lossless -k 8")

    for source in ("w.csv", "w.sqg"):
        assert "2 communities of 4" in seqgraph(f"cluster {source}").err
        assert "1 community of 8" in seqgraph(f"cluster {source} --no-weights").err


@pytest.mark.parametrize("pairs", ["edges", "window", "groups", "stored"])
def test_pairs_that_may_be_no_edges_come_with_a_note(seqgraph, pairs):
    found = seqgraph(f"proximity lossy.sqg --pairs {pairs}")

    assert weights(found) == entries(sg.load("lossy.sqg").proximity(pairs))
    assert found.err.count("not edges of the input") == (pairs in ("window", "groups"))


def test_fold(seqgraph):
    sg.compress(nx.Graph([(-1, 1), (-1, 2), (1, 2), (1, 3), (2, 3)]), lossless=True).save("a.sqg")
    first = "1\t-1\t1\t1\n1\t-1\t2\t1\n1\t1\t2\t1\n"

    assert seqgraph("fold a.sqg -1").out == f"{first}2\t-1\t3\t2\n"
    assert seqgraph("fold a.sqg -1 --levels 1").out == first
    assert seqgraph("fold arcs.sqg d").out == ""
    assert seqgraph("fold arcs.sqg d --undirected --levels 1").out == "1\td\tb\t1\n"


def test_a_table_in_csv_has_a_header_and_safe_labels(seqgraph):
    sg.compress([("Doe, J", "=1+1")]).save("names.sqg")

    seqgraph("fold names.sqg =1+1 -o levels.csv")

    assert Path("levels.csv").read_text().splitlines() == [
        "level,source,target,multiplicity",
        '1,\'=1+1,"Doe, J",1',
    ]


def test_outliers(seqgraph):
    scores = seqgraph("outliers lossy.sqg --neighbors 3").rows
    nearest = seqgraph("outliers lossy.sqg --neighbors 3 --knn")
    noise = seqgraph("outliers lossy.sqg --edges --original ring.txt")

    assert [(int(node), float(score)) for node, score in scores] == list(
        sg.outliers("lossy.sqg", neighbors=3).items()
    )
    assert weights(nearest) == entries(sg.knn_graph("lossy.sqg", neighbors=3), upper=False)
    assert weights(noise) == entries(sg.edge_noise("lossy.sqg", original="ring.txt"))


def test_plot(seqgraph):
    seqgraph("cluster lossy.sqg -o found.tsv")

    assert "lossy.png" in seqgraph("plot lossy.sqg --original ring.txt").err
    seqgraph("plot lossy.sqg --kind arcs --communities found.tsv --start 5 --cells 9 -o arcs.svg")
    seqgraph("plot lossy.sqg -o groups.svg")

    assert "40 nodes in 5 groups" in Path("groups.svg").read_text()
    assert Path("lossy.png").read_bytes().startswith(b"\x89PNG")
    assert "cells 5 to 13" in Path("arcs.svg").read_text()


def test_plot_at_other_scales(seqgraph):
    for flags, title in {
        "--kind hierarchy": "as the resolution rises",
        "--resolution 0.001": "in 1 group at resolution 0.001",
        "--n-communities 2": "in 2 groups",
    }.items():
        seqgraph(f"plot lossy.sqg {flags} -o picture.svg")
        assert title in Path("picture.svg").read_text()
    assert "--n-communities 2" in seqgraph("plot lossy.sqg --communities 2", 2).err
