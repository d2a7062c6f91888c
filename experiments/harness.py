"""What the benchmarks share: finding data, timing, and printing a table."""

import argparse
import logging
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from planted import planted_matrix
from scipy import sparse

from seqgraph import read_graph
from seqgraph.graph import Graph, simplified
from seqgraph.runner.lfr import LfrSettings, generate_lfr

logging.getLogger("seqgraph").setLevel(logging.ERROR)  # notices would break up the tables


def data_folder(description: str | None) -> Path:
    """The folder that ``--data`` names on the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="folder that holds the data sets")
    return parser.parse_args().data


def find(folder: Path, name: str) -> Path:
    """The file called `name` anywhere below `folder`."""
    for path in sorted(folder.rglob(name)):
        return path
    raise SystemExit(f"{name} is not in {folder}; docs/results.md names its publisher")


def large_graphs(data: Path, planted: bool = True) -> Iterator[tuple[str, sparse.csr_array]]:
    """The graphs on which speed is measured, as symmetric matrices under their names."""
    files = {"com-dblp": "com-dblp.ungraph.txt.gz", "ego-twitter": "ego-twitter-undirected.txt.gz"}
    for name, file in files.items():
        yield name, simplified(read_graph(find(data, file))).to_scipy()
    if planted:
        yield "planted", planted_matrix(400_000, 10_000_000, seed=0)[0]


def lfr_graph(n_nodes: int, mu: float = 0.5) -> tuple[Graph, list[object]]:
    """An LFR graph of ten edges a node, and its communities of 20 to 100 nodes."""
    graph, truth = generate_lfr(LfrSettings(n_nodes, mu, 20, 50, 2, 20, 100, 1), seed=0)
    return graph, truth.tolist()


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def in_turns(*sides: Callable[[], object], repeats: int) -> list[float]:
    """The best time of each side, when they take turns."""
    times = [[best_time(side, 1) for side in sides] for _ in range(repeats)]
    return [min(each) for each in zip(*times, strict=True)]


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print("| " + " | ".join(header) + " |")
    print("|---|" + "--:|" * (len(header) - 1))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
