"""From an edge list on disk to communities, with and without compressing first.

Both ways use seqgraph's reader and the same detector, warm. Modularity is on the whole graph.
"""

import tempfile
import time
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
from harness import data_folder, large_graphs, print_table
from quality import labelled
from scipy import sparse

import seqgraph as sg
from seqgraph.community.partitions import modularity

FAST, SLOW = ("consensus", "leiden"), ("infomap",)
SMALLER = ("facebook-pages", "cornell")
"""The graphs that also get the slow detector."""


def timed(source: Path, algorithm: str, graph: sg.Graph) -> tuple[float, float]:
    started = time.perf_counter()
    found = sg.cluster(source, algorithm=algorithm)
    seconds = time.perf_counter() - started
    return seconds, modularity(graph.csr, np.array(list(found.values())))


def rows(name: str, matrix: sparse.csr_array, scratch: Path) -> Iterator[list[str]]:
    text, saved = scratch / "edges.txt", scratch / "graph.sqg"
    sg.write_graph(matrix, text)
    graph = sg.read_graph(text, directed=False)
    sg.compress(text).save(saved)
    sg.load(saved).proximity("groups")  # so far, only to load the kernels

    started = time.perf_counter()
    sg.compress(text).save(saved)
    compressing = time.perf_counter() - started
    for algorithm in FAST + SLOW * (name in SMALLER):
        (whole, before), (again, after) = (timed(x, algorithm, graph) for x in (text, saved))
        seconds = [f"{each:.1f}" for each in (whole, compressing + again, again)]
        ratio = f"{(compressing + again) / whole:.2f}"
        yield [name, algorithm, *seconds, ratio, f"{before:.3f} / {after:.3f}"]


def main() -> None:
    data = data_folder(__doc__)
    smaller = [(name, labelled(data, name).graph.to_scipy()) for name in SMALLER]
    graphs = chain(smaller, large_graphs(data))
    seconds = ["whole graph, s", "compress first, s", "from the saved file, s"]
    header = ["graph", "detector", *seconds, "compress first ÷ whole", "modularity, whole / file"]
    with tempfile.TemporaryDirectory() as scratch:
        print_table(header, (row for graph in graphs for row in rows(*graph, Path(scratch))))


if __name__ == "__main__":
    main()
