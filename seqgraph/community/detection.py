"""From a user's graph to its groups and their tree, whatever order its nodes came in."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from seqgraph.arrays import Int32s, Labels
from seqgraph.community.consensus import find_groups
from seqgraph.community.network import LocalNetwork
from seqgraph.community.partitions import numbered_by_size
from seqgraph.community.summary import Summary, graph_of_groups, summarize
from seqgraph.community.tree import Tree, cut_into
from seqgraph.community.tree_building import build_tree
from seqgraph.graph import Graph
from seqgraph.graph.subgraphs import connected_components, in_order_of, permuted
from seqgraph.graph.weights import positive_weights, relative_weights


def canonical(graph: Graph, *, by_component: bool = True) -> tuple[Graph, Int32s]:
    """A simple graph with its nodes in a fixed order, and the old number of each.

    Labels are sorted if they can be, and `by_component` the larger components come first. Random
    choices go by position, so they depend neither on the input's order nor on small components.
    """
    order = _by_label(graph.nodes)
    if by_component and (components := connected_components(graph.csr)).any():
        order = order.take(in_order_of(-np.bincount(components).take(components.take(order))))
    if (order[:-1] < order[1:]).all():
        return graph, order
    indptr, indices, weights = permuted(graph.csr, order)
    weighted = graph.weighted and len(indices)
    return Graph(graph.nodes[order], indptr, indices, False, weights if weighted else None), order


def in_canonical_order(graph: Graph, detect: Callable[[Graph], Int32s]) -> Int32s:
    """The communities that `detect` finds in the :func:`canonical` graph, from the largest down."""
    ordered, order = canonical(graph)
    communities = np.empty(len(order), np.int32)
    communities[order] = detect(ordered)
    return numbered_by_size(communities)


def detect_groups(graph: Graph, resolution: float, seed: int, threads: int) -> Int32s:
    """The groups of a simple graph without negative weights."""

    def detect(ordered: Graph) -> Int32s:
        return find_groups(LocalNetwork(relative_weights(ordered)[0], threads), resolution, seed)

    return in_canonical_order(graph, detect)


def detect_count(graph: Graph, count: int, resolution: float, seed: int, threads: int) -> Int32s:
    """Exactly `count` communities of such a graph, from its groups at `resolution`."""

    def detect(ordered: Graph) -> Int32s:
        network = LocalNetwork(relative_weights(ordered)[0], threads)
        groups = find_groups(network, resolution, seed)
        summary = summarize(positive_weights(ordered), groups, threads)
        return cut_into(tree_of(ordered, summary, resolution, seed, threads), summary, count)

    return in_canonical_order(graph, detect)


def tree_of(graph: Graph, summary: Summary, resolution: float, seed: int, threads: int) -> Tree:
    """The tree of such a graph, around the groups of its whole `summary`."""
    rows, unit = relative_weights(graph)
    network, between = LocalNetwork(rows, threads), graph_of_groups(summary.weights, unit)
    return build_tree(network, rows.strengths(), summary.groups, between, resolution, seed, unit)


def _by_label(labels: Labels) -> Int32s:
    with suppress(TypeError, ValueError):  # labels that cannot be compared keep their order
        if not (labels[:-1] < labels[1:]).all():
            return np.argsort(labels, kind="stable").astype(np.int32)
    return np.arange(len(labels), dtype=np.int32)
