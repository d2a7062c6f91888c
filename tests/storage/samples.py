"""Graphs and linearizations for the tests of lossless mode and of the file."""

import random

import numpy as np
from hypothesis import strategies as st
from scipy import sparse

from seqgraph.community.summary import Summary
from seqgraph.compressed import CompressedGraph, contents_of
from seqgraph.compressors.lossless import linearize
from seqgraph.graph import graph_from_edges, label_array
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage import container
from seqgraph.storage.contents import Contents, Structure
from tests.storage.reference_decoder import sections_of


def graph_of(n_nodes, pairs, directed=False, labels=None):
    ends = np.array(sorted(set(pairs)), dtype=np.int64).reshape(-1, 2)
    nodes = label_array(range(n_nodes) if labels is None else labels)
    return graph_from_edges(nodes, ends[:, 0], ends[:, 1], directed=directed)


def social_pairs(n_nodes, seed):
    """Cliques, hubs, stray arcs and self-loops. Only random() is the same in every Python."""
    draw = random.Random(seed).random
    pairs = [(int(n_nodes * draw() ** 4), int(n_nodes * draw())) for _ in range(2 * n_nodes)]
    for _ in range(n_nodes // 12):
        members = [int(n_nodes * draw()) for _ in range(2 + int(14 * draw() ** 2))]
        pairs += [(u, v) for u in members for v in members if u != v and draw() < 0.8]
    return pairs


@st.composite
def graphs(draw):
    n_nodes, seed = draw(st.integers(0, 70)), draw(st.integers(0, 999))
    chance = random.Random(seed).random
    if density := draw(st.sampled_from([0, 0.01, 0.05, 0.5, 1])):
        pairs = [(u, v) for u in range(n_nodes) for v in range(n_nodes) if chance() < density]
    else:
        pairs = social_pairs(n_nodes, seed)
    return graph_of(n_nodes, pairs, draw(st.booleans()))


windows = st.sampled_from([1, 2, 3, 7, 16, 31, 32, 33, 100, 1024])


def random_linearization(n_nodes, n_repeats, k, density, directed, seed):
    """Any valid linearization, not only one that a compressor would make."""
    draw = random.Random(seed).random
    cells = [*range(n_nodes), *(int(n_nodes * draw() ** 3) for _ in range(n_repeats))]
    sequence = sorted(cells, key=lambda _: draw())
    edges = {}
    for later in range(len(sequence)):
        for earlier in range(max(later - k, 0), later):
            for source, target in [(earlier, later), (later, earlier)][: 1 + directed]:
                ends = sequence[source], sequence[target]
                if ends[0] != ends[1] and draw() < density:
                    edges.setdefault(ends if directed else frozenset(ends), (source, target))
    rows = np.array(sorted(edges.values()), dtype=np.int32).reshape(-1, 2)
    return Linearization(n_nodes, np.array(sequence, dtype=np.int32), rows, k, directed)


linearizations = st.builds(
    random_linearization,
    st.integers(1, 80),
    st.sampled_from([0, 1, 15, 200]),
    windows,
    st.sampled_from([0, 0.02, 0.3, 0.9, 1]),
    st.booleans(),
    st.integers(0, 999),
)


def lossless(graph, k=None, **options):
    linearization, details = linearize(graph, k, **options)
    return CompressedGraph(Contents.from_arrays(linearization, graph.nodes, details))


def lossy(linearization, labels=None, summary=None):
    nodes = label_array(range(linearization.n_nodes) if labels is None else labels)
    contents = Contents.from_arrays(linearization, nodes, {"mode": "lossy"}, Structure(summary))
    return CompressedGraph(contents)


def assert_answers_match(compressed, matrix):
    """Every node's queries agree with the adjacency `matrix`."""
    rows, columns = matrix.tolil().rows, matrix.T.tolil().rows
    for label, outgoing, incoming in zip(compressed.nodes.tolist(), rows, columns, strict=True):
        either = sorted({*outgoing, *incoming})
        assert compressed.successors(label) == compressed.nodes[outgoing].tolist()
        assert compressed.predecessors(label) == compressed.nodes[incoming].tolist()
        assert compressed.neighbors(label) == compressed.nodes[either].tolist()


def summary_of(groups, matrix):
    """PᵀAP, with the groups as they are numbered."""
    groups = np.asarray(groups, dtype=np.int32)
    membership = np.eye(groups.max(initial=-1) + 1)[groups]
    weights = np.triu(membership.T @ matrix @ membership)
    return Summary(groups, sparse.csr_array(weights + np.triu(weights, 1).T))


def file_of(compressed):
    return contents_of(compressed).file


def reopened(compressed):
    return CompressedGraph(Contents.from_bytes(file_of(compressed), "saved.sqg"))


def opened(data):
    return CompressedGraph(Contents.from_bytes(bytes(data), "bad.sqg"))


def with_section(tag, body, data):
    """The file `data` with another section, under a valid checksum."""
    return container.pack({**sections_of(data), tag: bytes(body)})
