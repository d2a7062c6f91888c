"""Between cells and nodes on the coded sequence, which graph/sequence.py describes."""

import numpy as np

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper, kernel
from seqgraph.storage.codecs.planes import bit_at, plane_length, rank, select, select_between
from seqgraph.storage.graph.index import ABSENT, MAX_DIGITS, Index

_NO_CELL = -1


@kernel
def with_copy_lists(serials: Int32s, n_nodes: int) -> Int32s:
    """The *decoded* sequence: each cell's serial, each cell's next copy, each serial's first copy.

    Queries take an empty array in its place if the sequence is too long to keep.
    """
    n_cells = len(serials)
    decoded = np.empty(2 * n_cells + n_nodes, dtype=np.int32)
    following, first = decoded[n_cells:], decoded[2 * n_cells :]
    for serial in range(n_nodes):
        first[serial] = _NO_CELL
    for cell in range(n_cells - 1, -1, -1):
        serial = decoded[cell] = serials[cell]
        following[cell], first[serial] = first[serial], cell
    return decoded


@kernel
def find_marks(
    words: UInt64s, indexes: Index, decoded: Int32s, serials: Int32s, marks: Int64s
) -> int:
    """Count the nodes' copies, and write ``cell << 32 | place in serials`` for each if all fit."""
    index, count = indexes[0], 0
    if len(decoded):
        return _follow_lists(decoded, index.n_cells, serials, marks)
    path = np.empty((MAX_DIGITS, 2), dtype=np.int64)
    for query in range(len(serials)):
        tier, number, low, high = _locate(words, index, serials[query], path)
        start, count = count, count + 1 + high - low
        if count <= len(marks):
            marks[start] = _cell_of(words, index, tier, path, 0, number) << 32 | query
            for turn in range(high - low):
                cell = _cell_of(words, index, tier, path, 1, low + turn)
                marks[start + 1 + turn] = cell << 32 | query
    return count


@helper
def _follow_lists(decoded: Int32s, n_cells: int, serials: Int32s, marks: Int64s) -> int:
    count = 0
    for query in range(len(serials)):
        cell = decoded[2 * n_cells + serials[query]]
        while cell != _NO_CELL:
            if count < len(marks):
                marks[count] = np.int64(cell) << 32 | query
            cell, count = decoded[n_cells + cell], count + 1
    return count


@helper
def serial_at(words: UInt64s, index: Index, cell: int) -> int:
    """The serial of the node that `cell` is a copy of."""
    tier, position = 0, cell
    while index.later_plane[tier] != ABSENT:
        later = bit_at(words, index, index.later_plane[tier], position)
        position = rank(words, index, index.later_plane[tier], later, position)
        if not later:
            break
        tier += 1

    plane = index.repeat_plane[tier]
    if plane == ABSENT:
        return index.tier_start[tier] + position
    repeat = bit_at(words, index, plane, position)
    position = rank(words, index, plane, repeat, position)
    if not repeat:
        return index.tier_start[tier] + position

    number = 0
    for digits in range(plane + 1, plane + 1 + index.n_digits[tier]):
        digit = bit_at(words, index, digits, position)
        position = _descend(words, index, digits, digit, position)
        number = 2 * number + digit
    return index.tier_start[tier] + number


@helper
def _locate(words: UInt64s, index: Index, serial: int, path: Int64s) -> tuple[int, int, int, int]:
    """A node's tier, its number there, and the range of its repeats below the last digit plane.

    `path`, of shape (MAX_DIGITS, 2), gets the range that holds them in each digit plane.
    """
    tier = 0
    while serial >= index.tier_start[tier + 1]:
        tier += 1
    number, plane = serial - index.tier_start[tier], index.repeat_plane[tier]
    low, high = 0, 0 if plane == ABSENT else plane_length(index, plane) - index.plane_zeros[plane]
    for level in range(index.n_digits[tier]):
        if low == high:
            break
        path[level, 0], path[level, 1] = low, high
        digit = number >> (index.n_digits[tier] - 1 - level) & 1
        low = _descend(words, index, plane + 1 + level, digit, low)
        high = _descend(words, index, plane + 1 + level, digit, high)
    return tier, number, low, high


@helper
def _cell_of(
    words: UInt64s, index: Index, tier: int, path: Int64s, repeat: int, position: int
) -> int:
    """The cell of a first copy, given its node's number, or of a `repeat` in a located range."""
    plane = index.repeat_plane[tier]
    if repeat:
        for level in range(index.n_digits[tier] - 1, -1, -1):
            digits, low, high = plane + 1 + level, path[level, 0], path[level, 1]
            digit = int(position >= index.plane_zeros[digits])
            count = position - digit * index.plane_zeros[digits]
            position = select_between(words, index, digits, digit, count, low, high)
    if plane != ABSENT:
        position = select(words, index, plane, repeat, position)
    if index.later_plane[tier] != ABSENT:
        position = select(words, index, index.later_plane[tier], 0, position)
    for earlier in range(tier - 1, -1, -1):
        position = select(words, index, index.later_plane[earlier], 1, position)
    return position


@helper
def _descend(words: UInt64s, index: Index, plane: int, digit: int, position: int) -> int:
    """Where, in the next plane, the repeats from `position` on with this `digit` begin."""
    return digit * index.plane_zeros[plane] + rank(words, index, plane, digit, position)
