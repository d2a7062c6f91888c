import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from seqgraph.evaluate import graph_statistics


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), min_size=1), st.booleans())
def test_statistics_equal_those_of_networkx(edges, directed):
    graph = nx.empty_graph(10, nx.DiGraph if directed else nx.Graph)
    graph.add_edges_from(edges)
    arcs = {(u, v) for u, v in graph.to_directed().edges if u != v}
    simple = nx.Graph(graph)
    assert graph_statistics(graph) == {
        "nodes": 10,
        "edges": graph.number_of_edges(),
        "directed": directed,
        "reciprocity": pytest.approx(sum((v, u) in arcs for u, v in arcs) / max(len(arcs), 1)),
        "average_clustering": pytest.approx(nx.average_clustering(simple)),
        "global_clustering": pytest.approx(nx.transitivity(simple)),
    }


def test_a_wheel_with_half_a_million_spokes():
    n = 500_000
    rim = np.arange(n)
    ends = np.concatenate([rim, rim]), np.concatenate([(rim + 1) % n, np.full(n, n)])
    found = graph_statistics(sparse.coo_array((np.ones(2 * n), ends), shape=(n + 1, n + 1)))
    assert found["global_clustering"] == pytest.approx(3 * n / (3 * n + n * (n - 1) / 2))
    assert found["average_clustering"] == pytest.approx((2 * n / 3 + 2 / (n - 1)) / (n + 1))


def test_a_graph_without_edges_has_zero_ratios():
    found = graph_statistics(nx.empty_graph(3))
    assert found["reciprocity"] == found["average_clustering"] == found["global_clustering"] == 0
