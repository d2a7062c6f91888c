"""A score for how much each edge is worth storing: a byte from 1 to FULL_PREFERENCE."""

import numpy as np

from seqgraph.arrays import Bytes, Float32s
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at
from seqgraph.runtime.jit import kernel

FULL_PREFERENCE = 255

HUB_SHARE = 0.5
"""The share of a preference that depends on the edge leading to a hub."""

WEIGHT_SHARE = 0.97
"""The share that depends on its weight, in a weighted graph."""


def preferences(graph: CSR, hub_share: float = HUB_SHARE) -> CSR:
    """The same rows, with preferences for weights.

    An edge is preferred if one end is near the largest neighbour of the other: edges to hubs hold a
    large community together, where the rest would let it fall into pieces. A weight counts against
    the heaviest at both ends, so that the weak parts of a graph keep their own strongest edges.
    """
    largest, heaviest = np.zeros((2, graph.n_nodes), np.float32)
    scores, degrees = np.empty(len(graph.indices), np.uint8), graph.degrees().astype(np.float32)
    _prefer(graph, degrees, hub_share, largest, heaviest, scores)
    return graph._replace(weights=scores)


@kernel
def _prefer(
    graph: CSR,
    degrees: Float32s,
    hub_share: float,
    largest: Float32s,
    heaviest: Float32s,
    scores: Bytes,
) -> None:
    weighted = len(graph.weights) > 0
    for node in range(len(degrees)):
        for entry in entries(graph, node):
            largest[node] = max(largest[node], degrees[neighbor_at(graph, entry)])
            if weighted:
                heaviest[node] = max(heaviest[node], graph.weights[entry])
    for node in range(len(degrees)):
        for entry in entries(graph, node):
            other = neighbor_at(graph, entry)
            hub_score = max(degrees[other] / largest[node], degrees[node] / largest[other])
            share = 1 - hub_share + hub_share * hub_score
            if weighted:
                relative = graph.weights[entry] / np.sqrt(heaviest[node] * heaviest[other])
                share *= 1 - WEIGHT_SHARE + WEIGHT_SHARE * relative
            scores[entry] = FULL_PREFERENCE * share
