"""A bad file gets a clear error, never a crash or answers that disagree."""

import struct
import zlib
from functools import partial
from pathlib import Path

import numpy as np
import pytest

from seqgraph.compressed import load
from seqgraph.errors import DamagedFileError, FormatError, MissingFileError
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage import container, is_sqg
from tests.storage.samples import (
    file_of,
    graph_of,
    lossless,
    lossy,
    opened,
    with_section,
)

GOLDEN = Path(__file__).parent / "golden"
GOOD = (GOLDEN / "lossy.sqg").read_bytes()


def test_every_truncation_and_an_extension_are_refused():
    for data in [*(GOOD[:length] for length in range(len(GOOD))), GOOD + b"\0"]:
        with pytest.raises(DamagedFileError, match=r"bad\.sqg is damaged"):
            opened(data)


def test_every_flipped_bit_is_refused():
    for bit in range(8 * len(GOOD)):
        data = bytearray(GOOD)
        data[bit // 8] ^= 1 << bit % 8
        with pytest.raises(DamagedFileError, match=r"bad\.sqg is damaged"):
            opened(data)


def test_foreign_empty_and_missing_files(tmp_path):
    path = tmp_path / "edges.sqg"
    assert not is_sqg(path) and not is_sqg(tmp_path)
    with pytest.raises(MissingFileError):
        load(path)
    for content, message in [(b"", "empty"), (b"1", "not a .sqg"), (b"1 2\n" * 9, "not a .sqg")]:
        path.write_bytes(content)
        assert not is_sqg(path)
        with pytest.raises(FormatError, match=message):
            load(path)
    path.write_bytes(GOOD)
    assert is_sqg(path)


def test_a_newer_version_asks_for_an_upgrade():
    data = bytearray(GOOD)
    struct.pack_into("<H", data, 12, 2)
    struct.pack_into("<I", data, 8, zlib.crc32(data[12:64]))
    with pytest.raises(FormatError, match=r"version 2.*upgrade") as caught:
        opened(data)
    assert not isinstance(caught.value, DamagedFileError)


def test_unknown_sections_are_skipped_only_if_lower_case():
    assert opened(with_section(b"note", b"hello", GOOD)).n_edges == opened(GOOD).n_edges
    with pytest.raises(FormatError, match=r"GRP2.*upgrade"):
        opened(with_section(b"GRP2", b"hello", GOOD))
    with pytest.raises(DamagedFileError, match="missing"):
        opened(container.pack({b"META": b"{}"}))


@pytest.mark.parametrize(
    "details", [b"", b"[]", b"{}", b"\xff", b"[" * 10**5, b'{"mode":"lossy","k":[]}'], ids=len
)
def test_bad_details_are_refused(details):
    with pytest.raises(DamagedFileError, match="details"):
        opened(with_section(b"META", details, GOOD))


def test_details_cannot_override_counts():
    info = opened(with_section(b"META", b'{"mode":"lossy","edges":1,"file_bytes":1}', GOOD)).info()
    assert info["edges"] == opened(GOOD).n_edges and info["file_bytes"] > 1


@pytest.mark.parametrize(
    "section",
    [b"", b"X", b"R1", b"Inot zlib"]
    + [b"I" + zlib.compress(body) for body in (b"", b"\2\0", b"\2\2\2", b"\2" * 18)]
    + [b"J" + zlib.compress(body) for body in (b"[1,1]", b"[1]", b'"ab"', b"[{},1]", b"[" * 10**5)],
    ids=range(13),
)
def test_bad_labels_are_refused(section):
    pair = file_of(lossless(graph_of(2, [(0, 1)]), 2))
    with pytest.raises(DamagedFileError, match=r"bad\.sqg is damaged: its labels"):
        opened(with_section(b"LABL", section, pair)).neighbors(1)


@pytest.mark.parametrize("edges", [[[0, 1], [1, 2]], [[0, 2]]], ids=["twice", "between copies"])
def test_an_impossible_edge_is_refused_wherever_it_would_show(edges):
    bad = opened(file_of(lossy(Linearization(2, np.int32([0, 1, 0]), np.int32(edges), 2))))
    queries = partial(bad.degree, 0), partial(bad.neighbors, 0), partial(bad.degree_batch, [0])
    for use in (bad.to_scipy, bad.cell_edges, *queries):
        with pytest.raises(DamagedFileError, match=r"bad\.sqg is damaged: it stores an edge twice"):
            use()


def test_a_reader_that_knows_no_weights_refuses_them_and_skips_groups():
    def as_released(data):
        return container.unpack(memoryview(data), "new.sqg", [b"GRPH", b"LABL", b"META"], [])

    data = (GOLDEN / "whole-weights.sqg").read_bytes()
    with pytest.raises(FormatError, match="upgrade"):
        as_released(data)
    assert b"GRPH" in as_released((GOLDEN / "groups.sqg").read_bytes())
