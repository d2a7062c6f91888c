"""The proximity graph of one compression, or the aggregate of several."""

from typing import Any

from scipy import sparse

from seqgraph.analysis.sources import compressed_parts
from seqgraph.compressed import CompressedGraph, communities_of
from seqgraph.compressed.proximity import PAIRS, proximity_graph
from seqgraph.compressors.compress import compress
from seqgraph.errors import ParameterError
from seqgraph.formats import as_graph
from seqgraph.graph import simplified
from seqgraph.limits import MAX_SEED, check_choice, check_integer, check_scale
from seqgraph.runtime.notices import each_once, progress_bar
from seqgraph.runtime.threads import run_tasks, thread_count

DEFAULT_RUNS = 5


def proximity(
    source: Any,
    *,
    runs: int | None = None,
    pairs: str = "edges",
    seed: int = 0,
    threads: int | None = None,
    progress: bool = False,
    **options: Any,
) -> sparse.csr_array:
    """The sum of the proximity graphs of independent compressions.

    Parameters
    ----------
    source
        A graph, which is compressed here. Or a :class:`CompressedGraph`, the path of one, or a
        list of them over the same nodes.
    runs : int, default 5
        How often a graph is compressed. Leave it out for compressed sources.
    pairs : {"edges", "window", "groups", "stored"}, default "edges"
        Which pairs of nodes get a weight; see :meth:`CompressedGraph.proximity`. Only "edges" and
        "stored" give nothing but edges of the input: "groups" adds synthetic edges.
    seed : int, default 0
        The compressions have the seeds `seed`, ``seed + 1`` and so on.
    threads : int, default all cores
        It does not change the result.
    progress : bool, default False
        Show a progress bar on standard error.
    **options
        Those of :func:`compress`, such as `k`, `keep`, `resolution` or `weights`. A compressed
        source takes only `resolution`, with "groups".

    Returns
    -------
    scipy.sparse.csr_array
        A symmetric matrix, with rows and columns in the order of the source's ``nodes``.

    Examples
    --------
    >>> import networkx as nx
    >>> graph = nx.ring_of_cliques(3, 6)
    >>> times_kept = proximity(graph, runs=3, pairs="stored")
    >>> float(times_kept[2, 3]), float(times_kept[2, 9])
    (3.0, 0.0)
    """
    check_choice("pairs", pairs, PAIRS)
    cut_at = None
    if parts := compressed_parts(source):
        if pairs == "groups":
            cut_at = check_scale(options.pop("resolution", None)).resolution
        if given := list(options if runs is None else {"runs": runs, **options}):
            raise ParameterError(
                f"the graph is already compressed, so leave out {', '.join(given)}"
            )
    else:
        with progress_bar(progress):
            runs = DEFAULT_RUNS if runs is None else runs
            parts = compressions(source, runs, seed, threads, **options)

    def of_run(run: CompressedGraph) -> sparse.csr_array:
        return proximity_graph(communities_of(run), pairs, cut_at, threads=1)

    first, *rest = run_tasks(of_run, parts, thread_count(threads))
    return sum(rest, first)


def compressions(
    graph: Any, runs: int, seed: int, threads: int | None, **options: Any
) -> list[CompressedGraph]:
    """Compress `graph` with `runs` consecutive seeds, side by side on threads."""
    runs, threads = check_integer("runs", runs, 1), thread_count(threads)
    seed = check_integer("seed", seed, 0, MAX_SEED - runs + 1)
    graph = as_graph(graph, options.pop("directed", None), options.pop("weights", None))
    if not options.get("lossless"):
        graph = simplified(graph, report=True)
    told: dict[str, object] = {}

    def run(seed: int) -> CompressedGraph:
        with each_once(told):
            return compress(graph, seed=seed, threads=-(-threads // runs), **options)

    return run_tasks(run, range(seed, seed + runs), threads, "compressing")
