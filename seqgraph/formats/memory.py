"""Adapters for graphs that are already in memory. The caller's object is never changed."""

from typing import Any

import numpy as np
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.naming import number_nodes
from seqgraph.graph import Graph, graph_from_edges, label_array
from seqgraph.runtime.extras import require


def from_memory(source: Any, directed: bool | None) -> Graph:
    """Convert a matrix, an edge array or a networkx graph."""
    if isinstance(source, Graph):
        if directed in (None, source.directed):
            return source
        return _from_matrix(source.to_scipy(), directed, source.nodes)
    if sparse.issparse(source):
        return _from_matrix(source, directed)
    if hasattr(source, "adj"):
        index = {node: position for position, node in enumerate(source)}
        pairs = [(index[u], index[v]) for u in source for v in source.adj[u]]
        ends = np.array(pairs, dtype=np.int32).reshape(-1, 2)
        directed = source.is_directed() if directed is None else directed
        return graph_from_edges(label_array(index), *ends.T, directed=directed)
    array = np.asarray(source)
    if array.ndim == 2 and array.shape[1] == 2:
        nodes, ends = number_nodes(array)
        return graph_from_edges(nodes, *ends.T, directed=directed is not False)
    if array.ndim == 2:
        return _from_matrix(array, directed)
    raise FormatError(f"cannot read a graph from a {type(source).__name__}")


def _from_matrix(matrix: Any, directed: bool | None, nodes: Labels | None = None) -> Graph:
    if matrix.shape[0] != matrix.shape[1]:
        raise FormatError(f"an adjacency matrix must be square, not {matrix.shape}")
    entries = sparse.csr_array(matrix, copy=True)
    pattern = entries != 0
    if directed is None:
        directed = bool((pattern != pattern.T).nnz)
    return graph_from_edges(
        np.arange(matrix.shape[0]) if nodes is None else nodes,
        *pattern.nonzero(),
        directed=directed,
        weighted=not np.isin(entries.data, (0, 1)).all(),
    )


def to_networkx(matrix: sparse.csr_array, nodes: Labels, directed: bool) -> Any:
    """A networkx graph with the matrix's edges, whose nodes are `nodes` in their order."""
    import networkx

    graph = networkx.DiGraph() if directed else networkx.Graph()
    entries = sparse.coo_array(matrix if directed else sparse.triu(matrix))
    graph.add_nodes_from(nodes.tolist())
    graph.add_edges_from(zip(nodes[entries.row].tolist(), nodes[entries.col].tolist(), strict=True))
    return graph


def to_igraph(
    matrix: sparse.csr_array, nodes: Labels, directed: bool, weighted: bool = False
) -> Any:
    """An igraph graph with the labels as vertex attribute "name", and values as "weight"."""
    igraph = require("igraph", "to_igraph")
    entries = sparse.coo_array(matrix if directed else sparse.triu(matrix))
    return igraph.Graph(
        n=len(nodes),
        edges=list(zip(entries.row.tolist(), entries.col.tolist(), strict=True)),
        directed=directed,
        vertex_attrs={"name": nodes.tolist()},
        edge_attrs={"weight": entries.data.tolist()} if weighted else {},
    )
