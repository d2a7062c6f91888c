"""The labelled graphs, and the scores that the quality benchmarks give a compression of them."""

from collections.abc import Callable
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from harness import find
from scipy import sparse

import seqgraph as sg
from seqgraph.analysis.detectors import detect

PANEL = ("polblogs", "email-eu-core", "cora", "lastfm-asia", "amherst", "johns-hopkins")
FURTHER = ("cora-full", "facebook-pages", "cornell")
WEIGHTED = ("news-2a", "news-2b", "news-3a", "school-1")
LFR = ("1000S", "1000B", "5000S", "5000B")
SEEDS = range(5)


class Labelled(NamedTuple):
    graph: sg.Graph
    truth: list[object]

    def ami(self, edges: sparse.csr_array, seed: int) -> float:
        """The AMI of Leiden's communities on `edges`."""
        return sg.evaluate.ami(self.truth, detect(edges, "leiden", seed))

    def nmi(self, weights: sparse.csr_array) -> float:
        """The LFK NMI of CNM's communities on `weights`."""
        return sg.evaluate.lfk_nmi(self.truth, detect(weights, "cnm", 0))


def labelled(data: Path, name: str) -> Labelled:
    graph = sg.read_graph(find(data, f"{name}.edges.gz"), directed=False)
    labels = sg.read_labels(find(data, f"{name}.labels.gz"))
    return Labelled(graph, [labels[node][0] for node in graph.nodes.tolist()])


def over_seeds(measure: Callable[[int], list[float]]) -> list[float]:
    """The mean of each figure that `measure` gives for a seed."""
    return column_means([measure(seed) for seed in SEEDS])


def column_means(rows: list[list[float]]) -> list[float]:
    return [fmean(column) for column in zip(*rows, strict=True)]
