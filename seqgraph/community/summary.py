"""The summary graph: a node for each group, and the edge weight within and between groups."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, sums_by
from seqgraph.community.partitions import contract, first_members, renumbered
from seqgraph.graph.csr import CSR, csr_of
from seqgraph.graph.subgraphs import spanning_forest
from seqgraph.graph.weights import as_shares

FEWEST_PAIRS, NODES_PER_PAIR = 256, 8
"""A stored summary may list a pair of groups for so many nodes, which keeps it a small part."""

_MERGES_PER_ROUND = 1 / 32


class Summary(NamedTuple):
    """Each node's group, numbered from the largest down, and a symmetric matrix over the groups.

    With A the adjacency matrix and P the nodes' membership, `weights` is PᵀAP in float64. So an
    edge inside a group counts twice on the diagonal. Light entries off it may be left out.
    """

    groups: Int32s
    weights: sparse.csr_array


def summarize(graph: CSR, groups: Int32s, threads: int) -> Summary:
    """The whole summary of a simple graph with positive weights."""
    return summary_from(groups, contract(graph, groups, threads, np.float64))


def summary_from(groups: Int32s, contraction: CSR) -> Summary:
    """The whole summary, given the `contraction` of the graph by `groups`."""
    weights = contraction.matrix().astype(np.float64, copy=False)
    weights.sort_indices()
    np.nan_to_num(weights.data, copy=False)  # a sum may overflow
    return Summary(groups, weights)


def graph_of_groups(weights: sparse.csr_array, unit: float) -> CSR:
    """The entries of a summary's `weights` off the diagonal, as float32 multiples of `unit`."""
    rows = csr_of(weights, np.float64)
    shares = rows._replace(weights=as_shares(rows.weights, unit))
    return contract(shares, np.arange(rows.n_nodes, dtype=np.int32), loops=False)


def abridged(summary: Summary) -> tuple[Summary, float]:
    """The summary with only its heaviest pairs, and their share of the weight between groups.

    A spanning forest comes first, so that the groups of a component stay connected.
    """
    pairs = sparse.triu(summary.weights, 1, "coo")
    limit = max(FEWEST_PAIRS, len(summary.groups) // NODES_PER_PAIR)
    if pairs.nnz <= limit:
        return summary, 1.0
    shares = pairs.data / pairs.data.max()
    order = np.argsort(-shares.astype(np.float32), kind="stable")
    ends = (each.astype(np.int32, copy=False).take(order) for each in pairs.coords)
    chosen, _ = spanning_forest(pairs.shape[0], *ends)
    chosen[np.flatnonzero(~chosen)[: max(limit - np.count_nonzero(chosen), 0)]] = True
    kept = order[chosen]
    pairs = sparse.coo_array((pairs.data[kept], (pairs.row[kept], pairs.col[kept])), pairs.shape)
    weights = pairs + pairs.T + sparse.diags_array(summary.weights.diagonal())
    return Summary(summary.groups, weights.tocsr()), float(shares[kept].sum() / shares.sum())


def between_groups(summary: Summary, communities: Int32s) -> sparse.csr_array:
    """The weight between the groups that lie in one community each, summed by community."""
    owners = communities.take(first_members(summary.groups))
    owners[summary.groups[owners.take(summary.groups) != communities]] = -1
    pairs, count = summary.weights.tocoo(), communities.max(initial=-1) + 1
    rows, columns = owners[pairs.row], owners[pairs.col]
    known = (pairs.row != pairs.col) & (rows >= 0) & (columns >= 0)
    return sparse.csr_array((pairs.data[known], (rows[known], columns[known])), (count, count))


def merge_into(summary: Summary, volumes: Float64s, count: int) -> Int32s:
    """Each group's community, after merges down to `count` or to the connected components.

    A few pairs merge at a time: those of the most weight over the product of their volumes, and
    over the smaller one's nodes. Without that, small groups would be the last to merge.
    """
    graph = graph_of_groups(summary.weights, summary.weights.data.max(initial=0))
    merged, sizes = np.arange(len(volumes), dtype=np.int32), np.bincount(summary.groups) * 1.0
    while graph.n_nodes > count and len(graph.indices):
        ends = np.stack([graph.sources(), graph.indices])
        scores = np.log(graph.weights) - np.log(np.maximum(volumes, 1e-300))[ends].sum(axis=0)
        ends = ends[:, np.argsort(np.log(sizes[ends].min(axis=0)) - scores, kind="stable")]
        joins = np.flatnonzero(spanning_forest(graph.n_nodes, *ends)[0])
        n_merges = int(np.ceil(_MERGES_PER_ROUND * min(graph.n_nodes - count, len(joins))))
        groups = renumbered(spanning_forest(graph.n_nodes, *ends[:, joins[:n_merges]])[1])
        graph, merged = contract(graph, groups, loops=False), groups[merged]
        volumes, sizes = sums_by(groups, volumes), sums_by(groups, sizes)
    return merged
