"""A search's view of the SeqGraph, and edits to it that can be taken back.

The search tries a step by making it, which yields its exact gain, and undoes a step that fails.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bytes, Int32s, Records
from seqgraph.graph.csr import CSR
from seqgraph.runtime.jit import helper
from seqgraph.sequence.cells import Cells, build_structure, delete_cell, insert_cell, set_link
from seqgraph.sequence.linearization import Linearization, first_cells
from seqgraph.sequence.segments import NOWHERE, look_around

_TALLY = np.dtype(
    [(name, np.int32) for name in ("near", "far", "entered", "kept", "supports", "needs")]
)
_EDIT = np.dtype([(name, np.int32) for name in ("kind", "cell", "other", "apart", "weight")])
_STATE = np.dtype(
    [("gain", np.float64), ("random", np.uint64)]
    + [(name, np.int64) for name in ("node", "room", "edits", "unmet", "steps")]
    + [("guarded", np.bool_)],
    align=True,
)
_LINKED, _INSERTED, _DELETED = range(3)


class Search(NamedTuple):
    """A structure under search, one node at a time: ``state[0].node``.

    ``weights[v]`` is the weight of the edge from that node to ``v``, or 0. If it is stored, its
    cells at that node and at ``v`` are ``tallies[v].near`` and ``far``; else ``near`` is NOWHERE.

    ``tallies[v].kept`` counts the stored edges of ``v``, and ``supports`` those to nodes that
    ``entered`` the sequence earlier, as it stood when the search began. A guarded search leaves at
    least one of each kind to every node that starts with one, as the bits of ``needs`` record.
    Following supports leads down to a node that never had any, so no node is stranded and no
    component falls apart. ``unmet`` counts the needs that a step breaks.

    ``room`` is the number of cells that may still be added. ``journal[:edits]`` holds the step
    under way, and ``gain`` what it has added to the objective so far. ``steps`` counts those kept.
    """

    structure: Cells
    graph: CSR
    weights: Bytes
    tallies: Records
    journal: Records
    state: Records
    nearby: Int32s


NEEDS_EDGE, NEEDS_SUPPORT = 1, 2


def start_search(
    graph: CSR, layout: Linearization, weights: Bytes, length: int, seed: int, guarded: bool
) -> Search:
    """Prepare to improve `layout`, whose edges have `weights`, within `length` cells."""
    ends = layout.sequence[layout.edges]
    tallies = np.zeros(layout.n_nodes + 1, _TALLY)
    tallies["kept"] = np.bincount(ends.ravel(), minlength=len(tallies))
    tallies["entered"][:-1] = first_cells(layout.sequence)
    later = layout.sequence[np.maximum(*tallies["entered"][ends].T)]
    tallies["supports"] = np.bincount(later, minlength=len(tallies))
    if guarded:
        tallies["needs"] = NEEDS_EDGE * (tallies["kept"] > 0) + NEEDS_SUPPORT * (
            tallies["supports"] > 0
        )

    state = np.zeros(1, _STATE)
    state["random"], state["room"], state["guarded"] = seed, length - len(layout.sequence), guarded
    # A step deletes 2k edges at most, stretches k too far, and twice moves 2k by two edits each.
    journal = np.zeros(11 * layout.k + 2, _EDIT)
    structure = build_structure(layout, weights, length)
    no_weights = np.zeros(len(tallies), np.uint8)
    return Search(structure, graph, no_weights, tallies, journal, state, structure.window.copy())


@helper
def relink(search: Search, cell: int, other: int, apart: int, weight: int) -> None:
    """Store the edge from `cell` to `other`, `apart` places behind, or drop it if `weight` is 0."""
    k = len(search.nearby) // 2
    _record(search, _LINKED, cell, other, apart, search.structure.links[cell, k + apart])
    search.state[0].gain += set_link(search.structure, cell, other, apart, weight)
    _count_link(search, cell, other, weight > 0)


@helper
def insert(search: Search, anchor: int) -> int:
    """Add a copy of the node in hand behind `anchor`, and return it."""
    structure, nearby = search.structure, search.nearby
    k = len(nearby) // 2
    look_around(structure.order, anchor, nearby)
    for left in range(1, k + 1):
        if structure.links[nearby[left], 2 * k]:
            relink(search, nearby[left], nearby[left + k], k, 0)
    cell, gain = insert_cell(structure, search.state[0].node, anchor)
    search.state[0].gain += gain
    search.state[0].room -= 1
    _record(search, _INSERTED, cell, NOWHERE, 0, 0)
    return cell


@helper
def delete(search: Search, cell: int) -> None:
    """Remove `cell` and its edges."""
    structure, nearby = search.structure, search.nearby
    k = len(nearby) // 2
    look_around(structure.order, cell, nearby)
    for slot in range(len(nearby)):
        if structure.links[cell, slot]:
            relink(search, cell, nearby[slot], slot - k, 0)
    _record(search, _DELETED, structure.owners[cell], nearby[k - 1], 0, 0)
    search.state[0].gain += delete_cell(structure, cell)
    search.state[0].room += 1


@helper
def settle(search: Search) -> float:
    """Keep the step under way if it gains and breaks no need, or else undo it. Return the gain."""
    state, structure = search.state[0], search.structure
    gain, edits = state.gain, state.edits
    state.gain, state.edits = 0.0, 0
    if gain > 1e-6 and state.unmet == 0:  # the margin is far above rounding error
        state.steps += 1
        return gain
    for index in range(edits - 1, -1, -1):
        edit = search.journal[index]
        if edit.kind == _LINKED:
            set_link(structure, edit.cell, edit.other, edit.apart, edit.weight)
            _count_link(search, edit.cell, edit.other, edit.weight > 0)
        elif edit.kind == _INSERTED:
            delete_cell(structure, edit.cell)
            state.room += 1
        else:
            insert_cell(structure, edit.cell, edit.other)
            state.room -= 1
    return 0.0


@helper
def _record(search: Search, kind: int, cell: int, other: int, apart: int, weight: int) -> None:
    edit = search.journal[search.state[0].edits]
    edit.kind, edit.cell, edit.other, edit.apart, edit.weight = kind, cell, other, apart, weight
    search.state[0].edits += 1


@helper
def _count_link(search: Search, cell: int, other: int, stored: bool) -> None:
    state, owners = search.state[0], search.structure.owners
    change = 1 if stored else -1
    for near, far in ((cell, other), (other, cell)):
        node, neighbor = owners[near], owners[far]
        tally = search.tallies[neighbor]
        if node == state.node:
            tally.near, tally.far = near if stored else NOWHERE, far
        tally.kept += change
        if tally.needs & NEEDS_EDGE and tally.kept == stored:
            state.unmet -= change
        if search.tallies[node].entered < tally.entered:
            tally.supports += change
            if tally.needs & NEEDS_SUPPORT and tally.supports == stored:
                state.unmet -= change
