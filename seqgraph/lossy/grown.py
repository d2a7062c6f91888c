"""The default method: find groups, grow a layout through them, and refine it by the search."""

import numpy as np

from seqgraph.arrays import Bytes
from seqgraph.graph import Graph
from seqgraph.linearization import Linearization
from seqgraph.lossy.backbone import add_backbone, joined
from seqgraph.lossy.forest import spanning_forest
from seqgraph.lossy.groups import find_groups
from seqgraph.lossy.growth import grow, P
from seqgraph.lossy.network import FULL_WEIGHT, Network, sources_of
from seqgraph.lossy.parts import Part, cut_into_parts
from seqgraph.lossy.reallocation import reallocate
from seqgraph.lossy.structure import to_linearization
from seqgraph.lossy.trial import start_search
from seqgraph.runtime.threads import run_tasks

P.update(inner=0.75, passes=1, tail=0.05, vol=1.0, hub=0, form=0)


class Grower:
    def __init__(self, graph: Graph, seed: int, threads: int) -> None:
        self.seed, self.threads = seed, threads
        self.groups, affinities = find_groups(graph, seed, threads)
        weights = FULL_WEIGHT * (P["inner"] + (1 - P["inner"]) * affinities)
        if P["hub"]:
            d = np.diff(graph.indptr); r = sources_of(graph.indptr); c = graph.indices
            top = np.zeros(len(d)); np.maximum.at(top, r, d[c] * (self.groups[r] == self.groups[c])); top = np.maximum(top, 1)
            x = np.minimum(1, np.maximum(d[c] / top[r], d[r] / top[c])) if P["form"] == 0 else 1 - np.minimum(d[c], d[r]) / np.maximum(d[c], d[r]) if P["form"] == 1 else np.minimum(1, np.sqrt(4 / np.minimum(d[c], d[r])))
            weights = weights * (1 - P["hub"] + P["hub"] * x)
        self.network = Network(graph.indptr, graph.indices, weights.astype(np.uint8))
        _, self.components = spanning_forest(graph.n_nodes, sources_of(graph.indptr), graph.indices)

    def layout(self, k: int, length: int) -> Linearization:
        n = len(self.groups)
        small = np.bincount(self.components)[self.components] <= k + 1
        parts = cut_into_parts(self.network, np.where(small, self.components + n, self.groups), self.threads)
        grown = self._fit(parts, k, length)
        if grown is None:
            parts = cut_into_parts(self.network, self.components, self.threads)
            grown = self._fit(parts, k, length) or self._ration(parts, k, length)

        def refine(index):
            layout, weights = grown[index]
            search = start_search(parts[index].network, layout, weights, len(layout.sequence), self.seed, True)
            for _ in range(P["passes"]):
                reallocate(search, 0, layout.n_nodes)
            return to_linearization(search.structure), parts[index].nodes

        layout = joined(n, k, run_tasks(refine, range(len(parts)), self.threads, "searching"))
        return add_backbone(layout, self.network, length)

    def _grow(self, parts, k, limits, copies):
        def task(index):
            part = parts[index]
            return grow(part.network, k, len(part.nodes) + int(limits[index]), int(copies[index]))
        return run_tasks(task, range(len(parts)), self.threads, "growing")

    def _fit(self, parts: list[Part], k: int, length: int) -> list[tuple[Linearization, Bytes]] | None:
        spare = length - sum(len(part.nodes) for part in parts)
        demands = np.array([(np.maximum(np.diff(part.network.indptr) - 1, 0) > 0).sum() + 1 for part in parts])
        copies = int(spare * (1 - P["tail"]))
        for attempt in range(4):
            if spare < 0:
                return None
            copies = max(copies, 0) if attempt < 3 else 0
            grown = self._grow(parts, k, [2**31] * len(parts), copies * demands // demands.sum())
            excess = sum(len(layout.sequence) for layout, _ in grown) - length
            if excess <= 0:
                return grown
            if copies == 0:
                return None
            copies -= 2 * excess << attempt

    def _ration(self, parts, k, length):
        none = [0] * len(parts)
        needs = np.array([len(g.sequence) - g.n_nodes for g, _ in self._grow(parts, k, [2**31] * len(parts), none)])
        spare = length - len(self.groups)
        return self._grow(parts, k, np.diff(np.cumsum(needs) * spare // needs.sum(), prepend=0), none)
