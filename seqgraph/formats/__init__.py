"""Reading and writing graphs and communities: one module a format, and the in-memory adapters."""

from seqgraph.formats.reading import as_graph, read_graph

__all__ = ["as_graph", "read_graph"]
