"""The primitives of a ``Network``, for a graph whose rows lie on the workers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from itertools import chain, pairwise
from operator import attrgetter
from typing import Any, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s
from seqgraph.community.moves import Objective
from seqgraph.community.network import LocalNetwork, Network, Result
from seqgraph.community.partitions import contract, renumbered
from seqgraph.distributed.cluster import Cluster, Remote
from seqgraph.distributed.moves import move_in_rounds
from seqgraph.distributed.shards import (
    Shard,
    Table,
    even_bounds,
    joined_tables,
    owners,
    rows_of,
    shard_size,
    split_table,
    stacked,
)
from seqgraph.errors import ParameterError
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import connected_groups, in_order_of, spanning_forest
from seqgraph.limits import MAX_EDGES, check_memory
from seqgraph.runtime.threads import run_tasks

FITTING_ENTRIES = 2**23
"""The client takes over a graph of up to this many entries."""

_BYTES_PER_SUMMED_ENTRY = 40
"""What the client needs at most while it abridges the summary and merges the groups."""


@dataclass(frozen=True)
class RemoteParts:
    """Parts in bundles of about a shard's size; bundle i has those from ``bounds[i]`` on."""

    cluster: Cluster
    bundles: list[Remote]
    bounds: list[int]

    def map(self, stage: str, task: Callable[..., Result], *columns: Sequence[Any]) -> list[Result]:
        results = [
            self.cluster.submit(_for_each, task, bundle, *(each[first:last] for each in columns))
            for bundle, (first, last) in zip(self.bundles, pairwise(self.bounds), strict=True)
        ]
        return list(chain.from_iterable(self.cluster.gather(stage, results)))


