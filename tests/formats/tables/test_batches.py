"""Memory follows the graph, however long the file is."""

import gzip
import random
import tracemalloc
from collections import Counter

import numpy as np
import pytest

from seqgraph.formats import read_graph
from seqgraph.formats.tables import batches, rows
from tests.formats.helpers import weights_of


def peak_of_reading(path):
    tracemalloc.start()
    try:
        return read_graph(path), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_repeated_edge_is_held_once(save, caplog):
    graph, peak = peak_of_reading(save(gzip.compress(b"1 2\n" * 8_000_000, 1), "graph.gz"))
    assert graph.n_edges == 1
    assert peak < 32_000_000  # half of what the rows would take as two int32
    assert caplog.messages == ["dropped 7,999,999 repeated edges"]


@pytest.mark.parametrize("labels", [(1, 2, 3), (1, -2, 2**40), ("a", "7", "c")])
def test_merging_early_changes_no_digit(read, small_chunks, monkeypatch, caplog, labels):
    rng = random.Random(0)
    edges = [(*rng.sample(labels, 2), rng.choice([0.1, 0.7, 3])) for _ in range(3000)]
    text = "from to weight / " + " / ".join(" ".join(map(str, edge)) for edge in edges)
    late = weights_of(read(text))
    monkeypatch.setattr(batches, "_FIRST_CHECK", 100)
    early = weights_of(read(text))
    sums = Counter()
    for u, v, weight in edges:
        sums[u, v] += weight
    assert early == late == pytest.approx(dict(sums))
    assert caplog.messages[:2] == caplog.messages[2:]


def test_distinct_rows_are_not_sorted_and_repeated_ones_are_counted():
    held, ids = batches.EdgeStore(may_merge=True), np.arange(1 << 18)
    held.add(batches.Batch(ids, ids))
    assert not len(held.counts)
    held = batches.EdgeStore(may_merge=True)
    held.add(batches.Batch(ids % 4, ids % 2))
    assert (sorted(held.sources.values), held.counts.tolist()) == ([0, 1, 2, 3], [1 << 16] * 4)


@pytest.mark.parametrize("filler", ["\n", "\r\n", "# a comment\n", "#tag\n", ",\n", ' % "a\n \n'])
@pytest.mark.parametrize("edge", ["1,2\n", '"1",2\n'])
def test_empty_lines_and_comments_are_not_split_one_by_one(read, monkeypatch, filler, edge):
    calls, is_comment = [], rows.is_comment
    monkeypatch.setattr(rows, "is_comment", lambda text: calls.append(text) or is_comment(text))
    assert read((filler * 300_000 + edge + filler * 300_000 + "2,3\n").encode()).n_edges == 2
    assert len(calls) < 2000
