"""Batches, which every reader of tables gives for a stretch of rows, and collecting them.

The memory that holds the rows follows the size of the graph, not that of the file.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from seqgraph.arrays import Bools, Float64s, Int32s, Labels, UInt64s
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, number_ids, renumber, sort_labels
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.tables.guessing import Roles
from seqgraph.formats.tables.headers import are_two_sides
from seqgraph.formats.tables.plan import Plan, check_header
from seqgraph.formats.tables.preamble import after_last_events, with_declared_nodes
from seqgraph.formats.tables.values import show_column
from seqgraph.formats.weights import Weighing
from seqgraph.graph.building import report_repeats, sums_of_repeats
from seqgraph.runtime.notices import counted, report

NO_LABELS = np.empty(0, np.int64)

_FIRST_CHECK = 1 << 18
_MOST_REPEATS = 8
"""Rows are merged once an edge stands this many times on average; fewer do not repay the sort."""

_SAMPLED = 64
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Batch(NamedTuple):
    """Edges under their own labels, and further `nodes` that have a row to themselves.

    `weights` is None if no row has one. The `n_missing` rows without one weigh 1, and `fault` says
    where a weight is not a number.
    """

    sources: Labels
    targets: Labels
    weights: Float64s | None = None
    n_missing: int = 0
    fault: str | None = None
    undirected: Bools | None = None
    times: Float64s | None = None
    nodes: Labels = NO_LABELS


def as_text(labels: Labels) -> Labels:
    """Integers as the text that spells them; text stays as it is."""
    if labels.dtype == object:
        return labels
    return np.fromiter(map(str, labels.tolist()), object, len(labels))


def joined(batches: Sequence[Batch]) -> Batch:
    """One batch of a file's batches, whose labels are all int64 or else all text."""
    batches = [Batch(NO_LABELS, NO_LABELS), *batches]
    groups = list(zip(*((b.sources, b.targets, b.nodes) for b in batches), strict=True))
    if any(len(labels) and labels.dtype == object for group in groups for labels in group):
        columns = [np.concatenate(list(map(as_text, group))) for group in groups]
    else:
        columns = [np.concatenate(group).astype(np.int64, copy=False) for group in groups]
    fault = next((batch.fault for batch in batches if batch.fault), None)
    weights = None
    if not fault and any(batch.weights is not None for batch in batches):
        filled = [np.ones(len(b.sources)) if b.weights is None else b.weights for b in batches]
        weights = np.concatenate(filled)
    n_missing = sum(batch.n_missing for batch in batches)
    return Batch(columns[0], columns[1], weights, n_missing, fault, nodes=columns[2])


def settle_weights(
    roles: Roles,
    options: Options,
    faults: Sequence[str],
    n_missing: int,
    all_ones: bool,
    origin: Origin,
) -> bool:
    """Whether a table's weights are used, once all batches are in. The user is told either way."""
    if faults:
        Weighing(options.weights).reject(faults[0])
    elif roles.weight is not None and not all_ones:
        Weighing(options.weights, origin).report(show_column(roles.names, roles.weight), n_missing)
    return roles.weight is not None and not faults


def settle_sides(origin: Origin, listing: Listing, roles: Roles, apart: bool | None) -> Listing:
    """Keep sources and targets `apart` if asked to, or say so if it seems that they should be."""
    if apart:
        return listing.with_sides_apart().sorted()
    names = [roles.names[end] for end in roles.ends if end < len(roles.names)]
    if apart is None and len(names) == 2 and are_two_sides(*names):
        is_source, is_target = np.zeros((2, len(listing.nodes)), np.bool_)
        is_source[listing.sources] = is_target[listing.targets] = True
        if shared := listing.nodes[is_source & is_target][:1].tolist():
            source, target = names
            origin.notice(
                f"the graph seems bipartite, yet {source} {shared[0]!r} and {target} {shared[0]!r} "
                "are read as one node; bipartite=True (--bipartite) makes them two nodes"
            )
    return listing


