"""Compressors, baselines and the untouched graph behind one interface."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from scipy import sparse

from seqgraph.analysis.proximity import compressions, proximity
from seqgraph.compressed import CompressedGraph
from seqgraph.compression import compress
from seqgraph.evaluate.size import undirected_pattern
from seqgraph.experiment.baselines import sparsify
from seqgraph.experiment.plan import Recipe
from seqgraph.experiment.timing import Stopwatch
from seqgraph.graph import Graph, simplified


class Outcome(NamedTuple):
    """What a method left of a graph: the undirected edges, and any compressions that hold them."""

    stored: sparse.csr_array
    compressed: list[CompressedGraph]
    seconds: float

    def matrix(self, cluster_on: str) -> sparse.csr_array:
        """The graph that a detector is given."""
        if cluster_on == "stored":
            return self.stored
        pairs = "window" if cluster_on == "window" else "edges"
        return proximity(self.compressed, pairs=pairs, threads=1)


def apply_method(graph: Graph, recipe: Recipe, seed: int, stopwatch: Stopwatch[Any]) -> Outcome:
    """Shrink `graph` on one thread."""
    original = simplified(graph).to_scipy()
    if recipe.method == "original":
        return Outcome(original, [], 0.0)
    if recipe.edges_of:
        edges = _union(_compressor(graph, recipe.edges_of, recipe.options, seed)()).nnz // 2
        stored, seconds = stopwatch(lambda: sparsify(original, recipe.method, edges, seed))
        return Outcome(stored, [], seconds)
    compressed, seconds = stopwatch(_compressor(graph, recipe.method, recipe.options, seed))
    return Outcome(_union(compressed), compressed, seconds)


def _compressor(
    graph: Graph, method: str, options: dict[str, Any], seed: int
) -> Callable[[], list[CompressedGraph]]:
    if method == "lossless":
        return lambda: [compress(graph, lossless=True, seed=seed, threads=1, **options)]
    options = {"runs": 1, "method": method, **options}
    first_seed = seed * options["runs"]  # runs take consecutive seeds, which trials must not share
    return partial(compressions, simplified(graph), seed=first_seed, threads=1, **options)


def _union(compressed: list[CompressedGraph]) -> sparse.csr_array:
    return undirected_pattern(sum(each.to_scipy() for each in compressed))
