"""Tables whose columns have types: Parquet, pandas, and all that offer an Arrow stream.

Ids keep their type, so text stays text. A named index counts as a column, and stands first. No
caller's table is changed.
"""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np

from seqgraph.arrays import Float64s, Labels
from seqgraph.errors import FormatError
from seqgraph.formats.listing import Listing
from seqgraph.formats.memory import from_ends, is_instance, whole_numbers
from seqgraph.formats.naming import is_integer
from seqgraph.formats.source import MAX_NESTING, Options, Origin, Source, excerpt
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.batches import NO_LABELS, Batch, as_text, settle_sides, settle_weights
from seqgraph.formats.tables.guessing import Outside, Roles, choose_roles
from seqgraph.formats.tables.matrix import read_adjacency
from seqgraph.formats.tables.plan import Plan
from seqgraph.formats.tables.preamble import Preamble
from seqgraph.formats.tables.rows import SAMPLE_ROWS
from seqgraph.formats.unpacking import reporting_damage
from seqgraph.formats.weights import NumberParser
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.notices import report

UNDIRECTED = {b"seqgraph.directed": b"false"}
"""In the schema's metadata of a file that seqgraph wrote from an undirected graph."""

_BATCH_ROWS = 1 << 19
_IN_MEMORY = Origin("the table")
_DAMAGED = "this cannot be read as Parquet, and may be damaged or truncated"
_UNNAMED_INDEX = ("__index_level_", "__null_dask_index__")


def is_table(source: Any) -> bool:
    """Whether an object is a table. A Series is one only if its index holds the edges' ends."""
    if is_instance(source, "pandas", "Series"):
        has_pairs = len(source) > 0 and isinstance(source.iloc[0], tuple | list | np.ndarray)
        return bool(_index_columns(source.index.names, [])) and not has_pairs
    is_column = is_instance(source, "polars", "Series")
    has_stream = hasattr(type(source), "__arrow_c_stream__") and not is_column
    return has_stream or is_instance(source, "pandas", "DataFrame")


def read(table: Any, options: Options) -> Listing:
    """A table in memory: a matrix if its rows and columns have the same labels, and else edges."""
    frame = table if is_instance(table, "pandas", "NDFrame") else _from_arrow(table)
    if listing := read_adjacency(_IN_MEMORY, frame, options):
        return listing
    index, frame = frame.index, with_index_as_columns(frame)
    is_key = index.name is not None and index[:SAMPLE_ROWS].is_unique  # and so may be no end
    outside: Outside = {str(index.name): set()} if is_key else {}
    roles = find_roles(frame, options, _IN_MEMORY, False, outside)
    batch = read_frame(frame, roles, _IN_MEMORY)
    ends, size = [batch.sources, batch.targets], len(batch.sources)
    listing = from_ends(*(np.r_[end, batch.nodes] if len(batch.nodes) else end for end in ends))
    sources, targets = listing.sources[:size], listing.targets[:size]
    listing = replace(listing, sources=sources, targets=targets, weights=batch.weights)
    faults = [batch.fault] if batch.fault else []
    settle_weights(roles, options, faults, batch.n_missing, not listing.weighted, Origin())
    if batch.undirected is not None:
        listing = listing.with_directions(batch.undirected)
    return settle_sides(_IN_MEMORY, listing, roles, options.bipartite)


def with_index_as_columns(frame: Any) -> Any:
    """A DataFrame or a Series as a frame whose first columns are the named levels of its index."""
    if frame.ndim == 1:
        is_named = frame.name is not None and frame.name not in frame.index.names
        frame = frame.to_frame(frame.name if is_named else "value")
    levels = _index_columns(frame.index.names, list(map(str, frame.columns)))
    if not levels:
        return frame
    by_place, frame = frame.index.set_names([None] * frame.index.nlevels), frame.copy(deep=False)
    frame.index, frame.columns = range(len(frame)), frame.columns.to_flat_index()
    for place, (level, name) in enumerate(levels.items()):
        frame.insert(place, name, by_place.get_level_values(level))
    return frame


