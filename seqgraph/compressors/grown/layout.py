"""The default layout from the top: cut the graph into parts, share out the cells, and grow."""

from functools import partial
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.community.network import Network, Parts
from seqgraph.compressors.grown.connectors import Grouping, without_small_groups
from seqgraph.compressors.grown.growth import grow, periphery_first
from seqgraph.compressors.grown.leftovers import add_leftovers
from seqgraph.compressors.grown.parts import Part, cut_into_parts
from seqgraph.compressors.preferences import HUB_SHARE
from seqgraph.limits import MAX_CELLS
from seqgraph.sequence.linearization import Linearization, Piece, joined

HUB_COPY_SHARE = 0.95
"""The share of the spare cells that go to copies inside groups; the rest go to leftover edges."""


class Stages(NamedTuple):
    """Which of the optional stages run. Only the ablation switches any off."""

    groups: bool = True
    hub_edges: bool = True
    hub_copies: bool = True
    leftovers: bool = True


ALL_STAGES = Stages()


def grown_layout(
    graph: Network,
    grouping: Grouping,
    leaves: Int32s,
    k: int,
    length: int,
    seed: int,
    stages: Stages = ALL_STAGES,
) -> Linearization:
    """A layout of at most `length` cells for an undirected simple graph with an edge."""

    def cut(whole_up_to: int) -> Parts:
        coarser = without_small_groups(grouping, whole_up_to, graph)
        finer = grouping.groups if stages.groups and whole_up_to > k + 1 else None
        return cut_into_parts(graph, coarser, HUB_SHARE * stages.hub_edges, finer, leaves)

    copy_share = HUB_COPY_SHARE * stages.hub_copies
    parts = cut(k + 1 if stages.groups else length)
    if not (pieces := _grow_connected(parts, k, length, seed, copy_share)):
        parts = cut(length)  # each connector costs a cell, so a short sequence is not cut by groups
        pieces = _grow_connected(parts, k, length, seed, copy_share)
        pieces = pieces or _grow_short(parts, k, length, seed)
    layout = joined(len(leaves), k, pieces)
    del parts, pieces  # the leftovers need the room
    return add_leftovers(layout, graph, length) if stages.leftovers else layout


def _grow_connected(
    parts: Parts, k: int, length: int, seed: int, copy_share: float
) -> list[Piece] | None:
    """Grow with every repeat that connects a node, and as many copies of hubs as then fit.

    The result is None if those repeats alone pass the `length`.
    """
    sizes, shares = np.array(parts.map("growing", _count_nodes)).T
    if (spare := length - int(sizes.sum())) < 0:
        return None
    copies, unlimited = int(copy_share * spare), np.full(len(sizes), MAX_CELLS)
    for attempt in range(4):
        pieces = _grow_all(parts, k, seed, unlimited, _apportioned(copies, shares))
        excess = sum(len(each.layout.sequence) for each in pieces) - length
        if excess <= 0:
            return pieces
        if copies == 0:
            break
        copies = max(copies - (2 * excess << attempt), 0) if attempt < 2 else 0
    return None


def _grow_short(parts: Parts, k: int, length: int, seed: int) -> list[Piece]:
    """Grow parts without connectors, with too few cells to connect every node."""
    sizes, _ = np.array(parts.map("growing", _count_nodes)).T
    none = np.zeros_like(sizes)
    connected = _grow_all(parts, k, seed, none + MAX_CELLS, none)
    needs = [len(each.layout.sequence) for each in connected] - sizes
    return _grow_all(parts, k, seed, _apportioned(length - int(sizes.sum()), needs), none)


def _count_nodes(part: Part) -> tuple[int, int]:
    """The part's nodes, and its share of the copies: 1 plus the nodes that are not leaves."""
    return len(part.nodes), int(np.count_nonzero(part.graph.degrees() > 1)) + 1


def _grow_all(parts: Parts, k: int, seed: int, repeats: Int64s, copies: Int64s) -> list[Piece]:
    task = partial(_grow_part, k=k, seed=seed)
    return parts.map("growing", task, repeats.tolist(), copies.tolist())


def _grow_part(part: Part, repeats: int, copies: int, *, k: int, seed: int) -> Piece:
    length, starts = len(part.nodes) + repeats, periphery_first(part.graph, seed)
    return Piece(grow(part.graph, k, length, copies, starts), part.nodes)


def _apportioned(total: int, shares: Int64s) -> Int64s:
    """Whole numbers that add up to `total`, in proportion to `shares`."""
    return np.diff(np.cumsum(shares) * total // max(shares.sum(), 1), prepend=0)
