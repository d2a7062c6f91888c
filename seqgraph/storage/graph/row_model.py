"""The symbols that describe a row of local edges, and the context in which each is coded.

The row of a cell lists the earlier cells that it has edges with, the nearest first. The previous
cell and its row are the *expected* cells: in a clique or around a hub, most of them come again.
A row says which of them it keeps, and then where its *fresh* cells lie among the others.

Coders hold a row as entries ``cell << CELL_SHIFT | flags | direction``, after one for its own cell.
"""

import numpy as np

from seqgraph.runtime.jit import helper
from seqgraph.sequence.linearization import OUT
from seqgraph.storage.codecs.bits import bit_length

BLOCK = 32
"""Rows are coded in blocks of this many cells, each of which can be decoded alone."""

KEPT = 4  # this cell was expected
TAKEN = 8  # the next row keeps this cell
CELL_SHIFT = 4

# A row's head is ``8 * mode + min(fresh, MANY)``, except that mode SOME carries no count.
NONE, NEAREST, ALL, SOME = range(4)
MANY = 7

_N_NUMBERS = 20
_KINDS = [(16, 8 * SOME + 1), (8, _N_NUMBERS), (64, 2), (4 * _N_NUMBERS, _N_NUMBERS), (16, 3)]

ALPHABETS = np.array([symbols for contexts, symbols in _KINDS for _ in range(contexts)])
"""The number of symbols in each context."""

_COUNTS, _KEEPS, _SKIPS, _DIRECTIONS, _ = np.cumsum([contexts for contexts, _ in _KINDS]).tolist()


@helper
def n_expected(previous: np.ndarray, size: int, cell: int, k: int) -> int:
    """How many of the `size` entries of the `previous` row are still within the window."""
    return size - (previous[size - 1] >> CELL_SHIFT < cell - k)


@helper
def reverse(direction: int) -> int:
    return (direction & OUT) << 1 | direction >> 1


@helper
def number_symbol(number: int) -> int:
    """A number below 1,024 as its length and its two leading bits; the rest follow uncoded."""
    dropped = max(bit_length(number) - 2, 0)
    return 2 * dropped + (number >> dropped)


@helper
def uncoded_bits(symbol: int) -> int:
    """How many bits follow the symbol of a number."""
    return max((symbol >> 1) - 1, 0)


@helper
def head_context(previous_degree: int, previous_mode: int) -> int:
    return 2 * min(number_symbol(previous_degree), 7) + (previous_mode == ALL)


@helper
def count_context(previous_degree: int, kept: int) -> int:
    """Greedy rows have steady degrees, so fresh cells tend to make up for those not kept."""
    return _COUNTS + min(number_symbol(max(previous_degree - kept, 0)) >> 1, 7)


@helper
def keep_context(entry: int, history: int, expected: int) -> int:
    return _KEEPS + 4 * history + 2 * (entry & KEPT != 0) + (expected > 4)


@helper
def remember(history: int, taken: int) -> int:
    """A history is a one, followed by the last three choices of the row at most."""
    history = 2 * history + taken
    return history if history < 16 else 8 | history & 7


@helper
def skip_context(room: int, left: int, adjoining: bool) -> int:
    """`left` fresh cells lie in `room` places; `adjoining` tells that the last one skipped none."""
    spacing = np.uint32(room - left) // np.uint32(left)  # unsigned, which divides faster
    return _SKIPS + 4 * number_symbol(int(spacing)) + 2 * (left > 1) + adjoining


@helper
def direction_context(above: int, beside: int) -> int:
    """By the directions of this cell in the previous row and of the last edge in this one, or 0."""
    return _DIRECTIONS + 4 * above + beside