def find_roles(
    frame: Any, options: Options, origin: Origin, is_ordered: bool, outside: Outside | None = None
) -> Roles:
    """The roles of a frame's columns, as `choose_roles` finds them; the user hears of guesses."""
    names = list(map(str, frame.columns))
    if len(names) < 2:
        raise origin.error("edges need two columns; if the index holds an end, give it a name")
    rows = _as_rows([frame.iloc[:SAMPLE_ROWS, place] for place in range(len(names))])
    try:
        roles = choose_roles(names, rows, options, outside or {}, is_ordered)
    except FormatError as error:
        raise origin.error(str(error)) from None
    if max(roles.ends) >= len(names):
        raise origin.error(f"there are only {len(names)} columns, not {max(roles.ends) + 1}")
    roles.report(origin, roles.guesses)
    return roles


def read_frame(frame: Any, roles: Roles, origin: Origin) -> Batch:
    """The rows of a frame, under the labels that it has."""
    columns = {place: frame.iloc[:, place] for place in roles.columns}
    return _read_columns(columns, roles, origin, NumberParser(), 1)


class ParquetTable:
    """An open Parquet file, with the columns that pandas would give it but for the nested ones.

    `folders` has the values of columns that are kept in the names of its folders.
    """

    def __init__(self, source: Source, folders: Mapping[str, str] = {}) -> None:
        self.source = source
        parquet = import_optional("pyarrow.parquet", "reading Parquet")
        types = import_optional("pyarrow", "reading Parquet").types
        stream = source.binary()
        quietly = warnings.catch_warnings(action="ignore", category=FutureWarning)
        with reporting_damage(source.name, _DAMAGED), quietly:
            opened = parquet.ParquetFile(stream)
            if any(column.path.count(".") > MAX_NESTING for column in opened.schema):
                raise source.error(f"columns are nested beyond the limit of {MAX_NESTING} levels")
            schema = opened.schema_arrow
            stored = [field.name for field in schema if not types.is_nested(field.type)]
            if len(set(stored)) < len(stored):
                raise source.error("two columns have the same name; rename one")
            self.n_rows: int = opened.metadata.num_rows
            self.directed = not UNDIRECTED.items() <= (schema.metadata or {}).items()
            self.folders = {name: folders[name] for name in folders if name not in stored}
            self._columns = self._find_columns(stored, schema.pandas_metadata or {})
            self.names = list(self._columns)
            self._texts = [f.name for f in schema if re.search("string|binary", str(f.type))]
            # A label that stands in many rows is then decoded, and held, only once.
            self._file = parquet.ParquetFile(
                stream, metadata=opened.metadata, read_dictionary=self._texts
            )
        source.check_size(0, self.n_rows)

    def plan(self, options: Options, outside: Outside) -> Plan:
        """How to read this part and any others; the user hears of guesses."""
        head = next(self.frames(self.names, SAMPLE_ROWS))
        roles = find_roles(head, options, self.source, not self.folders, outside)
        as_text = any(self._columns[roles.names[end]] in self._texts for end in roles.ends)
        preamble = Preamble(directed=self.directed)
        return Plan(options, roles, preamble, NumberParser(), list(self.folders), as_text=as_text)

    def whole(self) -> Any:
        """All rows, as the DataFrame that was saved, with its index."""
        with reporting_damage(self.source.name, _DAMAGED):
            return self._file.read().to_pandas()

    def frames(self, names: list[str], size: int | None = None) -> Iterator[Any]:
        """The named columns, as DataFrames of some rows each."""
        if not self.n_rows:
            return
        if lacking := [name for name in names if name not in self.names]:
            raise self.source.error(f"this part lacks the first part's column {lacking[0]!r}")
        fields = [self._columns[name] for name in names]
        stored, done = [field for field in fields if isinstance(field, str)], 0
        with reporting_damage(self.source.name, _DAMAGED):
            for rows in self._file.iter_batches(size or _BATCH_ROWS, columns=stored):
                # Integers stay exact beside missing values, which would make floats of them.
                frame = rows.replace_schema_metadata().to_pandas(integer_object_nulls=True)
                frame = frame.reindex(range(len(rows)))
                for name, field in zip(names, fields, strict=True):
                    frame[name] = self._values(name, field, frame, done)
                done += len(rows)
                yield frame[names]
        if done != self.n_rows:
            raise self.source.error(
                f"the Parquet file is damaged: it announces {self.n_rows:,} rows and has {done:,}"
            )

    def batches(self, plan: Plan) -> Iterator[Batch]:
        """The edges. Columns are found by name, so parts may have them in any order."""
        roles, parser, done = plan.roles, plan.parser, 0
        for frame in self.frames([roles.names[place] for place in roles.columns]):
            columns = {place: frame[roles.names[place]] for place in roles.columns}
            yield with_plain_labels(_read_columns(columns, roles, self.source, parser, done + 1))
            done += len(frame)
            report("reading", done, self.n_rows)

    def _find_columns(self, stored: list[str], saved: dict[str, Any]) -> dict[str, Any]:
        """For each column in order: its field, the range of an index, or None for a folder's."""
        index = saved.get("index_columns", [])
        order = [column.get("field_name") for column in saved.get("columns", [])]
        names = [name for name in [*stored, *self.folders] if name not in index]
        if self.folders and set(names) <= set(order):
            names.sort(key=order.index)
        columns: dict[str, Any] = {}
        levels = [level["name"] if isinstance(level, dict) else level for level in index]
        for place, name in _index_columns(levels, names).items():
            if isinstance(level := index[place], dict):  # a RangeIndex, which is not stored
                level = range(level["start"], level["stop"], level["step"])
            if level in stored or level in self.folders:
                columns[name] = level if level in stored else None
            elif isinstance(level, range) and len(level) == self.n_rows:
                columns[name] = level
        if len(columns) + len(names) < 2 and index and index[0] in stored:
            columns["node"] = index[0]  # a Series, whose index holds its nodes
        return columns | {name: name if name in stored else None for name in names}

    def _values(self, name: str, field: Any, frame: Any, start: int) -> Any:
        if isinstance(field, range):
            return field[start : start + len(frame)]
        if field is not None:
            return frame[field]
        value = self.folders[name]
        return int(value) if is_integer(value) else value or None


