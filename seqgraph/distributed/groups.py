"""Consensus clustering of a sharded graph.

Synchronous moves cast a single vote, whose groups are the cores. One worker groups those as one
machine would, and the nodes settle by synchronous moves again.
"""

from functools import partial
from operator import attrgetter

import numpy as np

from seqgraph.arrays import Float64s, Int32s
from seqgraph.community.synchronous import (
    SUB_ROUNDS,
    Partition,
    Turn,
    after_moves,
    partition_of,
    propose_moves,
)
from seqgraph.distributed.cluster import Remote
from seqgraph.distributed.shards import Shard, ShardedGraph
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import connected_groups, spanning_forest

FITTING_ENTRIES = 2**23
"""One worker takes a graph of this many entries, or of one for each node of the input."""

MOST_ROUNDS = 16

SETTLED = 0.01
"""A round in which less than this share of the nodes moves is the last."""

STALLED = 0.9
"""A level that leaves more than this share of its nodes is the last, whether it fits or not."""


def fits_one_worker(graph: ShardedGraph, input_nodes: int) -> bool:
    """Whether `graph` is no larger than what a worker holds anyway."""
    return graph.n_entries <= max(FITTING_ENTRIES, input_nodes)


def _move_nodes(
    graph: ShardedGraph, resolution: float, random: np.random.Generator, start: Remote = None
) -> Remote:
    """The groups that nodes settle in from those of `start`; by default each starts alone."""
    cluster, strengths = graph.cluster, graph.per_node(CSR.strengths)
    partition = cluster.submit(partition_of, strengths, start)
    for number, salt in enumerate(random.integers(2**63, size=MOST_ROUNDS).tolist(), 1):
        counts = []
        for sub_round in range(SUB_ROUNDS):
            propose = partial(_propose, resolution, Turn(salt, sub_round))
            moves = graph.map(propose, strengths, partition)
            partition = cluster.submit(after_moves, strengths, partition, *moves)
            counts.append(cluster.submit(_count_moves, *moves))
        if sum(cluster.gather(f"moving nodes, round {number}", counts)) < SETTLED * graph.n_nodes:
            break
    return cluster.submit(attrgetter("groups"), partition)


def _propose(
    resolution: float, turn: Turn, shard: Shard, strengths: Float64s, partition: Partition
) -> Int32s:
    return propose_moves(shard.rows, shard.first, strengths, partition, resolution, turn)


def _count_moves(*moves: Int32s) -> int:
    return sum(each.shape[1] for each in moves)


def _pieces(shard: Shard, groups: Int32s) -> Int32s:
    return connected_groups(shard.as_graph(), groups)


def _united(*pieces: Int32s) -> Int32s:
    """The connected pieces that several sets of edges make together, from those of each."""
    nodes = np.arange(len(pieces[0]), dtype=np.int32)
    return spanning_forest(len(nodes), np.tile(nodes, len(pieces)), np.concatenate(pieces))[1]
