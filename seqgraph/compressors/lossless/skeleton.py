"""The undirected simple graph that a sequence must cover, and the way back to the real edges."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse

from seqgraph.arrays import Bools, Int32s, Int64s
from seqgraph.graph import Graph
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.sequence.linearization import Linearization, sorted_edges


def incidence(n_nodes: int, lower: Int32s, upper: Int32s) -> CSR:
    """The rows of the edges ``lower[e] < upper[e]``, with the edge numbers ``e`` for weights."""
    numbers = np.arange(1, len(lower) + 1, dtype=np.int32)  # from 1, since SciPy drops zeros
    half = sparse.coo_array((numbers, (lower, upper)), shape=(n_nodes, n_nodes)).tocsr()
    rows = csr_of(half + half.T, np.int32)
    return rows._replace(weights=rows.weights - 1)


@dataclass(frozen=True, eq=False)
class Skeleton:
    """Edge ``e`` joins the nodes ``lower[e] < upper[e]``, whichever way its arcs run.

    It stands for the arc from lower to upper if ``upward[e]``, and for the arc back if
    ``downward[e]``. An undirected edge stands for both.
    """

    n_nodes: int
    directed: bool
    lower: Int32s
    upper: Int32s
    upward: Bools
    downward: Bools
    loops: Int64s

    @classmethod
    def of(cls, graph: Graph) -> Self:
        arcs = graph.to_scipy().astype(np.int8)
        pairs = (sparse.triu(arcs, 1, "csr") + 2 * sparse.triu(arcs.T, 1, "csr")).tocoo()
        lower, upper = pairs.row.astype(np.int32), pairs.col.astype(np.int32)
        upward, downward = pairs.data != 2, pairs.data != 1
        loops = np.flatnonzero(arcs.diagonal())
        return cls(graph.n_nodes, graph.directed, lower, upper, upward, downward, loops)

    def linearization(self, sequence: Int32s, cells: Int32s, k: int) -> Linearization:
        """Put back directions and loops, given the earlier and the later cell of every edge."""
        if self.directed:
            lower_is_earlier = sequence[cells[:, 0]] == self.lower
            forward = np.where(lower_is_earlier, self.upward, self.downward)
            backward = np.where(lower_is_earlier, self.downward, self.upward)
            cells = np.concatenate([cells[forward], cells[backward, ::-1]])
        edges = sorted_edges(sequence, cells, self.loops)
        return Linearization(self.n_nodes, sequence, edges, k, self.directed)
