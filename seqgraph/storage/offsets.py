"""Where each block of rows starts, in Elias and Fano's code: low bits packed, high bits unary."""

import numpy as np

from seqgraph.arrays import Bools, Int64s, UInt64s
from seqgraph.runtime.jit import helper
from seqgraph.storage import bits, planes
from seqgraph.storage.index import Index


def offsets_shape(n_blocks: int, row_bits: int) -> tuple[int, int]:
    """The width of the low parts, and the length of the plane of high parts."""
    width = max((row_bits // max(n_blocks, 1)).bit_length() - 1, 0)
    return width, n_blocks + (row_bits >> width)


def encode_offsets(offsets: Int64s, row_bits: int) -> tuple[UInt64s, Bools]:
    """The packed low parts, and the plane of high parts."""
    width, length = offsets_shape(len(offsets), row_bits)
    plane = np.zeros(length, dtype=np.bool_)
    plane[(offsets >> width) + np.arange(len(offsets))] = True
    return bits.pack_fields(offsets, width), plane


@helper
def block_start(words: UInt64s, index: Index, block: int) -> int:
    width = index.offset_width
    high = planes.select(words, index, index.offset_plane, 1, block) - block
    low = bits.read_bits(words, index.offsets_at + block * width, width)
    return index.rows_at + (high << width | low)
