"""Triangle counts in O(m^1.5) time and O(m) memory, however large the hubs."""

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.graph import Graph
from seqgraph.runtime.jit import kernel
from seqgraph.runtime.threads import interruptibly


def triangles_at_nodes(simple: Graph) -> Int64s:
    """The number of triangles at each node of an undirected graph without self-loops.

    Each edge is followed only towards its end of higher degree, so no list exceeds √(2m) nodes.
    """
    degrees = np.diff(simple.indptr)
    rank = np.argsort(np.argsort(degrees, kind="stable")).astype(np.int32)
    upward = np.repeat(rank, degrees) < rank[simple.indices]
    indptr = np.concatenate([[0], np.cumsum(upward)])[simple.indptr]
    triangles = np.zeros(simple.n_nodes, dtype=np.int64)
    marked_by = np.full(simple.n_nodes, -1, dtype=np.int32)
    interruptibly(lambda: _count(indptr, simple.indices[upward], marked_by, triangles))
    return triangles


@kernel
def _count(indptr: Int64s, higher: Int32s, marked_by: Int32s, triangles: Int64s) -> None:
    for low in range(len(triangles)):
        above = higher[indptr[low] : indptr[low + 1]]
        for node in above:
            marked_by[node] = low
        for middle in above:
            for high in higher[indptr[middle] : indptr[middle + 1]]:
                if marked_by[high] == low:
                    triangles[low] += 1
                    triangles[middle] += 1
                    triangles[high] += 1
