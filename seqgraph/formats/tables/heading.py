"""Finding the rows above a text table's edges: its titles, and its header or a comment for one."""

import re
from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from seqgraph.formats.naming import is_number
from seqgraph.formats.source import Options, Source
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.rows import MAX_TITLE_ROWS, SPACES, Row, Table, split_cells
from seqgraph.formats.tables.values import Values, why_first_is_no_node

_MISSING_VALUE = re.compile(r"(?i)n/?a|nan|null|none|-?inf(inity)?|#.*|\W*|.*\d.*")
_SUFFIX = re.compile(r"(?<=[A-Za-z])(?:[0-9]++|[_ -]\w*+|(?<=[a-z])[A-Z])\Z")


class Heading(NamedTuple):
    """The rows above the edges, and the columns' names, of which there may be none."""

    titles: list[Row]
    header: Row | None
    names: list[str]

    @property
    def rows(self) -> list[Row]:
        """The titles and the header."""
        return self.titles + ([self.header] if self.header else [])


def find_heading(source: Source, table: Table, options: Options) -> Heading:
    """The heading of a table that has at least one row."""
    rows = table.sample
    if options.header is False:
        return Heading([], None, [])
    if _is_above_row_names(table):
        return Heading([], rows[0], ["", *rows[0].cells])
    commented = names_in_comment(table, options, are_edge_names)
    if commented and not _is_named_header(source, rows, 0, options.header):
        n_titles, header = _find_header(source, rows, Options())
        if not header:
            return Heading(rows[:n_titles], None, commented)
    n_titles, header = _find_header(source, rows, options)
    return Heading(rows[:n_titles], header, header.cells if header else [])


def names_in_comment(
    table: Table, options: Options, are_names: Callable[[list[str], str], bool]
) -> list[str]:
    """The cells of the comment just above the table, if they name its columns.

    Where no option tells, `are_names` judges the cells into which a separator splits it.
    """
    wanted = headers.wanted_names(options.columns)
    text = table.comments[-1][1].lstrip("#% \t") if table.comments else ""
    for sep in (table.sep, "\t", ",", SPACES):
        names = split_cells(text, sep) or []
        if len(names) != max(len(row.cells) for row in table.sample) or any(map(is_number, names)):
            continue
        if wanted:
            is_header = wanted <= set(map(headers.plain, names))
        else:
            is_header = _is_commented_out(table, sep) if options.header else are_names(names, sep)
        if is_header:
            return names
    return []


def are_edge_names(names: list[str], sep: str) -> bool:
    """Whether the words of a comment are plainly the names of a table of edges."""
    is_prose = "to" in names and "from" not in names  # such as "source to target"
    has_ends = headers.named_ends(names) or headers.twin_columns(names)
    has_attribute = sep != SPACES and len(names) > 2 and any(map(headers.is_attribute, names))
    return bool(has_ends or has_attribute or headers.plain(names[0]) == "id") and not is_prose


def _is_commented_out(table: Table, sep: str) -> bool:
    """Whether the header that the user says is there is a comment that `sep` splits into names.

    It is, unless the comment is spaced like a sentence and the first row could be the header.
    """
    comment, first = table.comments[-1][1].strip(), table.sample[0].cells
    is_sentence = comment[1:2] == " " if sep == SPACES else ", " in comment
    is_data = any(map(is_number, first)) or _recurs(first, table.sample[1:], alike=False)
    return is_data or not is_sentence


def _is_above_row_names(table: Table) -> bool:
    """R's write.table puts a row's name in front of it, and none in front of the header."""
    header, below = table.sample[0], [row.cells for row in table.sample[1:]]
    if len(header.cells) < 2 or any(map(is_number, header.cells)):
        return False
    if set(map(len, below)) != {len(header.cells) + 1}:
        return False
    first, second, third = (Values(below, column) for column in range(3))
    if len(first.distinct) < len(below):
        return False
    if all(row.text.startswith('"') for row in table.sample[:2]) and first.kind == "integers":
        return True
    is_named = headers.named_ends(header.cells) or headers.are_placeholders(header.cells)
    return bool(is_named) and why_first_is_no_node(first, second, third) == "row numbers"


def _find_header(source: Source, rows: list[Row], options: Options) -> tuple[int, Row | None]:
    """The number of title rows, and the header that follows them if there is one."""
    wanted = headers.wanted_names(options.columns)
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        if wanted and wanted <= set(map(headers.plain, row.cells)):
            return place, row
        if not wanted and _is_named_header(source, rows, place, options.header):
            return place, row
    n_titles = _count_titles(rows)
    if options.header or wanted:
        n_titles = n_titles or next((place for place, row in enumerate(rows) if row.filled > 1), 0)
        return n_titles, rows[n_titles]
    is_header = _stands_out(rows[n_titles], _without_copies(rows[n_titles + 1 :], rows[n_titles]))
    return n_titles, rows[n_titles] if is_header else None


