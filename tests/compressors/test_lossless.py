import math
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.compressors.lossless import linearize, settings
from seqgraph.errors import ParameterError
from tests.storage.samples import file_of, graph_of, graphs, lossless, social_pairs, windows


def simple(graph):
    result = nx.Graph(nx.from_scipy_sparse_array(graph.to_scipy() + graph.to_scipy().T))
    result.remove_edges_from(list(nx.selfloop_edges(result)))
    return result


def assert_valid(linearization, graph):
    sequence, edges = linearization.sequence.tolist(), linearization.edges.tolist()
    assert linearization.sequence.dtype == linearization.edges.dtype == np.int32
    assert set(sequence) == set(range(graph.n_nodes))
    assert edges == sorted(edges) and len(edges) == graph.n_edges
    assert (linearization.to_scipy() != graph.to_scipy()).nnz == 0
    for source, target in edges:
        assert abs(target - source) <= linearization.k and (graph.directed or source <= target)
        if sequence[source] == sequence[target]:
            assert source == target == sequence.index(sequence[source])


@given(graphs(), windows)
def test_every_result_is_a_valid_linearization(graph, k):
    assert_valid(linearize(graph, k)[0], graph)


@given(graphs())
def test_mp1_has_the_length_of_lemma_1(graph):
    skeleton = simple(graph)
    odd = [sum(skeleton.degree(u) % 2 for u in part) for part in nx.connected_components(skeleton)]
    expected = skeleton.size() + sum(max(count // 2, 1) for count in odd)
    assert len(linearize(graph, 1)[0].sequence) == expected


@given(graphs(), st.integers(2, 9))
def test_each_greedy_step_takes_a_node_with_the_most_edges_to_the_window(graph, k):
    remaining, sequence = simple(graph), linearize(graph, k)[0].sequence.tolist()
    for cell, node in enumerate(sequence):
        window = set(sequence[max(cell - k, 0) : cell])
        links = {u: window.intersection(remaining[u]) for u in remaining}
        assert len(links[node]) == max(map(len, links.values()))
        remaining.remove_edges_from((node, other) for other in links[node])
    assert remaining.size() == 0


def test_hubs_past_the_cap_on_scans_lose_no_edge():
    hubs = [(hub, leaf) for hub in range(5) for leaf in range(900) if (hub + 1) * leaf % 7]
    for graph in graph_of(900, hubs, directed=True), graph_of(300, combinations(range(300), 2)):
        assert_valid(linearize(graph, 8)[0], graph)


def test_a_star_repeats_its_hub_at_most_once_a_window():
    leaves, k = 200_000, 8
    star = graph_of(leaves + 1, [(0, leaf) for leaf in range(1, leaves + 1)])
    compressed = lossless(star, k)
    assert compressed.info()["cells"] <= leaves + math.ceil(leaves / k)
    assert compressed.neighbors(0) == list(range(1, leaves + 1))


@pytest.mark.parametrize(("factor", "threshold"), [(0.9, 0.15), (0.5, 0.3), (0, 1), (1, 1)])
def test_the_adaptive_window_follows_algorithm_1(factor, threshold):
    graph = graph_of(3000, social_pairs(3000, seed=0) + list(pairwise(range(3000))), directed=True)
    linearization, details = linearize(graph, 12, factor, threshold)
    assert_valid(linearization, graph)

    later, spans = linearization.edges.max(axis=1), np.ptp(linearization.edges, axis=1)
    cells, k, local_bits = len(linearization.sequence), 12, 0
    for start in range(0, cells, 1000):
        stretch = spans[(start <= later) & (later < start + 1000) & (spans > 0)]
        assert stretch.max(initial=0) <= k
        local_bits += 2 * k * min(1000, cells - start)
        if len(stretch) / (2 * k * 1000) < threshold:
            k = max(1, int(k * factor))
    assert details["paper_bits"] == cells * math.ceil(math.log2(cells)) + local_bits
    assert (k < 12) == (factor < 1)


def test_the_automatic_window_gives_the_smallest_file():
    graph = graph_of(400, social_pairs(400, seed=0))
    sizes = [lossless(graph, 2**power).info()["structure_bytes"] for power in range(9)]
    assert lossless(graph).info()["structure_bytes"] <= min(sizes) < max(sizes)


def test_on_large_graphs_the_window_grows_only_while_queries_stay_quick(monkeypatch):
    monkeypatch.setattr(settings, "_FEW_EDGES", 0)
    clique = graph_of(100, combinations(range(100), 2))
    assert linearize(clique)[0].k >= 64

    pairs = np.random.default_rng(0).integers(3000, size=(9000, 2)).tolist()
    sparse = graph_of(3000, map(tuple, pairs))
    assert linearize(sparse)[0].k == 8
    assert lossless(sparse, 64).info()["file_bytes"] < lossless(sparse).info()["file_bytes"]


def test_one_seed_gives_one_result_on_any_threads():
    graph = graph_of(400, social_pairs(400, seed=0))
    one, three = (file_of(lossless(graph, threads=threads)) for threads in (1, 3))
    assert one == three
    assert lossless(graph, seed=1).sequence().tolist() != lossless(graph).sequence().tolist()


def test_a_symmetric_directed_graph_costs_what_its_undirected_form_costs():
    pairs = social_pairs(400, seed=0)
    undirected = lossless(graph_of(400, pairs)).info()
    directed = lossless(graph_of(400, pairs + [(v, u) for u, v in pairs], directed=True)).info()
    assert directed["directed"] and directed["edges"] > undirected["edges"]
    assert directed["file_bytes"] == undirected["file_bytes"]


@pytest.mark.parametrize(
    "options",
    [
        {"k": 0},
        {"k": 1025},
        {"k": 2.0},
        {"reducing_factor": 1.1},
        {"density_threshold": math.nan},
        {"seed": -1},
        {"threads": 0},
    ],
)
def test_bad_options_are_refused_by_name(options):
    with pytest.raises(ParameterError, match=f"^{next(iter(options))} must"):
        linearize(graph_of(2, [(0, 1)]), **options)
