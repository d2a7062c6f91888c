"""The bytes are what docs/format.md says, and stay so."""

import hashlib
import json
from pathlib import Path

import pytest
from hypothesis import given

from seqgraph.compressed import contents_of, load
from seqgraph.storage.graph.section import encode_graph
from tests.storage import reference_decoder
from tests.storage.samples import (
    assert_answers_match,
    file_of,
    graph_of,
    graphs,
    linearizations,
    lossless,
    lossy,
    social_pairs,
    windows,
)

GOLDEN = Path(__file__).parent / "golden"
DIGESTS = json.loads((GOLDEN / "digests.json").read_text())


def contents(compressed):
    return {
        "n_nodes": compressed.n_nodes,
        "k": compressed.info()["k"],
        "directed": compressed.directed,
        "sequence": compressed.sequence().tolist(),
        "edges": compressed.cell_edges().tolist(),
        "structure_bytes": compressed.info()["structure_bytes"],
        "labels": compressed.nodes.tolist(),
        "details": contents_of(compressed).details,
    }


def digest(compressed):
    return hashlib.sha256(json.dumps(contents(compressed), sort_keys=True).encode()).hexdigest()


@given(graphs(), windows)
def test_the_reference_decoder_reads_lossless_files(graph, k):
    compressed = lossless(graph, k)
    assert reference_decoder.decode(file_of(compressed)) == contents(compressed)


@given(linearizations)
def test_the_reference_decoder_reads_any_linearization(linearization):
    compressed = lossy(linearization)
    assert reference_decoder.decode(file_of(compressed)) == contents(compressed)


def test_a_file_with_three_tiers_and_several_coarse_counts(tmp_path):
    stars = [(leaf % 8, leaf) for leaf in range(3000, 9000)]
    graph = graph_of(9000, social_pairs(3000, seed=1) + stars, directed=True)
    compressed = lossless(graph, 3)
    compressed.save(tmp_path / "large.sqg")
    loaded = load(tmp_path / "large.sqg")

    shape = contents_of(loaded).graph.shape
    assert len(shape.tier_sizes) == 3 and shape.plane_bits > 65536
    assert reference_decoder.decode((tmp_path / "large.sqg").read_bytes()) == contents(compressed)
    assert contents(loaded) == contents(compressed)
    assert_answers_match(loaded, graph.to_scipy())


@pytest.mark.parametrize("name", DIGESTS)
def test_golden_files_still_hold_what_they_held(name):
    loaded = load(GOLDEN / name)
    assert digest(loaded) == DIGESTS[name]
    assert reference_decoder.decode((GOLDEN / name).read_bytes()) == contents(loaded)
    assert_answers_match(loaded, loaded.to_scipy())


@pytest.mark.parametrize("name", DIGESTS)
def test_the_encoder_still_writes_the_golden_graph_section(name):
    section = reference_decoder.sections_of((GOLDEN / name).read_bytes())[b"GRPH"]
    assert encode_graph(contents_of(load(GOLDEN / name)).linearization) == section


def test_the_golden_lossless_file_holds_its_source_graph():
    graph = graph_of(300, social_pairs(300, seed=0), directed=True)
    assert_answers_match(load(GOLDEN / "lossless-directed.sqg"), graph.to_scipy())
