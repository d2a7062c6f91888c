"""Hints that fetch what a step of the search is about to read. They change no result.

On a large graph the search waits on memory, and loads that start together are waited for once.
"""

from seqgraph.arrays import Int32s
from seqgraph.lossy.structure import Structure
from seqgraph.runtime.jit import helper
from seqgraph.runtime.prefetch import prefetch


@helper
def expect_look(structure: Structure, cell: int) -> None:
    """Fetch the order around `cell`, and the owners there: nearby cells mostly have nearby ids."""
    order, k = structure.order, len(structure.window) // 2
    place, size = order.places[cell], order.slots.shape[1]
    prefetch(order.segments, place.segment)
    for step in (-k, 0, k):
        ahead, offset = divmod(place.offset + step, size // 2)  # segments start half full, in order
        prefetch(order.slots, (place.segment + ahead) * size + offset)
        prefetch(structure.owners, cell + step)


@helper
def expect_edits(structure: Structure, cells: Int32s) -> None:
    """Fetch what an edit at one of `cells` changes: their nodes, and the cells within k."""
    k = len(structure.window) // 2
    for cell in cells:
        prefetch(structure.nodes, structure.owners[cell])
        prefetch(structure.order.places, cell)
        for near in (cell - k, cell + k):
            prefetch(structure.links, near * (2 * k + 1))
            prefetch(structure.cells, near)
