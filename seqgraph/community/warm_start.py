"""Updating the communities of an earlier version of a graph, and keeping their numbers.

The detector's own steps run from the earlier communities: each is split, they merge, and single
nodes settle. Every step has a margin in their favour, so that another random order, or a few
changed edges, leaves them as they are.
"""

from functools import partial

import numpy as np

from seqgraph.arrays import Float64s, Int32s, Int64s, sums_by
from seqgraph.community.consensus import BASE_RESOLUTION, Contraction, merge, settling
from seqgraph.community.louvain import Counts, louvain
from seqgraph.community.moves import Objective, move_nodes
from seqgraph.community.network import LocalNetwork
from seqgraph.community.partitions import numbered_by_size, renumbered
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import inner_edges
from seqgraph.runtime.notices import report

NEW = -1
"""The earlier community of a node that had none."""

MARGIN = 1.7
"""A merge must pass this times its threshold.

Pieces part only if they would not merge at the resolution over this, with the threshold over its
square: the detector may have joined them while they were small, and their thresholds low.
"""

SPLIT_SHARE = 0.1
"""A group stays whole unless this share of its volume would leave its largest piece."""

MOVE_SHARE = 0.05
"""A node changes its group only for a gain of this share of its strength."""

_SWEEPS = 2


def update_groups(graph: LocalNetwork, earlier: Int64s, resolution: float, seed: int) -> Int32s:
    """Each node's group, numbered from 0, from its `earlier` one or NEW. Groups are connected."""
    nodes, random = Contraction.of(graph), np.random.default_rng(seed)
    if not nodes.volumes.any():
        return nodes.groups
    penalty, is_new = nodes.penalty(resolution), earlier == NEW
    groups = renumbered(np.where(is_new, earlier.max() + 1 + nodes.groups, earlier))

    split = partial(
        _pieces, penalty=penalty / MARGIN, strictness=min(resolution, 1) / MARGIN**2, seed=seed
    )
    columns = groups, nodes.volumes, nodes.counts.degrees
    pieces, at_home, count = np.empty_like(groups), np.empty(len(groups)), 0
    for members, (own, inner) in graph.map_parts("splitting", split, groups, *columns):
        pieces[members], at_home[members], count = count + own, inner, count + own.max() + 1

    report("merging")
    regrouped = _with_new_groups(graph.rows, nodes, pieces, at_home, penalty, random)
    found = merge(nodes.merged(regrouped), resolution, random, MARGIN)

    objective = settling(nodes, found, resolution)._replace(thresholds=MOVE_SHARE * nodes.volumes)
    # No move can pay for a node that has enough of its weight at home, unless that was split.
    penalties = objective.penalty * found.volumes.take(found.groups)
    unsettled = 2 * at_home < (1 + penalties - MOVE_SHARE) * nodes.volumes
    unsettled |= np.bincount(pieces).take(pieces) < np.bincount(groups).take(groups)
    moved = move_nodes(graph.rows, objective, random, found.groups, unsettled=unsettled)
    return graph.connected_groups(moved)


def _pieces(
    inner: CSR,
    groups: Int32s,
    volumes: Float64s,
    degrees: Float64s,
    *,
    penalty: float,
    strictness: float,
    seed: int,
) -> tuple[Int32s, Float64s]:
    """The pieces that groups fall into, and each node's weight inside its group."""
    at_home, random = inner.strengths(), np.random.default_rng(seed)
    blocks = renumbered(move_nodes(inner, Objective(volumes, penalty), random, sweeps=_SWEEPS))
    counts = Counts(np.ones(len(groups)), degrees, volumes - at_home).of_groups(blocks)
    graph = LocalNetwork(inner).contract(blocks)
    pieces = louvain(graph, sums_by(blocks, volumes), penalty, random, counts, strictness)[blocks]

    groups, largest = renumbered(groups), np.zeros(len(groups))
    np.maximum.at(largest, groups, sums_by(pieces, volumes).take(pieces))
    is_whole = largest.take(groups) >= (1 - SPLIT_SHARE) * sums_by(groups, volumes).take(groups)
    return renumbered(np.where(is_whole, groups, len(groups) + pieces)), at_home


def _with_new_groups(
    graph: CSR,
    nodes: Contraction,
    groups: Int32s,
    at_home: Float64s,
    penalty: float,
    random: np.random.Generator,
) -> Int32s:
    """Let nodes that have most of their weight outside their groups form groups of their own.

    A new group stands if its members are linked more to one another than they were at home.
    """
    loose = np.flatnonzero(2 * at_home < nodes.volumes).astype(np.int32)
    among, volumes = graph.induced(loose), nodes.volumes.take(loose)
    (found,) = LocalNetwork(among).move(Objective(volumes, BASE_RESOLUTION * penalty), [random])
    inside = sums_by(found, inner_edges(among, found).strengths())
    stands = (inside > sums_by(found, (at_home + MOVE_SHARE * nodes.volumes).take(loose))).take(
        found
    )
    groups = groups.copy()
    groups[loose[stands]] = groups.max() + 1 + found[stands]
    return renumbered(groups)


def with_earlier_numbers(groups: Int32s, earlier: Int64s, numbers: Int64s) -> Int64s:
    """Number `groups` as the `earlier` communities, of which community c was called ``numbers[c]``.

    The pair that shares most nodes is matched first. The other groups get numbers past all those.
    """
    groups, known = numbered_by_size(groups), earlier != NEW
    pairs, shared = np.unique(
        groups[known].astype(np.int64) << 32 | earlier[known], return_counts=True
    )
    matches, free = np.full(groups.max(initial=-1) + 1, NEW), np.ones(len(numbers), np.bool_)
    for pair in pairs[np.argsort(-shared, kind="stable")].tolist():
        group, community = divmod(pair, 1 << 32)
        if matches[group] == NEW and free[community]:
            matches[group], free[community] = numbers[community], False
    unused = numbers.max(initial=-1) + 1
    matches[matches == NEW] = unused + np.arange(np.count_nonzero(matches == NEW))
    return matches.take(groups)
