"""The detectors of an experiment: those of ``cluster``, and four more that only judge a graph."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh

from seqgraph.analysis.detectors import ALGORITHMS, by_igraph, detect
from seqgraph.arrays import Int32s
from seqgraph.community.partitions import numbered_by_size
from seqgraph.runner.networkit_calls import seeded_networkit, to_networkit

_IGRAPH_DETECTORS = {
    "label_propagation": lambda graph, weights: graph.community_label_propagation(weights),
    "walktrap": lambda graph, weights: graph.community_walktrap(weights).as_clustering(),
}
DETECTORS = (*ALGORITHMS, *_IGRAPH_DETECTORS, "spectral", "ecg")
WITHOUT_IGRAPH = {"consensus", "louvain", "spectral"}

_LARGE_SHARE = 0.01
_EIGENVECTOR_TOLERANCE = 1e-4
_K_MEANS_STARTS = 3
_ECG_ENSEMBLE = 16
_ECG_LEAST_WEIGHT = 0.05


def run_detector(matrix: sparse.csr_array, detector: str, seed: int, resolution: float) -> Int32s:
    """Each row's community, by any of `DETECTORS` but :func:`spectral`, which needs a count."""
    if detector in _IGRAPH_DETECTORS:
        return by_igraph(matrix, seed, _IGRAPH_DETECTORS[detector], f"the detector {detector}")
    if detector == "ecg":
        return detect(_ecg_weights(matrix, seed), "leiden", seed, resolution)
    return detect(matrix, detector, seed, resolution, threads=1)


def count_large(cover: sparse.csr_array) -> int:
    """How many communities hold at least 1% of the nodes; if none does, how many there are."""
    sizes = cover.sum(axis=0)
    return int(np.count_nonzero(sizes >= _LARGE_SHARE * cover.shape[0])) or len(sizes)


def spectral(matrix: sparse.csr_array, count: int, seed: int) -> Int32s:
    """At most `count` communities, by k-means on the directions of the leading eigenvectors.

    After Qin and Rohe, "Regularized Spectral Clustering under the Degree-Corrected Stochastic
    Blockmodel": the mean strength is added to each, so that a dangling tree claims no eigenvector.
    """
    from sklearn.cluster import KMeans
    from sklearn.preprocessing import normalize

    n = matrix.shape[0]
    if not matrix.nnz or count >= n:
        return np.arange(n, dtype=np.int32)
    strengths = matrix.sum(axis=1)
    scaling = sparse.diags_array((strengths + strengths.mean()) ** -0.5)
    start = np.random.default_rng(seed).random(n)
    _, vectors = eigsh(
        scaling @ matrix @ scaling, count, which="LA", v0=start, tol=_EIGENVECTOR_TOLERANCE
    )
    vectors[strengths == 0] = 0  # only rounding would give such a node a direction
    k_means = KMeans(count, n_init=_K_MEANS_STARTS, random_state=seed)
    return numbered_by_size(k_means.fit_predict(normalize(vectors)))


def _ecg_weights(matrix: sparse.csr_array, seed: int) -> sparse.csr_array:
    """Co-association as weights, after Poulin and Théberge's "Ensemble Clustering for Graphs".

    An edge weighs the share of first-level Louvain passes that keep its ends together, and the
    least outside the 2-core, where every pass would.
    """
    upper = sparse.triu(matrix, k=1)
    together = np.zeros(upper.nnz)
    with seeded_networkit("the detector ecg", seed) as networkit:
        graph = to_networkit(networkit, upper)
        for _ in range(_ECG_ENSEMBLE):
            louvain = networkit.community.PLM(graph, par="none randomized", recurse=False)
            communities = np.array(louvain.run().getPartition().getVector())
            together += communities[upper.row] == communities[upper.col]
        cores = np.array(networkit.centrality.CoreDecomposition(graph).run().scores())
    together[np.minimum(cores[upper.row], cores[upper.col]) < 2] = 0
    weights = _ECG_LEAST_WEIGHT + (1 - _ECG_LEAST_WEIGHT) * together / _ECG_ENSEMBLE
    half = sparse.csr_array((weights, upper.coords), shape=upper.shape)
    return half + half.T
