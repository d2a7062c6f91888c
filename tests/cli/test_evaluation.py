import json
import re
from pathlib import Path

import seqgraph as sg


def test_evaluate(seqgraph):
    Path("truth.txt").write_text("".join(f"{node} {node // 8}\n" for node in range(40)))
    line = "evaluate ring.txt lossy.sqg --truth truth.txt"

    expected = sg.evaluate.report("ring.txt", "lossy.sqg", truth="truth.txt")
    assert json.loads(seqgraph(f"{line} --json").out) == expected
    assert seqgraph(line).out == f"{expected}\n"


def test_the_demo_shows_one_small_file_that_is_good_at_every_scale(seqgraph):
    rows = re.findall(r"^  (\S.*?)" + r" +([\d,.]+)" * 3 + " *$", seqgraph("demo").out, re.M)
    table = {name: [float(cell.replace(",", "")) for cell in cells] for name, *cells in rows}

    stored, whole, random = table["edges"]
    assert stored == random < whole and table["bytes"][0] < table["bytes"][1]
    by_resolution = [scores for name, scores in table.items() if "communities" in name]
    assert len(by_resolution) == 4
    assert all(ours > 0.95 * whole > 0 for ours, whole, _ in by_resolution)
    assert by_resolution[-1][0] > by_resolution[-1][2]
    assert table["10"][0] > table["10"][1] - 0.02 > 0.7


def test_a_truth_file_that_fits_two_layouts_is_told_which(seqgraph):
    Path("truth.txt").write_text("".join(f"{node} {node + 1}\n" for node in range(0, 40, 2)))
    line = "evaluate ring.txt lossy.sqg --truth truth.txt --json --truth-layout"
    assert json.loads(seqgraph(f"{line} communities").out)["reference"]["nodes"] == 40
    assert json.loads(seqgraph(f"{line} pairs").out)["reference"]["nodes"] == 20
