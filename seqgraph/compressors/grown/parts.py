"""Parts of a graph that are laid out apart from one another.

A part holds whole groups, the edges inside them, and the connectors that start in them. The far
end of a connector enters the part as a leaf that in the end becomes one more copy of its node.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from seqgraph.arrays import Int32s
from seqgraph.compressors.grown.connectors import Grouping
from seqgraph.compressors.preferences import HUB_SHARE, preferences
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import map_parts
from seqgraph.runtime.threads import run_tasks

Result = TypeVar("Result")

CONNECTOR_PREFERENCE = 1
_OUTER_DISCOUNT = 4

LEAF_DISCOUNT = 3
"""Divides the preference for an edge between leaves of the tree, so the sequence follows them."""


class Part(NamedTuple):
    """A graph with preferences for weights, whose node ``i`` is node ``nodes[i]`` of the whole."""

    graph: CSR
    nodes: Int32s


class Parts(Protocol):
    """All parts of a graph, wherever they are kept."""

    def map(self, stage: str, task: Callable[..., Result], *columns: Sequence[Any]) -> list[Result]:
        """``task(part, *values)`` for each part, with that part's value from each column."""


@dataclass(frozen=True)
class LocalParts:
    """Parts in this process, worked on by threads."""

    parts: list[Part]
    threads: int

    def map(self, stage: str, task: Callable[..., Result], *columns: Sequence[Any]) -> list[Result]:
        calls = zip(self.parts, *columns, strict=True)
        return run_tasks(lambda call: task(*call), calls, self.threads, stage)


def cut_into_parts(
    graph: CSR,
    grouping: Grouping,
    threads: int,
    hub_share: float = HUB_SHARE,
    finer: Int32s | None = None,
    leaves: Int32s | None = None,
) -> LocalParts:
    """The parts of `graph`, in the order of their groups.

    If those groups are unions of `finer` ones, edges between the finer ones get less preference.
    """
    groups, _, tails, heads = grouping
    order = np.lexsort((tails, groups[tails]))
    tails, heads = tails[order], heads[order]
    tail_keys = groups[tails].astype(np.int64) << 32 | tails

    def part(inner: CSR, members: Int32s) -> Part:
        keys = groups[members].astype(np.int64) << 32 | members
        leaving = slice(*np.searchsorted(tail_keys, [keys[0], keys[-1] + 1]))
        rows = np.searchsorted(keys, tail_keys[leaving]).astype(np.int32)
        scored = preferences(inner, hub_share)
        for sets, divisor in ((finer, _OUTER_DISCOUNT), (leaves, LEAF_DISCOUNT)):
            if sets is not None:
                _lower_between(scored, sets.take(members), divisor)
        return Part(_with_leaves(scored, rows), np.concatenate([members, heads[leaving]]))

    return LocalParts(map_parts(part, graph, groups, threads, "cutting"), threads)


def _lower_between(graph: CSR, sets: Int32s, divisor: int) -> None:
    """Divide the preferences of edges between `sets`, but keep them above a connector's."""
    between = np.repeat(sets, graph.degrees()) != sets.take(graph.indices)
    lowered = np.maximum(graph.weights // divisor, CONNECTOR_PREFERENCE + 1)
    np.copyto(graph.weights, lowered, where=between)


def _with_leaves(graph: CSR, tails: Int32s) -> CSR:
    """Add a leaf to each of the sorted `tails`."""
    leaves = np.arange(graph.n_nodes, graph.n_nodes + len(tails))
    places = np.concatenate([graph.indptr[tails + 1], np.full(len(tails), graph.indptr[-1])])
    degrees = graph.degrees() + np.bincount(tails, minlength=graph.n_nodes)
    return CSR(
        np.cumsum(np.concatenate([[0], degrees, np.ones_like(tails)])),
        np.insert(graph.indices, places, np.concatenate([leaves, tails])),
        np.insert(graph.weights, places, CONNECTOR_PREFERENCE),
    )
