"""Telling an edge table's title, header and edges apart, and finding the columns of the ends.

A guess that names or numbers do not settle comes with a notice. Where either answer is as likely
as the other, the user is asked to set an option.
"""

import re
from dataclasses import dataclass
from itertools import takewhile

from seqgraph.formats.naming import is_number
from seqgraph.formats.source import Options, Source, count_line_ends
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.rows import Row
from seqgraph.formats.tables.separators import MAX_TITLE_ROWS, has_numeric_ends
from seqgraph.runtime.notices import counted

_MISSING_VALUE = re.compile(r"(?i)n/?a|nan|null|none|-?inf(inity)?|#.*|\W*|.*\d.*")
_COMPARED = 100
_SUFFIX = re.compile(r"(?<=[A-Za-z])(?:[0-9]++|[_ -]\w*+|(?<=[a-z])[A-Z])\Z")


@dataclass(frozen=True)
class Layout:
    """The edges start on `first_line`, and their ends are in the columns `ends`."""

    first_line: int
    names: list[str]
    ends: list[int]
    width: int
    weighted: bool
    notices: list[tuple[str, int]]


def find_layout(source: Source, rows: list[Row], options: Options) -> Layout:
    """The layout of a table that starts with `rows`, of which there is at least one."""
    notices = []
    n_titles, header = _find_header(source, rows, options)
    if n_titles:
        skipped = f"skipped {rows[0].show()} as a title ({counted(n_titles, 'line')})"
        notices.append((f"{skipped}; set --no-header to read every line", rows[0].line))
    body = rows[n_titles + bool(header) :]
    names = header.cells if header else []
    width = len(names) or max(2, min(len(row.cells) for row in body))

    named = headers.directed_ends(names) or headers.node_ends(names)
    if options.columns:
        ends = headers.chosen_columns(options.columns, names)
    else:
        _refuse_matrix(source, names, body)
        ends = list(named or _unnamed_ends(source, header))
    weighted = _is_weighted(names, body, ends)

    if header and not (named or options.header or options.columns):
        notices.append((f"took {header.show()} for a header; else set --no-header", header.line))
    if not (named or options.columns) and width > 2 + weighted and not _are_notes(body):
        used = f"read the edges from columns {ends[0] + 1} and {ends[1] + 1} of {width}"
        notices.append((f"{used}; set --columns to choose others", rows[n_titles].line))
    first_line = header.line + 1 + count_line_ends(" ".join(names)) if header else body[0].line
    return Layout(first_line, names, ends, width, weighted, notices)


def _find_header(source: Source, rows: list[Row], options: Options) -> tuple[int, Row | None]:
    """The number of title rows, and the header that follows them if there is one."""
    if options.header is False:
        return 0, None
    wanted = {headers.plain(name) for name in options.columns or () if isinstance(name, str)}
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if wanted and wanted <= set(map(headers.plain, row.cells)):
            return place, row
        if not wanted and _is_named_header(source, rows, place, options.header):
            return place, row
    n_titles = _count_titles(rows)
    if options.header or wanted:
        n_titles = n_titles or next((place for place, row in enumerate(rows) if row.filled > 1), 0)
        return n_titles, rows[n_titles]
    return n_titles, rows[n_titles] if _stands_out(rows[n_titles], rows[n_titles + 1 :]) else None


def _is_named_header(source: Source, rows: list[Row], place: int, told: bool | None) -> bool:
    """Whether a row names the two ends, and is not just an edge between nodes with such names."""
    above, row, below = rows[:place], rows[place], rows[place + 1 :]
    certain = headers.directed_ends(row.cells)
    ends = certain or headers.node_ends(row.cells)
    if not ends or any(map(is_number, row.cells)) or any(map(has_numeric_ends, above)):
        return False
    titled = not above or _are_titles(above, row, below)
    if told or any(map(headers.is_attribute, row.cells)):
        return titled or bool(certain)
    recurs = _recurs([row.cells[end] for end in ends], above + below)
    if titled and not recurs:
        return True
    if certain and (not above or (not recurs and place <= 3 and below)):
        raise source.error(
            f"{row.show()} may be a header or an edge; set --header or --no-header", row.line
        )
    return False


def _are_titles(above: list[Row], header: Row, below: list[Row]) -> bool:
    """Whether the rows above a header differ from edges: by a gap, in shape or as a sentence."""
    opening = above[0].cells
    is_sentence = len(above) == 1 and opening[0][:1].isupper() and not _recurs(opening, below)
    return (
        header.line > above[-1].line + 1
        or all(title.filled != header.filled for title in above)
        or _are_numeric(below)
        or (is_sentence and headers.directed_ends(header.cells) is not None)
    )


