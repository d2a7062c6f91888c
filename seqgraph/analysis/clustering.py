"""Community detection, by the usual libraries, on a graph or on what compression kept of it."""

import random
import threading
from typing import Any

import numpy as np
from scipy import sparse

from seqgraph.arrays import Int64s
from seqgraph.limits import MAX_SEED, check_choice, check_integer
from seqgraph.runtime.extras import require
from seqgraph.runtime.notices import counted, notice

ALGORITHMS = ("louvain", "leiden", "cnm", "infomap")

_SLOW_LOUVAIN_EDGES = 200_000

_igraph_generator = threading.Lock()  # igraph has one random generator for the whole process


def detect(matrix: sparse.csr_array, algorithm: str, seed: int) -> Int64s:
    """The community of each row of a symmetric matrix of weights, the largest numbered 0.

    The diagonal is ignored, and a node without edges is a community of its own.
    """
    check_choice("algorithm", algorithm, ALGORITHMS)
    seed = check_integer("seed", seed, 0, MAX_SEED)
    upper = sparse.triu(matrix, k=1, format="csr").astype(np.float64)
    upper.eliminate_zeros()
    edges = upper.tocoo()
    linked, ends = np.unique(np.concatenate(edges.coords), return_inverse=True)
    pairs, weights = ends.reshape(2, -1).T.tolist(), edges.data.tolist()

    communities = len(linked) + np.arange(matrix.shape[0])
    if pairs and algorithm == "louvain":
        communities[linked] = _by_python_louvain(len(linked), pairs, weights, seed)
    elif pairs:
        communities[linked] = _by_igraph(len(linked), pairs, weights, algorithm, seed)
    return _numbered_by_size(communities)


def _by_python_louvain(
    n_nodes: int, pairs: list[list[int]], weights: list[float], seed: int
) -> list[int]:
    import networkx
    from community import community_louvain

    if len(pairs) >= _SLOW_LOUVAIN_EDGES:
        notice(
            f"python-louvain is slow on {counted(len(pairs), 'edge')}; "
            "the algorithm leiden, which needs igraph, is many times faster"
        )
    graph = networkx.empty_graph(n_nodes)
    graph.add_weighted_edges_from((*pair, each) for pair, each in zip(pairs, weights, strict=True))
    generator = np.random.RandomState(np.random.MT19937(seed))
    partition = community_louvain.best_partition(graph, random_state=generator)
    return [partition[node] for node in range(n_nodes)]


def _by_igraph(
    n_nodes: int, pairs: list[list[int]], weights: list[float], algorithm: str, seed: int
) -> list[int]:
    igraph = require("igraph", f"the algorithm {algorithm}")
    graph = igraph.Graph(n=n_nodes, edges=pairs)
    with _igraph_generator:
        igraph.set_random_number_generator(random.Random(seed))
        try:
            return _igraph_clustering(graph, weights, algorithm).membership
        finally:
            igraph.set_random_number_generator(random)  # its default; igraph has no getter


def _igraph_clustering(graph: Any, weights: list[float], algorithm: str) -> Any:
    if algorithm == "leiden":
        return graph.community_leiden("modularity", weights=weights, n_iterations=2)
    if algorithm == "cnm":
        return graph.community_fastgreedy(weights).as_clustering()
    return graph.community_infomap(edge_weights=weights)


def _numbered_by_size(communities: Int64s) -> Int64s:
    """Renumber from the largest community down; among equals, by their first nodes."""
    _, firsts, members, sizes = np.unique(
        communities, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((firsts, -sizes)))[members]
