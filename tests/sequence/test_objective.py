import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seqgraph as sg
from seqgraph.compressed.proximity import paper_proximity
from seqgraph.sequence.linearization import Linearization
from tests import oracles


@pytest.mark.parametrize(("k", "alpha"), [(2, 0.5), (4, 0.693), (8, 0.815), (32, 0.936)])
def test_alpha_solves_the_papers_equation(k, alpha):
    found = sg.estimate_alpha(k)
    assert found == pytest.approx(alpha, abs=5e-4)
    assert math.log(found * (1 - found) / 4, found) == pytest.approx(2 * k)


@given(oracles.graphs(), st.sampled_from(["grow", "paper"]), st.sampled_from([2, 8]))
def test_theorem_1_bounds_the_sum_over_paths(graph, method, k):
    compressed = sg.compress(graph, method=method, k=k)
    alpha, edges = sg.estimate_alpha(k), compressed.cell_edges().tolist()
    paths = lower = upper = 0.0
    for middle in range(len(compressed.sequence())):
        ends = [left + right - middle for left, right in edges if middle in (left, right)]
        for first, last in product(ends, repeat=2):
            spans = abs(first - middle) + abs(last - middle)
            paths += alpha ** (max(first, middle, last) - min(first, middle, last))
            lower, upper = lower + alpha**spans, upper + alpha ** (spans / 2)
    assert compressed.info()["objective"] == pytest.approx(lower)
    assert lower - 1e-9 <= paths <= upper + 1e-9


def test_proximities_of_a_worked_example():
    # Cells a b c a d, with the edges a–b, a–c from the first a, and b–d, and α = 1/2.
    sequence, edges = np.array([0, 1, 2, 0, 3]), np.array([[0, 1], [0, 2], [1, 4]])
    layout = Linearization(4, sequence, edges, k=3)
    a_b = (1 / 2 + 1 / 4) + 1 / 2  # both edges of a reach b or beyond; one edge of b reaches a
    a_c = 1 / 4 + 1 / 4
    b_d = 1 / 8 + 1 / 8
    stored = np.array([[0, a_b, a_c, 0], [a_b, 0, 0, b_d], [a_c, 0, 0, 0], [0, b_d, 0, 0]])
    assert paper_proximity(layout, 0.5, "edges").toarray().tolist() == stored.tolist()

    # a–c passes over b, and b–d over c and the second a.
    passing = np.zeros((4, 4))
    passing[1, 2] = 1 / 8 + 1 / 4
    passing[1, 0] = passing[2, 3] = passing[0, 3] = 1 / 8
    expected = stored + passing + passing.T
    assert paper_proximity(layout, 0.5, "window").toarray().tolist() == expected.tolist()


@given(oracles.graphs(), st.sampled_from(["edges", "window"]))
def test_proximities_follow_their_definition(graph, pairs):
    compressed, alpha = sg.compress(graph, k=4, length_factor=1.5), sg.estimate_alpha(4)
    sequence, edges = compressed.sequence(), compressed.cell_edges().tolist()
    expected = np.zeros((len(graph), len(graph)))
    for i, j in product(range(len(sequence)), repeat=2):
        if i < j and sequence[i] != sequence[j] and (pairs == "window" or [i, j] in edges):
            reaching = [r - i for left, r in edges if left == i and r >= j]
            reaching += [j - left for left, r in edges if r == j and left <= i]
            expected[sequence[i], sequence[j]] += sum(alpha**span for span in reaching)
    assert compressed.proximity(pairs).toarray() == pytest.approx(expected + expected.T)


def test_the_aggregate_is_the_sum_over_consecutive_seeds():
    graph, _ = oracles.planted()
    runs = [sg.compress(graph, k=4, seed=seed).proximity().toarray() for seed in (7, 8, 9)]
    assert sg.proximity(graph, runs=3, seed=7, k=4).toarray() == pytest.approx(sum(runs))
    assert (runs[0] != runs[1]).any()
