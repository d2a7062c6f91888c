"""An input file as a stream of decoded text that knows its line numbers."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice
from typing import IO, NamedTuple

from seqgraph.errors import FormatError, ParameterError
from seqgraph.formats.unpacking import unpack
from seqgraph.limits import check_room
from seqgraph.runtime.files import PathLike, open_input
from seqgraph.runtime.notices import notice, report

MAX_LINE = 50_000_000
"""Characters in a line: room for a METIS hub or a community of five million nodes."""

MAX_NESTING = 200
"""Levels of XML elements or of GML lists."""

_BINARY_FILES = {
    rb"\x89SQG": "a .sqg file; use seqgraph.load, or `seqgraph decompress` for its edges",
    rb"\x93NUMPY": "a numpy array; load it with numpy and pass the array",
    rb"\x80[\x02-\x05]": "a pickle; if you trust it, load it in Python and pass the graph",
    rb"PAR1\x15": "a Parquet file, not text; leave the format to be detected",
    rb"\x89HDF": "an HDF5 file; if it is .h5ad, load it with anndata and pass the AnnData",
    rb"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or as CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard; decompress it, or pipe it in as -",
    rb".{257}ustar[ \x00]{1,2}(\x00|00)": "a tar archive; unpack it and pass the graph's file",
}
_NOT_TEXT = "If the file is text in one encoding, name that with --encoding, such as cp1251 or gbk"
_NUL = "the line has a NUL byte, so the file is binary or damaged; if it is UTF-16, set --encoding"

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
# Western words have an accent here and there; other scripts fill whole words with high bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]")


@dataclass(frozen=True)
class Options:
    """The user's options for reading; None leaves one to be detected."""

    separator: str | None = None
    header: bool | None = None
    columns: tuple[int | str, ...] | None = None
    weights: int | str | bool | None = None
    bipartite: bool | None = None
    sum_opposite: bool = False


class Block(NamedTuple):
    """A stretch of text, and the number of the line on which it starts."""

    line: int
    text: str

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines, each with its own end: LF, CRLF or CR."""
        return enumerate(io.StringIO(self.text, newline=""), self.line)

    def from_line(self, line: int) -> "Block":
        """What is left of the block without the lines before `line`."""
        if line <= self.line:
            return self
        skipped = sum(len(text) for _, text in islice(self.lines(), line - self.line))
        return Block(line, self.text[skipped:])


class Origin:
    """What messages call an input: a file, a folder of parts, or nothing for a graph in memory."""

    def __init__(self, name: str = "") -> None:
        self.name = name

    def error(self, message: str, line: int | None = None) -> FormatError:
        """An error to raise that names the file and the line."""
        return FormatError(self.locate(message, line))

    def notice(self, message: str, line: int | None = None) -> None:
        """Give a notice that names the file and the line."""
        notice(self.locate(message, line))

    def check_size(self, n_nodes: int, n_edges: int, line: int | None = None) -> None:
        """Refuse a graph past the limits."""
        try:
            check_room(n_nodes, n_edges)
        except FormatError as error:
            raise self.error(str(error), line) from None

    def locate(self, message: str, line: int | None) -> str:
        """The message, after the file and the line."""
        place = f"{self.name}, line {line}" if line else self.name
        return f"{place}: {message}" if place else message


class Source(Origin):
    """A file that is read once, from start to end, so that it may as well be a pipe."""

    def __init__(self, stream: IO[bytes], name: str, encoding: str | None = None) -> None:
        super().__init__(name)
        self.suffix, self.chunks = unpack(stream, name)
        self._stream, self._encoding = stream, encoding

    @cached_property
    def head(self) -> str:
        """The first few hundred kilobytes, to tell the format by. Reading starts with them too."""
        self._pieces = self._decode()
        return next(self._pieces, Block(1, "")).text

    def pieces(self) -> Iterator[Block]:
        """The text in pieces that may end anywhere in a line."""
        return chain([Block(1, self.head)], self._pieces)

    def blocks(self) -> Iterator[Block]:
        """The text in blocks of whole lines, each of which has a line end."""
        unfinished: list[str] = []
        for line, text in self.pieces():
            if sum(map(len, unfinished)) > MAX_LINE:
                raise self.error(f"the line exceeds the limit of {MAX_LINE:,} characters", line)
            end = max(text.rfind("\n"), text.rfind("\r")) + 1
            if end:
                yield Block(line, "".join([*unfinished, text[:end]]))
                unfinished.clear()
            unfinished.append(text[end:])
        if rest := "".join(unfinished):
            yield Block(line + count_line_ends(text), rest + "\n")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Numbered lines without the white space around them."""
        return ((line, text.strip()) for block in self.blocks() for line, text in block.lines())

    def binary(self) -> IO[bytes]:
        """The content as a stream that can seek: the file itself, unless it is packed or piped."""
        first = next(self.chunks, b"")
        if self._stream.seekable():
            position = self._stream.tell()
            self._stream.seek(0)
            if self._stream.read(len(first)) == first:
                self._stream.seek(0)
                return self._stream
            self._stream.seek(position)
        return io.BytesIO(b"".join([first, *self.chunks]))

    def _decode(self) -> Iterator[Block]:
        first = next(self.chunks, b"")
        for magic, what in _BINARY_FILES.items():
            if re.match(magic, first, re.DOTALL):
                raise self.error(f"this is {what}")
        line, held = 1, ""
        try:
            for text in self._texts(first):
                text = text.removeprefix("\ufeff") if line == 1 else text
                text, held = held + text, ""
                if text.endswith("\r"):  # it may be half of a CRLF
                    text, held = text[:-1], "\r"
                if "\0" in text:
                    line += count_line_ends(text[: text.index("\0")])
                    raise self.error(_NUL, line)
                yield Block(line, text)
                line += count_line_ends(text)
                self._report_progress()
        except UnicodeDecodeError as error:
            line += count_line_ends(held + error.object[: error.start].decode("latin-1"))
            byte = f"byte 0x{error.object[error.start]:02x}"
            raise self.error(f"{byte} is not {error.encoding}. {_NOT_TEXT}", line) from None
        except UnicodeError as error:
            raise self.error(f"{error}. {_NOT_TEXT}", line) from None

    def _texts(self, first: bytes) -> Iterator[str]:
        """Decode chunk by chunk, as the user says, or else the file's marks, or else its bytes."""
        if self._encoding is not None and not _is_known(self._encoding):
            raise ParameterError(f"unknown encoding {self._encoding!r}; try utf-8 or cp1252")
        chunks, codec = chain([first], self.chunks), self._encoding or _marked_encoding(first)
        return codecs.iterdecode(chunks, codec) if codec else _decode_unmarked(chunks, self.name)

    def _report_progress(self) -> None:
        try:
            report("reading", self._stream.tell(), os.fstat(self._stream.fileno()).st_size)
        except OSError:  # a pipe has no size
            report("reading")


