import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.errors import UnknownNodeError
from seqgraph.graph import label_array
from seqgraph.storage.queries import lookup
from seqgraph.storage.queries.lookup import nearest_labels, node_finder
from tests.storage.test_labels import anything, label_lists


@given(label_lists, anything | st.integers(-12, 12))
def test_lookup_agrees_with_a_dict(items, probe):
    find = node_finder(label_array(items))
    assert [find(label) for label in items] == list(range(len(items)))
    if probe in items:
        assert find(probe) == items.index(probe)
    else:
        with pytest.raises(UnknownNodeError):
            find(probe)


@pytest.mark.parametrize("probe", ["7", 7.5, math.nan, math.inf, [7], None, 6, 8, 10, 10**30])
def test_near_misses_are_unknown(probe):
    find = node_finder(np.array([7, 9]))
    assert find(7.0) == find(np.uint8(7)) == 0
    with pytest.raises(UnknownNodeError, match="labels are like 7"):
        find(probe)


def test_the_nearest_names_are_sought_only_when_the_error_is_shown(monkeypatch):
    find = node_finder(label_array(["Cosette", "Javert", "Valjean"]))
    with monkeypatch.context() as patch, pytest.raises(UnknownNodeError) as caught:
        patch.setattr(lookup, "nearest_labels", None)
        find("valjaen")
    assert caught.value.args[0].startswith("node 'valjaen' is not in the graph")
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert str(error).endswith("like 'Cosette'; the nearest: 'Valjean'")


@pytest.mark.parametrize(
    ("label", "labels", "nearest"),
    [
        (8, [100, 7, 10, -3], [7, 10, -3]),
        ("007", [7, 2**62], [7, 2**62]),
        (10**30, [-(2**63), 5], [5, -(2**63)]),
        ("seven", [7], []),
        (7, ["7", "x"], ["7"]),
        ("zoe", ["", "\0\0", "\ud800", "ZOË"], ["ZOË"]),
        ((1, 3), [(1, 2), None], [(1, 2)]),
        ("unlike any", ["Cosette", "Javert"], []),
    ],
)
def test_nearest_labels(label, labels, nearest):
    assert nearest_labels(label, label_array(labels)) == nearest


@given(label_lists, anything)
def test_any_suggestion_is_a_label(items, probe):
    assert set(nearest_labels(probe, label_array(items))) <= set(items)


@pytest.mark.parametrize("typo", ["uzer-123456", "USER_123456", "usr-123456", "user-123456 "])
def test_a_typo_is_found_among_many_similar_names(typo):
    labels = np.array([f"user-{number}" for number in range(150_000)], dtype=object)
    assert nearest_labels(typo, labels)[0] == "user-123456"