def _without_copies(rows: list[Row], header: Row) -> list[Row]:
    """Files that were joined repeat their header."""
    names = list(map(str.casefold, header.cells))
    return [
        row for row in rows if [cell.lstrip("\ufeff").casefold() for cell in row.cells] != names
    ]


def _is_named_header(source: Source, rows: list[Row], place: int, told: bool | None) -> bool:
    """Whether a row names the two ends, and is not just an edge between nodes with such names."""
    above, row = rows[:place], rows[place]
    below = _without_copies(rows[place + 1 :], row)
    certain = headers.directed_ends(row.cells)
    twins = headers.twin_columns(row.cells)
    ends = certain or headers.node_ends(row.cells) or (twins[0] if len(twins) > 1 else None)
    if not ends or any(map(is_number, row.cells)) or any(r.joins_numbers for r in above):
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
        lacks_corner = not row.cells[0] and 1 < row.filled == len(rows[-1].cells) - 1
        is_plain = has_weight or starts_with_number or lacks_corner or _is_lettered(row)
        return row.filled != rows[-1].filled and not is_plain

    titles = list(takewhile(is_title, rows[:-1][:MAX_TITLE_ROWS]))
    rest = rows[len(titles) :]
    if not titles or rest[-1].filled < 2:
        return 0
    set_off = rest[0].line > titles[-1].line + 1 and all(title.filled == 1 for title in titles)
    return len(titles) if set_off or _are_numeric(rest[1:] or rest) else 0


def _is_lettered(row: Row) -> bool:
    """`t,i,j` is a header even above rows that lack a cell, unlike a sentence with a and b."""
    return all(len(cell) == 1 for cell in row.cells) and bool(headers.customary_ends(row.cells))


def _stands_out(row: Row, below: list[Row]) -> bool:
    """Whether a row of unknown words differs from the rows below as a header would."""
    if not below or len(row.cells) < 2:
        return False
    if not row.cells[0]:
        return _is_above_index(row, below)
    if headers.are_placeholders(row.cells) and _is_above_words(row, below):
        return True
    if any(map(is_number, row.cells)) or _recurs(row.cells[:2], below, alike=False):
        return False
    if _are_numeric(below) or _has_customary_names(row, below):
        return True
    for column, name in enumerate(row.cells[: headers.MAX_NAMES]):
        values = [other.cells[column] for other in below if column < len(other.cells)]
        if column >= 2 and headers.is_attribute(name) and name not in values:
            return True
        is_told = headers.describes_edge(name) and len(row.cells) > 2
        is_likely = column >= 2 or is_told or headers.plain(name) == "weight"
        enough = len(values) >= (1 if is_likely else 5)
        if is_told and Values([other.cells for other in below], column).kind == "dates":
            return True
        if enough and all(map(is_number, values)) and not _MISSING_VALUE.fullmatch(name):
            return True
    return False


def _has_customary_names(row: Row, below: list[Row]) -> bool:
    """`head,relation,tail`, or `u,v` above longer labels. `a,b` and `s,t` are as often an edge."""
    ends = headers.customary_ends(row.cells)
    names = [row.cells[end] for end in ends or ()]
    if not names or names[0].lower() in ("a", "s") or _recurs(names, below):
        return False
    is_plain = len(names[0]) > 1 or any(map(headers.describes_edge, row.cells))
    return is_plain or all(len(cell) > 1 for other in below for cell in other.cells[:2])


def _is_above_index(row: Row, below: list[Row]) -> bool:
    """pandas and R leave the first name empty, above the labels of the rows."""
    index = Values([other.cells for other in below], 0)
    are_names = not any(map(is_number, row.cells)) and not _recurs(row.cells, below, alike=False)
    is_header = index.counts_rows or are_names or headers.are_placeholders(row.cells)
    return row.filled > 1 and all(index.cells) and is_header


def _is_above_words(row: Row, below: list[Row]) -> bool:
    """Whether a row such as `0,1` or `X1,X2` is unlike all the labels under it."""
    if is_number(row.cells[0]):
        columns = (Values([other.cells for other in below], column) for column in (0, 1))
        has_words = any(each.filled and not any(map(is_number, each.filled)) for each in columns)
        are_floats = len(row.cells) > 2 and all("." in other.cells[-1] for other in below)
        return has_words or (are_floats and "," in row.text and len(below) >= 10)
    return not _recurs(row.cells[:2], below)


def _are_numeric(rows: list[Row]) -> bool:
    """Whether there are edges and all join numbers; a short line is left for its own error."""
    edges = [row for row in rows if row.filled > 1]
    return bool(edges) and all(row.joins_numbers for row in edges)


def _recurs(names: list[str], rows: list[Row], *, alike: bool = True) -> bool:
    """Whether a name is in the rows too, or one `alike` but for its suffix: user1 and user7."""
    cells = {cell for row in rows for cell in row.cells[: headers.MAX_NAMES]}
    if alike:
        names = [_SUFFIX.sub("_", name) for name in names]
        cells = {_SUFFIX.sub("_", cell) for cell in cells}
    return not cells.isdisjoint(filter(None, names))
