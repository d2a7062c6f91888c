"""Lining up the nodes of a graph with those of the edges that a compression stored of it."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np

from seqgraph.arrays import Int64s, Labels
from seqgraph.errors import ParameterError
from seqgraph.graph.building import graph_from_matrix, simplified
from seqgraph.graph.labelled import Graph
from seqgraph.runtime.notices import counted

Value = TypeVar("Value")


def aligned(original: Graph, *stored: Graph) -> Graph:
    """The simple graph of `original`, with its weights, in the node order of the `stored` graphs.

    It is refused unless it has just their nodes, and each of their edges.
    """
    original = in_order_of(original, stored[0].nodes)
    for each in stored:
        if lacking := count_lacking(original, each):
            raise _mismatch(f"it stores {counted(lacking, 'edge')} that the graph lacks")
    return original


def in_order_of(graph: Graph, nodes: Labels) -> Graph:
    """The simple graph of `graph`, in the order of a file's `nodes`; other nodes are refused."""
    graph = simplified(graph)
    if np.array_equal(graph.nodes, nodes):
        return graph
    rows = _rows_of(graph.nodes, nodes)
    return graph_from_matrix(graph.nodes[rows], graph.csr.matrix()[rows][:, rows], directed=False)


def count_lacking(original: Graph, stored: Graph) -> int:
    """How many `stored` edges the simple graph `original`, which has the same rows, lacks."""
    return int((simplified(stored).to_scipy() > original.to_scipy()).nnz // 2)


def _mismatch(reason: str) -> ParameterError:
    """The error for a compressed graph that is another graph's."""
    return ParameterError(
        f"the compressed graph was not made from this graph: {reason}; "
        "give the graph that was compressed"
    )


def renamed_to_match(
    by_node: dict[Hashable, Value], nodes: Iterable[Hashable]
) -> dict[Hashable, Value]:
    """Let node 7 and node "7" meet: one text label in a file makes all its labels text.

    A label that stands in `nodes` as it is keeps its meaning.

    >>> renamed_to_match({"7": "x", "ann": "y"}, [7, 8])
    {7: 'x', 'ann': 'y'}
    """
    known = set(nodes)
    if known.issuperset(by_node):
        return by_node
    by_text = {str(node): node for node in known if node not in by_node}
    return {
        node if node in known else by_text.get(str(node), node): value
        for node, value in by_node.items()
    }


def _rows_of(nodes: Labels, stored: Labels) -> Int64s:
    """For each of the `stored` nodes, its row among `nodes`."""
    if len(nodes) != len(stored):
        raise _mismatch(f"it has {counted(len(stored), 'node')}, not {len(nodes):,}")
    labels = nodes.tolist()
    places = renamed_to_match({node: row for row, node in enumerate(stored.tolist())}, labels)
    for label in labels:
        if label not in places:
            raise _mismatch(f"it has no node {label!r}")
    return np.argsort([places[label] for label in labels])
