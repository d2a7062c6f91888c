"""Grow a layout greedily, each time appending the node that gains most from the last k cells.

A new node, one without a cell, is placed within reach of a neighbour, if need be by repeating that
neighbour. So a component stays connected for as long as the cells last.

A placed node is copied when its gain passes a threshold. That rises with each repeat and falls with
each new node, so it settles where the allowed copies are spent evenly along the sequence.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Int32s, Int64s, Records
from seqgraph.compressors.preferences import FULL_PREFERENCE
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import NO_ENTRY, find_entry
from seqgraph.graph.subgraphs import in_order_of
from seqgraph.limits import MAX_CELLS
from seqgraph.runtime.jit import helper, kernel
from seqgraph.sequence.linearization import Linearization
from seqgraph.sequence.objective import estimate_alpha
from seqgraph.sequence.segments import NOWHERE

DEGREE_EXPONENT = 0.35
"""A new node's gain is divided by its weighted degree to this power: a hub gets other chances."""

MAX_WAIT_SHARE = 0.8
"""The share of the window for which a dead end waits, before it goes ahead of all other nodes."""

FIRST_THRESHOLD, LOWEST_THRESHOLD = 2.0 * FULL_PREFERENCE, 0.4 * FULL_PREFERENCE
THRESHOLD_STEP = 0.05

EARLY_COPY_SHARE = 0.2
"""The share of all copies that may be spent ahead of the even rate."""

_TOP_SCORE = 1e9
_MAX_SCANNED = 96
"""A cell makes candidates of 2k and this many of its neighbours, which bounds the work at a hub."""

_NODE = np.dtype(
    [(name, np.int32) for name in ("placed", "new_neighbors", "slot", "cursor", "next_in_bucket")]
    + [("marked_by", np.int32), ("factor", np.float32)]
)
_CANDIDATE = np.dtype(
    [(name, np.int32) for name in ("node", "since", "placed", "dead_end")]
    + [("gain", np.float32), ("factor", np.float32)]
)
_STATE = np.dtype(
    [(name, np.int64) for name in ("k", "max_wait", "cells", "placed", "edges", "candidates")]
    + [("alpha", np.float64)]
)


class Growth(NamedTuple):
    """A layout in the making: ``sequence[:cells]`` and ``edges[:edges]``, as `state` counts them.

    A candidate is a node with an unstored edge into the last k cells, the latest at cell ``since``.
    Its ``gain`` is the sum of weight · α^distance over such edges, and ``nodes[u].slot`` is its
    index. A dead end is a new node with no new neighbours. ``marked_by`` is the neighbour that was
    placed last, which spares a new node most searches in its row.

    `ranked` lists the entries of each row in the order in which they are scanned, from the node's
    ``cursor`` on, and `stored` marks entries. ``buckets[h]`` starts a linked list of placed nodes
    that have h new neighbours or once had; the last bucket takes all that have more.
    """

    graph: CSR
    ranked: Int32s
    nodes: Records
    candidates: Records
    buckets: Int32s
    stored: Bools
    sequence: Int32s
    edges: Int32s
    state: Records


