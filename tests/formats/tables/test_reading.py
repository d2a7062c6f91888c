import gzip
import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from seqgraph import FormatError, MissingFileError, ParameterError
from seqgraph.formats import read_graph
from seqgraph.formats.source import Options
from seqgraph.formats.tables import reading
from tests.formats.helpers import arcs, weights_of


@pytest.fixture
def folder(tmp_path, save):
    def fill(*texts):
        for number, text in enumerate(texts):
            save(text, f"part-{number:05}.csv")
        return tmp_path

    return fill


def test_sparks_folder_of_parquet(tmp_path, save):
    big = 2**63 - 1
    (tmp_path / "day=2").mkdir()
    frame = pd.DataFrame({"src": [big, 1], "dst": [big - 1, 2], "weight": [0.5, 2]})
    frame[:0].to_parquet(tmp_path / "a.snappy.parquet")
    frame[:1].to_parquet(tmp_path / "b.snappy.parquet")
    frame.iloc[1:, ::-1].to_parquet(tmp_path / "day=2" / "c.snappy.parquet")
    for name in ("_SUCCESS", ".b.snappy.parquet.crc", "_metadata", "README.md"):
        save(b"crc\0", name)
    assert weights_of(read_graph(tmp_path)) == {(big, big - 1): 0.5, (1, 2): 2}
    assert weights_of(read_graph(tmp_path / "**" / "c*")) == {(1, 2): 2}


@pytest.mark.parametrize(
    "texts",
    [
        ("dst,src / 2,1", "dst,src / 3,2", b"", "dst,src"),
        (b"", "dst,src", "dst,src / 2,1", "3,2"),
        ("May / dst,src / 2,1", "June / dst,src / 3,2"),
        ("1,2", gzip.compress(b"2,3")),
    ],
)
def test_each_part_or_only_the_first_may_have_the_header(folder, texts):
    assert arcs(read_graph(folder(*texts))) == {(1, 2), (2, 3)}


def test_one_name_makes_text_of_all_parts_labels(folder):
    assert arcs(read_graph(folder("1,2", "2,ann", "1,3"))) == {("1", "2"), ("2", "ann"), ("1", "3")}


@pytest.mark.parametrize("other", ["id,label / 1,ann", "dst,src / 1,2", "id,age / 1,30"])
def test_another_table_among_the_parts_is_refused(folder, other):
    with pytest.raises(FormatError, match=r"part-00001\.csv, line 1: .* not that of the first"):
        read_graph(folder("src,dst / 1,2", other))


def test_folders_that_are_no_table(tmp_path, save):
    for path in (tmp_path, tmp_path / "*.csv"):
        with pytest.raises(MissingFileError, match="no parts"):
            read_graph(path)
    save("1 2", "graph.edges"), save("1 0", "graph.labels")
    with pytest.raises(ParameterError, match="several kinds of file"):
        read_graph(tmp_path)
    save("graph [ ]", "graph.gml")
    with pytest.raises(FormatError, match="parts must be text tables or Parquet"):
        read_graph(tmp_path / "*.gml")


def test_a_file_with_brackets_in_its_name_is_no_pattern(read):
    assert read("1 2", "graph[1].txt").n_edges == 1


def test_a_plan_reads_each_part_by_itself(folder):
    paths = reading.list_parts(folder("t,i,j,count / 20,1,2,3", "40,2,ann,", "60,2,3,x", b""))
    plan = pickle.loads(pickle.dumps(reading.plan_parts(paths[0].parent, paths, Options())))
    plain, named, faulty, empty = (reading.read_part(path, plan) for path in paths)
    assert (plain.sources.dtype, plain.targets.tolist(), plain.weights.tolist()) == (
        np.int64,
        [2],
        [3],
    )
    assert (named.sources.tolist(), named.weights, named.n_missing) == (["2"], None, 1)
    assert faulty.fault.endswith("part-00002.csv, line 1: the weight 'x' is not a number")
    assert not len(empty.sources)
    sided = reading.read_part(
        paths[0], reading.plan_parts(paths[0].parent, paths, Options(bipartite=True))
    )
    assert (sided.sources.tolist(), sided.targets.tolist()) == (["L1"], ["R2"])


CALLS = pd.DataFrame({"u": [1, 2, 3], "v": [2, 3, 1], "n": [50, 60, 70]})
TRIANGLE = {(1, 2): 50, (2, 3): 60, (3, 1): 70}


def partitioned(folder, frame, column, suffix):
    """As Spark writes it: each value in a folder's name, and nothing of pandas in the files."""
    for value, rows in frame.groupby(column):
        (folder / f"{column}={value}").mkdir(parents=True)
        path, rows = folder / f"{column}={value}" / f"part.{suffix}", rows.drop(columns=column)
        if suffix == "csv":
            rows.to_csv(path, index=False)
        else:
            pq.write_table(pa.table(rows.to_dict("list")), path)
    return folder


@pytest.mark.parametrize("column", ["u", "v", "n"])
def test_a_column_in_folder_names_is_read(tmp_path, column):
    CALLS.to_parquet(tmp_path / "pandas", partition_cols=[column])
    assert weights_of(read_graph(tmp_path / "pandas")) == TRIANGLE
    assert weights_of(read_graph(tmp_path / "pandas" / "*" / "*.parquet")) == TRIANGLE
    for suffix in ("parquet", "csv"):
        assert (
            weights_of(read_graph(partitioned(tmp_path / suffix, CALLS, column, suffix)))
            == TRIANGLE
        )


@pytest.mark.parametrize("suffix", ["parquet", "csv"])
def test_ends_without_telling_names_in_such_folders_need_the_option(tmp_path, suffix):
    folder = partitioned(tmp_path, CALLS.set_axis(["who", "whom", "n"], axis=1), "who", suffix)
    with pytest.raises(FormatError, match="columns="):
        read_graph(folder)
    assert weights_of(read_graph(folder, columns="who,whom")) == TRIANGLE


@pytest.mark.parametrize("suffix", ["parquet", "csv"])
def test_a_folder_column_that_holds_no_nodes_leaves_the_ends_alone(tmp_path, caplog, suffix):
    sales = pd.DataFrame({"buyer": [3, 1, 2], "shop": [13, 11, 12], "run": [1, 1, 2]})
    graph = read_graph(partitioned(tmp_path, sales, "run", suffix))
    assert weights_of(graph) == {(1, 11): 1, (2, 12): 1, (3, 13): 1}
    assert "(and not from the column 'run')" in caplog.text and "--weights 3" in caplog.text


def test_parts_without_a_header_beside_a_folder_column(tmp_path, save):
    for run, text in enumerate(["1,11,5 / 2,12,6", "3,13,7"], 1):
        (tmp_path / f"run={run}").mkdir()
        save(text, f"run={run}/part.csv")
    assert weights_of(read_graph(tmp_path)) == {(1, 11): 5, (2, 12): 6, (3, 13): 7}


def test_other_folder_names_are_not_weights(tmp_path):
    assert not read_graph(partitioned(tmp_path / "seed=3", CALLS[["u", "v"]], "u", "csv")).weighted
    folder = partitioned(tmp_path / "regions", CALLS.assign(region=[4, 4, 5]), "region", "parquet")
    assert weights_of(read_graph(folder)) == TRIANGLE


@pytest.mark.parametrize("name", ["a.parquet", "z.parquet"])
def test_a_part_without_rows_or_columns_is_skipped(tmp_path, name):
    CALLS.to_parquet(tmp_path / "m.parquet")
    pd.DataFrame().to_parquet(tmp_path / name)
    assert weights_of(read_graph(tmp_path)) == TRIANGLE
