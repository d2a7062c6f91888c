"""Reading a graph from a file or from memory, and reading known communities from a file."""

import os
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from seqgraph.errors import ParameterError
from seqgraph.formats.adjacency import looks_like_distances
from seqgraph.formats.detection import check_format, find_format
from seqgraph.formats.files import gml, matlab, matrix_market, node_link, npz, pajek
from seqgraph.formats.files.adjacency_lists import read_adjlist, read_metis, read_sif
from seqgraph.formats.files.xml_reading import parse_gexf, parse_graphml
from seqgraph.formats.listing import Listing
from seqgraph.formats.memory import from_memory
from seqgraph.formats.naming import report_surprises
from seqgraph.formats.options import Columns, check_direction, checked_options, refuse_unused
from seqgraph.formats.source import Options, Source, open_source
from seqgraph.formats.tables import columnar, labels, workbook
from seqgraph.formats.tables import reading as tables
from seqgraph.formats.weights import Weighing, WeightChoice
from seqgraph.graph import Graph, label_array
from seqgraph.graph.building import report_input
from seqgraph.limits import check_choice
from seqgraph.runtime.files import PathLike
from seqgraph.runtime.notices import notice

_PARSERS = {"gml": gml.parse, "graphml": parse_graphml, "gexf": parse_gexf, "json": node_link.parse}
"""The formats whose nodes have attributes."""

_TABLE_OPTIONS = ("separator", "header", "columns", "bipartite")
_READERS: dict[str, tuple[Callable[..., Listing], tuple[str, ...]]] = {
    "edgelist": (tables.read_text, _TABLE_OPTIONS),
    "xlsx": (workbook.read, ("header", "columns", "bipartite")),
    "parquet": (tables.read_parquet, ("columns", "bipartite")),
    "adjlist": (read_adjlist, ("separator",)),
    "sif": (read_sif, ("separator",)),
    "metis": (read_metis, ()),
    "pajek": (pajek.read, ()),
    "mtx": (matrix_market.read, ("bipartite",)),
    "npz": (npz.read, ("bipartite",)),
    "mat": (matlab.read, ("bipartite",)),
}
"""The other formats, each with those options of tables that apply to it."""


def read_graph(
    source: Any,
    *,
    directed: bool | None = None,
    format: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    columns: Columns | None = None,
    encoding: str | None = None,
    weights: WeightChoice = None,
    bipartite: bool | None = None,
    sum_opposite: bool = False,
) -> Graph:
    """Read a graph from a file, or convert one that is in memory.

    Each option overrides what is otherwise detected, and a notice tells what was guessed.

    Parameters
    ----------
    source : path or graph
        A file, which may be packed as .gz, .bz2, .xz or .zip; "-" for standard input; a folder or
        a glob of Parquet or text parts. Or a SciPy or dense matrix, an array or a list of edges, a
        table (pandas, Polars, DuckDB or Arrow), an AnnData, or a networkx, igraph, rustworkx or
        NetworKit graph.
    directed : bool, default None
        An edge list is directed unless it says otherwise, and a symmetric matrix is not.
    format : str, default None
        One of edgelist, parquet, xlsx, adjlist, sif, mtx, metis, pajek, gml, graphml, gexf, json,
        npz and mat.
    separator : str, default None
        One character; a space stands for any run of spaces and tabs.
    header : bool, default None
        Whether a table starts with column names.
    columns : str or sequence, default None
        The source's and the target's column, by name or by number counted from 1.
    encoding : str, default None
        Any that Python knows.
    weights : str, int or bool, default None
        The column or attribute of the weights; in an AnnData or a MATLAB file, the matrix. None
        takes what is plainly weights, True insists on them, and False ignores them.
    bipartite : bool, default None
        Whether sources and targets, or rows and columns, are different nodes even under one label.
        Their labels then get an L and an R in front.
    sum_opposite : bool, default False
        Make the graph undirected by adding the weights of opposite arcs, as suits counts of
        messages. Otherwise the larger weight is kept wherever direction is dropped.

    Returns
    -------
    Graph
        A file's nodes are its labels, sorted: integers if all are plain integers, and text
        otherwise. A matrix's nodes are 0..n-1, and a library's graph keeps its own order. Loops
        and isolated nodes are kept. Repeats of an edge become one, and their weights add up.

    Examples
    --------
    >>> graph = read_graph([("ann", "bob", 2.5), ("bob", "cy", 1)], directed=False)
    >>> graph, graph.nodes.tolist()
    (<Graph: 3 nodes, 2 edges, undirected, weighted>, ['ann', 'bob', 'cy'])
    """
    options = checked_options(separator, header, columns, weights, bipartite, sum_opposite)
    directed = check_direction(directed, options)
    if isinstance(source, str | os.PathLike):
        listing = _read_path(source, format, encoding, options)
        graph = listing.sorted().to_graph(directed, options.sum_opposite)
        report_input(graph.n_nodes, graph.n_edges, graph.directed, graph.weighted, listing.columns)
    else:
        file_options = {"format": format, "separator": separator, "header": header}
        refuse_unused("a graph in memory", **file_options, encoding=encoding)
        graph = _read_object(source, directed, options)
    if weights is None and not isinstance(source, Graph) and looks_like_distances(graph):
        notice(
            "the weights look like distances, but a larger weight is taken to mean closer nodes; "
            "convert them to similarities, such as exp(-d / d.mean()), or set weights=True "
            "(--weights weight) if they are similarities already"
        )
    return graph


