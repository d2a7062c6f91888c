"""Building a graph from edges or a matrix, and simplifying one.

Two rules settle the weights everywhere. Repeats of an edge add up. Where direction is dropped, the
heavier of two opposite arcs stands for both, so a symmetric matrix is not doubled, unless the user
asks for their sum.
"""

import logging

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s, Labels
from seqgraph.graph.csr import csr_of
from seqgraph.graph.labelled import Graph
from seqgraph.limits import check_graph_size
from seqgraph.runtime.notices import counted, notice

input_logger = logging.getLogger("seqgraph.input")
"""Says what was read from a file, at the level INFO, which the command line turns on."""

_LARGER = "the larger weight; sum_opposite=True (--sum-opposite) in reading adds the two"


def graph_from_matrix(nodes: Labels, matrix: sparse.csr_array, directed: bool) -> Graph:
    """The graph whose edges are the stored entries, zeros too. It takes over the matrix's arrays.

    The matrix has no duplicate entries, and is symmetric unless `directed`.
    """
    if matrix.dtype == np.bool_ or (matrix.data == 1).all():
        indptr, indices, _ = csr_of(matrix)
        return Graph(nodes, indptr, indices, directed)
    indptr, indices, weights = csr_of(matrix, np.float64)
    return Graph(nodes, indptr, indices, directed, weights)


