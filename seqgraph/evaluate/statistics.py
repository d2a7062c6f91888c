"""The statistics by which the lossless papers describe a graph."""

from typing import Any

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.formats import as_graph
from seqgraph.graph import Graph, simplified
from seqgraph.runtime.jit import kernel
from seqgraph.runtime.threads import interruptibly


def graph_statistics(graph: Any) -> dict[str, Any]:
    """Counts, reciprocity (the papers' Fre), and average and global clustering (Acc and Gcc).

    Parameters
    ----------
    graph : path, matrix, edge array or graph object
        Anything that :func:`seqgraph.read_graph` takes. Its weights play no part.

    Returns
    -------
    dict
        ``nodes``, ``edges``, ``directed`` and three ratios, which ignore self-loops and are 0 with
        nothing to count. ``reciprocity`` is the share of arcs whose reverse exists, so 1 for an
        undirected graph. ``average_clustering`` and ``global_clustering`` ignore direction; a node
        with under two neighbours counts as 0 in the average.

    Examples
    --------
    >>> import networkx as nx
    >>> found = graph_statistics(nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 0), (2, 3)]))
    >>> found["edges"], found["reciprocity"], found["global_clustering"]
    (5, 0.4, 0.6)
    """
    graph = as_graph(graph)
    simple = simplified(graph)
    degrees = np.diff(simple.indptr)
    wedges = degrees * (degrees - 1) / 2
    triangles = _triangles_at_nodes(simple)
    arcs = len(graph.indices) - graph.n_loops
    return {
        "nodes": graph.n_nodes,
        "edges": graph.n_edges,
        "directed": graph.directed,
        "reciprocity": _ratio(2 * (arcs - simple.n_edges), arcs),  # reciprocal arcs merge
        "average_clustering": _ratio((triangles / np.maximum(wedges, 1)).sum(), graph.n_nodes),
        "global_clustering": _ratio(int(triangles.sum()), wedges.sum()),
    }


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else 0.0


def _triangles_at_nodes(simple: Graph) -> Int64s:
    """The number of triangles at each node of an undirected graph without self-loops.

    Each edge is followed only towards its end of higher degree, so no list exceeds √(2m) nodes,
    and counting takes O(m^1.5) time however large the hubs.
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
