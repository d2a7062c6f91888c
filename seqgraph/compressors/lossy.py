"""The lossy methods and budgets behind one interface, and what a file records of them."""

from dataclasses import replace
from typing import Any

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.community.consensus import find_groups
from seqgraph.community.detection import canonical, tree_of
from seqgraph.community.network import LocalNetwork
from seqgraph.community.partitions import modularity_of_contraction
from seqgraph.community.summary import Summary, abridged, summarize
from seqgraph.compressors.grown.connectors import connect_groups
from seqgraph.compressors.grown.layout import ALL_STAGES, Stages, grown_layout
from seqgraph.compressors.grown.leftovers import add_leftovers
from seqgraph.compressors.paper.search import search_from_random_start
from seqgraph.graph import Graph
from seqgraph.graph.subgraphs import connected_components, count_losses
from seqgraph.graph.weights import positive_weights, relative_weights, without_negative_edges
from seqgraph.sequence.linearization import Linearization, edgeless
from seqgraph.sequence.objective import estimate_alpha, objective
from seqgraph.storage.contents import NO_STRUCTURE, Contents, Structure
from seqgraph.storage.weights import rounded

METHODS = ("grow", "paper")
DEFAULT_K = 16
DEFAULT_LENGTH_FACTOR = 1.2


class LossyCompressor:
    """Compresses an undirected simple graph by `method`, doing once what no budget changes.

    `graph` and the layouts have the nodes in canonical order. `structure` and the files have them
    in the user's.
    """

    def __init__(
        self, graph: Graph, method: str, resolution: float, seed: int, threads: int
    ) -> None:
        self.method, self.resolution, self.seed, self.threads = method, resolution, seed, threads
        self._labels, (self.graph, self._order) = graph.nodes, canonical(graph)
        self._rows = relative_weights(self.graph)[0]
        joining = without_negative_edges(self.graph, report=True)
        if method == "paper":
            self._components = connected_components(self._rows)
            self.structure, self._group_details = NO_STRUCTURE, dict[str, Any]()
            return
        rows = self._rows if joining is self.graph else relative_weights(joining)[0]
        groups = find_groups(LocalNetwork(rows, threads), resolution, seed)
        whole = summarize(positive_weights(joining), groups, threads)
        self._tree = tree_of(joining, whole, resolution, seed, threads)
        self._grouping = connect_groups(self._rows, groups, threads)
        self._components = self._grouping.components

        summary, self._group_details = stored_summary(whole, resolution)
        places = np.argsort(self._order, kind="stable")
        self.structure = Structure(
            summary._replace(groups=groups.take(places)),
            replace(self._tree, leaves=self._tree.leaves.take(places)),
            self.graph.csr.strengths().take(places),
        )

    def layout_of_length(
        self, k: int, length: int, *, fill: bool = False, stages: Stages = ALL_STAGES
    ) -> tuple[Linearization, int]:
        """At most `length` cells, and the iterations that they took.

        The paper's search may leave some cells; `fill` spends those too.
        """
        rows = self._rows
        if self.method == "paper":
            layout, iterations = search_from_random_start(rows, k, length, self.seed)
            if fill:
                layout = add_leftovers(layout, rows.degrees(), rows.induced, length)
            return layout, iterations
        if not self.graph.n_edges:
            return edgeless(rows.n_nodes, k), 1
        grouping, leaves = self._grouping, self._tree.leaves
        return grown_layout(rows, grouping, leaves, k, length, self.seed, self.threads, stages), 1

    def to_length(self, k: int, length: int, *, stages: Stages = ALL_STAGES) -> Contents:
        """A file of at most `length` cells."""
        return self.contents_of(*self.layout_of_length(k, length, stages=stages), self.structure)

    def to_edges(self, k: int | None, n_edges: int) -> Contents:
        """A file of exactly `n_edges` edges, or all if there are fewer."""
        from seqgraph.compressors.edge_budget import layout_of_best_edges

        groups = self._grouping.groups
        layout = layout_of_best_edges(self._rows, groups, n_edges, k, self.seed, self.threads)
        return self.contents_of(layout, 0, self.structure)

    def contents_of(self, layout: Linearization, iterations: int, structure: Structure) -> Contents:
        """What the file holds for `layout`, with all or some of the compressor's `structure`."""
        degrees = self._rows.degrees()
        details = layout_details(
            layout, self._components, degrees, self.method, self.seed, iterations
        )
        details |= self._group_details if structure.summary else resolution_details(self.resolution)
        if structure.tree and structure.tree is not self.structure.tree:
            details["finest_resolution"] = float(f"{structure.tree.resolutions.max():.3g}")
        return self.file_of(layout, details, structure)

    def file_of(
        self, layout: Linearization, details: dict[str, Any], structure: Structure = NO_STRUCTURE
    ) -> Contents:
        """Give `layout` the user's numbers of nodes, and weights that code in few bits."""
        if self.graph.weighted and len(layout.edges):
            layout = replace(layout, weights=rounded(self.graph.csr.matrix()[layout.ends()]))
        layout = replace(layout, sequence=self._order.take(layout.sequence))
        return Contents.from_arrays(layout, self._labels, details, structure)


def layout_details(
    layout: Linearization,
    components: Int32s,
    degrees: Int64s,
    method: str,
    seed: int,
    iterations: int = 1,
) -> dict[str, Any]:
    """The details of a layout of the graph that has these `components` and `degrees`."""
    stranded, split = count_losses(components, degrees, *layout.ends())
    return {
        "mode": "lossy",
        "method": method,
        "seed": seed,
        "alpha": estimate_alpha(layout.k),
        "objective": objective(layout, estimate_alpha(layout.k)),
        "iterations": iterations,
        "input_edges": int(degrees.sum()) // 2,
        "stranded": stranded,
        "split_components": split,
    }


def stored_summary(whole: Summary, resolution: float) -> tuple[Summary, dict[str, Any]]:
    """The summary as a file keeps it, and the details of its groups."""
    summary, share = abridged(whole)
    return summary, {
        "resolution": resolution,
        "groups": whole.weights.shape[0],
        "modularity": round(modularity_of_contraction(whole.weights, resolution), 6),
        "summary_share": round(share, 6),
    }


def resolution_details(resolution: float) -> dict[str, Any]:
    """A file without groups records the resolution to find them at, unless that is 1."""
    return {} if resolution == 1 else {"resolution": resolution}
