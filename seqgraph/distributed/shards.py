"""A graph whose rows lie on the workers, in shards of consecutive nodes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial, reduce
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from seqgraph.arrays import Bytes, Float64s, Int32s, Int64s
from seqgraph.community.partitions import contract
from seqgraph.distributed.cluster import Cluster, Remote
from seqgraph.distributed.shuffling import Addressed, Table, shuffle
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.runtime.threads import even_spans

SHARD_ENTRIES = 2**22


class Shard(NamedTuple):
    """The rows of the nodes from `first` on, in a graph of `n_nodes`."""

    rows: CSR
    first: int
    n_nodes: int

    def as_graph(self) -> CSR:
        """All nodes, with empty rows for those of other shards."""
        after = self.n_nodes - self.first - self.rows.n_nodes
        return self.rows._replace(indptr=np.pad(self.rows.indptr, (self.first, after), "edge"))


@dataclass(frozen=True)
class ShardedGraph:
    """An undirected graph in sorted rows. Shard i has those from ``bounds[i]`` to the next."""

    cluster: Cluster
    shards: list[Remote]
    bounds: list[int]
    n_entries: int

    @property
    def n_nodes(self) -> int:
        return self.bounds[-1]

    def map(self, task: Callable[..., Any], *shared: Any) -> list[Remote]:
        """``task(shard, *shared)`` for each shard."""
        return self.cluster.map(task, self.shards, *shared)

    def per_node(self, measure: Callable[[CSR], NDArray[Any]]) -> Remote:
        """A `measure` of each row, such as ``CSR.degrees``, as one array."""
        return self.cluster.submit(np.concatenate, self.map(partial(_of_rows, measure)))

    def reweighted(self, convert: Callable[[Float64s], NDArray[Any]]) -> Self:
        """The same edges with converted weights."""
        return replace(self, shards=self.map(partial(_reweighted, convert)))

    def contracted(self, stage: str, groups: Remote, dtype: DTypeLike = np.float32) -> Self:
        """The graph of `groups`: each shard contracts its own rows, and the terms are added up."""
        cluster, terms = self.cluster, self.map(partial(_contracted, dtype=dtype), groups)
        bounds = self.bounds_for(stage, cluster.reduce(_total, cluster.map(CSR.degrees, terms)))
        receivers = [partial(_added_up, span, bounds[-1]) for span in pairwise(bounds)]
        shards = shuffle(cluster, terms, partial(_by_row, bounds), receivers)
        del terms  # so that the workers free each once it is sent
        n_entries = sum(cluster.gather(stage, cluster.map(_count_entries, shards)))
        return replace(self, shards=shards, bounds=bounds, n_entries=n_entries)

    def bounds_for(self, stage: str, loads: Remote) -> list[int]:
        """Cut items of these `loads` into runs of the size of a shard."""
        return self.cluster.fetch(stage, even_bounds, loads, shard_size(self.n_nodes))

    def induced(self, nodes: Int32s) -> CSR:
        """The subgraph on some sorted `nodes`, on the client."""
        chosen = np.zeros(self.n_nodes, np.bool_)
        chosen[nodes] = True
        bits = self.cluster.submit(np.asarray, np.packbits(chosen))
        return stacked(*self.cluster.gather("adding hubs", self.map(_induced, bits)))

    def weights_of(self, sources: Int32s, targets: Int32s) -> Float64s:
        """The weights of some edges, each asked of the shard that has it."""
        order = np.argsort(sources)
        asked = np.split(order, np.searchsorted(sources[order], self.bounds[1:-1]))
        found = [
            self.cluster.submit(_weights_of, shard, sources[edges], targets[edges])
            for shard, edges in zip(self.shards, asked, strict=True)
        ]
        weights = np.empty(len(order))
        weights[order] = np.concatenate(self.cluster.gather("weighing", found))
        return weights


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


def stacked(*shards: Shard) -> CSR:
    """The graph that all its `shards` make up."""
    degrees = [shard.rows.degrees() for shard in shards]
    indices = np.concatenate([shard.rows.indices for shard in shards])
    weights = np.concatenate([shard.rows.weights for shard in shards])
    return CSR(np.cumsum(np.concatenate([[0], *degrees])), indices, weights)


def rows_of(table: Table, n_nodes: int) -> CSR:
    """The sorted rows of a table of sources, targets and weights. Repeats add up."""
    sources, targets, weights = table
    values = weights if len(weights) else np.ones(len(sources), np.bool_)
    matrix = sparse.coo_array((values, (sources, targets)), (n_nodes, n_nodes)).tocsr()
    rows = csr_of(matrix, values.dtype)
    return rows if len(weights) else rows._replace(weights=weights)


def _of_rows(measure: Callable[[CSR], NDArray[Any]], shard: Shard) -> NDArray[Any]:
    return measure(shard.rows)


def _count_entries(shard: Shard) -> int:
    return len(shard.rows.indices)


def _reweighted(convert: Callable[[Float64s], NDArray[Any]], shard: Shard) -> Shard:
    return shard._replace(rows=shard.rows._replace(weights=convert(shard.rows.weights)))


def _contracted(shard: Shard, groups: Int32s, *, dtype: DTypeLike) -> CSR:
    return contract(shard.as_graph(), groups, dtype=dtype)


def _total(*counts: Int64s) -> Int64s:
    return reduce(np.add, counts)


def _by_row(bounds: list[int], graph: CSR) -> Addressed:
    sources = graph.sources()
    return owners(bounds, sources), (sources, graph.indices, graph.weights)


def _added_up(span: tuple[int, int], n_nodes: int, table: Table) -> Shard:
    return Shard(rows_of(table, n_nodes).rows(*span), span[0], n_nodes)


def _induced(shard: Shard, bits: Bytes) -> Shard:
    nodes = np.flatnonzero(np.unpackbits(bits)).astype(np.int32)
    first, last = np.searchsorted(nodes, [shard.first, shard.first + shard.rows.n_nodes])
    return Shard(shard.as_graph().induced(nodes).rows(first, last), first, len(nodes))


def _weights_of(shard: Shard, sources: Int32s, targets: Int32s) -> Float64s:
    return shard.as_graph().matrix()[sources, targets] if len(sources) else np.empty(0)
