"""The greedy MPk linearization: append the node that has the most open edges to the last k cells.

An edge is open until it is stored. A cell that enters the window adds 1 to the score of the other
end of each open edge of its node, and takes that back when it leaves, if the edge is still open.
The window may shrink as the remaining graph thins out.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bytes, Int32s, Int64s
from seqgraph.compressors.lossless.skeleton import Skeleton
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import NO_ENTRY, find_entry
from seqgraph.runtime.jit import helper, kernel
from seqgraph.runtime.notices import report
from seqgraph.sequence.linearization import Linearization, paper_bits

_BATCH_CELLS = 1000
_SCANNED_PER_CELL_OF_WINDOW = 8
_FEWEST_SCANNED = 256
_NEVER = _EMPTY = -1


class Frontier(NamedTuple):
    """What is left to store, per node.

    The slots ``graph.indptr[u]:ends[u]`` of `slots` hold, as (neighbour, edge), all open edges of
    ``u`` and some stored ones that no scan has dropped yet. While ``u`` is in the window, the first
    `max_scanned` of them are counted. No open edge joins two nodes of the window.
    """

    slots: Int32s
    ends: Int64s
    open_edges: Int32s
    scores: Int32s
    last_cell: Int32s
    max_scanned: int


class Placement(NamedTuple):
    """The sequence so far, and the earlier and later cell of each edge that it stores.

    `sequence` has room for two cells an edge, which is the most that it can need.
    ``arcs[e]`` counts the arcs that edge ``e`` stands for while it is open, and is 0 afterwards.
    """

    sequence: Int32s
    cells: Int32s
    arcs: Bytes


class Cursor(NamedTuple):
    """The window is ``sequence[oldest:length]``; the first `n_finished` start nodes are done."""

    oldest: int
    length: int
    n_finished: int


class Buckets(NamedTuple):
    """A priority queue with a ring of nodes for each score, so a change takes constant time.

    Entry ``n_nodes + score`` heads the ring of that score, and a node outside the queue is a ring
    of its own. No ring above ``highest[0]`` holds a node.
    """

    n_nodes: int
    after: Int32s
    before: Int32s
    highest: Int64s


def greedy_linearization(
    skeleton: Skeleton,
    graph: CSR,
    first_k: int,
    seed: int,
    reducing_factor: float = 1.0,
    density_threshold: float = 0.0,
) -> tuple[Linearization, int]:
    """Cover the `skeleton`, whose incidence is `graph`; also count the bits in the papers' model.

    After every 1,000 cells that set too few of their 2k local bits a cell, the window is
    multiplied by the reducing factor. Nodes without edges come last.
    """
    k, n_nodes, n_edges = first_k, skeleton.n_nodes, len(skeleton.lower)
    degrees = graph.degrees()
    shuffled = np.random.default_rng(seed).permutation(n_nodes).astype(np.int32)
    start_nodes = shuffled[np.argsort(degrees[shuffled], kind="stable")]
    rings = np.arange(n_nodes + 2 * k + 4, dtype=np.int32)  # a score is at most 2k + 3
    queue = Buckets(n_nodes, rings, rings.copy(), np.zeros(1, np.int64))
    frontier = _full_frontier(graph, k)
    layout = Placement(
        sequence=np.empty(2 * n_edges, dtype=np.int32),
        cells=np.empty((n_edges, 2), dtype=np.int32),
        arcs=skeleton.upward.astype(np.uint8) + skeleton.downward,
    )

    cursor, all_arcs = Cursor(0, 0, 0), int(layout.arcs.sum())
    stored = windows = 0
    while stored < all_arcs:
        report("linearizing", stored, all_arcs)
        start = cursor.length
        cursor, arcs = extend(graph, frontier, queue, layout, start_nodes, cursor, k, _BATCH_CELLS)
        stored += arcs
        windows += k * (cursor.length - start)
        if arcs < density_threshold * 2 * k * _BATCH_CELLS:
            k = max(1, int(k * reducing_factor))

    isolated = np.flatnonzero(degrees == 0).astype(np.int32)
    sequence = np.concatenate([layout.sequence[: cursor.length], isolated])
    bits = paper_bits(len(sequence), windows + k * len(isolated))
    return skeleton.linearization(sequence, layout.cells, first_k), bits


def _full_frontier(graph: CSR, k: int) -> Frontier:
    """Every edge open. Scans are capped, or a hub would cost the square of its degree."""
    degrees = graph.degrees().astype(np.int32)
    return Frontier(
        slots=np.column_stack([graph.indices, graph.weights]),
        ends=graph.indptr[1:].copy(),
        open_edges=degrees,
        scores=np.zeros_like(degrees),
        last_cell=np.full_like(degrees, _NEVER),
        max_scanned=max(_FEWEST_SCANNED, _SCANNED_PER_CELL_OF_WINDOW * k),
    )


@kernel
def extend(
    graph: CSR,
    frontier: Frontier,
    queue: Buckets,
    layout: Placement,
    start_nodes: Int32s,
    cursor: Cursor,
    k: int,
    n_cells: int,
) -> tuple[Cursor, int]:
    """Append `n_cells` cells, or fewer if no edge stays open, and count the arcs they store.

    When no node has a score, the first of `start_nodes` with an open edge comes next.
    """
    oldest, length, n_finished = cursor
    arcs = 0
    for _ in range(n_cells):
        while oldest < length - k:
            _leave_window(graph, frontier, queue, layout, layout.sequence[oldest])
            oldest += 1
        node = _best(queue)
        if node == _EMPTY:
            while (
                n_finished < len(start_nodes) and frontier.open_edges[start_nodes[n_finished]] == 0
            ):
                n_finished += 1
            if n_finished == len(start_nodes):
                break
            node = start_nodes[n_finished]
        _remove(queue, node)
        frontier.scores[node] = 0
        frontier.last_cell[node] = length
        layout.sequence[length] = node
        if frontier.open_edges[node] > frontier.max_scanned:
            arcs += _store_by_search(graph, frontier, layout, oldest, length)
        arcs += _store_or_score(graph, frontier, queue, layout, oldest, length)
        length += 1
    return Cursor(oldest, length, n_finished), arcs


@helper
def _store_or_score(
    graph: CSR, frontier: Frontier, queue: Buckets, layout: Placement, oldest: int, cell: int
) -> int:
    """Scan the open edges of a new cell: store those into the window and count the others."""
    node, slots = layout.sequence[cell], frontier.slots
    slot, end = graph.indptr[node], frontier.ends[node]
    limit = slot + frontier.max_scanned
    arcs = 0
    while slot < min(end, limit):
        neighbor, edge = slots[slot, 0], slots[slot, 1]
        if layout.arcs[edge] and frontier.last_cell[neighbor] >= oldest:
            arcs += _store(frontier, layout, edge, frontier.last_cell[neighbor], cell)
        if layout.arcs[edge]:
            _change_score(frontier, queue, neighbor, 1)
            slot += 1
        else:
            end -= 1
            slots[slot, 0], slots[slot, 1] = slots[end, 0], slots[end, 1]
    frontier.ends[node] = end
    return arcs


@helper
def _store_by_search(
    graph: CSR, frontier: Frontier, layout: Placement, oldest: int, cell: int
) -> int:
    """Store the edges from a hub into the window, which a capped scan could miss."""
    hub = layout.sequence[cell]
    arcs = 0
    for earlier in range(cell - 1, oldest - 1, -1):
        entry = find_entry(graph, layout.sequence[earlier], hub)
        if entry != NO_ENTRY and layout.arcs[graph.weights[entry]]:
            arcs += _store(frontier, layout, graph.weights[entry], earlier, cell)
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
def _leave_window(
    graph: CSR, frontier: Frontier, queue: Buckets, layout: Placement, node: int
) -> None:
    start = graph.indptr[node]
    for slot in range(start, min(frontier.ends[node], start + frontier.max_scanned)):
        if layout.arcs[frontier.slots[slot, 1]]:
            _change_score(frontier, queue, frontier.slots[slot, 0], -1)


@helper
def _change_score(frontier: Frontier, queue: Buckets, node: int, change: int) -> None:
    """Among equals, prefer a node that will need no further copy, then the latest to gain.

    The first saves cells. The second keeps edges short and rows alike, which saves bits.
    """
    score = frontier.scores[node] + change
    frontier.scores[node] = score
    if score == 0:
        _remove(queue, node)
    else:
        finishes = score == frontier.open_edges[node]
        _put(queue, node, 2 * score + finishes, change > 0)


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
    queue.highest[0] = max(queue.highest[0], score)


@helper
def _best(queue: Buckets) -> int:
    """The first node of the highest score, or _EMPTY."""
    while queue.highest[0] > 0:
        head = queue.n_nodes + queue.highest[0]
        if queue.after[head] != head:
            return queue.after[head]
        queue.highest[0] -= 1
    return _EMPTY
