"""Compression and clustering beside NetworKit and igraph: warm, and both sides on all cores.

Ours starts from a SciPy matrix or a saved file. The peer's graph is built beforehand. The two sides
take turns, and each is given its best run.
"""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import igraph
import networkit
import numpy as np
from harness import data_folder, in_turns, large_graphs, lfr_graph, print_table
from scipy import sparse

import seqgraph as sg
from seqgraph.community.partitions import modularity
from seqgraph.graph.csr import csr_of

Work = Callable[[], object]


RESOLUTIONS = (0.25, 0.5, 1, 2, 4, 8, 16)


def networkit_graph(matrix: sparse.csr_array) -> networkit.Graph:
    graph = networkit.Graph(matrix.shape[0])
    graph.addEdges(tuple(each.astype(np.uint64) for each in sparse.triu(matrix).coords))
    graph.indexEdges()
    return graph


def by_plm(graph: networkit.Graph, resolution: float = 1) -> list[int]:
    return networkit.community.PLM(graph, gamma=resolution).run().getPartition().getVector()


def noisy_row(mu: float) -> list[str]:
    graph, truth = lfr_graph(300_000, mu)
    matrix = graph.to_scipy()
    sides = partial(sg.cluster, matrix), partial(by_plm, networkit_graph(matrix))
    scores = (sg.evaluate.lfk_nmi(truth, each) for each in (list(sides[0]().values()), sides[1]()))
    mine, other = in_turns(*sides, repeats=2)
    return [f"μ = {mu}", *(f"{each:.3f}" for each in scores), f"{mine / other:.2f}"]


def graph_rows(name: str, matrix: sparse.csr_array, saved: Path) -> Iterator[list[str]]:
    n, ends = matrix.shape[0], sparse.triu(matrix).coords
    repeats = 5 if matrix.nnz < 10**7 else 1
    for_networkit = networkit_graph(matrix)
    for_igraph = igraph.Graph(n, np.column_stack(ends))
    weighted = sparse.triu(matrix, format="csr")
    weighted.data = np.random.default_rng(0).lognormal(size=weighted.nnz)
    weighted = weighted + weighted.T

    def sparsify() -> object:
        sparsifier = networkit.sparsification.LocalSimilaritySparsifier()
        return sparsifier.getSparsifiedGraphOfSize(for_networkit, 0.4)

    def sweep() -> object:
        file = sg.compress(matrix)
        return [file.groups(resolution=each) for each in RESOLUTIONS]

    def leiden() -> list[int]:
        return for_igraph.community_leiden("modularity", n_iterations=2).membership

    def saving(graph: sparse.csr_array, **options: float) -> Work:
        return lambda: sg.compress(graph, **options).save(saved)

    def quality(found: object) -> float:
        labels = list(found.values()) if isinstance(found, dict) else found
        return modularity(csr_of(matrix), np.unique(labels, return_inverse=True)[1])

    def row(job: str, peer: str, ours: Work, theirs: Work, clusters: bool = False) -> list[str]:
        mine, other = in_turns(ours, theirs, repeats=repeats)
        kept = f"{quality(ours()) / quality(theirs()):.3f}" if clusters else ""
        return [name, job, peer, f"{mine:.3g}", f"{other:.3g}", f"{mine / other:.2f}", kept]

    yield row("compress and save", "local similarity", saving(matrix), sparsify)
    plm = partial(by_plm, for_networkit)
    yield row("compress, 7 resolutions", "7 runs of PLM", sweep, lambda: [*map(plm, RESOLUTIONS)])
    yield row("load, 1 resolution", "PLM", lambda: sg.load(saved).groups(resolution=4), plm)
    yield row("`cluster(graph)`", "PLM", lambda: sg.cluster(matrix), plm, True)
    on_file = lambda: sg.cluster(saved, algorithm="leiden")  # noqa: E731
    yield row("Leiden on the file", "Leiden on the whole", on_file, leiden, True)
    yield row("with weights", "without", saving(weighted), saving(matrix))
    yield row("keep=0.15", "the default", saving(matrix, keep=0.15), saving(matrix))


def main() -> None:
    graphs = large_graphs(data_folder(__doc__))
    header = ["graph", "job", "beside", "ours, s", "theirs, s", "ratio", "modularity ÷ theirs"]
    with tempfile.TemporaryDirectory() as scratch:
        saved = Path(scratch, "graph.sqg")
        print_table(header, (row for graph in graphs for row in graph_rows(*graph, saved)))
    print_table(["LFK", "`cluster(graph)`", "PLM", "time ÷ PLM"], map(noisy_row, (0.6, 0.7)))


if __name__ == "__main__":
    main()
