"""The default method beside NetworKit's local similarity sparsifier, warm and from memory.

Both sides get the same threads. Peak memory is that of a fresh process, above what it held before
it loaded the graph; measuring it needs Linux.
"""

import multiprocessing
import re
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import networkit
import numpy as np
from harness import best_time, data_folder, find, lfr_graph, print_table
from scipy import sparse

import seqgraph as sg
from seqgraph.runtime.threads import thread_count

NETWORKS = ("com-dblp.ungraph.txt.gz", "ego-twitter-undirected.txt.gz")
ALL_THREADS = thread_count(None)

SHAPES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "star": lambda nodes: np.zeros_like(nodes),
    "path": lambda nodes: nodes - 1,
    "paths of 10 nodes": lambda nodes: nodes - (nodes % 10 > 0),
}
"""The node that each node but the first is joined to."""


def ours(graph: sg.Graph, threads: int) -> Callable[[], object]:
    return lambda: sg.compress(graph, threads=threads)


def theirs(graph: sg.Graph, threads: int) -> Callable[[], object]:
    networkit.setNumberOfThreads(threads)
    peer = networkit.Graph(graph.n_nodes)
    peer.addEdges(tuple(ends.astype(np.uint64) for ends in sparse.triu(graph.to_scipy()).coords))
    peer.indexEdges()
    sparsifier = networkit.sparsification.LocalSimilaritySparsifier()
    return partial(sparsifier.getSparsifiedGraphOfSize, peer, 0.4)


def network_rows(data: Path) -> Iterator[list[object]]:
    for file in NETWORKS:
        graph = sg.read_graph(find(data, file), directed=False)
        for threads in sorted({1, ALL_THREADS}):
            mine, peer = (best_time(side(graph, threads), 5) for side in (ours, theirs))
            yield [file.split(".")[0], threads, f"{mine:.2f}", f"{peer:.2f}", f"{mine / peer:.2f}"]


def resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s+(\d+)", Path("/proc/self/status").read_text())[0])


def peak_bytes(side: Callable[..., Callable[[], object]], saved: Path) -> int:
    side(lfr_graph(1000), ALL_THREADS)()
    before = resident_bytes("VmRSS")
    with np.load(saved) as arrays:
        work = side(sg.Graph(**arrays, directed=False), ALL_THREADS)
    Path("/proc/self/clear_refs").write_text("5")  # the peak starts again from here
    work()
    return resident_bytes("VmHWM") - before


def lfr_rows() -> Iterator[list[object]]:
    first = None
    for graph in map(lfr_graph, (10**5, 10**6)):
        times = np.array([best_time(side(graph, ALL_THREADS)) for side in (ours, theirs)])
        first = times if first is None else first
        with tempfile.TemporaryDirectory() as scratch:
            saved = Path(scratch, "graph.npz")
            np.savez(saved, nodes=graph.nodes, indptr=graph.indptr, indices=graph.indices)
            fresh = multiprocessing.get_context("spawn")
            with ProcessPoolExecutor(1, fresh, max_tasks_per_child=1) as pool:
                peaks = list(pool.map(peak_bytes, (ours, theirs), (saved, saved)))
        timed = [f"{t:.1f} ({t / base:.1f}×)" for t, base in zip(times, first, strict=True)]
        yield [f"{graph.n_edges:,}", *timed, *(f"{peak / graph.n_edges:.0f}" for peak in peaks)]


def shape_rows() -> Iterator[list[object]]:
    for name, joined_to in SHAPES.items():
        times = []
        for nodes in (np.arange(1, 10**5), np.arange(1, 10**6)):
            graph = sg.read_graph(np.column_stack([nodes, joined_to(nodes)]), directed=False)
            times.append(best_time(ours(graph, ALL_THREADS)))
        yield [name, *(f"{time:.2f}" for time in times), f"{times[1] / times[0]:.1f}×"]


def main() -> None:
    data = data_folder(__doc__)
    print_table(["graph", "threads", "grow, s", "NetworKit, s", "ratio"], network_rows(data))
    memory = ["grow, bytes an edge", "NetworKit, bytes an edge"]
    print_table(["LFR edges", "grow, s", "NetworKit, s", *memory], lfr_rows())
    print_table(["shape", "10⁵ nodes, s", "10⁶ nodes, s", "growth"], shape_rows())


if __name__ == "__main__":
    main()
