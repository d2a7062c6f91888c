"""The greedy MPk linearization: append the node that has the most open edges to the last k cells.

An edge is open until it is stored. A cell that enters the window offers its node's open edges to
their other ends, and takes back those still open when it leaves. A node's offers are its score.
The window may shrink as the remaining graph thins out.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bytes, Int32s, Int64s
from seqgraph.compressors.lossless.skeleton import Incidence, Skeleton
from seqgraph.runtime.jit import helper, kernel
from seqgraph.runtime.notices import report
from seqgraph.sequence.linearization import Linearization, paper_bits

_STRETCH = 1000

_NEVER = -1
_OFFERS_PER_CELL_OF_WINDOW = 8
_FEWEST_OFFERS = 256

_EMPTY = -1


class Settings(NamedTuple):
    """The first window, and how it adapts; the defaults keep it fixed."""

    k: int
    reducing_factor: float = 1.0
    density_threshold: float = 0.0


class Buckets(NamedTuple):
    """A priority queue with a ring of nodes for each score, so a change takes constant time.

    Entry ``n_nodes + score`` heads the ring of that score, and a node outside the queue is a ring
    of its own. No ring above ``ceiling[0]`` holds a node.
    """

    n_nodes: int
    after: Int32s
    before: Int32s
    ceiling: Int64s


def greedy_linearization(
    skeleton: Skeleton, graph: Incidence, settings: Settings, seed: int
) -> tuple[Linearization, int]:
    """Cover the `skeleton`, whose incidence is `graph`; also count the bits in the papers' model.

    After each stretch of 1,000 cells that sets too few of its 2k local bits a cell, the window is
    multiplied by the reducing factor. Nodes without edges come last.
    """
    k, n_nodes, n_edges = settings.k, skeleton.n_nodes, len(skeleton.lower)
    degrees = np.diff(graph.starts)
    shuffled = np.random.default_rng(seed).permutation(n_nodes).astype(np.int32)
    starters = shuffled[np.argsort(degrees[shuffled], kind="stable")]
    frontier, queue = full_frontier(graph, k), empty_buckets(n_nodes, max_score=2 * k + 3)
    layout = Placement(
        sequence=np.empty(2 * n_edges, dtype=np.int32),
        cells=np.empty((n_edges, 2), dtype=np.int32),
        arcs=skeleton.rising.astype(np.uint8) + skeleton.falling,
    )

    cursor, all_arcs = Cursor(0, 0, 0), int(layout.arcs.sum())
    stored = windows = 0
    while stored < all_arcs:
        report("linearizing", stored, all_arcs)
        start = cursor.length
        cursor, arcs = extend(graph, frontier, queue, layout, starters, cursor, k, _STRETCH)
        stored += arcs
        windows += k * (cursor.length - start)
        if arcs < settings.density_threshold * 2 * k * _STRETCH:
            k = max(1, int(k * settings.reducing_factor))

    isolated = np.flatnonzero(degrees == 0).astype(np.int32)
    sequence = np.concatenate([layout.sequence[: cursor.length], isolated])
    bits = paper_bits(len(sequence), windows + k * len(isolated))
    return skeleton.linearization(sequence, layout.cells, settings.k), bits


class Frontier(NamedTuple):
    """What is left to store, per node.

    The slots ``graph.starts[u]:ends[u]`` of `slots` hold, as (neighbour, edge), all open edges of
    ``u`` and some stored ones that no scan has dropped yet. While ``u`` is in the window, the first
    `max_offers` of them are on offer. No open edge joins two nodes of the window.
    """

    slots: Int32s
    ends: Int64s
    open_edges: Int32s
    offers: Int32s
    last_cell: Int32s
    max_offers: int


class Placement(NamedTuple):
    """The sequence so far, and the earlier and later cell of each edge that it stores.

    `sequence` has room for two cells an edge, which is the most that it can need.
    ``arcs[e]`` counts the arcs that edge ``e`` stands for while it is open, and is 0 afterwards.
    """

    sequence: Int32s
    cells: Int32s
    arcs: Bytes


class Cursor(NamedTuple):
    """The window is ``sequence[oldest:length]``; the first `spent` starters have no open edge."""

    oldest: int
    length: int
    spent: int


def full_frontier(graph: Incidence, k: int) -> Frontier:
    """Every edge open. Offers are capped, or a hub would cost the square of its degree."""
    degrees = np.diff(graph.starts).astype(np.int32)
    return Frontier(
        slots=np.column_stack([graph.neighbors, graph.edges]),
        ends=graph.starts[1:].copy(),
        open_edges=degrees,
        offers=np.zeros_like(degrees),
        last_cell=np.full_like(degrees, _NEVER),
        max_offers=max(_FEWEST_OFFERS, _OFFERS_PER_CELL_OF_WINDOW * k),
    )


@kernel
def extend(
    graph: Incidence,
    frontier: Frontier,
    queue: Buckets,
    layout: Placement,
    starters: Int32s,
    cursor: Cursor,
    k: int,
    n_cells: int,
) -> tuple[Cursor, int]:
    """Append `n_cells` cells, or fewer if no edge stays open, and count the arcs they store.

    When nothing is on offer, the first of `starters` with an open edge comes next.
    """
    oldest, length, spent = cursor
    arcs = 0
    for _ in range(n_cells):
        while oldest < length - k:
            _withdraw(graph, frontier, queue, layout, layout.sequence[oldest])
            oldest += 1
        node = _best(queue)
        if node == _EMPTY:
            while spent < len(starters) and frontier.open_edges[starters[spent]] == 0:
                spent += 1
            if spent == len(starters):
                break
            node = starters[spent]
        _remove(queue, node)
        frontier.offers[node] = 0
        frontier.last_cell[node] = length
        layout.sequence[length] = node
        if frontier.open_edges[node] > frontier.max_offers:
            arcs += _store_by_search(graph, frontier, layout, oldest, length)
        arcs += _store_or_offer(graph, frontier, queue, layout, oldest, length)
        length += 1
    return Cursor(oldest, length, spent), arcs


@helper
def _store_or_offer(
    graph: Incidence, frontier: Frontier, queue: Buckets, layout: Placement, oldest: int, cell: int
) -> int:
    """Scan the open edges of a new cell: store those into the window and offer the others."""
    node, slots = layout.sequence[cell], frontier.slots
    slot, end = graph.starts[node], frontier.ends[node]
    limit = slot + frontier.max_offers
    arcs = 0
    while slot < min(end, limit):
        neighbor, edge = slots[slot, 0], slots[slot, 1]
        if layout.arcs[edge] and frontier.last_cell[neighbor] >= oldest:
            arcs += _store(frontier, layout, edge, frontier.last_cell[neighbor], cell)
        if layout.arcs[edge]:
            _add_offers(frontier, queue, neighbor, 1)
            slot += 1
        else:
            end -= 1
            slots[slot, 0], slots[slot, 1] = slots[end, 0], slots[end, 1]
    frontier.ends[node] = end
    return arcs


@helper
def _store_by_search(
    graph: Incidence, frontier: Frontier, layout: Placement, oldest: int, cell: int
) -> int:
    """Store the edges from a hub into the window, which a capped scan could miss."""
    hub = layout.sequence[cell]
    arcs = 0
    for earlier in range(cell - 1, oldest - 1, -1):
        node = layout.sequence[earlier]
        low, high = graph.starts[node], graph.starts[node + 1] - 1
        while low < high:
            middle = (low + high) // 2
            if graph.neighbors[middle] < hub:
                low = middle + 1
            else:
                high = middle
        if graph.neighbors[low] == hub and layout.arcs[graph.edges[low]]:
            arcs += _store(frontier, layout, graph.edges[low], earlier, cell)
    return arcs


@helper
def _store(frontier: Frontier, layout: Placement, edge: int, earlier: int, later: int) -> int:
    arcs = layout.arcs[edge]
    layout.arcs[edge] = 0
    layout.cells[edge, 0], layout.cells[edge, 1] = earlier, later
    frontier.open_edges[layout.sequence[earlier]] -= 1
    frontier.open_edges[layout.sequence[later]] -= 1
    return arcs


@helper
def _withdraw(
    graph: Incidence, frontier: Frontier, queue: Buckets, layout: Placement, node: int
) -> None:
    start = graph.starts[node]
    for slot in range(start, min(frontier.ends[node], start + frontier.max_offers)):
        if layout.arcs[frontier.slots[slot, 1]]:
            _add_offers(frontier, queue, frontier.slots[slot, 0], -1)


@helper
def _add_offers(frontier: Frontier, queue: Buckets, node: int, change: int) -> None:
    """Among equals, prefer a node that will need no further copy, then the latest offer.

    The first saves cells. The second keeps edges short and rows alike, which saves bits.
    """
    offers = frontier.offers[node] + change
    frontier.offers[node] = offers
    if offers == 0:
        _remove(queue, node)
    else:
        finishes = offers == frontier.open_edges[node]
        _put(queue, node, 2 * offers + finishes, change > 0)


def empty_buckets(n_nodes: int, max_score: int) -> Buckets:
    entries = np.arange(n_nodes + max_score + 1, dtype=np.int32)
    return Buckets(n_nodes, entries, entries.copy(), np.zeros(1, dtype=np.int64))


@helper
def _remove(queue: Buckets, node: int) -> None:
    """Take `node` out of the queue if it is in it."""
    after, before = queue.after[node], queue.before[node]
    queue.after[before], queue.before[after] = after, before
    queue.after[node] = queue.before[node] = node


@helper
def _put(queue: Buckets, node: int, score: int, first: bool) -> None:
    """Give `node` a positive score, as the first or the last among its equals."""
    _remove(queue, node)
    head = queue.n_nodes + score
    before = head if first else queue.before[head]
    after = queue.after[before]
    queue.after[node], queue.before[node] = after, before
    queue.after[before] = queue.before[after] = node
    queue.ceiling[0] = max(queue.ceiling[0], score)


@helper
def _best(queue: Buckets) -> int:
    """The first node of the highest score, or _EMPTY."""
    while queue.ceiling[0] > 0:
        head = queue.n_nodes + queue.ceiling[0]
        if queue.after[head] != head:
            return queue.after[head]
        queue.ceiling[0] -= 1
    return _EMPTY
