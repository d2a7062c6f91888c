"""The one form in which kernels take a graph: compressed sparse rows."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s

NO_WEIGHTS = np.empty(0, np.float32)


class CSR(NamedTuple):
    """Node ``u`` has the *entries* ``indptr[u]:indptr[u + 1]``, one for each of its neighbours.

    ``indices`` holds an entry's neighbour and ``weights`` its weight. An undirected edge has an
    entry in the rows of both its ends. Without weights that array is empty, and each edge weighs 1.

    Community detection takes positive float32 weights and a layout takes uint8 ones, in sorted
    rows. Sums of either are float64.
    """

    indptr: Int64s
    indices: Int32s
    weights: NDArray[Any] = NO_WEIGHTS

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    @property
    def weighted(self) -> bool:
        return len(self.weights) > 0

    def degrees(self) -> Int64s:
        """The number of entries in each row."""
        return np.diff(self.indptr)

    def strengths(self) -> Float64s:
        """The weight of each row."""
        strengths = self.degrees().astype(np.float64)
        if self.weighted:
            filled = np.flatnonzero(strengths)
            with np.errstate(over="ignore", invalid="ignore"):
                strengths[filled] = np.add.reduceat(self.weights, self.indptr[filled], dtype=float)
        return strengths

    def sources(self) -> Int32s:
        """The row of each entry."""
        return np.repeat(np.arange(self.n_nodes, dtype=np.int32), self.degrees())

    def rows(self, first: int, last: int) -> "CSR":
        """A view of the rows from `first` up to `last`, whose neighbours keep their numbers."""
        held = slice(self.indptr[first], self.indptr[last])
        return CSR(
            self.indptr[first : last + 1] - held.start, self.indices[held], self.weights[held]
        )

    def induced(self, nodes: Int32s) -> "CSR":
        """The subgraph on some sorted `nodes`, which are numbered anew."""
        subgraph = self.matrix()[nodes][:, nodes]
        return csr_of(subgraph, self.weights.dtype if self.weighted else None)

    def matrix(self) -> sparse.csr_array:
        """A matrix over these very arrays, to be read only. It is boolean without weights."""
        data = self.weights if self.weighted else np.ones(len(self.indices), np.bool_)
        # SciPy widens the indices to the type of the offsets, which would copy them.
        indptr = self.indptr.astype(np.int32) if len(self.indices) < 2**31 else self.indptr
        return sparse.csr_array((data, self.indices, indptr), shape=(self.n_nodes,) * 2)


def csr_of(matrix: sparse.csr_array, weights: DTypeLike | None = None) -> CSR:
    """The rows of a matrix, which are sorted in place, with its entries as `weights` if given."""
    matrix.sort_indices()
    # Numba would compile each kernel again for an array that is read-only.
    indptr = np.require(matrix.indptr, np.int64, ["C", "W"])
    indices = np.require(matrix.indices, np.int32, ["C", "W"])
    if weights is None:
        return CSR(indptr, indices)
    return CSR(indptr, indices, np.require(matrix.data, weights, ["C", "W"]))
