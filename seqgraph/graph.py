"""The one graph type that every reader gives and every compressor takes."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Int32s, Int64s, Labels
from seqgraph.limits import check_graph_size
from seqgraph.runtime.notices import counted, notice


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An unweighted graph under the user's own labels; :func:`seqgraph.read_graph` makes one.

    Its public members are ``nodes``, ``n_nodes``, ``n_edges``, ``directed`` and ``to_scipy``.

    Node ``i`` is called ``nodes[i]``, and its successors are ``indices[indptr[i]:indptr[i + 1]]``,
    sorted and distinct. An undirected edge stands in both rows, a self-loop once.
    """

    nodes: Labels
    indptr: Int64s
    indices: Int32s
    directed: bool

    @property
    def n_nodes(self) -> int:
        """The number of nodes, isolated ones included."""
        return len(self.nodes)

    @property
    def n_edges(self) -> int:
        """The number of arcs if directed and of edges if not; a self-loop counts once."""
        entries = len(self.indices)
        return entries if self.directed else (entries + self._n_loops) // 2

    def to_scipy(self) -> sparse.csr_array:
        """A new adjacency matrix of ones, with rows and columns in the order of ``nodes``."""
        return _pattern(self).astype(np.float64)

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<Graph: {counted(self.n_nodes, 'node')}, {counted(self.n_edges, 'edge')}, {kind}>"

    @cached_property
    def _n_loops(self) -> int:
        return int(np.count_nonzero(_pattern(self).diagonal()))

    @classmethod
    def _from_pattern(cls, nodes: Labels, pattern: sparse.csr_array, directed: bool) -> Self:
        pattern.sum_duplicates()
        indptr = np.require(pattern.indptr, np.int64, ["C", "W"])
        return cls(nodes, indptr, np.require(pattern.indices, np.int32, ["C", "W"]), directed)


def label_array(labels: Iterable[Hashable]) -> Labels:
    """Pack labels without changing any: a tuple stays one label, and "7" stays text."""
    items = [label.item() if isinstance(label, np.generic) else label for label in labels]
    if all(_fits_int64(label) for label in items):
        return np.array(items, dtype=np.int64)
    return np.fromiter(items, dtype=object, count=len(items))


def graph_from_edges(
    nodes: Labels,
    sources: NDArray[np.integer],
    targets: NDArray[np.integer],
    *,
    directed: bool,
    weighted: bool = False,
) -> Graph:
    """Build a graph from edges given as indices into `nodes`, and say what it cannot hold.

    An undirected edge may be listed in both directions; only the same pair in the same order counts
    as a repeat. `weighted` tells that the input had weights.
    """
    check_graph_size(len(nodes), len(sources))
    ones = np.ones(len(sources), dtype=np.bool_)
    ends = (sources.astype(np.int32, copy=False), targets.astype(np.int32, copy=False))
    pattern = sparse.coo_array((ones, ends), shape=(len(nodes), len(nodes))).tocsr()
    if weighted:
        notice(f"weights are not stored: dropped those of {counted(len(sources), 'edge')}")
    if repeats := len(sources) - pattern.nnz:
        notice(f"dropped {counted(repeats, 'repeated edge')}")
    return Graph._from_pattern(nodes, pattern if directed else pattern + pattern.T, directed)


def simplified(graph: Graph, *, report: bool = False) -> Graph:
    """The undirected graph without self-loops; `report` tells the user what that drops."""
    if not graph.directed and not graph._n_loops:
        return graph
    pattern = _pattern(graph)
    if graph._n_loops:
        pattern = pattern > sparse.eye_array(graph.n_nodes, dtype=np.bool_, format="csr")
    symmetric = pattern + pattern.T if graph.directed else pattern
    if report and graph._n_loops:
        notice(f"dropped {counted(graph._n_loops, 'self-loop')}")
    if report and graph.directed and pattern.nnz:
        arcs, edges = counted(pattern.nnz, "arc"), counted(symmetric.nnz // 2, "undirected edge")
        notice(f"dropped direction: {arcs} became {edges}")
    return Graph._from_pattern(graph.nodes, symmetric, directed=False)


def _pattern(graph: Graph) -> sparse.csr_array:
    """A boolean matrix over the graph's own indices, so it must not be changed or handed out."""
    ones = np.ones(len(graph.indices), dtype=np.bool_)
    shape = (graph.n_nodes, graph.n_nodes)
    return sparse.csr_array((ones, graph.indices, graph.indptr.astype(np.int32)), shape=shape)


def _fits_int64(label: Hashable) -> bool:
    is_integer = isinstance(label, Integral) and not isinstance(label, bool)
    return is_integer and -(2**63) <= int(label) < 2**63  # type: ignore[call-overload]
