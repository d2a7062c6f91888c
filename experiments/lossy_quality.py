"""What the default path keeps of communities and centralities, over five seeds."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from harness import data_folder, find, print_table
from quality import FURTHER, LFR, PANEL, SEEDS, Labelled, column_means, labelled, over_seeds
from scipy import sparse
from sklearn.datasets import make_blobs
from sklearn.neighbors import kneighbors_graph

import seqgraph as sg
from seqgraph.evaluate.centrality import centrality, correlation
from seqgraph.graph import simplified

UNLABELLED = ("ca-GrQc.txt.gz", "arenas-email.konect.gz", "wiki-Vote.txt.gz")
CENTRALITIES = ("degree", "pagerank", "betweenness")
BLOCKS = ((2, 1200), (6, 1200), (3, 20_000))


def real_scores(case: Labelled, seed: int) -> list[float]:
    result, whole = sg.compress(case.graph, seed=seed), case.graph.to_scipy()
    return [
        case.ami(whole, seed),
        sg.evaluate.ami(case.truth, result.groups()),
        case.ami(result.proximity("groups"), seed),
        case.ami(result.to_scipy(), seed),
        result.info()["stranded"],
    ]


def real_rows(data: Path) -> Iterator[list[str]]:
    for names in (PANEL, FURTHER):
        rows = {name: over_seeds(partial(real_scores, labelled(data, name))) for name in names}
        for name, row in {**rows, "**mean**": column_means(list(rows.values()))}.items():
            yield [name, *(f"{score:.3f}" for score in row[:4]), f"{row[4]:g}"]


def blocks(count: int, size: int) -> Labelled:
    """Planted blocks with 20 edges a node, of which 15% lead to other blocks."""
    random, n = np.random.default_rng(0), count * size
    sources = random.integers(n, size=10 * n)
    hops = (random.random(10 * n) < 0.15) * random.integers(1, count, 10 * n)
    targets = (sources + hops) % count + count * random.integers(size, size=10 * n)
    arcs = sparse.csr_array((sources != targets, (sources, targets)), (n, n))
    return Labelled(simplified(sg.read_graph(arcs)), list(np.arange(n) % count))


def blobs(dimensions: int) -> Labelled:
    """The 15 nearest neighbours of 4,000 points in four blobs that lie far apart."""
    points, truth = make_blobs(4000, dimensions, centers=4, center_box=(-99, 99), random_state=0)
    return Labelled(simplified(sg.read_graph(kneighbors_graph(points, 15))), list(truth))


def large_scores(case: Labelled, seed: int) -> list[float]:
    result = sg.compress(case.graph, seed=seed)
    graphs = case.graph.to_scipy(), result.proximity("groups"), result.to_scipy()
    whole, *others = (case.ami(each, seed) for each in graphs)
    return [whole, sg.evaluate.ami(case.truth, result.groups()), *others]


def large_rows() -> Iterator[list[str]]:
    cases = {f"{count} blocks of {size:,}": blocks(count, size) for count, size in BLOCKS}
    cases |= {f"4 blobs in {each} dimensions": blobs(each) for each in (10, 2)}
    for name, case in cases.items():
        yield [name, *(f"{score:.2f}" for score in over_seeds(partial(large_scores, case)))]


def lfr_scores(case: Labelled) -> list[float]:
    paper = [sg.compress(case.graph, method="paper", seed=seed) for seed in SEEDS]
    one = np.mean([case.nmi(each.proximity()) for each in paper])
    grown = [sg.compress(case.graph, seed=seed).proximity("groups") for seed in SEEDS]
    whole, aggregate = case.nmi(case.graph.to_scipy()), case.nmi(sg.proximity(paper))
    return [whole, float(one), aggregate, float(np.mean(list(map(case.nmi, grown))))]


def lfr_rows(data: Path) -> Iterator[list[str]]:
    for mu in (0.5, 0.6, 0.7):
        scores = np.array([lfr_scores(labelled(data, f"{name}-mu{mu}")) for name in LFR])
        yield [f"μ = {mu}", *(f"{x.mean():.2f} ({x.min():.2f}–{x.max():.2f})" for x in scores.T)]


def centrality_rows(data: Path) -> Iterator[list[str]]:
    for file in UNLABELLED:
        graph = simplified(sg.read_graph(find(data, file)))
        before = [centrality(name, graph.to_scipy(), None) for name in CENTRALITIES]
        row = [file.split(".")[0]]
        for method in ("grow", "paper"):
            figures = over_seeds(partial(correlations, graph, before, method))
            row.append(" / ".join(f"{figure:.2f}" for figure in figures))
        yield row


def correlations(graph: sg.Graph, before: list[np.ndarray], method: str, seed: int) -> list[float]:
    stored = sg.compress(graph, method=method, seed=seed).to_scipy()
    after = [centrality(name, stored, None) for name in CENTRALITIES]
    return [correlation("pearson", *pair) for pair in zip(before, after, strict=True)]


def main() -> None:
    data = data_folder(__doc__)
    scores = ["Leiden, whole graph", "`cluster(c)`", "Leiden, stored + synthetic", "Leiden, stored"]
    print_table(["AMI", *scores, "stranded"], real_rows(data))
    print_table(["AMI", *scores], large_rows())
    print_table(["CNM's NMI", "whole graph", "paper", "paper × 5", "default"], lfr_rows(data))
    print_table(["degree / PageRank / betweenness", "default", "paper"], centrality_rows(data))


if __name__ == "__main__":
    main()
