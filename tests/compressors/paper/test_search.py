import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg
from seqgraph.compressors.paper.search import PaperSearch
from tests import oracles

windows = st.sampled_from([1, 2, 4, 16])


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


def test_the_papers_search_soon_leaves_a_star():
    assert sg.compress(nx.star_graph(20_000), method="paper").info()["iterations"] <= 3
