import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import seqgraph as sg
from seqgraph.compressors.grown.growth import grow
from seqgraph.compressors.paper.journal import start_search
from seqgraph.compressors.paper.search import PaperSearch, reallocate
from seqgraph.graph.csr import csr_of
from seqgraph.sequence.cells import to_linearization
from tests import oracles

windows = st.sampled_from([1, 2, 4, 16])


def weighted(graph, seed):
    upper = sparse.triu(nx.to_scipy_sparse_array(graph), format="csr")
    upper.data = np.random.default_rng(seed).integers(1, 256, upper.nnz)
    return sparse.csr_array(upper + upper.T)


@given(oracles.graphs(), windows, st.integers(0, 30), st.integers(0, 99))
def test_the_papers_search_reports_the_true_objective_and_never_lowers_it(graph, k, spare, seed):
    length, before = len(graph) + spare, 0.0
    search = PaperSearch(oracles.rows(graph), k, length, seed)
    for _ in range(3):
        search.iterate()
        layout = search.linearization()
        oracles.stored_graph(layout.sequence, layout.edges, graph, k, length)
        actual = oracles.objective(layout.edges, sg.estimate_alpha(k))
        assert search.objective == pytest.approx(actual) and actual >= before - 1e-9
        before = actual


@given(oracles.graphs(), windows, st.integers(0, 20), st.integers(0, 99))
def test_each_guarded_step_has_its_exact_gain_and_breaks_nothing(graph, k, copies, seed):
    matrix, alpha = weighted(graph, seed), sg.estimate_alpha(k)
    rows, weights = csr_of(matrix, np.uint8), matrix.toarray()
    layout, stored_weights = grow(rows, k, 3 * len(graph), copies)
    length = len(layout.sequence)
    search = start_search(rows, layout, stored_weights, length, seed, guarded=True)

    def value(layout):
        ends = layout.sequence[layout.edges]
        return oracles.objective(layout.edges, alpha, weights[ends[:, 0], ends[:, 1]])

    for node in graph:
        before, gain = value(layout), reallocate(search, np.int32([node]))
        layout = to_linearization(search.structure)
        assert gain >= 0 and value(layout) == pytest.approx(before + gain)
    stored = oracles.stored_graph(layout.sequence, layout.edges, graph, k, length)
    assert oracles.split_components(graph, stored) == 0


def test_the_papers_search_soon_leaves_a_star():
    assert sg.compress(nx.star_graph(20_000), method="paper").info()["iterations"] <= 3


def test_the_guarded_search_improves_a_grown_layout():
    rows = csr_of(weighted(oracles.planted()[0], 0), np.uint8)
    layout, weights = grow(rows, 8, 10**4, 40)
    search = start_search(rows, layout, weights, len(layout.sequence), 0, guarded=True)
    before = oracles.objective(layout.edges, sg.estimate_alpha(8), weights.tolist())
    assert reallocate(search, np.arange(layout.n_nodes, dtype=np.int32)) > 0.01 * before
