"""The Louvain method, and the test of whether a merge is supported by more than chance.

In a large graph, modularity rewards the merge of any two small groups that share an edge. That is
its resolution limit. The test asks for a gain that the noise in a group's edges cannot explain.
"""

from typing import NamedTuple, Self

import numpy as np

from seqgraph.arrays import Float64s, Int32s, sums_by
from seqgraph.community.moves import NO_THRESHOLDS, Objective
from seqgraph.community.network import Network

STANDARD_DEVIATIONS = 0.85
"""A merge must gain this many standard deviations of the weight that leaves the group."""


class Counts(NamedTuple):
    """For each node of a contraction, the nodes of the input that it holds, and their degrees.

    Edges of the weight `omitted` leave it in the input, but not in the graph that is clustered.
    """

    nodes: Float64s
    degrees: Float64s
    omitted: Float64s

    def of_groups(self, groups: Int32s) -> Self:
        return type(self)(*(sums_by(groups, each) for each in self))


def merge_thresholds(volumes: Float64s, outer: Float64s, counts: Counts) -> Float64s:
    """What each group must gain, in edge weight, to join another: z · w̄ · √((d + 1) · c).

    The `outer` weight that leaves a group is taken as a Poisson count of d edges of its mean weight
    w̄. c is the share of its inner edges that a spanning tree does not need. A node or a tree has
    nothing to show that it is a community, so it moves freely.

    >>> path, clique = (10.0, 2, 5, 10, 0), (22.0, 2, 5, 22, 0)
    >>> volumes, outer, *counts = np.array([path, clique]).T
    >>> merge_thresholds(volumes, outer, Counts(*counts)).round(2).tolist()
    [0.0, 1.14]
    """
    mean, outer = volumes / np.maximum(counts.degrees, 1), outer + counts.omitted
    inner = (volumes - outer) / 2
    surplus = np.where(counts.nodes > 1, inner - mean * (counts.nodes - 1), 0)
    share = np.divide(surplus, inner, out=np.zeros(len(inner)), where=surplus > 0)
    return STANDARD_DEVIATIONS * np.sqrt(mean * (outer + mean) * share)


def louvain(
    graph: Network,
    strengths: Float64s,
    penalty: float,
    random: np.random.Generator,
    counts: Counts | None = None,
    strictness: float = 1.0,
) -> Int32s:
    """Each node's community. With `counts`, a move must gain `strictness` times its threshold.

    Nodes move, the groups are contracted and clustered in the same way, and nodes move again.
    """
    thresholds = NO_THRESHOLDS
    if counts:
        thresholds = strictness * merge_thresholds(strengths, graph.strengths(), counts)
    objective, below = Objective(strengths, penalty, thresholds), random.spawn(1)[0]
    (groups,) = graph.move(objective, [random])
    if groups.max(initial=-1) + 1 == len(groups):
        return groups
    coarser = counts and counts.of_groups(groups)
    volumes = sums_by(groups, strengths)
    merged = louvain(graph.contract(groups), volumes, penalty, below, coarser, strictness)
    if merged.max() + 1 == len(merged):
        return groups
    return graph.move(objective, [random], merged.take(groups))[0]
