"""Consensus clustering: the groups that a lossy file keeps, and ``cluster``'s default.

Votes cut a sparse graph too finely, so their groups should merge and trade cores as modularity
proposes. On a noisy graph modularity also merges true communities, over the few edges that chance
puts between them. Those are a small share of all that leave them, which tells the cases apart.
"""

import numpy as np

from seqgraph.arrays import Float64s, Int32s
from seqgraph.community.contraction import contract, numbered_by_size, renumbered
from seqgraph.community.louvain import louvain
from seqgraph.community.modularity import modularity, modularity_of_contraction
from seqgraph.community.moves import move_nodes
from seqgraph.community.votes import Cores, find_cores
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import connected_groups
from seqgraph.runtime.notices import report
from seqgraph.runtime.threads import interruptibly

CLEAR_SHARE = 0.15
"""A merger or a move is clear if it turns this share of outer weight, beyond chance, inward."""

CLEAR_GAIN = 0.03
"""A merger is also clear if its gain in modularity is this share of what it absorbs."""

LENIENCE, LENIENCE_PER_MODULARITY = 0.3, 0.7
"""Nodes settle at a resolution that is lower by this share, or a large group would shed its fringe.

That costs a little modularity, so where there is little, it is lower by no more than this times it.
"""

WEAK, LEAP, FEW_GROUPS = 0.3, 1.15, 8
"""Groups of weak modularity take every merger, if that multiplies it by so much.

Any gain will do if few groups remain, since those are far above the resolution limit.
"""


def find_groups(graph: CSR, resolution: float, seed: int, threads: int) -> Int32s:
    """Each node's group, numbered from the largest down. Every group is connected.

    `graph` is undirected, and may be a contraction, with self-loops.
    """
    if not len(graph.indices):
        return np.arange(graph.n_nodes, dtype=np.int32)
    random = np.random.default_rng(seed)
    cores = find_cores(graph, resolution, random, threads)

    def settle() -> Int32s:
        groups, lenient = group_cores(cores, resolution, random, threads)
        groups = renumbered(move_nodes(graph, lenient, random, groups[cores.of_nodes]))
        merged = _last_mergers(graph, groups, resolution, random, threads)
        if merged.max() < groups.max():
            groups = move_nodes(graph, lenient, random, merged)
        return numbered_by_size(connected_groups(graph, groups))

    report("grouping")
    return interruptibly(settle)


def group_cores(
    cores: Cores, resolution: float, random: np.random.Generator, threads: int
) -> tuple[Int32s, float]:
    """Each core's group, and the resolution at which nodes should then settle."""
    groups = louvain(cores.voted, resolution, random, threads)
    groups = _clear_mergers(contract(cores.plain, groups, threads), resolution, random)[groups]
    groups = renumbered(_clear_moves(cores.plain, groups, resolution, random))
    affordable = LENIENCE_PER_MODULARITY * max(modularity(cores.plain, groups, resolution), 0)
    return groups, resolution - min(LENIENCE * resolution, affordable)


def _last_mergers(
    graph: CSR, groups: Int32s, resolution: float, random: np.random.Generator, threads: int
) -> Int32s:
    """Merge the pieces of a large community, which are plain only once its nodes have settled."""
    between = contract(graph, groups, threads)
    if (before := modularity_of_contraction(between.matrix(), resolution)) < WEAK:
        merged = louvain(between, resolution, random)[groups]
        merged = renumbered(move_nodes(graph, resolution, random, merged))
        needed = LEAP if merged.max() >= FEW_GROUPS else 1
        if modularity(graph, merged, resolution) > needed * abs(before):
            return merged
    return _clear_mergers(between, resolution, random)[groups]


def _clear_mergers(graph: CSR, resolution: float, random: np.random.Generator) -> Int32s:
    """Merge the groups that are the nodes of `graph`, where the evidence is plain."""
    mergers, volumes = louvain(graph, resolution, random), graph.strengths()
    leaving, turned = _outer_weights(graph, mergers)
    outer, inward = np.bincount(mergers, leaving), np.bincount(mergers, turned)
    largest = np.zeros(len(outer))
    np.maximum.at(largest, mergers, volumes)
    absorbed = np.bincount(mergers, volumes) - largest

    clear = inward - _by_chance(mergers, leaving) > CLEAR_SHARE * outer
    clear |= inward - resolution * _by_chance(mergers, volumes) > 2 * CLEAR_GAIN * absorbed
    return renumbered(np.where(clear[mergers], mergers, len(outer) + np.arange(len(mergers))))


def _clear_moves(
    graph: CSR, groups: Int32s, resolution: float, random: np.random.Generator
) -> Int32s:
    """Move the nodes of `graph`, which are cores, between `groups` where the evidence is plain."""
    moved = move_nodes(graph, resolution, random, groups)
    leaving, turned = _outer_weights(graph, moved)
    by_chance = leaving * (np.bincount(moved, leaving)[moved] - leaving) / (leaving.sum() or 1)
    return np.where(turned - by_chance > CLEAR_SHARE * leaving, moved, groups)


def _outer_weights(graph: CSR, groups: Int32s) -> tuple[Float64s, Float64s]:
    """For each node, the weight of its edges to other nodes, and to those of its own group."""
    sources = graph.sources()
    outer = graph.weights * (sources != graph.indices)
    within = outer * (groups[sources] == groups[graph.indices])
    return graph._replace(weights=outer).strengths(), graph._replace(weights=within).strengths()


def _by_chance(groups: Int32s, ends: Float64s) -> Float64s:
    """The weight between each group's nodes if their edge `ends` were paired at random."""
    return (np.bincount(groups, ends) ** 2 - np.bincount(groups, ends**2)) / (ends.sum() or 1)
