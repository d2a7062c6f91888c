"""One pass over all rows, which checks them and can list their edges."""

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper, kernel
from seqgraph.storage import ans
from seqgraph.storage.cells import IN, OUT
from seqgraph.storage.index import Index
from seqgraph.storage.model import BLOCK, CELL_SHIFT
from seqgraph.storage.offsets import block_start
from seqgraph.storage.row_reader import INVALID, direction_of, open_block, read_row

MALFORMED = -1


@kernel
def scan_rows(words: UInt64s, indexes: Index, rows: Int64s, edges: Int32s) -> int:
    """Count the edges, and write as many of them as fit into `edges`; or return MALFORMED.

    Each block must end where the next one starts, in the state that the encoder began with.
    """
    index, count = indexes[0], 0
    for first in range(0, index.n_cells, BLOCK):
        reader = open_block(words, index, rows, first // BLOCK)
        for cell in range(first, min(first + BLOCK, index.n_cells)):
            reader = read_row(words, index, rows, cell, reader)
            row, size = rows[cell & 1], reader[1]
            if size == INVALID or row[size - 1] < 0:
                return MALFORMED
            for place in range(1, size):
                earlier, direction = row[place] >> CELL_SHIFT, direction_of(index, row[place])
                if direction & OUT:
                    count = _add(edges, count, earlier, cell)
                if direction & IN and index.directed:
                    count = _add(edges, count, cell, earlier)
        is_last = first + BLOCK >= index.n_cells
        end = index.rows_end if is_last else block_start(words, index, first // BLOCK + 1)
        if reader[0] != end << ans.STATE_BITS:
            return MALFORMED
    return count


@helper
def _add(edges: Int32s, count: int, source: int, target: int) -> int:
    if count < len(edges):
        edges[count, 0], edges[count, 1] = source, target
    return count + 1
