"""Plain, slow statements of what the lossy kernels must compute, and graphs to try them on."""

from collections import Counter

import networkx as nx
import numpy as np
from hypothesis import strategies as st
from scipy import sparse

from seqgraph.graph.csr import csr_of


@st.composite
def graphs(draw, max_nodes=40):
    """Sparse to dense, with isolated nodes, several components and sometimes a hub."""
    n, seed = draw(st.integers(1, max_nodes)), draw(st.integers(0, 1000))
    graph = nx.gnm_random_graph(n, int(n * draw(st.sampled_from([0, 0.6, 1, 2, 5]))), seed)
    if draw(st.booleans()):
        graph.add_edges_from((0, node) for node in range(1, n, 2))
    return graph


@st.composite
def weighted_graphs(draw):
    """As `graphs`, and half of them with weights."""
    graph = draw(graphs())
    return with_weights(graph, draw(st.integers(0, 99))) if draw(st.booleans()) else graph


def with_weights(graph, seed):
    weights = np.random.default_rng(seed).lognormal(size=len(graph.edges))
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights.tolist(), strict=True)), "weight")
    return graph


def blocks(count, size, degree, mixing, seed=0):
    """The matrix of a few large planted blocks, and each node's block."""
    random, n = np.random.default_rng(seed), count * size
    sources = random.integers(n, size=n * degree // 2)
    hops = (random.random(len(sources)) < mixing) * random.integers(1, count, len(sources))
    targets = (sources + hops) % count + count * random.integers(size, size=len(sources))
    half = sparse.csr_array((sources != targets, (sources, targets)), (n, n))
    return (half + half.T).astype(float), np.arange(n) % count


def planted_graph(n_communities, size, degree, noise, generator):
    """A small planted partition and each node's community; the ids tell nothing of either.

    A node has `degree` edges on average, of which the share `noise` leave its community.
    """
    communities = generator.permutation(np.repeat(np.arange(n_communities), size))
    inside = (1 - noise) * degree / (size - 1)
    between = noise * degree / (len(communities) - size)
    chances = np.where(communities[:, None] == communities, inside, between)
    upper = np.triu(generator.random(chances.shape) < chances, k=1)
    return sparse.csr_array(upper | upper.T, dtype=np.float64), communities


def planted(groups=8, size=30, inside=0.35, between=0.02, seed=1):
    graph = nx.empty_graph(groups * size)
    graph.add_edges_from(nx.planted_partition_graph(groups, size, inside, between, seed).edges)
    return graph, [node // size for node in graph]


def objective(cell_edges, alpha, weights=None):
    strengths = Counter()
    for index, (left, right) in enumerate(cell_edges):
        term = (1 if weights is None else weights[index]) * alpha ** abs(right - left)
        strengths[left] += term
        strengths[right] += term
    return sum(strength**2 for strength in strengths.values())


def stored_graph(sequence, cell_edges, graph, k, length):
    """The edges that a linearization of `graph` stores, after checking that it is a valid one."""
    sequence = list(sequence)
    assert set(sequence) == set(graph)
    assert len(sequence) <= length
    stored = nx.empty_graph(graph)
    for left, right in cell_edges:
        assert 1 <= right - left <= k
        assert graph.has_edge(sequence[left], sequence[right])
        assert not stored.has_edge(sequence[left], sequence[right])
        stored.add_edge(sequence[left], sequence[right])
    return stored


def stranded(graph, stored):
    return sum(graph.degree(node) > 0 == stored.degree(node) for node in graph)


def split_components(graph, stored):
    return sum(not nx.is_connected(stored.subgraph(c)) for c in nx.connected_components(graph))


def communities(groups):
    return [np.flatnonzero(groups == group).tolist() for group in np.unique(groups)]


def some_groups(graph, seed, count=4):
    """A random partition, numbered from 0."""
    drawn = np.random.default_rng(seed).integers(0, count, len(graph))
    return np.unique(drawn, return_inverse=True)[1].astype(np.int32)


def summary(graph, groups):
    """PᵀAP."""
    members = np.eye(max(groups) + 1)[groups]
    return members.T @ nx.to_numpy_array(graph) @ members


def same_partition(groups, others):
    return is_nested(groups, others) and is_nested(others, groups)


def is_nested(finer, coarser):
    return len(set(zip(finer, coarser, strict=True))) == len(set(finer))


def are_connected(graph, groups):
    """Whether each group of a graph on the nodes 0..n-1 is in one piece."""
    inside = nx.empty_graph(graph)
    inside.add_edges_from((u, v) for u, v in graph.edges if groups[u] == groups[v])
    return nx.number_connected_components(inside) == len(set(groups))


def modularity(graph, groups, resolution=1):
    if not graph.edges:
        return 0
    return nx.community.modularity(graph, communities(np.asarray(groups)), resolution=resolution)


def rows(graph):
    """A networkx graph or a matrix as community detection takes it, weights unscaled."""
    if isinstance(graph, nx.Graph):
        graph = nx.to_scipy_sparse_array(graph)
    return csr_of(graph, None if (graph.data == 1).all() else np.float32)
