"""Adjacency matrices, sparse or dense. A Graph never shares an array with the caller's matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.listing import Listing
from seqgraph.formats.source import Options, Source
from seqgraph.formats.weights import Weighing
from seqgraph.graph import Graph, graph_from_matrix
from seqgraph.graph.csr import CSR
from seqgraph.limits import check_room

_VALUES = "the matrix's values"
_SIDES_HINT = "if rows and columns are different nodes, set bipartite=True (--bipartite)"

_SAMPLED_NODES = 200
_KERNEL_ENTRIES = 200_000
"""Below this, SciPy transposes a matrix in less time than a kernel takes to load."""


def read_matrix(
    matrix: Any, weighing: Weighing, nodes: Labels | None = None, what: str = _VALUES
) -> Graph:
    """Every entry that is not zero is an edge; a symmetric matrix is undirected."""
    _check_square(matrix)
    nodes = np.arange(matrix.shape[0]) if nodes is None else nodes
    if rows := _undirected_rows(matrix):
        if not (weighing.wants_values() and rows.weighted):
            return Graph(nodes, rows.indptr, rows.indices, False)
        weighing.report(what)
        return Graph(nodes, rows.indptr, rows.indices, False, rows.weights)

    entries = square_entries(matrix)
    entries.eliminate_zeros()
    directed = not is_symmetric(entries)
    weights = _weights(entries, weighing, what)
    entries.data = np.ones(entries.nnz, np.bool_) if weights is None else weights
    return graph_from_matrix(nodes, entries, directed)


def read_biadjacency(matrix: Any, weighing: Weighing) -> Listing:
    """A matrix with a row for each node of one side, and a column for each of the other."""
    if matrix.ndim != 2:
        raise FormatError(f"expected a matrix, not an array of shape {matrix.shape}")
    check_room(sum(matrix.shape), 0)
    entries = _checked_copy(matrix)
    entries.eliminate_zeros()
    left, right = map(np.arange, entries.shape)
    ends = entries.tocoo()
    return Listing.bipartite(left, right, ends.row, ends.col, _weights(entries, weighing, _VALUES))


def read_stored_matrix(
    source: Source, matrix: Any, options: Options, nodes: Labels | None = None
) -> Listing:
    """A matrix that was loaded from a file."""
    check_sides(source, matrix.shape, options)
    weighing = Weighing(options.weights, source)
    try:
        if options.bipartite:
            return read_biadjacency(matrix, weighing)
        return Listing.of(read_matrix(matrix, weighing, nodes))
    except FormatError as error:
        raise source.error(str(error).removeprefix(f"{source.name}: ")) from None


def looks_like_distances(graph: Graph) -> bool:
    """Whether all pairs of nodes have a positive weight, and those obey the triangle inequality."""
    size = graph.n_nodes
    is_complete = size > 3 and len(graph.indices) == size * (size - 1) and not graph.n_loops
    if (
        graph.weights is None
        or not is_complete
        or not 0 < graph.weights.min() < graph.weights.max()
    ):
        return False
    sample = np.arange(0, size, size // _SAMPLED_NODES + 1)
    lengths = graph.csr.matrix()[sample][:, sample].toarray()
    lowered = lengths - 0.01 * lengths.max()  # published distances are rounded
    return all((lowered <= lengths[:, [via]] + lengths[via]).all() for via in range(len(sample)))


def check_sides(source: Source, shape: tuple[int, int], options: Options) -> None:
    """Refuse a file's matrix that is not square, unless its columns are nodes of their own."""
    if options.bipartite:
        source.check_size(sum(shape), 0)
    elif shape[0] != shape[1]:
        raise source.error(
            f"an adjacency matrix must be square, not {shape[0]} by {shape[1]}; {_SIDES_HINT}"
        )


def square_entries(matrix: Any) -> sparse.csr_array:
    """A copy of an adjacency matrix, with sorted rows and no duplicate entries."""
    _check_square(matrix)
    return _checked_copy(matrix)


def check_indices(matrix: Any) -> None:
    """Raise a ValueError for indices on which SciPy's own loops, which trust them, would crash."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # unchecked if the last is not positive
            raise ValueError("the rows' offsets decrease")


def is_symmetric(matrix: sparse.csr_array, tolerance: float = 0) -> bool:
    """Whether a matrix with sorted rows equals its transpose, to a relative `tolerance`."""
    mirror = matrix.T.tocsr()
    if not (
        np.array_equal(matrix.indptr, mirror.indptr)
        and np.array_equal(matrix.indices, mirror.indices)
    ):
        return False
    if tolerance:
        return np.allclose(matrix.data, mirror.data, rtol=tolerance, atol=0, equal_nan=True)
    return np.array_equal(matrix.data, mirror.data, equal_nan=matrix.dtype.kind in "fc")


def _undirected_rows(matrix: Any) -> CSR | None:
    """A copy of the rows of a large matrix, if they are those of an undirected graph already."""
    if getattr(matrix, "format", None) not in ("csr", "csc") or matrix.dtype.kind not in "biuf":
        return None
    data, indices = matrix.data, matrix.indices
    if (
        not _KERNEL_ENTRIES <= len(data) == len(indices)
        or len(matrix.indptr) != matrix.shape[0] + 1
    ):
        return None
    check_room(matrix.shape[0], len(data) // 2)
    if indices.dtype != np.int32 and not 0 <= indices.min() <= indices.max() < matrix.shape[0]:
        return None
    rows = CSR(matrix.indptr.astype(np.int64), indices.astype(np.int32))
    if not (data == 1).all():
        if not (np.abs(data) > 0).all():  # a stored zero, or NaN
            return None
        rows = rows._replace(weights=data.astype(np.float64))

    from seqgraph.graph.symmetry import is_sorted_and_symmetric

    return rows if is_sorted_and_symmetric(rows) else None


def _weights(entries: sparse.csr_array, weighing: Weighing, what: str) -> np.ndarray | None:
    if entries.dtype.kind == "c" and entries.data.imag.any():
        weighing.reject("the matrix is complex")
        return None
    return weighing.of_values(entries.data.real, what)


def _check_square(matrix: Any) -> None:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        sides = f"; {_SIDES_HINT}" * (matrix.ndim == 2)
        raise FormatError(
            "expected a square adjacency matrix or an (m, 2) array of edges, "
            f"not {matrix.shape}{sides}"
        )
    check_room(matrix.shape[0], 0)


def _checked_copy(matrix: Any) -> sparse.csr_array:
    try:
        if matrix.dtype.kind not in "biufc" or matrix.dtype == np.float16:
            matrix = matrix.astype(np.float64)
        if sparse.issparse(matrix):
            matrix = matrix.copy()
            check_indices(matrix)
        entries = sparse.csr_array(matrix)
    except (TypeError, ValueError) as error:
        raise FormatError(f"this is not a valid matrix of numbers: {error}") from None
    entries.sum_duplicates()
    if not sparse.issparse(matrix) and np.isnan(entries.data).any():  # an edge, or a gap?
        raise FormatError("the matrix holds NaN; put 0 where there is no edge")
    return entries
