"""Groups and weights are stored as docs/format.md says, and stay so.

The golden files were saved from the fixed arrays below, and are never written again.
"""

import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from seqgraph.compressed import contents_of, load
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage.weights import rounded
from tests.storage import reference_decoder, reference_extras
from tests.storage.samples import file_of, linearizations, lossy, summary_of

GOLDEN = Path(__file__).parent / "golden"

SEQUENCE = np.int32([cell * 7 % 60 for cell in range(60)] + [0, 30, 5])
EDGES = [[a, b] for a in range(63) for b in range(a + 1, min(a + 5, 63)) if (a * b + a) % 3]
CELLS = Linearization(60, SEQUENCE, np.int32([[0, 0], *EDGES]), 4)
GROUPS = np.empty(60, dtype=int)
GROUPS[SEQUENCE[:60]] = np.repeat([2, 0, 1, 0, 3, 2], [9, 20, 15, 5, 8, 3])

TURNS = np.arange(len(CELLS.edges))
WEIGHTS = {
    "groups.sqg": None,
    "whole-weights.sqg": TURNS * TURNS % 7 * 100.0 + 1,
    "decimal-weights.sqg": (TURNS * 37 - 500) / 100,
    "rounded-weights.sqg": rounded(np.append([0, -3, np.inf], 1 / (TURNS[3:] + 0.5))),
    "any-weights.sqg": np.append([np.nan, -0.0, 5e-324], 1 / (TURNS[3:] + 0.5)),
}


def fixed(weights):
    cells = replace(CELLS, weights=weights)
    matrix = np.nan_to_num(cells.to_scipy(weighted=True).toarray(), posinf=0)
    return lossy(cells, summary=summary_of(GROUPS, matrix))


def assert_the_reference_agrees(data, compressed):
    sections, cells = reference_decoder.sections_of(data), contents_of(compressed).linearization
    groups, entries = reference_extras.decode_groups(sections[b"grps"], cells.sequence.tolist())
    upper = sparse.triu(compressed.summary(), format="csr").tocoo()
    assert groups == compressed.groups().tolist()
    assert entries == list(zip(upper.row, upper.col, upper.data, strict=True))
    assert (b"WGTS" in sections) == compressed.weighted
    if compressed.weighted:
        weights = reference_extras.decode_weights(sections[b"WGTS"], compressed.n_edges)
        assert np.array(weights, dtype=float).tobytes() == cells.weights.tobytes()


@given(linearizations, st.integers(1, 40), st.sampled_from(list(WEIGHTS)[1:]), st.booleans())
def test_the_reference_decoder_reads_any_groups_and_weights(cells, n_groups, name, whole):
    rng = np.random.default_rng(n_groups)
    arcs = cells.to_scipy().toarray() * (300 if whole else 0.3)
    summary = summary_of(rng.integers(n_groups, size=cells.n_nodes), arcs + arcs.T)
    cells = replace(cells, weights=rng.choice(WEIGHTS[name], len(cells.edges)))
    compressed = lossy(cells, summary=summary)
    assert_the_reference_agrees(file_of(compressed), compressed)


@pytest.mark.parametrize("name", WEIGHTS)
def test_golden_files_still_hold_their_arrays(name):
    loaded, expected = load(GOLDEN / name), fixed(WEIGHTS[name])
    assert np.array_equal(loaded.groups(), GROUPS)
    assert np.array_equal(loaded.summary().toarray(), expected.summary().toarray())
    assert np.array_equal(loaded.cell_edges(), CELLS.edges)
    np.testing.assert_array_equal(contents_of(loaded).linearization.weights, WEIGHTS[name])
    assert_the_reference_agrees((GOLDEN / name).read_bytes(), loaded)


@pytest.mark.parametrize("name", WEIGHTS)
def test_the_encoder_still_writes_the_golden_columns(name):
    def columns(data):  # the deflated bytes may differ between versions of zlib
        sections = reference_decoder.sections_of(data)
        return {
            tag: zlib.decompress(sections[tag], -15) for tag in {b"grps", b"WGTS"} & {*sections}
        }

    assert columns(file_of(fixed(WEIGHTS[name]))) == columns((GOLDEN / name).read_bytes())
