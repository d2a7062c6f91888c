"""The paper's reallocation search, its Algorithms 1 and 2.

A step takes one node, regroups its edges among its copies, and tries one new copy beside a
neighbour whose edge is not stored. Its work is linear in the node's degree and copies.

On a large graph the search waits on memory, so it prefetches what a step is about to read.
"""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from seqgraph.arrays import Int32s
from seqgraph.compressors.paper.journal import (
    Search,
    delete,
    insert,
    keep_or_undo,
    relink,
    start_search,
)
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.runtime.jit import helper, kernel, prefetch
from seqgraph.runtime.notices import report
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.cells import Cells, to_linearization
from seqgraph.sequence.linearization import Linearization
from seqgraph.sequence.segments import NOWHERE, distance, look_around

TOLERANCE = 0.0002
"""The search ends with an iteration that adds at most this share of the objective, ..."""

FEWEST_STEPS = 0.0005
"""... or that keeps at most this many steps a node: a star gains one copy an iteration for ever."""

MAX_ITERATIONS = 60
_NODES_PER_CALL = 20_000

MAX_CANDIDATES = 8
"""How many places a step weighs for the new copy. This bounds the work at a hub."""

_MAX_REGROUPINGS = 3


class PaperSearch:
    """Algorithm 1 on an undirected simple graph, from a random order with no edge stored.

    Weights play no part. Nodes are numbered by that order, so that those of neighbouring cells
    share cache lines.
    """

    def __init__(self, graph: CSR, k: int, length: int, seed: int) -> None:
        n = graph.n_nodes
        self._order = np.random.default_rng(seed).permutation(n).astype(np.int32)
        pattern = CSR(graph.indptr, graph.indices).matrix()
        shuffled = csr_of(pattern[self._order][:, self._order])
        length = min(length, n + len(graph.indices))  # no edge needs more than two cells of its own
        self._search = start_search(shuffled, k, length, seed)
        self.objective = 0.0

    def iterate(self) -> bool:
        """Reallocate every node once, and tell whether the search has converged."""
        n, state, gain = len(self._order), self._search.state, 0.0
        state["steps"] = 0
        for first in range(0, n, _NODES_PER_CALL):
            nodes = np.arange(first, min(first + _NODES_PER_CALL, n), dtype=np.int32)
            gain += interruptibly(partial(reallocate, self._search, nodes))
        self.objective += gain
        return gain <= TOLERANCE * self.objective or state["steps"][0] <= FEWEST_STEPS * n

    def linearization(self) -> Linearization:
        """The sequence as it stands."""
        layout = to_linearization(self._search.structure)
        return replace(layout, sequence=self._order[layout.sequence])


def search_from_random_start(
    graph: CSR, k: int, length: int, seed: int
) -> tuple[Linearization, int]:
    """The layout that the search converges to, and the number of iterations that it took."""
    search = PaperSearch(graph, k, length, seed)
    for iteration in range(1, MAX_ITERATIONS + 1):
        report("searching", iteration, MAX_ITERATIONS)
        if search.iterate():
            break
    return search.linearization(), iteration


@kernel
def reallocate(search: Search, nodes: Int32s) -> float:
    """Take a step for each of `nodes`, and return the objective's gain."""
    gain = 0.0
    for index, node in enumerate(nodes):
        degree = search.graph.indptr[node + 1] - search.graph.indptr[node]
        if search.nodes[node].stored == degree and search.structure.nodes[node].copies == 1:
            continue
        _prefetch_step(search, nodes[min(index + 1, len(nodes) - 1)])
        _mark_neighbors(search, node)
        gain += _regroup(search)
        gain += _try_new_copy(search)
        _unmark_neighbors(search)
    return gain


