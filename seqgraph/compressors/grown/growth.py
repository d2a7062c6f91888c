"""Grow a layout cell by cell, each time appending the node most drawn to the last k cells.

A newcomer is a node without a cell. Each is placed within reach of a neighbour, if need be by
repeating that neighbour, so a component stays connected for as long as the cells last.

A placed node is copied when its pull passes a threshold. That rises with each repeat and sinks with
each newcomer, so it settles where the copies on offer are spent evenly along the sequence.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Bytes, Int32s, Records
from seqgraph.compressors.preferences import FULL_PREFERENCE
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import in_order_of
from seqgraph.limits import MAX_CELLS
from seqgraph.runtime.jit import helper, kernel
from seqgraph.sequence.linearization import Linearization
from seqgraph.sequence.objective import estimate_alpha
from seqgraph.sequence.segments import NOWHERE

RELUCTANCE = 0.35
"""A newcomer's pull is divided by its weighted degree to this power: a hub gets other chances."""

PATIENCE = 0.8
"""The share of the window for which a dead end waits, before it goes ahead of everyone else."""

FIRST_THRESHOLD, LOWEST_THRESHOLD = 2.0 * FULL_PREFERENCE, 0.4 * FULL_PREFERENCE
THRESHOLD_STEP = 0.05

ADVANCE = 0.2
"""The share of all copies that may be spent ahead of the even rate."""

_URGENT = 1e9
_MAX_OFFERS = 96
"""A cell draws on 2k and this many of its neighbours, which bounds the work at a hub."""

_NODE = np.dtype(
    [(name, np.int32) for name in ("placed", "awaited", "seat", "cursor", "stacked_on")]
    + [("eagerness", np.float32)]
)
_CANDIDATE = np.dtype(
    [(name, np.int32) for name in ("node", "since", "placed", "dead_end")]
    + [("pull", np.float32), ("eagerness", np.float32)]
)
_STATE = np.dtype(
    [(name, np.int64) for name in ("k", "patience", "cells", "placed", "edges", "candidates")]
    + [("alpha", np.float64)]
)


class Growth(NamedTuple):
    """A layout in the making: ``sequence[:cells]`` and ``edges[:edges]``, as `state` counts them.

    A candidate is a node with an unstored edge into the last k cells, the latest at cell ``since``.
    Its ``pull`` is the sum of weight · α^distance over such edges, and ``nodes[u].seat`` is its
    index. ``awaited`` counts a node's neighbours that are newcomers; a dead end has none.

    ``stacks[h]`` starts a chain, through ``stacked_on``, of placed nodes that await h neighbours or
    did so once; the top stack takes all that await more. `stored` marks entries of the rows.
    """

    graph: CSR
    nodes: Records
    candidates: Records
    stacks: Int32s
    stored: Bools
    sequence: Int32s
    edges: Int32s
    state: Records


