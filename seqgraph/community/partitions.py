"""Partitions: numbering them, the graph that has a node for each group, and their modularity."""

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at, prefetch_rows, weight_at
from seqgraph.graph.subgraphs import in_order_of
from seqgraph.runtime.jit import kernel, prefetch
from seqgraph.runtime.threads import even_spans, run_tasks

_ENTRIES_PER_TASK = 2**19


def contract(
    graph: CSR, groups: Int32s, threads: int = 1, dtype: DTypeLike = np.float32, loops: bool = True
) -> CSR:
    """PᵀAP, for the adjacency matrix A and the membership P, in rows that are not sorted.

    The edges inside a group become its self-loop, or without `loops` are left out. `groups` are
    numbered from 0. Sums are float64 until they are stored as `dtype`.
    """
    if not len(groups):
        return graph
    members = in_order_of(groups)
    firsts = np.concatenate([[0], np.cumsum(np.bincount(groups))])
    before = np.concatenate([[0], np.cumsum(graph.degrees().take(members))])[firsts]
    n_groups = len(firsts) - 1
    degrees = np.zeros(n_groups + 1, np.int64)

    def rows(span: tuple[int, int]) -> tuple[Int32s, np.ndarray]:
        first, last = span
        room = min(before[last] - before[first], (last - first) * n_groups) + 1
        indices, weights, links = np.empty(room, np.int32), np.empty(room), np.zeros(n_groups)
        own = members[firsts[first] : firsts[last]]
        used = _contract(graph, groups, own, loops, links, degrees[1:], indices, weights)
        return indices[:used].copy(), weights[:used].astype(dtype)

    spans = even_spans(before, max(_ENTRIES_PER_TASK, n_groups))
    indices, weights = map(np.concatenate, zip(*run_tasks(rows, spans, threads), strict=True))
    return CSR(np.cumsum(degrees), indices, weights)


def renumbered(groups: NDArray[np.integer]) -> Int32s:
    """The same groups in the same order, numbered from 0 without gaps."""
    return (np.cumsum(np.bincount(groups) > 0, dtype=np.int32) - 1).take(groups)


def numbered_by_size(groups: NDArray[np.integer]) -> Int32s:
    """The same groups, numbered from the largest down; among equals, by their first nodes."""
    sizes = np.bincount(groups)
    used = np.flatnonzero(sizes)
    numbers = np.empty(len(sizes), np.int32)
    numbers[used[np.lexsort((first_members(groups)[used], -sizes[used]))]] = np.arange(len(used))
    return numbers.take(groups)


def first_members(groups: NDArray[np.integer]) -> Int32s:
    """The lowest node of each group, or the number of nodes for a group that has none."""
    firsts = np.full(groups.max(initial=-1) + 1, len(groups), np.int32)
    np.minimum.at(firsts, groups, np.arange(len(groups), dtype=np.int32))
    return firsts


def intersection(groups: Int32s, others: Int32s) -> Int32s:
    """The sets of nodes that share a group in both partitions, numbered from 0."""
    order = in_order_of(others)
    order = order.take(in_order_of(groups.take(order)))
    starts = np.diff(groups.take(order), prepend=-1) | np.diff(others.take(order), prepend=-1)
    shared = np.empty_like(groups)
    shared[order] = np.cumsum(starts != 0, dtype=np.int32) - 1
    return shared


def modularity(graph: CSR, groups: Int32s, resolution: float = 1.0) -> float:
    """The modularity of `groups`, which are numbered from 0; 0 for a graph without edges."""
    contracted = contract(graph, groups.astype(np.int32, copy=False), dtype=np.float64)
    return modularity_of_contraction(contracted.matrix(), resolution)


def modularity_of_contraction(weights: sparse.csr_array, resolution: float) -> float:
    """The same from the matrix of weights within and between all groups."""
    shares = weights.astype(np.float64)
    shares.data /= weights.data.max(initial=0) or 1
    return modularity_of_sums(shares.diagonal().sum(), shares.sum(axis=1), resolution)


def modularity_of_sums(inner: float, volumes: Float64s, resolution: float) -> float:
    """The same from the groups' `volumes`, and the part of their sum that stays inside groups."""
    total = volumes.sum()
    return float(inner / total - resolution * np.square(volumes / total).sum()) if total else 0.0


@kernel
def _contract(
    graph: CSR,
    groups: Int32s,
    members: Int32s,
    loops: bool,
    links: Float64s,
    degrees: Int64s,
    indices: Int32s,
    weights: Float64s,
) -> int:
    """Write the rows of the groups of `members`, which come group by group; count the entries."""
    start = end = 0
    last = len(members) - 1
    for index, node in enumerate(members):
        prefetch_rows(graph, members[min(index + 12, last)], members[min(index + 6, last)])
        for entry in entries(graph, members[min(index + 2, last)]):
            prefetch(groups, neighbor_at(graph, entry))
        links[groups[node]] += not loops  # so that the group does not count as met
        for entry in entries(graph, node):
            other = indices[end] = np.uint32(groups[neighbor_at(graph, entry)])
            end += links[other] == 0
            links[other] += weight_at(graph, entry)
        if index == last or groups[members[index + 1]] != groups[node]:
            for slot in range(start, end):
                weights[slot], links[indices[slot]] = links[indices[slot]], 0.0
            degrees[groups[node]], links[groups[node]], start = end - start, 0.0, end
    return end
