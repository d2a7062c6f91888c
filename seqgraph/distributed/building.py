"""From numbered edges to the shards of a simple graph, by the rules that hold on one machine.

Each arc goes to the shards of both its ends. So a shard sees every repeat and every opposite of the
arcs in its rows, and can settle them by itself.
"""

from functools import partial
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Float64s
from seqgraph.distributed.cluster import Cluster
from seqgraph.distributed.numbering import Directory, NumberedBatch
from seqgraph.distributed.reading import RemoteListing
from seqgraph.distributed.shards import Shard, ShardedGraph, owners, rows_of
from seqgraph.distributed.shuffling import Addressed, Table, shuffle
from seqgraph.formats.options import check_direction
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
from seqgraph.graph.weights import WEAKEST, as_shares, is_usable, report_unusable
from seqgraph.runtime.notices import counted, notice


class Tally(NamedTuple):
    """Counts over some rows. `arcs` are distinct and no loops; `weighty` ones do not weigh 1."""

    repeats: int
    loops: int
    arcs: int
    weighty_arcs: int
    entries: int
    unusable_entries: int
    opposite_signs: int
    unequal_pairs: int


class SimpleGraph(NamedTuple):
    """A graph without direction, loops or repeats, under the weights that each job takes.

    `given` has the user's, or is None if all are 1. `relative` and `positive` are as in
    :mod:`seqgraph.graph.weights`. `weakest` stands in for weights that are no strength, if any.
    """

    relative: ShardedGraph
    given: ShardedGraph | None = None
    weakest: float | None = None

    def positive(self) -> ShardedGraph:
        if self.given and self.weakest:
            return self.given.reweighted(partial(_or_weakest, self.weakest))
        return self.given or self.relative


class _Built(NamedTuple):
    shard: Shard
    tally: Tally
    lightest: float
    heaviest: float


def build_graph(cluster: Cluster, listing: RemoteListing, directed: bool | None) -> SimpleGraph:
    """Shuffle a listing into shards, which uses up its batches, and say what that drops."""
    bounds, weighted, add = listing.bounds, listing.weighted, listing.options.sum_opposite
    directed = check_direction(directed, listing.options)
    directed = listing.directed if directed is None else directed
    send = partial(_to_both_ends, bounds, weighted)
    receivers = [partial(_build, span, directed, add) for span in pairwise(bounds)]
    built = shuffle(cluster, listing.batches, send, receivers, listing.directory)
    listing.batches.clear()  # so that the workers free each once it is sent
    shards = cluster.map(attrgetter("shard"), built)
    facts = cluster.map(attrgetter("tally", "lightest", "heaviest"), built)
    del built
    tallies, lightest, heaviest = zip(*cluster.gather("shuffling edges", facts), strict=True)
    tally = Tally(*map(sum, zip(*tallies, strict=True)))
    _report(tally, listing, directed)
    graph = ShardedGraph(cluster, shards, bounds, tally.entries)
    return _weighed(graph, min(lightest), max(heaviest)) if weighted or add else SimpleGraph(graph)


def _weighed(graph: ShardedGraph, lightest: float, heaviest: float) -> SimpleGraph:
    """A weight that is no strength counts as 0 in `lightest` and `heaviest`."""
    all_alike = heaviest == 0 or lightest == heaviest
    relative = graph.reweighted(_no_weights if all_alike else partial(as_shares, unit=heaviest))
    all_ones = lightest == heaviest == 1 or not graph.n_entries
    weakest = None if lightest else WEAKEST * heaviest or 1.0
    return SimpleGraph(relative, None if all_ones else graph, weakest)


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
    if tally.unusable_entries:
        report_unusable(0, tally.unusable_entries // 2)


def _to_both_ends(
    bounds: list[int], weighted: bool, batch: NumberedBatch, directory: Directory
) -> Addressed:
    ends = directory.numbers_of(batch.names).take(batch.ends)
    of_source, of_target = owners(bounds, ends)
    again = np.flatnonzero(of_source != of_target)
    table = [np.append(column, column.take(again)) for column in ends]
    weights: np.ndarray = NO_WEIGHTS
    if weighted:
        weights = np.ones(len(of_source)) if batch.weights is None else batch.weights
        weights = np.append(weights, weights.take(again))
    return np.append(of_source, of_target.take(again)), [*table, weights]


def _build(
    span: tuple[int, int], directed: bool, add: bool, table: Table, directory: Directory
) -> _Built:
    (first, last), n_nodes = span, len(directory.names)
    sources, targets, _ = table
    n_listed = int(np.count_nonzero((first <= sources) & (sources < last)))
    n_loops = len(np.unique(sources[sources == targets]))
    arcs = _distinct_arcs(table, n_nodes)
    matrix = arcs.matrix()
    edges = csr_of(symmetrized(matrix, add=add), np.float64 if arcs.weighted or add else None)
    arcs, edges = arcs.rows(first, last), edges.rows(first, last)

    usable = is_usable(edges.weights)
    is_compared = arcs.weighted and not (directed or add)
    tally = Tally(
        repeats=n_listed - n_loops - len(arcs.indices),
        loops=n_loops,
        arcs=len(arcs.indices),
        weighty_arcs=int(np.count_nonzero(arcs.weights != 1)),
        entries=len(edges.indices),
        unusable_entries=int(np.count_nonzero(~usable)),
        opposite_signs=count_opposite_signs(matrix, slice(first, last)),
        unequal_pairs=count_unequal(matrix, slice(first, last)) if is_compared else 0,
    )
    strengths = np.where(usable, edges.weights, 0)
    own = edges._replace(indices=edges.indices.copy(), weights=edges.weights.copy())
    lightest, heaviest = float(strengths.min(initial=np.inf)), float(strengths.max(initial=0))
    return _Built(Shard(own, first, n_nodes), tally, lightest, heaviest)


def _distinct_arcs(table: Table, n_nodes: int) -> CSR:
    proper = table[0] != table[1]
    sources, targets, weights = (column[proper] if len(column) else column for column in table)
    arcs = rows_of((sources, targets, weights), n_nodes)
    if arcs.weighted and len(arcs.indices) < len(sources):
        return arcs._replace(weights=sums_of_repeats(sources, targets, weights))
    return arcs


def _no_weights(weights: Float64s) -> np.ndarray:
    return NO_WEIGHTS


def _or_weakest(weakest: float, weights: Float64s) -> Float64s:
    return np.where(is_usable(weights), weights, weakest)
