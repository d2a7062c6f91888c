"""Excel workbooks. A sheet is spelled out as tab-separated text, and read as any other table.

So a whole number is an integer, text such as 007 stays text, and a line is a row of the sheet.

The file is checked against the limits first. calamine holds a sheet as a full rectangle with a copy
of the text in each cell, and ends the process if that does not fit.
"""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import timedelta
from functools import cache
from typing import IO, Any

from seqgraph.formats.listing import Listing
from seqgraph.formats.source import MAX_LINE, Options, Origin, Source
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.reading import read_text
from seqgraph.formats.tables.rows import MAX_TITLE_ROWS
from seqgraph.formats.unpacking import reporting_damage
from seqgraph.formats.weights import NumberParser
from seqgraph.runtime.extras import import_optional

_NEEDS_QUOTES = re.compile(r'^["#%\ufeff]|[\t\r\n]')
_EXACT_INTEGERS = 2**53

HeaderTest = Callable[[list[str]], object]

MAX_UNPACKED_BYTES = 1_000_000_000
MAX_SHEET_CELLS = 50_000_000

_DAMAGED = "this is a damaged workbook, or another kind than .xlsx; save it as .xlsx or as CSV"
_CHUNK_BYTES = 1 << 22
_ROW_OR_CELL = re.compile(rb"<(?:\w+:)?(row|c)(\s[^<>]*+)?>(?:\s*+<(?:\w+:)?v>([0-9]{1,9})<)?")
_PLACE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,20})([0-9]{1,20})""")
_ERROR_CELL = re.compile(rb"""(<(?:\w+:)?c(?:\s[^<>]{0,200}?)?\st=)["']e["']""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_ROW_OR_TEXT_END = re.compile(rb"(?s).*</(?:\w+:)?(?:row|si)>")


def read(source: Source, options: Options) -> Listing:
    """Read the sheet of edges, or of an adjacency matrix."""

    def names_ends(cells: list[str]) -> object:
        if wanted := headers.wanted_names(options.columns):
            return wanted <= set(map(headers.plain, cells))
        ends = {headers.plain(cells[end]) for end in headers.named_ends(cells) or ()}
        is_of_nodes = {"id", "name"} & ends
        return headers.directed_ends(cells) or (ends and not is_of_nodes)

    return read_text(_as_text(source, names_ends), replace(options, separator="\t"), NumberParser())


def sheet_of_communities(source: Source) -> Source:
    """The sheet of nodes and their communities, as text."""
    return _as_text(source, lambda c: headers.names_members(c) and not headers.directed_ends(c))


def _as_text(source: Source, is_header: HeaderTest) -> Source:
    calamine = import_optional("python_calamine", "reading a workbook")
    stream = source.binary()
    with reporting_damage(source.name, _DAMAGED):
        with zipfile.ZipFile(stream) as archive:
            if _check_workbook(source, archive):
                stream = _with_errors_as_text(archive)
        stream.seek(0)
        book = calamine.CalamineWorkbook.from_filelike(stream)
        name, rows, n_sheets = _choose_sheet(book, is_header)
    if n_sheets > 1:
        source.notice(f"read the sheet {name!r} of {n_sheets}; to read another, save it by itself")
    margin = min((_indent(row) for row in rows if sum(map(bool, row)) > 1), default=0)
    text = "".join(_line(row[min(margin, _indent(row)) :]) for row in rows)
    return Source(io.BytesIO(f"\ufeff{text}".encode()), source.name, "utf-8")


def _with_errors_as_text(old: zipfile.ZipFile) -> IO[bytes]:
    """A copy in which #DIV/0! and the like are text, since calamine gives them as empty cells."""
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(name, _ERROR_CELL.sub(rb'\1"str"', old.read(name)))
    return copy


def _choose_sheet(book: Any, is_header: HeaderTest) -> tuple[str, list[list[str]], int]:
    """The first sheet with such a header, or else with any cells, and how many have some."""
    is_shown = {
        sheet.name: str(sheet.visible).endswith("Visible") for sheet in book.sheets_metadata
    }
    filled, headed = [], []
    for name in sorted(is_shown, key=lambda name: not is_shown[name]):
        if top := book.get_sheet_by_name(name).to_python(nrows=MAX_TITLE_ROWS):
            filled.append(name)
            headed += [name] if any(is_header(list(map(_spelled, row))) for row in top) else []
    if not filled:
        return "", [], 0
    name = (headed or filled)[0]
    sheet = book.get_sheet_by_name(name)
    above: list[list[str]] = [[]] * sheet.start[0]
    return name, above + [list(map(_spelled, row)) for row in sheet.to_python()], len(filled)


def _spelled(value: Any) -> str:
    if isinstance(value, timedelta):
        value = value.total_seconds()
    if isinstance(value, float) and value.is_integer() and abs(value) <= _EXACT_INTEGERS:
        return str(int(value))
    return str(value).strip(" \t")


def _indent(row: list[str]) -> int:
    return next((place for place, cell in enumerate(row) if cell), 0)


def _line(cells: list[str]) -> str:
    """A cell that starts with # is a comment if it is alone in its row, and else a label."""
    if sum(map(bool, cells)) == 1 and cells[0].startswith(("#", "%")):
        return " ".join(cells[0].split()) + "\n"
    quoted = ('"' + c.replace('"', '""') + '"' if _NEEDS_QUOTES.search(c) else c for c in cells)
    return "\t".join(quoted) + "\n"


def _check_workbook(origin: Origin, archive: zipfile.ZipFile) -> bool:
    """Refuse what is not .xlsx or is past the limits, and tell whether a cell holds an error."""
    if "xl/workbook.xml" not in archive.namelist():
        raise zipfile.BadZipFile("it has no xl/workbook.xml")
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise _past_limit(origin, f"{MAX_UNPACKED_BYTES:,} bytes when unpacked")
    members = [m for m in archive.infolist() if not m.filename.startswith("xl/media/")]
    lengths = [
        len(text)
        for member in members
        if member.filename.lower().endswith("sharedstrings.xml")
        for stretch in _stretches(origin, archive, member)
        for text in _SHARED_TEXT.split(stretch)[1:]
    ]
    return sum(_check_sheet(origin, _stretches(origin, archive, m), lengths) for m in members) > 0


def _check_sheet(origin: Origin, stretches: Iterator[bytes], text_lengths: list[int]) -> int:
    """Check one sheet, and count its cells that hold errors."""
    row = column = height = width = text_bytes = n_errors = 0
    for stretch in stretches:
        n_errors += len(_ERROR_CELL.findall(stretch))
        for tag, attributes, value in _ROW_OR_CELL.findall(stretch):
            place = _PLACE.search(attributes)
            if tag == b"row":
                row, column = int(place[2]) if place else row + 1, 0
                continue
            row, column = (int(place[2]), _column(place[1])) if place else (row, column + 1)
            if not attributes.endswith(b"/"):  # which is an empty cell with a style
                height, width = max(height, row), max(width, column)
            is_shared = value and b'"s"' in attributes.replace(b"'", b'"')
            if is_shared and int(value) < len(text_lengths):
                text_bytes += text_lengths[int(value)]
        if height * width > MAX_SHEET_CELLS:
            raise _past_limit(origin, f"{MAX_SHEET_CELLS:,} cells in a sheet's rectangle")
        if text_bytes > MAX_UNPACKED_BYTES:
            raise _past_limit(origin, f"{MAX_UNPACKED_BYTES:,} bytes when unpacked")
    return n_errors


def _stretches(
    origin: Origin, archive: zipfile.ZipFile, member: zipfile.ZipInfo
) -> Iterator[bytes]:
    """A member's XML in stretches that end with a row or a shared text."""
    rest = b""
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            rest += chunk
            if b"<!ENTITY" in rest:
                raise _past_limit(origin, "0 XML entity declarations")
            if whole := _ROW_OR_TEXT_END.match(rest):
                yield whole[0]
                rest = rest[whole.end() :]
            elif len(rest) > MAX_LINE:
                raise _past_limit(origin, f"{MAX_LINE:,} characters in a row")
    yield rest


@cache
def _column(letters: bytes) -> int:
    """The number of a column: A is 1, and AA is 27."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1]))


def _past_limit(origin: Origin, limit: str) -> Exception:
    return origin.error(f"the workbook exceeds the limit of {limit}; save the table as CSV")
