"""Between cells and nodes on the coded sequence, whose tiers and planes sequence.py describes."""

from seqgraph.arrays import Int64s, UInt64s
from seqgraph.runtime.jit import helper
from seqgraph.storage.index import ABSENT, Index
from seqgraph.storage.planes import bit_at, plane_length, rank, select, select_between


@helper
def rank_at(words: UInt64s, index: Index, cell: int) -> int:
    """The rank of the node that `cell` is a copy of."""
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
def locate(words: UInt64s, index: Index, node_rank: int, path: Int64s) -> tuple[int, int, int, int]:
    """A node's tier, its number there, and the range of its repeats below the last digit plane.

    `path`, of shape (MAX_DIGITS, 2), gets the range that holds them in each digit plane.
    """
    tier = 0
    while node_rank >= index.tier_start[tier + 1]:
        tier += 1
    number, plane = node_rank - index.tier_start[tier], index.repeat_plane[tier]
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
def cell_of(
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
