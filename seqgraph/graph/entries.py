"""Reading CSR rows inside kernels. Positions are unsigned, which spares each read a sign test."""

import numpy as np

from seqgraph.graph.csr import CSR
from seqgraph.runtime.jit import helper, inlined, prefetch

NO_ENTRY = -1


@inlined
def entries(graph: CSR, node: int) -> range:
    return range(np.uint64(graph.indptr[node]), np.uint64(graph.indptr[node + 1]))


@inlined
def neighbor_at(graph: CSR, entry: int) -> np.uint32:
    return np.uint32(graph.indices[entry])


@inlined
def weight_at(graph: CSR, entry: int) -> float:
    return float(graph.weights[entry]) if len(graph.weights) else 1.0


@helper
def find_entry(graph: CSR, node: int, neighbor: int) -> int:
    """The entry of `neighbor` in the row of `node`, or NO_ENTRY, by a branchless binary search."""
    low, size = graph.indptr[node], graph.indptr[node + 1] - graph.indptr[node]
    while size > 1:
        half = size >> 1
        low += half * (graph.indices[low + half] <= neighbor)
        size -= half
    return low if size and graph.indices[low] == neighbor else NO_ENTRY


@inlined
def prefetch_rows(graph: CSR, later: int, sooner: int) -> None:
    """Prefetch where the row of a `later` node lies, and the row of one that comes `sooner`."""
    prefetch(graph.indptr, later)
    for ahead in (0, 16):  # two cache lines
        prefetch(graph.indices, graph.indptr[sooner] + ahead)
        if len(graph.weights):
            prefetch(graph.weights, graph.indptr[sooner] + ahead)
