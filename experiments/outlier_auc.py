"""How well the outlier and edge-noise scores find what was planted, beside simple baselines."""

from collections.abc import Callable, Iterator

import numpy as np
from harness import data_folder, find, print_table
from scipy import sparse
from sklearn.metrics import roc_auc_score

import seqgraph as sg

GRAPHS = [
    "5000S-mu0.5",
    "5000B-mu0.6",
    "polblogs",
    "email-eu-core",
    "cora",
    "lastfm-asia",
    "cora-full",
]
Matrix = sparse.csr_array
SEEDS = range(3)
OUTLIER_SHARE, NOISE_SHARE = 0.02, 0.1


def with_edges(graph: Matrix, n_nodes: int, sources: np.ndarray, targets: np.ndarray) -> Matrix:
    """`graph` grown to `n_nodes` nodes, with further edges."""
    old = graph.tocoo()
    ends = np.hstack([old.coords, [sources, targets], [targets, sources]])
    ends = ends[:, ends[0] != ends[1]]
    merged = sparse.csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(n_nodes, n_nodes))
    return (merged > 0).astype(np.float64)


def plant_outliers(graph: Matrix, generator: np.random.Generator) -> tuple[Matrix, np.ndarray]:
    """Add nodes with the degrees of random nodes, linked to the ends of random edges."""
    n_nodes = graph.shape[0]
    degrees = generator.choice(np.diff(graph.indptr), round(OUTLIER_SHARE * n_nodes))
    sources = n_nodes + np.repeat(np.arange(len(degrees)), degrees)
    targets = generator.choice(graph.indices, len(sources))
    planted = with_edges(graph, n_nodes + len(degrees), sources, targets)
    order = generator.permutation(planted.shape[0])  # so that ids give nothing away
    return planted[order][:, order], order >= n_nodes


def plant_noise(graph: Matrix, generator: np.random.Generator) -> Matrix:
    """Add edges between the ends of random edges, so that degrees give nothing away."""
    ends = generator.choice(graph.indices, (2, round(NOISE_SHARE * graph.nnz / 2)))
    return with_edges(graph, graph.shape[0], *ends)


def jaccard(graph: Matrix) -> Matrix:
    """For each edge, the share of its ends' neighbours that they have in common."""
    degrees = np.diff(graph.indptr)
    common = (graph @ graph).multiply(graph).tocoo()
    union = degrees[common.row] + degrees[common.col] - common.data
    return sparse.csr_array((common.data / union, common.coords), shape=graph.shape)


def outlier_scores(graph: Matrix, seed: int) -> Iterator[np.ndarray]:
    runs = [sg.compress(graph, seed=5 * seed + run) for run in range(5)]
    for source, original in ((runs[0], None), (runs[0], graph), (runs, graph)):
        scores = sg.outliers(source, original=original)
        yield np.array([scores[node] for node in range(graph.shape[0])])
    degrees = np.diff(graph.indptr)
    yield -(graph @ graph).multiply(graph).sum(axis=1) / np.maximum(degrees * (degrees - 1), 1)
    yield -jaccard(graph).sum(axis=1) / np.maximum(degrees, 1)


def outlier_aucs(graph: Matrix, seed: int) -> list[float]:
    planted, is_outlier = plant_outliers(graph, np.random.default_rng(seed))
    return [roc_auc_score(is_outlier, scores) for scores in outlier_scores(planted, seed)]


def noise_aucs(graph: Matrix, seed: int) -> list[float]:
    noisy = plant_noise(graph, np.random.default_rng(seed))
    edges = sparse.triu(noisy).nonzero()
    ours = [sg.edge_noise(noisy, runs=runs, seed=5 * seed) for runs in (1, 5)]
    common = (noisy @ noisy).multiply(noisy).tocsr()
    scores = [*ours, -common, -jaccard(noisy)]
    return [roc_auc_score(graph[edges] == 0, each[edges]) for each in scores]


def rows(
    graphs: dict[str, Matrix], aucs: Callable[[Matrix, int], list[float]]
) -> Iterator[list[str]]:
    table = []
    for name, graph in graphs.items():
        table.append(np.mean([aucs(graph, seed) for seed in SEEDS], axis=0))
        yield [name, *(f"{auc:.3f}" for auc in table[-1])]
    yield ["mean", *(f"{auc:.3f}" for auc in np.mean(table, axis=0))]


def main() -> None:
    folder = data_folder(__doc__)
    files = {name: find(folder, f"{name}.edges.gz") for name in GRAPHS}
    graphs = {name: sg.read_graph(path, directed=False).to_scipy() for name, path in files.items()}
    ours = ["1 run", "5 runs"]
    print_table(
        ["outlier nodes", "1 file alone", *ours, "clustering coefficient", "mean Jaccard"],
        rows(graphs, outlier_aucs),
    )
    print_table(["noise edges", *ours, "common neighbours", "Jaccard"], rows(graphs, noise_aucs))


if __name__ == "__main__":
    main()
