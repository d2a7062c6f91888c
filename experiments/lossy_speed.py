"""Compression and clustering beside NetworKit and igraph: warm, and both sides on all cores.

Ours starts from a SciPy matrix or a saved file. The peer's graph is built beforehand. The two sides
take turns, and each is given its best run.
"""

import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import igraph
import networkit
import numpy as np
from harness import best_time, data_folder, large_graphs, print_table
from scipy import sparse

import seqgraph as sg
from seqgraph.community.partitions import modularity
from seqgraph.graph.csr import csr_of

Work = Callable[[], object]


def in_turns(*sides: Work, repeats: int) -> list[float]:
    return np.min([[best_time(side, 1) for side in sides] for _ in range(repeats)], 0).tolist()


def graph_rows(name: str, matrix: sparse.csr_array, saved: Path) -> Iterator[list[str]]:
    n, ends = matrix.shape[0], sparse.triu(matrix).coords
    repeats = 5 if matrix.nnz < 10**7 else 2
    for_networkit = networkit.Graph(n)
    for_networkit.addEdges(tuple(each.astype(np.uint64) for each in ends))
    for_networkit.indexEdges()
    for_igraph = igraph.Graph(n, np.column_stack(ends))
    weighted = sparse.triu(matrix, format="csr")
    weighted.data = np.random.default_rng(0).lognormal(size=weighted.nnz)
    weighted = weighted + weighted.T

    def sparsify() -> object:
        sparsifier = networkit.sparsification.LocalSimilaritySparsifier()
        return sparsifier.getSparsifiedGraphOfSize(for_networkit, 0.4)

    def plm() -> list[int]:
        return networkit.community.PLM(for_networkit).run().getPartition().getVector()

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
        return [name, job, peer, f"{mine:.2f}", f"{other:.2f}", f"{mine / other:.2f}", kept]

    yield row("compress and save", "local similarity", saving(matrix), sparsify)
    yield row("consensus", "PLM", lambda: sg.cluster(matrix), plm, True)
    on_file = lambda: sg.cluster(saved, algorithm="leiden")  # noqa: E731
    yield row("Leiden on the file", "Leiden on the whole", on_file, leiden, True)
    yield row("with weights", "without", saving(weighted), saving(matrix))
    for keep in (0.15, 0.5):
        yield row(f"keep={keep}", "the default", saving(matrix, keep=keep), saving(matrix))


def main() -> None:
    graphs = large_graphs(data_folder(__doc__))
    header = ["graph", "job", "beside", "ours, s", "theirs, s", "ratio", "modularity ÷ theirs"]
    with tempfile.TemporaryDirectory() as scratch:
        saved = Path(scratch, "graph.sqg")
        print_table(header, (row for graph in graphs for row in graph_rows(*graph, saved)))


if __name__ == "__main__":
    main()
