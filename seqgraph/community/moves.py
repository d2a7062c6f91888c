"""Local moving: each node in turn joins the neighbouring group that raises modularity most."""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Bytes, Float64s, Int32s, Records, UInt32s, sums_by
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at, prefetch_rows, weight_at
from seqgraph.runtime.jit import inlined, kernel, prefetch

REVISIT_SHARE = 1 / 12
"""From a start of singletons, a node is visited again once this share of its neighbours has moved.

From any other start, one neighbour is enough.
"""

NO_THRESHOLDS = np.empty(0)

_GROUP = np.dtype([("volume", np.float64), ("link", np.float64)])
_MAX_SWEEPS = 20
_TILE = 32
_CACHED_NODES = 2**19


class Objective(NamedTuple):
    """Modularity, as a move sees it.

    A node of strength s gains w − penalty · s · v in a group of volume v to which its edges weigh
    w. So `penalty` is the resolution over the total strength. `strengths` may include edges that
    the rows lack, such as those inside a contracted node. A move must gain more than the node's
    threshold, if there are `thresholds`.
    """

    strengths: Float64s
    penalty: float
    thresholds: Float64s = NO_THRESHOLDS


class GroupTable(NamedTuple):
    """``groups[g].volume`` is the strength of group ``g``. One thread uses a table at a time.

    ``groups[g].link`` and `met` are scratch space; every link is 0 between moves.
    """

    groups: Records
    met: UInt32s


def group_table(volumes: Float64s) -> GroupTable:
    """The table for groups of these `volumes`."""
    groups = np.zeros(len(volumes), _GROUP)
    groups["volume"] = volumes
    return GroupTable(groups, np.empty(len(volumes) + 2, np.uint32))


def move_nodes(
    graph: CSR,
    objective: Objective,
    random: np.random.Generator,
    start: Int32s | None = None,
    *,
    unsettled: Bools | None = None,
    sweeps: int = _MAX_SWEEPS,
) -> Int32s:
    """The groups that nodes settle in from those of `start`, whose numbers they keep.

    By default each node starts alone. One that is not `unsettled` is visited only if a neighbour
    moves. There are at most `sweeps` visits a node. `graph` has no self-loops.
    """
    n, strengths = graph.n_nodes, objective.strengths
    groups = np.arange(n, dtype=np.int32) if start is None else start.astype(np.int32)
    table = group_table(strengths if start is None else sums_by(groups, strengths))
    order, waiting = shuffled(n, random), np.zeros(n, np.uint8)
    if unsettled is not None:
        order, waiting[:] = order[unsettled[order]], ~unsettled
    queue = np.zeros(1 << n.bit_length(), np.uint32)
    queue[: len(order)] = order
    share = REVISIT_SHARE if start is None else 0.0
    _move(graph, objective, groups, table, share, queue, len(order), sweeps * n, waiting)
    return groups


def shuffled(n: int, random: np.random.Generator) -> UInt32s:
    """A random order that takes nodes in small tiles, so that it reads memory in long runs.

    More nodes at the end change neither the order of the others nor the state of `random`.
    """
    draws = np.random.default_rng(random.integers(2**63)).random(_TILE + -(-n // _TILE))
    within, tiles = (np.argsort(each).astype(np.uint32) for each in (draws[:_TILE], draws[_TILE:]))
    order = (tiles[:, None] * _TILE + within).ravel()
    return order[order < n]


@kernel
def _move(
    graph: CSR,
    objective: Objective,
    groups: Int32s,
    table: GroupTable,
    revisit_share: float,
    queue: UInt32s,
    tail: int,
    max_visits: int,
    waiting: Bytes,
) -> None:
    """Move each node queued before `tail`, and queue a neighbour once enough have left it.

    `waiting` counts the moves that a node still waits for, and is 0 while it is in the queue.
    """
    head, wrap, strengths = 0, len(queue) - 1, objective.strengths
    while head < min(tail, max_visits):
        prefetch_rows(graph, queue[head + 12 & wrap], queue[head + 6 & wrap])
        prefetch(strengths, queue[head + 6 & wrap])
        prefetch(groups, queue[head + 6 & wrap])
        if len(groups) > _CACHED_NODES:
            for entry in entries(graph, queue[head + 2 & wrap]):
                prefetch(groups, neighbor_at(graph, entry))
            for entry in entries(graph, queue[head + 1 & wrap]):
                prefetch(table.groups, groups[neighbor_at(graph, entry)])
        node = queue[head & wrap]
        degree = graph.indptr[node + 1] - graph.indptr[node]
        head, waiting[node] = head + 1, min(1 + int(revisit_share * degree), 255)

        home, best = groups[node], best_group(graph, node, node, objective, groups, table)
        if best != home:
            table.groups[home].volume -= strengths[node]
            table.groups[best].volume += strengths[node]
            groups[node] = best
            for entry in entries(graph, node):
                neighbor = queue[tail & wrap] = neighbor_at(graph, entry)
                unsettled = (groups[neighbor] != best) & (waiting[neighbor] > 0)
                waiting[neighbor] -= unsettled
                tail += unsettled & (waiting[neighbor] == 0)


@inlined
def best_group(
    graph: CSR, row: int, node: int, objective: Objective, groups: Int32s, table: GroupTable
) -> int:
    """Where `node` adds most to modularity; its own group among equals. Its edges are in `row`."""
    records, met, n_met = table.groups, table.met, np.uint64(0)
    for entry in entries(graph, row):
        group = met[n_met] = np.uint32(groups[neighbor_at(graph, entry)])
        n_met += np.uint64(records[group].link == 0)
        records[group].link += weight_at(graph, entry)

    home, strength = np.uint32(groups[node]), objective.strengths[node]
    penalty = objective.penalty * strength
    best, best_gain = home, records[home].link - penalty * (records[home].volume - strength)
    if len(objective.thresholds):
        best_gain += objective.thresholds[node]
    for index in range(n_met):
        group = met[index]
        gain, records[group].link = records[group].link - penalty * records[group].volume, 0.0
        best, best_gain = group if gain > best_gain else best, max(gain, best_gain)
    return int(best)
