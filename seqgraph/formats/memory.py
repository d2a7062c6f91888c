"""Graphs in memory: matrices, arrays and lists of edges, and other libraries' graphs.

No caller's object is changed. A library's graph is known by its class's name, so that telling it
apart imports nothing.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Float64s, Labels
from seqgraph.errors import FormatError, ParameterError
from seqgraph.formats.adjacency import list_matrix, read_matrix
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, number_ids, sort_labels
from seqgraph.formats.source import Options
from seqgraph.formats.weights import Weighing
from seqgraph.graph import Graph, label_array
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.notices import notice


def from_memory(source: Any, options: Options) -> Graph | Listing:
    """Any graph that seqgraph takes other than a file or a table."""
    if is_instance(source, "dask", "DataFrame") or is_instance(source, "dask", "Series"):
        raise ParameterError("give a Dask DataFrame to compress(..., dask=client), or compute() it")
    if is_instance(source, "polars", "LazyFrame"):
        raise ParameterError("a LazyFrame has no rows yet; pass its collect()")
    weighing = Weighing(options.weights)
    if isinstance(source, np.ndarray) or is_instance(source, "torch", "Tensor"):
        source = np.asarray(np.ma.filled(source, 0))
    elif _is_edge_iterable(source):
        source = _as_rows(source)

    if isinstance(source, list):
        listing = _from_tuples(source, weighing)
    elif isinstance(source, np.ndarray) and (columns := _edge_columns(source)):
        listing = from_ends(*columns[:2])
        if len(columns) == 2:
            weighing.none()
        else:
            listing = replace(listing, weights=weighing.of_values(columns[2], "the third column"))
    elif isinstance(source, np.ndarray) or sparse.issparse(source):
        if options.bipartite:
            return list_matrix(source, weighing.origin, options)
        return read_matrix(source, weighing)
    elif options.bipartite:
        raise ParameterError("the option bipartite applies only to edges, tables and matrices")
    else:
        return _from_object(source, weighing)
    return listing.with_sides_apart() if options.bipartite else listing


def is_instance(source: object, package: str, name: str) -> bool:
    """Whether `source` is an instance of the class `name` of `package`."""
    return any(
        (kind.__module__.partition(".")[0], kind.__name__) == (package, name)
        for kind in type(source).__mro__
    )


def to_networkx(
    matrix: sparse.csr_array, nodes: Labels, directed: bool, *, weighted: bool = False
) -> Any:
    """A networkx graph with `nodes` in their order, and if `weighted` the attribute "weight"."""
    import networkx

    graph = networkx.DiGraph() if directed else networkx.Graph()
    entries = sparse.coo_array(matrix if directed else sparse.triu(matrix))
    ends = nodes[entries.row].tolist(), nodes[entries.col].tolist()
    graph.add_nodes_from((node, {}) for node in nodes.tolist())
    if weighted:
        graph.add_weighted_edges_from(zip(*ends, entries.data.tolist(), strict=True))
    else:
        graph.add_edges_from(zip(*ends, strict=True))
    return graph


def to_igraph(
    matrix: sparse.csr_array, nodes: Labels, directed: bool, *, weighted: bool = False
) -> Any:
    """An igraph graph with the vertex attribute "name", and if `weighted` the edges' "weight"."""
    igraph = import_optional("igraph", "to_igraph")
    entries = sparse.coo_array(matrix if directed else sparse.triu(matrix))
    return igraph.Graph(
        n=len(nodes),
        edges=list(zip(entries.row.tolist(), entries.col.tolist(), strict=True)),
        directed=directed,
        vertex_attrs={"name": nodes.tolist()},
        edge_attrs={"weight": entries.data.tolist()} if weighted else {},
    )


def _from_object(source: Any, weighing: Weighing) -> Graph | Listing:
    if isinstance(source, Graph):
        keeps_weights = weighing.wants_values() or not source.weighted
        return source if keeps_weights else replace(source, weights=None)
    for (package, name), adapter in _ADAPTERS.items():
        if is_instance(source, package, name):
            return adapter(source, weighing)
    if is_instance(source, "seqgraph", "CompressedGraph"):
        raise FormatError("this graph is compressed already; for its edges, pass .to_networkx()")
    raise FormatError(
        f"cannot read a graph from a {type(source).__name__}; pass a path, a matrix, edges, "
        "a DataFrame, an AnnData, or a networkx, igraph, rustworkx or NetworKit graph"
    )


