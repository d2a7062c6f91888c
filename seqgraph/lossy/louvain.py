"""Modularity clustering by local moving and contraction, on which votes and groups are built."""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Float32s, Float64s, Int32s, Int64s
from seqgraph.runtime.jit import kernel

_MAX_VISITS_PER_NODE = 20
_TILE = 32


class Level(NamedTuple):
    """A weighted graph, in CSR rows, whose nodes may stand for groups of nodes.

    It has no self-loops; ``volumes[u]`` is the weighted degree of ``u`` with its inner edges.
    """

    indptr: Int64s
    indices: Int32s
    weights: Float32s
    volumes: Float32s


def cluster(level: Level, random: np.random.Generator, start: Int32s | None = None) -> Int32s:
    """The Louvain method: move nodes, contract the groups, and repeat until none forms."""
    groups = move_nodes(level, random, start)
    if groups.max() + 1 == len(groups):
        return groups
    return cluster(contract(level, groups), random)[groups]


def move_nodes(level: Level, random: np.random.Generator, start: Int32s | None = None) -> Int32s:
    """The groups, numbered from 0, that nodes settle in from `start` or from being alone."""
    n = len(level.volumes)
    groups = np.arange(n, dtype=np.int32) if start is None else start.copy()
    totals = np.bincount(groups, level.volumes, n)
    scratch = np.zeros(n, np.float32), np.empty(n + 1, np.int32), np.ones(n, np.bool_)
    _move(level, groups, totals, totals.sum(), _shuffled(n, random), *scratch)
    return renumbered(groups)


def contract(level: Level, groups: Int32s) -> Level:
    """The level that has a node for each group."""
    volumes = np.bincount(groups, level.volumes).astype(np.float32)
    n, entries = len(volumes), len(level.indices) + 1
    coarse = Level(
        np.zeros(n + 1, np.int64), np.empty(entries, np.int32), np.empty(entries, np.float32), volumes
    )
    scratch = np.full(n, -1, np.int32), np.empty_like(groups), np.zeros(n, np.float32)
    _contract(level, groups, coarse, *scratch)
    used = coarse.indptr[-1]
    return coarse._replace(indices=coarse.indices[:used], weights=coarse.weights[:used])


def renumbered(groups: Int32s) -> Int32s:
    """The same groups under the numbers 0, 1, 2 and so on."""
    return (np.cumsum(np.bincount(groups) > 0, dtype=np.int32) - 1)[groups]


def _shuffled(n: int, random: np.random.Generator) -> Int32s:
    """A random order that takes nodes in small tiles, so that it reads memory in long runs."""
    tiles = random.permutation(-(-n // _TILE)).astype(np.int32)
    order = (tiles[:, None] * _TILE + random.permutation(_TILE).astype(np.int32)).ravel()
    return order[order < n]


@kernel
def _move(
    level: Level,
    groups: Int32s,
    totals: Float64s,
    total: float,
    queue: Int32s,
    ties: Float32s,
    met: Int32s,
    queued: Bools,
) -> None:
    """Move each queued node to the group that modularity prefers, and queue whom that unsettles."""
    indptr, indices, weights, volumes = level
    n = len(groups)
    head, tail, waiting = 0, 0, n
    for _ in range(_MAX_VISITS_PER_NODE * n):
        if waiting == 0:
            break
        node = queue[head]
        head = head + 1 if head + 1 < n else 0
        waiting, queued[node] = waiting - 1, False

        n_met = 0
        for edge in range(indptr[node], indptr[node + 1]):
            group = groups[indices[edge]]
            met[n_met] = group
            n_met += ties[group] == 0
            ties[group] += weights[edge]

        home, share = groups[node], volumes[node] / total
        totals[home] -= volumes[node]
        best, best_gain = home, ties[home] - share * totals[home]
        for index in range(n_met):
            group = met[index]
            gain = ties[group] - share * totals[group]
            if gain > best_gain:
                best, best_gain = group, gain
            ties[group] = 0
        totals[best] += volumes[node]
        groups[node] = best

        if best != home:
            for edge in range(indptr[node], indptr[node + 1]):
                neighbor = indices[edge]
                if not queued[neighbor] and groups[neighbor] != best:
                    queue[tail], queued[neighbor] = neighbor, True
                    tail = tail + 1 if tail + 1 < n else 0
                    waiting += 1


@kernel
def _contract(
    level: Level, groups: Int32s, coarse: Level, firsts: Int32s, nexts: Int32s, ties: Float32s
) -> None:
    for node in range(len(groups) - 1, -1, -1):
        nexts[node], firsts[groups[node]] = firsts[groups[node]], node
    end = 0
    for group in range(len(firsts)):
        node = firsts[group]
        while node >= 0:
            for edge in range(level.indptr[node], level.indptr[node + 1]):
                other = groups[level.indices[edge]]
                coarse.indices[end] = other
                end += (ties[other] == 0) & (other != group)
                ties[other] += level.weights[edge]
            node = nexts[node]
        for edge in range(coarse.indptr[group], end):
            coarse.weights[edge], ties[coarse.indices[edge]] = ties[coarse.indices[edge]], 0
        ties[group] = 0
        coarse.indptr[group + 1] = end
