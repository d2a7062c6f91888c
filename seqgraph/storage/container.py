"""The outside of a ``.sqg`` file: magic number, version, and tagged sections with checksums."""

import mmap
import os
import stat
import struct
import zlib
from collections.abc import Collection, Mapping
from pathlib import Path

from seqgraph.errors import DamagedFileError, FormatError
from seqgraph.runtime.files import PathLike, open_input

MAGIC = b"\x89SQG\r\n\x1a\n"
VERSION = 1

_HEADER = struct.Struct("<8sIHH")  # magic, checksum of the rest and the table, version, sections
_CHECKED_FROM = 12
_ENTRY = struct.Struct("<4sIQ")  # tag, checksum of the padded section, length


def is_sqg(path: PathLike) -> bool:
    """Whether `path` is a regular file that starts with the magic number; a pipe stays unread."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as stream:
            return stream.read(len(MAGIC)) == MAGIC
    except OSError:
        return False


def map_file(path: PathLike) -> memoryview:
    """The bytes of a file, mapped into memory wherever it can still be replaced while mapped."""
    with open_input(path) as stream:
        status = os.fstat(stream.fileno())
        if stat.S_ISREG(status.st_mode) and status.st_size and os.name == "posix":
            return memoryview(mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ))
        start = stream.read(len(MAGIC))
        return memoryview(start + stream.read() if start == MAGIC else start)


def pack(sections: Mapping[bytes, bytes | memoryview]) -> bytes:
    """The whole file. Each section is padded to 8 bytes, so that kernels can read it as words."""
    bodies = [b"".join([body, bytes(-len(body) % 8)]) for body in sections.values()]
    table = b"".join(
        _ENTRY.pack(tag, zlib.crc32(padded), len(body))
        for (tag, body), padded in zip(sections.items(), bodies, strict=True)
    )
    checked = _HEADER.pack(MAGIC, 0, VERSION, len(sections))[_CHECKED_FROM:] + table
    header = _HEADER.pack(MAGIC, zlib.crc32(checked), VERSION, len(sections))
    return b"".join([header, table, *bodies])


def packed_size(lengths: Collection[int]) -> int:
    """The size of a file whose sections have these lengths."""
    return _HEADER.size + sum(_ENTRY.size + length + -length % 8 for length in lengths)


def unpack(
    data: memoryview, name: str, needed: Collection[bytes], optional: Collection[bytes]
) -> dict[bytes, memoryview]:
    """Verify a file and return views of its sections, among them all that are `needed`."""
    table = _table(data, name)
    size = packed_size([length for _, _, length in table])
    if size != len(data):
        raise damaged(name, f"it has {len(data):,} bytes and should have {size:,}")

    sections = {}
    start = _HEADER.size + len(table) * _ENTRY.size
    for tag, checksum, length in table:
        end = start + length + -length % 8
        if zlib.crc32(data[start:end]) != checksum:
            raise damaged(name, f"the checksum of section {_spelled(tag)} does not match")
        if tag not in (*needed, *optional) and not tag[:1].islower():
            raise FormatError(f"{name} has the unknown section {_spelled(tag)}; upgrade seqgraph")
        sections[tag] = data[start : start + length]
        start = end
    if len(sections) < len(table) or not sections.keys() >= set(needed):
        raise damaged(name, "a section is missing or appears twice")
    return sections


def _table(data: memoryview, name: str) -> list[tuple[bytes, int, int]]:
    wrong_bytes = sum(found != right for found, right in zip(data, MAGIC, strict=False))
    if wrong_bytes > (len(data) >= _HEADER.size):
        raise FormatError(f"{name} is not a .sqg file; `seqgraph compress` makes one from a graph")
    if len(data) < _HEADER.size:
        raise damaged(name, "it is cut short" if len(data) else "it is empty")
    if wrong_bytes:
        raise damaged(name, "its magic number is altered")

    _, checksum, version, n_sections = _HEADER.unpack_from(data)
    end = _HEADER.size + n_sections * _ENTRY.size
    newer = f"has format version {version}, and this seqgraph reads {VERSION}; upgrade seqgraph"
    if end > len(data) or zlib.crc32(data[_CHECKED_FROM:end]) != checksum:
        if version > VERSION:
            raise DamagedFileError(f"{name} is damaged, or it is newer: it {newer}")
        raise damaged(name, "its header is cut short or altered")
    if version > VERSION:
        raise FormatError(f"{name} is newer than this program: it {newer}")
    if version < 1:
        raise damaged(name, "its format version is 0")
    return list(_ENTRY.iter_unpack(data[_HEADER.size : end]))


def _spelled(tag: bytes) -> str:
    return repr(tag)[1:]


def require(condition: object, reason: str) -> None:
    """Refuse a section unless the `condition` holds. Whoever opened the file adds its name."""
    if not condition:
        raise DamagedFileError(reason)


def damaged(name: str, reason: str) -> DamagedFileError:
    return DamagedFileError(f"{name} is damaged: {reason}; restore it or compress the graph again")
