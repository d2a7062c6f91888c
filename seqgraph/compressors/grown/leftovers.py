"""Spend the cells that are left on the edges that are left, those between hubs first."""

from functools import partial

import numpy as np
from scipy import sparse

from seqgraph.arrays import Int64s
from seqgraph.community.network import Network
from seqgraph.compressors.grown.growth import grow, hubs_first
from seqgraph.compressors.grown.parts import Part
from seqgraph.compressors.preferences import preferences
from seqgraph.graph.csr import csr_of
from seqgraph.graph.subgraphs import in_order_of
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.linearization import Linearization, Piece, joined


def add_leftovers(layout: Linearization, graph: Network, length: int) -> Linearization:
    """Extend a `layout` of `graph` until it has `length` cells, or one fewer, or every edge."""
    n, k, degrees, breadth = layout.n_nodes, layout.k, graph.degrees(), 1
    while (room := length - len(layout.sequence)) > 1 and 2 * len(layout.edges) < degrees.sum():
        hubs = _among_hubs(layout, graph, degrees, breadth * room)
        if 2 * len(hubs.nodes) < room:
            breadth *= 4
        if len(hubs.nodes):
            more = interruptibly(partial(grow, hubs.graph, k, room, room, hubs_first(hubs.graph)))
            whole = Piece(layout, np.arange(n, dtype=np.int32))
            layout = joined(n, k, [whole, Piece(more, hubs.nodes)])
    return layout


def _among_hubs(layout: Linearization, graph: Network, degrees: Int64s, count: int) -> Part:
    """The edges that `layout` lacks between the `count` nodes that have most of those."""
    at_cells = np.bincount(layout.edges.ravel(), minlength=len(layout.sequence))
    missing = degrees - np.bincount(layout.sequence, at_cells).astype(np.int64)
    candidates = np.flatnonzero(missing).astype(np.int32)
    hubs = np.sort(candidates[in_order_of(-missing[candidates])[:count]])

    numbers = np.full(len(degrees), -1, np.int32)
    numbers[hubs] = np.arange(len(hubs))
    numbers = numbers.take(layout.sequence)
    from_hubs = layout.edges.compress((numbers >= 0).take(layout.edges[:, 0]), axis=0)
    left, right = numbers.take(from_hubs).T
    both = np.flatnonzero(right >= 0)
    shape = (len(hubs), len(hubs))
    taken = sparse.csr_array((np.ones(len(both), np.bool_), (left[both], right[both])), shape)
    rest = preferences(graph.induced(hubs), hub_share=0.0).matrix().astype(np.uint8)
    rest -= rest.multiply(taken + taken.T)
    linked = np.flatnonzero(np.diff(rest.indptr))
    return Part(csr_of(rest[linked][:, linked], np.uint8), hubs[linked])