def _from_arrow(table: Any) -> Any:
    """The DataFrame of an Arrow stream, in which whole decimals, as SQL has them, are integers."""
    arrow = import_optional("pyarrow", "reading an Arrow table")
    try:
        rows = arrow.RecordBatchReader.from_stream(table).read_all()
    except arrow.ArrowException as error:
        raise FormatError(f"cannot read a {type(table).__name__} as a table ({error})") from None
    for place, field in enumerate(rows.schema):
        if arrow.types.is_dictionary(field.type):  # older pyarrow converts only signed indices
            signed = arrow.dictionary(arrow.int32(), field.type.value_type)
            rows = rows.set_column(place, field.name, rows[place].cast(signed))
        elif arrow.types.is_decimal(field.type):
            with suppress(arrow.ArrowInvalid):
                rows = rows.set_column(place, field.name, rows[place].cast(arrow.int64()))
    return rows.to_pandas(integer_object_nulls=True)


def _index_columns(levels: Sequence[Any], columns: list[str]) -> dict[int, str]:
    """The names under which levels of an index are columns.

    Two levels without names are the ends, as `stack` leaves them, unless the columns name those.
    """
    names = ["" if n is None or str(n).startswith(_UNNAMED_INDEX) else str(n) for n in levels]
    if names == ["", ""] and not headers.named_ends(columns):
        names = ["source", "target"]
    return {level: name for level, name in enumerate(names) if name and name not in columns}


