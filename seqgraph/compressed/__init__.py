"""The result of compression: its queries, its communities, and its graphs for other detectors."""

from seqgraph.compressed.graph import CompressedGraph, communities_of, contents_of, load

__all__ = ["CompressedGraph", "communities_of", "contents_of", "load"]
