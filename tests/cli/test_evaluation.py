import json
from pathlib import Path

import seqgraph as sg


def test_evaluate(seqgraph):
    Path("truth.txt").write_text("".join(f"{node} {node // 8}\n" for node in range(40)))
    line = "evaluate ring.txt lossy.sqg --truth truth.txt"

    expected = sg.evaluate.report("ring.txt", "lossy.sqg", truth="truth.txt")
    assert json.loads(seqgraph(f"{line} --json").out) == expected
    assert seqgraph(line).out == f"{expected}\n"


def test_the_demo_shows_a_smaller_graph_that_clusters_better(seqgraph):
    rows = [line.rsplit(maxsplit=3) for line in seqgraph("demo").out.splitlines()]
    table = {row[0].strip(): [cell.replace(",", "") for cell in row[1:]] for row in rows if row}

    before, after, _ = map(int, table["bytes"])
    assert after < before / 5
    before, after, chance = map(float, table["AMI, greedy modularity"])
    assert after > max(before, chance) + 0.05


def test_a_truth_file_that_fits_two_layouts_is_told_which(seqgraph):
    Path("truth.txt").write_text("".join(f"{node} {node + 1}\n" for node in range(0, 40, 2)))
    line = "evaluate ring.txt lossy.sqg --truth truth.txt --json --truth-layout"
    assert json.loads(seqgraph(f"{line} communities").out)["reference"]["nodes"] == 40
    assert json.loads(seqgraph(f"{line} pairs").out)["reference"]["nodes"] == 20
