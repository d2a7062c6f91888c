"""From numbered edges to the shards of a simple graph, by the rules that hold on one machine.

Each arc goes to the shards of both its ends. So a shard sees every repeat and every opposite of the
arcs in its rows, and can settle them by itself.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Float32s, Float64s
from seqgraph.community.network import Weightings
from seqgraph.distributed.cluster import Cluster
from seqgraph.distributed.network import ShardedNetwork
from seqgraph.distributed.reading import Directory, NumberedBatch, RemoteListing
from seqgraph.distributed.shards import Shard, Table, joined_tables, owners, rows_of, split_table
from seqgraph.formats.options import check_direction
from seqgraph.graph import Graph
from seqgraph.graph.building import (
    count_opposite_signs,
    count_unequal,
    report_direction,
    report_input,
    report_repeats,
    report_signs,
    report_unequal,
    sums_of_repeats,
    symmetrized,
)
from seqgraph.graph.csr import CSR, NO_WEIGHTS, csr_of
from seqgraph.graph.weights import (
    WEAKEST,
    as_shares,
    is_usable,
    report_unusable,
    without_negative_edges,
)
from seqgraph.runtime.notices import counted, notice


class Tally(NamedTuple):
    """Counts over some rows. `arcs` are distinct and no loops; `weighty` ones do not weigh 1."""

    repeats: int
    loops: int
    arcs: int
    weighty_arcs: int
    entries: int
    opposite_signs: int
    unequal_pairs: int


class _Built(NamedTuple):
    shard: Shard
    tally: Tally


def build_graph(
    cluster: Cluster, listing: RemoteListing, directed: bool | None, threads: int
) -> ShardedNetwork:
    """Shuffle a listing into shards, which uses up its batches, and say what that drops."""
    bounds, weighted, add = listing.bounds, listing.weighted, listing.options.sum_opposite
    directed = check_direction(directed, listing.options)
    directed = listing.directed if directed is None else directed
    send = partial(_to_both_ends, bounds, weighted)
    receivers = [partial(_build, span, directed, add) for span in pairwise(bounds)]
    built = cluster.shuffle(listing.batches, send, receivers, listing.directory)
    listing.batches.clear()  # so that the workers free each once it is sent
    shards = cluster.map(attrgetter("shard"), built)
    tallies = cluster.map(attrgetter("tally"), built)
    del built
    tally = Tally(*map(sum, zip(*cluster.gather("shuffling edges", tallies), strict=True)))
    _report(tally, listing, directed)
    return ShardedNetwork(cluster, shards, bounds, threads)


def weightings_of(graph: ShardedNetwork) -> Weightings:
    """What ``Weightings.of`` gives for a graph on one machine, with the same notices."""
    facts = np.array(graph.cluster.gather("weighing", graph.map(_facts_of_weights)))
    n_weights, n_negative, n_other = facts[:, :3].sum(axis=0).astype(int).tolist()
    lightest, heaviest = float(facts[:, 3].min()), float(facts[:, 4].max())
    if not n_weights or (lightest == heaviest == 1 and not n_negative + n_other):
        plain = graph.reweighted(_no_weights, 1.0) if n_weights else graph
        return Weightings(None, plain, plain, plain, 1.0)
    report_unusable(n_negative // 2, n_other // 2)

    def relative(network: ShardedNetwork, n_unusable: int) -> ShardedNetwork:
        are_alike = heaviest == 0 or (lightest == heaviest and not n_unusable)
        return network.reweighted(_no_weights if are_alike else _shares, heaviest)

    whole = relative(graph, n_negative + n_other)
    kept = graph.with_shards(_without_negative_edges) if n_negative else graph
    joining = relative(kept, n_other) if n_negative else whole
    positive = kept.reweighted(_or_weakest, WEAKEST * heaviest or 1.0) if n_other else kept
    return Weightings(graph, whole, joining, positive, heaviest or 1.0)


def _report(tally: Tally, listing: RemoteListing, directed: bool) -> None:
    are_summed = listing.options.sum_opposite
    n_edges = tally.loops + (tally.arcs if directed else tally.entries // 2)
    weighted = tally.weighty_arcs > 0 or (are_summed and tally.entries < 2 * tally.arcs)
    if tally.repeats:
        report_repeats(tally.repeats, listing.weighted)
    report_input(len(listing.labels), n_edges, directed, weighted, listing.columns)
    if tally.loops:
        notice(f"dropped {counted(tally.loops, 'self-loop')}")
    if directed and tally.arcs:
        report_direction(tally.arcs, tally.entries // 2, tally.weighty_arcs > 0)
    report_signs(tally.opposite_signs // 2, are_summed)
    report_unequal(tally.unequal_pairs)


def _to_both_ends(
    bounds: list[int], weighted: bool, batch: NumberedBatch, directory: Directory
) -> Iterator[Table]:
    ends = directory.numbers_of(batch.names).take(batch.ends)
    of_source, of_target = owners(bounds, ends)
    again = np.flatnonzero(of_source != of_target)
    table = [np.append(column, column.take(again)) for column in ends]
    weights: np.ndarray = NO_WEIGHTS
    if weighted:
        weights = np.ones(len(of_source)) if batch.weights is None else batch.weights
        weights = np.append(weights, weights.take(again))
    outputs = np.append(of_source, of_target.take(again))
    return split_table([*table, weights], outputs, len(bounds) - 1)


def _build(
    span: tuple[int, int], directed: bool, add: bool, tables: Iterable[Table], directory: Directory
) -> _Built:
    (first, last), n_nodes = span, len(directory.names)
    sources, targets, _ = table = joined_tables(tables)
    n_listed = int(np.count_nonzero((first <= sources) & (sources < last)))
    n_loops = len(np.unique(sources[sources == targets]))
    arcs = _distinct_arcs(table, n_nodes)
    matrix = arcs.matrix()
    edges = csr_of(symmetrized(matrix, add=add), np.float64 if arcs.weighted or add else None)
    arcs, edges = arcs.rows(first, last), edges.rows(first, last)

    is_compared = arcs.weighted and not (directed or add)
    tally = Tally(
        repeats=n_listed - n_loops - len(arcs.indices),
        loops=n_loops,
        arcs=len(arcs.indices),
        weighty_arcs=int(np.count_nonzero(arcs.weights != 1)),
        entries=len(edges.indices),
        opposite_signs=count_opposite_signs(matrix, slice(first, last)),
        unequal_pairs=count_unequal(matrix, slice(first, last)) if is_compared else 0,
    )
    own = edges._replace(indices=edges.indices.copy(), weights=edges.weights.copy())
    return _Built(Shard(own, first, n_nodes), tally)


def _distinct_arcs(table: Table, n_nodes: int) -> CSR:
    proper = table[0] != table[1]
    sources, targets, weights = (column[proper] if len(column) else column for column in table)
    arcs = rows_of((sources, targets, weights), n_nodes)
    if arcs.weighted and len(arcs.indices) < len(sources):
        return arcs._replace(weights=sums_of_repeats(sources, targets, weights))
    return arcs


def _facts_of_weights(shard: Shard) -> tuple[float, ...]:
    """How many weights there are, negative ones and other unusable ones; the range of the rest."""
    weights = shard.rows.weights
    usable, n_negative = weights[is_usable(weights)], int(np.count_nonzero(weights < 0))
    n_other = len(weights) - len(usable) - n_negative
    return len(weights), n_negative, n_other, usable.min(initial=np.inf), usable.max(initial=0)


def _without_negative_edges(shard: Shard) -> Shard:
    indptr, indices, weights = shard.rows
    graph = Graph(np.arange(shard.rows.n_nodes), indptr, indices, False, weights)
    return shard._replace(rows=without_negative_edges(graph).csr)


def _no_weights(rows: CSR, first: int, unit: float) -> Float32s:
    return NO_WEIGHTS


def _shares(rows: CSR, first: int, unit: float) -> Float32s:
    return as_shares(rows.weights, unit)


def _or_weakest(rows: CSR, first: int, weakest: float) -> Float64s:
    return np.where(is_usable(rows.weights), rows.weights, weakest)
