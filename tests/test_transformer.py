import pickle

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from sklearn.base import clone
from sklearn.cluster import SpectralClustering
from sklearn.dummy import DummyClassifier
from sklearn.metrics import adjusted_rand_score
from sklearn.model_selection import KFold, cross_val_predict
from sklearn.pipeline import make_pipeline

import seqgraph as sg
from tests.oracles import planted_graph

GRAPH, PLANTED = planted_graph(5, 20, 12, 0.2, np.random.default_rng(0))


def test_it_gives_the_proximity_graph_also_as_a_clone_and_after_pickling():
    transformer = sg.ProximityTransformer(k=8, runs=2, seed=3).fit(GRAPH)
    expected = sg.proximity(GRAPH, k=8, runs=2, seed=3).toarray()

    for each in (transformer, clone(transformer), pickle.loads(pickle.dumps(transformer))):
        np.testing.assert_array_equal(each.transform(GRAPH).toarray(), expected)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dense", [False, True])
def test_it_feeds_spectral_clustering(dense):
    wide = (GRAPH.data, GRAPH.indices.astype(np.int64), GRAPH.indptr.astype(np.int64))
    adjacency = GRAPH.toarray() if dense else sparse.csr_array(wide)
    spectral = SpectralClustering(5, affinity="precomputed", random_state=0)

    found = make_pipeline(sg.ProximityTransformer(), spectral).fit_predict(adjacency)

    assert adjusted_rand_score(PLANTED, found) > 0.95


def test_a_floor_joins_what_the_method_of_the_paper_splits():
    transformer = sg.ProximityTransformer(method="paper", k=2, length_factor=1, runs=1)

    assert connected_components(transformer.fit_transform(GRAPH))[0] > 1
    assert connected_components(transformer.set_params(floor=0.1).fit_transform(GRAPH))[0] == 1


def test_a_matrix_that_is_not_square_is_refused():
    with pytest.raises(sg.ParameterError, match="square"):
        sg.ProximityTransformer().fit(np.ones((5, 2)))


@pytest.mark.parametrize(
    "options",
    [{"pairs": "groups", "resolution": 2}, {"pairs": "stored", "keep": 0.3}, {"edges": 150}],
)
def test_the_options_reach_the_compression(options):
    settings = {name: value for name, value in options.items() if name != "pairs"}
    expected = sg.compress(GRAPH, **settings).proximity(options.get("pairs", "edges"))

    found = sg.ProximityTransformer(runs=1, **options).fit_transform(GRAPH)

    np.testing.assert_array_equal(found.toarray(), expected.toarray())


def test_the_entries_are_weights_unless_it_is_told_otherwise():
    blocks = np.arange(12) // 4
    complete = np.where(blocks[:, None] == blocks, 50.0, 1.0) - 50 * np.eye(12)
    transformer = sg.ProximityTransformer(edges=20, runs=1, pairs="stored")

    weighted = transformer.fit_transform(complete).toarray()
    plain = transformer.set_params(weights=False).fit_transform(complete).toarray()

    assert weighted[complete == 50].mean() > 0.8
    np.testing.assert_array_equal(plain, transformer.fit_transform(complete > 0).toarray())


@pytest.mark.parametrize(
    "adjacency",
    [GRAPH, sparse.triu(GRAPH, format="csr"), sparse.block_diag([GRAPH[:50, :50]] * 2, "csr")],
    ids=["undirected", "directed", "with an empty block"],
)
def test_a_block_from_cross_validation_is_refused_or_pointed_out(adjacency, caplog):
    pipeline = make_pipeline(sg.ProximityTransformer(runs=1), DummyClassifier())

    with pytest.raises(sg.ParameterError, match="test rows by train columns"):
        cross_val_predict(pipeline, adjacency, PLANTED, cv=KFold(4))
    cross_val_predict(pipeline, adjacency, PLANTED, cv=KFold(2))
    assert "test rows by train columns" in caplog.text


def test_it_takes_a_directed_graph_that_it_did_not_see():
    arcs = sparse.triu(GRAPH, format="csr")
    transformer = sg.ProximityTransformer(runs=1).fit(GRAPH)

    np.testing.assert_array_equal(
        transformer.transform(arcs).toarray(), transformer.transform(GRAPH).toarray()
    )


def test_it_takes_the_directed_graph_that_it_saw_and_any_undirected_one():
    arcs = sparse.triu(GRAPH, format="csr")
    transformer = sg.ProximityTransformer(runs=1).fit(arcs)

    of_arcs, of_edges = transformer.transform(arcs.toarray()), transformer.transform(GRAPH)

    np.testing.assert_array_equal(of_arcs.toarray(), of_edges.toarray())
