from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from seqgraph.community.summary import Summary
from seqgraph.compressed import CompressedGraph
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage.contents import Contents, Structure
from tests.storage.samples import linearizations, lossy, reopened, summary_of


def numbered_by_size(groups):
    order = [group for group, _ in Counter(groups).most_common()]  # equals stay as first met
    return [order.index(group) for group in groups]


def in_a_row(n_nodes):
    return Linearization(n_nodes, np.arange(n_nodes, dtype=np.int32), np.empty((0, 2), np.int32), 1)


@given(linearizations, st.integers(1, 90), st.sampled_from([1, 2**40, 0.37, 1e300, 1e-300]))
def test_any_groups_come_back_numbered_by_size(linearization, n_groups, scale):
    groups = np.random.default_rng(n_groups).integers(n_groups, size=linearization.n_nodes)
    arcs = linearization.to_scipy().toarray()
    fresh = lossy(linearization, summary=summary_of(groups, scale * (arcs + arcs.T)))
    expected = summary_of(numbered_by_size(groups.tolist()), scale * (arcs + arcs.T))

    loaded, exact = reopened(fresh), isinstance(scale, int)
    assert fresh.groups().tolist() == loaded.groups().tolist() == expected.groups.tolist()
    assert np.array_equal(fresh.summary().toarray(), loaded.summary().toarray())
    assert loaded.summary().toarray() == pytest.approx(
        expected.weights.toarray(), rel=0 if exact else 1e-7, abs=0
    )


def test_no_nodes_have_no_groups():
    loaded = reopened(lossy(in_a_row(0), summary=summary_of([], np.zeros((0, 0)))))
    assert loaded.groups().tolist() == [] and loaded.summary().shape == (0, 0)


def test_runs_and_isolated_nodes_cost_next_to_nothing():
    groups = np.concatenate([np.repeat(np.arange(20), 500), np.arange(20, 200_020)])
    inner = sparse.diags_array(2000.0 * (np.bincount(groups) > 1), format="csr")
    loaded = reopened(lossy(in_a_row(len(groups)), summary=Summary(groups, inner)))
    assert np.array_equal(loaded.groups(), groups) and (loaded.summary() != inner).nnz == 0
    assert loaded.info()["group_bytes"] < 800


def test_what_is_handed_out_is_a_copy():
    compressed = lossy(in_a_row(3), summary=summary_of([0, 0, 1], np.ones((3, 3))))
    compressed.groups()[:] = 7
    compressed.summary().data[:] = 7
    assert compressed.groups().tolist() == [0, 0, 1]
    assert compressed.summary().toarray().tolist() == [[4, 2], [2, 1]]


@pytest.mark.parametrize(("share", "told"), [(1.0, False), (0.75, True)])
def test_an_abridged_summary_says_so(caplog, share, told):
    details, summary = {"mode": "lossy", "summary_share": share}, summary_of([0], np.ones((1, 1)))
    contents = Contents.from_arrays(in_a_row(1), np.arange(1), details, Structure(summary))
    CompressedGraph(contents).summary()
    assert ("hold 75.0% of the weight" in caplog.text) == told
