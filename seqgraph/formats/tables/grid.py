"""The fast way through a table: a block in which every line has the same cells, split as a whole.

Whatever is unusual about a block (quotes, comments, a short line) sends it to `rows`, which gives
the same result slowly, or the error with its line.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bytes, Int64s, UInt64s
from seqgraph.formats.tables.rows import SPACES

_MAX_DIGITS = 19  # any such number fits in 64 unsigned bits
_MAX_PADDING = 20
_ZEROS = int.from_bytes(b"0" * 8)
_LAST_BYTES = np.array([2**64 - 2 ** (64 - 8 * count) for count in range(9)], np.uint64)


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
        if '"' in text or not sep.isascii():
            return None
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if sep != "\t" and "\t" in text:
            if sep != SPACES:
                return None
            text = text.replace("\t", " ")
        return cls._split(text, sep, width, columns) or cls._split(
            _without_padding(text, sep), sep, width, columns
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
        first_bytes = data[ends[:, 0] - lengths[:, 0]]
        if np.any((first_bytes == ord("#")) | (first_bytes == ord("%"))):
            return None
        if sep != SPACES and " " in text and _without_padding(text, sep) != text:
            return None
        return cls(text, sep, data, ends, lengths)

    def cells(self, columns: Sequence[int]) -> list[list[str]]:
        """The text of each of `columns`."""
        cells = self.text[:-1].replace("\n", self.sep).split(self.sep)
        return [cells[column :: self.ends.shape[1]] for column in columns]

    def integers(self, column: int) -> NDArray[np.integer] | None:
        """A column's values, if all are bare digits with no leading zero and fit in an int64.

        Library parsers take 007, +7 and 7 for one number, which would merge three nodes.
        """
        ends, lengths = self.ends[:, column], self.lengths[:, column]
        longest = int(lengths.max())
        if longest > _MAX_DIGITS or np.any((self.data[ends - lengths] == ord("0")) & (lengths > 1)):
            return None
        padded = np.concatenate([np.zeros(_MAX_DIGITS + 8, np.uint8), self.data])
        word_at: UInt64s = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
        values = np.zeros(len(ends), np.uint64)
        for place in range(0, longest, 8):
            words = word_at[ends + (_MAX_DIGITS - place)]  # they end `place` bytes before the cells
            digits: NDArray[Any] = (words ^ _ZEROS) & _LAST_BYTES.take(lengths - place, mode="clip")
            if digits.view(np.uint8).max() > 9:
                return None
            values += _number(digits) * 10**place
        if longest < 10:
            return values.astype(np.int32)
        return values.view(np.int64) if values.max() < 2**63 else None


def _number(digits: UInt64s) -> UInt64s:
    """The value of eight digits in a word, the first in its lowest byte: add up pairs, thrice."""
    pairs = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF
    fours = (pairs * 100 + (pairs >> 16)) & 0x0000FFFF0000FFFF
    return (fours * 10_000 + (fours >> 32)) & 0xFFFFFFFF


def _without_padding(text: str, sep: str) -> str:
    """Drop empty lines and the spaces around cells."""
    paddings = {f" {sep}": sep, f"{sep} ": sep, " \n": "\n", "\n ": "\n", "\n\n": "\n"}
    for padded, bare in paddings.items():
        for _ in range(_MAX_PADDING):
            if padded not in text:
                break
            text = text.replace(padded, bare)
    return text.lstrip(" \n")
