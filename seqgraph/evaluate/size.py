"""What a compression costs, and how much of the graph is left."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

BIT_MEASURES = ("cells", "bit_utility", "paper_bits_per_edge", "bits_per_edge", "file_bytes")


def undirected_pattern(matrix: sparse.csr_array) -> sparse.csr_array:
    """The adjacency matrix of ones that is left without weights, direction and self-loops."""
    upper = sparse.triu(matrix + matrix.T, k=1, format="csr").astype(bool)
    return (upper + upper.T).astype(np.float64)


def edge_measures(original: sparse.csr_array, kept: sparse.csr_array) -> dict[str, float | None]:
    """How much of a graph its subgraph keeps; both are undirected and have no self-loops."""
    stranded = (np.diff(original.indptr) > 0) & (np.diff(kept.indptr) == 0)
    _, components = connected_components(original, directed=False)
    _, pieces = connected_components(kept, directed=False)
    _, first_nodes = np.unique(pieces, return_index=True)
    return {
        "edges": kept.nnz // 2,
        "edge_share": _ratio(kept.nnz, original.nnz),
        "stranded": int(stranded.sum()),
        "split_components": int((np.bincount(components[first_nodes]) > 1).sum()),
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
