"""The SeqGraph as flat arrays: cells in order, vertex cycles, local edges and their objective.

The objective is the sum over cells of strength², where a cell's strength is the sum over its edges
of α^span. Every edit returns the exact change that it makes to the objective.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bytes, Float64s, Int32s, Records
from seqgraph.runtime.jit import helper
from seqgraph.sequence.linearization import Linearization, first_cells, next_copies
from seqgraph.sequence.objective import cell_strengths, estimate_alpha
from seqgraph.sequence.segments import (
    NOWHERE,
    SEGMENT_SIZE,
    Order,
    build_order,
    cells_in_order,
    look_around,
    place_after,
    take_out,
)

_CELL = np.dtype([("strength", np.float64), ("next", np.int32), ("previous", np.int32)], align=True)
_NODE = np.dtype([("cell", np.int32), ("copies", np.int32)])


class Cells(NamedTuple):
    """A sequence of cells with the edges between them.

    ``links[c, k + d]`` is 1 if cell ``c`` has an edge to the cell ``d`` places behind it, for
    −k ≤ d ≤ k, and else 0. Both ends of an edge hold it, and ``decay[k + d]`` is α^|d|.

    Cell ``c`` is a copy of node ``owners[c]``. The copies of a node form a cycle through ``next``
    and ``previous``, and ``nodes[u].cell`` is one of them. Unused cells have the owner NOWHERE and
    are chained from the last row. `window` is scratch space that each edit overwrites.
    """

    order: Order
    owners: Int32s
    cells: Records
    nodes: Records
    links: Bytes
    decay: Float64s
    window: Int32s


def build_structure(
    layout: Linearization,
    capacity: int,
    segment_size: int = SEGMENT_SIZE,
    ids: Int32s | None = None,
) -> Cells:
    """Load `layout` with room for `capacity` cells, whose `ids` are by default their positions."""
    k, alpha, length = layout.k, estimate_alpha(layout.k), len(layout.sequence)
    ids = np.arange(length, dtype=np.int32) if ids is None else ids

    owners, cells = np.full(capacity + 1, NOWHERE, np.int32), np.zeros(capacity + 1, _CELL)
    owners[ids] = layout.sequence
    cells["strength"][ids] = cell_strengths(layout, alpha)
    unused = np.flatnonzero(owners == NOWHERE)
    cells["next"][unused] = np.roll(unused, -1)

    nodes = np.zeros(layout.n_nodes, _NODE)
    nodes["copies"] = np.bincount(layout.sequence, minlength=layout.n_nodes)
    placed = np.flatnonzero(nodes["copies"])
    nodes["cell"][placed] = ids[first_cells(layout.sequence)[placed]]
    following = ids[next_copies(layout.sequence)]
    cells["next"][ids], cells["previous"][following] = following, ids

    links = np.zeros((capacity + 1, 2 * k + 1), np.uint8)
    left, right = layout.edges.T
    links[ids[left], k + right - left] = links[ids[right], k + left - right] = 1

    order = build_order(ids, capacity, segment_size)
    decay = alpha ** np.abs(np.arange(-k, k + 1))
    return Cells(order, owners, cells, nodes, links, decay, np.empty(2 * k + 1, np.int32))


def to_linearization(structure: Cells) -> Linearization:
    """The structure's present content, with cells named by their positions."""
    k = len(structure.window) // 2
    ids = cells_in_order(structure.order)
    left, gap = np.divmod(np.flatnonzero(structure.links[ids, k + 1 :] != 0), k)
    edges = np.stack([left, left + gap + 1], axis=1, dtype=np.int32)
    return Linearization(len(structure.nodes), structure.owners[ids], edges, k)


@helper
def set_link(structure: Cells, cell: int, other: int, apart: int, linked: int) -> float:
    """Store the edge from `cell` to `other`, `apart` places behind, or drop it if `linked` is 0."""
    k = len(structure.window) // 2
    change = (linked - float(structure.links[cell, k + apart])) * structure.decay[k + apart]
    structure.links[cell, k + apart] = structure.links[other, k - apart] = linked
    return _strengthen(structure, cell, change) + _strengthen(structure, other, change)


@helper
def insert_cell(structure: Cells, node: int, anchor: int) -> tuple[int, float]:
    """Add a copy of `node` behind `anchor`. An edge that this stretches past k is dropped."""
    cells, links, window = structure.cells, structure.links, structure.window
    cell = cells[NOWHERE].next
    cells[NOWHERE].next = cells[cell].next
    _join_cycle(structure, cell, node)
    place_after(structure.order, cell, anchor)

    look_around(structure.order, cell, window)
    k, gain = len(window) // 2, 0.0
    for side in (-1, 1):
        for reach in range(1, k + 1):
            # The edges of this cell that pass over the new one each move one slot outwards.
            other, carried, change = window[k - side * reach], 0, 0.0
            for span in range(reach, k + 1):
                slot = k + side * span
                change += (carried - float(links[other, slot])) * structure.decay[slot]
                links[other, slot], carried = carried, links[other, slot]
            gain += _strengthen(structure, other, change)
    return cell, gain


@helper
def delete_cell(structure: Cells, cell: int) -> float:
    """Remove `cell` and its edges. The next insertion reuses its id."""
    cells, links, window = structure.cells, structure.links, structure.window
    look_around(structure.order, cell, window)
    k, gain = len(window) // 2, -(cells[cell].strength ** 2)
    for side in (-1, 1):
        for reach in range(1, k + 1):
            # The edges of this cell that pass over the deleted one each move one slot inwards.
            other, carried, change = window[k - side * reach], 0, 0.0
            for span in range(k, reach - 1, -1):
                slot = k + side * span
                change += (carried - float(links[other, slot])) * structure.decay[slot]
                links[other, slot], carried = carried, links[other, slot]
            gain += _strengthen(structure, other, change)
            links[cell, k - side * reach] = 0

    take_out(structure.order, cell)
    _leave_cycle(structure, cell)
    structure.owners[cell], cells[cell].strength = NOWHERE, 0.0
    cells[cell].next = cells[NOWHERE].next
    cells[NOWHERE].next = cell
    return gain


@helper
def _strengthen(structure: Cells, cell: int, change: float) -> float:
    before = structure.cells[cell].strength
    structure.cells[cell].strength = before + change
    return change * (2 * before + change)


@helper
def _join_cycle(structure: Cells, cell: int, node: int) -> None:
    cells, entry = structure.cells, structure.nodes[node]
    if entry.copies == 0:
        entry.cell = cells[cell].next = cell
    before, after = entry.cell, cells[entry.cell].next
    structure.owners[cell], cells[cell].previous, cells[cell].next = node, before, after
    cells[before].next = cells[after].previous = cell
    entry.copies += 1


@helper
def _leave_cycle(structure: Cells, cell: int) -> None:
    cells = structure.cells
    before, after = cells[cell].previous, cells[cell].next
    cells[before].next, cells[after].previous = after, before
    entry = structure.nodes[structure.owners[cell]]
    entry.cell = after
    entry.copies -= 1
