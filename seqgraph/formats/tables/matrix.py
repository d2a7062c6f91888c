"""Tables that are adjacency matrices and not lists of edges, as text or as a DataFrame."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Labels
from seqgraph.formats.adjacency import list_matrix
from seqgraph.formats.listing import Listing
from seqgraph.formats.memory import from_memory
from seqgraph.formats.naming import is_number, parse_labels
from seqgraph.formats.source import Options, Origin, Source, excerpt
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.rows import SAMPLE_ROWS, Row, Table
from seqgraph.formats.weights import is_not_available, parse_number, parse_plain_numbers
from seqgraph.graph import Graph, label_array

_TWO_SIDES = (
    "this looks like a matrix whose rows and columns are different nodes; set bipartite=True "
    "(--bipartite) to read it so, or columns= (--columns) if the rows are edges"
)
_WIDEST_EDGE_LIST = 4
_FULL_SAMPLE = 400_000
"""Characters from which a table's opening may end before the table does."""


class MatrixShape(NamedTuple):
    """The labels above the columns, if any, and whether each row starts with its own."""

    columns: list[str]
    has_row_labels: bool
    width: int
    is_square: bool = True


def find_matrix(table: Table, options: Options) -> MatrixShape | None:
    """The shape of a table whose first rows are those of a matrix, and not edges."""
    rows = [row.cells for row in table.sample]
    is_konect = any(text.startswith(("% sym", "% asym", "% bip")) for _, text in table.comments)
    if options.columns or is_konect or len(rows) < 3:
        return None
    is_whole = len(rows) < SAMPLE_ROWS and sum(len(row.text) for row in table.sample) < _FULL_SAMPLE
    labelled = None if options.header is False else _labelled_shape(rows[0], rows[1:], is_whole)
    if labelled or options.header:
        return labelled
    width = len(rows[0])
    if any(len(row) != width for row in rows) or None in _numbers(rows):
        return None
    if _is_square(rows, width, is_whole) and _has_matrix_values(rows):
        return MatrixShape([], False, width)
    is_incidence = width > _WIDEST_EDGE_LIST and {0, 1}.issuperset(_numbers(rows))
    return MatrixShape([], False, width, is_square=False) if is_incidence else None


def read_matrix_rows(source: Source, table: Table, shape: MatrixShape, options: Options) -> Listing:
    """Every entry that is neither zero nor empty is an edge; a symmetric matrix is undirected."""
    if not (shape.is_square or options.bipartite):
        raise source.error(_TWO_SIDES, table.sample[0].line)
    names, matrix = _read_entries(source, table, shape)
    columns = shape.columns or list(map(str, range(shape.width)))
    names = names or (columns if shape.is_square else list(map(str, range(matrix.shape[0]))))
    if len(names) != matrix.shape[0] or not (options.bipartite or set(names) == set(columns)):
        raise source.error(
            f"this starts as an adjacency matrix, but its {matrix.shape[0]:,} rows do not match "
            f"its {shape.width:,} columns; correct it, or set --columns if the rows are edges"
        )
    if not options.bipartite:
        source.notice("read the table as an adjacency matrix; set --columns if the rows are edges")
    return _listing(source, matrix, parse_labels(names), parse_labels(columns), options)


def _listing(
    origin: Origin, matrix: Any, rows: Labels, columns: Labels, options: Options
) -> Listing:
    """The graph of a matrix with labels, whose columns may stand in any order."""
    places = {label: place for place, label in enumerate(columns.tolist())}
    if len(set(rows.tolist())) < len(rows) or len(places) < len(columns):
        raise origin.error("a matrix's rows need different labels, and so do its columns")
    if not options.bipartite:
        matrix = matrix[:, [places[row] for row in rows.tolist()]]
    return list_matrix(matrix, origin, options, rows, columns)


def _labelled_shape(top: list[str], rows: list[list[str]], is_whole: bool) -> MatrixShape | None:
    labels, entries = [row[0] for row in rows], [row[1:] for row in rows]
    if None in _numbers(entries):
        return None
    longest = max(map(len, entries))
    for columns in (top[1:], top):  # R leaves out the corner
        is_named = len(set(labels)) == len(labels) and set(labels) <= set(columns)
        if is_named and longest <= len(columns) and _is_square(rows, len(columns), is_whole):
            is_numbered = all(map(is_number, columns))  # as are an index, and the ends of edges
            is_cornered = columns is not top and not is_number(top[0])
            if not is_numbered or (is_cornered and _has_matrix_values(entries)):
                return MatrixShape(columns, True, len(columns))
    if headers.named_ends(top) or any(map(headers.describes_edge, top[1 : headers.MAX_NAMES])):
        return None
    if not top[0]:
        is_incidence = {0, 1}.issuperset(_numbers(entries)) and not any(map(is_number, labels))
        return MatrixShape(top[1:], True, len(top) - 1, is_square=False) if is_incidence else None
    is_matrix = len(top) > 2 and _is_square(rows, len(top), is_whole) and None not in _numbers(rows)
    is_headed = not any(map(is_number, top)) or top == list(map(str, range(len(top))))
    if is_matrix and is_headed and longest < len(top) and _has_matrix_values(rows):
        return MatrixShape(top, False, len(top))
    return None


