import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import seqgraph as sg
from seqgraph.analysis import detectors
from tests import oracles

every_algorithm = pytest.mark.parametrize("algorithm", detectors.ALGORITHMS)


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


@pytest.mark.parametrize("algorithm", detectors.WITH_RESOLUTION)
def test_the_seed_matters(algorithm):
    graph = nx.gnm_random_graph(100, 400, seed=1)

    first, second = (sg.cluster(graph, algorithm=algorithm, seed=seed) for seed in (0, 2**40))

    assert first != second


def test_nodes_without_edges_are_communities_of_their_own():
    one_edge = sparse.coo_array(([1], ([1], [3])), shape=(4, 4))

    assert groups(sg.cluster(sg.compress(one_edge))) == {*map(frozenset, [[0], [2], [1, 3]])}
    assert sg.cluster(sparse.csr_array((3, 3))) == {0: 0, 1: 1, 2: 2}


def test_a_slow_louvain_gets_a_notice(monkeypatch, caplog):
    monkeypatch.setattr(detectors, "SLOW_LOUVAIN_EDGES", 10)

    sg.cluster(nx.path_graph(10), algorithm="louvain")
    sg.cluster(nx.path_graph(11), algorithm="leiden")
    assert "slow" not in caplog.text
    sg.cluster(nx.path_graph(11), algorithm="louvain")
    assert "slow on 10 edges" in caplog.text


def test_bad_input_is_refused():
    with pytest.raises(sg.ParameterError, match="louvain, leiden, cnm, infomap"):
        sg.cluster(nx.path_graph(3), algorithm="walktrap")
    with pytest.raises(sg.ParameterError, match="above 0"):
        sg.cluster(nx.path_graph(3), resolution=0)
    with pytest.raises(sg.ParameterError, match="cnm has no resolution"):
        sg.cluster(nx.path_graph(3), algorithm="cnm", resolution=2)
    with pytest.raises(sg.ParameterError, match="nodes"):
        sg.cluster([sg.compress(nx.path_graph("abc")), sg.compress(nx.path_graph("abd"))])


@pytest.mark.parametrize("algorithm", detectors.WITH_RESOLUTION)
def test_a_higher_resolution_gives_more_communities(algorithm):
    graph = nx.random_geometric_graph(300, 0.11, seed=0)
    coarse, fine = (sg.cluster(graph, algorithm=algorithm, resolution=r) for r in (0.3, 3))
    assert 2 * len(groups(coarse)) < len(groups(fine))


@every_algorithm
def test_the_unit_of_the_weights_changes_nothing_and_equal_weights_are_none(algorithm):
    graph = oracles.with_weights(nx.gnm_random_graph(100, 500, seed=1), seed=1)
    matrix, ones = nx.to_scipy_sparse_array(graph), nx.to_scipy_sparse_array(graph, weight=None)

    def found(source, **options):
        return sg.cluster(source, algorithm=algorithm, **options)

    assert found(matrix * 1e-7) == found(graph) == found(matrix * 1e5) != found(ones)
    assert found(graph, weights=False) == found(ones) == found(ones * 4)


def test_weights_that_are_not_positive_join_nothing_and_are_counted(caplog):
    ring = nx.cycle_graph(6)
    nx.set_edge_attributes(ring, {(0, 1): -5, (2, 3): 0, (4, 5): float("nan")}, "weight")
    assert groups(sg.cluster(ring)) == {*map(frozenset, [[1, 2], [3, 4], [5, 0]])}
    assert caplog.text.count("1 edge with a negative weight") == 1
    assert caplog.text.count("2 edges with a zero, infinite or missing weight") == 1


def test_a_users_own_community_module_does_not_hide_python_louvain(tmp_path):
    (tmp_path / "community.py").write_text("mine = True")
    (tmp_path / "script.py").write_text(
        "import community, seqgraph as sg\n"
        "assert sg.cluster([(1, 2), (3, 4)], algorithm='louvain') == {1: 0, 2: 0, 3: 1, 4: 1}\n"
        "import community as again\n"
        "assert again.mine"
    )
    assert subprocess.run([sys.executable, tmp_path / "script.py"]).returncode == 0