@helper
def _mark_neighbors(search: Search, node: int) -> None:
    """Make `node` the current one: note its edges, and where each is stored."""
    structure, graph, nearby = search.structure, search.graph, search.nearby
    search.state[0].node = node
    for edge in range(graph.indptr[node], graph.indptr[node + 1]):
        search.adjacent[graph.indices[edge]] = True
        search.nodes[graph.indices[edge]].near = NOWHERE
    cell = structure.nodes[node].cell
    for _ in range(structure.nodes[node].copies):
        look_around(structure.order, cell, nearby)
        for slot in range(len(nearby)):
            if structure.links[cell, slot]:
                stored = search.nodes[structure.owners[nearby[slot]]]
                stored.near, stored.far = cell, nearby[slot]
        cell = structure.cells[cell].next


@helper
def _unmark_neighbors(search: Search) -> None:
    graph, node = search.graph, search.state[0].node
    for edge in range(graph.indptr[node], graph.indptr[node + 1]):
        search.adjacent[graph.indices[edge]] = False


@helper
def _regroup(search: Search) -> float:
    """Give each edge of the current node to the copy where it is worth most."""
    entry, total = search.structure.nodes[search.state[0].node], 0.0
    for _ in range(_MAX_REGROUPINGS):
        gain, cell = 0.0, entry.cell
        for _ in range(entry.copies):
            _take_edges(search, cell)
            gain += keep_or_undo(search)
            cell = search.structure.cells[cell].next
        total += gain
        if gain == 0.0 or entry.copies == 1:
            break
    return total


@helper
def _take_edges(search: Search, cell: int) -> None:
    """Store at `cell` each edge within its reach that is unstored, or worth less where it is."""
    structure, nearby = search.structure, search.nearby
    cells, k = structure.cells, len(nearby) // 2
    look_around(structure.order, cell, nearby)
    for slot in range(len(nearby)):
        other = nearby[slot]
        if not search.adjacent[structure.owners[other]] or structure.links[cell, slot]:
            continue
        stored = search.nodes[structure.owners[other]]
        if stored.near != NOWHERE:
            apart = distance(structure.order, stored.near, stored.far, k)
            old, new = structure.decay[k + apart], structure.decay[slot]
            rest_here = cells[cell].strength + cells[other].strength
            rest_here -= old * ((cell == stored.near) + (other == stored.far))
            rest_there = cells[stored.near].strength + cells[stored.far].strength - 2 * old
            if new * (rest_here + new) <= old * (rest_there + old):
                continue
            relink(search, stored.near, stored.far, apart, 0)
        relink(search, cell, other, slot - k, 1)


@helper
def _try_new_copy(search: Search) -> float:
    """Try a new copy of the current node at the best place, in exchange for a cell if need be.

    The paper gives up the least useful spare cell near that place. Where there is none, the node
    gives up its own weakest, and so moves.
    """
    anchor = _best_anchor(search)
    if anchor == NOWHERE:
        return 0.0
    if not search.state[0].room:
        spare = _least_useful_near(search, anchor)
        delete(search, _weakest_copy(search) if spare == NOWHERE else spare)
    cell = insert(search, anchor)
    for _ in range(2):  # the first edges strengthen the cell, which then takes more
        _take_edges(search, cell)
    return keep_or_undo(search)


