"""From weights as the user gave them to the positive ones that communities are found on."""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float32s, Float64s
from seqgraph.graph.csr import CSR
from seqgraph.graph.labelled import Graph
from seqgraph.runtime.notices import counted, notice

WEAKEST = 1e-12
"""No edge counts for less than this share of the heaviest."""


def without_negative_edges(graph: Graph, *, report: bool = False) -> Graph:
    """The part of a simple graph that can join nodes. `report` counts the unusable weights."""
    if graph.weights is None or (usable := is_usable(graph.weights)).all():
        return graph
    kept = ~(graph.weights < 0)
    if report:
        report_unusable(int((~kept).sum()) // 2, int((kept & ~usable).sum()) // 2)
    indptr = graph.indptr - np.searchsorted(np.flatnonzero(~kept), graph.indptr)
    return Graph(graph.nodes, indptr, graph.indices[kept], False, graph.weights[kept])


def relative_weights(graph: Graph) -> tuple[CSR, float]:
    """The rows of a simple graph with weights as shares of the heaviest, and that unit.

    So multiplying all weights by a constant changes nothing, and equal weights are no weights. An
    edge whose weight is not a positive, finite number counts as WEAKEST.
    """
    rows = CSR(graph.indptr, graph.indices)
    if graph.weights is None:
        return rows, 1.0
    unit = float(graph.weights.max(where=is_usable(graph.weights), initial=0))
    if unit == 0 or (graph.weights == unit).all():
        return rows, unit or 1.0
    return rows._replace(weights=as_shares(graph.weights, unit)), unit


def positive_weights(graph: Graph) -> CSR:
    """The rows of a graph with its own weights, and WEAKEST for any not positive and finite."""
    if graph.weights is None or (usable := is_usable(graph.weights)).all():
        return graph.csr
    weakest = WEAKEST * graph.weights.max(where=usable, initial=0) or 1.0
    return graph.csr._replace(weights=np.where(usable, graph.weights, weakest))


def strength_matrix(graph: Graph) -> sparse.csr_array:
    """The relative weights at a mean of 1, since igraph's random choices depend on the unit."""
    matrix = relative_weights(graph)[0].matrix().astype(np.float64)
    return matrix / matrix.data.mean() if matrix.nnz else matrix


def is_usable(weights: Float64s) -> np.ndarray:
    """Which weights are positive and finite."""
    return (weights > 0) & (weights < np.inf)


def as_shares(weights: Float64s, unit: float) -> Float32s:
    """Each weight as a share of `unit`, the heaviest, and at least WEAKEST."""
    shares = np.zeros(len(weights), np.float32)
    np.divide(weights, unit, out=shares, where=is_usable(weights), casting="same_kind")
    return np.maximum(shares, np.float32(WEAKEST), out=shares)


def report_unusable(n_negative: int, n_other: int) -> None:
    """Say how many edges have a negative weight, and how many a zero, infinite or missing one."""
    if n_negative:
        notice(f"communities ignore {counted(n_negative, 'edge')} with a negative weight")
    if n_other:
        notice(
            f"communities count {counted(n_other, 'edge')} with a zero, infinite or missing weight "
            "as the weakest of all"
        )
