"""Writing edges and communities, in the format that the file's extension names."""

import bz2
import gzip
import io
import lzma
import os
import sys
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from functools import partial
from itertools import islice
from pathlib import PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.errors import ParameterError
from seqgraph.formats.adjacency import check_shape, checked_copy, is_symmetric
from seqgraph.formats.content import Names, Pairs
from seqgraph.formats.files import matrix_market, npz, xml_writing
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering
from seqgraph.formats.reading import as_graph
from seqgraph.formats.source import Origin
from seqgraph.formats.tables import writing as tables
from seqgraph.formats.unpacking import format_suffix
from seqgraph.graph import Graph, label_array
from seqgraph.limits import check_choice
from seqgraph.runtime.files import PathLike, atomic_write
from seqgraph.runtime.notices import counted, notice

FORMATS = ("tsv", "csv", "mtx", "graphml", "gexf", "npz", "parquet")

_BY_SUFFIX = {
    **{f".{name}": name for name in FORMATS},
    **dict.fromkeys(("", ".txt", ".tab", ".edges", ".edgelist", ".labels"), "tsv"),
}
_SEPARATORS = {"tsv": "\t", "csv": ","}
_LINES = {"mtx": matrix_market.lines, "graphml": xml_writing.graphml, "gexf": xml_writing.gexf}
_PACKERS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),  # the same bytes each time
    ".bz2": partial(bz2.open, mode="wb"),
    ".xz": partial(lzma.open, mode="wb"),
}
_BATCH_LINES = 1 << 14


def write_graph(
    graph: Any,
    path: PathLike,
    *,
    nodes: Iterable[Hashable] | None = None,
    directed: bool | None = None,
    weighted: bool | None = None,
    format: str | None = None,
) -> None:
    """Write a graph's edges, with their weights.

    The file is written whole or not at all, and a notice tells what its format cannot hold.

    Parameters
    ----------
    graph : graph
        A sparse or dense matrix, or anything else that :func:`read_graph` takes.
    path : str or path
        Its extension gives the format, and may be followed by .gz, .bz2 or .xz. "-" is standard
        output, as TSV.
    nodes : iterable, default None
        A label for each node, in place of the graph's own; those of a matrix are 0..n-1.
    directed : bool, default None
        By default as the graph is; a matrix is undirected if it is symmetric.
    weighted : bool, default None
        Whether to write weights; by default if any is not 1.
    format : {"tsv", "csv", "parquet", "mtx", "graphml", "gexf", "npz"}, default None
        Overrides the extension.

    Examples
    --------
    >>> write_graph([("ann", "bob"), ("bob", "cy")], "-", format="csv")
    source,target
    ann,bob
    bob,cy
    """
    format = check_output_format(path, format)
    if _is_matrix(graph, nodes):
        edges = _matrix_edges(graph, nodes, directed, weighted)
    else:
        weights = False if weighted is False else None
        edges = _graph_edges(as_graph(graph, directed, weights), nodes, weighted)
    if format in ("mtx", "npz") and edges.weights is not None and not edges.weights.all():
        count = counted(int((edges.weights == 0).sum()), "edge")
        notice(
            f"a zero in a matrix means no edge, so reading it back leaves out {count} of weight 0"
        )
    _write_pairs(edges, path, format)


def write_communities(
    communities: Mapping[Any, Any], path: PathLike, *, format: str | None = None
) -> None:
    """Write each node's community, or its list of them, so that :func:`read_labels` reads it back.

    Tables have a node and a community a row, GraphML and GEXF a node attribute "community" (so no
    overlaps), and Matrix Market and .npz a matrix of nodes by communities.

    Parameters
    ----------
    communities : mapping
        From each node to its community, or to a list or a set of them.
    path : str or path
        As in :func:`write_graph`.
    format : str, default None
        As in :func:`write_graph`.

    Examples
    --------
    >>> write_communities({"ann": 0, "bob": [0, 1]}, "-", format="csv")
    node,community
    ann,0
    bob,0
    bob,1
    """
    format = check_output_format(path, format)
    if not hasattr(communities, "items"):
        raise ParameterError("communities must be a mapping from each node to its community")
    nodes, groups, places = Numbering(), Numbering(), []
    for node, found in communities.items():
        listed = sorted(found, key=str) if isinstance(found, set | frozenset) else found
        for community in listed if isinstance(listed, list) else [listed]:
            places.append((nodes[node], groups[community]))
    rows, columns = np.array(places, np.int32).reshape(-1, 2).T
    pairs = Pairs(Names(label_array(nodes)), rows, columns, communities=Names(label_array(groups)))
    _write_pairs(pairs, path, format)


