"""Seeing through gzip, bzip2, xz and zip, which are known by their first bytes."""

import bz2
import errno
import gzip
import io
import lzma
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath
from typing import IO, Any

from seqgraph.errors import FormatError, SeqGraphError
from seqgraph.runtime.notices import notice

CHUNK_BYTES = 1 << 19

_UNPACKERS: dict[bytes, Any] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zip")
_MAX_LAYERS = 3
_DAMAGED = "this cannot be unpacked, and may be damaged or truncated"

_BINARY_SUFFIXES = {rb"PAR1\x15": ".parquet", rb"(?s).{124}(\0[\x01\x02]IM|[\x01\x02]\0MI)": ".mat"}
_ZIPPED_SUFFIXES = {"format.npy": ".npz", "xl/workbook.xml": ".xlsx"}
"""Formats that are zips themselves, by a member that tells them."""

_PACKAGING = re.compile(r"(^|/)(__MACOSX/|\.[^/]*$|Thumbs\.db$)|/$")
_DOCUMENTS = re.compile(
    r"(?i)(^|/)(read.?me|licen[cs]e|copying|citation|changelog|authors|meta\.)[^/]*$"
    r"|\.(md|rst|html?|pdf|rtf|docx?|bib|png|jpe?g|svg)$"
)
_GRAPH_SUFFIXES = (".gml", ".graphml", ".gexf", ".net", ".paj", ".mtx", ".graph", ".sif", ".mat")


def format_suffix(name: str) -> str:
    """The extension that tells a file's format, in lower case.

    >>> format_suffix("friends.CSV.gz")
    '.csv'
    """
    path = PurePath(name.lower())
    return path.with_suffix("").suffix if path.suffix in _PACKED_SUFFIXES else path.suffix


def unpack(stream: IO[bytes], name: str) -> tuple[str, Iterator[bytes]]:
    """The format's extension, and the content in chunks. A binary format is told by content."""
    suffix = format_suffix(name)
    with reporting_damage(name, _DAMAGED):
        for _ in range(_MAX_LAYERS + 1):
            start = stream.read(CHUNK_BYTES)
            stream = io.BufferedReader(_Rewound(start, stream))
            unpacker = next((u for magic, u in _UNPACKERS.items() if re.match(magic, start)), None)
            if unpacker:
                stream = unpacker(stream)
            elif start.startswith(_ZIP):
                packed = stream.read()  # a zip's index is at its end, and a pipe cannot seek
                archive = zipfile.ZipFile(io.BytesIO(packed))
                for telling in _ZIPPED_SUFFIXES.keys() & archive.namelist():
                    return _ZIPPED_SUFFIXES[telling], iter([packed])
                member = _find_graph(archive, name)
                stream, suffix = archive.open(member), format_suffix(member) or suffix
            else:
                return _true_suffix(start, suffix), _chunks(stream, name)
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


def _true_suffix(start: bytes, suffix: str) -> str:
    for magic, binary_suffix in _BINARY_SUFFIXES.items():
        if re.match(magic, start):
            return binary_suffix
    is_text = b"\0\0" not in start[:20]  # which MATLAB's version 4 has in its header
    return "" if is_text and suffix in (".mat", ".parquet", ".xlsx") else suffix


def _find_graph(archive: zipfile.ZipFile, name: str) -> str:
    """The one member that is no README or the like. Beside a GML, say, a .txt describes it."""
    if "[Content_Types].xml" in archive.namelist() or "content.xml" in archive.namelist():
        raise FormatError(f"{name} is a spreadsheet or an office document; save it as CSV")
    members = [member for member in archive.namelist() if not _PACKAGING.search(member)]
    if len(members) == 1:
        return members[0]
    data = [member for member in members if not _DOCUMENTS.search(member)]
    if any(format_suffix(member) in _GRAPH_SUFFIXES for member in data):
        data = [member for member in data if format_suffix(member) != ".txt"]
    if len(data) != 1:
        listed = f" ({', '.join(members[:5])})" if members else ""
        raise FormatError(
            f"{name} holds {len(members)} files{listed}, not one; unpack it and pass one"
        )
    notice(f"{name}: read {data[0]}, and skipped the zip's other files as documentation")
    return data[0]


def _chunks(stream: IO[bytes], name: str) -> Iterator[bytes]:
    with reporting_damage(name, _DAMAGED):
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk


@contextmanager
def reporting_damage(name: str, problem: str) -> Iterator[None]:
    """Turn whatever a library raises for a bad file into an error that states the `problem`."""
    try:
        yield
    except (SeqGraphError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        if getattr(error, "errno", None) not in (None, errno.EINVAL):  # the disk's fault
            raise
        raise FormatError(f"{name}: {problem} ({' '.join(str(error).split())[:200]})") from None
