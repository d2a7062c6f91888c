"""A graph, the edges that a file stores of it and as many random ones: matrices and sizes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.analysis.sources import is_lossless
from seqgraph.arrays import Float64s, Labels
from seqgraph.compressed import CompressedGraph, contents_of
from seqgraph.graph import Graph, simplified
from seqgraph.graph.alignment import count_lacking, in_order_of
from seqgraph.graph.csr import csr_of
from seqgraph.graph.subgraphs import connected_components, count_losses
from seqgraph.graph.weights import strength_matrix, without_negative_edges
from seqgraph.runtime.notices import counted

_WEIGHT_TOLERANCE = 0.05  # a lossy file rounds by less


BIT_MEASURES = ("cells", "bit_utility", "paper_bits_per_edge", "bits_per_edge", "file_bytes")


class Comparison(NamedTuple):
    """Three symmetric matrices in the file's order of nodes; `nodes` are the graph's own labels.

    If the graph has changed since it was compressed, `change` says how, and `stored` has only the
    stored edges that the graph still has.
    """

    nodes: Labels
    whole: sparse.csr_array
    stored: sparse.csr_array
    random: sparse.csr_array
    weighted: bool
    change: str | None
    notes: list[str]


def compare(graph: Graph, compressed: CompressedGraph, weights: object, seed: int) -> Comparison:
    """Line both up, or refuse a file with other nodes. `weights` is the user's choice."""
    kept = simplified(contents_of(compressed).stored_graph())
    original = in_order_of(graph, kept.nodes)
    weighted = original.weighted and (compressed.weighted or weights is not None)
    whole = joining_matrix(original, report=True) if weighted else original.to_scipy()
    stored = joining_matrix(kept) if weighted else kept.to_scipy()

    change, notes = None, []
    edges = kept.n_edges if is_lossless(compressed) else compressed.info()["input_edges"]
    if lacking := count_lacking(original, kept):
        change = f"the graph lacks {lacking:,} of the {counted(kept.n_edges, 'stored edge')}"
        stored = stored.multiply(unweighted(whole))
    elif edges != original.n_edges:
        change = f"its input had {counted(edges, 'edge')}, and the graph has {original.n_edges:,}"
    elif weights is not False and compressed.weighted and not _same_weights(original, kept):
        notes.append("the file was made with other weights than these; set weights to name them")
    if original.weighted and not weighted:
        notes.append("the file has no weights, so the graph's are ignored; set weights to use them")
    # Random edges get no weights that the file had to do without.
    pool = whole if compressed.weighted else unweighted(whole)
    random = random_edges(pool, kept.n_edges - lacking, seed)
    return Comparison(original.nodes, whole, stored, random, weighted, change, notes)


def _same_weights(original: Graph, kept: Graph) -> bool:
    if not kept.n_edges:
        return True
    given = original.to_scipy(weighted=True)[kept.csr.sources(), kept.indices]
    stored = kept.to_scipy(weighted=True).data
    return np.allclose(stored, given, rtol=_WEIGHT_TOLERANCE, atol=0, equal_nan=True)


def joining_matrix(graph: Graph, *, report: bool = False) -> sparse.csr_array:
    """The simple graph's symmetric matrix, with the positive weights that communities rest on."""
    return strength_matrix(without_negative_edges(simplified(graph), report=report))


def unweighted(adjacency: sparse.csr_array) -> sparse.csr_array:
    """The same edges, each of weight 1."""
    return adjacency.astype(np.bool_).astype(np.float64)


def top_scoring(
    upper: sparse.coo_array, scores: Float64s, count: int, seed: int
) -> sparse.csr_array:
    """The symmetric matrix of the `count` edges of an upper triangle that score highest.

    They keep their weights. Chance decides among equal scores.
    """
    luck = np.random.default_rng(seed).random(upper.nnz)
    kept = np.lexsort((luck, -scores))[:count]
    half = sparse.csr_array((upper.data[kept], (upper.row[kept], upper.col[kept])), upper.shape)
    return half + half.T


def random_edges(adjacency: sparse.csr_array, count: int, seed: int) -> sparse.csr_array:
    """`count` edges of a symmetric matrix, all equally likely."""
    upper = sparse.triu(adjacency, k=1)
    return top_scoring(upper, np.random.default_rng(seed).random(upper.nnz), count, seed)


def edge_measures(original: sparse.csr_array, kept: sparse.csr_array) -> dict[str, float | None]:
    """How much of a graph its subgraph keeps; both are undirected and have no self-loops."""
    whole, part = csr_of(original), csr_of(kept)
    components = connected_components(whole)
    stranded, split = count_losses(components, whole.degrees(), part.sources(), part.indices)
    return {
        "edges": kept.nnz // 2,
        "edge_share": _ratio(kept.nnz, original.nnz),
        "stranded": stranded,
        "split_components": split,
    }


def bit_measures(info: Mapping[str, Any]) -> dict[str, float | None]:
    """The `BIT_MEASURES` of a compressed graph's ``info()``, in which an arc counts as an edge."""
    return {
        "cells": info["cells"],
        "bit_utility": _ratio(info["edges"], info["paper_bits"]),
        "paper_bits_per_edge": _ratio(info["paper_bits"], info["edges"]),
        "bits_per_edge": _ratio(8 * info["structure_bytes"], info["edges"]),
        "file_bytes": info["file_bytes"],
    }


def _ratio(part: int, whole: int) -> float | None:
    return part / whole if whole else None