def grow(graph: CSR, k: int, length: int, copies: int, starts: Int32s) -> Linearization:
    """A layout of at most `length` cells, in which each component begins at its first of `starts`.

    It copies hubs until its repeated cells number `copies`; with 0, it repeats few nodes.
    """
    n, n_entries = graph.n_nodes, len(graph.indices)
    nodes = np.zeros(n, _NODE)
    nodes["new_neighbors"], nodes["cursor"] = graph.degrees(), graph.indptr[:-1]
    nodes["slot"], nodes["factor"] = NOWHERE, np.maximum(graph.strengths(), 1) ** -DEGREE_EXPONENT

    state = np.zeros(1, _STATE)
    state["k"], state["alpha"] = k, estimate_alpha(k)
    state["max_wait"] = int(MAX_WAIT_SHARE * k) if copies else 0
    ranked, scanned = np.arange(n_entries, dtype=np.int32), 2 * k + _MAX_SCANNED
    if nodes["new_neighbors"].max() > scanned:  # so that a small graph compiles one kernel fewer
        _rank_long_rows(graph, scanned, np.empty(FULL_PREFERENCE + 1, np.int64), ranked)
    growth = Growth(
        graph,
        ranked,
        nodes,
        np.empty(n, _CANDIDATE),
        np.full(2 * k + 1, NOWHERE, np.int32),
        np.zeros(n_entries, np.bool_),
        np.empty(min(length, 2 * n + n_entries), np.int32),
        np.empty((n_entries // 2, 2), np.int32),
        state,
    )
    _grow(growth, starts, copies)

    edges = growth.edges[: state["edges"][0]]
    edges = edges.take(in_order_of(edges[:, 0]), axis=0)
    return Linearization(n, growth.sequence[: state["cells"][0]].copy(), edges, k)


def periphery_first(graph: CSR, seed: int) -> Int32s:
    """The nodes by rising strength, roughly and at random. Starting there centres a group's core.

    The far end of a connector, whose strength is 1, comes last.
    """
    strengths = graph.strengths()
    jittered = strengths * np.random.default_rng(seed).uniform(1, 2, len(strengths))
    return in_order_of(np.where(strengths == 1, MAX_CELLS, np.minimum(jittered, MAX_CELLS)))


def hubs_first(graph: CSR) -> Int32s:
    """The nodes by falling strength."""
    return in_order_of(-np.minimum(graph.strengths(), MAX_CELLS))


@kernel
def _rank_long_rows(graph: CSR, scanned: int, counts: Int64s, ranked: Int32s) -> None:
    """Put the heaviest entries first, by a counting sort, in rows too long to be scanned whole."""
    for node in range(len(graph.indptr) - 1):
        start, end = graph.indptr[node], graph.indptr[node + 1]
        if end - start <= scanned:
            continue
        for weight in range(len(counts)):
            counts[weight] = 0
        for entry in range(start, end):
            counts[graph.weights[entry]] += 1
        place = end
        for weight in range(len(counts)):
            place -= counts[weight]
            counts[weight] = place
        for entry in range(start, end):
            ranked[counts[graph.weights[entry]]] = entry
            counts[graph.weights[entry]] += 1


@kernel
def _grow(growth: Growth, starts: Int32s, copies: int) -> None:
    state, n = growth.state[0], len(starts)
    rate, threshold, next_start = copies / n, FIRST_THRESHOLD, 0
    while state.cells < len(growth.sequence):
        new, hub, gain = _best_candidates(growth)
        repeats = state.cells - state.placed
        may_repeat = repeats < len(growth.sequence) - n
        allowance = min(copies, rate * state.placed + EARLY_COPY_SHARE * copies)
        if may_repeat and gain > threshold and repeats < allowance:
            node = hub
        elif new != NOWHERE:
            node = new
        elif state.placed == n:
            break
        else:
            node = _most_new_neighbors(growth) if may_repeat else NOWHERE
            if node == NOWHERE:
                while growth.nodes[starts[next_start]].placed:
                    next_start += 1
                node = _hub_of_leaf(growth, starts[next_start])
            _lead_with_leaves(growth, node)
        if growth.nodes[node].placed:
            threshold = min(threshold * (1 + THRESHOLD_STEP), _TOP_SCORE)
        else:
            threshold = max(threshold / (1 + THRESHOLD_STEP * rate), LOWEST_THRESHOLD)
        _append(growth, node)


@helper
def _best_candidates(growth: Growth) -> tuple[int, int, float]:
    """Age the candidates by a cell. Return the best new node, the best placed one and its gain."""
    state, candidates = growth.state[0], growth.candidates
    new, best_score, hub, best_gain = NOWHERE, 0.0, NOWHERE, 0.0
    for slot in range(state.candidates - 1, -1, -1):
        candidate = candidates[slot]
        age = state.cells - candidate.since
        candidate.gain *= state.alpha
        if age > state.k:
            _drop_candidate(growth, candidate.node)
            continue
        # Products instead of branches, which the processor would often guess wrong.
        gain = candidate.gain * np.float32(candidate.placed)
        score = candidate.gain * candidate.factor
        score += _TOP_SCORE * age * (candidate.dead_end & (age > state.max_wait))
        if gain > best_gain:
            hub, best_gain = candidate.node, gain
        if score > best_score:
            new, best_score = candidate.node, score
    return new, hub, best_gain if best_score < _TOP_SCORE else 0.0


@helper
def _hub_of_leaf(growth: Growth, node: int) -> int:
    """`node`, unless it is a leaf of a hub that has use for the cells on both its sides."""
    if growth.nodes[node].new_neighbors != 1:
        return node
    neighbor = growth.graph.indices[growth.graph.indptr[node]]
    hub = growth.nodes[neighbor]
    return neighbor if not hub.placed and hub.new_neighbors > growth.state[0].k + 1 else node


@helper
def _lead_with_leaves(growth: Growth, node: int) -> None:
    """If `node` has more new neighbours than fit behind it, put dead ends in front of it."""
    state, graph, own = growth.state[0], growth.graph, growth.nodes[node]
    room = min(state.k, own.new_neighbors - state.k, len(growth.sequence) - state.cells - 1)
    for rank in range(own.cursor, min(graph.indptr[node + 1], own.cursor + 8 * state.k)):
        neighbor = graph.indices[growth.ranked[rank]]
        leaf = growth.nodes[neighbor]
        if room > 0 and not leaf.placed and leaf.new_neighbors == 1 - own.placed:
            _append(growth, neighbor)
            room -= 1


@helper
def _append(growth: Growth, node: int) -> None:
    state, graph, own = growth.state[0], growth.graph, growth.nodes[node]
    if own.slot != NOWHERE:
        _drop_candidate(growth, node)
    is_new = not own.placed
    if is_new:
        own.placed, own.factor = 1, 0.0
        state.placed += 1
        for entry in range(graph.indptr[node], graph.indptr[node + 1]):
            neighbor = growth.nodes[graph.indices[entry]]
            neighbor.new_neighbors -= 1
            neighbor.marked_by = node
        _put_in_bucket(growth, node)
    growth.sequence[state.cells] = node
    _store_edges(growth, node, state.cells, is_new)
    _add_candidates(growth, node, state.cells)
    state.cells += 1


@helper
def _store_edges(growth: Growth, node: int, cell: int, is_new: bool) -> None:
    """Store each unstored edge from the new `cell` into the window, at its shortest span."""
    state, graph = growth.state[0], growth.graph
    for other in range(cell - 1, max(cell - state.k, 0) - 1, -1):
        earlier = growth.sequence[other]
        if is_new and growth.nodes[earlier].marked_by != node:
            continue
        entry = find_entry(graph, node, earlier)
        if entry != NO_ENTRY and not growth.stored[entry]:
            growth.stored[entry] = growth.stored[find_entry(graph, earlier, node)] = True
            growth.edges[state.edges, 0], growth.edges[state.edges, 1] = other, cell
            state.edges += 1


@helper
def _add_candidates(growth: Growth, node: int, cell: int) -> None:
    """Add the unstored edges of the new `cell` to the gains of their other ends."""
    state, graph, own = growth.state[0], growth.graph, growth.nodes[node]
    end, scanned, ranked = graph.indptr[node + 1], 2 * state.k + _MAX_SCANNED, growth.ranked
    while end - own.cursor > scanned and growth.nodes[graph.indices[ranked[own.cursor]]].placed:
        own.cursor += 1
    for rank in range(own.cursor, min(end, own.cursor + scanned)):
        entry = ranked[rank]
        if not growth.stored[entry]:
            neighbor = growth.nodes[graph.indices[entry]]
            if neighbor.slot == NOWHERE:
                neighbor.slot = state.candidates
                state.candidates += 1
                growth.candidates[neighbor.slot].gain = 0.0
            candidate = growth.candidates[neighbor.slot]
            candidate.node, candidate.since = graph.indices[entry], cell
            candidate.placed = neighbor.placed
            candidate.dead_end = neighbor.placed + neighbor.new_neighbors == 0
            candidate.gain += graph.weights[entry]
            candidate.factor = neighbor.factor


@helper
def _drop_candidate(growth: Growth, node: int) -> None:
    state, slot = growth.state[0], growth.nodes[node].slot
    state.candidates -= 1
    growth.candidates[slot] = growth.candidates[state.candidates]
    growth.nodes[growth.candidates[slot].node].slot = slot
    growth.nodes[node].slot = NOWHERE


@helper
def _put_in_bucket(growth: Growth, node: int) -> None:
    bucket = min(growth.nodes[node].new_neighbors, len(growth.buckets) - 1)
    growth.nodes[node].next_in_bucket, growth.buckets[bucket] = growth.buckets[bucket], node


@helper
def _most_new_neighbors(growth: Growth) -> int:
    """The placed node with the most new neighbours, or NOWHERE."""
    for bucket in range(len(growth.buckets) - 1, 0, -1):
        while growth.buckets[bucket] != NOWHERE:
            node = growth.buckets[bucket]
            if growth.nodes[node].new_neighbors >= bucket:
                return node
            growth.buckets[bucket] = growth.nodes[node].next_in_bucket
            _put_in_bucket(growth, node)
    return NOWHERE