def collect(origin: Origin, batches: Iterable[Batch], plan: Plan) -> Listing:
    """All edges of batches whose labels are integers or text, with the nodes in order."""
    roles, options, preamble, apart = plan.roles, plan.options, plan.preamble, plan.is_bipartite
    store = EdgeStore(may_merge=roles.direction is None and roles.time is None)
    for batch in batches:
        store.add(batch)
        origin.check_size(len(store.numbering or ()), len(store))
    if not store.n_rows:
        raise origin.error("there are no edges below the header; set --no-header if it is an edge")
    report("building the graph")
    if preamble.n_edges is not None and store.n_rows < preamble.n_edges:
        declared = counted(preamble.n_edges, "edge")
        origin.notice(f"the comment counts {declared}, but there are {store.n_rows:,}")

    listing = store.listing(partial(plan.parse_labels, origin))
    if roles.time is not None:
        if store.faults:
            origin.notice(f"{store.faults[0]}, so no edge is removed")
        events = replace(listing, directed=preamble.directed or apart)
        listing = after_last_events(origin, events, store.times.values)
    else:
        settle_weights(roles, options, store.faults, store.n_missing, not listing.weighted, origin)
    listing = replace(store.merged(listing), directed=preamble.directed)
    if store.undirected.values.any():
        listing = listing.with_directions(store.undirected.values)

    if apart and options.bipartite is None:
        origin.notice("the graph is bipartite, so the ids of its two sides start with L and R")
    whole = preamble.sizes and with_declared_nodes(origin, listing, preamble.sizes, apart)
    listing = whole or settle_sides(origin, listing, roles, apart or options.bipartite)
    if plan.sep and options.header is None:
        roles.report(origin, check_header(listing, plan))
    return replace(listing, columns=roles.show(listing.weighted))


class GrowingArray:
    """An array that grows in place. Integers take 32 bits until one of them needs more."""

    def __init__(self, dtype: DTypeLike) -> None:
        self._dtype, self._bytes = np.dtype(dtype), bytearray()

    @property
    def values(self) -> NDArray[Any]:
        """A view, which must be dropped before the array grows again."""
        return np.frombuffer(self._bytes, self._dtype)

    def extend(self, values: NDArray[Any]) -> None:
        """Add `values` at the end."""
        is_wider = values.dtype.itemsize > self._dtype.itemsize and len(values)
        if is_wider and not -(2**31) <= values.min() <= values.max() < 2**31:
            self.replace(self.values.astype(np.int64))
        self._bytes += np.ascontiguousarray(values, self._dtype).data

    def replace(self, values: NDArray[Any]) -> None:
        """Hold `values`, in their own type, and nothing else."""
        self._dtype, self._bytes = values.dtype, bytearray(np.ascontiguousarray(values).data)


