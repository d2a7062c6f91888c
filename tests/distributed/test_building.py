"""The cluster builds the graph that one machine does, and says the same about it."""

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import seqgraph as sg
from seqgraph.community.network import Weightings
from seqgraph.distributed import shards
from seqgraph.distributed.building import build_graph, weightings_of
from seqgraph.distributed.reading import parted_input, read_on_workers
from seqgraph.graph import simplified
from tests.distributed.samples import write_parts

LABELS = {
    "dense": np.arange(20),
    "signed": np.arange(-10, 10) * 2**59 + 1,
    "unsigned": np.arange(20, dtype=np.uint64) * np.uint64(2**59 + 2**58) + np.uint64(7),
    "huge": np.array([7 ** (3 * power) for power in range(20)], object),
    "text": np.array(["007", "7", "é", *(f"n{number}" for number in range(17))], object),
    "digits": np.arange(20).astype(str).astype(object),
}
WEIGHTS = {
    "fractions": [0.1, 0.7, 2.5, 1e9],
    "unusable": [0.0, -1.0, np.nan, np.inf, 3.0, 4.0],
    "negative": [-2.0, -1.0],
    "signs": [-1e9, 0.5, 2.0],
}


def random_table(labels="dense", weights=None):
    random = np.random.default_rng(1)
    sources, targets = LABELS[labels][random.integers(20, size=(2, 150))]
    table = pd.DataFrame({"source": sources, "target": targets})
    return table.assign(weight=random.choice(WEIGHTS[weights], 150)) if weights else table


@pytest.fixture
def check(cluster, caplog, monkeypatch):
    monkeypatch.setattr(shards, "SHARD_ENTRIES", 100)

    def notices():
        said = [each.message for each in caplog.records if each.name == "seqgraph"]
        caplog.clear()
        return [message for message in said if "compiling" not in message]

    def check(source, local=None, directed=None, **options):
        whole = sg.read_graph(source if local is None else local, directed=directed, **options)
        expected = simplified(whole, report=True)
        alone, said = Weightings.of(expected, threads=1), notices()

        listing = read_on_workers(cluster, parted_input(source, **options))
        graph = weightings_of(build_graph(cluster, listing, directed, threads=1))
        assert sorted(each.removeprefix("the DataFrame: ") for each in notices()) == sorted(said)
        assert listing.labels.tolist() == expected.nodes.tolist()
        assert listing.labels.dtype == expected.nodes.dtype
        assert (graph.unit, graph.given is None) == (alone.unit, alone.given is None)
        for name in ("relative", "joining", "positive", *["given"] * expected.weighted):
            rows = getattr(graph, name).gathered("gathering")
            np.testing.assert_equal(rows, getattr(alone, name).rows, name)
        return graph

    return check


@pytest.mark.parametrize(
    ("labels", "suffix"),
    [(labels, "parquet") for labels in LABELS if labels != "huge"]
    + [("huge", "csv"), ("text", "csv")],
)
def test_labels(check, tmp_path, labels, suffix):
    graph = check(write_parts(random_table(labels), tmp_path, suffix=suffix))
    assert len(graph.relative.shards) == 3


@pytest.mark.parametrize("weights", WEIGHTS)
def test_weights(check, tmp_path, weights):
    check(write_parts(random_table(weights=weights), tmp_path))


@pytest.mark.parametrize("weight", [1.0, 2.5])
def test_equal_weights_are_none_for_communities(check, tmp_path, weight):
    table = random_table().drop_duplicates().assign(weight=weight)
    assert not check(write_parts(table, tmp_path)).relative.gathered("gathering").weighted


@pytest.mark.parametrize(
    "options",
    [
        {"weights": False, "directed": False},
        {"weights": "other"},
        {"columns": "target,other", "weights": False},
        {"bipartite": True},
        {"directed": False},
        {"sum_opposite": True},
        {"sum_opposite": True, "weights": False},
    ],
)
def test_options(check, tmp_path, options):
    table = random_table(weights="fractions").assign(other=np.arange(150) % 7 + 1)
    check(write_parts(table, tmp_path, suffix="csv") / "part-*.csv", **options)


def test_one_part_with_text_makes_all_labels_text_and_a_part_may_be_empty(check, tmp_path):
    for name, text in {"a": "1 2\n2 10\n", "b": "", "c": "10 x\n9 9\n"}.items():
        (tmp_path / f"{name}.txt").write_text(text)
    check(tmp_path)


@pytest.mark.parametrize("labels", ["signed", "unsigned", "text", "digits"])
def test_a_dask_dataframe_whose_first_partition_is_empty(check, labels):
    table = random_table(labels, "fractions")
    frame = dd.from_pandas(table, npartitions=3)
    check(frame.map_partitions(lambda part: part.loc[50:]), local=table.iloc[50:])


def test_a_dask_dataframe_with_an_end_in_its_index(check):
    table = random_table(weights="fractions")
    check(dd.from_pandas(table, npartitions=3).set_index("source"), local=table)


def test_a_column_in_folder_names(check, tmp_path):
    random_table(weights="fractions").to_parquet(tmp_path / "edges", partition_cols=["source"])
    check(tmp_path / "edges")


def test_errors_name_the_place(cluster, tmp_path):
    table = random_table().astype(float)
    table.iloc[140, 0] = np.nan
    with pytest.raises(sg.FormatError, match="partition 2 of the DataFrame: row 41"):
        read_on_workers(cluster, parted_input(dd.from_pandas(table, npartitions=3)))
    with pytest.raises(sg.FormatError, match="no edges"):
        read_on_workers(cluster, parted_input(dd.from_pandas(table.iloc[:0], npartitions=1)))
    damaged = write_parts(random_table(), tmp_path) / "part-2.parquet"
    damaged.write_bytes(damaged.read_bytes()[:-20])
    with pytest.raises(sg.FormatError, match=r"part-2\.parquet"):
        read_on_workers(cluster, parted_input(tmp_path))
