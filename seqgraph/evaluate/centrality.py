"""Centralities of an undirected graph, and how well they survive the loss of edges."""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s
from seqgraph.graph.csr import csr_of
from seqgraph.runtime.jit import kernel

CENTRALITIES = ("degree", "strength", "pagerank", "betweenness")
CORRELATIONS = ("pearson", "spearman")

_DAMPING = 0.85
_PAGERANK_TOLERANCE = 1e-9
_PAGERANK_STEPS = 135  # enough for the tolerance, which the rounding at a large hub may never meet
_SIGNIFICANT_DECIMALS = 10


def sampled_sources(whole: sparse.csr_array, count: int, seed: int) -> Int64s | None:
    """`count` random nodes with edges to start shortest paths from; None if that is all of them."""
    linked = np.flatnonzero(np.diff(whole.indptr))
    if count >= len(linked):
        return None
    return np.random.default_rng(seed).choice(linked, count, replace=False)


def centrality(name: str, adjacency: sparse.csr_array, sources: Int64s | None) -> Float64s:
    """One of `CENTRALITIES` for every node. Strength and PageRank use the weights.

    Betweenness counts the paths of fewest edges that start at `sources`, or if None anywhere.
    """
    if name == "degree":
        return np.diff(adjacency.indptr).astype(np.float64)
    if name == "strength":
        return adjacency.sum(axis=1)
    return _pagerank(adjacency) if name == "pagerank" else _betweenness(adjacency, sources)


def correlation(name: str, before: Float64s, after: Float64s) -> float | None:
    """One of `CORRELATIONS`, or None if a side is constant and so has none."""
    from scipy.stats import pearsonr, spearmanr

    sides = [_without_rounding_noise(before), _without_rounding_noise(after)]
    if not all(np.ptp(side) > 0 for side in sides):  # or NaN, where counts of paths overflowed
        return None
    return float((spearmanr if name == "spearman" else pearsonr)(*sides).statistic)


def _pagerank(adjacency: sparse.csr_array) -> Float64s:
    """Power iteration, in which a node without edges passes its rank to all nodes alike.

    igraph's PageRank would need an extra, and SciPy's solvers keep BLAS threads spinning, which
    on a busy machine cost several times the whole report.
    """
    n, strengths = adjacency.shape[0], adjacency.sum(axis=1)
    strengths[strengths == 0] = 1
    ranks = np.full(n, 1 / n)
    for _ in range(_PAGERANK_STEPS):
        before, ranks = ranks, _DAMPING * (adjacency @ (ranks / strengths))
        ranks += (1 - ranks.sum()) / n
        if np.abs(ranks - before).sum() < _PAGERANK_TOLERANCE:
            break
    return ranks


def _betweenness(adjacency: sparse.csr_array, sources: Int64s | None) -> Float64s:
    """igraph's takes several times as long, and holds the GIL meanwhile."""
    rows = csr_of(adjacency)
    starts = np.flatnonzero(rows.degrees()) if sources is None else sources
    return _dependencies(rows.indptr, rows.indices, starts) / 2


@kernel
def _dependencies(indptr: Int64s, indices: Int32s, sources: Int64s) -> Float64s:
    """Brandes's algorithm: each node's share of the shortest paths from `sources`, summed."""
    n = len(indptr) - 1
    total, paths, beyond = np.zeros(n), np.zeros(n), np.zeros(n)
    depths, queue = np.full(n, -1, np.int32), np.empty(n, np.int32)
    steps = np.empty((len(indices) // 2, 2), np.int32)  # the edges on shortest paths, as found
    for source in sources:
        queue[0], depths[source], paths[source] = source, 0, 1
        head, reached, n_steps = 0, 1, 0
        while head < reached:
            node = queue[head]
            head += 1
            for other in indices[indptr[node] : indptr[node + 1]]:
                if depths[other] < 0:
                    queue[reached], depths[other] = other, depths[node] + 1
                    reached += 1
                if depths[other] > depths[node]:
                    paths[other] += paths[node]
                    steps[n_steps, 0], steps[n_steps, 1] = node, other
                    n_steps += 1
        for step in range(n_steps - 1, -1, -1):
            node, other = steps[step, 0], steps[step, 1]
            beyond[node] += paths[node] / paths[other] * (1 + beyond[other])
        beyond[source] = 0
        for node in queue[:reached]:
            total[node] += beyond[node]
            depths[node], paths[node], beyond[node] = -1, 0, 0
    return total


def _without_rounding_noise(values: Float64s) -> Float64s:
    """Nodes in the same position must rank alike, in whatever order their sums were taken."""
    return np.round(values / float(values.max() or 1), _SIGNIFICANT_DECIMALS)
