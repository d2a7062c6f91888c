"""Bit vectors that count and find their zeros and ones: rank and select.

All such *planes* of a file lie end to end, under one directory. It holds the ones before every
65,536th bit, and from there the ones before every 512th.

Rising offsets into a stream are in the Elias–Fano code: low bits packed, and high bits in a plane.
"""

from typing import Any

import numpy as np

from seqgraph.arrays import Bools, Int64s, UInt64s
from seqgraph.runtime.jit import helper, inlined
from seqgraph.storage.codecs import bits
from seqgraph.storage.container import require

_SPAN_SHIFT = 9
_SPAN = 1 << _SPAN_SHIFT
_SPAN_WORDS = _SPAN // 64
_COARSE_SHIFT = 7
_SPANS_PER_COARSE = 1 << _COARSE_SHIFT
_FINE_WIDTH = 16

Record = Any
"""A NumPy record that has the :func:`plane_fields` among its own."""

OFFSET_FIELDS = [("offsets_at", np.int64), ("offset_width", np.int64), ("offset_plane", np.int64)]
"""The bit at which the low parts start, their width, and the plane of the high parts."""


def plane_fields(max_planes: int) -> list[tuple[Any, ...]]:
    """The positions and counts that rank and select read."""
    return [
        # The bit at which each part starts.
        ("planes_at", np.int64),
        ("coarse_counts_at", np.int64),
        ("fine_counts_at", np.int64),
        # Per plane: where it starts among the planes, the ones before that, and its own zeros.
        ("plane_start", np.int64, max_planes + 1),
        ("plane_ones_before", np.int64, max_planes),
        ("plane_zeros", np.int64, max_planes),
    ]


def directory(planes: UInt64s) -> tuple[UInt64s, UInt64s]:
    """The coarse and the fine counts."""
    counts = _ones_before_spans(planes)
    coarse = counts[::_SPANS_PER_COARSE]
    fine = counts - np.repeat(coarse, _SPANS_PER_COARSE)[: len(counts)]
    return coarse.astype(np.uint64), bits.pack_fields(fine, _FINE_WIDTH)


def _ones_before_spans(planes: UInt64s) -> Int64s:
    whole = len(planes) - len(planes) % _SPAN_WORDS
    ones = np.bitwise_count(planes[:whole]).reshape(-1, _SPAN_WORDS).sum(axis=1, dtype=np.int64)
    return np.concatenate([[0], np.cumsum(ones)])


class PlaneSplitter:
    """Cuts the planes apart, one after the other, and enters them in the index."""

    def __init__(self, planes: UInt64s, n_bits: int, index: Record) -> None:
        self._planes, self._n_bits, self._index = planes, n_bits, index
        self._counts = _ones_before_spans(planes)
        self._n_planes = 0

    def cut(self, length: int) -> tuple[int, int]:
        """Take the next `length` bits; return the plane's number and how many ones it has."""
        plane, index = self._n_planes, self._index
        start = int(index.plane_start[plane])
        require(start + length <= self._n_bits, "its bit vectors are cut short")
        before = self._ones_before(start)
        ones = self._ones_before(start + length) - before
        index.plane_start[plane + 1] = start + length
        index.plane_ones_before[plane], index.plane_zeros[plane] = before, length - ones
        self._n_planes += 1
        return plane, ones

    def ones(self, plane: int, position: int) -> int:
        """The ones before `position` in a plane that has been cut."""
        start = int(self._index.plane_start[plane])
        return self._ones_before(start + position) - self._ones_before(start)

    def finish(self) -> None:
        require(
            self._index.plane_start[self._n_planes] == self._n_bits, "its bit vectors are too long"
        )

    def _ones_before(self, position: int) -> int:
        span, rest = divmod(position, _SPAN)
        tail = bits.unpack_bits(self._planes, span * _SPAN, rest)
        return int(self._counts[span]) + int(np.count_nonzero(tail))


def unpack_plane(words: UInt64s, index: Record, plane: int) -> Bools:
    start, end = index.plane_start[plane : plane + 2].tolist()
    return bits.unpack_bits(words, int(index.planes_at) + start, end - start)


