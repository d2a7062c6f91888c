"""Making one listing of the batches of a file, or of all parts of a table."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from seqgraph.arrays import Int32s, Labels
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, number_ids, parse_labels, renumber, sort_labels
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.tables import konect
from seqgraph.formats.tables.batches import Batch, as_text, settle_sides, settle_weights
from seqgraph.formats.tables.roles import Roles
from seqgraph.formats.tables.store import EdgeStore, GrowingArray
from seqgraph.graph.building import report_repeats, sums_of_repeats
from seqgraph.runtime.notices import counted, report

LabelParser = Callable[[list[str]], Labels]
"""Gives the labels for which a table's distinct names stand."""


def collect(
    origin: Origin,
    batches: Iterable[Batch],
    roles: Roles,
    options: Options,
    parse: LabelParser = parse_labels,
    preamble: konect.Preamble | None = None,
) -> Listing:
    """All edges of batches whose labels are integers or text, with the nodes in order."""
    preamble = preamble or konect.Preamble()
    edges = _Collector(origin, may_merge=roles.direction is None and roles.time is None)
    for batch in batches:
        edges.add(batch)
    if not edges.n_rows:
        raise origin.error("there are no edges below the header; if it is one, set --no-header")
    report("building the graph")
    if preamble.n_edges is not None and edges.n_rows < preamble.n_edges:
        declared = counted(preamble.n_edges, "edge")
        origin.notice(f"the comment counts {declared}, but there are {edges.n_rows:,}")

    apart = options.bipartite or (preamble.is_bipartite and options.bipartite is None)
    listing = edges.listing(parse)
    if roles.time is not None:
        if edges.faults:
            origin.notice(f"{edges.faults[0]}, so no edge is removed")
        events = replace(listing, directed=preamble.directed or apart)
        listing = konect.after_last_events(origin, events, edges.times.values)
    else:
        all_ones = listing.weights is None or bool((listing.weights == 1).all())
        settle_weights(roles, options, edges.faults, edges.n_missing, all_ones, origin)
    listing = replace(edges.merged(listing), directed=preamble.directed)
    if edges.undirected.values.any():
        listing = listing.with_directions(edges.undirected.values)

    if apart and options.bipartite is None:
        origin.notice("the graph is bipartite, so the ids of its two sides start with L and R")
    whole = preamble.sizes and konect.with_declared_nodes(origin, listing, preamble.sizes, apart)
    return whole or settle_sides(origin, listing, roles, apart or options.bipartite)


class _Collector:
    """The rows so far. They hold the ids themselves until a name turns up, and then numbers."""

    def __init__(self, origin: Origin, may_merge: bool) -> None:
        self.origin, self.store = origin, EdgeStore(may_merge)
        self.numbering: Numbering | None = None
        self.lone_ids = GrowingArray(np.int64)
        self.undirected, self.times = GrowingArray(np.bool_), GrowingArray(np.float64)
        self.faults: list[str] = []
        self.n_rows = self.n_missing = 0

    def add(self, batch: Batch) -> None:
        columns = [batch.sources, batch.targets, batch.nodes]
        if self.numbering is None and any(len(c) and c.dtype == object for c in columns):
            self._turn_ids_into_names()
        if self.numbering is not None:
            columns = [self.numbering.of(as_text(column).tolist()) for column in columns]
        if batch.fault and not self.faults:
            self.faults, self.store.weights = [batch.fault], None
        self.store.add(columns[0], columns[1], None if self.faults else batch.weights)
        self.lone_ids.extend(columns[2])
        if batch.undirected is not None:
            self.undirected.extend(batch.undirected)
        if batch.times is not None:
            self.times.extend(batch.times)
        self.n_rows += len(batch.sources)
        self.n_missing += batch.n_missing
        self.origin.check_size(len(self.numbering or ()), len(self.store))

    def listing(self, parse: LabelParser) -> Listing:
        """The rows as indices into their sorted labels, which uses up the store's ids."""
        store = self.store
        if self.numbering is None:
            nodes, sources, targets = self._number_ids()
        else:
            nodes, places = sort_labels(parse(list(self.numbering)))
            sources, targets = store.sources.values, store.targets.values
            renumber(sources, places)
            renumber(targets, places)
        weights = store.weights.values if store.weights else None
        return Listing(nodes, sources, targets, True, weights)

    def merged(self, listing: Listing) -> Listing:
        """Finish the merging of repeats if the store began it, so that they are reported once."""
        counts = self.store.counts
        if not len(counts):
            return listing
        sources, targets = listing.sources.astype(np.int32), listing.targets.astype(np.int32)
        weights = listing.weights
        if weights is not None:
            counts = np.pad(counts, (0, len(sources) - len(counts)), constant_values=1)
            weights = sums_of_repeats(sources, targets, weights, counts)
        keys = np.sort(sources.astype(np.int64) << 32 | targets)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        report_repeats(self.n_rows - len(keys), weights is not None)
        return replace(listing, sources=keys >> 32, targets=keys & 0xFFFFFFFF, weights=weights)

    def _number_ids(self) -> tuple[Labels, Int32s, Int32s]:
        store, size = self.store, len(self.store)
        ids, indices = number_ids(
            [store.sources.values, store.targets.values, self.lone_ids.values]
        )
        store.sources, store.targets = GrowingArray(np.int32), GrowingArray(np.int32)
        return ids, indices[:size], indices[size : 2 * size]

    def _turn_ids_into_names(self) -> None:
        ids, sources, targets = self._number_ids()
        self.numbering = Numbering()
        self.numbering.of(map(str, ids.tolist()))
        self.store.sources.extend(sources)
        self.store.targets.extend(targets)