def _count_titles(rows: list[Row]) -> int:
    """Leading words of another shape than the table, set off by a gap or by the numbers below."""

    def is_title(row: Row) -> bool:
        has_weight = len(row.cells) == 3 and is_number(row.cells[2])
        starts_with_number = is_number(next(filter(None, row.cells), ""))
        return row.filled != rows[-1].filled and not (has_weight or starts_with_number)

    titles = list(takewhile(is_title, rows[:-1][:MAX_TITLE_ROWS]))
    rest = rows[len(titles) :]
    if not titles or rest[-1].filled < 2:
        return 0
    set_off = rest[0].line > titles[-1].line + 1 and all(title.filled == 1 for title in titles)
    return len(titles) if set_off or _are_numeric(rest[1:] or rest) else 0


def _stands_out(row: Row, below: list[Row]) -> bool:
    """Whether a row of unknown words differs from the rows below as a header would."""
    if not below or len(row.cells) < 2:
        return False
    if not row.cells[0]:
        return _is_above_index(row, below)
    if any(map(is_number, row.cells)) or _recurs(row.cells[:2], below, alike=False):
        return False
    if _are_numeric(below):
        return True
    for column, name in enumerate(row.cells):
        values = [other.cells[column] for other in below if column < len(other.cells)]
        if column >= 2 and headers.is_attribute(name) and name not in values:
            return True
        enough = len(values) >= (1 if column >= 2 or headers.plain(name) == "weight" else 5)
        if enough and all(map(is_number, values)) and not _MISSING_VALUE.fullmatch(name):
            return True
    return False


def _is_above_index(row: Row, below: list[Row]) -> bool:
    """pandas and R leave the first name empty, above a count of the rows or a matrix's labels."""
    index = [other.cells[0] for other in below]
    counts = [list(map(str, range(first, first + len(index)))) for first in (0, 1)]
    return len(row.cells) > 2 and index in [*counts, row.cells[1 : len(index) + 1]]


def _are_numeric(rows: list[Row]) -> bool:
    """Whether there are edges and all join numbers; a short line is left for its own error."""
    edges = [row for row in rows if row.filled > 1]
    return bool(edges) and all(map(has_numeric_ends, edges))


def _recurs(names: list[str], rows: list[Row], *, alike: bool = True) -> bool:
    """Whether a name is in the rows too, or one `alike` but for its suffix: user1 and user7."""
    cells = {cell for row in rows for cell in row.cells}
    if alike:
        names, cells = (
            [_SUFFIX.sub("_", name) for name in names],
            {_SUFFIX.sub("_", cell) for cell in cells},
        )
    return not cells.isdisjoint(filter(None, names))


def _unnamed_ends(source: Source, header: Row | None) -> list[int]:
    """The first two columns, passing over an index and columns such as weight."""
    names = header.cells if header else []
    free = [place for place, name in enumerate(names) if name and not headers.is_attribute(name)]
    if len(free) > 2 and headers.plain(names[free[0]]) == "id":
        del free[0]
    if len(free) >= 2:
        return free[:2]
    if header and {"type", "weight"} & set(map(headers.plain, names[:2])):
        raise source.error(
            f"the header {header.show()} lacks a source or a target; set --columns", header.line
        )
    return [0, 1]


def _is_weighted(names: list[str], body: list[Row], ends: list[int]) -> bool:
    """Whether a column is named as weights, or else the one after the ends holds numbers."""
    if (column := headers.weight_column(names)) is not None and column not in ends:
        return any(any(row.cells[column : column + 1]) for row in body)
    after = slice(max(ends) + 1, max(ends) + 2)
    if any(headers.is_attribute(name) or headers.plain(name) == "id" for name in names[after]):
        return False
    extras = [cell for row in body for cell in row.cells[after]]
    return any(is_number(cell) or cell == "{'weight':" for cell in extras)


def _are_notes(body: list[Row]) -> bool:
    """Whether all that follows the ends is numbers, as in KONECT's files, or networkx's data."""
    return all(is_note(row.cells[2:], most=2) for row in body)


def is_note(cells: list[str], most: int) -> bool:
    """Whether `cells` are at `most` a few numbers, a remark, or networkx's dict of edge data."""
    if cells and cells[0].startswith(("#", "%", "{")):
        return True
    return len(cells) <= most and all(not cell or is_number(cell) for cell in cells)


def _refuse_matrix(source: Source, names: list[str], body: list[Row]) -> None:
    width = len(body[0].cells) if body else 0
    first_column = [row.cells[0] for row in body]
    labelled = len(body) > 1 and names[1 : _COMPARED + 1] == first_column[:_COMPARED]
    is_square = width > 2 and min(width, _COMPARED) <= len(body) <= width
    zeros_and_ones = all(re.fullmatch(r"[01](\.0*(e\+00)?)?", c) for r in body for c in r.cells)
    if labelled or (is_square and zeros_and_ones):
        raise source.error(
            f"{body[0].show()} looks like a row of an adjacency matrix; load it "
            "with pandas or numpy and pass that, or set --columns if it is an edge",
            body[0].line,
        )
