"""The few operations that touch every edge. The lossy method is written over these alone.

So the same method runs on a graph in this process, and on one whose rows lie on a cluster.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Float32s, Float64s, Int32s, Int64s
from seqgraph.community.moves import Objective, move_nodes
from seqgraph.community.partitions import contract, renumbered
from seqgraph.graph import Graph
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import PART_SIZE, connected_groups, map_parts
from seqgraph.graph.weights import positive_weights, relative_weights, without_negative_edges
from seqgraph.runtime.threads import even_spans, run_tasks

Result = TypeVar("Result")

_ENTRIES_PER_TASK = 2**19


class Parts(Protocol):
    """What was made of each part of a network, wherever that is kept."""

    def map(self, stage: str, task: Callable[..., Result], *columns: Sequence[Any]) -> list[Result]:
        """``task(part, *values)`` for each part, with that part's value from each column."""


class Network(Protocol):
    """An undirected graph without self-loops. Nodes move on positive float32 weights, or none.

    Arrays over the nodes are always in this process, and partitions are numbered from 0. A task
    may run in another process, so it is pickled, and must leave its arguments as they are.
    """

    @property
    def capacity(self) -> float:
        """The entries that one process is sure to have room for."""

    def degrees(self) -> Int64s:
        """The number of each node's neighbours."""

    def strengths(self) -> Float64s:
        """The weight of each node's edges."""

    def move(
        self,
        objective: Objective,
        randoms: Sequence[np.random.Generator],
        start: Int32s | None = None,
    ) -> list[Int32s]:
        """For each generator, the groups that nodes settle in from `start`, or from singletons."""

    def contract(self, groups: Int32s) -> "Network":
        """The graph of the edges between `groups`."""

    def summed(self, groups: Int32s) -> CSR:
        """The float64 weights within and between `groups`, in this process."""

    def induced(self, nodes: Int32s) -> CSR:
        """The subgraph on some sorted `nodes`, in this process."""

    def weights_of(self, sources: Int32s, targets: Int32s) -> Float64s:
        """The weights of some edges."""

    def reweighted(self, weigh: Callable[..., Float32s], *shared: Any) -> "Network":
        """The same edges, where ``weigh(rows, first, *shared)`` weighs the rows from `first` on."""

    def connected_groups(self, groups: Int32s) -> Int32s:
        """Split each group into its connected pieces."""

    def reduce_rows(
        self, stage: str, task: Callable[..., Result], merge: Callable[..., Result], *shared: Any
    ) -> Result:
        """``merge(results, *shared)`` of ``task(rows, first, *shared)`` for runs of rows, in order.

        Some results may have been merged already.
        """

    def cut(
        self, stage: str, make: Callable[[CSR, Int32s], Any], groups: Int32s, size: int
    ) -> Parts:
        """``make(inner, members)`` for parts of whole `groups`, of about `size` nodes and entries.

        `inner` holds the edges inside the part's groups, and its node ``i`` is ``members[i]``.
        """

    def map_parts(
        self, stage: str, task: Callable[..., Result], groups: Int32s, *columns: NDArray[Any]
    ) -> list[tuple[Int32s, Result]]:
        """The nodes of each part of whole `groups`, and ``task(inner, *columns)`` for that part.

        The task gets the columns' values for the part's nodes only.
        """
        make = partial(_with_columns, task, columns)
        return self.cut(stage, make, groups, 4 * PART_SIZE).map(stage, _itself)


@dataclass(frozen=True)
class LocalParts:
    """Parts in this process, worked on by threads."""

    parts: list[Any]
    threads: int

    def map(self, stage: str, task: Callable[..., Result], *columns: Sequence[Any]) -> list[Result]:
        calls = zip(self.parts, *columns, strict=True)
        return run_tasks(lambda call: task(*call), calls, self.threads, stage)


@dataclass(frozen=True)
class LocalNetwork(Network):
    """A network in this process, worked on by threads."""

    rows: CSR
    threads: int = 1
    capacity = math.inf

    def degrees(self) -> Int64s:
        return self.rows.degrees()

    def strengths(self) -> Float64s:
        return self.rows.strengths()

    def move(
        self,
        objective: Objective,
        randoms: Sequence[np.random.Generator],
        start: Int32s | None = None,
    ) -> list[Int32s]:
        def settle(random: np.random.Generator) -> Int32s:
            return renumbered(move_nodes(self.rows, objective, random, start))

        return run_tasks(settle, randoms, self.threads)

    def contract(self, groups: Int32s) -> Self:
        return replace(self, rows=contract(self.rows, groups, self.threads, loops=False))

    def summed(self, groups: Int32s) -> CSR:
        return contract(self.rows, groups, self.threads, np.float64)

    def induced(self, nodes: Int32s) -> CSR:
        return self.rows.induced(nodes)

    def weights_of(self, sources: Int32s, targets: Int32s) -> Float64s:
        return self.rows.matrix()[sources, targets]

    def reweighted(self, weigh: Callable[..., Float32s], *shared: Any) -> Self:
        return replace(self, rows=self.rows._replace(weights=weigh(self.rows, 0, *shared)))

    def connected_groups(self, groups: Int32s) -> Int32s:
        return renumbered(connected_groups(self.rows, groups))

    def reduce_rows(
        self, stage: str, task: Callable[..., Result], merge: Callable[..., Result], *shared: Any
    ) -> Result:
        def run(span: tuple[int, int]) -> Result:
            return task(self.rows.rows(*span), span[0], *shared)

        spans = even_spans(self.rows.indptr, max(_ENTRIES_PER_TASK, self.rows.n_nodes))
        return merge(run_tasks(run, spans, self.threads, stage), *shared)

    def cut(
        self, stage: str, make: Callable[[CSR, Int32s], Any], groups: Int32s, size: int
    ) -> LocalParts:
        parts = map_parts(make, self.rows, groups, self.threads, stage, size)
        return LocalParts(parts, self.threads)


class Weightings(NamedTuple):
    """A simple graph under the weights that each step takes; see :mod:`seqgraph.graph.weights`.

    `given` has the user's, or is None if all are 1, and `relative` has shares of `unit`. Negative
    edges are missing from `joining`, which has such shares too, and from `positive`.
    """

    given: Network | None
    relative: Network
    joining: Network
    positive: Network
    unit: float

    @classmethod
    def of(cls, graph: Graph, threads: int) -> Self:
        """Those of a graph in this process, with a notice of any weights that cannot be used."""
        rows, unit = relative_weights(graph)
        kept = without_negative_edges(graph, report=True)
        views = rows, rows if kept is graph else relative_weights(kept)[0], positive_weights(kept)
        relative, joining, positive = (LocalNetwork(each, threads) for each in views)
        given = LocalNetwork(graph.csr, threads) if graph.weighted else None
        return cls(given, relative, joining, positive, unit)


def _with_columns(
    task: Callable[..., Result], columns: Sequence[NDArray[Any]], inner: CSR, members: Int32s
) -> tuple[Int32s, Result]:
    return members, task(inner, *(column.take(members) for column in columns))


def _itself(part: Any) -> Any:
    return part
