"""The weighted graphs that a file offers to a detector.

The paper's proximity falls with distance in the sequence. The default graph reweights the stored
edges by the communities, and adds a few *synthetic edges*, which are not edges of the input. The
stored edges of a large community form a long chain, and every detector cuts chains. Modularity does
so the sooner, the larger the community's *share*: its part of all strength, times the resolution.
Synthetic edges are random rings through such a community, with a weight to match.
"""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, sums_by
from seqgraph.compressed.communities import FileCommunities
from seqgraph.errors import ParameterError
from seqgraph.graph import simplified
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import connected_groups, in_order_of
from seqgraph.graph.weights import positive_weights, relative_weights
from seqgraph.limits import Scale, check_choice
from seqgraph.sequence.linearization import Linearization
from seqgraph.sequence.objective import estimate_alpha

PAIRS = ("edges", "window", "groups", "stored")

BETWEEN_LEAVES = 2.5
"""The layout keeps few edges between the leaves of a group, so each counts this many times."""

BETWEEN_GROUPS = 0.25
"""The weight of a stored edge between groups; one inside a group weighs 1 or more."""

SMALL_SHARE, SMALL_SIZE = 0.03, 32
"""A group of no more than this share, or no more nodes, holds together without synthetic edges."""

SHARE_PER_RING, MOST_RINGS = 0.1, 3

RING_STRENGTH = 2.0
"""A node's synthetic edges weigh this times its group's share times its strength."""

JOINING_STRENGTH = 1.0
"""They weigh at least this times its strength where the stored edges leave a group in pieces."""

LARGEST_SHARE = 0.45
"""Past this share, modularity may cut a group in two whatever its synthetic edges."""


def proximity_graph(
    file: FileCommunities, pairs: str, resolution: float | None = None, threads: int | None = None
) -> sparse.csr_array:
    """The symmetric matrix over the nodes that `pairs` names."""
    contents = file.contents
    if check_choice("pairs", pairs, PAIRS) != "groups" and resolution is not None:
        raise ParameterError(f'only pairs="groups" has a resolution; leave it out for "{pairs}"')
    if pairs == "stored":
        return simplified(contents.stored_graph(weighted=False)).to_scipy()
    if pairs != "groups":
        return paper_proximity(contents.linearization, estimate_alpha(contents.counts.k), pairs)
    if contents.keeps_every_edge:
        return positive_weights(file.edges()).matrix().astype(np.float64)
    groups = file.cut(Scale(resolution), threads)
    return graph_on_cut(file, groups, resolution or contents.resolution)


def graph_on_cut(file: FileCommunities, groups: Int32s, resolution: float) -> sparse.csr_array:
    """The stored edges, reweighted by the `groups` of a `resolution`, and the synthetic edges.

    An edge inside a group weighs more if an end is a hub.
    """
    hubs = np.sqrt(np.bincount(file.contents.linearization.sequence))  # hubs have most copies
    stored = relative_weights(file.edges())[0]
    sources, targets = stored.sources(), stored.indices
    weights = np.maximum(hubs.take(sources), hubs.take(targets))
    if (tree := file.contents.tree) and resolution <= tree.resolution:
        weights[tree.leaves.take(sources) != tree.leaves.take(targets)] *= BETWEEN_LEAVES
    weights[groups.take(sources) != groups.take(targets)] = BETWEEN_GROUPS
    if stored.weighted:
        weights *= stored.weights / stored.weights.mean(dtype=np.float64)
    edges, resolution = stored._replace(weights=weights), min(resolution, len(groups))
    joined = edges.matrix() + _synthetic_edges(edges, groups, resolution)
    return _deflated(joined, groups, sums_by(groups, edges.strengths()), resolution)


