"""Parquet files of edges and of communities. Ids keep their type: text stays text."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.errors import SeqGraphError
from seqgraph.formats.content import Edges, Memberships, Names
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import parse_labels
from seqgraph.formats.source import MAX_NESTING, Options, Source
from seqgraph.formats.tables import frames
from seqgraph.formats.tables.batches import Batch
from seqgraph.formats.tables.collecting import collect
from seqgraph.formats.tables.frame_matrix import read_adjacency
from seqgraph.formats.tables.konect import Preamble
from seqgraph.formats.tables.labels import membership_places, report_unlabelled
from seqgraph.formats.tables.roles import Roles
from seqgraph.formats.tables.separators import SAMPLE_ROWS
from seqgraph.formats.tables.writing import report_isolated
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.notices import notice, report

_BATCH_ROWS = 1 << 19
_UNDIRECTED = {b"seqgraph.directed": b"false"}
"""In the schema's metadata of a file that seqgraph wrote from an undirected graph."""


class ParquetTable:
    """An open Parquet file, of which only the columns that are not nested count."""

    def __init__(self, source: Source) -> None:
        self.source = source
        parquet = import_optional("pyarrow.parquet", "reading Parquet")
        types = import_optional("pyarrow", "reading Parquet").types
        stream = source.binary()
        with self._reporting_damage():
            opened = parquet.ParquetFile(stream)
            if any(column.path.count(".") > MAX_NESTING for column in opened.schema):
                raise source.error(f"columns are nested past the limit of {MAX_NESTING} levels")
            schema = opened.schema_arrow
            self.names = [field.name for field in schema if not types.is_nested(field.type)]
            self.n_rows: int = opened.metadata.num_rows
            self.directed = not _UNDIRECTED.items() <= (schema.metadata or {}).items()
            self._texts = [field.name for field in schema if _is_text(field.type)]
            # A label that stands in many rows is then decoded, and held, only once.
            self._file = parquet.ParquetFile(
                stream, metadata=opened.metadata, read_dictionary=self._texts
            )
        source.check_size(0, self.n_rows)
        if len(set(self.names)) < len(self.names):
            raise source.error("two columns have the same name; rename one")

    def find_roles(self, options: Options) -> Roles:
        """The roles of the columns; the user hears of guesses."""
        return frames.find_roles(self.head(), options, self.source)

    def has_text_labels(self, roles: Roles) -> bool:
        """Whether the labels are text by their type, even if they spell integers."""
        return any(roles.names[end] in self._texts for end in roles.ends)

    def head(self) -> Any:
        """The first rows, as a DataFrame."""
        with self._reporting_damage():
            first = next(self._file.iter_batches(SAMPLE_ROWS, columns=self.names), None)
            return _frame(first or self._file.schema_arrow.empty_table().select(self.names))

    def whole(self) -> Any:
        """All rows, as the DataFrame that was saved, with its index."""
        with self._reporting_damage():
            return self._file.read().to_pandas()

    def frames(self, names: list[str]) -> Iterator[Any]:
        """The named columns, as DataFrames of some rows each."""
        if lacking := [name for name in names if name not in self.names]:
            raise self.source.error(f"there is no column {lacking[0]!r}, as the first part has")
        with self._reporting_damage():
            yield from map(_frame, self._file.iter_batches(_BATCH_ROWS, columns=names))

    def batches(self, roles: Roles) -> Iterator[Batch]:
        """The edges. Columns are found by name, so parts may have them in any order."""
        done = 0
        for frame in self.frames(list({roles.names[column]: None for column in roles.columns})):
            column = partial(_column, frame, roles)
            yield frames.with_plain_labels(
                frames.read_columns(column, roles, self.source, done + 1)
            )
            done += len(frame)
            report("reading", done, self.n_rows)

    @contextmanager
    def _reporting_damage(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore", category=FutureWarning):
                yield
        except (SeqGraphError, MemoryError):
            raise
        except Exception as error:  # pyarrow raises OSError, KeyError and more for a bad file
            cause = " ".join(str(error).split())[:200]
            raise self.source.error(
                f"this cannot be read as Parquet, and may be damaged or cut short ({cause})"
            ) from None


def read(source: Source, options: Options) -> Listing:
    """Read a table of edges, or an adjacency matrix with labels."""
    table = ParquetTable(source)
    may_be_matrix = 2 < table.n_rows <= len(table.names) <= table.n_rows + 1
    is_tried = may_be_matrix and not options.columns
    if is_tried and (listing := read_adjacency(table.whole(), options)):
        return listing
    if not table.n_rows:
        raise source.error("there are no edges in the file")
    roles = table.find_roles(options)
    parse = partial(parse_labels, as_text=table.has_text_labels(roles))
    preamble = Preamble(directed=table.directed)
    return collect(source, table.batches(roles), roles, options, parse, preamble)


def read_memberships(source: Source, options: Options) -> Iterator[tuple[Any, Any]]:
    """Every (node, community). A node whose community is missing or empty has none."""
    table = ParquetTable(source)
    names = [name for name in table.names if not name.startswith("__index_level_")]
    names = names if len(names) > 1 else table.names[::-1]  # a Series has its nodes as the index
    places = membership_places(source, names, options)
    if max(places) >= len(names):
        raise source.error(f"there are only {len(names)} columns, not {max(places) + 1}")
    chosen = [names[place] for place in places]
    pairs: list[tuple[Any, Any]] = []
    for frame in table.frames(chosen):
        labelled = frame.dropna()
        pairs += zip(*(_values(labelled[name].to_numpy()) for name in chosen), strict=True)
    pairs = [(node, community) for node, community in pairs if community != ""]
    report_unlabelled(source, table.n_rows - len(pairs), table.n_rows)
    return iter(pairs)


def write_edges(edges: Edges, stream: IO[bytes]) -> None:
    """Write the columns source and target, and weight if there are weights."""
    report_isolated(edges, "Parquet")
    nodes = _arrow_labels(edges.nodes)
    columns = {"source": nodes.take(edges.sources), "target": nodes.take(edges.targets)}
    if edges.weights is not None:
        columns["weight"] = edges.weights
    _write(columns, stream, None if edges.directed else _UNDIRECTED)


def write_memberships(members: Memberships, stream: IO[bytes]) -> None:
    """Write the columns node and community."""
    nodes, communities = np.array(members.pairs, np.int64).reshape(-1, 2).T
    columns = {
        "node": _arrow_labels(members.nodes).take(nodes),
        "community": _arrow_labels(members.communities).take(communities),
    }
    _write(columns, stream, None)


def _write(columns: dict[str, Any], stream: IO[bytes], metadata: dict[bytes, bytes] | None) -> None:
    table = import_optional("pyarrow", "writing Parquet").table(columns, metadata=metadata)
    import_optional("pyarrow.parquet", "writing Parquet").write_table(table, stream)


def _arrow_labels(names: Names) -> Any:
    """Integers of 64 bits, signed or not, and any other labels as text."""
    arrow = import_optional("pyarrow", "writing Parquet")
    if names.labels.dtype == np.int64:
        return arrow.array(names.labels)
    if all(type(label) is int for label in names.labels):
        if all(0 <= label < 2**64 for label in names.labels):
            return arrow.array(names.labels.astype(np.uint64))
        notice("Parquet has no integers past 64 bits, so the labels are written as text")
    return arrow.array(names.checked(r"(?!)", "Parquet"), arrow.large_string())


def _is_text(kind: Any) -> bool:
    return "string" in str(kind) or "binary" in str(kind)


def _frame(rows: Any) -> Any:
    """Integers stay exact beside missing values, which would otherwise make floats of them."""
    return rows.replace_schema_metadata().to_pandas(integer_object_nulls=True)


def _column(frame: Any, roles: Roles, place: int) -> Any:
    return frame[roles.names[place]]


def _values(labels: Labels) -> list[Any]:
    """Whole floats as the integers that they were before a NaN stood among them."""
    is_whole = labels.dtype.kind == "f" and bool((labels % 1 == 0).all())
    return list(map(int, labels)) if is_whole else labels.tolist()
