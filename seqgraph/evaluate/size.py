"""What a compression costs, and how much of the graph is left."""

from collections.abc import Mapping
from typing import Any

from scipy import sparse

from seqgraph.graph.csr import csr_of
from seqgraph.graph.subgraphs import connected_components, count_losses

BIT_MEASURES = ("cells", "bit_utility", "paper_bits_per_edge", "bits_per_edge", "file_bytes")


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