def grow(
    graph: CSR, k: int, length: int, copies: int, *, hubs_first: bool = False
) -> tuple[Linearization, Bytes]:
    """A layout of at most `length` cells, and the weights of its edges.

    It adds copies of hubs until its repeated cells number `copies`; with 0, it strives to repeat
    little. A component starts at its rim, which centres its core, or with `hubs_first` at its hub.
    """
    n = graph.n_nodes
    strengths = np.minimum(graph.strengths(), MAX_CELLS)
    nodes = np.zeros(n, _NODE)
    nodes["awaited"], nodes["cursor"] = graph.degrees(), graph.indptr[:-1]
    nodes["seat"], nodes["eagerness"] = NOWHERE, np.maximum(strengths, 1) ** -RELUCTANCE
    rim_first = np.where(strengths == 1, MAX_CELLS, strengths)  # a guest never starts
    seeds = in_order_of(-strengths if hubs_first else rim_first)

    state = np.zeros(1, _STATE)
    state["k"], state["alpha"] = k, estimate_alpha(k)
    state["patience"] = int(PATIENCE * k) if copies else 0
    growth = Growth(
        graph,
        nodes,
        np.empty(n, _CANDIDATE),
        np.full(2 * k + 1, NOWHERE, np.int32),
        np.zeros(len(graph.indices), np.bool_),
        np.empty(min(length, 2 * n + len(graph.indices)), np.int32),
        np.empty((len(graph.indices) // 2, 3), np.int32),
        state,
    )
    _grow(growth, seeds, copies)

    edges = growth.edges[: state["edges"][0]]
    edges = edges.take(in_order_of(edges[:, 0]), axis=0)
    sequence = growth.sequence[: state["cells"][0]].copy()
    return Linearization(n, sequence, edges[:, :2], k), edges[:, 2].astype(np.uint8)


@kernel
def _grow(growth: Growth, seeds: Int32s, copies: int) -> None:
    state, n = growth.state[0], len(seeds)
    rate, threshold, next_seed = copies / n, FIRST_THRESHOLD, 0
    while state.cells < len(growth.sequence):
        newcomer, hub, pull = _best_candidates(growth)
        repeats = state.cells - state.placed
        may_repeat = repeats < len(growth.sequence) - n
        allowance = min(copies, rate * state.placed + ADVANCE * copies)
        if may_repeat and pull > threshold and repeats < allowance:
            node = hub
        elif newcomer != NOWHERE:
            node = newcomer
        elif state.placed == n:
            break
        else:
            node = _most_awaited(growth) if may_repeat else NOWHERE
            if node == NOWHERE:
                while growth.nodes[seeds[next_seed]].placed:
                    next_seed += 1
                node = _hub_of_leaf(growth, seeds[next_seed])
            _lead_with_leaves(growth, node)
        if growth.nodes[node].placed:
            threshold = min(threshold * (1 + THRESHOLD_STEP), _URGENT)
        else:
            threshold = max(threshold / (1 + THRESHOLD_STEP * rate), LOWEST_THRESHOLD)
        _append(growth, node)


@helper
def _best_candidates(growth: Growth) -> tuple[int, int, float]:
    """Age the candidates by a cell. Return the best newcomer, the best placed node and its pull."""
    state, candidates = growth.state[0], growth.candidates
    newcomer, best_score, hub, best_pull = NOWHERE, 0.0, NOWHERE, 0.0
    for seat in range(state.candidates - 1, -1, -1):
        candidate = candidates[seat]
        age = state.cells - candidate.since
        candidate.pull *= state.alpha
        if age > state.k:
            _unseat(growth, candidate.node)
        elif candidate.placed:
            if candidate.pull > best_pull:
                hub, best_pull = candidate.node, candidate.pull
        else:
            score = candidate.pull * candidate.eagerness
            if candidate.dead_end and age > state.patience:
                score += _URGENT * age
            if score > best_score:
                newcomer, best_score = candidate.node, score
    return newcomer, hub, best_pull if best_score < _URGENT else 0.0


@helper
def _hub_of_leaf(growth: Growth, node: int) -> int:
    """`node`, unless it is a leaf of a hub that has use for the cells on both its sides."""
    if growth.nodes[node].awaited != 1:
        return node
    neighbor = growth.graph.indices[growth.graph.indptr[node]]
    hub = growth.nodes[neighbor]
    return neighbor if not hub.placed and hub.awaited > growth.state[0].k + 1 else node


@helper
def _lead_with_leaves(growth: Growth, node: int) -> None:
    """If `node` awaits more neighbours than fit behind it, put dead ends in front of it."""
    state, graph, entry = growth.state[0], growth.graph, growth.nodes[node]
    room = min(state.k, entry.awaited - state.k, len(growth.sequence) - state.cells - 1)
    for edge in range(entry.cursor, min(graph.indptr[node + 1], entry.cursor + 8 * state.k)):
        leaf = growth.nodes[graph.indices[edge]]
        if room > 0 and not leaf.placed and leaf.awaited == 1 - entry.placed:
            _append(growth, graph.indices[edge])
            room -= 1


@helper
def _append(growth: Growth, node: int) -> None:
    state, graph, entry = growth.state[0], growth.graph, growth.nodes[node]
    if entry.seat != NOWHERE:
        _unseat(growth, node)
    if not entry.placed:
        entry.placed = 1
        state.placed += 1
        for edge in range(graph.indptr[node], graph.indptr[node + 1]):
            growth.nodes[graph.indices[edge]].awaited -= 1
        _stack(growth, node)
    growth.sequence[state.cells] = node
    _store_edges(growth, node, state.cells)
    _draw_neighbors(growth, node, state.cells)
    state.cells += 1


@helper
def _store_edges(growth: Growth, node: int, cell: int) -> None:
    """Store each unstored edge from the new `cell` into the window, at its shortest span."""
    state, graph = growth.state[0], growth.graph
    for other in range(cell - 1, max(cell - state.k, 0) - 1, -1):
        edge = _find(graph, node, growth.sequence[other])
        if edge != NOWHERE and not growth.stored[edge]:
            growth.stored[edge] = growth.stored[_find(graph, growth.sequence[other], node)] = True
            growth.edges[state.edges, 0], growth.edges[state.edges, 1] = other, cell
            growth.edges[state.edges, 2] = graph.weights[edge]
            state.edges += 1


@helper
def _draw_neighbors(growth: Growth, node: int, cell: int) -> None:
    """Add the unstored edges of the new `cell` to the pull on their other ends."""
    state, graph, entry = growth.state[0], growth.graph, growth.nodes[node]
    end, offers = graph.indptr[node + 1], 2 * state.k + _MAX_OFFERS
    while end - entry.cursor > offers and growth.nodes[graph.indices[entry.cursor]].placed:
        entry.cursor += 1
    for edge in range(entry.cursor, min(end, entry.cursor + offers)):
        if not growth.stored[edge]:
            neighbor = growth.nodes[graph.indices[edge]]
            if neighbor.seat == NOWHERE:
                neighbor.seat = state.candidates
                state.candidates += 1
                growth.candidates[neighbor.seat].pull = 0.0
            candidate = growth.candidates[neighbor.seat]
            candidate.node, candidate.since = graph.indices[edge], cell
            candidate.placed, candidate.dead_end = neighbor.placed, neighbor.awaited == 0
            candidate.pull += graph.weights[edge]
            candidate.eagerness = neighbor.eagerness


@helper
def _unseat(growth: Growth, node: int) -> None:
    state, seat = growth.state[0], growth.nodes[node].seat
    state.candidates -= 1
    growth.candidates[seat] = growth.candidates[state.candidates]
    growth.nodes[growth.candidates[seat].node].seat = seat
    growth.nodes[node].seat = NOWHERE


@helper
def _find(graph: CSR, node: int, neighbor: int) -> int:
    """The entry of `neighbor` in the row of `node`, by a binary search without branches."""
    low, size = graph.indptr[node], graph.indptr[node + 1] - graph.indptr[node]
    while size > 1:
        half = size >> 1
        low += half * (graph.indices[low + half] <= neighbor)
        size -= half
    return low if size and graph.indices[low] == neighbor else NOWHERE


@helper
def _stack(growth: Growth, node: int) -> None:
    height = min(growth.nodes[node].awaited, len(growth.stacks) - 1)
    growth.nodes[node].stacked_on, growth.stacks[height] = growth.stacks[height], node


@helper
def _most_awaited(growth: Growth) -> int:
    """The placed node with the most newcomers among its neighbours, or NOWHERE."""
    for height in range(len(growth.stacks) - 1, 0, -1):
        while growth.stacks[height] != NOWHERE:
            node = growth.stacks[height]
            if growth.nodes[node].awaited >= height:
                return node
            growth.stacks[height] = growth.nodes[node].stacked_on
            _stack(growth, node)
    return NOWHERE
