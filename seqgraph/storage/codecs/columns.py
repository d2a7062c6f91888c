"""Columns of whole numbers as bytes, in three codes, within one raw deflate stream."""

import zlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seqgraph.arrays import Bytes, Int64s, UInt64s
from seqgraph.errors import DamagedFileError
from seqgraph.storage.container import require

MAX_VARINT_BYTES = 8
"""So a varint is below 2^56."""

_RAW = -zlib.MAX_WBITS


def zigzag(numbers: Int64s) -> UInt64s:
    """0, -1, 1, -2, ... as 0, 1, 2, 3, ..."""
    return (numbers << 1 ^ numbers >> 63).view(np.uint64)


def unzigzag(codes: UInt64s) -> Int64s:
    return (codes >> 1 ^ -(codes & 1)).view(np.int64)


def varints(numbers: ArrayLike) -> Bytes:
    """Seven bits a byte, the lowest first. The top bit tells that another byte follows."""
    column = np.asarray(numbers, dtype=np.int64).reshape(-1, 1)
    rests = column >> np.arange(0, max(int(column.max(initial=0)).bit_length(), 1), 7)
    needed = rests > 0
    needed[:, 0] = True
    return (rests & 127 | (rests > 127) << 7).astype(np.uint8)[needed]


def classed(numbers: ArrayLike, expected: ArrayLike = 0) -> list[Bytes]:
    """Two columns: each number's class less that of the `expected` one, and its other digits.

    A class is a number's length and second binary digit. So there are few for deflate to code.
    """
    numbers = np.asarray(numbers).astype(np.int64)
    classes, widths = _classes(numbers)
    digits = [numbers[widths > place] >> place & 1 for place in range(widths.max(initial=0))]
    bits = np.concatenate([np.empty(0, np.int64), *digits]).astype(np.uint8)
    return [
        (classes - _classes(expected)[0]).astype(np.uint8),
        np.packbits(bits, bitorder="little"),
    ]


def _classes(numbers: ArrayLike) -> tuple[Int64s, Int64s]:
    """The class of each number below 2^53, and how many of its digits that leaves out."""
    numbers = np.asarray(numbers).astype(np.int64)
    widths = np.maximum(np.frexp(numbers)[1] - 2, 0).astype(np.int64)
    return 2 * widths + (numbers >> widths), widths


def byte_planes(numbers: NDArray[np.integer]) -> Bytes:
    """Row j holds byte j of every number, none of which is negative; rows of zeros are left off."""
    width = -(-int(numbers.max(initial=0)).bit_length() // 8)
    octets = np.ascontiguousarray(numbers).view(np.uint8).reshape(-1, numbers.itemsize)
    return np.ascontiguousarray(octets.T[:width])


def from_byte_planes(planes: Bytes) -> UInt64s:
    octets = np.zeros((planes.shape[1], 8), dtype=np.uint8)
    octets[:, : len(planes)] = planes.T
    return octets.view(np.uint64).ravel()


def deflated(columns: Iterable[Bytes | bytes]) -> bytes:
    """Each column starts a block, and so gets a Huffman code of its own."""
    deflater = zlib.compressobj(wbits=_RAW, strategy=zlib.Z_RLE)
    blocks = [deflater.compress(bytes(each)) + deflater.flush(zlib.Z_BLOCK) for each in columns]
    return b"".join([*blocks, deflater.flush()])


class ColumnReader:
    """Takes the columns of a deflate stream in turn. Any fault is reported with `message`.

    It inflates only what is asked for, so check each count from the file before asking for as many.
    """

    def __init__(self, stream: bytes | memoryview, message: str) -> None:
        self._inflater, self._deflated, self._message = zlib.decompressobj(_RAW), stream, message
        self._rest = np.empty(0, dtype=np.uint8)

    def require(self, condition: object) -> None:
        require(condition, self._message)

    def octets(self, count: int) -> Bytes:
        self.require(len(self._peek(count)) == count)
        taken, self._rest = self._rest[:count], self._rest[count:]
        return taken

    def varints(self, count: int) -> Int64s:
        ends = np.flatnonzero(self._peek(MAX_VARINT_BYTES * count) < 128)[:count] + 1
        lengths = np.diff(ends, prepend=0)
        self.require(len(ends) == count and (lengths <= MAX_VARINT_BYTES).all())
        digits, starts = self.octets(lengths.sum()).astype(np.int64) & 127, ends - lengths
        places = np.arange(len(digits)) - np.repeat(starts, lengths)
        return np.add.reduceat(digits << 7 * places, starts)

    def classed(self, count: int, expected: ArrayLike = 0) -> Int64s:
        classes = self.octets(count) + _classes(expected)[0] & 255
        widths = np.maximum(classes // 2 - 1, 0)
        self.require((widths <= 51).all())
        numbers = classes - 2 * widths << widths
        bits = np.unpackbits(self.octets(-(-widths.sum() // 8)), bitorder="little")
        for place in range(widths.max(initial=0)):
            wide = np.flatnonzero(widths > place)
            numbers[wide] |= bits[: len(wide)].astype(np.int64) << place
            bits = bits[len(wide) :]
        return numbers

    def byte_planes(self, width: int, count: int) -> UInt64s:
        self.require(width <= 8)
        return from_byte_planes(self.octets(width * count).reshape(width, count))

    def finish(self) -> None:
        """Check that the stream ends here."""
        is_spent = len(self._peek(1)) == 0
        self.require(is_spent and self._inflater.eof and not self._inflater.unused_data)

    def _peek(self, count: int) -> Bytes:
        """The next `count` bytes, or all that are left."""
        if count > len(self._rest) and not self._inflater.eof:
            try:
                more = self._inflater.decompress(self._deflated, count - len(self._rest))
            except zlib.error:
                raise DamagedFileError(self._message) from None
            self._deflated = self._inflater.unconsumed_tail
            self._rest = np.concatenate([self._rest, np.frombuffer(more, dtype=np.uint8)])
        return self._rest[:count]
