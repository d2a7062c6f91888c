"""Seeing through gzip, bzip2, xz and zip, which are known by their first bytes."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import IO, Any

from seqgraph.errors import FormatError

CHUNK_BYTES = 1 << 19

_UNPACKERS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
_MAX_LAYERS = 3


def format_suffix(name: str) -> str:
    """The extension that tells a file's format, in lower case.

    >>> format_suffix("friends.CSV.gz")
    '.csv'
    """
    path = PurePath(name.lower())
    return path.with_suffix("").suffix if path.suffix in _PACKED_SUFFIXES else path.suffix


def unpack(stream: IO[bytes], name: str) -> tuple[str, Iterator[bytes]]:
    """The format's extension, and the content in chunks. An .npz file stays the zip that it is."""
    suffix = format_suffix(name)
    with _reporting_damage(name):
        for _ in range(_MAX_LAYERS + 1):
            start = stream.read(CHUNK_BYTES)
            stream = io.BufferedReader(_Rewound(start, stream))
            unpacker = next((u for magic, u in _UNPACKERS.items() if re.match(magic, start)), None)
            if unpacker:
                stream = unpacker(stream)
            elif start.startswith(_ZIP):
                packed = stream.read()  # a zip's index is at its end, and a pipe cannot seek
                archive = zipfile.ZipFile(io.BytesIO(packed))
                if "format.npy" in archive.namelist():
                    return ".npz", iter([packed])
                member = _only_member(archive, name)
                stream, suffix = archive.open(member), format_suffix(member) or suffix
            else:
                return suffix, _chunks(stream, name)
    raise FormatError(f"{name} is packed more than the limit of {_MAX_LAYERS} times; unpack it")


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were already taken from it put back in front."""

    def __init__(self, start: bytes, rest: IO[bytes]) -> None:
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _only_member(archive: zipfile.ZipFile, name: str) -> str:
    if "[Content_Types].xml" in archive.namelist() or "content.xml" in archive.namelist():
        raise FormatError(f"{name} is a spreadsheet or an office document; save it as CSV")
    members = [
        member
        for member in archive.namelist()
        if not member.endswith(("/", ".DS_Store")) and not member.startswith("__MACOSX/")
    ]
    if len(members) != 1:
        listed = f" ({', '.join(members[:5])})" if members else ""
        raise FormatError(
            f"{name} holds {len(members)} files{listed}, not one; unpack it and name the graph"
        )
    return members[0]


def _chunks(stream: IO[bytes], name: str) -> Iterator[bytes]:
    with _reporting_damage(name):
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk


@contextmanager
def _reporting_damage(name: str) -> Iterator[None]:
    try:
        yield
    except FormatError:
        raise
    except (
        EOFError,
        OSError,
        RuntimeError,  # an encrypted zip, or one packed by an unknown method
        ValueError,
        lzma.LZMAError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        if getattr(error, "errno", None):  # the disk's fault, not the file's
            raise
        raise FormatError(
            f"{name} cannot be unpacked, and may be damaged or cut short ({error})"
        ) from None
