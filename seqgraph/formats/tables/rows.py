"""Finding a text table's separator, and splitting its lines into cells one at a time.

The rules are CSV's, with two additions that the csv module cannot express: spaces around a cell are
dropped only outside quotes, and # or % opens a comment only at the start of a line.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from seqgraph.errors import FormatError
from seqgraph.formats.naming import is_number
from seqgraph.formats.source import Block, Source, count_line_ends, excerpt
from seqgraph.formats.tables.headers import directed_ends, named_ends

SPACES = " "
"""The separator that stands for any run of spaces and tabs."""

MAX_CELL_LINES = 1000

SAMPLE_ROWS = 200
MAX_TITLE_ROWS = 10

_MARKS = ("\t", ",", ";", "|")
_SEPARATOR_HINT = re.compile(r'"?sep=(.)"?[\r\n]')  # Excel's convention
_HASHTAG = re.compile(r"#\w[^\r\n]*")
_HASHTAGS_CHECKED = 50
_NETWORKX_DATA = re.compile(r" \{'.*\}(?=[\r\n])")


class Row(NamedTuple):
    """The cells of a line, up to the last that is not empty, and the line as it stands."""

    line: int
    cells: list[str]
    text: str

    @property
    def filled(self) -> int:
        """The number of cells that are not empty."""
        return len(self.cells) - self.cells.count("")

    @property
    def next_line(self) -> int:
        """The line below the row, whose cells may hold line ends."""
        return self.line + count_line_ends(self.text)

    @property
    def joins_numbers(self) -> bool:
        """Whether the row starts with two numbers."""
        return len(self.cells) > 1 and all(map(is_number, self.cells[:2]))

    def ends_empty(self, sep: str) -> bool:
        """Whether empty cells follow the last of `cells`."""
        return sep != SPACES and self.text.rstrip(" \r\n").endswith(sep)

    def show(self) -> str:
        """The row as a message quotes it."""
        return excerpt(" ".join(filter(None, self.cells)))


def is_comment(text: str) -> bool:
    """Whether a line is a comment."""
    return text.lstrip(" \t").startswith(("#", "%"))


def split_rows(source: Source, block: Block, more: Iterator[Block], sep: str) -> Iterator[Row]:
    """The rows that are neither empty nor comments; a quoted cell may run on into `more` blocks."""
    lines, line = io.StringIO(block.text, newline=""), block.line
    while text := lines.readline():
        cells, spanned = [] if is_comment(text) else split_cells(text, sep), 1
        while cells is None:
            following = lines.readline()
            if not following and (next_block := next(more, None)):
                block, lines = next_block, io.StringIO(next_block.text, newline="")
                continue
            if not following or spanned == MAX_CELL_LINES:
                raise source.error(
                    f"a quote in {excerpt(text.splitlines()[0].strip())} is not closed within the "
                    f'limit of {MAX_CELL_LINES:,} lines; write a label such as "a as """a"',
                    line,
                )
            text, spanned = text + following, spanned + 1
            if '"' in following:
                cells = split_cells(text, sep)
        if cells:
            yield Row(line, cells, text)
        else:
            skipped = filler(block.text, lines.tell(), sep)
            lines.seek(lines.tell() + len(skipped))
            line += count_line_ends(skipped)
        line += spanned


def find_hashtag(block: Block, sep: str, width: int) -> tuple[str, str, int] | None:
    """What to say, the remedy and the line, if one of the first comments looks like a row."""
    for match in islice(_HASHTAG.finditer(block.text), _HASHTAGS_CHECKED):
        before = block.text[max(0, match.start() - 1) : match.start()]
        cells = split_cells(match[0], sep) if before in "\r\n" else None
        if cells and len(cells) == width and not named_ends(cells):
            skipped = f"skipped {excerpt(match[0].strip())} and similar lines as comments"
            line = block.line + count_line_ends(block.text[: match.start()])
            return skipped, "quote a label that starts with #", line
    return None


def _has_only_comments(text: str) -> bool:
    """A quick test that holds if every line starts with the first one's comment mark."""
    is_candidate = text.startswith(("#", "%")) and text.endswith("\n")
    return is_candidate and text.count(f"\n{text[0]}") + 1 == count_line_ends(text)


def filler(text: str, start: int, sep: str) -> str:
    """The run of empty rows and comments that begins with the line at `start`."""
    if not start and _has_only_comments(text):
        return text
    match = _filler_pattern(sep).match(text, start)
    return match[0] if match else ""


def without_filler(text: str, sep: str) -> str:
    """The text without its empty rows and comments."""
    return re.sub(f"\n{_filler_pattern(sep).pattern}", "\n", f"\n{text}")[1:]


@cache
def _filler_pattern(sep: str) -> re.Pattern[str]:
    """Matches a run of empty rows and comments in one go, since a file may have millions."""
    blank = rf"[ \t\r\n{re.escape(sep)}]*[\r\n]"
    return re.compile(rf"(?:[#%][^\r\n]*+[\r\n]|{blank}|[ \t]++[#%][^\r\n]*+[\r\n])++")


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


