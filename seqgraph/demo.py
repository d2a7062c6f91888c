"""The demo: a similarity graph of real handwritten digits, before and after compression."""

import gzip
from collections.abc import Iterable
from typing import NamedTuple

import networkx as nx
import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from scipy import sparse
from sklearn.datasets import load_digits
from sklearn.neighbors import kneighbors_graph

from seqgraph.analysis.detectors import detect
from seqgraph.arrays import Int32s, Int64s
from seqgraph.compressors.compress import compress
from seqgraph.evaluate import ami
from seqgraph.limits import MAX_SEED, check_integer

_NEIGHBORS = 30


class _Column(NamedTuple):
    edges: sparse.csr_array
    n_bytes: int
    for_detectors: sparse.csr_array
    by_default: Int32s


def digits_graph() -> tuple[sparse.csr_array, Int64s]:
    """The digits that come with scikit-learn, each linked to its nearest; and what each shows."""
    images, digits = load_digits(return_X_y=True)
    nearest = sparse.csr_array(kneighbors_graph(images, _NEIGHBORS))
    return nearest.maximum(nearest.T), digits


def show_demo(seed: int) -> None:
    """Print the size and the clustering quality of the graph, its compression and a control."""
    random = np.random.default_rng(check_integer("seed", seed, 0, MAX_SEED))
    graph, digits = digits_graph()
    console = Console(highlight=False)
    console.print(
        f"{len(digits):,} handwritten digits (Alpaydin and Kaynak, UCI), each linked to the "
        f"{_NEIGHBORS} that look most like it. Does clustering find the ten digits?"
    )
    small = compress(graph, seed=seed, progress=True)
    size = small.info()["file_bytes"]
    columns = {
        "whole graph": _plain(graph, seed),
        "seqgraph": _Column(small.to_scipy(), size, small.proximity("groups"), small.groups()),
        "random edges": _plain(_random_edges(graph, small.n_edges, random), seed),
    }
    console.print(_table({name: _measure(each, digits, seed) for name, each in columns.items()}))
    console.print(
        "AMI compares communities with the true digits, which the compressor never saw; 1 is a "
        "perfect match. The file keeps the groups that consensus clustering found on the whole "
        'graph, and other detectors find them again on proximity(pairs="groups"). Bytes are those '
        "of the .sqg file, and of a gzipped edge list for the others.\n\n"
        "Next: seqgraph compress YOUR_GRAPH -o graph.sqg, then seqgraph cluster graph.sqg"
    )


def _plain(graph: sparse.csr_array, seed: int) -> _Column:
    edges = zip(*sparse.triu(graph, format="csr").nonzero(), strict=True)
    n_bytes = len(gzip.compress("".join(f"{u} {v}\n" for u, v in edges).encode()))
    return _Column(graph, n_bytes, graph, detect(graph, "consensus", seed))


def _measure(column: _Column, digits: Int64s, seed: int) -> dict[str, str]:
    greedy = nx.community.greedy_modularity_communities(
        nx.from_scipy_sparse_array(column.for_detectors), weight="weight"
    )
    return {
        "edges": f"{column.edges.nnz // 2:,}",
        "bytes": f"{column.n_bytes:,}",
        "AMI, consensus": f"{ami(digits, column.by_default):.2f}",
        "AMI, Louvain": f"{ami(digits, detect(column.for_detectors, 'louvain', seed)):.2f}",
        "AMI, greedy modularity": f"{ami(digits, _membership(greedy)):.2f}",
    }


def _membership(communities: Iterable[Iterable[int]]) -> dict[int, int]:
    return {node: number for number, nodes in enumerate(communities) for node in nodes}


def _table(measures: dict[str, dict[str, str]]) -> Table:
    table = Table("", box=box.SIMPLE_HEAD)
    for name in measures:
        table.add_column(name, justify="right")
    for row in measures["seqgraph"]:
        table.add_row(row, *(column[row] for column in measures.values()))
    return table


def _random_edges(
    graph: sparse.csr_array, count: int, random: np.random.Generator
) -> sparse.csr_array:
    ends = random.choice(np.column_stack(sparse.triu(graph).nonzero()), count, replace=False)
    upper = sparse.csr_array((np.ones(count), tuple(ends.T)), shape=graph.shape)
    return upper + upper.T