@dataclass(frozen=True)
class ShardedNetwork(Network):
    """Shard i has the rows from ``bounds[i]`` to the next. The client has `threads`."""

    cluster: Cluster
    shards: list[Remote]
    bounds: list[int]
    threads: int = 1

    @property
    def capacity(self) -> float:
        return FITTING_ENTRIES

    def map(self, task: Callable[..., Any], *shared: Any) -> list[Remote]:
        """``task(shard, *shared)`` for each shard. What is `shared` is sent only once."""
        return self.cluster.map(task, self.shards, *map(self.cluster.put, shared))

    def with_shards(self, task: Callable[..., Shard], *shared: Any) -> Self:
        """The network of the shards that :meth:`map` gives."""
        return replace(self, shards=self.map(task, *shared))

    def fits_client(self) -> bool:
        return bool(self._degrees.sum() <= self.capacity)

    def gathered(self, stage: str) -> CSR:
        """All rows, in the client."""
        return stacked(self.cluster.gather(stage, self.map(attrgetter("rows"))))

    @cached_property
    def _degrees(self) -> Int64s:
        return self._per_node(CSR.degrees)

    def _per_node(self, measure: Callable[[CSR], NDArray[Any]]) -> NDArray[Any]:
        values = self.map(partial(_of_rows, measure))
        return np.concatenate(self.cluster.gather("adding up rows", values))

    def degrees(self) -> Int64s:
        return self._degrees.copy()

    def strengths(self) -> Float64s:
        return self._per_node(CSR.strengths)

    def move(
        self,
        objective: Objective,
        randoms: Sequence[np.random.Generator],
        start: Int32s | None = None,
    ) -> list[Int32s]:
        start = np.arange(self.bounds[-1], dtype=np.int32) if start is None else start
        return move_in_rounds(self.cluster, self.shards, objective, randoms, start)

    def contract(self, groups: Int32s) -> Network:
        smaller = self._contracted("contracting", groups, np.float32, loops=False)
        if smaller.fits_client():
            return LocalNetwork(smaller.gathered("contracting"), self.threads)
        return smaller

    def summed(self, groups: Int32s) -> CSR:
        sums = self._contracted("summarising", groups, np.float64, loops=True)
        n_entries = int(sums.degrees().sum())
        what = f"the summary of {n_entries // 2:,} linked pairs of groups"
        check_memory(n_entries * _BYTES_PER_SUMMED_ENTRY, what)
        return sums.gathered("summarising")

    def _contracted(self, stage: str, groups: Int32s, dtype: DTypeLike, loops: bool) -> Self:
        """Each shard contracts its own rows, and a shuffle adds up those terms."""
        cluster, terms = self.cluster, self.map(partial(_term, dtype, loops), groups)
        loads = cluster.reduce(partial(reduce, np.add), cluster.map(CSR.degrees, terms))
        bounds = cluster.fetch(stage, even_bounds, loads, shard_size(self.bounds[-1]))
        receivers = [partial(_added_up, first, bounds[-1]) for first in bounds[:-1]]
        shards = cluster.shuffle(terms, partial(_runs_of_rows, bounds), receivers)
        return replace(self, shards=shards, bounds=bounds)

    def induced(self, nodes: Int32s) -> CSR:
        return stacked(self.cluster.gather("adding hubs", self.map(_induced, nodes)))

    def weights_of(self, sources: Int32s, targets: Int32s) -> Float64s:
        order = in_order_of(sources)
        asked = np.split(order, np.searchsorted(sources[order], self.bounds[1:-1]))
        found = [
            self.cluster.submit(_weights_of, shard, sources[edges], targets[edges])
            for shard, edges in zip(self.shards, asked, strict=True)
        ]
        weights = np.empty(len(order))
        weights[order] = np.concatenate(self.cluster.gather("weighing", found))
        return weights

    def reweighted(self, weigh: Callable[..., NDArray[Any]], *shared: Any) -> Self:
        return self.with_shards(partial(_reweighted, weigh), *shared)

    def connected_groups(self, groups: Int32s) -> Int32s:
        pieces = self.cluster.reduce(_united, self.map(_pieces, groups))
        return self.cluster.fetch("finding connected groups", renumbered, pieces)

    def reduce_rows(
        self, stage: str, task: Callable[..., Result], merge: Callable[..., Result], *shared: Any
    ) -> Result:
        cluster, sent = self.cluster, [self.cluster.put(each) for each in shared]
        results = cluster.map(partial(_on_rows, task), self.shards, *sent)
        return cluster.fetch(stage, merge, [cluster.reduce(merge, results, *sent)], *sent)

    def cut(
        self, stage: str, make: Callable[[CSR, Int32s], Any], groups: Int32s, size: int
    ) -> RemoteParts:
        """A shuffle brings the edges inside groups together, in the parts of one machine."""
        cluster, groups = self.cluster, renumbered(groups)
        loads = np.bincount(groups, self._degrees + 1).astype(np.int64)
        _check_largest_group(int(loads.max()))
        by_part = even_bounds(loads, size)
        by_bundle = even_bounds(np.add.reduceat(loads, by_part[:-1]), shard_size(len(groups)))
        starts = np.concatenate([[0], np.cumsum(np.bincount(groups))]).take(by_part)

        order, places = in_order_of(groups), np.empty_like(groups)
        places[order] = np.arange(len(order))
        send = partial(_inner_edges, starts.take(by_bundle))
        receivers = [partial(_bundle, starts[a : b + 1]) for a, b in pairwise(by_bundle)]
        shared = cluster.put((groups, places, order, make))
        return RemoteParts(
            cluster, cluster.shuffle(self.shards, send, receivers, shared), by_bundle
        )


def _check_largest_group(load: int) -> None:
    if load > 2 * MAX_EDGES:
        raise ParameterError(
            f"the largest group has about {load // 2:,} edges, past the limit of {MAX_EDGES:,} "
            "edges for one worker; a higher resolution gives smaller groups"
        )


def _for_each(task: Callable[..., Result], *columns: Iterable[Any]) -> list[Result]:
    return run_tasks(lambda values: task(*values), zip(*columns, strict=True), threads=1)


