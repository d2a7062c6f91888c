from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.storage.weights import decode_weights, encode_weights, rounded
from tests.storage.samples import graphs, lossless, reopened

ODD = [0.0, -0.0, np.nan, np.inf, -np.inf, -3.5, 5e-324, 3e-322, 1.7e308, 2.0**53 + 2]
RNG = np.random.default_rng

weight_lists = st.one_of(
    st.lists(elements, max_size=90).map(lambda some: np.array(some, dtype=np.float64))
    for elements in (
        st.floats(),
        st.sampled_from(ODD),
        st.integers(-300, 300),
        st.integers(0, 10**6).map(lambda number: number / 1000),
    )
)


def bits_each(weights):
    section = encode_weights(weights)
    assert decode_weights(section, len(weights)).tobytes() == weights.tobytes()
    return 8 * len(section) / len(weights)


@given(weight_lists, st.sampled_from([1, 3]))
def test_any_weights_come_back_bit_for_bit(weights, repeats):
    weights = np.tile(weights, repeats)
    assert decode_weights(encode_weights(weights), len(weights)).tobytes() == weights.tobytes()


@pytest.mark.parametrize(
    ("weights", "most_bits"),
    [
        (np.full(20_000, np.pi), 0.05),
        (RNG(0).geometric(0.5, 20_000).astype(float), 2.4),
        (RNG(0).choice(RNG(1).random(8), 20_000), 3.3),
        (RNG(0).integers(10**6, size=20_000) / 10**4, 20.5),
        (rounded(RNG(0).lognormal(0, 0.7, 20_000)), 6.5),
        (RNG(0).random(20_000), 55),
    ],
    ids=["equal", "counts", "few values", "decimals", "rounded", "noise"],
)
def test_weights_cost_little_more_than_their_entropy(weights, most_bits):
    assert bits_each(weights) < most_bits


@given(weight_lists)
def test_rounding_keeps_each_weight_within_two_percent(some):
    weights = np.concatenate([some, ODD[:6], RNG(0).normal(size=100)])
    result = rounded(weights)
    np.testing.assert_allclose(result, weights, rtol=0.02, atol=0)
    assert np.array_equal(np.signbit(result), np.signbit(weights)) and bits_each(result) > 0


@pytest.mark.parametrize("factor", [3, 1e-200, 0.1, 1e250])
def test_rounding_commutes_with_scaling(factor):
    weights = RNG(0).lognormal(0, 3, 5000)
    np.testing.assert_allclose(rounded(factor * weights), factor * rounded(weights), rtol=1e-14)


@given(graphs(), st.sampled_from([1, 5]), st.booleans())
def test_lossless_mode_gives_weights_back(graph, k, symmetric):
    sources, targets = graph.csr.sources(), graph.indices
    picks = sources + targets * (2 if graph.directed and not symmetric else 1)
    graph = replace(graph, weights=np.array([*ODD, 1, 2, 3])[picks % 13])
    loaded = reopened(lossless(graph, k))
    matrix = loaded.to_scipy(weighted=True)
    assert loaded.weighted and np.array_equal(matrix.indices, graph.indices)
    np.testing.assert_array_equal(matrix.data, graph.weights)
    np.testing.assert_array_equal(list(map(loaded.weight, sources[:30], targets)), matrix.data[:30])
    assert (loaded.to_scipy().data == 1).all()
