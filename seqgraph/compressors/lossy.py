"""The lossy methods and budgets behind one interface, and what a file records of them."""

from dataclasses import replace
from typing import Any, cast

import numpy as np

from seqgraph.arrays import Int32s, Int64s, Labels
from seqgraph.community.consensus import find_groups
from seqgraph.community.detection import canonical
from seqgraph.community.network import LocalNetwork, Weightings
from seqgraph.community.partitions import modularity_of_contraction
from seqgraph.community.summary import Summary, abridged, graph_of_groups, summary_from
from seqgraph.community.tree_building import build_tree
from seqgraph.compressors.grown.connectors import connect_groups
from seqgraph.compressors.grown.layout import ALL_STAGES, Stages, grown_layout
from seqgraph.compressors.grown.leftovers import add_leftovers
from seqgraph.compressors.paper.search import search_from_random_start
from seqgraph.graph import Graph
from seqgraph.graph.csr import CSR
from seqgraph.graph.subgraphs import count_losses
from seqgraph.sequence.linearization import Linearization, edgeless
from seqgraph.sequence.objective import estimate_alpha, objective
from seqgraph.storage.contents import NO_STRUCTURE, Contents, Structure
from seqgraph.storage.weights import rounded

METHODS = ("grow", "paper")
DEFAULT_K = 16
DEFAULT_LENGTH_FACTOR = 1.2


class NetworkCompressor:
    """Compresses a graph wherever its edges lie, doing once what no budget changes.

    Node ``i`` of the networks and of the layouts is node ``order[i]`` of the `labels`, of
    `structure` and of the files.
    """

    def __init__(
        self,
        networks: Weightings,
        labels: Labels,
        order: Int32s,
        method: str,
        resolution: float,
        seed: int,
    ) -> None:
        self.method, self.resolution, self.seed = method, resolution, seed
        self._given, self._network = networks.given, networks.relative
        self._labels, self._order = labels, order
        if method == "paper":
            self._components = self._network.connected_groups(np.zeros(len(order), np.int32))
            self.structure, self._group_details = NO_STRUCTURE, dict[str, Any]()
            return
        joining, unit = networks.joining, networks.unit
        groups = find_groups(joining, resolution, seed)
        summary, between, self._group_details = _summarized(networks, groups, resolution)
        tree = build_tree(joining, joining.strengths(), groups, between, resolution, seed, unit)
        self._leaves, self._grouping = tree.leaves, connect_groups(self._network, groups)
        self._components = self._grouping.components

        places = np.argsort(order, kind="stable")
        self.structure = Structure(
            summary._replace(groups=groups.take(places)),
            replace(tree, leaves=tree.leaves.take(places)),
            (self._given or self._network).strengths().take(places),
        )

    def layout_of_length(
        self, k: int, length: int, *, fill: bool = False, stages: Stages = ALL_STAGES
    ) -> tuple[Linearization, int]:
        """At most `length` cells, and the iterations that they took.

        The paper's search may leave some cells; `fill` spends those too.
        """
        network, seed = self._network, self.seed
        if not network.degrees().any():
            return edgeless(len(self._order), k), 1
        return grown_layout(network, self._grouping, self._leaves, k, length, seed, stages), 1

    def to_length(self, k: int, length: int, *, stages: Stages = ALL_STAGES) -> Contents:
        """A file of at most `length` cells."""
        return self.contents_of(*self.layout_of_length(k, length, stages=stages), self.structure)

    def contents_of(self, layout: Linearization, iterations: int, structure: Structure) -> Contents:
        """What the file holds for `layout`, with all or some of the compressor's `structure`."""
        degrees = self._network.degrees()
        details = _layout_details(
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
        if self._given and len(layout.edges):
            layout = replace(layout, weights=rounded(self._given.weights_of(*layout.ends())))
        layout = replace(layout, sequence=self._order.take(layout.sequence))
        return Contents.from_arrays(layout, self._labels, details, structure)


class LossyCompressor(NetworkCompressor):
    """The compressor of an undirected simple graph in this process, for any method and budget.

    `graph` has the nodes in canonical order.
    """

    def __init__(
        self, graph: Graph, method: str, resolution: float, seed: int, threads: int
    ) -> None:
        self.threads, (self.graph, order) = threads, canonical(graph)
        networks = Weightings.of(self.graph, threads)
        self._rows = cast(LocalNetwork, networks.relative).rows
        super().__init__(networks, graph.nodes, order, method, resolution, seed)

    def layout_of_length(
        self, k: int, length: int, *, fill: bool = False, stages: Stages = ALL_STAGES
    ) -> tuple[Linearization, int]:
        if self.method != "paper":
            return super().layout_of_length(k, length, stages=stages)
        layout, iterations = search_from_random_start(self._rows, k, length, self.seed)
        return add_leftovers(layout, self._network, length) if fill else layout, iterations

    def to_edges(self, k: int | None, n_edges: int) -> Contents:
        """A file of exactly `n_edges` edges, or all if there are fewer."""
        from seqgraph.compressors.edge_budget import layout_of_best_edges

        groups = self._grouping.groups
        layout = layout_of_best_edges(self._rows, groups, n_edges, k, self.seed, self.threads)
        return self.contents_of(layout, 0, self.structure)


def _layout_details(
    layout: Linearization,
    components: Int32s,
    degrees: Int64s,
    method: str,
    seed: int,
    iterations: int,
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


def _summarized(
    networks: Weightings, groups: Int32s, resolution: float
) -> tuple[Summary, CSR, dict[str, Any]]:
    """The summary as a file keeps it, the whole graph of the groups, and their details."""
    whole = summary_from(groups, networks.positive.summed(groups))
    summary, share = abridged(whole)
    details = {
        "resolution": resolution,
        "groups": whole.weights.shape[0],
        "modularity": round(modularity_of_contraction(whole.weights, resolution), 6),
        "summary_share": round(share, 6),
    }
    return summary, graph_of_groups(whole.weights, networks.unit), details


def resolution_details(resolution: float) -> dict[str, Any]:
    """A file without groups records the resolution to find them at, unless that is 1."""
    return {} if resolution == 1 else {"resolution": resolution}