@contextmanager
def open_source(path: PathLike, encoding: str | None) -> Iterator[Source]:
    """Open a file, or standard input for "-"."""
    piped = os.fspath(path) == "-"
    with nullcontext(sys.stdin.buffer) if piped else open_input(path) as stream:
        yield Source(stream, "standard input" if piped else os.fspath(path), encoding)


def excerpt(text: str) -> str:
    """Quote a value for a message, truncated if it is long."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def count_line_ends(text: str) -> int:
    """The number of LF, CRLF and CR."""
    if "\r" not in text:
        return text.count("\n")
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if re.match(rb"([\t-~]\x00){3}", start):
        return "utf-16-le"
    if re.match(rb"(\x00[\t-~]){3}", start):
        return "utf-16-be"
    if declaration := _XML_DECLARATION.match(start):
        declared = declaration[1].decode()
        # Editors re-save a file and leave its "UTF-8" or "UTF-16" standing; the bytes tell better.
        if _is_known(declared) and not declared.lower().startswith("utf"):
            return declared
    return None


def _is_known(encoding: str) -> bool:
    try:
        "a".encode(encoding)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def _decode_unmarked(chunks: Iterator[bytes], name: str) -> Iterator[str]:
    """UTF-8, or else Windows-1252 if nothing in the file is UTF-8 and it looks Western."""
    only_ascii = True
    try:
        for text in codecs.iterdecode(chunks, "utf-8"):
            only_ascii = only_ascii and text.isascii()
            yield text
    except UnicodeDecodeError as error:
        if not only_ascii or not _is_western(error.object):
            raise
        notice(f"{name} is not UTF-8, so it is read as Windows-1252; set --encoding if it is not")
        for chunk in chain([error.object], chunks):
            if not _is_western(chunk):
                start = next(place for place, byte in enumerate(chunk) if byte > 127)
                raise UnicodeDecodeError("Windows-1252", chunk, start, start + 1, "") from None
            yield chunk.decode("cp1252")


def _is_western(data: bytes) -> bool:
    return data.decode("utf-8", "ignore").isascii() and not _NOT_WESTERN.search(data)
