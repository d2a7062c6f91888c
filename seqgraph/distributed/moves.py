"""Local moving on shards, in synchronous sub-rounds.

After "Distributed Graph Clustering using Modularity and Map Equation", but with whole shards taking
turns. In its turn a shard visits its own nodes one after another, while all others stay. The
shards of a sub-round start from the same partition, so it does not matter where or when they run.
"""

from collections.abc import Sequence

import numpy as np

from seqgraph.arrays import Int32s, UInt32s, sums_by
from seqgraph.community.moves import GroupTable, Objective, best_group, group_table, shuffled
from seqgraph.community.partitions import renumbered
from seqgraph.distributed.cluster import Cluster, Remote
from seqgraph.distributed.shards import Shard
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at, prefetch_rows
from seqgraph.runtime.jit import kernel, prefetch

SUB_ROUNDS = 4
"""With fewer, many neighbours move at once and merely trade places."""

SETTLED = 0.01
"""A round whose moves carry at most this share of the strength is the last."""

_MAX_ROUNDS = 16


def move_in_rounds(
    cluster: Cluster,
    shards: list[Remote],
    objective: Objective,
    randoms: Sequence[np.random.Generator],
    start: Int32s,
) -> list[Int32s]:
    """For each generator, the groups that nodes settle in from `start`. All run side by side."""
    shared, runs = cluster.put(objective), [cluster.put(start)] * len(randoms)
    moving = list(range(len(randoms)))
    for number in range(1, _MAX_ROUNDS + 1):
        checks = []
        for run in moving:
            before, runs[run] = runs[run], _round(cluster, shards, shared, randoms[run], runs[run])
            checks.append(cluster.submit(_is_settled, shared, before, runs[run]))
        settled = cluster.gather(f"moving nodes, round {number}", checks)
        if not (moving := [run for run, done in zip(moving, settled, strict=True) if not done]):
            break
    return cluster.gather("moving nodes", cluster.map(renumbered, runs))


def _round(
    cluster: Cluster,
    shards: list[Remote],
    objective: Remote,
    random: np.random.Generator,
    groups: Remote,
) -> Remote:
    """Consecutive shards tend to lie on one worker, so they get different sub-rounds."""
    blocks = [random.permutation(SUB_ROUNDS) for _ in range(0, len(shards), SUB_ROUNDS)]
    turns, seeds = np.concatenate(blocks)[: len(shards)], random.integers(2**63, size=len(shards))
    for turn in np.unique(turns):
        moves = [
            cluster.submit(_moves_in, shards[index], objective, int(seeds[index]), groups)
            for index in np.flatnonzero(turns == turn)
        ]
        groups = cluster.submit(after_moves, groups, moves)
    return groups


def _moves_in(shard: Shard, objective: Objective, seed: int, groups: Int32s) -> Int32s:
    """The nodes of `shard` that move, above their new groups."""
    order, moved = shuffled(shard.rows.n_nodes, np.random.default_rng(seed)), groups.copy()
    table = group_table(sums_by(groups, objective.strengths))
    _visit(shard.rows, shard.first, order, objective, moved, table)
    nodes = np.flatnonzero(moved != groups).astype(np.int32)
    return np.stack([nodes, moved.take(nodes)])


@kernel
def _visit(
    rows: CSR, first: int, order: UInt32s, objective: Objective, groups: Int32s, table: GroupTable
) -> None:
    """Move the node of each row once. The rows are those of the nodes from `first` on."""
    last = len(order) - 1
    for index, row in enumerate(order):
        prefetch_rows(rows, order[min(index + 12, last)], order[min(index + 6, last)])
        for entry in entries(rows, order[min(index + 2, last)]):
            prefetch(groups, neighbor_at(rows, entry))
        for entry in entries(rows, order[min(index + 1, last)]):
            prefetch(table.groups, groups[neighbor_at(rows, entry)])
        node = first + row
        best = best_group(rows, row, node, objective, groups, table)
        if best != groups[node]:
            table.groups[groups[node]].volume -= objective.strengths[node]
            table.groups[best].volume += objective.strengths[node]
            groups[node] = best


def after_moves(groups: Int32s, moves: Sequence[Int32s]) -> Int32s:
    """The groups after all `moves`. Of two singletons that would swap places, only one moves."""
    nodes, chosen = np.concatenate(moves, axis=1)
    homes, sizes = groups.take(nodes), np.bincount(groups)
    alone, leaves_for = sizes.take(homes) == 1, np.full(len(sizes), -1, np.int32)
    leaves_for[homes[alone]] = chosen[alone]
    stays = alone & (leaves_for.take(chosen) == homes) & (homes < chosen)
    after = groups.copy()
    after[nodes[~stays]] = chosen[~stays]
    return after


def _is_settled(objective: Objective, before: Int32s, after: Int32s) -> bool:
    return bool(objective.strengths[before != after].sum() <= SETTLED * objective.strengths.sum())