def _read_columns(
    columns: dict[int, Any], roles: Roles, origin: Origin, parser: NumberParser, first_row: int
) -> Batch:
    """The rows of a table, given a pandas Series for each of the roles' columns."""
    n_rows = len(columns[roles.ends[0]])
    if roles.by_values and n_rows > SAMPLE_ROWS:
        last = [columns[place].iloc[-SAMPLE_ROWS:] for place in sorted(columns)]
        roles.check(origin, _as_rows(last))
    is_edge: Any = slice(None)
    nodes = NO_LABELS
    if roles.node is not None:
        texts = (map(_as_cell, columns[place].tolist()) for place in (*roles.ends, roles.node))
        tails, heads, ids = (np.fromiter(map(bool, cells), np.bool_) for cells in texts)
        is_edge = tails | heads | ~ids
        nodes = columns[roles.node][~is_edge].to_numpy()
    sources, targets = (columns[end][is_edge] for end in roles.ends)
    if (lacking := np.flatnonzero(sources.isna().to_numpy() | targets.isna().to_numpy())).size:
        row = first_row + np.arange(n_rows)[is_edge][lacking[0]]
        raise origin.error(f"row {row:,} has a missing value for a node; drop such edges first")
    batch = Batch(sources.to_numpy(), targets.to_numpy(), nodes=nodes)
    if roles.direction is not None:
        cells = list(map(str, columns[roles.direction][is_edge].tolist()))
        batch = batch._replace(undirected=headers.undirected_types(cells))
    if roles.weight is None:
        return batch
    weights = _weights(columns[roles.weight][is_edge], parser, origin)
    if isinstance(weights, str):
        return batch._replace(fault=origin.locate(f"the weight {weights} is not a number", None))
    return batch._replace(weights=weights)


def _weights(series: Any, parser: NumberParser, origin: Origin) -> Float64s | str | None:
    """The weights, or the first value that is no number. A missing one is NaN, unless all are."""
    if series.isna().all():
        return None
    if series.dtype.kind == "m":
        series = series.dt.total_seconds()
    if series.dtype.kind in "biuf":
        return series.to_numpy(np.float64, copy=True, na_value=np.nan)
    cells = [_as_cell(value) or "nan" for value in series.tolist()]
    weights = parser.parse(cells, origin)
    return excerpt(cells[weights]) if isinstance(weights, int) else weights


def _as_rows(columns: list[Any]) -> list[tuple[str, ...]]:
    return list(zip(*(map(_as_cell, column.tolist()) for column in columns), strict=True))


def with_plain_labels(batch: Batch) -> Batch:
    """The batch with all its labels as int64, or else all as text."""
    columns = [_plain_labels(labels) for labels in (batch.sources, batch.targets, batch.nodes)]
    if any(len(labels) and labels.dtype == object for labels in columns):
        columns = list(map(as_text, columns))
    return batch._replace(sources=columns[0], targets=columns[1], nodes=columns[2])


def _plain_labels(labels: Labels) -> Labels:
    """Labels as int64 if they are whole numbers that fit, and else as text."""
    labels = whole_numbers(labels)
    if not len(labels) or (labels.dtype.kind in "iu" and labels.max() < 2**63):
        return labels.astype(np.int64, copy=False)
    items = labels.tolist() if labels.dtype.kind in "Oub" else list(labels)
    if set(map(type, items)) != {str}:
        labels = np.fromiter(map(_as_cell, items), object, len(items))
    return labels


def _as_cell(value: Any) -> str:
    """A value as a text table would have it: nothing for a missing one, and 7 for 7.0."""
    if isinstance(value, bytes):
        try:
            return value.decode()
        except UnicodeDecodeError:
            return value.hex()
    is_missing = value is None or type(value).__name__ in ("NAType", "NaTType")
    if is_missing or (isinstance(value, Number) and value != value):
        return ""
    whole = str(value).removesuffix(".0")
    return whole if isinstance(value, Number) and is_integer(whole) else str(value)
