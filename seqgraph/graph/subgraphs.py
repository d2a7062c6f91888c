"""Subgraphs: those that groups induce, connected components, and spanning forests."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bools, Int32s, Int64s
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.graph.entries import entries, neighbor_at, prefetch_rows
from seqgraph.runtime.jit import inlined, kernel
from seqgraph.runtime.threads import even_spans, run_tasks

Result = TypeVar("Result")

PART_SIZE = 2**17
"""Nodes plus entries: small enough for a core's cache, and the same for any thread count."""


def in_order_of(values: NDArray[Any]) -> Int32s:
    """A stable argsort of whole numbers that fit 32 bits, several times quicker than NumPy's."""
    keys = values.astype(np.int64)
    keys <<= 32
    keys |= np.arange(len(keys), dtype=np.int32)
    keys.sort()
    return keys.astype(np.int32)


def map_parts(
    task: Callable[[CSR, Int32s], Result],
    graph: CSR,
    groups: Int32s,
    threads: int,
    stage: str,
    size: int = PART_SIZE,
) -> list[Result]:
    """``task(inner, members)`` for parts of whole groups, of one `size` unless a group is larger.

    `inner` holds the edges inside the part's groups, and its node ``i`` is ``members[i]``.
    """
    order, degrees = in_order_of(groups), graph.degrees()
    places = np.empty((len(order), 2), np.int32)  # side by side, to be read as one
    places[:, 0], places[order, 1] = groups, np.arange(len(order))
    firsts = np.append(np.flatnonzero(np.diff(groups[order], prepend=-1)), len(order))
    before = np.concatenate([[0], np.cumsum(degrees[order] + 1)])[firsts]

    def run(span: tuple[int, int]) -> Result:
        members, room = order[firsts[span[0]] : firsts[span[1]]], before[span[1]] - before[span[0]]
        return task(_inner_rows(graph, members, places, room), members)

    return run_tasks(run, even_spans(before, size), threads, stage) if len(order) else []


def inner_edges(graph: CSR, groups: Int32s) -> CSR:
    """The same nodes with only the edges inside `groups`."""
    nodes = np.arange(graph.n_nodes, dtype=np.int32)
    return _inner_rows(graph, nodes, np.stack([groups, nodes], axis=1), len(graph.indices) + 1)


def permuted(graph: CSR, order: Int32s) -> CSR:
    """The graph whose node ``i`` is ``order[i]``, in sorted rows."""
    places = np.zeros((len(order), 2), np.int32)
    places[order, 1] = np.arange(len(order))
    rows = _inner_rows(graph, order, places, len(graph.indices) + 1)
    return csr_of(rows.matrix(), rows.weights.dtype if rows.weighted else None)


def _inner_rows(graph: CSR, members: Int32s, places: Int32s, room: int) -> CSR:
    """`places` holds each node's group and new number, and `room` exceeds the entries."""
    indptr, indices = np.zeros(len(members) + 1, np.int64), np.empty(room, np.int32)
    weights = np.empty(room * graph.weighted, graph.weights.dtype)
    used = len(members) and _copy_inner_edges(graph, members, places, CSR(indptr, indices, weights))
    return CSR(indptr, indices[:used], weights[:used])


@kernel
def _copy_inner_edges(graph: CSR, members: Int32s, places: Int32s, inner: CSR) -> int:
    end, last, first_place = 0, len(members) - 1, places[members[0], 1]
    for row, node in enumerate(members):
        prefetch_rows(graph, members[min(row + 12, last)], members[min(row + 6, last)])
        for entry in entries(graph, node):
            neighbor = neighbor_at(graph, entry)
            inner.indices[end] = places[neighbor, 1] - first_place
            if len(graph.weights):
                inner.weights[end] = graph.weights[entry]
            end += places[neighbor, 0] == places[node, 0]
        inner.indptr[row + 1] = end
    return end


def spanning_forest(n_nodes: int, sources: Int32s, targets: Int32s) -> tuple[Bools, Int32s]:
    """Which edges, taken in order, join two components; and the lowest node of each node's."""
    roots, joins = np.arange(n_nodes, dtype=np.int32), np.zeros(len(sources), np.bool_)
    _unite(roots, np.ascontiguousarray(sources), np.ascontiguousarray(targets), joins)
    return joins, roots


def connected_groups(graph: CSR, groups: Int32s) -> Int32s:
    """Split each group into its connected pieces; the lowest node of each node's piece."""
    roots = np.arange(graph.n_nodes, dtype=np.int32)
    _unite_within(roots, CSR(graph.indptr, graph.indices), groups)
    return roots


def connected_components(graph: CSR) -> Int32s:
    """The lowest node of each node's component in an undirected graph."""
    return connected_groups(graph, np.zeros(graph.n_nodes, np.int32))


def count_losses(
    components: Int32s, degrees: Int64s, sources: Int32s, targets: Int32s
) -> tuple[int, int]:
    """The nodes stranded and the components split when a graph keeps only the edges given.

    `components` and `degrees` are those of the whole graph.
    """
    _, pieces = spanning_forest(len(components), sources, targets)
    sizes = np.bincount(pieces, minlength=len(pieces))
    stranded = np.count_nonzero((sizes[pieces] == 1) & (degrees > 0))
    return int(stranded), int(np.count_nonzero(np.bincount(components[sizes > 0]) > 1))


@kernel
def _unite_within(parents: Int32s, graph: CSR, groups: Int32s) -> None:
    for node in range(len(parents)):
        root = node
        for entry in entries(graph, node):
            neighbor = neighbor_at(graph, entry)
            if (neighbor < node) & (groups[neighbor] == groups[node]) & (parents[neighbor] != root):
                other = _root(parents, graph.indices[entry])
                parents[max(root, other)] = root = min(root, other)
    for node in range(len(parents)):
        parents[node] = parents[parents[node]]


@kernel
def _unite(parents: Int32s, sources: Int32s, targets: Int32s, joins: Bools) -> None:
    for edge in range(len(sources)):
        one, other = _root(parents, sources[edge]), _root(parents, targets[edge])
        if one != other:
            parents[max(one, other)] = min(one, other)
            joins[edge] = True
    for node in range(len(parents)):
        parents[node] = parents[parents[node]]


@inlined
def _root(parents: Int32s, node: int) -> int:
    while parents[node] != node:
        parents[node] = parents[parents[node]]
        node = parents[node]
    return node
