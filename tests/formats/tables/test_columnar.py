import gzip
from decimal import Decimal

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from seqgraph import FormatError, limits
from seqgraph.formats import read_graph, read_labels, write_communities, write_graph
from seqgraph.formats.tables import columnar
from tests.formats.helpers import arcs, weights_of


@pytest.fixture
def saved(tmp_path):
    def save(**columns):
        pq.write_table(pa.table(columns), tmp_path / "table.parquet")
        return tmp_path / "table.parquet"

    return save


@pytest.mark.parametrize(
    ("ids", "kind", "labels"),
    [
        ([2**63 - 1, -(2**63)], pa.int64(), None),
        ([2**64 - 1, 2**64 - 2], pa.uint64(), None),
        ([Decimal(10**30), Decimal(7)], pa.decimal128(38, 0), [10**30, 7]),
        ([3.0, 7.0], pa.float64(), [3, 7]),
        (["7", "8"], pa.string(), None),
        (["007", "Zoë"], pa.large_string(), None),
        (["a", "b"], pa.dictionary(pa.int8(), pa.string()), None),
        ([b"a", b"b"], pa.binary(), ["a", "b"]),
    ],
)
def test_ids_are_exact_and_keep_their_type(saved, ids, kind, labels):
    graph = read_graph(saved(src=pa.array(ids, kind), dst=pa.array(ids[::-1], kind)))
    first, second = labels or ids
    assert arcs(graph) == {(first, second), (second, first)}
    assert {type(node) for node in graph.nodes.tolist()} == {type(first)}


def test_long_ids_stay_exact_beside_missing_values(saved):
    big = 2**62 + 1
    graph = read_graph(saved(_id=[big, 5, None], _start=[None, None, big], _end=[None, None, 7]))
    assert (graph.nodes.tolist(), arcs(graph)) == ([5, 7, big], {(big, 7)})


def test_a_missing_end_names_its_row(saved, monkeypatch):
    monkeypatch.setattr(columnar, "_BATCH_ROWS", 2)
    with pytest.raises(FormatError, match=r"table\.parquet: row 3 has a missing value"):
        read_graph(saved(src=[1, 2, None], dst=[2, 3, 4]))


def test_nested_columns_and_pandas_index_are_passed_over(saved, tmp_path):
    assert arcs(read_graph(saved(tags=[[1]], x=[5], y=[6]))) == {(5, 6)}
    pd.DataFrame({"x": [5, 6, 5], "y": [6, 7, 7]}, [9, 2, 4]).to_parquet(tmp_path / "frame.parquet")
    assert weights_of(read_graph(tmp_path / "frame.parquet")) == {(5, 6): 1, (6, 7): 1, (5, 7): 1}


def test_a_packed_file_under_any_name(saved, save):
    content = gzip.compress(saved(src=[1], dst=[2]).read_bytes())
    assert arcs(read_graph(save(content, "edges"))) == {(1, 2)}


def test_what_is_refused(saved, save, monkeypatch):
    with pytest.raises(FormatError, match="damaged or truncated"):
        read_graph(save(saved(src=[1], dst=[2]).read_bytes()[:-1], "cut.parquet"))
    with pytest.raises(FormatError, match="no edges"):
        read_graph(saved(src=pa.array([], pa.int64()), dst=pa.array([], pa.int64())))
    monkeypatch.setattr(limits, "MAX_EDGES", 2)
    with pytest.raises(FormatError, match="limit of 2 edges"):
        read_graph(saved(src=[1] * 3, dst=[2] * 3))


def test_other_tools_read_what_is_written(tmp_path):
    write_graph([("7", "8", 0.5)], tmp_path / "edges.parquet")
    written = pq.read_table(tmp_path / "edges.parquet").to_pydict()
    assert written == {"source": ["7"], "target": ["8"], "weight": [0.5]}
    write_communities({2**63: 0, 5: [0, 1]}, tmp_path / "groups.parquet")
    written = pq.read_table(tmp_path / "groups.parquet").to_pydict()
    assert written == {"node": [2**63, 5, 5], "community": [0, 0, 1]}
    assert read_labels(tmp_path / "groups.parquet") == {2**63: [0], 5: [0, 1]}


