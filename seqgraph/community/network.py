"""The few operations that touch every edge. Community detection is written over these alone.

So the same method runs on a graph in this process, and on one whose rows lie on a cluster.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Float32s, Float64s, Int32s, Int64s
from seqgraph.community.moves import Objective, move_nodes
from seqgraph.community.partitions import contract, renumbered
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import PART_SIZE, connected_groups, map_parts
from seqgraph.runtime.threads import run_tasks

Result = TypeVar("Result")


class Network(Protocol):
    """An undirected graph without self-loops, with positive float32 weights or none.

    Arrays over the nodes are always in this process, and partitions are numbered from 0.
    """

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

    def reweighted(self, weigh: Callable[..., Float32s], *shared: Any) -> "Network":
        """The same edges, where ``weigh(rows, first, *shared)`` weighs the rows from `first` on."""

    def connected_groups(self, groups: Int32s) -> Int32s:
        """Split each group into its connected pieces."""

    def map_parts(
        self, stage: str, task: Callable[..., Result], groups: Int32s, *columns: NDArray[Any]
    ) -> list[tuple[Int32s, Result]]:
        """The nodes of each part of whole `groups`, and ``task(inner, *columns)`` for that part.

        `inner` holds the edges inside the part's groups, and the columns only the part's nodes.
        """


@dataclass(frozen=True)
class LocalNetwork:
    """A network in this process, worked on by threads."""

    rows: CSR
    threads: int = 1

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

    def reweighted(self, weigh: Callable[..., Float32s], *shared: Any) -> Self:
        return replace(self, rows=self.rows._replace(weights=weigh(self.rows, 0, *shared)))

    def connected_groups(self, groups: Int32s) -> Int32s:
        return renumbered(connected_groups(self.rows, groups))

    def map_parts(
        self, stage: str, task: Callable[..., Result], groups: Int32s, *columns: NDArray[Any]
    ) -> list[tuple[Int32s, Result]]:
        def run(inner: CSR, members: Int32s) -> tuple[Int32s, Result]:
            return members, task(inner, *(column.take(members) for column in columns))

        return map_parts(run, self.rows, groups, self.threads, stage, 4 * PART_SIZE)
