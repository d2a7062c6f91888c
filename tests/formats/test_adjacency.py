from itertools import pairwise

import numpy as np
import pytest
from scipy import sparse

from seqgraph import FormatError, ParameterError
from seqgraph.formats import adjacency, as_graph, read_graph
from seqgraph.graph.csr import CSR
from seqgraph.graph.symmetry import is_sorted_and_symmetric
from tests.formats.helpers import weights_of


def symmetric(seed):
    matrix = sparse.random_array((12, 12), density=0.2, random_state=seed, format="csr")
    return matrix + matrix.T


def is_undirected(indptr, indices, weights):
    rows = [indices[start:end].tolist() for start, end in pairwise(indptr)]
    entries = dict(zip([(u, v) for u, row in enumerate(rows) for v in row], weights, strict=True))
    is_sorted = all(row == sorted(set(row)) for row in rows)
    return is_sorted and all(entries.get((v, u)) == weight for (u, v), weight in entries.items())


def test_the_one_pass_check_agrees_with_a_plain_one():
    rng, verdicts = np.random.default_rng(0), []
    for seed in range(300):
        matrix = symmetric(seed)
        rows = CSR(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int32), matrix.data)
        if seed % 3:
            rows[seed % 3][rng.integers(matrix.nnz)] = rng.integers(-1, 14)
        verdicts.append(is_sorted_and_symmetric(rows))
        assert verdicts[-1] == is_undirected(*rows)
    assert set(verdicts) == {False, True}


@pytest.mark.parametrize("threshold", [0, 10**9], ids=["one pass", "general"])
@pytest.mark.parametrize("form", ["symmetric", "ones", "directed", "stored zero"])
def test_both_ways_in_give_one_graph_that_shares_nothing(monkeypatch, threshold, form):
    monkeypatch.setattr(adjacency, "_KERNEL_ENTRIES", threshold)
    matrix = symmetric(0)
    if form == "ones":
        matrix.data[:] = 1
    elif form != "symmetric":
        matrix.data[-1] = 7 if form == "directed" else 0
    dense = matrix.toarray()
    graph = as_graph(matrix)
    for array in matrix.data, matrix.indices, matrix.indptr:
        array[:] = 0
    assert np.array_equal(graph.to_scipy(weighted=True).toarray(), dense)
    assert len(graph.indices) == np.count_nonzero(dense)
    assert (graph.directed, graph.weighted) == ((dense != dense.T).any(), form != "ones")


def test_nan_that_a_sparse_matrix_stores_is_an_edge():
    graph = as_graph(sparse.csr_array([[0, np.nan], [np.nan, 0]]))
    assert (graph.n_edges, graph.directed, np.isnan(graph.weights).all()) == (1, False, True)


def test_rows_and_columns_may_be_different_nodes(read):
    text = "%%MatrixMarket matrix coordinate real general / 1 2 1 / 1 1 5"
    with pytest.raises(FormatError, match="bipartite=True"):
        read(text)
    graph = read(text, bipartite=True)
    assert graph.nodes.tolist() == ["L1", "R1", "R2"]
    assert weights_of(graph) == {("L1", "R1"): 5, ("R1", "L1"): 5}
    assert read_graph(sparse.csr_array([[5, 0]]), bipartite=True).n_nodes == 3
    with pytest.raises(ParameterError, match="bipartite does not apply"):
        read("graph [ ]", bipartite=True)
