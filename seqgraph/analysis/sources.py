"""Telling compressed graphs, in memory or on disk, from the graphs that analysis also takes."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from seqgraph.compressed import CompressedGraph, contents_of, load
from seqgraph.errors import ParameterError
from seqgraph.formats import read_graph
from seqgraph.graph import Graph
from seqgraph.graph.alignment import aligned
from seqgraph.storage import is_sqg


def is_compressed(source: object) -> bool:
    """Whether `source` is a compressed graph or the path of one, damaged or not."""
    if isinstance(source, str | os.PathLike):
        path = Path(source)
        is_piped = os.fspath(source) == "-"
        return not is_piped and (path.suffix.lower() == ".sqg" or is_sqg(path))
    return isinstance(source, CompressedGraph)


def as_compressed(source: Any) -> CompressedGraph:
    """The compressed graph that `source` is or names."""
    if isinstance(source, str | os.PathLike):
        return load(source)
    if isinstance(source, CompressedGraph):
        return source
    raise ParameterError(f"expected a compressed graph, not {type(source).__name__}; see compress")


def compressed_parts(source: Any) -> list[CompressedGraph]:
    """The compressions of one graph that `source` is or lists; none if it is a plain graph."""
    items = source if isinstance(source, list | tuple) else [source]
    if not items or not is_compressed(items[0]):
        return []
    if not all(map(is_compressed, items)):
        raise ParameterError("give one graph or only compressed graphs, not a mixture")
    parts = [as_compressed(item) for item in items]
    if not all(np.array_equal(part.nodes, parts[0].nodes) for part in parts[1:]):
        raise ParameterError(
            "the compressed graphs differ in their nodes or in the nodes' order; "
            "give compressions of one graph"
        )
    return parts


def is_lossless(compressed: CompressedGraph) -> bool:
    """Whether the stored edges are the whole graph."""
    return contents_of(compressed).details["mode"] == "lossless"


def open_graph(source: Any, **reading: Any) -> Graph:
    """What ``read_graph`` makes of `source`, or of its stored edges if it is compressed."""
    if is_compressed(source):
        source = contents_of(as_compressed(source)).stored_graph()
    return read_graph(source, **reading)


def aligned_original(original: Any, *parts: CompressedGraph) -> Graph:
    """The simple graph that `parts` were made from, in their order of nodes."""
    return aligned(open_graph(original), *(contents_of(each).stored_graph() for each in parts))
