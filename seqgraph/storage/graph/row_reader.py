"""Decoding rows of local edges. Any bits are safe to decode: a row never outgrows the window.

A block is *unpacked* into 16-bit numbers: for each row its degree, and then for each of its edges
``gap << 2 | direction``, where the gap is the distance to the earlier cell.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper, inlined, kernel
from seqgraph.sequence.linearization import BOTH, IN, OUT
from seqgraph.storage.codecs import ans
from seqgraph.storage.codecs.planes import offset_at
from seqgraph.storage.graph import row_model as model
from seqgraph.storage.graph.index import Index
from seqgraph.storage.graph.row_model import BLOCK, CELL_SHIFT, KEPT, TAKEN

MALFORMED = -1

Unpacked = NDArray[np.uint16]

_INVALID = 0  # the size of a row that reaches out of the window; a real one has its own cell
_Reader = tuple[int, int, int]  # the decoder, and the size and mode of the row that it read last


@helper
def unpack_block(
    words: UInt64s, index: Index, rows: Int64s, block: int, end: int, unpacked: Unpacked
) -> tuple[int, int]:
    """Unpack a block's rows before the cell `end`. `rows` is scratch of shape (2, k + 1).

    Returns how many numbers that took, or MALFORMED, and the decoder after the last row.
    """
    rows[1, 0] = (block * BLOCK - 1) << CELL_SHIFT
    reader = ans.open_stream(words, index.rows_at + offset_at(words, index, block)), 1, model.NONE
    length, implied = 0, 0 if index.oriented else BOTH
    for cell in range(block * BLOCK, min((block + 1) * BLOCK, end)):
        reader = _read_row(words, index, rows, cell, reader)
        row, size = rows[cell & 1], reader[1]
        if size == _INVALID or row[size - 1] < 0:
            return MALFORMED, 0
        unpacked[length] = size - 1
        for place in range(1, size):
            gap = cell - (row[place] >> CELL_SHIFT)
            unpacked[length + place] = gap << 2 | row[place] & BOTH | implied
        length += size
    return length, reader[0]


@inlined
def _read_row(words: UInt64s, index: Index, rows: Int64s, cell: int, reader: _Reader) -> _Reader:
    """Decode the row of `cell` into ``rows[cell & 1]``; the other holds the previous row."""
    decoder, size, mode = reader
    previous, row, table = rows[~cell & 1], rows[cell & 1], index.table
    previous_degree, expected = size - 1, model.n_expected(previous, size, cell, index.k)

    head, decoder = ans.read_symbol(words, table, decoder, model.head_context(size - 1, mode))
    mode, fresh = head >> 3, head & 7
    kept = leading = expected if mode == model.ALL else int(mode == model.NEAREST)
    if mode == model.SOME:
        kept, decoder = _read_keeps(words, table, decoder, previous, expected)
    if mode == model.SOME or fresh == model.MANY:
        context = model.count_context(previous_degree, kept)
        fresh, decoder = _read_number(words, table, decoder, context)

    row[0], size = cell << CELL_SHIFT, 1
    room, target, passed, skip = index.k - expected, cell, 0, -1
    if fresh > room:
        return decoder, _INVALID, mode
    for left in range(fresh, 0, -1):
        context = model.skip_context(room, left, skip == 0)
        skip, decoder = _read_number(words, table, decoder, context)
        room, target = room - skip - 1, target - skip - 1
        if room < left - 1:
            return decoder, _INVALID, mode
        while passed < expected and previous[passed] >> CELL_SHIFT >= target:
            size = _pass(row, size, previous[passed], passed < leading)
            passed, target = passed + 1, target - 1
        row[size] = target << CELL_SHIFT
        size += 1
    while size <= kept + fresh:
        size = _pass(row, size, previous[passed], passed < leading)
        passed += 1

    if index.oriented:
        decoder = _read_directions(words, table, decoder, row, size)
    return decoder, size, mode


@helper
def _pass(row: Int64s, size: int, entry: int, leading: bool) -> int:
    """Go past an expected cell, which joins the row with its old direction if it is kept."""
    row[size] = entry & ~TAKEN | KEPT
    return size + (leading | (entry & TAKEN != 0))


@helper
def _read_keeps(
    words: UInt64s, table: Int32s, decoder: int, previous: Int64s, expected: int
) -> tuple[int, int]:
    kept, history = 0, 1
    for place in range(expected):
        context = model.keep_context(previous[place], history, expected)
        taken, decoder = ans.read_symbol(words, table, decoder, context)
        previous[place] |= taken * TAKEN
        kept, history = kept + taken, model.remember(history, taken)
    return kept, decoder


@inlined
def _read_directions(words: UInt64s, table: Int32s, decoder: int, row: Int64s, size: int) -> int:
    direction = 0
    for place in range(1, size):
        context = model.direction_context(row[place] & BOTH, direction)
        symbol, decoder = ans.read_symbol(words, table, decoder, context)
        direction = symbol + 1
        row[place] = row[place] & ~BOTH | direction
    row[0] |= model.reverse(direction)
    return decoder


@helper
def _read_number(words: UInt64s, table: Int32s, decoder: int, context: int) -> tuple[int, int]:
    symbol, decoder = ans.read_symbol(words, table, decoder, context)
    width = model.uncoded_bits(symbol)
    low, decoder = ans.read_uncoded(words, decoder, width)
    return (symbol - 2 * width) << width | low, decoder


class BlockCache(NamedTuple):
    """The first blocks, unpacked. Block b is ``unpacked[starts[b]:starts[b + 1]]``."""

    unpacked: Unpacked
    starts: Int32s


@kernel
def scan_rows(
    words: UInt64s, indexes: Index, edges: Int32s, cached: Unpacked, starts: Int32s
) -> tuple[int, int]:
    """Write as many edges as fit into `edges`, and as many blocks as fit into the cache's arrays.

    Returns the number of all edges, or MALFORMED, and that of the cached blocks.
    """
    index, n_edges, n_cached = indexes[0], 0, 0
    rows = np.empty((2, index.k + 1), dtype=np.int64)
    unpacked = np.empty(BLOCK * (index.k + 1), dtype=np.uint16)
    for block in range((index.n_cells + BLOCK - 1) // BLOCK):
        length, decoder = unpack_block(words, index, rows, block, index.n_cells, unpacked)
        if length == MALFORMED or decoder != _final_decoder(words, index, block):
            return MALFORMED, 0
        n_edges = _list_edges(unpacked, length, block * BLOCK, index.directed, edges, n_edges)
        if n_cached == block < len(starts) - 1 and starts[block] + length <= len(cached):
            for at in range(length):
                cached[starts[block] + at] = unpacked[at]
            starts[block + 1] = starts[block] + length
            n_cached += 1
    return n_edges, n_cached


@helper
def _final_decoder(words: UInt64s, index: Index, block: int) -> int:
    """A block must end where the next one starts, in the state that the encoder began with."""
    if (block + 1) * BLOCK >= index.n_cells:
        return index.rows_end << ans.STATE_BITS
    return index.rows_at + offset_at(words, index, block + 1) << ans.STATE_BITS


@helper
def _list_edges(
    unpacked: Unpacked, length: int, first: int, directed: int, edges: Int32s, count: int
) -> int:
    cell, next_row = first - 1, 0
    for at in range(length):
        number = int(unpacked[at])
        if at == next_row:
            cell, next_row = cell + 1, at + 1 + number
            continue
        if number & OUT:
            count = _add(edges, count, cell - (number >> 2), cell)
        if number & IN and directed:
            count = _add(edges, count, cell, cell - (number >> 2))
    return count


@helper
def _add(edges: Int32s, count: int, source: int, target: int) -> int:
    if count < len(edges):
        edges[count, 0], edges[count, 1] = source, target
    return count + 1
