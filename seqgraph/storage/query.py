"""A node's neighbours, straight from the words of a graph section that has been checked.

Find the node's copies. Each copy's own row holds its edges to earlier cells, and the next k rows
hold those to later ones. Then look up the node of each such cell. A *link* is
``other end << 2 | direction``.
"""

import numpy as np

from seqgraph.arrays import Int64s, UInt64s
from seqgraph.runtime.jit import helper, kernel
from seqgraph.storage import bits, copies
from seqgraph.storage.cells import BOTH
from seqgraph.storage.index import MAX_DIGITS, Index
from seqgraph.storage.loops import has_loop
from seqgraph.storage.model import BLOCK, CELL_SHIFT, reverse
from seqgraph.storage.row_reader import direction_of, open_block, read_row

REPEATED = -1
"""The file stores an edge twice, or links two copies of one node."""


@kernel
def neighbors(words: UInt64s, indexes: Index, node_rank: int, wanted: int, links: Int64s) -> int:
    """Fill `links` with the sorted nodes that an arc in a `wanted` direction joins to this one.

    Returns their number, or REPEATED. A number that is not below ``len(links)`` tells instead that
    `links` must be longer than that.
    """
    index, count = indexes[0], 0
    path = np.empty((MAX_DIGITS, 2), dtype=np.int64)
    rows = np.empty((2, index.k + 1), dtype=np.int64)

    tier, number, low, high = copies.locate(words, index, node_rank, path)
    for copy in range(low - 1, high):
        repeat = int(copy >= low)
        cell = copies.cell_of(words, index, tier, path, repeat, copy if repeat else number)
        count = _link_cells(words, index, rows, cell, wanted, links, count)
    looped = has_loop(words, index, node_rank)
    if count + looped >= len(links):
        return count + looped

    for at in range(count):
        other = copies.rank_at(words, index, links[at] >> 2)
        if other == node_rank:
            return REPEATED
        links[at] = _node_of(words, index, other) << 2 | links[at] & BOTH
    links[count] = _node_of(words, index, node_rank) << 2 | BOTH
    _sort(links, count + looped)
    return _distinct_nodes(links, count + looped)


@helper
def _link_cells(
    words: UInt64s, index: Index, rows: Int64s, cell: int, wanted: int, links: Int64s, count: int
) -> int:
    """Add the cells that have an edge with `cell`, and count them even if they do not fit."""
    end = min(cell + index.k + 1, index.n_cells)
    for block in range(cell // BLOCK, (end - 1) // BLOCK + 1):
        reader = open_block(words, index, rows, block)
        for later in range(block * BLOCK, min((block + 1) * BLOCK, end)):
            reader = read_row(words, index, rows, later, reader)
            if later < cell:
                continue
            for place in range(1, reader[1]):
                entry = rows[later & 1, place]
                if later == cell:
                    link = entry >> CELL_SHIFT << 2 | reverse(direction_of(index, entry))
                elif entry >> CELL_SHIFT == cell:
                    link = later << 2 | direction_of(index, entry)
                else:
                    continue
                links[min(count, len(links) - 1)] = link
                count += link & wanted != 0
    return count


@helper
def _node_of(words: UInt64s, index: Index, node_rank: int) -> int:
    return bits.read_bits(words, index.order_at + node_rank * index.node_width, index.node_width)


@helper
def _sort(values: Int64s, count: int) -> None:
    """Shell's sort, which suits short lists and compiles in a fraction of the time of NumPy's."""
    gap = count
    while gap > 1:
        gap = gap * 3 // 8 | 1
        for at in range(gap, count):
            value, hole = values[at], at
            while hole >= gap and values[hole - gap] > value:
                values[hole] = values[hole - gap]
                hole -= gap
            values[hole] = value


@helper
def _distinct_nodes(links: Int64s, count: int) -> int:
    """Turn sorted links into nodes. The two arcs of a mutual pair may come from different cells."""
    n_nodes, last = 0, -1
    for at in range(count):
        link = links[at]
        if link >> 2 != last >> 2:
            links[n_nodes] = link >> 2
            n_nodes += 1
        elif link & last & BOTH:
            return REPEATED
        last = link
    return n_nodes