@helper
def plane_length(index: Record, plane: int) -> int:
    return index.plane_start[plane + 1] - index.plane_start[plane]


@helper
def bit_at(words: UInt64s, index: Record, plane: int, position: int) -> int:
    at = index.planes_at + index.plane_start[plane] + position
    return bits.word_at(words, at >> 6) >> (at & 63) & 1


@inlined
def rank(words: UInt64s, index: Record, plane: int, bit: int, position: int) -> int:
    """How often `bit` occurs in the plane before `position`."""
    at, base = index.plane_start[plane] + position, index.planes_at >> 6
    span = at >> _SPAN_SHIFT
    ones = _ones_before_span(words, index, span) - index.plane_ones_before[plane]
    for word in range(_SPAN_WORDS - 1):  # a fixed count, so that it compiles without branches
        whole = span * _SPAN_WORDS + word
        ones += bits.popcount(bits.word_at(words, base + min(whole, at >> 6))) * (whole < at >> 6)
    ones += bits.popcount(bits.word_at(words, base + (at >> 6)) & ((1 << (at & 63)) - 1))
    return ones if bit else position - ones


@helper
def select(words: UInt64s, index: Record, plane: int, bit: int, count: int) -> int:
    """The position of the `bit` that has `count` like it before it in the plane; it must exist."""
    return select_between(words, index, plane, bit, count, 0, plane_length(index, plane))


@inlined
def select_between(
    words: UInt64s, index: Record, plane: int, bit: int, count: int, low: int, high: int
) -> int:
    """:func:`select` for a position that is known to lie in ``low:high``."""
    start, ones = index.plane_start[plane], index.plane_ones_before[plane]
    count += ones if bit else start - ones

    span, last = (start + low) >> _SPAN_SHIFT, (start + high - 1) >> _SPAN_SHIFT
    candidates = last - span + 1
    while candidates > 1:
        half = candidates >> 1
        span += half * (_before_span(words, index, bit, span + half) <= count)
        candidates -= half
    count -= _before_span(words, index, bit, span)

    position, flip = span * _SPAN, bit - 1
    while True:
        word = bits.word_at(words, (index.planes_at + position) >> 6) ^ flip
        if bits.popcount(word) > count:
            return position + _select_in_word(word, count) - start
        count -= bits.popcount(word)
        position += 64


@helper
def _select_in_word(word: int, count: int) -> int:
    position = 0
    for step in range(6):
        width = 32 >> step
        ones = bits.popcount(word >> position & ((1 << width) - 1))
        beyond = ones <= count
        position += width * beyond
        count -= ones * beyond
    return position


@helper
def _before_span(words: UInt64s, index: Record, bit: int, span: int) -> int:
    ones = _ones_before_span(words, index, span)
    return ones if bit else span * _SPAN - ones


@helper
def _ones_before_span(words: UInt64s, index: Record, span: int) -> int:
    coarse = bits.word_at(words, (index.coarse_counts_at >> 6) + (span >> _COARSE_SHIFT))
    return coarse + bits.read_bits(words, index.fine_counts_at + span * _FINE_WIDTH, _FINE_WIDTH)


def offsets_shape(count: int, stream_bits: int) -> tuple[int, int]:
    """The width of the low parts, and the length of the plane of high parts."""
    width = max((stream_bits // max(count, 1)).bit_length() - 1, 0)
    return width, count + (stream_bits >> width)


def encode_offsets(offsets: Int64s, stream_bits: int) -> tuple[UInt64s, Bools]:
    """The packed low parts, and the plane of high parts."""
    width, length = offsets_shape(len(offsets), stream_bits)
    plane = np.zeros(length, dtype=np.bool_)
    plane[(offsets >> width) + np.arange(len(offsets))] = True
    return bits.pack_fields(offsets, width), plane


@helper
def offset_at(words: UInt64s, index: Record, turn: int) -> int:
    width = index.offset_width
    high = select(words, index, index.offset_plane, 1, turn) - turn
    low = bits.read_bits(words, index.offsets_at + turn * width, width)
    return high << width | low
