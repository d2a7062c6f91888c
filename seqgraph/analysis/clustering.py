"""Communities of a graph, or of what a compression kept of it."""

from collections.abc import Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqgraph.analysis.detectors import ALGORITHMS, WITH_RESOLUTION, Detector, detect, detect_in
from seqgraph.analysis.earlier_communities import Earlier, earlier_communities
from seqgraph.analysis.sources import as_compressed, compressed_parts, is_compressed, is_lossless
from seqgraph.arrays import Int32s, Int64s, Labels
from seqgraph.community.detection import canonical, detect_count
from seqgraph.community.network import LocalNetwork
from seqgraph.community.warm_start import update_groups, with_earlier_numbers
from seqgraph.compressed import CompressedGraph, communities_of, contents_of
from seqgraph.compressed.proximity import PAIRS, graph_on_cut, proximity_graph
from seqgraph.errors import ParameterError
from seqgraph.formats import as_graph
from seqgraph.graph import Graph, simplified
from seqgraph.graph.weights import relative_weights, without_negative_edges
from seqgraph.limits import MAX_SEED, Scale, check_choice, check_integer, check_scale, refuse
from seqgraph.runtime.notices import notice, progress_bar
from seqgraph.runtime.threads import thread_count

_STORED = "the whole graph, when it was compressed"
_DERIVED = "what the file holds"
_BASES = {
    "edges": "the proximity graph",
    "window": "the proximity graph of all pairs within the window",
    "groups": "the stored edges, reweighted by the groups, with synthetic edges",
    "stored": "the stored edges",
}


class Clustering(NamedTuple):
    """Each node's community, in words the graph that they were found on, and what they replace."""

    nodes: Labels
    communities: NDArray[Any]
    basis: str
    earlier: Earlier | None = None


