"""The demo: a noisy graph with planted communities, before and after compression."""

import gzip
from collections.abc import Hashable

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from scipy import sparse

from seqgraph.analysis.clustering import cluster
from seqgraph.arrays import Int64s
from seqgraph.compression import compress
from seqgraph.evaluate import ami, lfk_nmi
from seqgraph.limits import MAX_SEED, check_integer

_COMMUNITIES, _SIZE, _DEGREE, _NOISE = 60, 30, 20, 0.6


def planted_graph(
    n_communities: int, size: int, degree: int, noise: float, generator: np.random.Generator
) -> tuple[sparse.csr_array, Int64s]:
    """A small planted partition and each node's community; the ids tell nothing of either.

    A node has `degree` edges on average, of which the share `noise` leave its community.
    """
    communities = generator.permutation(np.repeat(np.arange(n_communities), size))
    inside = (1 - noise) * degree / (size - 1)
    between = noise * degree / (len(communities) - size)
    chances = np.where(communities[:, None] == communities, inside, between)
    upper = np.triu(generator.random(chances.shape) < chances, k=1)
    return sparse.csr_array(upper | upper.T, dtype=np.float64), communities


def show_demo(seed: int) -> None:
    """Print the size and the clustering quality of the original, its compression and a control."""
    generator = np.random.default_rng(check_integer("seed", seed, 0, MAX_SEED))
    graph, communities = planted_graph(_COMMUNITIES, _SIZE, _DEGREE, _NOISE, generator)
    console = Console(highlight=False)
    console.print(
        f"A graph of {len(communities):,} nodes in {_COMMUNITIES} planted communities. "
        f"About {_NOISE:.0%} of its edges are noise that joins different communities."
    )
    compressed = compress(graph, seed=seed, progress=True)
    sample = _random_edges(graph, compressed.n_edges, generator)
    columns = {
        "original": (graph, _gzip_bytes(graph), cluster(graph, seed=seed)),
        "seqgraph": (
            compressed.to_scipy(),
            compressed.info()["file_bytes"],
            cluster(compressed, seed=seed),
        ),
        "random edges": (sample, _gzip_bytes(sample), cluster(sample, seed=seed)),
    }
    measures = {name: _measure(*column, communities) for name, column in columns.items()}
    console.print(_table(measures))
    console.print(
        "Bytes are those of the .sqg file, and of a gzipped edge list for the others. Louvain ran "
        "on all three, for seqgraph on the proximity graph. NMI and AMI compare its result with "
        "the planted communities, which the compressor never saw; 1 is a perfect match.\n\n"
        "Next: seqgraph compress YOUR_GRAPH -o graph.sqg, then seqgraph cluster graph.sqg"
    )


def _measure(
    edges: sparse.csr_array, n_bytes: int, found: dict[Hashable, int], communities: Int64s
) -> dict[str, str]:
    sources, targets = edges.nonzero()
    planted = dict(enumerate(communities.tolist()))
    return {
        "edges": f"{edges.nnz // 2:,}",
        "of which noise": f"{np.mean(communities[sources] != communities[targets]):.0%}",
        "bytes": f"{n_bytes:,}",
        "communities found": f"{len(set(found.values())):,}",
        "LFK NMI": f"{lfk_nmi(planted, found):.2f}",
        "AMI": f"{ami(planted, found):.2f}",
    }


def _table(measures: dict[str, dict[str, str]]) -> Table:
    table = Table("", box=box.SIMPLE_HEAD)
    for name in measures:
        table.add_column(name, justify="right")
    for row in measures["original"]:
        table.add_row(row, *(column[row] for column in measures.values()))
    return table


def _random_edges(
    graph: sparse.csr_array, count: int, generator: np.random.Generator
) -> sparse.csr_array:
    ends = generator.choice(np.column_stack(sparse.triu(graph).nonzero()), count, replace=False)
    upper = sparse.csr_array((np.ones(count), tuple(ends.T)), shape=graph.shape)
    return upper + upper.T


def _gzip_bytes(graph: sparse.csr_array) -> int:
    edges = zip(*sparse.triu(graph, format="csr").nonzero(), strict=True)
    return len(gzip.compress("".join(f"{u} {v}\n" for u, v in edges).encode()))
