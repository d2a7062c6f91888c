"""Synchronous local moving, for a graph whose rows lie on several machines.

After "Distributed Graph Clustering using Modularity and Map Equation". A round has a few
sub-rounds, and a hash of node and round picks the one in which a node may move. The nodes of a
sub-round all choose on the same partition, so it does not matter which machine holds which rows.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Float64s, Int32s, sums_by
from seqgraph.community.moves import GroupTable, Objective, best_group, group_table
from seqgraph.community.partitions import renumbered
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at, prefetch_rows
from seqgraph.runtime.jit import kernel, prefetch

SUB_ROUNDS = 4
"""With fewer, many neighbours move at once and merely trade places."""


class Partition(NamedTuple):
    """Each node's group, numbered from 0 without gaps, and each group's strength."""

    groups: Int32s
    volumes: Float64s


class Turn(NamedTuple):
    """A sub-round of the round that the 64 random bits of `salt` stand for."""

    salt: int
    sub_round: int


def partition_of(strengths: Float64s, groups: Int32s | None = None) -> Partition:
    """The partition into `groups`; by default each node is alone."""
    groups = np.arange(len(strengths), dtype=np.int32) if groups is None else renumbered(groups)
    return Partition(groups, sums_by(groups, strengths))


def propose_moves(
    rows: CSR, first: int, strengths: Float64s, partition: Partition, resolution: float, turn: Turn
) -> Int32s:
    """The nodes that move in this `turn`, above their new groups.

    `rows` are those of the nodes from `first` on; the other arguments cover the whole graph.
    """
    nodes = np.arange(first, first + rows.n_nodes, dtype=np.int32)
    nodes = nodes[sub_rounds_of(nodes, turn.salt) == turn.sub_round]
    chosen, table = np.empty_like(nodes), group_table(partition.volumes)
    objective = Objective(strengths, resolution / (strengths.sum() or 1))
    _choose(rows, first, nodes, objective, partition.groups, table, chosen)
    return np.stack([nodes, chosen])[:, chosen != partition.groups[nodes]]


def after_moves(strengths: Float64s, partition: Partition, *moves: Int32s) -> Partition:
    """The partition once all proposed `moves` are made."""
    groups = partition.groups.copy()
    for nodes, chosen in moves:
        groups[nodes] = chosen
    return partition_of(strengths, groups)


def sub_rounds_of(nodes: Int32s, salt: int) -> Int32s:
    """The sub-round in which each node may move, by a multiply-xorshift hash."""
    mixed = nodes.astype(np.uint64) ^ np.uint64(salt)
    for _ in range(2):
        mixed *= np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    return (mixed % np.uint64(SUB_ROUNDS)).astype(np.int32)


@kernel
def _choose(
    rows: CSR,
    first: int,
    nodes: Int32s,
    objective: Objective,
    groups: Int32s,
    table: GroupTable,
    chosen: Int32s,
) -> None:
    last = len(nodes) - 1
    for index, node in enumerate(nodes):
        prefetch_rows(
            rows, nodes[min(index + 12, last)] - first, nodes[min(index + 6, last)] - first
        )
        for entry in entries(rows, nodes[min(index + 2, last)] - first):
            prefetch(groups, neighbor_at(rows, entry))
        for entry in entries(rows, nodes[min(index + 1, last)] - first):
            prefetch(table.groups, groups[neighbor_at(rows, entry)])
        chosen[index] = best_group(rows, node - first, node, objective, groups, table)
