"""Graphs held as arrays: adjacency matrices, edge arrays and DataFrames."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, number_ids, sort_labels
from seqgraph.formats.tables import headers
from seqgraph.graph import label_array
from seqgraph.limits import check_graph_size
from seqgraph.runtime.notices import notice


def square_entries(matrix: Any) -> sparse.csr_array:
    """A copy of a sparse or dense adjacency matrix, with no duplicate entries."""
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise FormatError(
            f"expected a square adjacency matrix or an (m, 2) array of edges, not {matrix.shape}"
        )
    check_graph_size(matrix.shape[0], 0)
    try:
        if matrix.dtype.kind not in "biufc" or matrix.dtype == np.float16:
            matrix = matrix.astype(np.float64)
        entries = sparse.csr_array(matrix.copy() if sparse.issparse(matrix) else matrix)
        entries.check_format(full_check=True)
    except (TypeError, ValueError) as error:
        raise FormatError(f"this is no valid matrix of numbers: {error}") from None
    entries.sum_duplicates()
    if np.isnan(entries.data).any():
        raise FormatError("the matrix holds NaN; put 0 where there is no edge")
    return entries


def from_matrix(matrix: Any, nodes: Labels | None = None) -> Listing:
    """Every entry that is not zero is an edge; a symmetric matrix is undirected."""
    entries = square_entries(matrix)
    entries.eliminate_zeros()
    directed = bool((entries != entries.T).nnz)
    edges = entries.tocoo() if directed else sparse.triu(entries, format="coo")
    nodes = np.arange(entries.shape[0]) if nodes is None else nodes
    weighted = bool(np.any(entries.data != 1))
    return Listing(nodes, edges.row, edges.col, directed, weighted, two_way=not directed)


def from_array(array: NDArray[Any]) -> Listing:
    """An (m, 2) array is edges and a square one is a matrix; a (2, 2) one goes by its values."""
    if array.ndim != 2 or array.shape[1] != 2:
        return from_matrix(array)
    if len(array) == 2 and array.dtype.kind in "biuf":
        if array.dtype.kind in "bf" or np.isin(array, (0, 1)).all():
            notice("read the (2, 2) array as an adjacency matrix; pass edges as a list of tuples")
            return from_matrix(array)
        notice("read the (2, 2) array as two edges; pass a matrix as a scipy.sparse array")
    return from_ends(array[:, 0], array[:, 1])


def from_pairs(edges: Sequence[Sequence[Any]]) -> Listing:
    """Edges as tuples (u, v), or (u, v, weight or data)."""
    for edge in edges:
        if len(edge) not in (2, 3):
            raise FormatError(f"an edge must be a pair of nodes, not {edge!r}")
    ends = (np.fromiter((edge[end] for edge in edges), dtype=object) for end in (0, 1))
    data = (edge[2] for edge in edges if len(edge) == 3)
    weights = (each.get("weight", 1) if isinstance(each, dict) else each for each in data)
    return replace(from_ends(*ends), weighted=any(weight != 1 for weight in weights))


def from_ends(sources: NDArray[Any], targets: NDArray[Any]) -> Listing:
    """Edges as two columns of labels. The nodes are those labels, sorted."""
    columns = [_whole_numbers(sources), _whole_numbers(targets)]
    if all(column.dtype.kind in "iu" and np.can_cast(column, np.int64) for column in columns):
        nodes, ends = number_ids(columns)
    else:
        numbering = Numbering()
        try:
            numbers = np.concatenate([numbering.of(column.tolist()) for column in columns])
        except TypeError as error:
            raise FormatError(f"a node's label must be hashable: {error}") from None
        if any(map(_is_missing, numbering)):
            raise FormatError("an edge has a missing value for a node; drop such edges first")
        if twin := next(
            (str(n) for n in numbering if type(n) is int and str(n) in numbering), None
        ):
            notice(f"the labels {twin} and '{twin}' differ only in type, and are kept apart")
        nodes, places = sort_labels(label_array(numbering))
        ends = places[numbers]
    return Listing(nodes, ends[: len(sources)], ends[len(sources) :], directed=True)


def from_frame(frame: Any, columns: Sequence[int | str] | None) -> Listing:
    """An adjacency table if the rows and the columns have the same labels, and else edges."""
    is_square = frame.shape[0] == frame.shape[1] and set(frame.index) == set(frame.columns)
    if is_square and not columns:
        if list(frame.columns) == [0, 1]:
            return from_array(frame.to_numpy())
        if not frame.index.is_unique:
            raise FormatError("the rows of an adjacency table must have different labels")
        return from_matrix(frame.loc[:, list(frame.index)].to_numpy(), label_array(frame.index))

    names = list(map(str, frame.columns))
    ends = headers.chosen_columns(columns, names) if columns else _find_ends(names)
    if max(ends) >= len(names):
        raise FormatError(f"the table has only {len(names)} columns, not {max(ends) + 1}")
    listing = from_ends(*(frame.iloc[:, end].to_numpy() for end in ends))
    unnamed_third = names == ["0", "1", "2"] and not columns
    listing = replace(
        listing, weighted=unnamed_third or headers.weight_column(names) not in (None, *ends)
    )
    if (kind := headers.type_column(names)) is None:
        return listing
    return listing.with_directions(headers.undirected_types(list(map(str, frame.iloc[:, kind]))))


def _find_ends(names: list[str]) -> Sequence[int]:
    if ends := headers.directed_ends(names) or headers.node_ends(names):
        return ends
    free = [place for place, name in enumerate(names) if not headers.is_attribute(name)]
    if len(names) == 2 or names == ["0", "1", "2"]:
        return 0, 1
    if len(free) == 2:
        return free
    raise FormatError(
        f"cannot tell which of the columns {', '.join(names[:20])} hold the ends of the edges; "
        "choose two with read_graph(table, columns=...)"
    )


def _whole_numbers(column: NDArray[Any]) -> NDArray[Any]:
    """Floats as the integers that they stand for, since np.loadtxt and NaN make floats of ids."""
    if column.dtype.kind != "f" or np.isnan(column).any():
        return column
    exact = (column == column.round()) & (np.abs(column) <= 2.0 ** np.finfo(column.dtype).nmant)
    if not exact.all():
        raise FormatError(
            f"the float {column[~exact][0]} is no exact id of a node; pass integers or strings"
        )
    return column.astype(np.int64)


def _is_missing(label: object) -> bool:
    return label is None or type(label).__name__ == "NAType" or label != label
