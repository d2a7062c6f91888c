import numpy as np
import pytest
from hypothesis import given

import seqgraph as sg
from seqgraph.community.summary import FEWEST_PAIRS
from tests import oracles


@given(oracles.weighted_graphs())
def test_the_summary_is_the_inputs_weight_within_and_between_the_groups(graph):
    compressed = sg.compress(graph, k=2, resolution=1.5)
    groups, info = compressed.groups(), compressed.info()
    expected = oracles.summary(graph, groups)
    assert compressed.summary().toarray() == pytest.approx(expected, rel=1e-6)
    assert (info["groups"], info["summary_share"]) == (len(expected), 1)
    assert info["modularity"] == pytest.approx(oracles.modularity(graph, groups, 1.5), abs=1e-5)


def test_a_summary_of_many_groups_keeps_its_heaviest_pairs_and_says_how_much():
    graph, _ = oracles.planted(groups=60, size=12, inside=0.9, between=0.004)
    compressed = sg.compress(graph)
    whole = oracles.summary(graph, compressed.groups())
    kept = compressed.summary().toarray()
    assert np.array_equal(kept, whole * (kept > 0)) and np.array_equal(kept, kept.T)
    assert np.array_equal(kept.diagonal(), whole.diagonal())

    pairs, all_pairs = np.triu(kept, 1), np.triu(whole, 1)
    assert np.count_nonzero(pairs) == FEWEST_PAIRS
    assert pairs[pairs > 0].min() >= (all_pairs - pairs).max() > 0
    assert compressed.info()["summary_share"] == pytest.approx(pairs.sum() / all_pairs.sum(), 1e-5)
