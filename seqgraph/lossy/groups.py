"""The groups inside which a grown layout stores its edges."""

import numpy as np

from seqgraph.arrays import Float32s, Int32s
from seqgraph.graph import Graph
from seqgraph.lossy.louvain import Level, cluster, contract, move_nodes, renumbered
from seqgraph.lossy.network import sources_of
from seqgraph.lossy.votes import vote
from seqgraph.runtime.threads import run_tasks

MERGE_SHARE = 0.2
"""The share of its groups' outer edges, beyond chance, that a merger must turn into inner ones."""


def find_groups(graph: Graph, seed: int, threads: int) -> tuple[Int32s, Float32s]:
    """Each node's group, and the affinity of each entry of the graph's rows."""
    random = np.random.default_rng(seed)
    degrees = np.diff(graph.indptr).astype(np.float32)
    plain = Level(graph.indptr, graph.indices, np.ones(len(graph.indices), np.float32), degrees)
    voted, groups = vote(plain, random, threads)
    steps = (
        lambda groups: renumbered(cluster(voted, random)),
        lambda groups: _clear_mergers(contract(plain, groups), random)[groups],
        lambda groups: move_nodes(plain, random, groups),
    )
    for step in steps:
        [groups] = run_tasks(step, [groups], 1, "grouping")
    return groups, voted.weights


def _clear_mergers(level: Level, random: np.random.Generator) -> Int32s:
    """Merge the groups that are the nodes of `level`, where the evidence is plain.

    Votes cut a sparse graph too finely, so its groups should merge as modularity proposes. On a
    noisy graph modularity also merges true communities, over the few edges that chance puts between
    them. Those edges are a small share of all that leave the groups, which tells the cases apart.
    """
    mergers = cluster(level, random)
    owners = mergers[sources_of(level.indptr)]
    outer = np.bincount(owners, level.weights, len(mergers))
    turned = np.bincount(owners, level.weights * (owners == mergers[level.indices]), len(mergers))
    own = np.bincount(sources_of(level.indptr), level.weights, len(mergers))
    by_chance = (outer**2 - np.bincount(mergers, own**2, len(mergers))) / max(outer.sum(), 1)
    clear = turned - by_chance > MERGE_SHARE * outer
    _, firsts = np.unique(mergers, return_index=True)
    return np.where(clear[mergers], firsts[mergers], np.arange(len(mergers))).astype(np.int32)
