"""A large graph with planted communities of very different sizes, made in chunks."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

SMALLEST, LARGEST, MIXING = 20, 5_000, 0.35
CHUNK = 2_000_000

Edges = tuple[np.ndarray, np.ndarray]


def planted_edges(n_nodes: int, n_edges: int, seed: int) -> tuple[np.ndarray, Iterator[Edges]]:
    """Each node's community, and `n_edges` random edges, a few of which are loops or repeats.

    Sizes follow a power law of exponent 2, so most communities lie far below modularity's
    resolution limit. An edge leads from a random node to one of its own community, whose first
    members are its hubs, or with the chance MIXING to any node. Ids tell nothing of either.
    """
    random = np.random.default_rng(seed)
    sizes = np.minimum(SMALLEST * (1 + random.pareto(1, n_nodes // SMALLEST + 1)), LARGEST)
    starts = np.concatenate([[0], np.cumsum(sizes.astype(np.int64))])
    starts = np.append(starts[starts <= max(n_nodes - SMALLEST, 0)], n_nodes)
    by_place = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    ids = random.permutation(n_nodes)

    def chunks() -> Iterator[Edges]:
        for done in range(0, n_edges, CHUNK):
            count = min(CHUNK, n_edges - done)
            sources = random.integers(n_nodes, size=count)
            first, last = starts[by_place[sources]], starts[by_place[sources] + 1]
            inside = first + (random.power(0.5, count) * (last - first)).astype(np.int64)
            anywhere = random.integers(n_nodes, size=count)
            yield ids[sources], ids[np.where(random.random(count) < MIXING, anywhere, inside)]

    return by_place[np.argsort(ids)], chunks()


def planted_matrix(n_nodes: int, n_edges: int, seed: int) -> tuple[sparse.csr_array, np.ndarray]:
    """That graph as a symmetric matrix of ones without loops, and each node's community."""
    communities, chunks = planted_edges(n_nodes, n_edges, seed)
    ends = np.concatenate([np.array(chunk, np.int32) for chunk in chunks], axis=1)
    ends = ends[:, ends[0] != ends[1]]
    arcs = sparse.csr_array((np.ones(ends.shape[1], np.bool_), tuple(ends)), (n_nodes, n_nodes))
    return (arcs + arcs.T).astype(np.float64), communities
