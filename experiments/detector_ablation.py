"""What each step and constant of the detector buys. A row changes one, and leaves the rest.

The constants were chosen on the panel's six networks and on generated graphs. The other seven
labelled networks are reported beside them.
"""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from statistics import fmean
from unittest.mock import patch

import networkx as nx
from harness import best_time, data_folder, large_graphs, lfr_graph, print_table
from quality import FURTHER, LFR, PANEL, SEEDS, WEIGHTED, Labelled, labelled

import seqgraph as sg
from seqgraph.community import consensus, louvain, moves

CHANGES = {
    "the defaults": None,
    "no test of merges": (louvain, "STANDARD_DEVIATIONS", 0.0),
    "twice the threshold": (louvain, "STANDARD_DEVIATIONS", 2 * louvain.STANDARD_DEVIATIONS),
    "one base partition": (consensus, "ENSEMBLE_SIZE", 1),
    "four base partitions": (consensus, "ENSEMBLE_SIZE", 4),
    "base partitions at γ": (consensus, "BASE_RESOLUTION", 1.0),
    "one ensemble": (consensus, "MAX_ENSEMBLES", 1),
    "no co-association": (consensus, "COASSOCIATION_WEIGHT", 0.01),
    "last moves at γ": (consensus, "SETTLING_DISCOUNT", 0.0),
    "revisits after any move": (moves, "REVISIT_SHARE", 0.0),
}


def mean_score(score: object, cases: list[Labelled], seeds: range = SEEDS) -> str:
    found = ((case, sg.cluster(case.graph, seed=seed)) for case in cases for seed in seeds)
    return f"{fmean(score(case.truth, list(each.values())) for case, each in found):.3f}"


def rows(data: Path) -> Iterator[list[str]]:
    halves = [[labelled(data, name) for name in names] for names in (PANEL, FURTHER + WEIGHTED)]
    noisy = [[labelled(data, f"{name}-mu{mu}") for name in LFR] for mu in (0.6, 0.7)]
    large, ring = Labelled(*lfr_graph(100_000, 0.7)), nx.ring_of_cliques(1000, 5)
    timed = dict(large_graphs(data, planted=False))["ego-twitter"]
    for name, change in CHANGES.items():
        with patch.object(*change) if change else nullcontext():
            yield [
                name,
                *(mean_score(sg.evaluate.ami, cases) for cases in halves),
                " / ".join(mean_score(sg.evaluate.lfk_nmi, cases) for cases in noisy),
                mean_score(sg.evaluate.lfk_nmi, [large], range(1)),
                f"{len(set(sg.cluster(ring).values())):,}",
                f"{best_time(partial(sg.cluster, timed), 5):.2f}",
            ]


if __name__ == "__main__":
    scores = ["AMI, tuned on", "AMI, the others", "LFK, μ = 0.6 / 0.7", "LFK, 100,000 nodes"]
    print_table(["", *scores, "ring of 1,000", "seconds"], rows(data_folder(__doc__)))
