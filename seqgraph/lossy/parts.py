"""Cut a graph into parts that can be laid out apart from one another.

A part holds whole groups and the edges inside them. Bridges that join the groups of a component
into a tree are the only other edges. The far end of a bridge enters the part as a guest: a leaf
that stands for a node of another group, and in the end becomes one more copy of it.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.arrays import Int32s
from seqgraph.lossy.forest import spanning_forest
from seqgraph.lossy.network import Network, matrix_of, network_of, sources_of
from seqgraph.runtime.threads import run_tasks

BRIDGE_WEIGHT = 1

_PART_SIZE = 2**17
"""Nodes plus row entries: small enough for a core's cache, and the same for any thread count."""


class Part(NamedTuple):
    """A network whose node ``i`` is node ``nodes[i]`` of the whole graph."""

    network: Network
    nodes: Int32s


def cut_into_parts(network: Network, groups: Int32s, threads: int) -> list[Part]:
    """The parts of `network`. A group that is not connected counts as several."""
    degrees = np.diff(network.indptr)
    sources = sources_of(network.indptr)
    once = sources < network.indices
    sources, targets = sources[once], network.indices[once]
    inner = groups[sources] == groups[targets]
    _, groups = spanning_forest(len(groups), sources[inner], targets[inner])
    hosts, guests = _bridges(sources[~inner], targets[~inner], groups, degrees)

    order = np.argsort(groups, kind="stable").astype(np.int32)
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    sizes = np.bincount(groups, degrees + 1)
    part_of = ((np.cumsum(sizes) - sizes) // _PART_SIZE)[groups[order]]
    bounds = [0, *(np.flatnonzero(np.diff(part_of)) + 1), len(order)]
    whole, host_places = matrix_of(network), places[hosts]

    def extract(index: int) -> Part:
        first, last = bounds[index], bounds[index + 1]
        members = order[first:last]
        rows = whole[members].tocoo()
        inside = groups[members][rows.row] == groups[rows.col]
        hosted = (first <= host_places) & (host_places < last)
        nodes = np.concatenate([members, guests[hosted]])
        near, far = host_places[hosted] - first, np.arange(len(members), len(nodes))
        ends = (
            np.concatenate([rows.row[inside], near, far], dtype=np.int32),
            np.concatenate([places[rows.col[inside]] - first, far, near], dtype=np.int32),
        )
        weights = np.pad(rows.data[inside], (0, 2 * len(near)), constant_values=BRIDGE_WEIGHT)
        matrix = sparse.coo_array((weights, ends), shape=(len(nodes), len(nodes))).tocsr()
        return Part(network_of(matrix), nodes)

    return run_tasks(extract, range(len(bounds) - 1), threads, "cutting")


def _bridges(
    sources: Int32s, targets: Int32s, groups: Int32s, degrees: np.ndarray
) -> tuple[Int32s, Int32s]:
    """The hosts and guests of a spanning forest over the groups.

    Bridges carry every path between groups, so they go between the hubs that carried many before.
    """
    from seqgraph.lossy.growth import P
    standing = degrees * np.bincount(groups, degrees)[groups] ** P["vol"]
    order = np.argsort(-standing[sources] * standing[targets], kind="stable")
    joins, _ = spanning_forest(len(groups), groups[sources[order]], groups[targets[order]])
    sources, targets = sources[order[joins]], targets[order[joins]]
    swap = degrees[sources] > degrees[targets]
    return np.where(swap, targets, sources), np.where(swap, sources, targets)