def _of_rows(measure: Callable[[CSR], NDArray[Any]], shard: Shard) -> NDArray[Any]:
    return measure(shard.rows)


def _on_rows(task: Callable[..., Result], shard: Shard, *shared: Any) -> Result:
    return task(shard.rows, shard.first, *shared)


def _reweighted(weigh: Callable[..., NDArray[Any]], shard: Shard, *shared: Any) -> Shard:
    return shard._replace(rows=shard.rows._replace(weights=_on_rows(weigh, shard, *shared)))


def _term(dtype: DTypeLike, loops: bool, shard: Shard, groups: Int32s) -> CSR:
    return contract(shard.as_graph(), groups, dtype=dtype, loops=loops)


def _runs_of_rows(bounds: list[int], graph: CSR) -> Iterator[CSR]:
    return (graph.rows(*span) for span in pairwise(bounds))


def _added_up(first: int, n_nodes: int, runs: Iterable[CSR]) -> Shard:
    """The sum of `runs` of the same rows. As a product of matrices, it takes linear time."""
    terms = list(runs)
    (indptr, indices, weights), n_rows = stacked(terms), terms[0].n_nodes
    matrix = sparse.csr_array((weights, indices, indptr), (len(indptr) - 1, n_nodes))
    identity = sparse.eye_array(n_rows, dtype=weights.dtype, format="csr")
    total = sparse.hstack([identity] * len(terms), format="csr") @ matrix
    rows = CSR(total.indptr.astype(np.int64), total.indices.astype(np.int32), total.data)
    return Shard(rows, first, n_nodes)


def _induced(shard: Shard, nodes: Int32s) -> CSR:
    first, last = np.searchsorted(nodes, [shard.first, shard.first + shard.rows.n_nodes])
    return shard.as_graph().induced(nodes).rows(first, last)


def _weights_of(shard: Shard, sources: Int32s, targets: Int32s) -> Float64s:
    return shard.as_graph().matrix()[sources, targets] if len(sources) else np.empty(0)


def _pieces(shard: Shard, groups: Int32s) -> Int32s:
    return connected_groups(shard.as_graph(), groups)


def _united(pieces: list[Int32s]) -> Int32s:
    """The connected pieces that several sets of edges make together, from those of each."""
    nodes = np.arange(len(pieces[0]), dtype=np.int32)
    return spanning_forest(len(nodes), np.tile(nodes, len(pieces)), np.concatenate(pieces))[1]


def _inner_edges(starts: Int64s, shard: Shard, shared: tuple[Any, ...]) -> Iterator[Table]:
    """Each edge inside a group once, between its ends' places, for the bundles at `starts`."""
    (groups, places, _, _), (_, targets, weights) = shared, shard.rows
    sources = shard.rows.sources() + shard.first
    once = np.flatnonzero(sources < targets)
    inner = once[groups.take(sources[once]) == groups.take(targets[once])]
    sources, targets = places.take(sources[inner]), places.take(targets[inner])
    table = sources, targets, weights[inner] if len(weights) else weights
    return split_table(table, owners(starts.tolist(), sources), len(starts) - 1)


def _bundle(starts: Int64s, tables: Iterable[Table], shared: tuple[Any, ...]) -> list[Any]:
    """What is made of the parts that begin at the places `starts`."""
    (_, _, order, make), (sources, targets, weights) = shared, joined_tables(tables)
    base = int(starts[0])
    ends = np.append(sources, targets) - base, np.append(targets, sources) - base
    rows = rows_of((*ends, np.tile(weights, 2)), starts[-1] - base)

    def part(first: int, last: int) -> Any:
        inner = rows.rows(first - base, last - base)
        return make(
            inner._replace(indices=inner.indices - (first - base)), order[first:last].copy()
        )

    return _for_each(part, starts[:-1].tolist(), starts[1:].tolist())
