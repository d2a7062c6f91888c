"""A graph unfolded into a sequence of cells: what both modes produce and the file stores."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from seqgraph.arrays import Int32s


@dataclass(frozen=True, eq=False)
class Linearization:
    """Cells, each a copy of a node, and the edges stored between cells at most `k` apart.

    Every node has a cell, and no edge of the graph is stored twice. A row of `edges` holds two
    positions in `sequence`: source then target if directed, the lower first if not. A self-loop
    joins the first cell of its node to itself. Rows are sorted.
    """

    n_nodes: int
    sequence: Int32s
    edges: Int32s
    k: int
    directed: bool = False

    def to_scipy(self) -> sparse.csr_array:
        """The adjacency matrix of the stored edges."""
        sources, targets = self.sequence[self.edges].T
        shape = (self.n_nodes, self.n_nodes)
        arcs = sparse.coo_array((np.ones(len(sources)), (sources, targets)), shape=shape).tocsr()
        return arcs if self.directed else arcs.maximum(arcs.T)
