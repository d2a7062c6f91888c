"""Communities of a graph, or of what a compression kept of it."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from seqgraph.analysis.detectors import ALGORITHMS, WITH_RESOLUTION, Detector, detect_in
from seqgraph.analysis.file_communities import of_files
from seqgraph.analysis.sources import compressed_parts
from seqgraph.arrays import Int32s, Labels
from seqgraph.compressed import contents_of
from seqgraph.errors import ParameterError
from seqgraph.formats import as_graph
from seqgraph.graph import simplified
from seqgraph.limits import MAX_SEED, check_choice, check_integer, check_resolution
from seqgraph.runtime.notices import progress_bar
from seqgraph.runtime.threads import thread_count
from seqgraph.stored_groups import PAIRS, resolution_of


class Clustering(NamedTuple):
    """Each node's community, and in words the graph that the `algorithm` ran on."""

    nodes: Labels
    communities: Int32s
    algorithm: str
    basis: str


def cluster(
    source: Any,
    *,
    algorithm: str = "consensus",
    pairs: str | None = None,
    resolution: float | None = None,
    weights: bool | int | str | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool = False,
) -> dict[Hashable, int]:
    """Give every node a community.

    Parameters
    ----------
    source : CompressedGraph, path of a .sqg file, list of those, or any graph
        A graph, which is anything that :func:`read_graph` takes, is clustered without direction or
        self-loops. So is a file that kept every edge. A list holds compressions of one graph, whose
        proximity graphs are added up.
    algorithm : {"consensus", "louvain", "leiden", "cnm", "infomap"}, default "consensus"
        "consensus" is seqgraph's own; on a lossy file it returns the stored groups at once.
        "louvain" is python-louvain's, or networkx's at a resolution other than 1. The others are
        igraph's.
    pairs : {"groups", "stored", "edges", "window"}, optional
        The graph of a lossy file that the algorithm runs on; see
        :meth:`CompressedGraph.proximity`. By default "groups", and "edges" for a list or for a file
        of ``method="paper"``.
    resolution : float, optional
        Modularity's resolution: above 1 gives more and smaller communities. By default the file's,
        or 1. CNM and Infomap have none.
    weights : str, int or bool, optional
        The column or attribute that holds a graph's weights, or False to ignore them. By default,
        values that are plainly weights are used.
    seed : int, default 0
        One seed gives one result, on any number of threads. igraph is left with its default random
        generator, Python's ``random`` module, whose state is not touched.
    threads : int, optional
        For "consensus". By default, all cores are used.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    dict
        Each node's community, under the node's own label. Community 0 is the largest, and an
        isolated node is a community of its own.

    Examples
    --------
    >>> cluster([(1, 2), (2, 3), (3, 1), (7, 8)])
    {1: 0, 2: 0, 3: 0, 7: 1, 8: 1}
    """
    found = find_communities(
        source,
        algorithm=algorithm,
        pairs=pairs,
        resolution=resolution,
        weights=weights,
        seed=seed,
        threads=threads,
        progress=progress,
    )
    return dict(zip(found.nodes.tolist(), found.communities.tolist(), strict=True))


def find_communities(
    source: Any,
    *,
    algorithm: str = "consensus",
    pairs: str | None = None,
    resolution: float | None = None,
    weights: bool | int | str | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: bool = False,
) -> Clustering:
    """As :func:`cluster`, with the result in arrays."""
    check_choice("algorithm", algorithm, ALGORITHMS)
    pairs = pairs if pairs is None else check_choice("pairs", pairs, PAIRS)
    seed, threads = check_integer("seed", seed, 0, MAX_SEED), thread_count(threads)
    with progress_bar(progress):
        runs = compressed_parts(source)
        usual = resolution_of(contents_of(runs[0])) if runs else 1.0
        resolution = usual if resolution is None else check_resolution(resolution)
        if algorithm not in WITH_RESOLUTION and resolution not in (usual, 1):
            raise ParameterError(
                f"the algorithm {algorithm} has no resolution; compress at that resolution, or "
                f"choose one of {', '.join(WITH_RESOLUTION)}"
            )
        detector = Detector(algorithm, seed, resolution, threads)
        if runs:
            nodes, (communities, basis) = runs[0].nodes, of_files(runs, detector, pairs, weights)
        else:
            graph = simplified(as_graph(source, None, weights), report=True)
            nodes, communities, basis = graph.nodes, detect_in(graph, detector), "the whole graph"
    return Clustering(nodes, communities, algorithm, basis)
