"""What every reader gives: the edges as their source lists them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bools, Float64s, Labels
from seqgraph.formats.naming import number_ids, parse_labels, sort_labels
from seqgraph.graph import Graph, graph_from_edges
from seqgraph.runtime.notices import counted, notice


@dataclass(frozen=True)
class Listing:
    """Edges as indices into `nodes`, with repeats and loops still among them.

    `directed` is what the source says, which the user may overrule. `two_way` marks the edges that
    stand for both arcs in a directed graph, as half of a symmetric matrix does. `columns` says
    which columns of a table were read.
    """

    nodes: Labels
    sources: NDArray[np.integer]
    targets: NDArray[np.integer]
    directed: bool
    weights: Float64s | None = None
    two_way: Bools | bool = False
    columns: str = ""

    @classmethod
    def of(cls, graph: Graph) -> Self:
        """The edges of a graph, each once."""
        sources = graph.csr.sources()
        once = slice(None) if graph.directed else sources <= graph.indices
        weights = None if graph.weights is None else graph.weights[once]
        ends = sources[once], graph.indices[once]
        return cls(graph.nodes, *ends, graph.directed, weights, two_way=not graph.directed)

    @classmethod
    def bipartite(
        cls,
        left: Labels,
        right: Labels,
        sources: NDArray[np.integer],
        targets: NDArray[np.integer],
        weights: Float64s | None,
    ) -> Self:
        """Undirected edges from `left` to `right`, whose labels get an L and an R in front."""
        names = [f"L{label}" for label in left] + [f"R{label}" for label in right]
        return cls(parse_labels(names), sources, targets + len(left), False, weights)

    @property
    def weighted(self) -> bool:
        """Whether any edge weighs other than 1."""
        return self.weights is not None and bool((self.weights != 1).any())

    def with_sides_apart(self) -> Self:
        """The same edges, where a source and a target are different nodes even under one label."""
        left, sources = number_ids([self.sources])
        right, targets = number_ids([self.targets])
        return self.bipartite(self.nodes[left], self.nodes[right], sources, targets, self.weights)

    def with_directions(self, undirected: Bools) -> Self:
        """The listing of a source that says of each edge whether it is `undirected`."""
        if not len(undirected):
            return self
        if undirected.all():
            return replace(self, directed=False)
        if undirected.any():
            count = counted(int(undirected.sum()), "undirected edge")
            notice(
                f"the graph mixes directed and undirected edges, so it is read as directed, with "
                f"two arcs for {count}"
            )
        return replace(self, directed=True, two_way=undirected)

    def sorted(self) -> Self:
        """The same edges, with the nodes in the order of their labels."""
        if np.all(self.nodes[:-1] < self.nodes[1:]):
            return self
        nodes, places = sort_labels(self.nodes)
        sources, targets = places[self.sources], places[self.targets]
        return replace(self, nodes=nodes, sources=sources, targets=targets)

    def to_graph(self, directed: bool | None, sum_opposite: bool = False) -> Graph:
        """The graph, which is directed as the source says unless `directed` is given."""
        directed = self.directed if directed is None else directed
        if sum_opposite and self.two_way is True and not self.directed:
            notice("sum_opposite (--sum-opposite) has no effect, since the graph is undirected")
            sum_opposite = False
        if directed and self.two_way is True:
            return replace(self.to_graph(directed=False), directed=True)
        sources, targets, weights = self.sources, self.targets, self.weights
        if directed and np.any(self.two_way):
            mirrored = self.two_way & (sources != targets)
            sources = np.concatenate([sources, self.targets[mirrored]])
            targets = np.concatenate([targets, self.sources[mirrored]])
            weights = None if weights is None else np.concatenate([weights, weights[mirrored]])
        return graph_from_edges(
            self.nodes,
            sources,
            targets,
            directed=directed,
            weights=weights,
            sum_opposite=sum_opposite,
        )