@every_algorithm
def test_a_negative_edge_never_pulls_its_ends_together(algorithm):
    graph = nx.Graph(["ab", "bc", "ca", "xy", "yz", "zx"])
    graph.add_edges_from(["ax", "by", "cz", "an"], weight=-10)
    expected = {frozenset("abc"), frozenset("xyz"), frozenset("n")}
    for source in (graph, sg.compress(graph, k=1), sg.compress(graph, lossless=True)):
        assert groups(sg.cluster(source, algorithm=algorithm)) == expected
        if algorithm in detectors.WITH_RESOLUTION:
            assert groups(sg.cluster(source, algorithm=algorithm, resolution=0.01)) == expected


def test_nor_does_it_in_a_count_a_warm_start_or_the_papers_proximity():
    graph = nx.Graph(["ab", "bc", "ca", "xy", "yz", "zx"])
    graph.add_edges_from(["ax", "by", "cz", "an"], weight=-10)
    expected, start = {frozenset("abc"), frozenset("xyz"), frozenset("n")}, dict.fromkeys(graph, 0)
    assert groups(sg.cluster(graph, n_communities=3)) == expected
    assert groups(sg.cluster(graph, start=start)) == expected
    assert groups(sg.cluster(sg.compress(graph, method="paper"))) == expected


@pytest.mark.parametrize("wanted", [1, 2, 5, 8, 9, 30])
def test_a_plain_graph_gets_exactly_the_count_without_cutting_a_community_early(wanted):
    graph, truth = oracles.planted(groups=8, inside=0.5, between=0.01)
    found = list(sg.cluster(graph, n_communities=wanted).values())
    assert len(set(found)) == wanted and oracles.are_connected(graph, found)
    assert oracles.is_nested(*((truth, found) if wanted <= 8 else (found, truth)))


@pytest.mark.parametrize("threads", [1, 3])
def test_no_path_uses_more_threads_than_it_is_given(threads, monkeypatch, small_parts, tmp_path):
    graph, _ = oracles.planted()
    nx.write_edgelist(graph, tmp_path / "edges.txt", data=False)
    files = [
        sg.compress(graph, k=2, **each) for each in ({}, {"lossless": True}, {"method": "paper"})
    ]
    sizes = []

    def pool(size, **options):
        sizes.append(size)
        return ThreadPoolExecutor(size, **options)

    monkeypatch.setattr("seqgraph.runtime.threads.ThreadPoolExecutor", pool)
    sg.compress(graph, threads=threads)
    for source in (graph, tmp_path / "edges.txt", *files, files[::2]):
        for asked in ({}, {"resolution": 3}, {"n_communities": 3}, {"pairs": "stored"}):
            sg.cluster(source, threads=threads, **asked)
    sg.cluster(graph, start=files[1], threads=threads)
    sg.cluster(
        sg.compress(graph, method="paper", threads=1),
        algorithm="leiden",
        pairs="groups",
        threads=threads,
    )
    assert max(sizes) == threads


@pytest.mark.parametrize(
    ("options", "asked", "ignored"),
    [
        (None, {"algorithm": "cnm", "seed": 1}, "seed"),
        (None, {"algorithm": "leiden", "threads": 2}, "threads"),
        (None, {"pairs": "window"}, "pairs"),
        ({"lossless": True}, {"pairs": "stored"}, "pairs"),
        ({}, {"seed": 1}, "seed"),
        ({}, {"seed": 1, "resolution": 2}, "seed"),
        ({"method": "paper"}, {"seed": 1, "resolution": 2}, "seed"),
        ({"method": "paper"}, {"seed": 1}, None),
        (None, {"seed": 1, "threads": 2}, None),
        ({}, {"algorithm": "leiden", "seed": 1, "threads": 1}, None),
        ({}, {"pairs": "stored", "seed": 1}, None),
    ],
)
def test_an_option_without_an_effect_is_reported_once(options, asked, ignored, caplog):
    graph = nx.ring_of_cliques(4, 8)
    sg.cluster(graph if options is None else sg.compress(graph, k=2, **options), **asked)
    assert re.findall(r"(\w+) has no effect", caplog.text) == [ignored] * bool(ignored)


def test_only_consensus_takes_a_count():
    with pytest.raises(sg.ParameterError, match="leiden takes no number of communities"):
        sg.cluster(nx.path_graph(3), algorithm="leiden", n_communities=2)