def cluster(
    source: Any,
    *,
    algorithm: str = "consensus",
    pairs: str | None = None,
    resolution: float | None = None,
    n_communities: int | None = None,
    start: Any = None,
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
        self-loops. So is a lossless file. A list holds compressions of one graph, whose
        proximity graphs are added up.
    algorithm : {"consensus", "louvain", "leiden", "cnm", "infomap"}, default "consensus"
        "consensus" is seqgraph's own; on a lossy file it cuts the stored hierarchy, at once.
        "louvain" is python-louvain's, and the others are igraph's.
    pairs : {"groups", "stored", "edges", "window"}, optional
        The graph of a lossy file that the algorithm runs on; see
        :meth:`CompressedGraph.proximity`. By default "groups", and "edges" for a list or for a file
        of ``method="paper"``.
    resolution : float, optional
        Modularity's resolution: above 1 gives more and smaller communities. By default that of a
        compressed `source` or `start`, or 1. CNM and Infomap have none, but on a lossy file get the
        graph of that resolution.
    n_communities : int, optional
        Instead of a resolution, exactly this many; see :meth:`CompressedGraph.groups`.
    start : dict, path or CompressedGraph, optional
        The communities of an earlier version of the graph: a result of this function, a file of
        communities, or a compressed graph. They are updated, and keep their numbers. Nodes are
        matched by label. A compressed graph also sets the default resolution.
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
        Each node's community, under the node's own label. Without `start`, community 0 is the
        largest. An isolated node is a community of its own.

    Examples
    --------
    >>> cluster([(1, 2), (2, 3), (3, 1), (7, 8)])
    {1: 0, 2: 0, 3: 0, 7: 1, 8: 1}
    >>> cluster([(1, 2), (2, 3), (3, 1), (7, 8)], start={1: 40, 2: 40})
    {1: 40, 2: 40, 3: 40, 7: 41, 8: 41}
    """
    with progress_bar(progress):
        found = find_communities(
            source,
            algorithm=algorithm,
            pairs=pairs,
            resolution=resolution,
            n_communities=n_communities,
            start=start,
            weights=weights,
            seed=seed,
            threads=threads,
        )
    report_ignored(found, algorithm, pairs, seed, threads)
    return dict(zip(found.nodes.tolist(), found.communities.tolist(), strict=True))


def find_communities(
    source: Any,
    *,
    algorithm: str = "consensus",
    pairs: str | None = None,
    resolution: float | None = None,
    n_communities: int | None = None,
    start: Any = None,
    weights: bool | int | str | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Clustering:
    """As :func:`cluster`, with the result in arrays."""
    check_choice("algorithm", algorithm, ALGORITHMS)
    pairs = pairs if pairs is None else check_choice("pairs", pairs, PAIRS)
    seed, threads = check_integer("seed", seed, 0, MAX_SEED), thread_count(threads)
    scale = check_scale(resolution, n_communities)
    if algorithm != "consensus":
        reason = f"the algorithm {algorithm} takes no number of communities and no start"
        refuse({"n_communities": n_communities, "start": start}, reason)
    if start is not None:
        refuse({"n_communities": n_communities}, "start sets the communities to begin with")

    runs = compressed_parts(source)
    start = as_compressed(start) if is_compressed(start) else start
    files = [each for each in (*runs, start) if isinstance(each, CompressedGraph)]
    usual = contents_of(files[0]).resolution if files else 1.0
    detector = Detector(algorithm, seed, scale.resolution or usual, threads)
    if not runs:
        graph, basis = simplified(as_graph(source, None, weights), report=True), "the whole graph"
    elif _is_clustered_whole(runs, algorithm, pairs, weights, start):
        graph = simplified(contents_of(runs[0]).stored_graph(weighted=weights is not False))
        basis = "the whole graph, which the file holds"
    elif start is not None:
        raise ParameterError(
            "a lossy file has too few edges to update communities on; give today's graph as the "
            "source, and the file as start"
        )
    else:
        return Clustering(runs[0].nodes, *_of_lossy_files(runs, detector, pairs, scale))

    if start is not None:
        earlier = earlier_communities(start, graph.nodes, detector.resolution)
        return Clustering(graph.nodes, _updated(graph, earlier, detector), basis, earlier)
    return Clustering(graph.nodes, _of_graph(graph, detector, scale, usual), basis)


def report_ignored(
    found: Clustering, algorithm: str, pairs: str | None, seed: int, threads: int | None
) -> None:
    """Name the options that had no effect on what was `found`."""
    if seed and (algorithm == "cnm" or found.basis in (_STORED, _DERIVED)):
        reason = "cnm makes no random choice" if algorithm == "cnm" else "the file has the answer"
        notice(f"seed has no effect, since {reason}")
    if algorithm != "consensus" and (threads or 1) > 1:
        notice(f"threads has no effect, since {algorithm} runs on one thread")
    if pairs not in (None, "groups") and found.basis.startswith("the whole graph"):
        notice("pairs has no effect, since the whole graph is clustered; it is for a lossy file")


def _is_clustered_whole(
    runs: list[CompressedGraph], algorithm: str, pairs: str | None, weights: object, start: object
) -> bool:
    """Whether a file that has every edge is treated as that graph. Its hierarchy comes first."""
    run, contents = runs[0], contents_of(runs[0])
    is_whole = len(runs) == 1 and contents.keeps_every_edge
    if is_whole and weights is False and run.weighted:
        return True
    if weights not in (None, True) and (run.weighted or weights is not False):
        raise ParameterError("weights were chosen when the graph was compressed; set them there")
    if not is_whole or is_lossless(run) or start is not None:
        return is_whole
    is_stored = algorithm == "consensus" and contents.summary is not None
    return _pairs_for(run, algorithm, pairs) == "groups" and not is_stored


def _pairs_for(run: CompressedGraph, algorithm: str, pairs: str | None) -> str:
    by_paper = contents_of(run).details.get("method") == "paper" and algorithm != "consensus"
    return pairs or ("edges" if by_paper else "groups")


def _of_lossy_files(
    runs: list[CompressedGraph], detector: Detector, pairs: str | None, scale: Scale
) -> tuple[Int32s, str]:
    """The communities of one compression, or of the sum of several compressions' graphs."""
    file, usual = communities_of(runs[0]), contents_of(runs[0]).resolution
    pairs = _pairs_for(runs[0], detector.algorithm, pairs) if len(runs) == 1 else pairs or "edges"
    if len(runs) > 1 or pairs != "groups":
        of_run = partial(_graph_of_run, pairs=pairs, detector=detector)
        matrix = sum(map(of_run, runs[1:]), start=of_run(runs[0]))
        basis = _BASES[pairs] + f", summed over {len(runs)} runs" * (len(runs) > 1)
        if scale.n_communities is not None:
            return _of_graph(simplified(as_graph(matrix, False, None)), detector, scale, 1), basis
        if pairs != "groups":
            _check_has_resolution(detector, usual)
        return detect(matrix, *detector), basis

    if detector.algorithm != "consensus":
        groups = file.cut(scale, detector.threads)
        matrix = graph_on_cut(file, groups, detector.resolution)
        return detect(matrix, *detector, start=groups), _BASES["groups"]
    if file.contents.summary is None and file.is_own(scale):
        return detect_in(file.edges(), detector), _BASES["stored"]
    is_stored = file.contents.tree is not None or file.is_own(scale)
    return file.cut(scale, detector.threads), _STORED if is_stored else _DERIVED


def _graph_of_run(run: CompressedGraph, *, pairs: str, detector: Detector) -> Any:
    if pairs != "groups" and not is_lossless(run):
        return run.proximity(pairs)
    return proximity_graph(communities_of(run), "groups", detector.resolution, detector.threads)


def _of_graph(graph: Graph, detector: Detector, scale: Scale, usual: float) -> Int32s:
    _check_has_resolution(detector, usual)
    if scale.n_communities is None:
        return detect_in(graph, detector)
    graph = without_negative_edges(graph, report=True)
    return detect_count(
        graph, scale.n_communities, detector.resolution, detector.seed, detector.threads
    )


def _check_has_resolution(detector: Detector, usual: float) -> None:
    if detector.algorithm not in WITH_RESOLUTION and detector.resolution not in (usual, 1):
        raise ParameterError(
            f"the algorithm {detector.algorithm} has no resolution; run it on a lossy file, or "
            f"choose one of {', '.join(WITH_RESOLUTION)}"
        )


def _updated(graph: Graph, earlier: Earlier, detector: Detector) -> Int64s:
    ordered, order = canonical(without_negative_edges(graph, report=True), by_component=False)
    network = LocalNetwork(relative_weights(ordered)[0], detector.threads)
    before, found = earlier.communities.take(order), np.empty(len(order), np.int64)
    groups = update_groups(network, before, detector.resolution, detector.seed)
    found[order] = with_earlier_numbers(groups, before, earlier.numbers)
    return found
