"""The SeqGraph's edits beside shifting a flat array, and how the paper's search on it scales."""

from collections.abc import Iterator
from functools import partial

import numba
import numpy as np
from harness import best_time, lfr_graph, print_table

import seqgraph as sg
from seqgraph.compressors.paper.search import PaperSearch
from seqgraph.sequence.cells import delete_cell, insert_cell

K, N_EDITS = 16, 2000


@numba.njit
def edit_in_kernel(structure, anchors):
    for anchor in anchors:
        cell, _ = insert_cell(structure, 0, anchor)
        delete_cell(structure, cell)


def edit_from_python(cells: sg.SeqGraph, anchors: np.ndarray) -> None:
    for anchor in anchors.tolist():
        cells.delete(cells.insert(0, after=anchor))


def shift_flat(cells: np.ndarray, anchors: np.ndarray) -> None:
    """Only move the cells, at 8 bytes each: a true flat array must also mend pointers and edges."""
    for anchor in anchors.tolist():
        cells[anchor + 1 :] = cells[anchor:-1]
        cells[anchor:-1] = cells[anchor + 1 :]


def edit_rows() -> Iterator[list[str]]:
    for length in (10**4, 10**5, 10**6):
        cells = sg.SeqGraph(np.arange(length), k=K)
        anchors = np.random.default_rng(0).integers(length, size=N_EDITS)
        sides = [
            partial(edit_in_kernel, cells._structure),
            partial(edit_from_python, cells),
            partial(shift_flat, np.arange(length)),
        ]
        times = [1e6 * best_time(partial(side, anchors)) / (2 * N_EDITS) for side in sides]
        yield [f"{length:,}", *(f"{time:.1f}" for time in times), f"{times[0] / times[2]:.3f}"]


def iteration_time(graph: sg.Graph, searches: int) -> float:
    """The mean time of the first three iterations of some searches."""
    started = [PaperSearch(graph, K, int(1.2 * graph.n_nodes), seed) for seed in range(searches)]
    return (
        best_time(lambda: [each.iterate() for each in started for _ in range(3)], 1) / 3 / searches
    )


def iteration_times() -> np.ndarray:
    """Medians on the two graphs. They take equal turns, so that both meet the same noise."""
    small, large = lfr_graph(10**4), lfr_graph(10**5)
    return np.median([(iteration_time(small, 10), iteration_time(large, 1)) for _ in range(5)], 0)


def main() -> None:
    header = ["cells", "in a kernel, µs", "from Python, µs", "flat array, µs", "kernel ÷ flat"]
    print_table(header, edit_rows())

    small, large = iteration_times()
    leaves = np.arange(1, 200_001)
    star = sg.read_graph(np.column_stack([leaves, 0 * leaves]), directed=False)
    rows = [
        ["an iteration on 10⁴ LFR nodes", f"{small:.2f}"],
        ["an iteration on 10⁵ LFR nodes", f"{large:.2f} ({large / small:.1f}×)"],
        [
            "a whole star of 200,000 leaves",
            f"{best_time(lambda: sg.compress(star, method='paper')):.2f}",
        ],
    ]
    print_table(["the paper's search", "seconds"], rows)


if __name__ == "__main__":
    main()
