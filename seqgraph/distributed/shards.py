"""Shards, which hold the rows of consecutive nodes, and the tables that they exchange."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Int32s, Int64s
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.runtime.threads import even_spans

SHARD_ENTRIES = 2**22

Table = Sequence[NDArray[Any]]
"""Columns of one length. A column that is not in use, such as that of weights, is empty."""


class Shard(NamedTuple):
    """The rows of the nodes from `first` on, in a graph of `n_nodes`."""

    rows: CSR
    first: int
    n_nodes: int

    def as_graph(self) -> CSR:
        """All nodes, with empty rows for those of other shards."""
        after = self.n_nodes - self.first - self.rows.n_nodes
        return self.rows._replace(indptr=np.pad(self.rows.indptr, (self.first, after), "edge"))


def shard_size(n_nodes: int) -> int:
    """The entries of a shard. A task may spend time on every node, and edges should dominate."""
    return max(SHARD_ENTRIES, n_nodes)


def even_bounds(loads: Int64s, size: int) -> list[int]:
    """The bounds of runs of items whose `loads` add up to about `size`."""
    spans = even_spans(np.concatenate([[0], np.cumsum(loads)]), size)
    return [0, *(last for _, last in spans)]


def owners(bounds: list[int], items: NDArray[np.integer]) -> Int32s:
    """The shard of each item."""
    return np.repeat(np.arange(len(bounds) - 1, dtype=np.int32), np.diff(bounds)).take(items)


def stacked(runs: Sequence[CSR]) -> CSR:
    """Some `runs` of rows, one below the other."""
    degrees = np.concatenate([[0], *(rows.degrees() for rows in runs)])
    indices = np.concatenate([rows.indices for rows in runs])
    return CSR(np.cumsum(degrees), indices, np.concatenate([rows.weights for rows in runs]))


def rows_of(table: Table, n_nodes: int) -> CSR:
    """The sorted rows of a table of sources, targets and weights. Repeats add up."""
    sources, targets, weights = table
    values = weights if len(weights) else np.ones(len(sources), np.bool_)
    matrix = sparse.coo_array((values, (sources, targets)), (n_nodes, n_nodes)).tocsr()
    rows = csr_of(matrix, values.dtype)
    return rows if len(weights) else rows._replace(weights=weights)


def split_table(table: Table, outputs: NDArray[np.integer], n_outputs: int) -> Iterator[Table]:
    """For each output, the rows of `table` that go to it."""
    order = np.argsort(outputs.astype(np.min_scalar_type(n_outputs)), kind="stable")
    for rows in np.split(order, np.cumsum(np.bincount(outputs, minlength=n_outputs))[:-1]):
        yield [column.take(rows) if len(column) else column for column in table]


def joined_tables(tables: Iterable[Table]) -> Table:
    """Some `tables`, one below the other."""
    return [np.concatenate(pieces) for pieces in zip(*tables, strict=True)]
