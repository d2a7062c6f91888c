"""Lossy compression on a cluster: read the parts into shards, and hand those to the compressor."""

from typing import Any

import numpy as np

from seqgraph.compressors.budgets import Budget
from seqgraph.compressors.lossy import LossyCompressor, NetworkCompressor
from seqgraph.distributed.building import build_graph, weightings_of
from seqgraph.distributed.cluster import working_on
from seqgraph.distributed.connection import connect
from seqgraph.distributed.reading import parted_input, read_on_workers
from seqgraph.errors import ParameterError
from seqgraph.formats.weights import WeightChoice
from seqgraph.graph import Graph
from seqgraph.limits import MAX_EDGES, check_room
from seqgraph.storage.contents import Contents


def compress_on_dask(
    source: Any,
    dask: Any,
    k: int,
    budget: Budget,
    resolution: float,
    weights: WeightChoice,
    directed: bool | None,
    seed: int,
    threads: int,
) -> Contents:
    """Compress a folder or glob of parts, or a Dask DataFrame, to a `budget` in cells."""
    parted, settings = parted_input(source, weights=weights), ("grow", resolution, seed)
    with connect(dask, parted.paths) as client, working_on(client) as cluster:
        listing = read_on_workers(cluster, parted)
        labels, length = listing.labels, budget.cells(len(listing.labels))
        _check_counts(len(labels), listing.n_listed, k, length)
        graph = build_graph(cluster, listing, directed, threads)
        if not graph.fits_client():
            order = np.arange(len(labels), dtype=np.int32)
            compressor = NetworkCompressor(weightings_of(graph), labels, order, *settings)
            return compressor.to_length(k, length)
        indptr, indices, values = graph.gathered("gathering edges")
    whole = Graph(labels, indptr, indices, False, values if (values != 1).any() else None)
    return LossyCompressor(whole, *settings, threads).to_length(k, length)


def _check_counts(n_nodes: int, n_listed: int, k: int, length: int) -> None:
    """Refuse nodes that the client has no room for, and more stored edges than a file can have."""
    check_room(n_nodes, 0)
    if (most := min(n_listed, k * length)) > MAX_EDGES:
        raise ParameterError(
            f"{length:,} cells at k = {k} may store {most:,} edges, past the limit of "
            f"{MAX_EDGES:,} edges in a file; lower k or the length until their product is within it"
        )