class EdgeStore:
    """The rows so far, with the ids themselves until a name turns up, and then with numbers.

    The first rows stand for `counts` equal rows each. Equal rows have equal hashes, so the rows
    with the lowest hashes tell how many are distinct.
    """

    def __init__(self, may_merge: bool) -> None:
        self.sources, self.targets = GrowingArray(np.int32), GrowingArray(np.int32)
        self.weights: GrowingArray | None = None
        self.numbering: Numbering | None = None
        self.lone_ids, self.counts = GrowingArray(np.int64), np.empty(0, np.int64)
        self.undirected, self.times = GrowingArray(np.bool_), GrowingArray(np.float64)
        self.faults: list[str] = []
        self.n_rows = self.n_missing = 0
        self._low_hashes = GrowingArray(np.uint64)
        self._may_merge, self._next_check = may_merge, _FIRST_CHECK

    def __len__(self) -> int:
        return len(self.sources.values)

    def add(self, batch: Batch) -> None:
        """Add rows; those without weights weigh 1 if any others have some."""
        *columns, lone_ids = self._numbered([batch.sources, batch.targets, batch.nodes])
        if batch.fault and not self.faults:
            self.faults, self.weights = [batch.fault], None
        if batch.weights is not None and self.weights is None and not self.faults:
            self.weights = GrowingArray(np.float64)
            self.weights.extend(np.ones(len(self)))
        if self.weights is not None:
            columns.append(np.ones(len(batch.sources)) if batch.weights is None else batch.weights)
        for column, values in zip(self._columns, columns, strict=True):
            column.extend(values)
        self.lone_ids.extend(lone_ids)
        if batch.undirected is not None:
            self.undirected.extend(batch.undirected)
        if batch.times is not None:
            self.times.extend(batch.times)
        self.n_rows += len(batch.sources)
        self.n_missing += batch.n_missing
        if self._may_merge:
            hashes = _hashes(columns)
            self._low_hashes.extend(hashes[hashes < np.uint64(2**64 // _SAMPLED)])
            if len(self) >= self._next_check:
                self._merge_if_repeated()

    def listing(self, parse: Callable[[list[str]], Labels]) -> Listing:
        """The rows as indices into their sorted labels, which uses up the ids."""
        if self.numbering is None:
            nodes, sources, targets = self._number_ids()
        else:
            nodes, places = sort_labels(parse(list(self.numbering)))
            sources, targets = self.sources.values, self.targets.values
            renumber(sources, places)
            renumber(targets, places)
        return Listing(nodes, sources, targets, True, self.weights.values if self.weights else None)

    def merged(self, listing: Listing) -> Listing:
        """Finish the merging of repeats if it was begun, so that they are reported once."""
        if not len(self.counts):
            return listing
        sources, targets = listing.sources.astype(np.int32), listing.targets.astype(np.int32)
        weights = listing.weights
        if weights is not None:
            weights = sums_of_repeats(sources, targets, weights, self.row_counts(len(sources)))
        keys = np.sort(sources.astype(np.int64) << 32 | targets)
        keys = keys[np.diff(keys, prepend=-1) != 0]
        report_repeats(self.n_rows - len(keys), weights is not None)
        return replace(listing, sources=keys >> 32, targets=keys & 0xFFFFFFFF, weights=weights)

    def row_counts(self, size: int) -> NDArray[np.int64]:
        """How many rows of the table each of the `size` rows stands for."""
        return np.pad(self.counts, (0, size - len(self.counts)), constant_values=1)

    def _numbered(self, columns: list[Labels]) -> list[NDArray[Any]]:
        if self.numbering is None:
            if not any(len(column) and column.dtype == object for column in columns):
                return columns
            ids, sources, targets = self._number_ids()
            self.numbering = Numbering()
            self.numbering.of(map(str, ids.tolist()))
            self.sources.extend(sources)
            self.targets.extend(targets)
        return [self.numbering.of(as_text(column).tolist()) for column in columns]

    def _number_ids(self) -> tuple[Labels, Int32s, Int32s]:
        size = len(self)
        ids, indices = number_ids([self.sources.values, self.targets.values, self.lone_ids.values])
        self.sources, self.targets = GrowingArray(np.int32), GrowingArray(np.int32)
        return ids, indices[:size], indices[size : 2 * size]

    @property
    def _columns(self) -> list[GrowingArray]:
        return [self.sources, self.targets, *([self.weights] if self.weights else [])]

    def _merge_if_repeated(self) -> None:
        sample = np.sort(self._low_hashes.values)
        self._low_hashes.replace(sample[_run_starts([sample])])
        if len(self._low_hashes.values) * _SAMPLED * _MOST_REPEATS < len(self):
            order = np.argsort(_hashes([column.values for column in self._columns]))
            rows = [column.values[order] for column in self._columns]
            starts = _run_starts(rows)
            self.counts = np.add.reduceat(self.row_counts(len(self))[order], starts)
            for column, values in zip(self._columns, rows, strict=True):
                column.replace(values[starts])
        self._next_check = max(_FIRST_CHECK, 2 * len(self))


def _hashes(columns: list[NDArray[Any]]) -> UInt64s:
    hashes = np.ones(len(columns[0]), np.uint64)
    for column in columns:
        hashes += _bits(column).astype(np.uint64)
        hashes *= _MIXER
        hashes ^= hashes >> np.uint64(32)
    return hashes


def _run_starts(columns: list[NDArray[Any]]) -> NDArray[np.intp]:
    """The rows that differ from the one before."""
    differs = np.arange(len(columns[0])) == 0
    for bits in map(_bits, columns):
        differs[1:] |= bits[1:] != bits[:-1]
    return np.flatnonzero(differs)


def _bits(column: NDArray[Any]) -> NDArray[Any]:
    """Floats as integers, under which NaN equals itself."""
    return column.view(np.int64) if column.dtype == np.float64 else column
