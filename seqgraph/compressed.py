"""The result of either mode of compression."""

from collections.abc import Mapping
from typing import Any, Self

from scipy import sparse

from seqgraph.arrays import Int32s, Labels
from seqgraph.linearization import Linearization
from seqgraph.lossy.alpha import estimate_alpha


class CompressedGraph:
    """A graph stored as a sequence of cells; :func:`seqgraph.compress` makes one."""

    _linearization: Linearization
    _nodes: Labels
    _details: dict[str, Any]

    @classmethod
    def _from_linearization(
        cls, linearization: Linearization, nodes: Labels, details: Mapping[str, Any]
    ) -> Self:
        self = cls.__new__(cls)
        self._linearization, self._nodes, self._details = linearization, nodes.copy(), dict(details)
        self._nodes.flags.writeable = False
        return self

    @property
    def nodes(self) -> Labels:
        """The user's labels, read-only, in the row order of every matrix."""
        return self._nodes.view()

    @property
    def directed(self) -> bool:
        """Whether edges have a direction."""
        return self._linearization.directed

    @property
    def n_nodes(self) -> int:
        """The number of nodes, isolated ones included."""
        return self._linearization.n_nodes

    @property
    def n_edges(self) -> int:
        """The number of stored arcs if directed and of edges if not; a self-loop counts once."""
        return len(self._linearization.edges)

    def sequence(self) -> Int32s:
        """For each cell, the index of its node in ``nodes``."""
        return self._linearization.sequence.copy()

    def cell_edges(self) -> Int32s:
        """The two cell positions of each stored edge, as sorted rows."""
        return self._linearization.edges.copy()

    def to_scipy(self) -> sparse.csr_array:
        """A new adjacency matrix of the stored edges."""
        return self._linearization.to_scipy()

    def to_networkx(self) -> Any:
        """The stored edges as a networkx graph under the user's labels."""
        from seqgraph.formats.memory import to_networkx

        return to_networkx(self.to_scipy(), self.nodes, self.directed)

    def to_igraph(self) -> Any:
        """The stored edges as an igraph graph."""
        from seqgraph.formats.memory import to_igraph

        return to_igraph(self.to_scipy(), self.nodes, self.directed)

    def proximity(self, *, pairs: str = "edges") -> sparse.csr_array:
        """The proximity graph: a symmetric matrix whose weights fall with distance in sequence."""
        from seqgraph.lossy.proximity import proximity_matrix

        return proximity_matrix(self._linearization, estimate_alpha(self._linearization.k), pairs)

    def info(self) -> dict[str, Any]:
        """Counts, settings and sizes, as a new dict of JSON scalars."""
        cells, k = len(self._linearization.sequence), self._linearization.k
        return {
            "nodes": self.n_nodes,
            "edges": self.n_edges,
            "directed": self.directed,
            "cells": cells,
            "k": k,
            "paper_bits": cells * ((cells - 1).bit_length() + 2 * k),
            **self._details,
        }