def _is_edge_iterable(source: Any) -> bool:
    if sparse.issparse(source) or any(is_instance(source, *kind) for kind in _ADAPTERS):
        return False
    if isinstance(source, Mapping):
        return is_instance(source, "networkx", "OutEdgeView")
    is_other = isinstance(source, bytes | bytearray)
    is_other |= is_instance(source, "seqgraph", "CompressedGraph")
    return isinstance(source, Iterable) and not is_other


def _as_rows(source: Iterable[Any]) -> list[Any] | np.ndarray:
    """Tuples are edges. Lists are too, unless they form a square of numbers."""
    if is_instance(source, "networkx", "OutMultiEdgeView"):  # its third items are keys
        return [edge[:2] for edge in source]
    rows = list(source)
    for row in rows:
        if not isinstance(row, tuple | list | np.ndarray):
            raise FormatError(f"an edge must be a pair of nodes, not {row!r}")
    is_square = set(map(len, rows)) == {len(rows)} and not isinstance(rows[0], tuple)
    if is_square and all(isinstance(item, Real | np.bool_) for row in rows for item in row):
        return np.array(rows)
    return rows


def _from_networkx(graph: Any, weighing: Weighing) -> Listing:
    weights = weighing.of_dicts([data for _, _, data in graph.edges(data=True)])
    return _listing(graph, graph.edges(), weights, graph.is_directed())


def _from_igraph(graph: Any, weighing: Weighing) -> Listing:
    weights = weighing.of_attributes(graph.es.attributes(), graph.es.get_attribute_values)
    # Graph.from_networkx keeps the labels in "_nx_name".
    names = [graph.vs[name] for name in ("name", "_nx_name") if name in graph.vs.attributes()]
    ids = range(graph.vcount())
    return _listing(ids, graph.get_edgelist(), weights, graph.is_directed(), names)


def _from_networkit(graph: Any, weighing: Weighing) -> Listing:
    weights = weighing.of_attributes(
        ["weight"] * graph.isWeighted(), lambda _: [edge[2] for edge in graph.iterEdgesWeights()]
    )
    return _listing(graph.iterNodes(), graph.iterEdges(), weights, graph.isDirected())


def _from_rustworkx(graph: Any, weighing: Weighing) -> Listing:
    """A node's payload is its label if each has its own; an edge's is a weight or attributes."""
    names = [n.get("__networkx_node__") if isinstance(n, dict) else n for n in graph.nodes()]
    namings = [names] * any(name is not None for name in names)
    weights = _weights_of_items(graph.edges(), weighing, "the edges' payloads")
    directed = is_instance(graph, "rustworkx", "PyDiGraph")
    return _listing(graph.node_indices(), graph.edge_list(), weights, directed, namings)


def _from_anndata(cells: Any, weighing: Weighing) -> Graph:
    """The neighbour graph, or the matrix in `obsp` that the user names as the weights."""
    key = "connectivities"
    if isinstance(weighing.choice, str):
        key, weighing = weighing.choice, Weighing(True)
    if key not in cells.obsp:
        others = f", or set weights to one of {', '.join(cells.obsp)}" if len(cells.obsp) else ""
        raise FormatError(f"the AnnData has no obsp[{key!r}]; run scanpy.pp.neighbors{others}")
    if not cells.obs_names.is_unique:
        raise FormatError("the AnnData's obs_names are not unique; call obs_names_make_unique()")
    return read_matrix(cells.obsp[key], weighing, label_array(cells.obs_names), f"obsp[{key!r}]")


def _listing(
    ids: Iterable[Any],
    edges: Iterable[tuple[Any, Any]],
    weights: Float64s | None,
    directed: bool,
    namings: Sequence[list[Any]] = (),
) -> Listing:
    """A library's graph. Its labels are the first of `namings` that is unique, or else `ids`."""
    places = {id: place for place, id in enumerate(ids)}
    ends: Iterable[int] = chain.from_iterable(edges)
    if not isinstance(ids, range):
        ends = map(places.__getitem__, ends)
    sources, targets = np.fromiter(ends, dtype=np.int32).reshape(-1, 2).T
    if not directed:  # so that parallel edges are repeats, whichever end comes first
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    names = next(filter(_are_unique, namings), None)
    if namings and names is None:
        notice("the nodes' names are missing or not unique, so their indices are used as labels")
    is_numbered = names is None and isinstance(ids, range)
    labels = np.arange(len(places)) if is_numbered else label_array(names or places)
    return Listing(labels, sources, targets, directed, weights, two_way=not directed)


