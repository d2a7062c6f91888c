"""A saved file's other answers: a number of communities, nearby resolutions, and what they cost."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from harness import data_folder, large_graphs, print_table
from quality import FURTHER, PANEL, Labelled, column_means, labelled, over_seeds

import seqgraph as sg
from seqgraph.community.partitions import modularity
from seqgraph.runner.detectors import spectral


def scores(case: Labelled, path: Path, seed: int) -> list[float]:
    sg.compress(case.graph, seed=seed).save(path)
    file, count = sg.load(path), len(set(case.truth))
    errors = [
        row.modularity - modularity(case.graph.csr, file.groups(resolution=row[1]), row.resolution)
        for row in file.hierarchy().levels().itertuples()
    ]
    return [
        sg.evaluate.ami(case.truth, file.groups(n_communities=count)),
        sg.evaluate.ami(case.truth, spectral(case.graph.to_scipy(), count, seed)),
        1 - (file.groups(resolution=0.99).max() + 1) / (file.groups().max() + 1),
        np.abs(errors).max(),
    ]


def count_rows(cases: dict[str, Labelled], path: Path) -> Iterator[list[str]]:
    rows = {name: over_seeds(partial(scores, case, path)) for name, case in cases.items()}
    for name, row in {**rows, "**mean**": column_means(list(rows.values()))}.items():
        yield [name, f"{row[0]:.3f}", f"{row[1]:.3f}", f"{row[2]:.1%}", f"{row[3]:.4f}"]


def size_row(name: str, graph: object) -> list[str]:
    file, whole = sg.compress(graph), sg.compress(graph, lossless=True).info()["file_bytes"]
    info = file.info()
    shares = (info[key] / info["file_bytes"] for key in ("hierarchy_bytes", "strength_bytes"))
    return [
        name,
        f"{2 * info['input_edges'] / info['nodes']:.0f}",
        f"{info['edges'] / info['input_edges']:.0%}",
        f"{file.hierarchy().leaves.max() + 1:,}",
        f"{info['file_bytes']:,}",
        " / ".join(f"{share:.0%}" for share in shares),
        f"{info['file_bytes'] / whole:.2f}",
    ]


def main() -> None:
    data = data_folder(__doc__)
    cases = {name: labelled(data, name) for name in PANEL + FURTHER}
    header = ["AMI", "`n_communities`", "spectral", "lost from 1 to 0.99", "error of `levels`"]
    with tempfile.TemporaryDirectory() as scratch:
        print_table(header, count_rows(cases, Path(scratch, "graph.sqg")))
    graphs = {name: case.graph for name, case in cases.items()}
    graphs |= dict(large_graphs(data, planted=False))
    header = ["graph", "mean degree", "edges kept", "leaves", "bytes", "tree / strengths"]
    print_table([*header, "÷ lossless"], (size_row(*each) for each in graphs.items()))


if __name__ == "__main__":
    main()
