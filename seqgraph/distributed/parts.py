"""The parts of a grown layout on the workers, where the edges inside each group come together."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, pairwise
from operator import attrgetter
from typing import Any

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.compressors.grown.connectors import (
    Grouping,
    candidate_connectors,
    grouping_of,
    node_priorities,
    without_small_groups,
)
from seqgraph.compressors.grown.parts import Part, cut_into_parts
from seqgraph.distributed.cluster import Cluster, Remote
from seqgraph.distributed.groups import fits_one_worker
from seqgraph.distributed.shards import Shard, ShardedGraph, owners, rows_of
from seqgraph.distributed.shuffling import Addressed, Table, shuffle


class _Results(list[Any]):
    """A value for each part. The workers still have them, so they need not be sent back."""

    def __init__(self, values: list[list[Any]], bundles: list[Remote]) -> None:
        super().__init__(chain.from_iterable(values))
        self.bundles = bundles


@dataclass(frozen=True)
class RemoteParts:
    """Parts in bundles of about a shard's size; bundle i has those from ``bounds[i]`` on."""

    cluster: Cluster
    bundles: list[Remote]
    bounds: list[int]

    def map(self, stage: str, task: Callable[..., Any], *columns: Sequence[Any]) -> list[Any]:
        calls = zip(self.bundles, *map(self._bundled, columns), strict=True)
        results = [self.cluster.submit(partial(_for_each, task), *call) for call in calls]
        return _Results(self.cluster.gather(stage, results), results)

    def _bundled(self, column: Sequence[Any]) -> list[Any]:
        if isinstance(column, _Results):
            return column.bundles
        return [column[first:last] for first, last in pairwise(self.bounds)]


def connect_sharded_groups(graph: ShardedGraph, groups: Remote, degrees: Remote) -> Remote:
    """The ``Grouping`` of connected `groups`."""
    candidates = graph.map(
        _candidate_connectors, groups, graph.cluster.submit(node_priorities, groups, degrees)
    )
    return graph.cluster.submit(grouping_of, groups, degrees, candidates)


def cut_on_workers(
    graph: ShardedGraph, grouping: Remote, degrees: Remote, whole_up_to: int
) -> RemoteParts:
    """The parts of `graph`, where a component of up to `whole_up_to` nodes is a single group.

    A sequence too short for connectors asks for whole components. Where no worker could hold them,
    the groups stay and only the connectors go.
    """
    cluster = graph.cluster
    if whole_up_to < graph.n_nodes or fits_one_worker(graph, graph.n_nodes):
        grouping = cluster.submit(without_small_groups, grouping, whole_up_to)
    else:
        grouping = cluster.submit(_without_connectors, grouping)
    groups = cluster.submit(attrgetter("groups"), grouping)
    bounds = graph.bounds_for("cutting", cluster.submit(_loads, groups, degrees))
    receivers = [partial(_bundle, span) for span in pairwise(bounds)]
    bundles = shuffle(cluster, graph.shards, partial(_inner_edges, bounds), receivers, grouping)
    counts = cluster.gather("cutting", cluster.map(len, bundles))
    return RemoteParts(cluster, bundles, np.cumsum([0, *counts]).tolist())


def _for_each(task: Callable[..., Any], *columns: Sequence[Any]) -> list[Any]:
    return [task(*values) for values in zip(*columns, strict=True)]


def _candidate_connectors(shard: Shard, groups: Int32s, priorities: Int32s) -> Int32s:
    return candidate_connectors(shard.rows, shard.first, groups, priorities)


def _without_connectors(grouping: Grouping) -> Grouping:
    return grouping._replace(tails=grouping.tails[:0], heads=grouping.heads[:0])


def _loads(groups: Int32s, degrees: Int64s) -> Int64s:
    return np.bincount(groups, degrees + 1).astype(np.int64)


def _inner_edges(bounds: list[int], shard: Shard, grouping: Grouping) -> Addressed:
    """Each edge inside a group once, addressed to the bundle of that group."""
    groups, (_, targets, weights) = grouping.groups, shard.rows
    sources = shard.rows.sources() + shard.first
    once = np.flatnonzero(sources < targets)
    inner = once[groups.take(sources[once]) == groups.take(targets[once])]
    table = [column[inner] if len(column) else column for column in (sources, targets, weights)]
    return owners(bounds, groups.take(table[0])), table


def _bundle(span: tuple[int, int], table: Table, grouping: Grouping) -> list[Part]:
    """The parts that the groups in `span` make, cut as on one machine."""
    (first, last), (groups, components, tails, heads) = span, grouping
    is_member = (first <= groups) & (groups < last)
    members = np.flatnonzero(is_member).astype(np.int32)
    places, leaving = np.cumsum(is_member, dtype=np.int32) - 1, is_member[tails]

    sources, targets, weights = places.take(table[0]), places.take(table[1]), table[2]
    both_ways = np.append(sources, targets), np.append(targets, sources), np.tile(weights, 2)
    nodes = np.append(members, heads[leaving])
    own_heads = np.arange(len(members), len(nodes), dtype=np.int32)
    own = Grouping(groups[members], components[members], places[tails[leaving]], own_heads)
    parts = cut_into_parts(rows_of(both_ways, len(members)), own, threads=1).parts
    return [part._replace(nodes=nodes[part.nodes]) for part in parts]
