"""Consensus clustering: the groups that a lossy file keeps, and ``cluster``'s default.

An *ensemble* of base partitions is drawn, each the first level of the Louvain method in a random
order. Nodes that all of them keep together form a *core*. The cores merge by the Louvain method,
wherever a merge is supported by more than chance. Then single nodes settle, and the last two steps
repeat until merges add next to nothing.
"""

from functools import reduce
from typing import NamedTuple, Self

import numpy as np

from seqgraph.arrays import Float32s, Float64s, Int32s, sums_by
from seqgraph.community.louvain import Counts, louvain, merge_thresholds
from seqgraph.community.moves import Objective
from seqgraph.community.network import Network
from seqgraph.community.partitions import intersection, modularity_of_sums, numbered_by_size
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at
from seqgraph.runtime.jit import kernel
from seqgraph.runtime.notices import report

ENSEMBLE_SIZE = 2
"""The fewest base partitions that can disagree."""

BASE_RESOLUTION = 2.5
"""Base partitions use this times the resolution, since later steps never split a core."""

MAX_ENSEMBLES = 4
"""While the base partitions cut most of the edge weight, another ensemble groups the cores."""

COASSOCIATION_WEIGHT = 4.0
"""For that ensemble, an edge counts 1 + this times its co-association."""

SETTLING_DISCOUNT = 0.7
"""Nodes settle at a resolution that is lower by this times the modularity, as a share.

A large group would otherwise shed its weakly linked members as small groups of their own.
"""

_MAX_ROUNDS, _TOLERANCE = 8, 1e-4


class Contraction(NamedTuple):
    """Each input node's group, and the graph of those groups with their volumes and counts."""

    groups: Int32s
    graph: Network
    volumes: Float64s
    counts: Counts

    @classmethod
    def of(cls, graph: Network) -> Self:
        """The input itself, with each node as a group."""
        degrees = graph.degrees().astype(np.float64)
        counts = Counts(np.ones(len(degrees)), degrees, np.zeros(len(degrees)))
        return cls(np.arange(len(degrees), dtype=np.int32), graph, graph.strengths(), counts)

    def merged(self, partition: Int32s) -> Self:
        """The contraction by a `partition` of this one's groups."""
        groups, graph = partition.take(self.groups), self.graph.contract(partition)
        volumes = sums_by(partition, self.volumes)
        return type(self)(groups, graph, volumes, self.counts.of_groups(partition))

    def penalty(self, resolution: float) -> float:
        return resolution / (self.volumes.sum() or 1)

    def modularity(self, resolution: float) -> float:
        inner = self.volumes.sum() - self.graph.strengths().sum()
        return modularity_of_sums(inner, self.volumes, resolution)


def find_groups(graph: Network, resolution: float, seed: int) -> Int32s:
    """Each node's group, numbered from the largest down. Every group is connected."""
    nodes, random = Contraction.of(graph), np.random.default_rng(seed)
    if not nodes.volumes.any():
        return nodes.groups
    report("finding cores")
    cores = find_cores(nodes, resolution, random)
    report("merging cores")
    found = merge(cores, resolution, random)
    for _ in range(_MAX_ROUNDS):
        (moved,) = graph.move(settling(nodes, found, resolution), [random], found.groups)
        settled = nodes.merged(moved)
        found = merge(settled, resolution, random)
        if found.modularity(resolution) - settled.modularity(resolution) < _TOLERANCE:
            break
    return numbered_by_size(graph.connected_groups(found.groups))


def find_cores(nodes: Contraction, resolution: float, random: np.random.Generator) -> Contraction:
    """The cores of one ensemble, or on a noisy graph those of several, each over the last's."""
    cores, weighted, total = nodes, nodes.graph, nodes.volumes.sum()
    objective = base = Objective(nodes.volumes, nodes.penalty(BASE_RESOLUTION * resolution))
    for _ in range(MAX_ENSEMBLES):
        ensemble = weighted.move(objective, random.spawn(ENSEMBLE_SIZE))
        shared = reduce(intersection, ensemble)
        cores = cores.merged(shared)
        labels = np.empty((len(cores.volumes), ENSEMBLE_SIZE), np.int32)
        labels[shared] = np.stack(ensemble, axis=1)
        weighted = cores.graph.reweighted(_by_coassociation, labels)

        outer, raised = cores.graph.strengths(), weighted.strengths()
        cut = outer.sum() - (raised.sum() - outer.sum()) / COASSOCIATION_WEIGHT
        if 2 * cut <= total:
            break
        strengths = raised + (1 + COASSOCIATION_WEIGHT) * (cores.volumes - outer)
        thresholds = min(resolution, 1) * merge_thresholds(cores.volumes, outer, cores.counts)
        objective = Objective(strengths, BASE_RESOLUTION * resolution / strengths.sum(), thresholds)
    if objective is base:
        return cores
    # Cores of cores have stray members, which would mislead the merges.
    return nodes.merged(nodes.graph.move(base, [random], cores.groups)[0])


def settling(nodes: Contraction, found: Contraction, resolution: float) -> Objective:
    """What single nodes maximise, once groups have been `found`."""
    lower = resolution * (1 - SETTLING_DISCOUNT * max(found.modularity(resolution), 0))
    return Objective(nodes.volumes, nodes.penalty(lower))


def merge(
    level: Contraction, resolution: float, random: np.random.Generator, margin: float = 1.0
) -> Contraction:
    """Make the merges that are supported. Below resolution 1, they need that much less support."""
    penalty, strictness = level.penalty(resolution), margin * min(resolution, 1)
    partition = louvain(level.graph, level.volumes, penalty, random, level.counts, strictness)
    return level.merged(partition) if partition.max() + 1 < len(partition) else level


def _by_coassociation(rows: CSR, first: int, labels: Int32s) -> Float32s:
    """``labels[u]`` holds the group of node u in each base partition."""
    weights = rows.weights.copy()
    _raise_weights(rows, first, labels, COASSOCIATION_WEIGHT / labels.shape[1], weights)
    return weights


@kernel
def _raise_weights(rows: CSR, first: int, labels: Int32s, step: float, weights: Float32s) -> None:
    for row in range(len(rows.indptr) - 1):
        for entry in entries(rows, row):
            together = 0
            for each in range(labels.shape[1]):
                together += labels[first + row, each] == labels[neighbor_at(rows, entry), each]
            weights[entry] *= 1 + step * together
