"""The edges of some nodes, straight from the words of a graph section that has been checked.

A copy's own row holds its edges to earlier cells, and the next k rows hold those to later ones. So
one sweep along the sequence meets the edges of all the copies, and unpacks no block twice.

A *query* is a node's place among those asked about. A *mark* is ``cell << 32 | query``, and a
*link* is ``(query << 32 | other end) << 2 | direction``.
"""

import numpy as np

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper, inlined, kernel
from seqgraph.sequence.linearization import BOTH
from seqgraph.storage.codecs import bits
from seqgraph.storage.graph.index import Index
from seqgraph.storage.graph.row_model import BLOCK, reverse
from seqgraph.storage.graph.row_reader import Unpacked, unpack_block
from seqgraph.storage.graph.section import has_loop
from seqgraph.storage.queries.copies import find_marks, serial_at

REPEATED = -1
"""The file stores an edge twice, or links two copies of one node."""

_LOW_HALF = (1 << 32) - 1

_USUAL_COPIES = 64


@kernel
def find_links(
    words: UInt64s,
    indexes: Index,
    cached: Unpacked,
    starts: Int32s,
    decoded: Int32s,
    serials: Int32s,
    marks: Int64s,
    wanted: int,
) -> Int64s:
    """The links in a `wanted` direction of nodes with distinct `serials` and sorted `marks`.

    `cached` and `starts` are the block cache. `decoded` is the decoded sequence, if it is kept.
    """
    index = indexes[0]
    rows = np.empty((2, index.k + 1), dtype=np.int64)
    scratch = np.empty(BLOCK * (index.k + 1), dtype=np.uint16)
    ring = np.empty(1 << bits.bit_length(index.k), dtype=np.int64)
    links = np.empty(2 * min(index.k * len(marks), index.n_edges) + len(serials) + 1, np.int64)

    _clear(ring)
    turn = count = 0
    while turn < len(marks):
        end = _rows_end(index, marks, turn)
        for block in range((marks[turn] >> 32) // BLOCK, (end - 1) // BLOCK + 1):
            if block < len(starts) - 1:
                unpacked = cached[starts[block] :]
            else:
                unpack_block(words, index, rows, block, end, scratch)
                unpacked = scratch
            cells = block * BLOCK, min((block + 1) * BLOCK, end)
            turn, count = _sweep(unpacked, cells, index.k, marks, turn, ring, wanted, links, count)
    return links[: _link_nodes(words, index, decoded, serials, ring, links, count)]


@kernel
def merge_links(links: Int64s, degrees: Int64s) -> int:
    """Turn sorted links into their other ends, and count those of each query in `degrees`.

    Returns their number, or REPEATED. The two arcs of a mutual pair may come from different cells.
    """
    count, last = 0, -1
    for at in range(len(links)):
        link = links[at]
        if not link & BOTH:
            return REPEATED
        if link >> 2 != last >> 2:
            links[count] = link >> 2 & _LOW_HALF
            degrees[link >> 34] += 1
            count += 1
        elif link & last & BOTH:
            return REPEATED
        last = link
    return count


@helper
def _rows_end(index: Index, marks: Int64s, turn: int) -> int:
    """The end of the rows that this mark needs, with the marks whose blocks overlap them."""
    end = (marks[turn] >> 32) + 1
    while turn < len(marks) and (marks[turn] >> 32) // BLOCK <= (end - 1) // BLOCK:
        end = (marks[turn] >> 32) + index.k + 1
        turn += 1
    return min(end, index.n_cells)


@inlined
def _sweep(
    unpacked: Unpacked,
    cells: tuple[int, int],
    k: int,
    marks: Int64s,
    turn: int,
    ring: Int64s,
    wanted: int,
    links: Int64s,
    count: int,
) -> tuple[int, int]:
    """Add the links, to cells, in a range of rows. `ring` holds the marks of the last k cells."""
    end, mask = 0, len(ring) - 1
    for cell in range(*cells):
        start, end = end + 1, end + 1 + unpacked[end]
        if turn < len(marks) and marks[turn] >> 32 == cell:
            ring[cell & mask] = marks[turn]
            for at in range(start, end):
                edge = int(unpacked[at])
                links[count] = _link(marks[turn], cell - (edge >> 2), reverse(edge & BOTH))
                count += links[count] & wanted != 0
            turn += 1
        if turn and cell - (marks[turn - 1] >> 32) <= k:
            for at in range(start, end):
                edge = int(unpacked[at])
                earlier = cell - (edge >> 2)
                if ring[earlier & mask] >> 32 == earlier:
                    links[count] = _link(ring[earlier & mask], cell, edge & BOTH)
                    count += edge & wanted != 0
    return turn, count


@inlined
def _link_nodes(
    words: UInt64s,
    index: Index,
    decoded: Int32s,
    serials: Int32s,
    ring: Int64s,
    links: Int64s,
    count: int,
) -> int:
    """Replace cells by their nodes, and add self-loops. `ring` remembers the latest look-ups.

    A link between two copies of one node loses its direction, so that merging refuses it.
    """
    _clear(ring)
    for at in range(count):
        query, cell = links[at] >> 34, links[at] >> 2 & _LOW_HALF
        if len(decoded):
            serial = int(decoded[cell])
        else:
            slot = cell & (len(ring) - 1)
            if ring[slot] >> 32 != cell:
                ring[slot] = cell << 32 | serial_at(words, index, cell)
            serial = ring[slot] & _LOW_HALF
        direction = links[at] & BOTH if serial != serials[query] else 0
        links[at] = _link(query, _node_of(words, index, serial), direction)
    for query in range(len(serials)):
        links[count] = _link(query, _node_of(words, index, serials[query]), BOTH)
        count += has_loop(words, index, serials[query])
    return count


@helper
def _link(mark: int, other: int, direction: int) -> int:
    return (mark << 32 | other) << 2 | direction


@helper
def _node_of(words: UInt64s, index: Index, serial: int) -> int:
    return bits.read_bits(words, index.order_at + serial * index.node_width, index.node_width)


@helper
def _clear(ring: Int64s) -> None:
    for slot in range(len(ring)):
        ring[slot] = -1


@kernel
def find_neighbors(
    words: UInt64s,
    indexes: Index,
    cached: Unpacked,
    starts: Int32s,
    decoded: Int32s,
    serial: int,
    wanted: int,
    found: Int64s,
) -> int:
    """Count the neighbours in a `wanted` direction, or return REPEATED.

    If they fit into `found`, they are written there, sorted.
    """
    serials, degrees = np.empty(1, dtype=np.int32), np.empty(1, dtype=np.int64)
    serials[0], degrees[0] = serial, 0
    marks = np.empty(_USUAL_COPIES, dtype=np.int64)
    n_marks = find_marks(words, indexes, decoded, serials, marks)
    if n_marks > len(marks):
        marks = np.empty(n_marks, dtype=np.int64)
        find_marks(words, indexes, decoded, serials, marks)

    # One node's copies come in the order of the sequence.
    links = find_links(words, indexes, cached, starts, decoded, serials, marks[:n_marks], wanted)
    _sort(links)
    count = merge_links(links, degrees)
    if count != REPEATED and count <= len(found):
        for at in range(count):
            found[at] = links[at]
    return count


@helper
def _sort(values: Int64s) -> None:
    """Shell's sort, which suits short lists and compiles in a fraction of the time of NumPy's."""
    gap = len(values)
    while gap > 1:
        gap = gap * 3 // 8 | 1
        for at in range(gap, len(values)):
            value, hole = values[at], at
            while hole >= gap and values[hole - gap] > value:
                values[hole] = values[hole - gap]
                hole -= gap
            values[hole] = value