def _is_square(rows: list[list[str]], width: int, is_whole: bool) -> bool:
    return len(rows) == width if is_whole else len(rows) <= width > _WIDEST_EDGE_LIST


def _has_matrix_values(rows: list[list[str]]) -> bool:
    """Whether square rows of numbers are too wide for edges, only 0 and 1, or mirrored on zeros."""
    if max(map(len, rows)) > _WIDEST_EDGE_LIST or {0, 1}.issuperset(_numbers(rows)):
        return True
    if any(len(row) != len(rows) for row in rows):
        return False
    entries = np.array([[parse_number(cell) or 0 for cell in row] for row in rows])
    is_symmetric = np.array_equal(entries, entries.T)
    return not entries.diagonal().any() and (is_symmetric or len(rows) > 3)


def _numbers(rows: list[list[str]]) -> Iterator[float | None]:
    """The number, or None, in each distinct cell of the first columns that is not empty."""
    return map(parse_number, {cell for row in rows for cell in row[: headers.MAX_NAMES] if cell})


def _read_entries(
    source: Source, table: Table, shape: MatrixShape
) -> tuple[list[str], sparse.csr_array]:
    """The labels of the rows, if they have any, and the entries."""
    names, indices, values, indptr = [], [], [], [0]
    for row in islice(table.rows(source), bool(shape.columns), None):
        entries = _entries(source, row, shape, table.sep)
        names += row.cells[: shape.has_row_labels]
        indices.append(np.flatnonzero(entries))
        values.append(entries[indices[-1]])
        indptr.append(indptr[-1] + len(indices[-1]))
        source.check_size(len(indices), indptr[-1], row.line)
    parts = np.concatenate(values), np.concatenate(indices), np.array(indptr)
    return names, sparse.csr_array(parts, shape=(len(indices), shape.width))


def _entries(source: Source, row: Row, shape: MatrixShape, sep: str) -> Float64s:
    cells = row.cells[shape.has_row_labels :]
    if len(cells) > shape.width or (len(cells) < shape.width and not row.ends_empty(sep)):
        raise source.error(
            f"this row of the matrix has {len(cells):,} entries, not {shape.width:,}", row.line
        )
    entries = parse_plain_numbers(cells, None)
    if entries is None:
        numbers = [0 if not c or is_not_available(c) else parse_number(c) for c in cells]
        if None in numbers:
            raise source.error(f"{excerpt(cells[numbers.index(None)])} is not a number", row.line)
        entries = np.array(numbers, np.float64)
    return np.where(np.isnan(entries), 0, entries)


def read_adjacency(origin: Origin, frame: Any, options: Options) -> Listing | None:
    """The graph of a frame that is a matrix, or None."""
    if options.columns or frame.ndim == 1 or frame.index.nlevels > 1 == frame.columns.nlevels:
        return None
    frame = _with_labels_as_index(frame)
    is_square = frame.shape[0] == frame.shape[1] and set(frame.index) == set(frame.columns)
    if not (is_square or _is_crosstab(frame)):
        return None
    if not (is_square or options.bipartite):
        raise origin.error(_TWO_SIDES)
    if list(frame.columns) == [0, 1] and not options.bipartite:
        found = from_memory(frame.to_numpy(), options)
        return Listing.of(found) if isinstance(found, Graph) else found
    labels = label_array(frame.index), label_array(frame.columns)
    return _listing(origin, frame.to_numpy(), *labels, options)


def _with_labels_as_index(frame: Any) -> Any:
    """A matrix that was read without `index_col` has its labels in the first column."""
    if not frame.shape[1] == len(frame) + 1 > 2 or is_number(str(frame.columns[0])):
        return frame
    labels, entries = {str(label): label for label in frame.iloc[:, 0]}, frame.iloc[:, 1:]
    names = list(map(str, entries.columns))
    if sorted(names) != sorted(labels) or not _has_only_numbers(entries):
        return frame
    return entries.set_axis(list(labels.values())).set_axis([labels[n] for n in names], axis=1)


def _is_crosstab(frame: Any) -> bool:
    """Whether named rows have numbers in several columns, none of which is named as an edge's."""
    names = list(map(str, frame.columns[: headers.MAX_NAMES]))
    is_pivoted = frame.index.name is not None and frame.columns.name is not None
    if len(names) < 3 - is_pivoted or not len(frame) or not _has_only_numbers(frame):
        return False
    if len(names) == 2 and not is_number(names[0]) and (frame > 1).to_numpy().any():
        return False  # edges that were pivoted by the roles of their ends look the same
    has_ends = headers.named_ends([str(frame.index.name), *names]) or headers.named_ends(names)
    if has_ends or any(map(headers.describes_edge, names)):
        return False
    return is_pivoted or (isinstance(frame.index[0], str) and not headers.are_placeholders(names))


def _has_only_numbers(frame: Any) -> bool:
    return all(dtype.kind in "biuf" for dtype in frame.dtypes)