def _are_unique(names: list[Any]) -> bool:
    with suppress(TypeError):  # names that are not hashable
        return len(set(names) - {None}) == len(names)
    return False


def _edge_columns(array: NDArray[Any]) -> list[NDArray[Any]]:
    """The sources, the targets and any weights of an array of edges; nothing for a matrix."""
    if array.ndim != 2:
        return []
    n_rows, n_columns = array.shape
    if n_rows == n_columns == 2 and array.dtype.kind in "biuf":
        if array.dtype.kind in "bf" or np.isin(array, (0, 1)).all():
            notice("read the (2, 2) array as an adjacency matrix; pass edges as a list of tuples")
            return []
        notice("read the (2, 2) array as two edges; pass a matrix as a scipy.sparse array")
    if n_rows == 2 < n_columns and array.dtype.kind in "iu":  # PyTorch Geometric's edge_index
        return list(array)
    is_edges = n_columns == 2 or (n_columns == 3 != n_rows and _are_triples(array))
    return list(array.T) if is_edges else []


def _from_tuples(edges: Sequence[Sequence[Any]], weighing: Weighing) -> Listing:
    """Edges as (u, v), (u, v, weight) or (u, v, dict of attributes)."""
    for edge in edges:
        if len(edge) not in (2, 3):
            raise FormatError(f"an edge must be a pair of nodes, not {edge!r}")
    listing = from_ends(*(np.fromiter((edge[end] for edge in edges), object) for end in (0, 1)))
    thirds = [edge[2] if len(edge) == 3 else None for edge in edges]
    return replace(listing, weights=_weights_of_items(thirds, weighing, "each edge's third item"))


def _weights_of_items(items: list[Any], weighing: Weighing, what: str) -> Float64s | None:
    """The weights where each edge has None, a weight or a dict of attributes."""
    if all(item is None or isinstance(item, dict) for item in items):
        return weighing.of_dicts([item or {} for item in items])
    values = [item.get("weight") if isinstance(item, dict) else item for item in items]
    return weighing.of_values(values, what)


def from_ends(sources: NDArray[Any], targets: NDArray[Any]) -> Listing:
    """Edges as two columns of labels. The nodes are those labels, sorted."""
    columns = [whole_numbers(sources), whole_numbers(targets)]
    if all(column.dtype.kind in "iu" and np.can_cast(column, np.int64) for column in columns):
        nodes, ends = number_ids(columns)
    else:
        numbering = Numbering()
        try:
            numbers = np.concatenate([numbering.of(column.tolist()) for column in columns])
        except TypeError as error:
            raise FormatError(f"a node's label must be hashable: {error}") from None
        if any(map(_is_missing, numbering)):
            raise FormatError("an edge has a missing value for a node; drop such edges first")
        twins = (n for n in numbering if type(n) is int and str(n) in numbering)
        if (twin := next(twins, None)) is not None:
            notice(f"the labels {twin} and '{twin}' differ only in type, and remain two nodes")
        nodes, places = sort_labels(label_array(numbering))
        ends = places[numbers]
    return Listing(nodes, ends[: len(sources)], ends[len(sources) :], directed=True)


def _are_triples(array: NDArray[Any]) -> bool:
    """Three columns of zeros and ones, or of fractions, are more likely a matrix cut wrongly."""
    if array.dtype.kind not in "biuf":
        return array.dtype.kind in "OU"
    return not np.isin(array, (0, 1)).all() and bool((array[:, :2] == array[:, :2].round()).all())


def whole_numbers(column: NDArray[Any]) -> NDArray[Any]:
    """Floats as the integers that they stand for, since np.loadtxt and NaN make floats of ids."""
    if column.dtype.kind != "f" or np.isnan(column).any():
        return column
    exact = (column == column.round()) & (np.abs(column) <= 2.0 ** np.finfo(column.dtype).nmant)
    if not exact.all():
        raise FormatError(
            f"the float {column[~exact][0]} cannot be a node's id; pass integers or strings"
        )
    return column.astype(np.int64)


def _is_missing(label: object) -> bool:
    return label is None or type(label).__name__ == "NAType" or label != label


_ADAPTERS: dict[tuple[str, str], Callable[[Any, Weighing], Graph | Listing]] = {
    ("networkx", "Graph"): _from_networkx,
    ("igraph", "Graph"): _from_igraph,
    ("networkit", "Graph"): _from_networkit,
    ("rustworkx", "PyGraph"): _from_rustworkx,
    ("rustworkx", "PyDiGraph"): _from_rustworkx,
    ("anndata", "AnnData"): _from_anndata,
}
