"""The community detectors behind one interface: ours, python-louvain's and igraph's."""

import random
import sys
import threading
from collections.abc import Callable
from functools import cache, partial
from importlib import metadata, util
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s
from seqgraph.community.detection import detect_groups, in_canonical_order
from seqgraph.community.partitions import numbered_by_size, renumbered
from seqgraph.errors import MissingExtraError
from seqgraph.graph import Graph, graph_from_matrix, simplified
from seqgraph.graph.weights import positive_weights, strength_matrix, without_negative_edges
from seqgraph.limits import MAX_SEED, check_choice, check_integer
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.notices import counted, notice, report
from seqgraph.runtime.threads import thread_count

ALGORITHMS = ("consensus", "louvain", "leiden", "cnm", "infomap")
WITH_RESOLUTION = ALGORITHMS[:3]

SLOW_LOUVAIN_EDGES = 200_000

_igraph_generator = threading.Lock()  # igraph has one random generator for the whole process


class Detector(NamedTuple):
    """The arguments of :func:`detect`, checked."""

    algorithm: str
    seed: int
    resolution: float
    threads: int


def detect_in(graph: Graph, detector: Detector) -> Int32s:
    """As :func:`detect`, for an undirected simple graph with weights of any kind."""
    graph = without_negative_edges(graph, report=True)
    if detector.algorithm == "consensus":
        return detect_groups(graph, detector.resolution, detector.seed, detector.threads)

    def by_another(ordered: Graph) -> Int32s:
        if detector.algorithm in ("cnm", "louvain"):
            return detect(positive_weights(ordered).matrix(), *detector)
        return detect(strength_matrix(ordered), *detector)

    return in_canonical_order(graph, by_another)


def detect(
    matrix: sparse.csr_array,
    algorithm: str,
    seed: int,
    resolution: float = 1.0,
    threads: int | None = None,
    start: Int32s | None = None,
) -> Int32s:
    """The community of each row of a symmetric matrix of weights, the largest numbered 0.

    The diagonal is ignored, and a node without edges is a community of its own. CNM and Infomap
    have no resolution. Leiden starts from the communities `start`, or with each node alone.
    """
    check_choice("algorithm", algorithm, ALGORITHMS)
    seed = check_integer("seed", seed, 0, MAX_SEED)
    report("clustering")
    if algorithm == "consensus":
        own = sparse.csr_array(matrix, copy=True)
        own.sum_duplicates()
        own.eliminate_zeros()
        graph = simplified(graph_from_matrix(np.arange(own.shape[0]), own, directed=False))
        return detect_in(graph, Detector(algorithm, seed, resolution, thread_count(threads)))
    if algorithm == "louvain":
        return _on_linked_nodes(matrix, partial(_by_python_louvain, seed, resolution))
    initial = None if start is None else renumbered(start[np.diff(matrix.indptr) > 0]).tolist()
    runs: dict[str, Callable[[Any, Any], Any]] = {
        "leiden": lambda graph, weights: graph.community_leiden(
            "modularity", weights, resolution, initial_membership=initial, n_iterations=2
        ),
        "cnm": lambda graph, weights: graph.community_fastgreedy(weights).as_clustering(),
        "infomap": lambda graph, weights: graph.community_infomap(edge_weights=weights),
    }
    return by_igraph(matrix, seed, runs[algorithm], f"the algorithm {algorithm}")


def by_igraph(
    matrix: sparse.csr_array,
    seed: int,
    run: Callable[[Any, Any], Any],
    purpose: str = "this detector",
) -> Int32s:
    """As :func:`detect`, by ``run(graph, weights)``, which gives one of igraph's clusterings."""

    def membership(n_nodes: int, ends: np.ndarray, weights: Float64s) -> list[int]:
        igraph = import_optional("igraph", purpose)
        # igraph would turn an array into a list of lists, which takes seven times as long.
        graph = igraph.Graph(n=n_nodes, edges=zip(ends[0].data, ends[1].data, strict=True))
        with _igraph_generator:
            igraph.set_random_number_generator(random.Random(seed))
            try:
                return run(graph, weights.data).membership
            finally:
                igraph.set_random_number_generator(random)  # its default; igraph has no getter

    return _on_linked_nodes(matrix, membership)


def _on_linked_nodes(
    matrix: sparse.csr_array, membership: Callable[[int, np.ndarray, Float64s], list[int]]
) -> Int32s:
    """Call ``membership(n_nodes, ends, weights)`` without the nodes that have no edge."""
    matrix, n = sparse.csr_array(matrix), matrix.shape[0]
    matrix = matrix if matrix.has_canonical_format else matrix.tocoo().tocsr()
    sources = np.repeat(np.arange(n), np.diff(matrix.indptr))
    once = np.flatnonzero((sources < matrix.indices) & (matrix.data != 0))
    ends = np.stack([sources[once], matrix.indices[once]])
    linked = np.bincount(ends.ravel(), minlength=n) > 0
    communities = n + np.arange(n)
    if len(once):
        ends, weights = (np.cumsum(linked) - 1)[ends], matrix.data[once].astype(np.float64)
        communities[linked] = membership(int(linked.sum()), ends, weights)
    return numbered_by_size(communities)


def _by_python_louvain(
    seed: int, resolution: float, n_nodes: int, ends: np.ndarray, weights: Float64s
) -> list[int]:
    import networkx

    if len(weights) >= SLOW_LOUVAIN_EDGES:
        notice(
            f"python-louvain is slow on {counted(len(weights), 'edge')}; "
            "the algorithms consensus and leiden are many times faster"
        )
    graph = networkx.empty_graph(n_nodes)
    graph.add_weighted_edges_from(zip(*ends.tolist(), weights.tolist(), strict=True))
    louvain, generator = _python_louvain(), np.random.RandomState(np.random.MT19937(seed))
    communities = list(range(n_nodes))
    while True:  # at a resolution other than 1 it stops too early, so it runs on its own result
        found = louvain.best_partition(graph, resolution=resolution, random_state=generator)
        communities = [found[each] for each in communities]
        if resolution == 1 or len(set(found.values())) == len(found):
            return communities
        graph = louvain.induced_graph(found, graph)


@cache
def _python_louvain() -> ModuleType:
    """It installs itself as ``community``, which a user's own community.py would hide."""
    name, purpose = "_python_louvain", "the algorithm louvain needs python-louvain"
    try:
        path = metadata.distribution("python-louvain").locate_file("community/__init__.py")
    except metadata.PackageNotFoundError:
        raise MissingExtraError(f"{purpose}: pip install python-louvain") from None
    spec: Any = util.spec_from_file_location(name, str(path))
    module = sys.modules[name] = util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