def graph_from_edges(
    nodes: Labels,
    sources: NDArray[np.integer],
    targets: NDArray[np.integer],
    *,
    directed: bool,
    weights: Float64s | None = None,
    sum_opposite: bool = False,
) -> Graph:
    """Build a graph from edges given as indices into `nodes`, and say what became of repeats.

    An undirected edge may be listed in both directions; only the same pair in the same order counts
    as a repeat.
    """
    check_graph_size(len(nodes), len(sources))
    ends = (sources.astype(np.int32, copy=False), targets.astype(np.int32, copy=False))
    values = np.ones(len(sources), np.bool_) if weights is None else weights
    matrix = sparse.coo_array((values, ends), shape=(len(nodes), len(nodes))).tocsr()
    if repeats := len(sources) - matrix.nnz:
        if weights is not None:
            _add_again_in_order(matrix, *ends, weights)
        report_repeats(repeats, weights is not None)
    if directed:
        return graph_from_matrix(nodes, matrix, directed)
    symmetric = symmetrized(matrix, add=sum_opposite)
    if weights is not None:
        report_signs(count_opposite_signs(matrix) // 2, sum_opposite)
        if not sum_opposite and symmetric.nnz < 2 * matrix.nnz:
            report_unequal(count_unequal(matrix))
    return graph_from_matrix(nodes, symmetric, directed)


def sums_of_repeats(
    sources: Int32s, targets: Int32s, weights: Float64s, counts: Int64s | None = None
) -> Float64s:
    """The weight of each distinct edge, in CSR order, where row i stands `counts[i]` times.

    Equal terms are multiplied and the others added by size, so that no digit depends on the order
    of the rows, or on which of them were counted beforehand.
    """
    keys = sources.astype(np.int64) << 32 | targets
    order = np.lexsort((weights, keys))
    keys, weights = keys[order], weights[order]
    firsts = np.flatnonzero(np.r_[True, (keys[1:] != keys[:-1]) | (weights[1:] != weights[:-1])])
    times = np.add.reduceat(np.ones_like(order) if counts is None else counts[order], firsts)
    with np.errstate(over="ignore", invalid="ignore"):
        terms = weights[firsts] * times
        return np.add.reduceat(terms, np.flatnonzero(np.diff(keys[firsts], prepend=-1)))


def report_repeats(count: int, weighted: bool) -> None:
    """Say what became of `count` repeated edges."""
    repeats = counted(count, "repeated edge")
    notice(f"merged {repeats} by adding the weights" if weighted else f"dropped {repeats}")


def simplified(graph: Graph, *, report: bool = False) -> Graph:
    """The undirected graph without self-loops; `report` tells the user what that drops."""
    if not graph.directed and not graph.n_loops:
        return graph
    matrix = _without_loops(graph) if graph.n_loops else graph.csr.matrix()
    symmetric = symmetrized(matrix) if graph.directed else matrix
    if report and graph.n_loops:
        notice(f"dropped {counted(graph.n_loops, 'self-loop')}")
    if report and graph.directed and matrix.nnz:
        report_direction(matrix.nnz, symmetric.nnz // 2, graph.weighted)
        report_signs(count_opposite_signs(matrix) // 2)
    return graph_from_matrix(graph.nodes, symmetric, directed=False)


def report_direction(n_arcs: int, n_edges: int, weighted: bool) -> None:
    """Say that direction is dropped, in words that suit a list which may never have had any."""
    edges, mutual = counted(n_edges, "undirected edge"), n_arcs - n_edges
    merged = f"; the {mutual:,} listed both ways count once" if mutual else ""
    rule = f", with {_LARGER}" if mutual and weighted else ""
    notice(f"took the graph as {edges}, since communities need no direction{merged}{rule}")


def report_unequal(n_pairs: int) -> None:
    """Say so if an undirected graph lists edges both ways, under different weights."""
    if n_pairs:
        pairs = counted(n_pairs, "edge")
        notice(f"found {pairs} listed both ways with two different weights, and kept {_LARGER}")


def report_signs(n_pairs: int, are_summed: bool = False) -> None:
    """Say so if there are pairs of opposite arcs of which one is positive and one negative."""
    if n_pairs:
        rule = "added the two weights" if are_summed else "kept the positive weight"
        notice(f"opposite arcs differ in sign for {counted(n_pairs, 'pair')} of nodes; {rule}")


def report_input(n_nodes: int, n_edges: int, directed: bool, weighted: bool, origin: str) -> None:
    """Say what was read from a file. `origin` may name the file, or a table's columns."""
    edges = counted(n_edges, "directed edge" if directed else "undirected edge")
    kind = "with weights" if weighted else "without weights"
    taken = f", from {origin}" if origin else ""
    input_logger.info(f"read {counted(n_nodes, 'node')} and {edges}, {kind}{taken}")


def count_opposite_signs(matrix: sparse.csr_array, rows: slice = slice(None)) -> int:
    """How many arcs in these `rows` have an opposite arc of the other sign."""
    if not (matrix.data < 0).any():
        return 0
    signs = matrix.sign()
    return int(np.count_nonzero(signs.multiply(signs.T).tocsr()[rows].data < 0))


def count_unequal(matrix: sparse.csr_array, rows: slice = slice(None)) -> int:
    """How many arcs in these `rows` are heavier than their opposite arc."""
    numbers = np.arange(1, matrix.nnz + 1)  # in place of the weights, of which SciPy drops zeros
    places = sparse.csr_array((numbers, matrix.indices, matrix.indptr), matrix.shape)
    mutual = places.multiply(places.T > 0).tocsr().sorted_indices()
    forth, back = mutual[rows].data, mutual.T.tocsr()[rows].data
    return int(np.count_nonzero(matrix.data[forth - 1] > matrix.data[back - 1]))


def symmetrized(matrix: sparse.csr_array, *, add: bool = False) -> sparse.csr_array:
    """Each stored entry in both directions.

    Two opposite ones give their sum if `add` is set, and else the larger; NaN is the least.
    """
    if add:  # through coordinates, since SciPy's sum of two matrices drops zeros
        arcs = matrix.astype(np.float64).tocoo()
        back = arcs.row != arcs.col
        ends = np.r_[arcs.row, arcs.col[back]], np.r_[arcs.col, arcs.row[back]]
        return sparse.coo_array((np.r_[arcs.data, arcs.data[back]], ends), arcs.shape).tocsr()
    if (matrix.data > 0).all():
        return matrix.maximum(matrix.T)
    # SciPy would take a missing entry for a 0, and drop zeros. Ranks have neither fault.
    negated, places = np.unique(-matrix.data.astype(np.float64), return_inverse=True)
    ranks = sparse.csr_array((len(negated) - places, matrix.indices, matrix.indptr), matrix.shape)
    symmetric = ranks.maximum(ranks.T)
    symmetric.data = 0.0 - negated[len(negated) - symmetric.data]
    return symmetric


def _without_loops(graph: Graph) -> sparse.csr_array:
    rows = graph.csr
    proper = rows.sources() != rows.indices
    indptr = rows.indptr - np.searchsorted(np.flatnonzero(~proper), rows.indptr)
    weights = rows.weights[proper] if rows.weighted else rows.weights
    return rows._replace(indptr=indptr, indices=rows.indices[proper], weights=weights).matrix()


def _add_again_in_order(
    matrix: sparse.csr_array, sources: Int32s, targets: Int32s, weights: Float64s
) -> None:
    """SciPy adds repeats as they come, which matters in rows where a sum may have three terms."""
    degrees = np.diff(matrix.indptr)
    is_affected = np.bincount(sources, minlength=len(degrees)) > degrees + 1
    if is_affected.any():
        chosen = is_affected[sources]
        sums = sums_of_repeats(sources[chosen], targets[chosen], weights[chosen])
        matrix.data[np.repeat(is_affected, degrees)] = sums
