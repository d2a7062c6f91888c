"""Edge affinities from cheap votes, after "Ensemble Clustering for Graphs".

A vote is the first level of the Louvain method in a random order. It is for each edge whose ends it
puts in one group.
"""

from functools import partial

import numpy as np

from seqgraph.arrays import Int32s
from seqgraph.lossy.louvain import Level, move_nodes
from seqgraph.runtime.jit import kernel
from seqgraph.runtime.threads import run_tasks

ROUNDS = 2
"""Each round votes on the graph as the round before has weighted it, which sharpens weak signs."""

VOTES_PER_ROUND = 4

FLOOR = 0.03
"""The affinity of an edge without a vote; one with every vote has 1."""


def vote(plain: Level, random: np.random.Generator, threads: int) -> tuple[Level, Int32s]:
    """The graph weighted by affinity, and the groups of its last vote."""
    level = plain
    for _ in range(ROUNDS):
        voters = random.spawn(VOTES_PER_ROUND)
        votes = run_tasks(partial(move_nodes, level), voters, threads, "voting")
        level = plain._replace(
            weights=np.empty_like(plain.weights), volumes=np.empty_like(plain.volumes)
        )
        _tally(np.stack(votes, axis=1), FLOOR, level)
    return level, votes[-1]


@kernel
def _tally(votes: Int32s, floor: float, level: Level) -> None:
    n_nodes, n_votes = votes.shape
    step = (1 - floor) / n_votes
    for node in range(n_nodes):
        volume = 0.0
        for edge in range(level.indptr[node], level.indptr[node + 1]):
            ayes = 0
            for voter in range(n_votes):
                ayes += votes[node, voter] == votes[level.indices[edge], voter]
            level.weights[edge] = floor + step * ayes
            volume += level.weights[edge]
        level.volumes[node] = volume
