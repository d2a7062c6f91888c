"""From a user's graph and options to a compressed graph."""

from typing import Any

from seqgraph.compressed import CompressedGraph
from seqgraph.compressors.budgets import Budget, checked_budget
from seqgraph.compressors.lossy import DEFAULT_K, METHODS, LossyCompressor, resolution_details
from seqgraph.compressors.size_budget import fit_size
from seqgraph.formats import as_graph
from seqgraph.graph import Graph, simplified
from seqgraph.limits import MAX_K, MAX_SEED, check_choice, check_integer, check_resolution, refuse
from seqgraph.runtime.notices import counted, notice, progress_bar
from seqgraph.runtime.threads import thread_count
from seqgraph.storage.contents import Contents


def compress(
    graph: Any,
    *,
    k: int | None = None,
    method: str | None = None,
    length_factor: float | None = None,
    length: int | None = None,
    size: int | str | None = None,
    keep: float | str | None = None,
    edges: int | None = None,
    resolution: float = 1.0,
    weights: bool | int | str | None = None,
    lossless: bool = False,
    reducing_factor: float | None = None,
    density_threshold: float | None = None,
    directed: bool | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool = False,
    dask: Any = None,
) -> CompressedGraph:
    """Shrink a graph: find its communities, and keep them with the edges that carry them.

    The graph is unfolded into a sequence of cells, and an edge is stored between cells at most `k`
    apart. The lossy mode works on the undirected graph without self-loops, within a budget: at most
    one of `length_factor`, `length`, `size`, `keep` and `edges`. The lossless mode keeps every
    edge, with its direction and exact weight.

    Parameters
    ----------
    graph : path, matrix, edge array, DataFrame, AnnData or graph object
        Anything that :func:`read_graph` takes.
    k : int, optional
        The window, from 1 to 1024. It is 16 with a budget in cells, and otherwise chosen to suit.
    method : {"grow", "paper"}, default "grow"
        "grow" finds groups by consensus clustering, stores them, and lays the graph out group by
        group. "paper" is the local search of Maserrat and Pei from a random start.
    length_factor : float, default 1.2
        The budget in cells per node.
    length : int, optional
        The budget in cells.
    size : int or str, optional
        The size of the saved file, in bytes or as text such as ``"200kB"``. If every edge fits,
        every edge is kept.
    keep : float or str, optional
        The share of the edges to keep, as ``0.15`` or ``"15%"``. It is rounded down.
    edges : int, optional
        The number of edges to keep.
    resolution : float, default 1.0
        Modularity's resolution: above 1 gives more and smaller groups. The file keeps it.
    weights : str, int or bool, optional
        The column or attribute that holds the weights, or False to ignore them. By default, values
        that are plainly weights are used.
    lossless : bool, default False
        Keep every edge.
    reducing_factor, density_threshold : float, optional
        The lossless mode's adaptive window: k shrinks by the factor whenever the share of local
        bits in use falls below the threshold. By default the window is fixed.
    directed : bool, optional
        Overrides what the input says of itself.
    seed : int, default 0
        One seed gives one result, on any number of threads.
    threads : int, optional
        By default, all cores are used. With `dask`, these are the threads of this process.
    progress : bool, default False
        Show a progress bar on standard error.
    dask : distributed.Client or str, optional
        A client or a scheduler's address, to compress a folder or glob of parts, or a Dask
        DataFrame, on a cluster. It takes a budget in cells and the default method.

    Returns
    -------
    CompressedGraph

    Examples
    --------
    >>> import networkx as nx
    >>> compressed = compress(nx.karate_club_graph(), keep=0.5)
    >>> compressed.n_nodes, compressed.n_edges, compressed.info()["stranded"]
    (34, 39, 0)
    >>> compress(nx.karate_club_graph(), lossless=True).n_edges
    78
    """
    k = None if k is None else check_integer("k", k, 1, MAX_K)
    seed, threads = check_integer("seed", seed, 0, MAX_SEED), thread_count(threads)
    resolution = check_resolution(resolution)
    limits = Budget(length_factor, length, size, keep, edges)._asdict()
    window = {"reducing_factor": reducing_factor, "density_threshold": density_threshold}
    if dask is not None:
        unfit = {"lossless": lossless or None, 'method="paper"': method == "paper" or None}
        refuse(unfit | {"size": size, "keep": keep, "edges": edges}, "dask does not support it")

    with progress_bar(progress):
        if lossless:
            refuse({"method": method, **limits}, "the lossless mode keeps every edge")
            graph = as_graph(graph, directed, weights)
            return CompressedGraph(_lossless(graph, k, resolution, seed, threads, **window))

        refuse(window, "only the lossless mode has an adaptive window")
        method = check_choice("method", "grow" if method is None else method, METHODS)
        budget = checked_budget(**limits)
        if method == "paper":
            refuse({"keep": keep, "edges": edges}, "the paper's method takes a length or a size")
        if dask is not None:
            from seqgraph.distributed.compression import compress_on_dask

            contents = compress_on_dask(
                graph, dask, k or DEFAULT_K, budget, resolution, weights, directed, seed, threads
            )
        else:
            graph = simplified(as_graph(graph, directed, weights), report=True)
            contents = _lossy(LossyCompressor(graph, method, resolution, seed, threads), k, budget)
    _report_losses(contents, budget)
    return CompressedGraph(contents)


def _lossless(
    graph: Graph, k: int | None, resolution: float, seed: int, threads: int, **window: float | None
) -> Contents:
    from seqgraph.compressors.lossless import linearize

    layout, details = linearize(graph, k, seed=seed, threads=threads, **window)
    return Contents.from_arrays(layout, graph.nodes, details | resolution_details(resolution))


def _lossy(compressor: LossyCompressor, k: int | None, budget: Budget) -> Contents:
    if budget.size is not None:
        return fit_size(compressor, budget.size, k)
    if budget.in_edges:
        return compressor.to_edges(k, budget.edges_of(compressor.graph.n_edges))
    return compressor.to_length(k or DEFAULT_K, budget.cells(compressor.graph.n_nodes))


def _report_losses(contents: Contents, budget: Budget) -> None:
    details = contents.details
    if not details.get("split_components"):
        return
    remedy = "a larger budget or k" if details["method"] == "grow" else "the method grow"
    notice(
        f"left {counted(details['stranded'], 'node')} without an edge and split "
        f"{counted(details['split_components'], 'component')}; "
        f"{'a larger budget' if budget.in_edges else remedy} avoids that"
    )
