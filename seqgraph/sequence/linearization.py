"""A graph unfolded into a sequence of cells: what both modes produce and the file stores."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s
from seqgraph.graph import symmetrized

OUT, IN, BOTH = 1, 2, 3
"""The arcs between two cells or nodes, seen from the earlier cell or from the queried node."""


@dataclass(frozen=True, eq=False)
class Linearization:
    """Cells, each a copy of a node, and the edges stored between cells at most `k` apart.

    Every node has a cell, and no edge of the graph is stored twice. A row of `edges` holds two
    positions in `sequence`: source then target if directed, the lower first if not. A self-loop
    joins the first cell of its node to itself. Rows are sorted. `weights` runs beside them, or is
    None if every edge weighs 1.
    """

    n_nodes: int
    sequence: Int32s
    edges: Int32s
    k: int
    directed: bool = False
    weights: Float64s | None = None

    def ends(self) -> tuple[Int32s, Int32s]:
        """The two nodes of each stored edge."""
        return self.sequence.take(self.edges[:, 0]), self.sequence.take(self.edges[:, 1])

    def to_scipy(self, *, weighted: bool = False) -> sparse.csr_array:
        """The adjacency matrix of the stored edges, of ones unless `weighted`."""
        values = self.weights if weighted and self.weights is not None else np.ones(len(self.edges))
        arcs = sparse.coo_array((values, self.ends()), shape=(self.n_nodes,) * 2).tocsr()
        return arcs if self.directed else symmetrized(arcs)


class Piece(NamedTuple):
    """The layout of a subgraph, whose node ``i`` is node ``nodes[i]`` of the whole graph."""

    layout: Linearization
    nodes: Int32s


def joined(n_nodes: int, k: int, pieces: Sequence[Piece]) -> Linearization:
    """The layouts of `pieces`, end to end."""
    sequence = np.concatenate([nodes[layout.sequence] for layout, nodes in pieces])
    edges = np.empty((sum(len(layout.edges) for layout, _ in pieces), 2), np.int32)
    cell = edge = 0
    for layout, _ in pieces:
        np.add(layout.edges, cell, out=edges[edge : edge + len(layout.edges)])
        cell, edge = cell + len(layout.sequence), edge + len(layout.edges)
    return Linearization(n_nodes, sequence, edges, k)


def edgeless(n_nodes: int, k: int) -> Linearization:
    """A cell for each node, in order, and no edge."""
    return Linearization(n_nodes, np.arange(n_nodes, dtype=np.int32), np.empty((0, 2), np.int32), k)


def first_cells(sequence: Int32s) -> Int32s:
    """For each node, the position of its first copy."""
    first = np.full(sequence.max(initial=-1) + 1, len(sequence), dtype=np.int32)
    np.minimum.at(first, sequence, np.arange(len(sequence), dtype=np.int32))
    return first


def by_first_copy(sequence: Int32s) -> Int32s:
    """The distinct values of a sequence, in the order in which they appear."""
    is_first = np.zeros(len(sequence) + 1, np.bool_)
    is_first[first_cells(sequence)] = True
    return sequence[is_first[:-1]]


def next_copies(sequence: Int32s) -> Int32s:
    """For each cell, the position of its node's next copy; the last copy points to the first."""
    by_node = np.argsort(sequence, kind="stable")
    firsts = np.flatnonzero(np.diff(sequence[by_node], prepend=-1))
    pointers = np.empty_like(sequence)
    pointers[by_node] = np.roll(by_node, -1)
    pointers[by_node[np.roll(firsts, -1) - 1]] = by_node[firsts]
    return pointers


def paper_bits(n_cells: int, sum_of_windows: int) -> int:
    """The size in the papers' model: for each cell a pointer, and two bits per cell of window."""
    return n_cells * max(n_cells - 1, 0).bit_length() + 2 * sum_of_windows


def sorted_edges(sequence: Int32s, edges: Int32s, looped_nodes: Int64s) -> Int32s:
    """The `edges` and a loop on the first cell of each of the `looped_nodes`, as sorted rows."""
    loops = first_cells(sequence)[looped_nodes].astype(np.int64)
    keys = np.concatenate([edges[:, 0].astype(np.int64) << 32 | edges[:, 1], loops << 32 | loops])
    keys.sort()
    rows = np.empty((len(keys), 2), dtype=np.int32)
    rows[:, 0], rows[:, 1] = keys >> 32, keys & 0xFFFFFFFF
    return rows
