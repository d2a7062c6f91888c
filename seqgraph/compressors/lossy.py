"""The lossy methods and budgets behind one interface."""

from dataclasses import replace
from typing import Any

from seqgraph.community.consensus import find_groups
from seqgraph.community.summary import summarize
from seqgraph.compressors.details import layout_details, stored_summary
from seqgraph.compressors.grown.connectors import connect_groups
from seqgraph.compressors.grown.layout import ALL_STAGES, Stages, grown_layout
from seqgraph.compressors.grown.leftovers import add_leftovers
from seqgraph.compressors.paper.search import search_from_random_start
from seqgraph.graph import Graph
from seqgraph.graph.strength import relative_weights
from seqgraph.graph.subgraphs import connected_components
from seqgraph.sequence.linearization import Linearization, edgeless
from seqgraph.storage.contents import Contents
from seqgraph.storage.weights import rounded

METHODS = ("grow", "paper")
DEFAULT_K = 16
DEFAULT_LENGTH_FACTOR = 1.2


class LossyCompressor:
    """Compresses an undirected simple graph by `method`, doing once what no budget changes."""

    def __init__(
        self, graph: Graph, method: str, resolution: float, seed: int, threads: int
    ) -> None:
        self.graph, self.method, self.seed, self.threads = graph, method, seed, threads
        self.resolution = resolution
        self._rows = relative_weights(graph, report=True)[0]
        if method == "paper":
            self._components = connected_components(self._rows)
            self._summary, self._group_details = None, resolution_details(resolution)
            return
        groups = find_groups(self._rows, resolution, seed, threads)
        self._grouping = connect_groups(self._rows, groups, threads)
        self._components = self._grouping.components
        whole = summarize(graph, groups, threads)
        self._summary, self._group_details = stored_summary(whole, resolution)

    def to_length(
        self, k: int, length: int, *, fill: bool = False, stages: Stages = ALL_STAGES
    ) -> Contents:
        """At most `length` cells. The paper's search may leave some; `fill` spends those too."""
        rows = self._rows
        if self.method == "paper":
            layout, iterations = search_from_random_start(rows, k, length, self.seed)
            if fill:
                layout = add_leftovers(layout, rows.degrees(), rows.induced, length)
            return self.contents_of(layout, iterations)
        if not self.graph.n_edges:
            return self.contents_of(edgeless(rows.n_nodes, k))
        return self.contents_of(
            grown_layout(rows, self._grouping, k, length, self.seed, self.threads, stages)
        )

    def to_edges(self, k: int | None, n_edges: int) -> Contents:
        """Exactly `n_edges` edges, or all if there are fewer."""
        from seqgraph.compressors.edge_budget import layout_of_best_edges

        groups = self._grouping.groups
        layout = layout_of_best_edges(self._rows, groups, n_edges, k, self.seed, self.threads)
        return self.contents_of(layout, iterations=0)

    def contents_of(self, layout: Linearization, iterations: int = 1) -> Contents:
        """What the file holds for `layout`."""
        degrees = self._rows.degrees()
        details = layout_details(
            layout, self._components, degrees, self.method, self.seed, iterations
        )
        details |= self._group_details
        return Contents.from_arrays(self.weighed(layout), self.graph.nodes, details, self._summary)

    def weighed(self, layout: Linearization) -> Linearization:
        """`layout` with the weight of each stored edge, rounded to code in few bits."""
        if not self.graph.weighted or not len(layout.edges):
            return layout
        return replace(layout, weights=rounded(self.graph.csr.matrix()[layout.ends()]))


def resolution_details(resolution: float) -> dict[str, Any]:
    """A file without groups records the resolution to find them at, unless that is 1."""
    return {} if resolution == 1 else {"resolution": resolution}
