"""The two lossy methods behind one interface, and the account of what a layout has lost."""

from collections.abc import Callable
from typing import Any

import numpy as np

from seqgraph.graph import Graph
from seqgraph.linearization import Linearization
from seqgraph.lossy.alpha import estimate_alpha
from seqgraph.lossy.forest import spanning_forest
from seqgraph.lossy.grown import Grower
from seqgraph.lossy.network import sources_of
from seqgraph.lossy.objective import objective
from seqgraph.lossy.paper import search_from_chance

METHODS = ("grow", "paper")

Linearizer = Callable[[int, int], tuple[Linearization, dict[str, Any]]]
"""From k and a length to a layout, with the details that ``info`` reports."""


def linearizer(graph: Graph, method: str, seed: int, threads: int) -> Linearizer:
    """Prepare `method` for an undirected simple graph, doing once what no budget changes."""
    grower = Grower(graph, seed, threads) if method == "grow" and graph.n_edges else None
    _, components = spanning_forest(graph.n_nodes, sources_of(graph.indptr), graph.indices)

    def linearize(k: int, length: int) -> tuple[Linearization, dict[str, Any]]:
        if grower:
            layout, iterations = grower.layout(k, length), 1
        else:
            layout, iterations = search_from_chance(graph, k, length, seed)
        ends = layout.sequence[layout.edges]
        kept = np.bincount(ends.ravel(), minlength=graph.n_nodes)
        _, pieces = spanning_forest(graph.n_nodes, *ends.T)
        return layout, {
            "mode": "lossy",
            "method": method,
            "seed": seed,
            "alpha": estimate_alpha(k),
            "objective": objective(layout, estimate_alpha(k)),
            "iterations": iterations,
            "input_edges": graph.n_edges,
            "stranded": int(np.count_nonzero((kept == 0) & (np.diff(graph.indptr) > 0))),
            "split_components": len(np.unique(components[pieces != components])),
        }

    return linearize
