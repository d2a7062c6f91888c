"""Adjacency matrices, sparse or dense. A Graph never shares an array with the caller's matrix."""

from typing import Any

import numpy as np
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.formats.listing import Listing
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.weights import Weighing
from seqgraph.graph import Graph, graph_from_matrix
from seqgraph.graph.csr import CSR
from seqgraph.limits import check_room

_VALUES = "the matrix's values"

_SAMPLED_NODES = 200
_KERNEL_ENTRIES = 200_000
"""Below this, SciPy transposes a matrix in less time than a kernel takes to load."""


def read_matrix(
    matrix: Any, weighing: Weighing, nodes: Labels | None = None, what: str = _VALUES
) -> Graph:
    """Every entry that is not zero is an edge; a symmetric matrix is undirected."""
    check_shape(weighing.origin, matrix.shape)
    nodes = np.arange(matrix.shape[0]) if nodes is None else nodes
    if rows := _undirected_rows(matrix):
        if not (weighing.wants_values() and rows.weighted):
            return Graph(nodes, rows.indptr, rows.indices, False)
        weighing.report(what)
        return Graph(nodes, rows.indptr, rows.indices, False, rows.weights)

    entries = checked_copy(weighing.origin, matrix)
    entries.eliminate_zeros()
    directed = not is_symmetric(entries)
    weights = _weights(entries, weighing, what)
    entries.data = np.ones(entries.nnz, np.bool_) if weights is None else weights
    return graph_from_matrix(nodes, entries, directed)


def list_matrix(
    matrix: Any,
    origin: Origin,
    options: Options,
    rows: Labels | None = None,
    columns: Labels | None = None,
) -> Listing:
    """The edges of a matrix. If it is bipartite, its `columns` are nodes of their own."""
    weighing = Weighing(options.weights, origin)
    if not options.bipartite:
        return Listing.of(read_matrix(matrix, weighing, rows))
    check_shape(origin, matrix.shape, bipartite=True)
    entries = checked_copy(origin, matrix)
    entries.eliminate_zeros()
    if rows is None or columns is None:
        rows, columns = map(np.arange, entries.shape)
    ends, weights = entries.tocoo(), _weights(entries, weighing, _VALUES)
    return Listing.bipartite(rows, columns, ends.row, ends.col, weights)


def check_shape(origin: Origin, shape: tuple[int, ...], bipartite: bool | None = None) -> None:
    """Refuse a matrix that is too large, or is neither square nor `bipartite`."""
    if len(shape) != 2:
        raise origin.error(f"expected a square matrix or an (m, 2) array of edges, not {shape}")
    if not bipartite and shape[0] != shape[1]:
        raise origin.error(
            f"an adjacency matrix must be square, not {shape[0]} by {shape[1]}; if rows and "
            "columns are different nodes, set bipartite=True (--bipartite)"
        )
    origin.check_size(sum(shape) if bipartite else shape[0], 0)


def looks_like_distances(graph: Graph) -> bool:
    """Whether all pairs of nodes have a positive weight, and those obey the triangle inequality."""
    size = graph.n_nodes
    is_complete = size > 3 and len(graph.indices) == size * (size - 1) and not graph.n_loops
    weights = graph.weights
    if weights is None or not is_complete or not 0 < weights.min() < weights.max():
        return False
    sample = np.arange(0, size, size // _SAMPLED_NODES + 1)
    lengths = graph.csr.matrix()[sample][:, sample].toarray()
    lowered = lengths - 0.01 * lengths.max()  # published distances are rounded
    return all((lowered <= lengths[:, [via]] + lengths[via]).all() for via in range(len(sample)))


def check_indices(matrix: Any) -> None:
    """Raise a ValueError for indices on which SciPy's own loops, which trust them, would crash."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
        if (matrix.indptr[1:] < matrix.indptr[:-1]).any():  # unchecked if the last is not positive
            raise ValueError("the rows' offsets decrease")


def is_symmetric(matrix: sparse.csr_array, tolerance: float = 0) -> bool:
    """Whether a matrix with sorted rows equals its transpose, to a relative `tolerance`."""
    mirror = matrix.T.tocsr()
    has_same_rows = np.array_equal(matrix.indptr, mirror.indptr)
    if not (has_same_rows and np.array_equal(matrix.indices, mirror.indices)):
        return False
    if tolerance:
        return np.allclose(matrix.data, mirror.data, rtol=tolerance, atol=0, equal_nan=True)
    return np.array_equal(matrix.data, mirror.data, equal_nan=matrix.dtype.kind in "fc")


def _undirected_rows(matrix: Any) -> CSR | None:
    """A copy of the rows of a large matrix, if they are those of an undirected graph already."""
    if getattr(matrix, "format", None) not in ("csr", "csc") or matrix.dtype.kind not in "biuf":
        return None
    data, indices = matrix.data, matrix.indices
    has_all_rows = len(matrix.indptr) == matrix.shape[0] + 1
    if not (has_all_rows and _KERNEL_ENTRIES <= len(data) == len(indices)):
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


def checked_copy(origin: Origin, matrix: Any) -> sparse.csr_array:
    """A copy of a matrix, with sorted rows and no duplicate entries."""
    try:
        if matrix.dtype.kind not in "biufc" or matrix.dtype == np.float16:
            matrix = matrix.astype(np.float64)
        if sparse.issparse(matrix):
            matrix = matrix.copy()
            check_indices(matrix)
        entries = sparse.csr_array(matrix)
    except (TypeError, ValueError) as error:
        raise origin.error(f"this is not a valid matrix of numbers: {error}") from None
    entries.sum_duplicates()
    if not sparse.issparse(matrix) and np.isnan(entries.data).any():  # an edge, or a gap?
        raise origin.error("the matrix holds NaN; put 0 where there is no edge")
    return entries
