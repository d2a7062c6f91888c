"""From a path or an in-memory graph to a Graph."""

import gzip
import io
import os

import numpy as np

from seqgraph.errors import FormatError
from seqgraph.formats.memory import from_memory
from seqgraph.formats.naming import number_nodes
from seqgraph.graph import Graph, graph_from_edges
from seqgraph.runtime.files import open_input


def read_graph(source: object, *, directed: bool | None = None) -> Graph:
    """Read a SNAP or KONECT edge list, gzipped or not, or convert an in-memory graph."""
    if not isinstance(source, str | os.PathLike):
        return from_memory(source, directed)
    with open_input(source) as stream:
        data = stream.read()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    try:
        table = np.loadtxt(io.BytesIO(data), comments=["#", "%"], ndmin=2, dtype=str)
        nodes, ends = number_nodes(table[:, :2].astype(np.int64))
    except ValueError as error:
        raise FormatError(f"{source}: {error}") from None
    if directed is None:
        directed = not data.startswith((b"% sym", b"# Undirected"))
    return graph_from_edges(nodes, *ends.T, directed=directed, weighted=table.shape[1] > 2)


def as_graph(source: object, directed: bool | None = None) -> Graph:
    """The graph that a function was given, in whatever form."""
    return read_graph(source, directed=directed)