@pytest.mark.parametrize("labels", [[3, None, None], [3.0, float("nan"), None]])
def test_a_missing_community_is_none(saved, labels):
    assert repr(read_labels(saved(node=["a", "b", "c"], label=labels))) == "{'a': [3]}"


CALLS = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, 1], "n": [50, 60, 70]})
TRIANGLE = {(1, 2): 50, (2, 3): 60, (3, 1): 70}
UNNAMED = CALLS.set_axis(["who", "whom", "n"], axis=1)
INDEXED = {
    "one end": CALLS.set_index("source"),
    "the target": CALLS.set_index("target"),
    "also a column": CALLS.set_index("source", drop=False),
    "unknown names": UNNAMED.set_index("who"),
    "a range": UNNAMED[["whom", "n"]].set_axis(pd.RangeIndex(1, 4, name="who")),
    "both ends": UNNAMED.groupby(["who", "whom"]).sum(),
    "unnamed levels": CALLS.set_index(["source", "target"]).rename_axis([None, None]),
    "edge numbers": UNNAMED.rename_axis("edge"),
}


@pytest.mark.parametrize("frame", INDEXED.values(), ids=INDEXED)
def test_a_named_index_is_a_column_in_memory_and_in_parquet(frame, tmp_path, monkeypatch):
    monkeypatch.setattr(columnar, "_BATCH_ROWS", 2)
    before = frame.copy()
    frame.to_parquet(tmp_path / "frame.parquet")
    for source in (frame, tmp_path / "frame.parquet", pa.Table.from_pandas(frame)):
        assert weights_of(read_graph(source)) == TRIANGLE
    pd.testing.assert_frame_equal(frame, before)


def test_an_index_of_row_keys_leaves_the_ends_alone(caplog):
    sales = pd.DataFrame({"tx": [103, 101, 108], "buyer": [1, 2, 3], "shop": [7, 8, 9]})
    assert arcs(read_graph(sales.set_index("tx"))) == {(1, 7), (2, 8), (3, 9)}
    assert "(and not from the column 'tx')" in caplog.text


def test_a_series_has_its_edges_in_its_index():
    sizes = CALLS.loc[CALLS.index.repeat(CALLS.n)].groupby(["source", "target"]).size()
    assert weights_of(read_graph(sizes)) == weights_of(read_graph(pd.Series(TRIANGLE))) == TRIANGLE
    assert arcs(read_graph(CALLS.set_index("source").target)) == set(TRIANGLE)
    assert arcs(read_graph(pd.Series(list(TRIANGLE)))) == set(TRIANGLE)


def test_communities_under_an_index(tmp_path):
    for name in (None, "who"):
        frame = pd.DataFrame({"c": [0, 1]}, pd.Index(["a", "b"], name=name))
        frame.to_parquet(tmp_path / "c.parquet")
        assert read_labels(tmp_path / "c.parquet") == {"a": [0], "b": [1]}


@pytest.mark.parametrize(
    "convert",
    [pl.from_pandas, pa.table, duckdb.from_df, pa.record_batch, lambda f: pa.table(f).to_reader()],
)
def test_any_arrow_stream_is_read_as_its_frame(convert):
    assert weights_of(read_graph(convert(CALLS))) == TRIANGLE
    named = CALLS.astype({"source": str, "target": "str"}).astype({"source": "category"})
    assert arcs(read_graph(convert(named), columns="2,1")) == {("2", "1"), ("3", "2"), ("1", "3")}


def test_sql_decimals_are_numbers():
    graph = read_graph(duckdb.sql("select 1::hugeint src, 2::hugeint dst, 1.250 as weight"))
    assert repr(weights_of(graph)) == "{(1, 2): 1.25}"