def write_partitions(
    nodes: Labels,
    partitions: Mapping[str, NDArray[np.integer]],
    path: PathLike,
    format: str | None = None,
) -> None:
    """Write a table with a header: the column "node", and a named column for each partition.

    A partition has the number of the community of each of the `nodes`, in their order.
    """
    format = check_table_format(path, format)
    with open_output(path) as stream:
        if format == "parquet":
            tables.write_partitions(Names(nodes), partitions, stream)
        else:
            _write(stream, tables.partition_lines(Names(nodes), partitions, _SEPARATORS[format]))


def check_table_format(path: PathLike, format: str | None = None) -> str:
    """As `check_output_format`, for several partitions, which only a table can hold."""
    format = check_output_format(path, format)
    if format not in (*_SEPARATORS, "parquet"):
        raise ParameterError(
            f"{format} output holds only one partition; write .tsv, .csv or .parquet for several"
        )
    return format


def check_output_format(path: PathLike, format: str | None = None) -> str:
    """The format in which `path` would be written; call it before long work."""
    if format is not None:
        return check_choice("format", format, FORMATS)
    name = os.fspath(path)
    if format_suffix(name) not in _BY_SUFFIX or name.lower().endswith(".zip"):
        raise ParameterError(
            f"cannot tell a format from the name {name}; end it in .{', .'.join(FORMATS)}, "
            "with .gz, .bz2 or .xz after that to compress it"
        )
    return _BY_SUFFIX[format_suffix(name)]


@contextmanager
def open_output(path: PathLike) -> Iterator[Any]:
    """Standard output for "-", or else a file that is written whole and packed as its name says."""
    if os.fspath(path) == "-":
        sys.stdout.flush()
        yield getattr(sys.stdout, "buffer", sys.stdout)  # UTF-8 whatever the locale
        sys.stdout.flush()
        return
    pack = _PACKERS.get(PurePath(path).suffix.lower(), nullcontext)
    with atomic_write(path) as stream, pack(stream) as packed:
        yield packed


def _write(stream: Any, lines: Iterator[str]) -> None:
    while text := "".join(islice(lines, _BATCH_LINES)):
        stream.write(text if isinstance(stream, io.TextIOBase) else text.encode())


def _write_pairs(pairs: Pairs, path: PathLike, format: str) -> None:
    with open_output(path) as stream:
        if format in _SEPARATORS:
            _write(stream, tables.lines(pairs, _SEPARATORS[format], bare=os.fspath(path) == "-"))
        elif format in _LINES:
            _write(stream, _LINES[format](pairs))
        else:
            (npz.write if format == "npz" else tables.write_parquet)(pairs, stream)


def _is_matrix(graph: Any, nodes: object) -> bool:
    if not isinstance(graph, np.ndarray):
        return bool(sparse.issparse(graph))
    return nodes is not None or (graph.shape == graph.shape[::-1] and graph.shape != (2, 2))


def _graph_edges(graph: Graph, nodes: Iterable[Hashable] | None, weighted: bool | None) -> Pairs:
    """Weights that are all whole are written as integers."""
    edges = Listing.of(graph)
    weights: Any = edges.weights
    if weights is None:
        weights = np.ones(len(edges.sources)) if weighted else None
    elif ((weights == weights.round()) & (np.abs(weights) < 2**53)).all():
        weights = weights.astype(np.int64)
    labels = graph.nodes if nodes is None else _row_labels(nodes, graph.n_nodes)
    return Pairs(Names(labels), edges.sources, edges.targets, weights, graph.directed)


def _matrix_edges(
    graph: Any, nodes: Iterable[Hashable] | None, directed: bool | None, weighted: bool | None
) -> Pairs:
    check_shape(Origin(), graph.shape)
    matrix = checked_copy(Origin(), graph)
    labels = _row_labels(range(matrix.shape[0]) if nodes is None else nodes, matrix.shape[0])
    if matrix.dtype.kind == "c":
        raise ParameterError("weights must be real numbers, not complex")

    if not weighted:  # as a weight, a stored zero is a value like any other
        matrix.eliminate_zeros()
    symmetric = is_symmetric(matrix, tolerance=1e-6)  # sums in different orders differ
    if directed is False and not symmetric:
        raise ParameterError("the matrix is not symmetric, so it cannot be written as undirected")
    directed = not symmetric if directed is None else directed
    weighted = bool(np.any(matrix.data != 1)) if weighted is None else weighted
    entries = matrix.tocoo() if directed else sparse.triu(matrix, format="coo")
    weights = entries.data.astype(np.int64) if matrix.dtype == np.bool_ else entries.data
    return Pairs(Names(labels), entries.row, entries.col, weights if weighted else None, directed)


def _row_labels(nodes: Iterable[Hashable], n_rows: int) -> Labels:
    labels = label_array(nodes)
    if not len(labels) == len(set(labels.tolist())) == n_rows:
        raise ParameterError(f"nodes must be {n_rows:,} different labels, one for each row")
    return labels
