"""Neighbours and edges of nodes that are given as numbers, one at a time or many."""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Int32s, Int64s
from seqgraph.sequence.linearization import IN, OUT
from seqgraph.storage.container import damaged
from seqgraph.storage.graph import section
from seqgraph.storage.graph.section import REPEATED_EDGE, GraphSection
from seqgraph.storage.queries.copies import find_marks, with_copy_lists
from seqgraph.storage.queries.links import REPEATED, find_links, find_neighbors, merge_links

_USUAL_COPIES = 8
_USUAL_DEGREE = 4096


class NeighborLists(NamedTuple):
    """The neighbours of the i-th node asked about are ``nodes[starts[i]:ends[i]]``, sorted."""

    nodes: Int64s
    starts: Int64s
    ends: Int64s


class Adjacency:
    """Queries on the graph section of the file `name`. They share no state that changes."""

    def __init__(self, graph: GraphSection, name: str) -> None:
        decoded = np.empty(0, dtype=np.int32)
        n_cells, n_nodes = graph.shape.n_cells, graph.shape.n_nodes
        if (2 * n_cells + n_nodes) * decoded.itemsize <= 2 * section.CACHE_BYTES:
            decoded = with_copy_lists(graph.cell_serials(), n_nodes)
        self._graph = (graph.words, graph.indexes, *graph.cache, decoded)
        self._serials, self._looped, self._name = graph.serials(), graph.looped, name

    def neighbors(self, node: int, wanted: int) -> Int64s:
        """The sorted nodes that an arc in a `wanted` direction joins to `node`."""
        serial = self._serials.item(node)
        found = np.empty(_USUAL_DEGREE, dtype=np.int64)  # numba is slow to return an array
        while (count := find_neighbors(*self._graph, serial, wanted, found)) > len(found):
            found = np.empty(count, dtype=np.int64)
        if count == REPEATED:
            raise damaged(self._name, REPEATED_EDGE)
        return found[:count]

    def neighbor_lists(self, nodes: Int64s, wanted: int) -> NeighborLists:
        """:meth:`neighbors` of each node; a node that is asked about again shares its list."""
        serials, queries = np.unique(self._serials[nodes], return_inverse=True)
        found, degrees = self._search(serials, wanted)
        ends = np.cumsum(degrees)
        return NeighborLists(found, (ends - degrees)[queries], ends[queries])

    def has_edge(self, source: int, target: int) -> bool:
        """Ask the end of lower serial, which is never in a tier of more copies than the other."""
        if self._serials[source] <= self._serials[target]:
            return target in self.neighbors(source, OUT)
        return source in self.neighbors(target, IN)

    def has_edges(self, sources: Int64s, targets: Int64s) -> Bools:
        """:meth:`has_edge` of each pair."""
        found = np.empty(len(sources), dtype=np.bool_)
        forward = self._serials[sources] <= self._serials[targets]
        found[forward] = self._are_joined(sources[forward], targets[forward], OUT)
        found[~forward] = self._are_joined(targets[~forward], sources[~forward], IN)
        return found

    def have_loops(self, nodes: Int64s) -> Bools:
        return np.isin(self._serials[nodes], self._looped)

    def _are_joined(self, nodes: Int64s, others: Int64s, wanted: int) -> Bools:
        serials, queries = np.unique(self._serials[nodes], return_inverse=True)
        found, degrees = self._search(serials, wanted)
        pairs = np.repeat(np.arange(len(serials)), degrees) << 32 | found
        asked = queries << 32 | others
        return pairs.searchsorted(asked, "right") > pairs.searchsorted(asked)

    def _search(self, serials: Int32s, wanted: int) -> tuple[Int64s, Int64s]:
        """The neighbours of distinct nodes, end to end, and how many each has."""
        links = find_links(*self._graph, serials, self._marks(serials), wanted)
        links.sort()
        degrees = np.zeros(len(serials), dtype=np.int64)
        count = merge_links(links, degrees)
        if count == REPEATED:
            raise damaged(self._name, REPEATED_EDGE)
        return links[:count], degrees

    def _marks(self, serials: Int32s) -> Int64s:
        words, indexes, *_, decoded = self._graph
        marks = np.empty(_USUAL_COPIES * len(serials), dtype=np.int64)
        while (count := find_marks(words, indexes, decoded, serials, marks)) > len(marks):
            marks = np.empty(count, dtype=np.int64)
        return np.sort(marks[:count])
