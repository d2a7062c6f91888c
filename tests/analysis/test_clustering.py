import random
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import seqgraph as sg
from seqgraph.analysis import clustering

every_algorithm = pytest.mark.parametrize("algorithm", clustering.ALGORITHMS)


def groups(communities):
    return {frozenset(nodes) for nodes in nx.utils.groups(communities).values()}


@every_algorithm
def test_every_node_gets_a_community_under_its_label_and_the_largest_is_0(algorithm):
    graph = nx.Graph()
    graph.add_node("alone")
    graph.add_edges_from([*nx.complete_graph("abcd").edges, *nx.complete_graph("vwxyz").edges])
    graph.add_edge("a", "v")

    found = sg.cluster(graph, algorithm=algorithm)

    assert found == {"alone": 2} | dict.fromkeys("abcd", 1) | dict.fromkeys("vwxyz", 0)


@every_algorithm
@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, sparse.coo_matrix, sparse.triu])
def test_a_matrix_keeps_its_weights(algorithm, form):
    side = np.arange(8) % 2
    weights = np.where(side[:, None] == side, 50.0, 1.0)

    assert list(sg.cluster(form(weights), algorithm=algorithm).values()) == side.tolist()


@every_algorithm
def test_one_seed_gives_one_result_on_any_thread_and_leaves_other_generators_alone(algorithm):
    graph = nx.random_geometric_graph(150, 0.14, seed=1)
    states = random.getstate(), np.random.get_state()[1].tolist()  # noqa: NPY002

    def found(seed):
        return sg.cluster(graph, algorithm=algorithm, seed=seed)

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(found, range(4))) == [found(seed) for seed in range(4)]
    assert states == (random.getstate(), np.random.get_state()[1].tolist())  # noqa: NPY002


@pytest.mark.parametrize("algorithm", ["louvain", "leiden"])
def test_the_seed_matters(algorithm):
    graph = nx.gnm_random_graph(100, 400, seed=1)

    first, second = (sg.cluster(graph, algorithm=algorithm, seed=seed) for seed in (0, 2**40))

    assert first != second


def test_a_lossy_compression_is_clustered_by_proximity_and_a_lossless_one_by_its_edges(tmp_path):
    graph = nx.gnm_random_graph(100, 600, seed=1)
    runs = [sg.compress(graph, seed=seed) for seed in range(2)]
    runs[0].save(tmp_path / "lossy")

    assert sg.cluster(runs[0]) == sg.cluster(runs[0].proximity()) == sg.cluster(tmp_path / "lossy")
    assert sg.cluster(runs[0], pairs="window") == sg.cluster(runs[0].proximity(pairs="window"))
    assert sg.cluster(runs) == sg.cluster(runs[0].proximity() + runs[1].proximity())
    assert sg.cluster(sg.compress(graph, lossless=True, k=4)) == sg.cluster(graph)


def test_nodes_without_edges_are_communities_of_their_own():
    one_edge = sparse.coo_array(([1], ([1], [3])), shape=(4, 4))

    assert groups(sg.cluster(sg.compress(one_edge))) == {*map(frozenset, [[0], [2], [1, 3]])}
    assert sg.cluster(sparse.csr_array((3, 3))) == {0: 0, 1: 1, 2: 2}


def test_a_slow_louvain_is_announced(monkeypatch, caplog):
    monkeypatch.setattr(clustering, "SLOW_LOUVAIN_EDGES", 10)

    sg.cluster(nx.path_graph(10))
    sg.cluster(nx.path_graph(11), algorithm="leiden")
    assert "slow" not in caplog.text
    sg.cluster(nx.path_graph(11))
    assert "slow on 10 edges" in caplog.text


def test_bad_input_is_refused():
    with pytest.raises(sg.ParameterError, match="louvain, leiden, cnm, infomap"):
        sg.cluster(nx.path_graph(3), algorithm="walktrap")
    with pytest.raises(sg.FormatError, match="negative"):
        sg.cluster(-np.ones((3, 3)))
    with pytest.raises(sg.ParameterError, match="nodes"):
        sg.cluster([sg.compress(nx.path_graph("abc")), sg.compress(nx.path_graph("abd"))])
