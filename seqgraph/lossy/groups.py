"""The groups inside which a grown layout stores its edges."""

import numpy as np

from seqgraph.arrays import Float32s, UInt32s
from seqgraph.graph import Graph
from seqgraph.lossy.louvain import Level, cluster, contract, level_of, move_nodes
from seqgraph.lossy.network import sources_of
from seqgraph.lossy.votes import vote
from seqgraph.runtime.progress import report
from seqgraph.runtime.threads import interruptibly

MERGE_SHARE = 0.2
"""The share of its groups' outer edges, beyond chance, that a merger must turn into inner ones."""


def find_groups(graph: Graph, seed: int, threads: int) -> tuple[UInt32s, Float32s]:
    """Each node's group, and the affinity of each entry of the graph's rows."""
    random = np.random.default_rng(seed)
    plain = level_of(graph)
    voted = vote(plain, random, threads)
    report("grouping", 0, 2)
    fine = interruptibly(lambda: cluster(voted, random))
    report("grouping", 1, 2)
    merged = interruptibly(lambda: _clear_mergers(contract(plain, fine), random))[fine]
    return interruptibly(lambda: move_nodes(plain, random, merged)), voted.weights


def _clear_mergers(level: Level, random: np.random.Generator) -> UInt32s:
    """Merge the groups that are the nodes of `level`, where the evidence is plain.

    Votes cut a sparse graph too finely, so its groups should merge as modularity proposes. On a
    noisy graph modularity also merges true communities, over the few edges that chance puts between
    them. Those edges are a small share of all that leave the groups, which tells the cases apart.
    """
    mergers, n = cluster(level, random), len(level.volumes)
    sources = sources_of(level.indptr)
    leaving = np.bincount(sources, level.weights, n)
    turned = np.bincount(sources, level.weights * (mergers[sources] == mergers[level.indices]), n)

    outer = np.bincount(mergers, leaving)
    by_chance = (outer**2 - np.bincount(mergers, leaving**2)) / max(outer.sum(), 1)
    clear = np.bincount(mergers, turned) - by_chance > MERGE_SHARE * outer
    _, firsts = np.unique(mergers, return_index=True)
    return np.where(clear[mergers], firsts[mergers], np.arange(n)).astype(np.uint32)