@helper
def _best_anchor(search: Search) -> int:
    """Of some neighbours' cells, the one behind which a new copy would reach most edges."""
    structure, graph, state = search.structure, search.graph, search.state[0]
    first = graph.indptr[state.node]
    degree = graph.indptr[state.node + 1] - first
    best, best_score, left, start = NOWHERE, 0.0, MAX_CANDIDATES, _random_below(state, degree)
    for step in range(min(degree, MAX_CANDIDATES + MAX_CANDIDATES // 2)):
        neighbor = graph.indices[first + (start + step) % degree]
        _prefetch_order(structure, structure.nodes[neighbor].cell)
    for step in range(degree):
        neighbor = graph.indices[first + (start + step) % degree]
        if search.nodes[neighbor].near != NOWHERE:
            continue
        entry = structure.nodes[neighbor]
        if entry.copies > 1:  # a short random walk round the cycle picks the copy
            for _ in range(_random_below(state, 4)):
                entry.cell = structure.cells[entry.cell].next
        # Without the jitter, a place that failed would be tried again in every iteration.
        score = _strength_behind(search, entry.cell) * (1 + _random_below(state, 100) / 500)
        if score > best_score:
            best, best_score = entry.cell, score
        left -= 1
        if left == 0:
            break
    return best


@helper
def _strength_behind(search: Search, anchor: int) -> float:
    """The strength of a copy behind `anchor`, if it took all edges within its reach."""
    structure, nearby = search.structure, search.nearby
    k = len(nearby) // 2
    look_around(structure.order, anchor, nearby)
    strength = 0.0
    for slot in range(1, len(nearby)):
        node = structure.owners[nearby[slot]]
        strength += search.adjacent[node] * structure.decay[slot - (slot <= k)]
    return strength


@helper
def _loss_without(search: Search, cell: int) -> float:
    """What the objective would lose with the edges of `cell`."""
    structure, window = search.structure, search.structure.window
    look_around(structure.order, cell, window)
    worth = structure.cells[cell].strength ** 2
    for slot in range(len(window)):
        term = structure.links[cell, slot] * structure.decay[slot]
        worth += term * (2 * structure.cells[window[slot]].strength - term)
    return worth


@helper
def _least_useful_near(search: Search, anchor: int) -> int:
    """Of the cells near `anchor` that are not their node's last copy, the one of least worth."""
    structure, nearby = search.structure, search.nearby
    look_around(structure.order, anchor, nearby)
    _prefetch_edits(search, nearby)
    least, least_worth = NOWHERE, np.inf
    for cell in nearby:
        node = structure.owners[cell]
        if node == NOWHERE or cell == anchor or structure.nodes[node].copies == 1:
            continue
        worth = _loss_without(search, cell)
        if worth < least_worth:
            least, least_worth = cell, worth
    return least


@helper
def _weakest_copy(search: Search) -> int:
    cells, entry = search.structure.cells, search.structure.nodes[search.state[0].node]
    weakest = cell = entry.cell
    for _ in range(entry.copies - 1):
        cell = cells[cell].next
        if cells[cell].strength < cells[weakest].strength:
            weakest = cell
    return weakest


@helper
def _random_below(state: Any, bound: int) -> int:
    """A number from 0 up to `bound` < 2³², advancing the 64-bit LCG in ``state.random``."""
    state.random = state.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64((state.random >> np.uint64(32)) * np.uint64(bound) >> np.uint64(32)))


@helper
def _prefetch_step(search: Search, node: int) -> None:
    """Fetch what a step for `node` reads of its neighbours, whose first cells share their ids."""
    graph = search.graph
    for edge in range(graph.indptr[node], graph.indptr[node + 1]):
        prefetch(search.nodes, graph.indices[edge])
        prefetch(search.structure.nodes, graph.indices[edge])
        prefetch(search.structure.order.places, graph.indices[edge])


@helper
def _prefetch_order(structure: Cells, cell: int) -> None:
    """Fetch the order around `cell`, and the owners there: nearby cells mostly have nearby ids."""
    order, k = structure.order, len(structure.window) // 2
    place, size = order.places[cell], order.slots.shape[1]
    prefetch(order.segments, place.segment)
    for step in (-k, 0, k):
        ahead, offset = divmod(place.offset + step, size // 2)  # segments start half full, in order
        prefetch(order.slots, (place.segment + ahead) * size + offset)
        prefetch(structure.owners, cell + step)


@helper
def _prefetch_edits(search: Search, cells: Int32s) -> None:
    """Fetch what an edit at one of `cells` changes: their nodes, and the cells within k."""
    structure, k = search.structure, len(search.nearby) // 2
    for cell in cells:
        prefetch(search.nodes, structure.owners[cell])
        prefetch(structure.nodes, structure.owners[cell])
        prefetch(structure.order.places, cell)
        for near in (cell - k, cell + k):
            prefetch(structure.links, near * (2 * k + 1))
            prefetch(structure.cells, near)
