"""The method of "Community Preserving Lossy Compression of Social Networks": search from chance."""

import numpy as np

from seqgraph.graph import Graph
from seqgraph.linearization import Linearization
from seqgraph.lossy.network import unweighted
from seqgraph.lossy.reallocation import reallocate
from seqgraph.lossy.structure import to_linearization
from seqgraph.lossy.trial import start_search
from seqgraph.runtime.progress import report
from seqgraph.runtime.threads import interruptibly

TOLERANCE = 0.0002
MAX_ITERATIONS = 60
_NODES_PER_CALL = 20_000


class PaperSearch:
    """Algorithm 1 on an undirected simple graph, from a random order with no edge stored."""

    def __init__(self, graph: Graph, k: int, length: int, seed: int) -> None:
        order = np.random.default_rng(seed).permutation(graph.n_nodes).astype(np.int32)
        start = Linearization(graph.n_nodes, order, np.empty((0, 2), np.int32), k)
        network = unweighted(graph)
        # No edge needs more than two cells of its own.
        length = min(length, graph.n_nodes + 2 * graph.n_edges)
        no_weights = np.empty(0, np.uint8)
        self._search = start_search(network, start, no_weights, length, seed, guarded=False)
        self._n_nodes = graph.n_nodes
        self.objective = 0.0

    def iterate(self) -> float:
        """Reallocate every node once, and return the objective."""
        for first in range(0, self._n_nodes, _NODES_PER_CALL):
            self.objective += self._reallocate(first, min(first + _NODES_PER_CALL, self._n_nodes))
        return self.objective

    def linearization(self) -> Linearization:
        """The sequence as it stands."""
        return to_linearization(self._search.structure)

    def _reallocate(self, first: int, last: int) -> float:
        return interruptibly(lambda: reallocate(self._search, first, last))


def search_from_chance(graph: Graph, k: int, length: int, seed: int) -> tuple[Linearization, int]:
    """Iterate until one iteration adds less than TOLERANCE of the objective; count them too."""
    search = PaperSearch(graph, k, length, seed)
    for iteration in range(1, MAX_ITERATIONS + 1):
        report("searching", iteration, MAX_ITERATIONS)
        before = search.objective
        if search.iterate() - before <= TOLERANCE * before:
            break
    return search.linearization(), iteration
