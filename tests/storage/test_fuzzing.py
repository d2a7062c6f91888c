"""A section that is altered under a valid checksum is refused, or gives consistent answers.

To cover a new section, add it to SECTIONS and DECODED, and what reads it to `use`. Set FUZZ_ROUNDS
for a longer run.
"""

import json
import os
import random
import re
import struct
import tracemalloc
import warnings
import zlib
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import networkx as nx
import numpy as np
import pytest
from scipy.cluster import hierarchy

import seqgraph as sg
from seqgraph.compressed import contents_of
from seqgraph.storage import container
from tests import oracles
from tests.storage.reference_decoder import sections_of
from tests.storage.samples import (
    assert_answers_match,
    file_of,
    graph_of,
    lossless,
    lossy,
    opened,
    random_linearization,
    social_pairs,
    with_section,
)

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 100))
MOST_BYTES = 20 << 20

PLANTED, _ = oracles.planted(groups=6, size=15, inside=0.6)
FILES = {
    "directed": lambda: lossless(graph_of(60, social_pairs(60, seed=2), directed=True), 4),
    "looped": lambda: lossless(graph_of(40, social_pairs(40, 3) + [(u, u) for u in range(30)]), 40),
    "sparse": lambda: lossy(random_linearization(50, 300, 2, 0.1, True, seed=4)),
    "unweighted": lambda: sg.compress(nx.relabel_nodes(PLANTED, lambda node: node**2), k=3),
    "counts": lambda: sg.compress(nx.les_miserables_graph(), k=3),
    "rounded": lambda: sg.compress(oracles.with_weights(PLANTED.copy(), 0), k=3),
    "exact": lambda: sg.compress(oracles.with_weights(PLANTED.copy(), 0), lossless=True, k=8),
    "pieces": lambda: sg.compress(nx.gnm_random_graph(90, 80, seed=0), keep=0.6),
    "no tree": lambda: opened(without(file_named("pieces"), b"tree", b"strn")),
}


class Section(NamedTuple):
    """The files that have it, and the way to its content and back."""

    files: list[str]
    unpack: Callable[[bytes], bytes] = bytes
    pack: Callable[[bytes, bytes], bytes] = lambda content, section: content


def deflated(*files):
    return Section(
        files, lambda body: zlib.decompress(body, -15), lambda new, _: zlib.compress(new, wbits=-15)
    )


SECTIONS = {
    b"GRPH": Section(["directed", "looped", "sparse"]),
    b"LABL": Section(
        ["unweighted", "counts"],
        lambda body: zlib.decompress(body[1:]),
        lambda new, old: old[:1] + zlib.compress(new),
    ),
    b"grps": deflated("unweighted", "counts", "rounded", "no tree"),
    b"WGTS": deflated("counts", "rounded", "exact"),
    b"tree": deflated("counts", "rounded", "pieces"),
    b"strn": Section(
        ["rounded", "pieces"],
        lambda body: zlib.decompress(body[1:], -15),
        lambda new, old: old[:1] + zlib.compress(new, wbits=-15),
    ),
}
DECODED = {
    b"GRPH": "linearization",
    b"LABL": "labels",
    b"META": "details",
    b"grps": "summary",
    b"WGTS": "linearization",
    b"tree": "tree",
    b"strn": "strengths",
}


def use(compressed, tag):
    """Ask for all that the section bears on, and check that the answers agree."""
    n_nodes, matrix = compressed.n_nodes, compressed.to_scipy()
    if tag in (b"GRPH", b"LABL"):
        assert_answers_match(compressed, matrix)
        assert len(compressed.neighbors_batch(compressed.nodes)) == n_nodes
        assert len(set(compressed.sequence())) == len(set(compressed.nodes)) == n_nodes
        assert len(compressed.cell_edges()) == compressed.n_edges
        return
    assert len(compressed.strengths()) == n_nodes
    if tag == b"strn":
        return
    assert np.array_equal(compressed.to_scipy(weighted=True).indices, matrix.indices)
    assert np.isfinite(compressed.proximity("groups").data).all()
    for asked in [{}] if tag == b"WGTS" else [{}, {"resolution": 3}, {"n_communities": 2}]:
        groups, summary = (
            list(sg.cluster(compressed, **asked).values()),
            compressed.summary(**asked),
        )
        assert summary.shape == (len(set(groups)),) * 2 == (max(groups) + 1,) * 2
        assert np.isfinite(summary.data).all() and len(groups) == n_nodes
        assert len(set(groups)) == asked.get("n_communities", len(set(groups)))

    tree = compressed.hierarchy()
    assert np.isfinite(tree.levels().to_numpy()).all() and np.isfinite(tree.linkage).all()
    assert hierarchy.is_valid_linkage(tree.linkage) and hierarchy.is_monotonic(tree.linkage)
    assert len(set(compressed.groups(resolution=0.3))) <= len(set(tree.leaves))


def without(data, *tags):
    return container.pack({tag: body for tag, body in sections_of(data).items() if tag not in tags})


