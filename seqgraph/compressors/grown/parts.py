"""Parts of a graph that are laid out apart from one another.

A part holds whole groups, the edges inside them, and the connectors that start in them. The far
end of a connector enters the part as a leaf that in the end becomes one more copy of its node.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.community.network import Network, Parts
from seqgraph.compressors.grown.connectors import Grouping
from seqgraph.compressors.preferences import HUB_SHARE, preferences
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import PART_SIZE

CONNECTOR_PREFERENCE = 1
_OUTER_DISCOUNT = 4

LEAF_DISCOUNT = 3
"""Divides the preference for an edge between leaves of the tree, so the sequence follows them."""


class Part(NamedTuple):
    """A graph with preferences for weights, whose node ``i`` is node ``nodes[i]`` of the whole."""

    graph: CSR
    nodes: Int32s


def cut_into_parts(
    graph: Network,
    grouping: Grouping,
    hub_share: float = HUB_SHARE,
    finer: Int32s | None = None,
    leaves: Int32s | None = None,
) -> Parts:
    """The parts of `graph`, in the order of their groups.

    If those groups are unions of `finer` ones, edges between the finer ones get less preference.
    """
    groups, _, tails, heads = grouping
    order = np.lexsort((tails, groups[tails]))
    tail_keys = (groups[tails].astype(np.int64) << 32 | tails)[order]
    make = partial(_part, groups, tail_keys, heads[order], hub_share, finer, leaves)
    return graph.cut("cutting", make, groups, PART_SIZE)


def _part(
    groups: Int32s,
    tail_keys: Int64s,
    heads: Int32s,
    hub_share: float,
    finer: Int32s | None,
    leaves: Int32s | None,
    inner: CSR,
    members: Int32s,
) -> Part:
    """The connectors are sorted by `tail_keys`, which hold a tail's group above its number."""
    keys = groups[members].astype(np.int64) << 32 | members
    leaving = slice(*np.searchsorted(tail_keys, [keys[0], keys[-1] + 1]))
    rows = np.searchsorted(keys, tail_keys[leaving]).astype(np.int32)
    scored = preferences(inner, hub_share)
    for sets, divisor in ((finer, _OUTER_DISCOUNT), (leaves, LEAF_DISCOUNT)):
        if sets is not None:
            _lower_between(scored, sets.take(members), divisor)
    return Part(_with_leaves(scored, rows), np.concatenate([members, heads[leaving]]))


def _lower_between(graph: CSR, sets: Int32s, divisor: int) -> None:
    """Divide the preferences of edges between `sets`, but keep them above a connector's."""
    between = np.repeat(sets, graph.degrees()) != sets.take(graph.indices)
    lowered = np.maximum(graph.weights // divisor, CONNECTOR_PREFERENCE + 1)
    np.copyto(graph.weights, lowered, where=between)


def _with_leaves(graph: CSR, tails: Int32s) -> CSR:
    """Add a leaf to each of the sorted `tails`."""
    leaves = np.arange(graph.n_nodes, graph.n_nodes + len(tails))
    places = np.concatenate([graph.indptr[tails + 1], np.full(len(tails), graph.indptr[-1])])
    degrees = graph.degrees() + np.bincount(tails, minlength=graph.n_nodes)
    return CSR(
        np.cumsum(np.concatenate([[0], degrees, np.ones_like(tails)])),
        np.insert(graph.indices, places, np.concatenate([leaves, tails])),
        np.insert(graph.weights, places, CONNECTOR_PREFERENCE),
    )
