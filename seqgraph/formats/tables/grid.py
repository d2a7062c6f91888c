"""Splitting a block of plain, regular lines into columns all at once, with numpy."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bytes, Float64s, Int64s, UInt64s
from seqgraph.formats.tables.rows import SPACES, without_filler

_MAX_DIGITS = 19  # any such number fits in 64 unsigned bits
_MAX_DECIMAL_LENGTH = 32
_MAX_PADDING = 20


@dataclass(frozen=True)
class Grid:
    """Cell (i, j) is the `lengths[i, j]` bytes of `data` before `ends[i, j]`; `data` is `text`."""

    text: str
    sep: str
    data: Bytes
    ends: Int64s
    lengths: Int64s

    @classmethod
    def of(cls, text: str, sep: str, width: int, columns: Sequence[int]) -> Self | None:
        """The grid, if every line has `width` plain cells and fills those in `columns`."""
        if not sep.isascii():
            return None
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if sep == SPACES and "\t" in text:
            text = text.replace("\t", " ")
        if "#" in text or "%" in text or text.startswith("\n"):
            text = without_filler(text, sep)
        if '"' in text or (sep != "\t" and "\t" in text):
            return None
        return cls._split(text, sep, width, columns) or cls._split(
            _without_padding(without_filler(text, sep), sep), sep, width, columns
        )

    @classmethod
    def _split(cls, text: str, sep: str, width: int, columns: Sequence[int]) -> Self | None:
        data = np.frombuffer(text.encode(), dtype=np.uint8)
        line_ends = data == ord("\n")
        ends: Int64s = np.flatnonzero(line_ends | (data == ord(sep)))
        if not len(ends) or len(ends) != width * np.count_nonzero(line_ends):
            return None
        lengths = (np.diff(ends, prepend=-1) - 1).reshape(-1, width)
        ends = ends.reshape(-1, width)
        if not line_ends[ends[:, -1]].all():
            return None
        if not (lengths if sep == SPACES else lengths[:, columns]).all():
            return None
        if sep != SPACES and " " in text and _without_padding(text, sep) != text:
            return None
        return cls(text, sep, data, ends, lengths)

    def cells(self, column: int) -> list[str]:
        """The text of a column."""
        return self._all_cells[column :: self.ends.shape[1]]

    @cached_property
    def _all_cells(self) -> list[str]:
        return self.text[:-1].replace("\n", self.sep).split(self.sep)

    def integers(self, column: int) -> NDArray[np.integer] | None:
        """A column's values, if all are integers as Python prints them and fit in an int64.

        Library parsers take 007, +7 and 7 for one number, which would merge three nodes.
        """
        ends, lengths = self.ends[:, column], self.lengths[:, column]
        negative = self.data[ends - lengths] == ord("-") if "-" in self.text else None
        if negative is not None:
            lengths = lengths - negative
        longest, first_digits = int(lengths.max()), self.data[ends - lengths] - np.uint8(ord("0"))
        if longest > _MAX_DIGITS or first_digits.max() > 9 or not lengths.all():
            return None
        is_zero_first = first_digits == 0
        if np.any(is_zero_first & (lengths > 1)):
            return None
        digits = self._right_aligned(ends, lengths, "0") - np.uint8(ord("0"))
        if digits.max() > 9:
            return None
        values = _numbers(digits)
        if values.max() >= 2**63 or (negative is not None and np.any(is_zero_first & negative)):
            return None
        signed: NDArray[Any] = values.astype(np.int32 if longest < 10 else np.int64)
        return signed if negative is None else np.where(negative, -signed, signed)

    def decimals(self, column: int) -> Float64s | None:
        """A column's values, if all are digits with at most a sign, a point and an exponent."""
        ends, lengths = self.ends[:, column], self.lengths[:, column]
        if lengths.max() > _MAX_DECIMAL_LENGTH:
            return None
        cells = self._right_aligned(ends, lengths, " ").tobytes()
        if cells.translate(None, b" 0123456789.+-eE"):
            return None
        try:
            return np.frombuffer(cells, f"S{len(cells) // len(ends)}").astype(np.float64)
        except ValueError:
            return None

    def _right_aligned(self, ends: Int64s, lengths: Int64s, fill: str) -> Bytes:
        """A row of whole 8-byte words for each cell, with `fill` in front."""
        size = 8 * max(1, -(-int(lengths.max()) // 8))
        padded = np.concatenate([np.zeros(size, np.uint8), self.data])
        bytes_before: NDArray[Any] = np.ndarray(len(self.data), f"V{size}", padded, strides=(1,))
        cells = bytes_before[ends].view(np.uint8).reshape(-1, size) - np.uint8(ord(fill))
        keeping_last = np.arange(size, 0, -1) <= np.arange(size + 1)[:, None]
        cells *= keeping_last.view(np.uint8).take(lengths, axis=0)
        return cells + np.uint8(ord(fill))


def _numbers(digits: NDArray[Any]) -> UInt64s:
    """The value of each row of digits, which is used up; rows are whole words of eight.

    One multiplication joins every two neighbours: digits to pairs, those to fours, those to eights.
    """
    for width in (1, 2, 4):
        digits = digits.view(f"<u{2 * width}")
        digits *= (10**width << 8 * width) + 1
        digits >>= 8 * width
    return reduce(lambda high, low: high * 10**8 + low, digits.T)


def _without_padding(text: str, sep: str) -> str:
    """Drop the spaces around cells."""
    for padded, bare in {f" {sep}": sep, f"{sep} ": sep, " \n": "\n", "\n ": "\n"}.items():
        for _ in range(_MAX_PADDING):
            if padded not in text:
                break
            text = text.replace(padded, bare)
    return text.lstrip(" ")
