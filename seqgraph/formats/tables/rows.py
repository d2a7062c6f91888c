"""Splitting the lines of a table into cells, one line at a time.

The rules are CSV's, with two additions that the csv module cannot express: spaces around a cell are
dropped only outside quotes, and # or % opens a comment only at the start of a line.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from seqgraph.formats.source import Block, Source, excerpt

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""

MAX_CELL_LINES = 1000


class Row(NamedTuple):
    """The cells of a line, up to the last that is not empty."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return len(self.cells) - self.cells.count("")

    def show(self) -> str:
        """The row as a message quotes it."""
        return excerpt(" ".join(filter(None, self.cells)))


def is_comment(text: str) -> bool:
    """Whether a line is a comment."""
    return text.lstrip(" \t").startswith(("#", "%"))


def split_rows(source: Source, block: Block, more: Iterator[Block], sep: str) -> Iterator[Row]:
    """The rows that are neither empty nor comments; a quoted cell may run on into `more` blocks."""
    lines = block.lines()
    while numbered := next(lines, None):
        line, text = numbered
        if is_comment(text):
            continue
        cells, spanned = split_cells(text, sep), 1
        while cells is None:
            following = next(lines, None)
            if following is None and (next_block := next(more, None)):
                lines = next_block.lines()
                continue
            if following is None or spanned == MAX_CELL_LINES:
                raise source.error(
                    f"a quote in {excerpt(numbered[1].strip())} is not closed within the limit of "
                    f'{MAX_CELL_LINES:,} lines; write a label such as "a as """a"',
                    line,
                )
            text, spanned = text + following[1], spanned + 1
            if '"' in following[1]:
                cells = split_cells(text, sep)
        if cells:
            yield Row(line, cells)


def split_cells(text: str, sep: str) -> list[str] | None:
    """The cells of a row without the empty ones at its end, or None if a quote is still open.

    >>> split_cells(' ann ,"Doe, ""J"" ",,', ",")
    ['ann', 'Doe, "J" ']
    """
    text = text.rstrip("\r\n")
    if '"' in text:
        cells = _split_quoted(text.strip(" \t") if sep == SPACES else text, sep)
    elif sep == SPACES:
        cells = list(filter(None, text.replace("\t", " ").split(" ")))
    else:
        cells = [cell.strip(" \t") for cell in text.split(sep)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _split_quoted(text: str, sep: str) -> list[str] | None:
    cells = []
    for quoted, unclosed, bare in _cell_pattern(sep).findall(text):
        if unclosed or "\n" in bare or "\r" in bare:
            return None
        cells.append(quoted.replace('""', '"') or bare.strip(" \t"))
    return cells


@cache
def _cell_pattern(sep: str) -> re.Pattern[str]:
    """Matches a cell and what ends it. A cell such as `"Al" Doe` counts as bare."""
    stops = r" \t" if sep == SPACES else re.escape(sep)
    padding, end = ("", r"[ \t]++") if sep == SPACES else (" *+", stops)
    inside = r'(?:[^"]++|"")*+'
    quoted = rf'{padding}"({inside})"{padding}'
    return re.compile(rf'(?:{quoted}|({padding}"{inside}\Z)|([^{stops}]*+))(?:{end}|\Z)')
