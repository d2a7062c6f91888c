"""The structure that the search runs on, with checked edits from Python."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from seqgraph.arrays import Int32s
from seqgraph.errors import ParameterError, UnknownNodeError
from seqgraph.limits import MAX_K, check_integer
from seqgraph.pickles import reduced
from seqgraph.runtime.jit import kernel
from seqgraph.sequence.cells import (
    Cells,
    build_structure,
    delete_cell,
    insert_cell,
    set_link,
    to_linearization,
)
from seqgraph.sequence.linearization import Linearization
from seqgraph.sequence.segments import NOWHERE, SEGMENT_SIZE, Order, cells_in_order, distance

_GENERATION = 2**32
"""A cell's name is its row in the structure, plus this for each cell that had the row before."""


class SeqGraph:
    """A sequence of cells, each a copy of a node, with undirected edges that span at most `k`.

    A cell keeps its name, an integer, as it shifts, and no name is given twice. Cells lie in a
    doubly linked list of segments, so an edit takes O(`segment_size` + k²) amortised time at any
    length. Threads may not share one while it changes.

    Parameters
    ----------
    sequence : iterable of hashable, default ()
        The node of each cell to start with. These cells are named 0, 1, and so on.
    edges : iterable of (int, int), default ()
        Pairs of those cells.
    k : int, default 16
        The window, from 1 to 1024.
    segment_size : int, default 64
        An even number; a segment holds fewer cells than this.

    Examples
    --------
    >>> cells = SeqGraph("abc", [(0, 1), (0, 2)], k=2)
    >>> copy = cells.insert("a", after=1)  # this stretches the edge (0, 2) past k, and drops it
    >>> cells.sequence(), cells.cell_edges().tolist(), cells.distance(copy, 2)
    (['a', 'b', 'a', 'c'], [[0, 1]], 1)
    >>> cells.link(copy, 2)
    >>> cells.delete(1)
    >>> cells.sequence(), cells.cell_edges().tolist(), cells.objective
    (['a', 'a', 'c'], [[1, 2]], 0.5)
    """

    def __init__(
        self,
        sequence: Iterable[Hashable] = (),
        edges: Iterable[tuple[int, int]] = (),
        *,
        k: int = 16,
        segment_size: int = SEGMENT_SIZE,
    ) -> None:
        self._k = check_integer("k", k, 1, MAX_K)
        self._segment_size = check_integer("segment_size", segment_size, 4, 2**16)
        if self._segment_size % 2:
            raise ParameterError(f"segment_size must be even, not {segment_size}")
        self._numbers: dict[Hashable, int] = {}
        self._labels: list[Hashable] = []
        labels = sequence.tolist() if isinstance(sequence, np.ndarray) else sequence
        nodes = np.fromiter(map(self._number, labels), np.int32)
        self._length, self._objective = len(nodes), 0.0
        self._names = np.empty(0, np.int64)
        layout = Linearization(len(self._labels), nodes, np.empty((0, 2), np.int32), self._k)
        self._load(layout, np.arange(len(nodes), dtype=np.int32))
        for cell, other in edges:
            self.link(cell, other)

    @property
    def objective(self) -> float:
        """The paper's f̄: the sum over cells of (the sum over their edges of α^span)²."""
        return round(self._objective, 9)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[int]:
        """The cells as they stand now, first to last."""
        return iter(self._names[cells_in_order(self._structure.order)].tolist())

    def __repr__(self) -> str:
        return f"<SeqGraph: {self._length:,} cells, k={self._k}>"

    def __reduce__(self) -> tuple[Any, ...]:
        layout = to_linearization(self._structure)
        rows = cells_in_order(self._structure.order)
        state = {name: value for name, value in vars(self).items() if name != "_structure"}
        return reduced(self, state | {"_cells": (layout.sequence, layout.edges, rows)})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        if cells := vars(self).pop("_cells", None):  # release 1.0 pickled the structure itself
            sequence, edges, rows = cells
            self._load(Linearization(len(self._labels), sequence, edges, self._k), rows)

    def insert(self, node: Hashable, *, after: int | None) -> int:
        """Add a copy of a node. An edge that this stretches past k is dropped.

        Parameters
        ----------
        node : hashable
            The node, which may be new.
        after : int or None
            The cell to put it behind, or None to put it first.

        Returns
        -------
        int
            The new cell.

        Examples
        --------
        >>> cells = SeqGraph("abc", [(0, 1)], k=2)
        >>> cells.insert("c", after=None), cells.sequence()
        (3, ['c', 'a', 'b', 'c'])
        """
        anchor = NOWHERE if after is None else self._row(after)
        number, structure = self._number(node), self._structure
        if self._length == len(self._names) or number == len(structure.nodes):
            self._load(to_linearization(structure), cells_in_order(structure.order))
        row, gain = _insert(self._structure, number, anchor)
        self._length, self._objective = self._length + 1, self._objective + gain
        return int(self._names[row])

    def delete(self, cell: int) -> None:
        """Remove a cell and its edges.

        Parameters
        ----------
        cell : int
            Its name is never given again.

        Examples
        --------
        >>> cells = SeqGraph("abc", [(0, 1)], k=2)
        >>> cells.delete(1)
        >>> list(cells), cells.objective
        ([0, 2], 0.0)
        """
        row = self._row(cell)
        self._objective += _delete(self._structure, row)
        self._names[row] += _GENERATION
        self._length -= 1

    def link(self, cell: int, other: int) -> None:
        """Store an edge.

        Parameters
        ----------
        cell, other : int
            Two cells at most k apart.

        Examples
        --------
        >>> cells = SeqGraph("abc", [(0, 1)], k=2)
        >>> cells.link(2, 0)
        >>> cells.cell_edges().tolist()
        [[0, 1], [0, 2]]
        """
        self._set_link(cell, other, 1)

    def unlink(self, cell: int, other: int) -> None:
        """Drop an edge, if it is there.

        Parameters
        ----------
        cell, other : int
            Two cells at most k apart.

        Examples
        --------
        >>> cells = SeqGraph("abc", [(0, 1)], k=2)
        >>> cells.unlink(0, 1)
        >>> cells.cell_edges().tolist()
        []
        """
        self._set_link(cell, other, 0)

    def distance(self, cell: int, other: int) -> int | None:
        """How far one cell lies behind another.

        Parameters
        ----------
        cell, other : int
            Any two cells.

        Returns
        -------
        int or None
            The places from `cell` to `other`, negative if that comes first; None if more than k.

        Examples
        --------
        >>> cells = SeqGraph("abcd", k=2)
        >>> cells.distance(2, 0), cells.distance(0, 3)
        (-2, None)
        """
        apart = _distance(self._structure.order, self._row(cell), self._row(other), self._k)
        return apart if abs(apart) <= self._k else None

    def node(self, cell: int) -> Any:
        """The node that a cell is a copy of.

        Parameters
        ----------
        cell : int
            Any cell.

        Returns
        -------
        hashable

        Examples
        --------
        >>> SeqGraph("abc").node(1)
        'b'
        """
        return self._labels[self._structure.owners[self._row(cell)]]

    def copies(self, node: Hashable) -> list[int]:
        """The cells of a node.

        Parameters
        ----------
        node : hashable
            A node that the sequence holds, or once held.

        Returns
        -------
        list of int
            In the order of the node's vertex cycle.

        Examples
        --------
        >>> SeqGraph("aba").copies("a")
        [0, 2]
        """
        if node not in self._numbers:
            raise UnknownNodeError(f"the sequence has never held a node {node!r}")
        row, count = self._structure.nodes[self._numbers[node]].tolist()
        rows, following = [], self._structure.cells["next"]
        for _ in range(count):
            rows.append(row)
            row = following[row]
        return self._names[rows].tolist()

    def sequence(self) -> list[Any]:
        """The node of each cell.

        Returns
        -------
        list
            First to last.

        Examples
        --------
        >>> SeqGraph("aba").sequence()
        ['a', 'b', 'a']
        """
        numbers = self._structure.owners[cells_in_order(self._structure.order)]
        return [self._labels[number] for number in numbers]

    def cell_edges(self) -> Int32s:
        """The stored edges.

        Returns
        -------
        numpy.ndarray
            Sorted rows of two positions in :meth:`sequence`, the lower first.

        Examples
        --------
        >>> SeqGraph("abc", [(2, 1)]).cell_edges().tolist()
        [[1, 2]]
        """
        return to_linearization(self._structure).edges

    def _number(self, node: Hashable) -> int:
        if node not in self._numbers:
            self._numbers[node] = len(self._labels)
            self._labels.append(node)
        return self._numbers[node]

    def _row(self, cell: int) -> int:
        row = int(cell) % _GENERATION if isinstance(cell, Integral) else len(self._names)
        named = row < len(self._names) and self._names[row] == cell
        if not named or self._structure.owners[row] == NOWHERE:
            raise ParameterError(f"{cell!r} is not a cell of this sequence, or it was deleted")
        return row

    def _set_link(self, cell: int, other: int, linked: int) -> None:
        if not (apart := self.distance(cell, other)):
            raise ParameterError(
                f"an edge joins cells 1 to {self._k} apart, not {cell} and {other}"
            )
        self._objective += _link(self._structure, self._row(cell), self._row(other), apart, linked)

    def _load(self, layout: Linearization, rows: Int32s) -> None:
        """Build the structure afresh, with room for as many cells and nodes again."""
        capacity = max(2 * self._length + 16, len(self._names))
        self._names = np.append(self._names, np.arange(len(self._names), capacity))
        layout = replace(layout, n_nodes=max(2 * len(self._labels), capacity))
        self._structure = build_structure(layout, capacity, self._segment_size, rows)


@kernel
def _insert(structure: Cells, node: int, anchor: int) -> tuple[int, float]:
    return insert_cell(structure, node, anchor)


@kernel
def _delete(structure: Cells, cell: int) -> float:
    return delete_cell(structure, cell)


@kernel
def _link(structure: Cells, cell: int, other: int, apart: int, linked: int) -> float:
    return set_link(structure, cell, other, apart, linked)


@kernel
def _distance(order: Order, cell: int, other: int, limit: int) -> int:
    return distance(order, cell, other, limit)
