"""Lossless mode beside SciPy's row access and beside xz -9, warm and on one thread each.

Compression is timed from the edge list on disk to the saved file, the search for k included. xz
(liblzma at preset 9) starts from the same text, already in memory.
"""

import gzip
import lzma
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from harness import best_time, data_folder, find, print_table
from scipy import sparse

import seqgraph as sg

DIRECTED = {"com-dblp.ungraph.txt.gz": False, "soc-Slashdot0902.txt.gz": True}  # from SNAP
N_QUERIES = 20_000


def microseconds_each(ask: Callable[[int], object], nodes: Sequence[int]) -> float:
    def ask_all() -> None:
        for node in nodes:
            ask(node)

    return 1e6 * best_time(ask_all) / len(nodes)


def measure(source: Path, directed: bool, scratch: Path) -> list[object]:
    name, text = source.name.split(".")[0], gzip.decompress(source.read_bytes())
    edge_list, saved, packed = (scratch / f"{name}.{kind}" for kind in ("txt", "sqg", "xz"))
    edge_list.write_bytes(text)

    def compress() -> None:
        sg.compress(edge_list, lossless=True, directed=directed, threads=1).save(saved)

    ours = best_time(compress)
    xz = best_time(lambda: packed.write_bytes(lzma.compress(text, preset=9)))

    loaded = sg.load(saved)
    rows = np.random.default_rng(0).integers(loaded.n_nodes, size=N_QUERIES)
    query = microseconds_each(loaded.successors, loaded.nodes[rows].tolist())
    scipy = microseconds_each(sparse.csr_matrix(loaded.to_scipy()).__getitem__, rows.tolist())

    size, xz_size = saved.stat().st_size, packed.stat().st_size
    times = [f"{query:.1f}", f"{query / scipy:.2f}", f"{ours:.1f}", f"{ours / xz:.2f}"]
    return [name, loaded.info()["k"], *times, f"{size:,}", f"{size / xz_size:.2f}"]


def main() -> None:
    data = data_folder(__doc__)
    queries = ["successors(u), µs", "÷ SciPy's A[u]"]
    header = ["graph", "k", *queries, "compress, s", "÷ xz -9", "file bytes", "÷ xz -9"]
    with tempfile.TemporaryDirectory() as scratch:
        sources = [(find(data, file), directed) for file, directed in DIRECTED.items()]
        print_table(header, (measure(*source, Path(scratch)) for source in sources))


if __name__ == "__main__":
    main()
