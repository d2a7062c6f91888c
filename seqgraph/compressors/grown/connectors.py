"""The few edges between groups that a grown layout keeps, so that no component falls apart.

They carry every path between groups, so they go between the hubs of the largest groups, which
carried many before. That keeps much of the betweenness.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.community.network import Network
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import spanning_forest

_STEPS_PER_NAT = 256
"""Priorities are logarithms in 16 bits, which NumPy sorts in linear time."""


class Grouping(NamedTuple):
    """Connected groups, and connectors that join the groups of each component into a tree.

    `components` names each node's by its lowest group. Connector ``i`` leads from ``tails[i]`` to
    ``heads[i]``, the end of higher degree.
    """

    groups: Int32s
    components: Int32s
    tails: Int32s
    heads: Int32s


def connect_groups(graph: Network, groups: Int32s) -> Grouping:
    """Choose the connectors between connected `groups`, which are numbered from 0."""
    degrees = graph.degrees()
    shared = groups, node_priorities(groups, degrees)
    best = graph.reduce_rows("connecting", _candidates_in, _best_candidates, *shared)
    forest, roots = _best_forest(best, groups)
    ends = forest[:2]
    tails, heads = np.where(degrees[ends[0]] > degrees[ends[1]], ends[::-1], ends)
    return Grouping(groups, roots[groups], tails, heads)


def without_small_groups(grouping: Grouping, size: int, graph: Network) -> Grouping:
    """Drop the connectors of each component of up to `size` nodes, and make it a single group.

    One that is too large for a process keeps its groups.
    """
    groups, components, tails, heads = grouping
    small = np.bincount(components)[components] <= size
    whole = small & (np.bincount(components, graph.degrees())[components] <= graph.capacity)
    needed = ~small[tails]
    return Grouping(np.where(whole, components, groups), components, tails[needed], heads[needed])


def node_priorities(groups: Int32s, degrees: Int64s) -> Int32s:
    """A priority for each node. That of a connector is the sum over its two ends."""
    volumes = np.bincount(groups, degrees)[groups]
    return (_STEPS_PER_NAT * np.log1p(degrees * volumes)).astype(np.int32)


def _candidates_in(rows: CSR, first: int, groups: Int32s, priorities: Int32s) -> Int32s:
    """The best forest between groups in `rows`, which are those of the nodes from `first` on.

    Its three rows hold sources, targets and priorities. The best forest of all lies among these.
    """
    sources = rows.sources() + first
    once = np.flatnonzero(sources < rows.indices)
    outer = once[groups.take(sources[once]) != groups.take(rows.indices[once])]
    sources, targets = sources[outer], rows.indices[outer]
    sums = priorities.take(sources) + priorities.take(targets)
    if rows.weighted:
        sums += (_STEPS_PER_NAT * np.log(rows.weights[outer])).astype(np.int32)
    return _best_forest(np.stack([sources, targets, sums]), groups)[0]


def _best_candidates(candidates: Sequence[Int32s], groups: Int32s, priorities: Int32s) -> Int32s:
    edges = np.concatenate([np.empty((3, 0), np.int32), *candidates], axis=1)
    return _best_forest(edges, groups)[0]


def _best_forest(edges: Int32s, groups: Int32s) -> tuple[Int32s, Int32s]:
    """Kruskal's method on the groups: the edges that it takes, and each group's root."""
    order = np.argsort(-edges[2].astype(np.int16), kind="stable")
    ends = (groups.take(each.take(order)) for each in edges[:2])
    joins, roots = spanning_forest(groups.max(initial=-1) + 1, *ends)
    return edges[:, order[joins]], roots
