import json
from pathlib import Path

import networkx as nx
import pytest

import seqgraph as sg


def entries(matrix, upper=True):
    found = matrix.todok().items()
    return {(u, v): weight for (u, v), weight in found if u < v or not upper}


def weights(outcome):
    return {(int(u), int(v)): float(weight) for u, v, weight in outcome.rows}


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


def test_evaluate(seqgraph):
    Path("truth.txt").write_text("".join(f"{node} {node // 8}\n" for node in range(40)))
    line = "evaluate ring.txt lossy.sqg --truth truth.txt"

    expected = sg.evaluate.report("ring.txt", "lossy.sqg", truth="truth.txt")
    assert json.loads(seqgraph(f"{line} --json").out) == expected
    table = [row.split() for row in seqgraph(line).out.splitlines()]
    header, original = table[table.index(["clustering"]) + 1 :][:2]
    assert dict(zip(["graph", *header], original, strict=True))["ami"] == "1.000"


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

    assert Path("lossy.png").read_bytes().startswith(b"\x89PNG")
    assert "cells 5 to 13" in Path("arcs.svg").read_text()


def test_the_demo_shows_a_smaller_graph_that_clusters_better(seqgraph):
    rows = [line.rsplit(maxsplit=3) for line in seqgraph("demo").out.splitlines()]
    table = {row[0].strip(): [cell.replace(",", "") for cell in row[1:]] for row in rows if row}

    before, after, _ = map(int, table["bytes"])
    assert after < before / 2
    before, after, chance = map(float, table["LFK NMI"])
    assert after > before > chance


def test_a_truth_file_that_fits_two_layouts_is_told_which(seqgraph):
    Path("truth.txt").write_text("".join(f"{node} {node + 1}\n" for node in range(0, 40, 2)))
    line = "evaluate ring.txt lossy.sqg --truth truth.txt --json --truth-layout"
    assert json.loads(seqgraph(f"{line} communities").out)["reference"]["nodes"] == 40
    assert json.loads(seqgraph(f"{line} pairs").out)["reference"]["nodes"] == 20