def mutated(content, rng):
    body = bytearray(content)
    at, other = rng.randrange(len(body)), rng.randrange(len(body))
    match rng.randrange(8):
        case 0:
            body[at] ^= 1 << rng.randrange(8)
        case 1:  # keeps the number of ones, and so gets past the rank directory
            body[at] = (body[at] << 1 | body[at] >> 7) & 255
        case 2:
            body[at], body[other] = body[other], body[at]
        case 3:
            body[at : at + 8] = rng.choice([rng.randbytes(8), bytes(8), b"\xff" * 8])
        case 4:  # the counts at the start
            field = 4 * rng.randrange(min(12, len(body) // 4))
            (value,) = struct.unpack_from("<I", body, field)
            value = rng.choice([0, 1, value - 1, value + 1, 2 * value, 2**31, -1])
            struct.pack_into("<I", body, field, value % 2**32)
        case 5:
            body = rng.choice([body[: at - at % 8], body + bytes(8)])
        case 6:  # a large varint for a small one
            body[at : at + 1] = b"\xff" * rng.randrange(1, 9) + b"\x7f"
        case 7:
            body[at] = rng.choice([0, 0x7F, 0x80, 0xFF])
    return bytes(body)


@cache
def file_named(name):
    return file_of(FILES[name]())


def decoded(data, tag):
    """The opened file, once the section is read within a bound on memory."""
    tracemalloc.start()
    try:
        compressed = opened(data)
        getattr(contents_of(compressed), DECODED[tag])
        return compressed
    finally:
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert peak < MOST_BYTES


def is_refused(data, tag):
    try:
        with warnings.catch_warnings(action="error"):
            if tag in (
                b"WGTS",
                b"strn",
            ):  # any 64 bits are a weight, and a signalling NaN makes NumPy warn
                warnings.filterwarnings("ignore", "invalid value")
            use(decoded(data, tag), tag)
    except sg.DamagedFileError as error:
        assert re.fullmatch(r"bad\.sqg is damaged: .*; restore it or .*", str(error))
        return True
    return False


@pytest.mark.parametrize(
    ("tag", "name"), [(tag, name) for tag, section in SECTIONS.items() for name in section.files]
)
def test_a_mutated_section_is_refused_or_consistent(tag, name):
    data, rng, (_, unpack, pack) = file_named(name), random.Random(0), SECTIONS[tag]
    section, refused = sections_of(data)[tag], 0
    use(opened(data), tag)
    for turn in range(ROUNDS):
        body = pack(mutated(unpack(section), rng), section) if turn % 5 else mutated(section, rng)
        refused += is_refused(with_section(tag, body, data), tag)
    assert 0 < refused < ROUNDS


@pytest.mark.parametrize("tag", [tag for tag in SECTIONS if SECTIONS[tag].unpack is not bytes])
@pytest.mark.parametrize("start", [b"", b"\xff" * 7 + b"\x7f"], ids=["zeros", "a huge count"])
def test_a_section_that_inflates_without_end_is_refused_in_little_memory(tag, start):
    path = nx.path_graph(range(0, 10_000, 2))
    data = file_of(sg.compress(oracles.with_weights(path, 0)))
    body = SECTIONS[tag].pack(start + bytes(2 * MOST_BYTES), sections_of(data)[tag])
    opened(data).to_scipy()  # so that no compiling is measured
    assert is_refused(with_section(tag, body, data), tag)
    assert is_refused(with_section(tag, b"", data), tag)


@pytest.mark.parametrize("key", ["resolution", "finest_resolution", "input_edges", "summary_share"])
@pytest.mark.parametrize("name", ["counts", "no tree"])
def test_any_value_among_the_details_is_refused_or_harmless(name, key):
    data = file_named(name)
    details = json.loads(sections_of(data)[b"META"])
    numbers = [0, -1, 0.5, 7, 5e-324, 1e-300, 1e308, 10**400, np.nan, np.inf, -np.inf]
    changed = [details | {key: value} for value in [*numbers, None, True, "1", [1]]]
    changed.append({other: value for other, value in details.items() if other != key})
    refused = [
        is_refused(with_section(b"META", json.dumps(each).encode(), data), b"META")
        for each in changed
    ]
    assert any(refused) and not all(refused)


def test_mutated_details_are_refused_or_harmless():
    data, rng = file_named("counts"), random.Random(0)
    bodies = [mutated(sections_of(data)[b"META"], rng) for _ in range(ROUNDS)]
    assert (
        0 < sum(is_refused(with_section(b"META", each, data), b"META") for each in bodies) < ROUNDS
    )


@pytest.mark.parametrize(
    "other",
    [
        lambda: sg.compress(PLANTED, k=3, resolution=0.1),
        lambda: sg.compress(PLANTED, k=3, resolution=8),
        lambda: sg.compress(oracles.planted(groups=6, size=15, inside=0.6, seed=2)[0], k=3),
        lambda: sg.compress(oracles.with_weights(PLANTED.copy(), 0), k=3),
        lambda: sg.compress(nx.path_graph(20)),
        None,
    ],
    ids=["coarser", "finer", "other edges", "other weights", "other nodes", "no groups"],
)
def test_a_tree_that_belongs_to_other_groups_is_refused_wherever_it_would_show(other):
    data = file_named("unweighted")
    if other:
        bad = opened(with_section(b"tree", sections_of(file_of(other()))[b"tree"], data))
    else:
        bad = opened(without(data, b"grps"))
    for ask in (
        lambda: bad.groups(resolution=2),
        lambda: bad.summary(n_communities=2),
        lambda: sg.cluster(bad, resolution=0.5),
        lambda: sg.cluster(bad, algorithm="leiden", resolution=2),
        lambda: bad.hierarchy().levels(),
        lambda: bad.hierarchy().linkage,
        bad.strengths,
    ):
        with pytest.raises(sg.DamagedFileError, match=r"bad\.sqg is damaged: its hierarchy"):
            ask()


def test_degrees_without_their_tree_are_refused():
    with pytest.raises(sg.DamagedFileError, match="its strengths"):
        opened(without(file_named("unweighted"), b"tree")).strengths()
