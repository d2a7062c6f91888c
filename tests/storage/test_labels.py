import enum
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.errors import FormatError
from seqgraph.graph import label_array
from seqgraph.storage.labels import decode_labels, encode_labels
from tests.storage import reference_decoder
from tests.storage.samples import graph_of, lossless

scalars = (
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats(allow_nan=False)
    | st.text(st.characters(exclude_categories=()))
)
anything = st.recursive(scalars, lambda parts: st.lists(parts, max_size=3).map(tuple), max_leaves=5)
label_lists = st.one_of(
    st.lists(elements, unique=True)
    for elements in (anything, st.integers(-(2**63), 2**63 - 1), st.integers(-9, 9))
)


@given(label_lists)
def test_labels_come_back_with_their_types(items):
    labels = label_array(items)
    section = encode_labels(labels)
    decoded = decode_labels(section, len(labels))
    assert decoded.dtype == labels.dtype
    assert repr(decoded.tolist()) == repr(items)
    assert repr(reference_decoder.decode_labels(section, len(items))) == repr(items)


def test_awkward_labels():
    items = ["\ud83d\ude00", "😀", "", 2**64, math.inf, float("nan"), float("nan"), (), ((),)]
    assert repr(decode_labels(encode_labels(label_array(items)), 9).tolist()) == repr(items)
    wrapping = np.array([2**63 - 1, -(2**63)])
    assert decode_labels(encode_labels(wrapping), 2).tolist() == wrapping.tolist()
    assert decode_labels(encode_labels(label_array([(np.int32(1), "a")])), 1)[0] == (1, "a")


@pytest.mark.parametrize("label", [b"x", frozenset(), (1, object()), enum.StrEnum("E", "a").a])
def test_other_labels_are_refused_by_name(label):
    with pytest.raises(FormatError, match=r"is of type \w+.*relabel"):
        encode_labels(label_array(["a label", label]))


@pytest.mark.parametrize("spread", [1, 2])
def test_dense_integer_labels_cost_little_more_than_the_permutation(spread):
    n = 2**12 + 1  # the worst case for a fixed width
    labels = np.sort(np.random.default_rng(0).choice(spread * n, n, replace=False)) + 10**9
    info = lossless(graph_of(n, [], labels=labels), 2).info()
    assert 8 * info["label_bytes"] / n <= math.log2(n) + 4
