"""Checking that a compressed graph was made from a graph, and lining up their nodes."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from seqgraph.arrays import Int64s, Labels
from seqgraph.errors import ParameterError
from seqgraph.evaluate.covers import renamed_to_match
from seqgraph.runtime.notices import counted

if TYPE_CHECKING:
    from seqgraph.compressed import CompressedGraph


def matching_rows(nodes: Labels, compressed: "CompressedGraph") -> Int64s:
    """For each of the graph's `nodes`, its row in the compressed graph."""
    if len(nodes) != compressed.n_nodes:
        raise _mismatch(f"it has {counted(compressed.n_nodes, 'node')}, not {len(nodes):,}")
    names = nodes.tolist()
    rows = renamed_to_match(
        {node: row for row, node in enumerate(compressed.nodes.tolist())}, names
    )
    for name in names:
        if name not in rows:
            raise _mismatch(f"it has no node {name!r}")
    return np.array([rows[name] for name in names])


def check_edges(
    original: sparse.csr_array, kept: sparse.csr_array, compressed: "CompressedGraph"
) -> None:
    """Refuse `kept`, the stored edges in the rows of `original`, if they are another graph's."""
    if foreign := (kept > original).nnz // 2:
        raise _mismatch(f"it stores {counted(foreign, 'edge')} that the graph lacks")
    info = compressed.info()
    source_edges = info["input_edges"] if info["mode"] == "lossy" else kept.nnz // 2
    if source_edges != original.nnz // 2:
        raise _mismatch(f"its input had {counted(source_edges, 'edge')}, not {original.nnz // 2:,}")


def _mismatch(reason: str) -> ParameterError:
    return ParameterError(
        f"the compressed graph was not made from this graph: {reason}; "
        "give the graph that was compressed"
    )
