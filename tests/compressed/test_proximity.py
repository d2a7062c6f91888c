import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components
from sklearn.datasets import make_blobs
from sklearn.neighbors import kneighbors_graph

import seqgraph as sg
from tests import oracles

BLOCKS, BLOCK_OF = oracles.blocks(3, 1100, degree=20, mixing=0.15)


@given(oracles.weighted_graphs(), st.sampled_from([{"k": 2}, {"keep": 0.3}, {"method": "paper"}]))
def test_synthetic_edges_lie_inside_groups_and_hold_each_together(graph, options):
    compressed = sg.compress(graph, **options)
    joined, stored = compressed.proximity("groups").toarray(), compressed.to_scipy().toarray()
    groups = compressed.groups()
    inside = groups[:, None] == groups
    assert np.array_equal(joined, joined.T) and not joined.diagonal().any()
    assert (joined[stored > 0] > 0).all() and not joined[(stored == 0) & ~inside].any()
    assert connected_components(joined * inside > 0)[0] == groups.max() + 1


def test_there_are_at_most_three_synthetic_edges_a_node_and_the_file_alone_gives_them(tmp_path):
    compressed = sg.compress(BLOCKS)
    compressed.save(tmp_path / "blocks.sqg")
    joined = compressed.proximity("groups")
    assert 0 < joined.nnz // 2 - compressed.n_edges <= 3 * compressed.n_nodes
    assert not (sg.load(tmp_path / "blocks.sqg").proximity("groups") != joined).nnz
    assert not (compressed.proximity("stored") != compressed.to_scipy()).nnz
    assert not (compressed.to_scipy() > BLOCKS).nnz


@pytest.mark.parametrize("algorithm", ["leiden", "cnm"])
def test_synthetic_edges_keep_a_detector_from_cutting_large_blocks(algorithm):
    compressed = sg.compress(BLOCKS)
    joined, plain = (sg.cluster(compressed, algorithm=algorithm, pairs=p) for p in (None, "stored"))
    assert sg.evaluate.ami(BLOCK_OF, plain) < 0.8 < 0.97 < sg.evaluate.ami(BLOCK_OF, joined)


def test_separate_blobs_come_back_whole():
    points, blobs = make_blobs(2000, 10, centers=4, random_state=0)
    found = sg.cluster(sg.compress(kneighbors_graph(points, 15)), algorithm="leiden")
    assert sg.evaluate.ami(blobs, found) == pytest.approx(1)


def test_small_groups_get_no_synthetic_edges():
    compressed = sg.compress(nx.ring_of_cliques(10, 25), k=4)
    assert compressed.proximity("groups").nnz == 2 * compressed.n_edges
