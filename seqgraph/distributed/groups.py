"""Consensus clustering of a sharded graph.

Synchronous moves cast a single vote, whose groups are the cores. One worker groups those as one
machine would, and the nodes settle by synchronous moves again.
"""

from functools import partial
from operator import attrgetter, itemgetter

import numpy as np

from seqgraph.arrays import Float64s, Int32s
from seqgraph.community.consensus import find_groups, group_cores
from seqgraph.community.contraction import numbered_by_size
from seqgraph.community.synchronous import (
    SUB_ROUNDS,
    Partition,
    Turn,
    after_moves,
    partition_of,
    propose_moves,
)
from seqgraph.community.votes import FINER, cores_of
from seqgraph.distributed.cluster import Remote
from seqgraph.distributed.shards import Shard, ShardedGraph, stacked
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


def find_sharded_groups(graph: ShardedGraph, resolution: float, seed: int) -> Remote:
    """Each node's group, numbered from the largest down. Every group is connected."""
    cluster, random = graph.cluster, np.random.default_rng(seed)
    if fits_one_worker(graph, graph.n_nodes):
        return cluster.submit(partial(_by_consensus, resolution, seed), *graph.shards)

    cores, contracted = _find_cores(graph, resolution, random)
    grouped = cluster.submit(partial(_group_cores, resolution, seed), cores, *contracted.shards)
    lenient = cluster.fetch("grouping", itemgetter(1), grouped)
    groups = _move_nodes(graph, lenient, random, cluster.submit(itemgetter(0), grouped))
    return cluster.submit(numbered_by_size, cluster.reduce(_united, graph.map(_pieces, groups)))


def _find_cores(
    graph: ShardedGraph, resolution: float, random: np.random.Generator
) -> tuple[Remote, ShardedGraph]:
    """Each node's core, and the graph of cores, after as many levels as make that fit."""
    level, cores = graph, graph.cluster.submit(np.arange, graph.n_nodes)
    while not fits_one_worker(level, graph.n_nodes):
        groups = _move_nodes(level, FINER * resolution, random)
        cores = graph.cluster.submit(np.take, groups, cores)
        before, level = level.n_nodes, level.contracted("contracting", groups)
        if level.n_nodes > STALLED * before:
            break
    return cores, level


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


def _by_consensus(resolution: float, seed: int, *shards: Shard) -> Int32s:
    return find_groups(stacked(*shards), resolution, seed, threads=1)


def _group_cores(
    resolution: float, seed: int, cores: Int32s, *shards: Shard
) -> tuple[Int32s, float]:
    contracted = stacked(*shards)
    voted = cores_of(contracted, [np.arange(contracted.n_nodes, dtype=np.int32)], threads=1)
    groups, lenient = group_cores(voted, resolution, np.random.default_rng(seed), threads=1)
    return groups[voted.of_nodes][cores], lenient


def _pieces(shard: Shard, groups: Int32s) -> Int32s:
    return connected_groups(shard.as_graph(), groups)


def _united(*pieces: Int32s) -> Int32s:
    """The connected pieces that several sets of edges make together, from those of each."""
    nodes = np.arange(len(pieces[0]), dtype=np.int32)
    return spanning_forest(len(nodes), np.tile(nodes, len(pieces)), np.concatenate(pieces))[1]
