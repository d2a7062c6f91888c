"""The graph to give a detector: the stored edges, reweighted by the groups, and a few ties.

The stored edges of a large group form a long chain, and every detector cuts chains. Modularity does
so the sooner, the larger the group's *share*: its part of all strength, times the resolution. Ties
are random rings through such a group, with a weight to match. They are not edges of the input.
"""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, sums_by
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import connected_groups, in_order_of

BETWEEN_GROUPS = 0.25
"""The weight of a stored edge between groups; one inside a group weighs 1 or more."""

SMALL_SHARE, SMALL_SIZE = 0.03, 32
"""A group of no more than this share, or no more nodes, holds together without ties."""

SHARE_PER_RING, MOST_RINGS = 0.1, 3

TIE_STRENGTH = 3.0
"""A node's ties weigh this times its group's share times its strength. More would form chains."""

MENDING_STRENGTH = 1.0
"""They weigh at least this times its strength where the stored edges leave a group in pieces."""

LARGEST_SHARE = 0.45
"""Past this share, modularity may cut a group in two whatever its ties."""


def tied_graph(
    stored: CSR, prominence: Float64s, groups: Int32s, resolution: float
) -> sparse.csr_array:
    """A symmetric matrix. An edge inside a group weighs as its more prominent end, at least 1."""
    sources, targets = stored.sources(), stored.indices
    weights = np.maximum(prominence.take(sources), prominence.take(targets))
    weights[groups.take(sources) != groups.take(targets)] = BETWEEN_GROUPS
    if stored.weighted:
        weights *= stored.weights / stored.weights.mean(dtype=np.float64)
    edges = stored._replace(weights=weights)
    tied = edges.matrix() + _ties(edges, groups, resolution)
    return _deflated(tied, groups, sums_by(groups, edges.strengths()), resolution)


def _deflated(
    tied: sparse.csr_array, groups: Int32s, before: Float64s, resolution: float
) -> sparse.csr_array:
    """Scale a group whose ties lift it past LARGEST_SHARE back to the strength it had `before`."""
    after = np.bincount(groups, tied.sum(axis=1))
    inflated = (resolution * after > LARGEST_SHARE * after.sum()) & (before > 0)
    if inflated.any():
        scale = np.sqrt(np.divide(before, after, out=np.ones_like(after), where=inflated))[groups]
        tied.data *= np.repeat(scale, np.diff(tied.indptr)) * scale.take(tied.indices)
    return tied


def _ties(edges: CSR, groups: Int32s, resolution: float) -> sparse.csr_array:
    n, strengths = edges.n_nodes, np.maximum(edges.strengths(), 1)
    shares = resolution * np.bincount(groups, strengths) / strengths.sum()
    large = (shares > SMALL_SHARE) & (np.bincount(groups) > SMALL_SIZE)
    in_pieces = np.bincount(groups, connected_groups(edges, groups) == np.arange(n)) > 1
    rings = np.where(in_pieces, MOST_RINGS, large * np.ceil(shares / SHARE_PER_RING))
    rings = np.minimum(rings, MOST_RINGS)
    pull = np.maximum(TIE_STRENGTH * shares, MENDING_STRENGTH * in_pieces)

    random, ties = np.random.default_rng(0), sparse.csr_array((n, n))
    for ring in range(int(rings.max(initial=0))):
        nodes, following = _rings(np.flatnonzero(rings[groups] > ring), groups, random)
        weights = pull[groups[nodes]] / (2 * rings[groups[nodes]])
        weights *= np.sqrt(strengths[nodes] * strengths[following])
        ties += sparse.csr_array((weights, (nodes, following)), (n, n))
    return ties + ties.T


def _rings(nodes: np.ndarray, groups: Int32s, random: np.random.Generator) -> tuple[Int32s, Int32s]:
    """`nodes`, and the successor of each in a random cycle through its group."""
    shuffled = random.permutation(nodes).astype(np.int32)
    ordered = shuffled[in_order_of(groups[shuffled])]
    firsts = np.flatnonzero(np.diff(groups[ordered], prepend=-1))
    following = np.roll(ordered, -1)
    following[np.roll(firsts, -1) - 1] = ordered[firsts]
    return ordered, following
