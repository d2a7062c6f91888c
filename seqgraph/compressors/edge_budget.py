"""A budget in edges: choose that many, as a sparsifier does, and lay all of them out.

Edges inside groups come before edges between them, and each kind goes by preference. A spanning
forest in that order comes before all else, so that every group and component stays connected.
"""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Bools, Int32s, Int64s
from seqgraph.compressors.lossless import linearize
from seqgraph.compressors.preferences import FULL_PREFERENCE, preferences
from seqgraph.graph import Graph, symmetrized
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.graph.subgraphs import map_parts, spanning_forest
from seqgraph.runtime.jit import kernel
from seqgraph.runtime.notices import report
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.linearization import Linearization, Piece, edgeless, joined

_RANDOM_KEYS = 128
"""Edges of equal preference are ordered by a random number below this."""


def layout_of_best_edges(
    graph: CSR, groups: Int32s, n_edges: int, k: int | None, seed: int, threads: int
) -> Linearization:
    """A layout of the best `n_edges` edges: those inside groups, part by part, then the others."""
    n = graph.n_nodes
    report("choosing edges")
    sources, targets = interruptibly(lambda: best_edges(graph, groups, n_edges, seed))
    window = k or int(np.clip(2 * len(sources) // max(n, 1), 4, 16))
    if not len(sources):
        return edgeless(n, window)

    def lay_out(rows: CSR, nodes: Int32s) -> Piece:
        whole = Graph(nodes, rows.indptr, rows.indices, directed=False)
        return Piece(linearize(whole, window, seed=seed, threads=1)[0], nodes)

    pieces = map_parts(lay_out, _rows_of(n, sources, targets), groups, threads, "linearizing")
    outer = groups[sources] != groups[targets]
    if outer.any():
        rows = _rows_of(n, sources[outer], targets[outer])
        linked = np.flatnonzero(rows.degrees()).astype(np.int32)
        pieces.append(interruptibly(lambda: lay_out(rows.induced(linked), linked)))
    return joined(n, window, pieces)


def best_edges(graph: CSR, groups: Int32s, n_edges: int, seed: int) -> tuple[Int32s, Int32s]:
    """The two ends of each edge chosen. Short of a spanning forest, they reach as many nodes."""
    sources, targets = _ranked_edges(graph, groups, seed)
    chosen, _ = spanning_forest(graph.n_nodes, sources, targets)
    if n_edges < np.count_nonzero(chosen):
        order = _covering_first(graph.n_nodes, sources, targets)
        sources, targets = sources[order], targets[order]
        chosen, _ = spanning_forest(graph.n_nodes, sources, targets)
        chosen[np.flatnonzero(chosen)[n_edges:]] = False
    chosen[np.flatnonzero(~chosen)[: n_edges - np.count_nonzero(chosen)]] = True
    return sources[chosen], targets[chosen]


def _ranked_edges(graph: CSR, groups: Int32s, seed: int) -> tuple[Int32s, Int32s]:
    """Every edge once, the best first. Keys of 16 bits are sorted in linear time."""
    sources = graph.sources()
    once = np.flatnonzero(sources < graph.indices)
    sources, targets = sources[once], graph.indices[once]
    keys = (FULL_PREFERENCE - preferences(graph).weights[once]).astype(np.uint16)
    keys[groups.take(sources) != groups.take(targets)] += FULL_PREFERENCE + 1
    random_keys = np.random.default_rng(seed).integers(
        _RANDOM_KEYS, size=len(keys), dtype=np.uint16
    )
    order = np.argsort(keys * _RANDOM_KEYS + random_keys, kind="stable")
    return sources[order], targets[order]


def _covering_first(n_nodes: int, sources: Int32s, targets: Int32s) -> Int64s:
    """An order of the edges: a greedy matching, then one for each node left, then the others."""
    covered, n_new = np.zeros(n_nodes, np.bool_), np.zeros(len(sources), np.int8)
    for needed in (2, 1):
        _cover(sources, targets, needed, covered, n_new)
    return np.argsort(-n_new, kind="stable")


@kernel
def _cover(
    sources: Int32s, targets: Int32s, needed: int, covered: Bools, n_new: np.ndarray
) -> None:
    """Take each edge that reaches `needed` new nodes, and note that number."""
    for edge in range(len(sources)):
        if 2 - covered[sources[edge]] - covered[targets[edge]] == needed:
            covered[sources[edge]] = covered[targets[edge]] = True
            n_new[edge] = needed


def _rows_of(n_nodes: int, sources: Int32s, targets: Int32s) -> CSR:
    ones = np.ones(len(sources), np.bool_)
    half = sparse.csr_array((ones, (sources, targets)), (n_nodes, n_nodes))
    return csr_of(symmetrized(half))