def as_graph(source: Any, directed: bool | None = None, weights: WeightChoice = None) -> Graph:
    """The graph that a function was given, in whatever form."""
    return read_graph(source, directed=directed, weights=weights)


def _read_object(source: Any, directed: bool | None, options: Options) -> Graph:
    found: Graph | Listing
    if columnar.is_table(source):
        found = columnar.read(source, options)
    else:
        refuse_unused("a graph in memory that is not a table", columns=options.columns)
        found = from_memory(source, options)
    if isinstance(found, Graph):
        if directed in (None, found.directed) and not options.sum_opposite:
            return found
        found = Listing.of(found)
    return found.to_graph(directed, options.sum_opposite)


def _read_path(
    path: PathLike, format: str | None, encoding: str | None, options: Options
) -> Listing:
    if tables.is_parts(path):
        if format is not None and check_format(format) not in ("edgelist", "parquet"):
            refuse_unused(f"{path}, whose parts must be text tables or Parquet", format=format)
        return tables.read_parts(path, options, encoding)
    with open_source(path, encoding) as file:
        return _read_file(file, format, options)


def _read_file(file: Source, named: str | None, options: Options) -> Listing:
    format = find_format(file, named)
    if named is None and format in ("adjlist", "sif") and (options.columns or options.header):
        format = "edgelist"
    read, taken = _READERS.get(format, (None, ()))
    given = replace(options, bipartite=options.bipartite or None)
    unused = {name: getattr(given, name) for name in _TABLE_OPTIONS if name not in taken}
    refuse_unused(f"{file.name}, which is read as {format}", **unused)
    weighing = Weighing(options.weights, file)
    listing = read(file, options) if read else _PARSERS[format](file, weighing).listing()
    if format != "parquet":  # where text is text by its type
        report_surprises(file, listing.nodes)
    return listing


def read_labels(
    path: PathLike,
    *,
    nodes: Iterable[Hashable] | None = None,
    layout: str | None = None,
    format: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    columns: Columns | None = None,
    encoding: str | None = None,
) -> dict[Any, list[Any]]:
    """Read known communities from a file.

    Parameters
    ----------
    path : str or path
        A table, a matrix of nodes by communities, or a graph file whose nodes have an attribute.
    nodes : iterable, default None
        The graph's nodes, to get its own labels as keys: 7 in the file then matches a node "7",
        and the reverse. Nodes that the graph does not have stay in the result.
    layout : {"pairs", "communities"}, default None
        Whether a line of a table has a node and its community, or the members of one community,
        which are then numbered from 0. It is detected, and an error asks for it where both fit.
    format, separator, header, encoding : default None
        As in :func:`read_graph`.
    columns : str or sequence, default None
        The columns of the node and of its community. In GML, GraphML, GEXF and JSON, the node
        attribute to read in place of "community".

    Returns
    -------
    dict
        For each node that has any, the list of its communities.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "circles.txt")
    ...     _ = path.write_text("ann bob cy\\ncy dee\\n")
    ...     read_labels(path)
    {'ann': [0], 'bob': [0], 'cy': [0, 1], 'dee': [1]}
    """
    if not isinstance(path, str | os.PathLike):
        raise ParameterError(f"path must name a file, not be a {type(path).__name__}")
    if layout is not None:
        check_choice("layout", layout, labels.LAYOUTS)
    options = checked_options(separator, header, columns)
    by_name = {} if nodes is None else {str(node): node for node in label_array(nodes).tolist()}
    with open_source(path, encoding) as file:
        pairs = _read_memberships(file, find_format(file, format), options, layout, set(by_name))
    communities: dict[Any, dict[Any, None]] = {}
    for node, community in pairs:
        communities.setdefault(by_name.get(str(node), node), {})[community] = None
    return {node: list(found) for node, found in communities.items()}


def _read_memberships(
    file: Source, format: str, options: Options, layout: str | None, nodes: set[str]
) -> Iterator[tuple[Any, Any]]:
    if format == "xlsx":
        file, options = workbook.sheet_of_communities(file), replace(options, separator="\t")
    if format in ("edgelist", "xlsx"):
        return labels.read(file, options, layout, nodes or None)
    if format in _PARSERS:
        attribute = str((options.columns or ["community"])[-1])
        return _PARSERS[format](file, Weighing(False)).memberships(attribute)
    if format in ("mtx", "npz"):
        return (matrix_market if format == "mtx" else npz).read_memberships(file)
    if format == "parquet":
        return labels.read_parquet(file, options)
    raise file.error(
        f"communities cannot be read from {format}; use a table of nodes and their communities"
    )
