"""What compression is compared with: sparsifiers that keep a given number of edges.

Each gives every edge a score, and the best edges are kept with their weights. The usual cut, a
threshold on the score, could not give an exact count.
"""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s
from seqgraph.evaluate.edges import random_edges, top_scoring
from seqgraph.runner.networkit_calls import seeded_networkit, to_networkit

NETWORKIT_SPARSIFIERS = {
    "local_similarity": "LocalSimilaritySparsifier",
    "local_degree": "LocalDegreeSparsifier",
}
BASELINES = ("random", *NETWORKIT_SPARSIFIERS, "disparity", "threshold", "strongest")


def sparsify(adjacency: sparse.csr_array, baseline: str, edges: int, seed: int) -> sparse.csr_array:
    """The `edges` edges that one of `BASELINES` keeps of a symmetric matrix of positive weights."""
    if baseline == "random":
        return random_edges(adjacency, edges, seed)
    upper = sparse.triu(adjacency, k=1)
    if baseline == "threshold":
        scores = upper.data
    elif baseline == "disparity":
        scores = _disparity_scores(upper)
    elif baseline == "strongest":
        scores = _strongest_scores(upper, seed)
    else:
        scores = _networkit_scores(upper, baseline, seed)
    return top_scoring(upper, scores, edges, seed)


def _disparity_scores(upper: sparse.coo_array) -> Float64s:
    """Minus the logarithm of an edge's p-value, at the end where that is smaller.

    After Serrano, Boguñá and Vespignani, "Extracting the multiscale backbone of complex weighted
    networks": if a node of degree k split its strength at random, an edge would get at least the
    share s with a chance of (1 − s)^(k − 1).
    """
    from scipy.special import xlog1py

    ends, weights = np.concatenate(upper.coords), np.tile(upper.data, 2)
    shares = weights / np.bincount(ends, weights)[ends]
    return -xlog1py(np.bincount(ends)[ends] - 1, -shares).reshape(2, -1).min(axis=0)


def _strongest_scores(upper: sparse.coo_array, seed: int) -> Float64s:
    """Each node's heaviest edge first, then each one's second; within a round, by weight."""
    ends, weights = np.concatenate(upper.coords), np.tile(upper.data, 2)
    order = np.lexsort((np.random.default_rng(seed).random(len(ends)), -weights, ends))
    places = np.empty(len(ends), np.int64)
    places[order] = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
    return upper.data / (2 * upper.data.max()) - places.reshape(2, -1).min(axis=0)


def _networkit_scores(upper: sparse.coo_array, baseline: str, seed: int) -> Float64s:
    with seeded_networkit(f"the baseline {baseline}", seed) as networkit:
        sparsifier = getattr(networkit.sparsification, NETWORKIT_SPARSIFIERS[baseline])()
        return np.array(sparsifier.scores(to_networkit(networkit, upper)))
