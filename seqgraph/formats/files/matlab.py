"""MATLAB's .mat, up to version 7: the one square matrix among a file's variables and structs.

SciPy decodes the matrix, but it trusts a file's tags, and one wrong byte can crash the interpreter.
So the file is walked here, and SciPy is given only a matrix whose parts have been checked.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from seqgraph.formats.adjacency import list_matrix
from seqgraph.formats.listing import Listing
from seqgraph.formats.source import MAX_NESTING, Options, Source
from seqgraph.formats.unpacking import reporting_damage
from seqgraph.limits import check_memory

# The codes of MathWorks' "MAT-File Format": types of data, classes of arrays, and a flag.
_INT8, _MATRIX, _COMPRESSED, _NUMBER_TYPES = 1, 14, 15, {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_CELL, _STRUCT, _SPARSE, _DENSE = 1, 2, 5, range(6, 16)
_COMPLEX = 0x800
_HEADER_BYTES = 128

_Part = tuple[int, memoryview]
"""The type of a data element, and its bytes."""


class _Variable(NamedTuple):
    name: str
    shape: tuple[int, ...]
    load: Callable[[], Any]


def read(source: Source, options: Options) -> Listing:
    """Read a matrix whose nodes are 0..n-1. Among several, `weights` names it."""
    data = b"".join(source.chunks)
    with reporting_damage(source.name, "this is not a MATLAB file, or it is damaged"):
        variables = _version_4(data) if 0 in data[:4] else list(_Walker(source, data).variables())
        variable = _choose(source, [each for each in variables if len(each.shape) == 2], options)
        source.check_size(max(variable.shape), 0)
        matrix = variable.load()
    if isinstance(options.weights, str):
        options = replace(options, weights=True)
    return list_matrix(matrix, source, options)


def _choose(source: Source, variables: list[_Variable], options: Options) -> _Variable:
    if isinstance(options.weights, str):
        fitting = [each for each in variables if each.name == options.weights]
    else:
        fitting = [each for each in variables if min(each.shape) > 1]
        fitting = [each for each in fitting if options.bipartite or len(set(each.shape)) == 1]
    if len(fitting) == 1:
        return fitting[0]
    listed = ", ".join(f"{name} ({shape[0]} by {shape[1]})" for name, shape, _ in variables[:20])
    raise source.error(
        f"expected one square matrix, but there are {len(fitting)}; "
        f"name it with weights= (--weights). The file's matrices: {listed or 'none'}"
    )


def _load(data: bytes) -> dict[str, Any]:
    import scipy.io

    with warnings.catch_warnings(action="error", category=UserWarning), np.errstate(all="raise"):
        return scipy.io.loadmat(io.BytesIO(data))  # type: ignore[no-any-return]


def _version_4(data: bytes) -> list[_Variable]:
    """These files have no tags, and SciPy reads them in pure Python."""
    found = _load(data)
    names = [name for name, value in found.items() if value.dtype.kind in "biufc"]
    return [_Variable(name, found[name].shape, partial(found.get, name)) for name in names]


@dataclass(frozen=True)
class _Walker:
    """Finds the matrices of a file of version 5 to 7."""

    source: Source
    data: bytes

    def variables(self) -> Iterator[_Variable]:
        if self._numbers("H", self.data[124:126]) == (0x200,):
            raise self.source.error("version 7.3 is HDF5, which is not read; save it with -v7")
        for kind, body in self._parts(memoryview(self.data)[_HEADER_BYTES:]):
            if kind == _COMPRESSED:
                kind, body = self._inflate(body)
            yield from self._array((kind, body), None, 1)

    def _array(self, element: _Part, name: str | None, depth: int) -> Iterator[_Variable]:
        if depth > MAX_NESTING:
            raise self.source.error(f"structs are nested beyond the limit of {MAX_NESTING}")
        if element[0] != _MATRIX:
            raise ValueError("expected an array")
        parts = list(self._parts(element[1]))
        flags = self._numbers("I", parts[0][1])[0] if parts else 0
        kind = flags & 0xFF
        if kind not in (_CELL, _STRUCT, _SPARSE, *_DENSE):
            return
        shape, contents = self._numbers("i", parts[1][1]), parts[3:]
        name = _text(parts[2][1]) if name is None else name
        if kind in (_CELL, _STRUCT):
            for suffix, member in self._members(kind, shape, contents):
                yield from self._array(member, name + suffix, depth + 1)
            return
        n_parts = (3 if kind == _SPARSE else 1) + bool(flags & _COMPLEX)
        if len(contents) != n_parts or len(parts[0][1]) != 8 or min(shape) < 0:
            raise ValueError(f"the matrix {name} is incomplete")
        if any(part[0] not in _NUMBER_TYPES for part in contents):
            raise ValueError(f"the matrix {name} holds something other than numbers")
        if name:  # MATLAB's own workspace has none
            yield _Variable(name, shape, partial(self._decode, parts))

    def _members(
        self, kind: int, shape: tuple[int, ...], contents: list[_Part]
    ) -> Iterator[tuple[str, _Part]]:
        """The arrays in a cell array or a struct, each with what MATLAB appends to address it."""
        if kind == _CELL:
            return ((f"{{{place}}}", part) for place, part in enumerate(contents, 1))
        (width,), names = self._numbers("i", contents[0][1]), contents[1][1]
        fields = [_text(names[at : at + width]) for at in range(0, len(names), max(width, 1))]
        index = "" if math.prod(shape) == 1 else "({})"
        return (
            (f"{index.format(place // len(fields) + 1)}.{fields[place % len(fields)]}", part)
            for place, part in enumerate(contents[2:])
        )

    def _decode(self, parts: list[_Part]) -> Any:
        """Load a file that has nothing but this matrix, under the name A."""
        named = [*parts[:2], (_INT8, memoryview(b"A")), *parts[3:]]
        array = self._element(_MATRIX, b"".join(self._element(*part) for part in named))
        return _load(self.data[:_HEADER_BYTES] + array)["A"]

    def _element(self, kind: int, body: bytes | memoryview) -> bytes:
        return struct.pack(f"{self._order}II", kind, len(body)) + body + bytes(-len(body) % 8)

    def _parts(self, data: memoryview) -> Iterator[_Part]:
        """Each element has a tag of 8 bytes, which holds its data too if that is 4 or fewer."""
        while data:
            kind, size = self._numbers("I", data[:8])
            if kind >> 16:
                yield kind & 0xFFFF, data[4:8][: kind >> 16]
                size = 0
            elif size > len(data) - 8:
                raise ValueError("it is truncated")
            else:
                yield kind, data[8 : 8 + size]
            data = data[8 + size + (0 if kind == _COMPRESSED else -size % 8) :]

    def _inflate(self, packed: memoryview) -> _Part:
        inflater = zlib.decompressobj()
        kind, size = self._numbers("I", inflater.decompress(packed, 8))
        check_memory(2 * size, f"{self.source.name}: a variable")
        body = inflater.decompress(inflater.unconsumed_tail, size + 8)
        if not inflater.eof:
            raise ValueError("a packed variable is not of the size that it declares")
        return kind, memoryview(body)[:size]

    def _numbers(self, code: str, data: bytes | memoryview) -> tuple[int, ...]:
        return struct.unpack(f"{self._order}{len(data) // struct.calcsize(code)}{code}", data)

    @property
    def _order(self) -> str:
        return {b"IM": "<", b"MI": ">"}[self.data[126:128]]


def _text(data: memoryview) -> str:
    return bytes(data).partition(b"\0")[0].decode("latin-1")