class Table(NamedTuple):
    """A table whose first rows have been seen. `blocks` still starts at or before them.

    `comments` are the first few above the table and the last one.
    """

    comments: list[tuple[int, str]]
    sep: str
    sample: list[Row]
    blocks: Iterator[Block]

    def rows(self, source: Source) -> Iterator[Row]:
        """Every row, which uses up the blocks."""
        for block in self.blocks:
            yield from split_rows(source, block, self.blocks, self.sep)

    def is_csv(self, source: Source) -> bool:
        """Whether a spreadsheet would open the table, by its commas or by its name."""
        return self.sep == "," or source.suffix == ".csv"


def open_table(source: Source, sep: str | None) -> Table:
    """Read the opening comments and the first rows, and settle the separator."""
    comments: list[tuple[int, str]] = []
    blocks = source.blocks()
    for block in blocks:
        start = _below_comments(block, comments)
        if hint := _SEPARATOR_HINT.match(start.text):
            sep, start = sep or hint[1], _below_comments(start.from_line(start.line + 1), comments)
        if start.text:
            start = Block(start.line, start.text + next(blocks, Block(0, "")).text)
            sep = sep or _find_separator(source, start)
            return Table(comments, sep, _sample(source, start, sep), chain([start], blocks))
    return Table(comments, sep or SPACES, [], blocks)


def _below_comments(block: Block, comments: list[tuple[int, str]]) -> Block:
    """The block from its first row on. What a `Table` keeps of the comments is added to those."""
    above = filler(block.text, 0, SPACES)
    if text := above.rstrip(" \t\r\n"):
        last = max(text.rfind("\n"), text.rfind("\r")) + 1
        firsts = islice(Block(block.line, text[:last]).lines(), SAMPLE_ROWS)
        comments += [(line, comment) for line, comment in firsts if is_comment(comment)]
        comments[SAMPLE_ROWS:] = [(block.line + count_line_ends(text), text[last:])]
    return Block(block.line + count_line_ends(above), block.text[len(above) :])


def _sample(source: Source, block: Block, sep: str) -> list[Row]:
    rows: list[Row] = []
    with suppress(FormatError):  # an open quote, which the reading itself reports if it is real
        rows.extend(islice(split_rows(source, block, iter(()), sep), SAMPLE_ROWS))
    return rows


def _find_separator(source: Source, block: Block) -> str:
    """A mark that splits most rows, unless the rows are plainly words between spaces."""
    text = block.text.removeprefix(filler(block.text, 0, ",;")) or block.text
    lines = Block(block.line, text if '"' in text else without_filler(text, ",;") or text).lines()
    opening = "".join(text for _, text in islice(lines, 10 * SAMPLE_ROWS))
    block = Block(block.line, _NETWORKX_DATA.sub("", opening))
    readings = {mark: _sample(source, block, mark) for mark in _MARKS if mark in block.text}
    for mark, rows in readings.items():
        if any(directed_ends(row.cells) for row in rows[:MAX_TITLE_ROWS]):
            return mark

    marks = [mark for mark, rows in readings.items() if 2 * _n_split(rows) >= len(rows) > 0]
    words = _sample(source, block, SPACES)
    if not marks or (words and _is_spaced(words, marks[0], readings[marks[0]])):
        return SPACES
    if marks[0] == "\t" and _n_split(readings["\t"]) == len(readings["\t"]):
        return "\t"

    merits = {mark: _merit(readings[mark]) for mark in marks}
    best = [mark for mark in marks if merits[mark] == max(merits.values())]
    if len(best) > 1 and not (source.suffix == ".csv" and best[0] == ","):
        raise source.error(
            f"cells may be separated by {best[0]!r} or by {best[1]!r}; set --separator", block.line
        )
    return best[0]


def _n_split(rows: list[Row]) -> int:
    return sum(len(row.cells) > 1 for row in rows)


def _is_spaced(words: list[Row], mark: str, rows: list[Row]) -> bool:
    """Whether spaces and tabs are mixed, or `mark` only occurs after two numbers: `1 2 0,5`."""
    if mark != "\t":
        return all(row.joins_numbers and mark not in "".join(row.cells[:2]) for row in words)
    if all(len(row.cells) > 1 and " " not in row.cells[0] for row in rows):
        return False
    below_title = words[len(rows[0].cells) == 1 :]
    return all(r.joins_numbers for r in below_title) or {len(r.cells) for r in words} == {2}


def _merit(rows: list[Row]) -> tuple[int, int]:
    """More rows split, and then fewer labels with what looks like another separator in them."""
    suspects = sum(bool(re.search(r"[,;|]\S", cell)) for row in rows for cell in row.cells[:2])
    return _n_split(rows), -suspects
