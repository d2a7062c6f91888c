"""Spend the cells that are left on the edges that are left, those between hubs first."""

import numpy as np

from seqgraph.linearization import Linearization
from seqgraph.lossy.growth import grow
from seqgraph.lossy.network import Network, matrix_of, network_of
from seqgraph.runtime.threads import interruptibly


def joined(n_nodes: int, k: int, pieces: list[tuple[Linearization, np.ndarray]]) -> Linearization:
    """Layouts end to end, each with the node of the whole graph that each of its nodes is."""
    starts = np.cumsum([0] + [len(piece.sequence) for piece, _ in pieces], dtype=np.int32)
    sequence = np.concatenate([nodes[piece.sequence] for piece, nodes in pieces], dtype=np.int32)
    edges = np.concatenate([piece.edges + start for (piece, _), start in zip(pieces, starts)])
    return Linearization(n_nodes, sequence, edges, k)


def add_backbone(layout: Linearization, network: Network, length: int) -> Linearization:
    """Extend `layout` until it has `length` cells or every edge."""
    n, k, breadth = layout.n_nodes, layout.k, 1
    while (room := length - len(layout.sequence)) > 1 and 2 * len(layout.edges) < len(network.indices):
        ends = layout.sequence[layout.edges]
        unstored = np.diff(network.indptr) - np.bincount(ends.ravel(), minlength=n)
        count = min(breadth * room, np.count_nonzero(unstored))
        hubs = np.sort(np.argsort(-unstored, kind="stable")[:count])
        rest = matrix_of(network)[hubs][:, hubs]
        rest = rest - rest.multiply(layout.to_scipy()[hubs][:, hubs] > 0)
        linked = np.flatnonzero(np.diff(rest.indptr))
        if len(linked) < room / 2:
            breadth *= 4
        if len(linked):
            piece, _ = interruptibly(lambda: grow(network_of(rest[linked][:, linked]), k, room, room, True))
            piece = Linearization(piece.n_nodes, piece.sequence, piece.edges[np.lexsort(piece.edges.T[::-1])], k)
            layout = joined(n, k, [(layout, np.arange(n)), (piece, hubs[linked])])
    return layout
