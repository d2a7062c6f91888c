"""Local moving: each node in turn joins the neighbouring group that raises modularity most."""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bytes, Float64s, Int32s, Records, UInt32s, sums_by
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at, prefetch_rows, weight_at
from seqgraph.runtime.jit import inlined, kernel, prefetch

_GROUP = np.dtype([("volume", np.float64), ("link", np.float64)])
_MAX_VISITS_PER_NODE = 20
_LARGE, _HASTE = 2**20, 1 / 12
"""From a start of singletons, past so many entries, this share of a node's neighbours must move
before it is visited again. Elsewhere one is enough."""

_TILE = 32
_CACHED_NODES = 2**19


class Scales(NamedTuple):
    """What a node weighs its moves on. One thread uses it at a time.

    ``groups[g].volume`` is the strength of group ``g``, and `penalty` is the resolution over the
    strength of all. ``groups[g].link`` and `met` are scratch space; every link is 0 between moves.
    """

    groups: Records
    met: UInt32s
    penalty: float


def scales_for(volumes: Float64s, resolution: float) -> Scales:
    """The scales for groups of these `volumes`."""
    groups = np.zeros(len(volumes), _GROUP)
    groups["volume"] = volumes
    return Scales(groups, np.empty(len(volumes) + 2, np.uint32), resolution / (volumes.sum() or 1))


def move_nodes(
    graph: CSR, resolution: float, random: np.random.Generator, start: Int32s | None = None
) -> Int32s:
    """The groups that nodes settle in from those of `start`, whose numbers they keep.

    By default each node starts alone. A self-loop counts for a node's strength and nothing else.
    """
    n, strengths = graph.n_nodes, graph.strengths()
    groups = np.arange(n, dtype=np.int32) if start is None else start.astype(np.int32)
    volumes = strengths if start is None else sums_by(groups, strengths)
    queue = np.zeros(1 << n.bit_length(), np.uint32)
    queue[:n] = _shuffled(n, random)
    haste = _HASTE if start is None and len(graph.indices) > _LARGE else 0.0
    scales = scales_for(volumes, resolution)
    _move(graph, strengths, groups, scales, haste, queue, np.zeros(n, np.uint8))
    return groups


def _shuffled(n: int, random: np.random.Generator) -> UInt32s:
    """A random order that takes nodes in small tiles, so that it reads memory in long runs."""
    tiles = random.permutation(-(-n // _TILE)).astype(np.uint32)
    order = (tiles[:, None] * _TILE + random.permutation(_TILE).astype(np.uint32)).ravel()
    return order[order < n]


@kernel
def _move(
    graph: CSR,
    strengths: Float64s,
    groups: Int32s,
    scales: Scales,
    haste: float,
    queue: UInt32s,
    patience: Bytes,
) -> None:
    """Move each queued node, and queue a neighbour once enough have moved away from it.

    `patience` counts the moves that a node still waits for, and is 0 while it is in the queue.
    """
    wrap = len(queue) - 1
    head, tail = 0, len(groups)
    while head < min(tail, _MAX_VISITS_PER_NODE * len(groups)):
        prefetch_rows(graph, queue[head + 12 & wrap], queue[head + 6 & wrap])
        prefetch(strengths, queue[head + 6 & wrap])
        prefetch(groups, queue[head + 6 & wrap])
        if len(groups) > _CACHED_NODES:
            for entry in entries(graph, queue[head + 2 & wrap]):
                prefetch(groups, neighbor_at(graph, entry))
            for entry in entries(graph, queue[head + 1 & wrap]):
                prefetch(scales.groups, groups[neighbor_at(graph, entry)])
        node = queue[head & wrap]
        degree = graph.indptr[node + 1] - graph.indptr[node]
        head, patience[node] = head + 1, min(1 + int(haste * degree), 255)

        home, best = groups[node], best_group(graph, node, node, strengths[node], groups, scales)
        if best != home:
            scales.groups[home].volume -= strengths[node]
            scales.groups[best].volume += strengths[node]
            groups[node] = best
            for entry in entries(graph, node):
                neighbor = queue[tail & wrap] = neighbor_at(graph, entry)
                unsettled = (groups[neighbor] != best) & (patience[neighbor] > 0)
                patience[neighbor] -= unsettled
                tail += unsettled & (patience[neighbor] == 0)


@inlined
def best_group(
    graph: CSR, row: int, node: int, strength: float, groups: Int32s, scales: Scales
) -> int:
    """Where `node` adds most to modularity; its own group among equals. Its edges are in `row`."""
    table, met, n_met = scales.groups, scales.met, np.uint64(0)
    for entry in entries(graph, row):
        neighbor = neighbor_at(graph, entry)
        group = met[n_met] = np.uint32(groups[neighbor])
        n_met += np.uint64(table[group].link == 0)
        table[group].link += weight_at(graph, entry) if neighbor != node else 0.0

    home, penalty = np.uint32(groups[node]), scales.penalty * strength
    best, best_gain = home, table[home].link - penalty * (table[home].volume - strength)
    for index in range(n_met):
        group = met[index]
        gain, table[group].link = table[group].link - penalty * table[group].volume, 0.0
        best, best_gain = group if gain > best_gain else best, max(gain, best_gain)
    return int(best)
