"""What a file declares above its edges: KONECT's and SNAP's comments, or a line of counts.

KONECT's first line is `% FORMAT WEIGHTS`. Its second, if there is one, counts the edges and the
nodes on each side, which are numbered from 1.
"""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from seqgraph.arrays import Float64s, Labels
from seqgraph.formats.listing import Listing
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.tables.rows import Row, Table
from seqgraph.runtime.notices import counted

_FIRST_LINE = re.compile(r"%\s*(sym|asym|bip)\b\s*(\w*)")
_COUNTS = re.compile(r"[1-9][0-9]{0,11}(\n[0-9]{1,12}){1,2}")
_SECOND_LINE = re.compile(r"%\s*([0-9]{1,30})\s+([0-9]{1,30})\s+([0-9]{1,30})")


@dataclass(frozen=True)
class Preamble:
    """`weighting` is KONECT's word for the third column, and `sizes` are its counts of nodes."""

    directed: bool = True
    is_bipartite: bool = False
    weighting: str | None = None
    n_edges: int | None = None
    sizes: tuple[int, int] | None = None

    @property
    def is_dynamic(self) -> bool:
        """Whether a line adds an edge or, with -1 in the third column, removes it."""
        return self.weighting == "dynamic"


def read_preamble(comments: list[tuple[int, str]]) -> Preamble:
    """What the numbered comments above a table declare."""
    lines = [text.strip().lower() for _, text in comments]
    for line, following in zip(lines, [*lines[1:], ""], strict=False):
        if first := _FIRST_LINE.match(line):
            preamble = Preamble(first[1] == "asym", first[1] == "bip", first[2] or "unknown")
            if not (second := _SECOND_LINE.fullmatch(following)):
                return preamble
            n_edges, left, right = map(int, second.groups())
            return replace(preamble, n_edges=n_edges, sizes=(left, right))
    return Preamble(directed=not any(re.match(r"#\s*undirected\b", line) for line in lines))


@dataclass
class CountLine:
    """A first `row` that may count the nodes and the edges, which only the other rows can tell.

    It `stands_out` if it has another number of cells than they have.
    """

    row: Row
    stands_out: bool
    n_rows: int = 0
    lowest: int = 1
    highest: int = 0

    @classmethod
    def of(cls, table: Table, options: Options) -> Self | None:
        """The first row of a table, if it is two or three counts."""
        if options.header is False or len(table.sample) < 2:
            return None
        first, *others = table.sample
        if not _COUNTS.fullmatch("\n".join(first.cells)) or read_preamble(table.comments).weighting:
            return None
        widths = {len(row.cells) for row in others}
        return cls(first, len(first.cells) not in widths and widths <= {2, 3, 4})

    def add(self, sources: Labels, targets: Labels) -> None:
        """Take note of further edges."""
        self.n_rows += len(sources)
        for ids in (sources, targets):
            if len(ids) and ids.dtype != object:
                self.lowest = min(self.lowest, int(ids.min()))
                self.highest = max(self.highest, int(ids.max()))

    def n_nodes(self) -> int | None:
        """The count of nodes, if both counts fit all the edges, which may be listed both ways."""
        first, second, *rest = map(int, self.row.cells)
        readings = [(first, second), (max(first, second), *rest) if rest else (second, first)]
        for n_nodes, n_edges in readings:
            # Among rows like it, a row must fit more closely to be more than a coincidence.
            is_close = self.n_rows == n_edges and self.highest - self.lowest + 1 == n_nodes
            has_room = self.lowest >= 0 and self.highest <= n_nodes
            if has_room and self.n_rows in (n_edges, 2 * n_edges) and (self.stands_out or is_close):
                return n_nodes
        return None


def after_last_events(origin: Origin, events: Listing, times: Float64s) -> Listing:
    """The edges of a dynamic network at its end. Events of one time count in the file's order."""
    sources, targets, signs = events.sources, events.targets, events.weights
    if signs is None:
        return events
    if not events.directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    keys = sources.astype(np.int64) << 32 | targets
    order = np.lexsort((times, keys))
    lasts = order[np.diff(keys[order], append=-1) != 0]
    kept = lasts[~(signs[lasts] < 0)]
    origin.notice(
        "the network is dynamic, so it is read as it is after the last event, "
        f"without {counted(len(lasts) - len(kept), 'removed edge')}"
    )
    return replace(events, sources=events.sources[kept], targets=events.targets[kept], weights=None)


def with_declared_nodes(
    origin: Origin, listing: Listing, sizes: tuple[int, int], apart: bool
) -> Listing | None:
    """The listing with all the nodes that the file counts, or None if its ids do not fit them."""
    nodes, sources, targets = listing.nodes, listing.sources, listing.targets
    left, right = sizes if apart else (max(sizes), max(sizes))
    origin.check_size(left + right * apart, len(sources))
    if nodes.dtype != np.int64 or not (
        nodes[0] >= 1
        and nodes[sources.max(initial=0)] <= left
        and nodes[targets.max(initial=0)] <= right
    ):
        origin.notice("the ids do not fit the counts of nodes in the comment, which are ignored")
        return None
    if len(nodes) < nodes[-1]:
        places = (nodes - 1).astype(np.int32)
        sources, targets = places[sources], places[targets]
    if apart:
        sides = np.arange(1, left + 1), np.arange(1, right + 1)
        return Listing.bipartite(*sides, sources, targets, listing.weights)
    return replace(listing, nodes=np.arange(1, left + 1), sources=sources, targets=targets)