def paper_proximity(layout: Linearization, alpha: float, pairs: str) -> sparse.csr_array:
    """The proximity of nodes by Definition 5 of the lossy paper, in either of its readings.

    Cells i < j weigh the sum of α^span over the edges of i that reach j or beyond, plus the same
    for the edges of j that reach i or before. Two nodes weigh the sum over their pairs of cells:
    those with a stored edge if `pairs` is "edges", and all within k if it is "window".
    """
    length = len(layout.sequence)
    left, right = layout.edges.min(axis=1), layout.edges.max(axis=1)
    spans = right - left
    by_span = left[np.argsort(spans, kind="stable")]
    bounds = np.cumsum(np.bincount(spans, minlength=1))

    # From the longest span down, these hold each cell's edges that reach at least that far.
    forward, backward = np.zeros(length), np.zeros(length)
    firsts, seconds, weights = [layout.sequence[:0]], [layout.sequence[:0]], [forward[:0]]
    for span in range(len(bounds) - 1, 0, -1):
        # Two arcs between the same cells are one edge.
        cells = np.unique(by_span[bounds[span - 1] : bounds[span]]).astype(np.intp)
        forward[cells] += alpha**span
        backward[cells + span] += alpha**span
        if pairs == "window":
            cells = np.flatnonzero(forward[:-span] + backward[span:])
        cells = cells[layout.sequence[cells] != layout.sequence[cells + span]]
        firsts.append(layout.sequence[cells])
        seconds.append(layout.sequence[cells + span])
        weights.append(forward[cells] + backward[cells + span])

    ends = (np.concatenate(firsts), np.concatenate(seconds))
    shape = (layout.n_nodes, layout.n_nodes)
    one_way = sparse.coo_array((np.concatenate(weights), ends), shape=shape).tocsr()
    return one_way + one_way.T


def _deflated(
    joined: sparse.csr_array, groups: Int32s, before: Float64s, resolution: float
) -> sparse.csr_array:
    """Scale a group that synthetic edges lift past LARGEST_SHARE back to its strength `before`."""
    after = np.bincount(groups, joined.sum(axis=1))
    inflated = (resolution * after > LARGEST_SHARE * after.sum()) & (before > 0)
    if inflated.any():
        scale = np.sqrt(np.divide(before, after, out=np.ones_like(after), where=inflated))[groups]
        joined.data *= np.repeat(scale, np.diff(joined.indptr)) * scale.take(joined.indices)
    return joined


def _synthetic_edges(edges: CSR, groups: Int32s, resolution: float) -> sparse.csr_array:
    n, strengths = edges.n_nodes, np.maximum(edges.strengths(), 1)
    shares = resolution * np.bincount(groups, strengths) / strengths.sum()
    large = (shares > SMALL_SHARE) & (np.bincount(groups) > SMALL_SIZE)
    in_pieces = np.bincount(groups, connected_groups(edges, groups) == np.arange(n)) > 1
    rings = np.where(in_pieces, MOST_RINGS, large * np.ceil(shares / SHARE_PER_RING))
    rings = np.minimum(rings, MOST_RINGS)
    factors = np.maximum(RING_STRENGTH * shares, JOINING_STRENGTH * in_pieces)

    random, added = np.random.default_rng(0), sparse.csr_array((n, n))
    for ring in range(int(rings.max(initial=0))):
        nodes, following = _rings(np.flatnonzero(rings[groups] > ring), groups, random)
        weights = factors[groups[nodes]] / (2 * rings[groups[nodes]])
        weights *= np.sqrt(strengths[nodes] * strengths[following])
        added += sparse.csr_array((weights, (nodes, following)), (n, n))
    return added + added.T


def _rings(nodes: np.ndarray, groups: Int32s, random: np.random.Generator) -> tuple[Int32s, Int32s]:
    """`nodes`, and the successor of each in a random cycle through its group."""
    shuffled = random.permutation(nodes).astype(np.int32)
    ordered = shuffled[in_order_of(groups[shuffled])]
    firsts = np.flatnonzero(np.diff(groups[ordered], prepend=-1))
    following = np.roll(ordered, -1)
    following[np.roll(firsts, -1) - 1] = ordered[firsts]
    return ordered, following
