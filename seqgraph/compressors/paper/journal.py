"""A search's view of the SeqGraph, and edits to it that can be taken back.

The search tries a step by making it, which yields its exact gain, and undoes a step that fails.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Int32s, Records
from seqgraph.graph.csr import CSR
from seqgraph.runtime.jit import helper
from seqgraph.sequence.cells import Cells, build_structure, delete_cell, insert_cell, set_link
from seqgraph.sequence.linearization import edgeless
from seqgraph.sequence.segments import NOWHERE, look_around

_NODE = np.dtype([(name, np.int32) for name in ("near", "far", "stored")])
_EDIT = np.dtype([(name, np.int32) for name in ("kind", "cell", "other", "apart")])
_STATE = np.dtype(
    [("gain", np.float64), ("random", np.uint64)]
    + [(name, np.int64) for name in ("node", "room", "edits", "steps")]
)
_UNLINKED, _LINKED, _INSERTED, _DELETED = range(4)


class Search(NamedTuple):
    """A structure under search, one node at a time: the current node, ``state[0].node``.

    ``adjacent[v]`` tells whether that node has an edge to ``v``. If the edge is stored, its cells
    at that node and at ``v`` are ``nodes[v].near`` and ``far``; else ``near`` is NOWHERE.
    ``nodes[v].stored`` counts all stored edges of ``v``.

    ``room`` is the number of cells that may still be added. ``journal[:edits]`` holds the step
    under way, and ``gain`` what it has added to the objective so far. ``steps`` counts those kept.
    """

    structure: Cells
    graph: CSR
    adjacent: Bools
    nodes: Records
    journal: Records
    state: Records
    nearby: Int32s


def start_search(graph: CSR, k: int, length: int, seed: int) -> Search:
    """The nodes in order with no edge stored, and room for `length` cells."""
    n = graph.n_nodes
    state = np.zeros(1, _STATE)
    state["random"], state["room"] = seed, length - n
    # A step deletes 2k edges at most, stretches k too far, and twice moves 2k by two edits each.
    journal = np.zeros(11 * k + 2, _EDIT)
    structure = build_structure(edgeless(n, k), length)
    adjacent, nodes = np.zeros(n + 1, np.bool_), np.zeros(n + 1, _NODE)
    return Search(structure, graph, adjacent, nodes, journal, state, structure.window.copy())


@helper
def relink(search: Search, cell: int, other: int, apart: int, linked: int) -> None:
    """Store the edge from `cell` to `other`, `apart` places behind, or drop it if `linked` is 0."""
    _record(search, _LINKED if linked else _UNLINKED, cell, other, apart)
    search.state[0].gain += _set_link(search, cell, other, apart, linked)


@helper
def insert(search: Search, anchor: int) -> int:
    """Add a copy of the current node behind `anchor`, and return it."""
    structure, nearby = search.structure, search.nearby
    k = len(nearby) // 2
    look_around(structure.order, anchor, nearby)
    for left in range(1, k + 1):
        if structure.links[nearby[left], 2 * k]:
            relink(search, nearby[left], nearby[left + k], k, 0)
    cell, gain = insert_cell(structure, search.state[0].node, anchor)
    search.state[0].gain += gain
    search.state[0].room -= 1
    _record(search, _INSERTED, cell, NOWHERE, 0)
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
    _record(search, _DELETED, structure.owners[cell], nearby[k - 1], 0)
    search.state[0].gain += delete_cell(structure, cell)
    search.state[0].room += 1


@helper
def keep_or_undo(search: Search) -> float:
    """Keep the step under way if it gains, or else undo it. Return the gain."""
    state, structure = search.state[0], search.structure
    gain, edits = state.gain, state.edits
    state.gain, state.edits = 0.0, 0
    if gain > 1e-6:  # the margin is far above rounding error
        state.steps += 1
        return gain
    for index in range(edits - 1, -1, -1):
        edit = search.journal[index]
        if edit.kind == _INSERTED:
            delete_cell(structure, edit.cell)
            state.room += 1
        elif edit.kind == _DELETED:
            insert_cell(structure, edit.cell, edit.other)
            state.room -= 1
        else:
            _set_link(search, edit.cell, edit.other, edit.apart, int(edit.kind == _UNLINKED))
    return 0.0


@helper
def _record(search: Search, kind: int, cell: int, other: int, apart: int) -> None:
    edit = search.journal[search.state[0].edits]
    edit.kind, edit.cell, edit.other, edit.apart = kind, cell, other, apart
    search.state[0].edits += 1


@helper
def _set_link(search: Search, cell: int, other: int, apart: int, linked: int) -> float:
    owners = search.structure.owners
    for near, far in ((cell, other), (other, cell)):
        neighbor = search.nodes[owners[far]]
        neighbor.stored += 1 if linked else -1
        if owners[near] == search.state[0].node:
            neighbor.near, neighbor.far = near if linked else NOWHERE, far
    return set_link(search.structure, cell, other, apart, linked)
