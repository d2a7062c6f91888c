"""The node of each cell, coded once so that it gives both a cell's node and a node's cells.

Nodes fall into up to three *tiers* by their number of copies, so that naming a hub takes few bits
and a node with one copy none. A node's *serial* numbers it by tier, then by first appearance.
A tier has:

- a *later* plane over the cells of this and later tiers, which marks those of later ones;
- a *repeat* plane over its own cells, which marks all but first copies, whose order names them;
- a wavelet matrix over the repeats. Each *digit* plane holds one bit of their nodes' numbers in the
  tier, the highest first, and the next plane lists the repeats with a 0 before those with a 1.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import kernel
from seqgraph.sequence.linearization import first_cells
from seqgraph.storage.codecs.bits import width_for
from seqgraph.storage.codecs.planes import PlaneSplitter, unpack_plane
from seqgraph.storage.container import require
from seqgraph.storage.graph.index import ABSENT, Index


class CodedSequence(NamedTuple):
    """The size of each tier, the node of each serial and the serial of each node; the planes."""

    tier_sizes: list[int]
    order: Int64s
    serials: Int32s
    planes: list[Bools]


def encode_sequence(sequence: Int32s, n_nodes: int) -> CodedSequence:
    copies = np.bincount(sequence, minlength=n_nodes)
    narrow = copies.astype(np.min_scalar_type(copies.max(initial=0)))  # these NumPy sorts by radix
    by_copies = np.argsort(narrow, kind="stable")
    bounds = _tier_bounds(copies[by_copies])
    first = first_cells(sequence)
    order = by_copies.copy()
    for low, high in pairwise(bounds):
        order[low:high] = sequence[np.sort(first[by_copies[low:high]])]
    serials = np.empty(n_nodes, dtype=np.int32)
    serials[order] = np.arange(n_nodes)

    planes, cells = [], serials[sequence]
    for low, high in pairwise(bounds):
        later = cells >= high
        if high < n_nodes:
            planes.append(later)
        planes += _tier_planes(cells[~later] - low, high - low)
        cells = cells[later]
    return CodedSequence(np.diff(bounds).tolist(), order, serials, planes)


def _tier_bounds(copies: Int64s) -> list[int]:
    """The cheapest cut of nodes with rising `copies` into single copies, others, and 2^w hubs."""
    n_nodes, singles = len(copies), int(np.searchsorted(copies, 2))
    cells_before = np.concatenate([[0], np.cumsum(copies)])

    def tier_bits(low: int, high: int) -> int:
        cells = cells_before[high] - cells_before[low]
        repeats = cells - (high - low)
        later = cells_before[-1] - cells_before[low] if high < n_nodes else 0
        return later + (cells + repeats * width_for(high - low) if repeats else 0)

    hub_counts = [0, *(1 << width for width in range(width_for(n_nodes)))]
    cuts = (
        sorted({0, low, n_nodes - hubs, n_nodes}) for low in (0, singles) for hubs in hub_counts
    )
    return min(cuts, key=lambda bounds: sum(tier_bits(*tier) for tier in pairwise(bounds)))


def _tier_planes(numbers: Int32s, size: int) -> list[Bools]:
    if len(numbers) == size:
        return []
    repeat = np.concatenate([[False], numbers[1:] <= np.maximum.accumulate(numbers)[:-1]])
    planes, numbers = [repeat], numbers[repeat]
    for digit in reversed(range(width_for(size))):
        planes.append(numbers >> digit & 1 == 1)
        numbers = _zeros_first(numbers, planes[-1])
    return planes


def _zeros_first(values: Int32s, plane: Bools) -> Int32s:
    return np.concatenate([values.compress(~plane), values.compress(plane)])


def open_tiers(splitter: PlaneSplitter, tier_sizes: list[int], index: Index) -> None:
    """Enter the tiers in the index, and check that each cell has a node and each node a cell."""
    index.tier_start[1:] = index.n_nodes
    index.tier_start[1 : len(tier_sizes) + 1] = np.cumsum(tier_sizes)
    index.later_plane[:] = index.repeat_plane[:] = ABSENT
    cells = int(index.n_cells)
    for tier, size in enumerate(tier_sizes):
        later = 0
        if tier + 1 < len(tier_sizes):
            index.later_plane[tier], later = splitter.cut(cells)
        own, cells = cells - later, later
        if own != size:
            index.repeat_plane[tier], repeats = splitter.cut(own)
            require(own - repeats == size, "its first copies do not match its nodes")
            index.n_digits[tier] = width_for(size)
            digit_planes = [splitter.cut(repeats)[0] for _ in range(width_for(size))]
            require(_largest(splitter, index, digit_planes, repeats) < size, "a cell has no node")
    require(cells == 0, "it has cells but no nodes")


def _largest(splitter: PlaneSplitter, index: Index, digit_planes: list[int], length: int) -> int:
    """The largest number in a wavelet matrix: follow the ones wherever there are any."""
    number, low, high = 0, 0, length
    for plane in digit_planes:
        ones_low, ones_high = splitter.ones(plane, low), splitter.ones(plane, high)
        if ones_low < ones_high:
            zeros = int(index.plane_zeros[plane])
            number, low, high = 2 * number + 1, zeros + ones_low, zeros + ones_high
        else:
            number, low, high = 2 * number, low - ones_low, high - ones_high
    return number


def decode_sequence(words: UInt64s, index: Index) -> Int32s:
    """The serial of every cell's node. It undoes the planes from the last to the first."""

    def interleaved(plane: int, *parts: Int32s) -> Int32s:
        values = np.concatenate(parts)
        if plane == ABSENT:
            return values
        return _interleave(unpack_plane(words, index, plane), values, index.plane_zeros[plane])

    serials = np.empty(0, dtype=np.int32)
    for tier, (low, high) in reversed(list(enumerate(pairwise(np.unique(index.tier_start))))):
        plane, repeats = index.repeat_plane[tier], serials[:0]
        if plane != ABSENT:
            n_own = index.plane_start[plane + 1] - index.plane_start[plane]
            repeats = np.full(n_own - (high - low), low, dtype=np.int32)
        for digit, digits in enumerate(range(plane + index.n_digits[tier], plane, -1)):
            repeats[index.plane_zeros[digits] :] += 1 << digit
            repeats = interleaved(digits, repeats)
        own = interleaved(plane, np.arange(low, high, dtype=np.int32), repeats)
        serials = interleaved(index.later_plane[tier], own, serials)
    return serials


@kernel
def _interleave(plane: Bools, values: Int32s, n_zeros: int) -> Int32s:
    """The inverse of :func:`_zeros_first`."""
    result, ones = np.empty(len(values), dtype=np.int32), 0
    for at, is_one in enumerate(plane):
        bit = int(is_one)
        source = bit * (n_zeros + ones) + (1 - bit) * (at - ones)  # a branch would be guessed wrong
        result[at] = values[np.uint64(source)]
        ones += bit
    return result
