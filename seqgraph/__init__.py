"""Shrink a social network to a chosen size while keeping its communities.

The names in ``__all__``, and those of :mod:`seqgraph.evaluate`, are the public interface. Each
loads on first use, so that importing the package is instant.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from seqgraph.errors import (
    DamagedFileError,
    FormatError,
    MissingExtraError,
    MissingFileError,
    ParameterError,
    SeqGraphError,
    UnknownNodeError,
)
from seqgraph.pickles import add_moved_modules

if TYPE_CHECKING:
    from seqgraph import evaluate
    from seqgraph.analysis.clustering import cluster
    from seqgraph.analysis.folding import fold
    from seqgraph.analysis.outliers import edge_noise, knn_graph, outliers
    from seqgraph.analysis.proximity import proximity
    from seqgraph.compressed import CompressedGraph, load
    from seqgraph.compressed.hierarchy import Hierarchy
    from seqgraph.compressors.compress import compress
    from seqgraph.formats import read_graph, read_labels, write_communities, write_graph
    from seqgraph.graph import Graph
    from seqgraph.plotting.plots import plot
    from seqgraph.sequence.objective import estimate_alpha
    from seqgraph.sequence.seqgraph import SeqGraph
    from seqgraph.transformer import ProximityTransformer

__version__ = "1.2.0"

add_moved_modules()

__all__ = [
    "CompressedGraph",
    "DamagedFileError",
    "FormatError",
    "Graph",
    "Hierarchy",
    "MissingExtraError",
    "MissingFileError",
    "ParameterError",
    "ProximityTransformer",
    "SeqGraph",
    "SeqGraphError",
    "UnknownNodeError",
    "cluster",
    "compress",
    "edge_noise",
    "estimate_alpha",
    "evaluate",
    "fold",
    "knn_graph",
    "load",
    "outliers",
    "plot",
    "proximity",
    "read_graph",
    "read_labels",
    "write_communities",
    "write_graph",
]

_HOMES = {
    "CompressedGraph": "compressed",
    "Graph": "graph",
    "Hierarchy": "compressed.hierarchy",
    "ProximityTransformer": "transformer",
    "SeqGraph": "sequence.seqgraph",
    "cluster": "analysis.clustering",
    "compress": "compressors.compress",
    "edge_noise": "analysis.outliers",
    "estimate_alpha": "sequence.objective",
    "fold": "analysis.folding",
    "knn_graph": "analysis.outliers",
    "load": "compressed",
    "outliers": "analysis.outliers",
    "plot": "plotting.plots",
    "proximity": "analysis.proximity",
    "read_graph": "formats",
    "read_labels": "formats",
    "write_communities": "formats",
    "write_graph": "formats",
}


def __getattr__(name: str) -> Any:
    if name == "evaluate":
        return import_module("seqgraph.evaluate")
    if name in _HOMES:
        return getattr(import_module(f"seqgraph.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'seqgraph' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
