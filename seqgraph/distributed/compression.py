"""Lossy compression on a cluster, stage by stage as on one machine."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import attrgetter
from typing import Any

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.community.consensus import find_groups
from seqgraph.community.network import LocalNetwork
from seqgraph.community.summary import Summary, summary_from
from seqgraph.compressors.grown.layout import layout_of_parts
from seqgraph.compressors.lossy import layout_details, stored_summary
from seqgraph.distributed.building import SimpleGraph, build_graph
from seqgraph.distributed.cluster import Remote, working_on
from seqgraph.distributed.connection import connect
from seqgraph.distributed.inputs import parted_input
from seqgraph.distributed.parts import connect_sharded_groups, cut_on_workers
from seqgraph.distributed.reading import read_on_workers
from seqgraph.distributed.shards import ShardedGraph, stacked
from seqgraph.formats.weights import WeightChoice
from seqgraph.graph.csr import CSR
from seqgraph.sequence.linearization import edgeless
from seqgraph.storage.contents import Contents, Structure
from seqgraph.storage.weights import rounded


def compress_on_dask(
    source: Any,
    dask: Any,
    k: int,
    cells: Callable[[int], int],
    resolution: float,
    weights: WeightChoice,
    directed: bool | None,
    seed: int,
) -> Contents:
    """Compress a folder or glob of parts, or a Dask DataFrame, into ``cells(n_nodes)`` cells."""
    parted = parted_input(source, weights=weights)
    with connect(dask, parted.paths) as client, working_on(client) as cluster:
        listing = read_on_workers(cluster, parted)
        length = cells(len(listing.labels))
        graph = build_graph(cluster, listing, directed)
        return _compress(listing.labels, graph, k, length, resolution, seed)


def _compress(
    labels: Labels, graph: SimpleGraph, k: int, length: int, resolution: float, seed: int
) -> Contents:
    rows, cluster = graph.relative, graph.relative.cluster
    whole = LocalNetwork(stacked(*cluster.gather("grouping", rows.shards)))
    groups = cluster.submit(np.asarray, find_groups(whole, resolution, seed))
    cluster.fetch("grouping", len, groups)
    summary, group_details = stored_summary(_summary(graph.positive(), groups), resolution)

    remote_degrees = rows.per_node(CSR.degrees)
    grouping = connect_sharded_groups(rows, groups, remote_degrees)
    components = cluster.fetch("connecting", attrgetter("components"), grouping)
    (degrees,) = cluster.gather("connecting", [remote_degrees])
    if rows.n_entries:
        cut = partial(cut_on_workers, rows, grouping, remote_degrees)
        layout = layout_of_parts(cut, degrees, rows.induced, k, length, seed)
    else:
        layout = edgeless(len(labels), k)

    details = layout_details(layout, components, degrees, "grow", seed) | group_details
    if graph.given and len(layout.edges):
        layout = replace(layout, weights=rounded(graph.given.weights_of(*layout.ends())))
    return Contents.from_arrays(layout, labels, details, Structure(summary))


def _summary(graph: ShardedGraph, groups: Remote) -> Summary:
    contracted = graph.contracted("summarising", groups, np.float64)
    of_nodes, *shards = graph.cluster.gather("summarising", [groups, *contracted.shards])
    return summary_from(of_nodes, stacked(*shards))
