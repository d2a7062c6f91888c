"""What a cluster can read: a table of edges in files, or in a Dask DataFrame."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seqgraph.errors import ParameterError
from seqgraph.formats.options import checked_options
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.tables.reading import list_parts


@dataclass(frozen=True)
class PartedInput:
    """The `paths` of a table's parts, or else a `frame`, and how to read them."""

    origin: Origin
    paths: list[Path]
    frame: Any
    options: Options
    encoding: str | None


def parted_input(source: Any, encoding: str | None = None, **options: Any) -> PartedInput:
    """Find the parts of `source`. The `options` are those of ``read_graph`` for a table."""
    if isinstance(source, PartedInput):
        return source
    checked = checked_options(**options)
    if isinstance(source, str | os.PathLike) and source != "-":
        paths = [path.absolute() for path in list_parts(source)]
        return PartedInput(Origin(os.fspath(source)), paths, None, checked, encoding)
    if hasattr(source, "to_delayed") and hasattr(source, "index"):
        return PartedInput(Origin("the DataFrame"), [], source, checked, encoding)
    given = "standard input" if isinstance(source, str) else f"a {type(source).__name__} in memory"
    raise ParameterError(
        f"dask takes a folder or glob of Parquet or text parts, or a Dask DataFrame, not {given}; "
        "for a graph that fits one machine, leave out dask"
    )
