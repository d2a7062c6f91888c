"""`cluster(graph, start=...)` beside a run without it, after 1% of the edges were replaced."""

import numpy as np
from harness import data_folder, in_turns, large_graphs, print_table
from quality import labelled
from scipy import sparse

import seqgraph as sg
from seqgraph.community.partitions import modularity
from seqgraph.graph.csr import csr_of

SMALL = ("email-eu-core", "lastfm-asia", "johns-hopkins", "facebook-pages")


def changed(matrix: sparse.csr_array) -> sparse.csr_array:
    """A random hundredth of the edges now join random nodes."""
    random, ends = np.random.default_rng(0), np.array(sparse.triu(matrix).coords)
    chosen = random.random(ends.shape[1]) < 0.01
    ends[:, chosen] = random.integers(matrix.shape[0], size=(2, np.count_nonzero(chosen)))
    arcs = sparse.csr_array((ends[0] != ends[1], tuple(ends)), matrix.shape)
    return (arcs + arcs.T).astype(np.float64)


def row(name: str, yesterday: sparse.csr_array) -> list[str]:
    before, today = sg.cluster(yesterday), changed(yesterday)
    runs = (lambda: sg.cluster(today, start=before)), (lambda: sg.cluster(today))
    old, same, warm, cold = (
        np.array(list(each.values()))
        for each in (before, sg.cluster(yesterday, start=before), *(run() for run in runs))
    )
    ours, fresh = (
        modularity(csr_of(today), np.unique(x, return_inverse=True)[1]) for x in (warm, cold)
    )
    seconds = in_turns(*runs, repeats=3)
    kept = (f"{np.mean(each == old):.1%}" for each in (same, warm))
    return [name, *kept, f"{ours / fresh:.3f}", f"{seconds[0] / seconds[1]:.2f}"]


if __name__ == "__main__":
    data = data_folder(__doc__)
    graphs = {name: labelled(data, name).graph.to_scipy() for name in SMALL} | dict(
        large_graphs(data)
    )
    header = [
        "graph",
        "same number, no change",
        "after the change",
        "modularity ÷ cold",
        "time ÷ cold",
    ]
    print_table(header, (row(*each) for each in graphs.items()))
