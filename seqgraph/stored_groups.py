"""What a file tells of communities: its groups, and the graphs that it offers to a detector."""

import numpy as np
from scipy import sparse

from seqgraph.community.consensus import find_groups
from seqgraph.community.summary import Summary, summarize
from seqgraph.community.ties import tied_graph
from seqgraph.graph import Graph, graph_from_matrix, simplified
from seqgraph.graph.strength import positive_weights, relative_weights
from seqgraph.limits import check_choice
from seqgraph.runtime.threads import thread_count
from seqgraph.sequence.objective import estimate_alpha
from seqgraph.sequence.proximity import READINGS, proximity_matrix
from seqgraph.storage.contents import Contents

PAIRS = (*READINGS, "groups", "stored")


def resolution_of(contents: Contents) -> float:
    """The resolution at which the groups were found, or are to be."""
    return float(contents.details.get("resolution", 1.0))


def keeps_every_edge(contents: Contents) -> bool:
    """Whether the stored edges are the whole graph."""
    return bool(contents.counts.edges == contents.details.get("input_edges", contents.counts.edges))


def stored_edges(contents: Contents, *, weighted: bool = True) -> Graph:
    """The undirected simple graph of the stored edges, over the nodes' numbers."""
    matrix = contents.linearization.to_scipy(weighted=weighted)
    nodes = np.arange(contents.counts.nodes)
    return simplified(graph_from_matrix(nodes, matrix, contents.counts.directed))


def summary_of(contents: Contents) -> Summary:
    """The stored groups and summary, or else those of the stored edges."""
    if contents.summary is not None:
        return contents.summary
    graph, threads = stored_edges(contents), thread_count(None)
    rows, _ = relative_weights(graph)
    groups = find_groups(rows, resolution_of(contents), seed=0, threads=threads)
    return summarize(graph, groups, threads)


def proximity_of(contents: Contents, pairs: str) -> sparse.csr_array:
    """The symmetric matrix over the nodes that `pairs` names."""
    if check_choice("pairs", pairs, PAIRS) in READINGS:
        return proximity_matrix(contents.linearization, estimate_alpha(contents.counts.k), pairs)
    if pairs == "stored":
        return stored_edges(contents, weighted=False).to_scipy()
    graph = stored_edges(contents)
    if keeps_every_edge(contents):
        return positive_weights(graph).matrix().astype(np.float64)
    prominence = np.sqrt(np.bincount(contents.linearization.sequence))  # copies mark hubs
    groups = summary_of(contents).groups
    return tied_graph(relative_weights(graph)[0], prominence, groups, resolution_of(contents))
