"""The demo: compress a graph of real handwritten digits once, then ask it for any scale."""

import statistics
import time
from collections.abc import Iterable

import networkx as nx
import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from scipy import sparse
from sklearn.cluster import spectral_clustering
from sklearn.datasets import load_digits
from sklearn.neighbors import kneighbors_graph

from seqgraph.analysis.detectors import detect
from seqgraph.arrays import Int32s, Int64s
from seqgraph.compressed import CompressedGraph
from seqgraph.compressors.compress import compress
from seqgraph.evaluate import ami
from seqgraph.limits import MAX_SEED, check_integer

_NEIGHBORS = 30
_RESOLUTIONS = (0.25, 1, 4, 16)
_COUNTS = (5, 10, 20)
_COLUMNS = ("the file", "whole graph", "random edges")


def digits_graph() -> tuple[sparse.csr_array, Int64s]:
    """The digits that come with scikit-learn, each linked to its nearest; and what each shows."""
    images, digits = load_digits(return_X_y=True)
    nearest = sparse.csr_array(kneighbors_graph(images, _NEIGHBORS))
    return nearest.maximum(nearest.T), digits


def show_demo(seed: int) -> None:
    """Print how good one file's communities are at several scales, beside two controls."""
    random = np.random.default_rng(check_integer("seed", seed, 0, MAX_SEED))
    graph, digits = digits_graph()
    say = Console(highlight=False).print
    say(
        f"{len(digits):,} handwritten digits (Alpaydin and Kaynak, UCI), each linked to the "
        f"{_NEIGHBORS} that look most like it. The graph is compressed once. The controls are the "
        "whole graph and as many random edges as the file stores, each as a lossless file."
    )
    small = compress(graph, seed=seed, progress=True)
    controls = (graph, _random_edges(graph, small.n_edges, random))
    files = [small, *(compress(each, lossless=True, progress=True) for each in controls)]
    edges, sizes = ([each.info()[key] for each in files] for key in ("edges", "file_bytes"))
    say(_table("", [("edges", edges), ("bytes", sizes)], ","))

    say(
        "Any resolution: modularity on the whole graph. The file answers from its hierarchy, in "
        f"{_milliseconds_a_cut(small):.1f} ms each; on the controls, Louvain runs anew each time."
    )
    say(_table("resolution", _by_resolution(small, controls, seed), ".3f"))
    say(
        "Any number of communities: agreement (AMI) with the ten true digits, which the compressor "
        "never saw; 1 is a perfect match. On the controls, spectral clustering runs anew each time."
    )
    say(_table("communities", _by_count(small, controls, digits, seed), ".2f"))
    say(
        "The file's scores are those of its hierarchy, which was found on the whole graph, and not "
        "of its stored edges.\n\n"
        "Next: seqgraph compress YOUR_GRAPH -o graph.sqg\n"
        "      seqgraph cluster graph.sqg --resolution 0.5,1,2,4"
    )


def _by_resolution(
    small: CompressedGraph, controls: tuple[sparse.csr_array, ...], seed: int
) -> Iterable[tuple[str, list[float]]]:
    whole = nx.from_scipy_sparse_array(controls[0])
    for resolution in _RESOLUTIONS:
        cut = small.groups(resolution=resolution)
        found = [cut, *(detect(each, "louvain", seed, resolution) for each in controls)]
        scores = [nx.community.modularity(whole, _sets(each), None, resolution) for each in found]
        yield f"{resolution:g} ({cut.max() + 1} communities)", scores


def _by_count(
    small: CompressedGraph, controls: tuple[sparse.csr_array, ...], digits: Int64s, seed: int
) -> Iterable[tuple[str, list[float]]]:
    for count in _COUNTS:
        found = [small.groups(n_communities=count)]
        found += [_spectral(each, count, seed) for each in controls]
        yield str(count), [ami(digits, each) for each in found]


def _spectral(graph: sparse.csr_array, count: int, seed: int) -> Int32s:
    affinity = sparse.csr_matrix(graph.toarray())  # scikit-learn takes only 32-bit indices
    return spectral_clustering(affinity, n_clusters=count, random_state=seed % 2**32)


def _milliseconds_a_cut(small: CompressedGraph) -> float:
    """The median, since the first call also loads code."""
    seconds = []
    for resolution in _RESOLUTIONS:
        start = time.perf_counter()
        small.groups(resolution=resolution)
        seconds.append(time.perf_counter() - start)
    return 1000 * statistics.median(seconds)


def _sets(communities: Int32s) -> Iterable[set[int]]:
    return nx.utils.groups(dict(enumerate(communities.tolist()))).values()


def _table(heading: str, rows: Iterable[tuple[str, Iterable[float]]], spec: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(heading, min_width=22)
    for name in _COLUMNS:
        table.add_column(name, justify="right")
    for name, values in rows:
        table.add_row(name, *(format(value, spec) for value in values))
    return table


def _random_edges(
    graph: sparse.csr_array, count: int, random: np.random.Generator
) -> sparse.csr_array:
    ends = random.choice(np.column_stack(sparse.triu(graph).nonzero()), count, replace=False)
    upper = sparse.csr_array((np.ones(count), tuple(ends.T)), shape=graph.shape)
    return upper + upper.T
