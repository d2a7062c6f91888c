"""Lossless mode beside SciPy's row access and beside xz -9, on one thread each.

Queries ask for 5,000 random nodes. Kernels are compiled beforehand, but every run has a freshly
loaded file, so its time includes what the first query sets up. Loading is timed apart. SciPy's
``A[u]`` is that of a csr_matrix, which is quicker than a csr_array's. The last columns switch off
the caches, which shows what a graph too large for them can expect.

Compression is timed from the edge list on disk to the saved file, the search for k included. xz
(liblzma at preset 9) starts from the same text, already in memory.
"""

import gzip
import lzma
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from harness import best_time, data_folder, find, print_table
from scipy import sparse

import seqgraph as sg
from seqgraph.storage.graph import section

DIRECTED = {  # from SNAP
    "facebook_combined": False,
    "wiki-Vote": True,
    "com-dblp.ungraph": False,
    "soc-Slashdot0902": True,
}
N_QUERIES = 5_000
REPEATS = 5


def ask_each(ask: Callable[[int], object], nodes: Sequence[int]) -> None:
    for node in nodes:
        ask(node)


def fresh_times(saved: Path, labels: list[int]) -> tuple[float, float]:
    """Seconds for single calls and for one batch."""
    files = [sg.load(saved) for _ in range(2 * REPEATS)]
    singly = best_time(lambda: ask_each(files.pop().successors, labels), REPEATS)
    return singly, best_time(lambda: files.pop().successors_batch(labels), REPEATS)


@contextmanager
def without_caches() -> Iterator[None]:
    usual, section.CACHE_BYTES = section.CACHE_BYTES, 0
    try:
        yield
    finally:
        section.CACHE_BYTES = usual


def query_row(saved: Path) -> list[object]:
    loaded = sg.load(saved)
    rows = np.random.default_rng(0).integers(loaded.n_nodes, size=N_QUERIES).tolist()
    matrix, labels = sparse.csr_matrix(loaded.to_scipy()), loaded.nodes[rows].tolist()
    expected = [loaded.nodes[matrix[row].indices].tolist() for row in rows]
    assert loaded.successors_batch(labels) == list(map(loaded.successors, labels)) == expected

    scipy = best_time(lambda: ask_each(matrix.__getitem__, rows), REPEATS)
    times = fresh_times(saved, labels)
    with without_caches():
        times += fresh_times(saved, labels)
    load = f"{1e3 * best_time(lambda: sg.load(saved)):.0f}"
    ratios = [f"{time / scipy:.2f}" for time in times]
    return [saved.stem, loaded.info()["k"], load, f"{1e6 * scipy / N_QUERIES:.0f}", *ratios]


def compression_row(source: Path, directed: bool, saved: Path) -> list[object]:
    text = gzip.decompress(source.read_bytes())
    edge_list, packed = saved.with_suffix(".txt"), saved.with_suffix(".xz")
    edge_list.write_bytes(text)

    def compress() -> None:
        sg.compress(edge_list, lossless=True, directed=directed, threads=1).save(saved)

    ours = best_time(compress)
    xz = best_time(lambda: packed.write_bytes(lzma.compress(text, preset=9)))
    size, xz_size = saved.stat().st_size, packed.stat().st_size
    return [saved.stem, f"{ours:.1f}", f"{ours / xz:.2f}", f"{size:,}", f"{size / xz_size:.2f}"]


def main() -> None:
    data = data_folder(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        files = {name: Path(scratch, f"{name.split('.')[0]}.sqg") for name in DIRECTED}
        rows = (
            compression_row(find(data, f"{name}.txt.gz"), DIRECTED[name], saved)
            for name, saved in files.items()
        )
        print_table(["graph", "compress, s", "÷ xz -9", "file bytes", "÷ xz -9"], rows)
        ratios = [
            "successors ÷ A[u]",
            "successors_batch ÷ A[u]",
            "single, no cache",
            "batch, no cache",
        ]
        header = ["graph", "k", "load, ms", "SciPy's A[u], µs", *ratios]
        print_table(header, map(query_row, files.values()))


if __name__ == "__main__":
    main()
