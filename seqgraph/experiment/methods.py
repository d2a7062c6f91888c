"""Compressors, baselines and the untouched graph behind one interface."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from operator import add
from typing import Any, NamedTuple

from scipy import sparse

from seqgraph.analysis.proximity import compressions
from seqgraph.analysis.sources import stored_graph
from seqgraph.compressed import CompressedGraph, contents_of
from seqgraph.compression import compress
from seqgraph.evaluate.edges import strength_matrix, unweighted
from seqgraph.experiment.baselines import sparsify
from seqgraph.experiment.plan import Recipe
from seqgraph.experiment.timing import Stopwatch
from seqgraph.graph import Graph, simplified
from seqgraph.storage.contents import Contents


class Outcome(NamedTuple):
    """What a method left of a graph: the undirected edges, and any compressions that hold them."""

    stored: sparse.csr_array
    compressed: list[CompressedGraph]
    seconds: float

    def matrix(self, cluster_on: str) -> sparse.csr_array:
        """The graph that a detector is given."""
        if cluster_on == "weighted":
            return self.stored
        if cluster_on == "stored":
            return unweighted(self.stored)
        pairs = "edges" if cluster_on == "proximity" else cluster_on
        return reduce(add, (each.proximity(pairs) for each in self.compressed))


def apply_method(graph: Graph, recipe: Recipe, seed: int, stopwatch: Stopwatch[Any]) -> Outcome:
    """Shrink `graph` on one thread."""
    options = dict(recipe.options)
    if not options.pop("weights", True):
        graph = replace(graph, weights=None)
    if recipe.method == "original":
        return Outcome(strength_matrix(graph), [], 0.0)
    if recipe.edges_of:
        edges = _union(_compressor(graph, recipe.edges_of, options, seed)()).nnz // 2
        stored, seconds = stopwatch(
            partial(sparsify, strength_matrix(graph), recipe.method, edges, seed)
        )
        return Outcome(stored, [], seconds)
    compressed, seconds = stopwatch(_compressor(graph, recipe.method, options, seed))
    compressed = [_reopened(each) for each in compressed]
    return Outcome(_union(compressed), compressed, seconds)


def _compressor(
    graph: Graph, method: str, options: dict[str, Any], seed: int
) -> Callable[[], list[CompressedGraph]]:
    if method == "lossless":
        return lambda: [compress(graph, lossless=True, seed=seed, threads=1, **options)]
    options = {"runs": 1, "method": "grow" if method == "groups" else method, **options}
    first_seed = seed * options["runs"]  # runs take consecutive seeds, which trials must not share
    return partial(compressions, simplified(graph), seed=first_seed, threads=1, **options)


def _reopened(compressed: CompressedGraph) -> CompressedGraph:
    """From the bytes that ``save`` writes, so that nothing is measured which a file lacks."""
    return CompressedGraph(Contents.from_bytes(contents_of(compressed).file, "a trial's file"))


def _union(compressed: list[CompressedGraph]) -> sparse.csr_array:
    matrices = (strength_matrix(stored_graph(each)) for each in compressed)
    return reduce(sparse.csr_array.maximum, matrices)
