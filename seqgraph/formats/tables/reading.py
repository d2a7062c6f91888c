"""Reading a table of edges from text or Parquet: one file, or parts as Spark and Dask write them.

The first part with edges settles the columns for all, in a `Plan`. With that, each part can be read
by itself, on any machine.
"""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError, MissingFileError, ParameterError
from seqgraph.formats.detection import find_format
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import (
    Numbering,
    is_number,
    parse_labels,
    report_surprises,
    unescape_formulas,
)
from seqgraph.formats.source import Options, Origin, Source, excerpt, open_source
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.batches import Batch, as_text, collect, joined
from seqgraph.formats.tables.columnar import ParquetTable
from seqgraph.formats.tables.guessing import Guess, Roles
from seqgraph.formats.tables.layout import Layout, find_heading, find_layout
from seqgraph.formats.tables.matrix import find_matrix, read_adjacency, read_matrix_rows
from seqgraph.formats.tables.preamble import Preamble
from seqgraph.formats.tables.rows import Table, all_rows, is_csv, open_table
from seqgraph.formats.tables.scanning import Scanner
from seqgraph.formats.tables.values import Values
from seqgraph.formats.unpacking import format_suffix
from seqgraph.formats.weights import NumberParser
from seqgraph.runtime.files import PathLike

_NO_PART = re.compile(r"[._].*|.*\.crc|(readme|licen[cs]e)(\..*)?", re.IGNORECASE)
_NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__"


@dataclass(frozen=True)
class Plan:
    """How every part is read. Parquet has no `layout`, and its labels may be `as_text` by type.

    `folders` are the columns whose values are in folder names, such as day=2.
    """

    options: Options
    roles: Roles
    preamble: Preamble
    parser: NumberParser
    layout: Layout | None = None
    as_text: bool = False
    is_escaped: bool = False
    folders: Sequence[str] = ()
    encoding: str | None = None


def read_text(source: Source, options: Options, parser: NumberParser | None = None) -> Listing:
    """Read a text table: an edge in each row, or else an adjacency matrix."""
    table = open_table(source, options.separator)
    if not table.sample:
        list(all_rows(source, table))  # nothing but empty cells, or else an open quote to report
        raise source.error("there are no edges in the file")
    if shape := find_matrix(table, options):
        return read_matrix_rows(source, table, shape, options)
    layout = find_layout(source, table, options)
    plan = _plan_text(source, layout, options)
    scanner = Scanner(source, layout, options, parser or plan.parser, {})
    return _collect(source, scanner.batches(table, layout.first_line), plan)


def read_parquet(source: Source, options: Options) -> Listing:
    """Read a Parquet file: an edge in each row, or else an adjacency matrix with labels."""
    table = ParquetTable(source)
    may_be_matrix = 2 < table.n_rows <= len(table.names) <= table.n_rows + 1 and not options.columns
    if may_be_matrix and (listing := read_adjacency(source, table.whole(), options)):
        return listing
    if not table.n_rows:
        raise source.error("there are no edges in the file")
    plan = _plan_parquet(table, options)
    return _collect(source, table.batches(plan.roles, plan.parser), plan)


def read_parts(path: PathLike, options: Options, encoding: str | None = None) -> Listing:
    """Read all parts in a folder, or all that match a pattern, as one table."""
    paths, origin = list_parts(path), Origin(os.fspath(path))
    plan = plan_parts(path, paths, options, encoding)
    listing = _collect(origin, (batch for part in paths for batch in _batches(part, plan)), plan)
    if not plan.as_text:
        report_surprises(origin, listing.nodes)
    return listing


def is_parts(path: PathLike) -> bool:
    """Whether a path is a folder, or a pattern that is not itself the name of a file."""
    return Path(path).is_dir() or (_is_pattern(path) and not Path(path).exists())


def list_parts(path: PathLike) -> list[Path]:
    """The files of a folder or a pattern in order, without markers, checksums and READMEs."""
    if not is_parts(path):
        if not Path(path).exists():
            raise MissingFileError(f"{path}: no such file")
        return [Path(path)]
    is_folder = Path(path).is_dir()
    pattern = os.fspath(Path(glob.escape(os.fspath(path)), "*") if is_folder else path)
    found = glob.glob(pattern, recursive=True)  # noqa: PTH207 (pathlib takes no absolute pattern)
    parts = sorted({part for each in found for part in _parts_at(Path(each))})
    if not parts:
        raise MissingFileError(f"{path}: no such file, and no parts of a table")
    suffixes = sorted({re.sub(r"\.(.*\d.*|a[a-z])\Z", "", format_suffix(p.name)) for p in parts})
    if is_folder and len(suffixes) > 1:
        raise ParameterError(
            f"{path} is a folder of several kinds of file; name one, or give a pattern such as "
            f"'{Path(path, '*' + suffixes[-1])}'"
        )
    return parts


def plan_parts(
    path: PathLike, parts: Sequence[Path], options: Options, encoding: str | None = None
) -> Plan:
    """Settle the columns by the first of a path's parts that has edges, and report any guess."""
    above = [
        name for name, value in _folder_values(Path(path, "part")).items() if not _is_pattern(value)
    ]
    for part in parts:
        folders = {name: value for name, value in _folder_values(part).items() if name not in above}
        with open_source(part, encoding) as source:
            if plan := _plan_part(source, options, folders):
                return replace(plan, encoding=encoding)
    raise FormatError(f"there are no edges in {parts[0]} or in any other part")


def read_part(path: Path, plan: Plan) -> Batch:
    """All edges of one part, under labels that are all int64 or all text."""
    if plan.preamble.is_dynamic:
        raise FormatError(f"{path} is a dynamic network, which cannot be read part by part")
    batch = joined(list(_batches(path, replace(plan, parser=replace(plan.parser)))))
    if plan.is_escaped and batch.sources.dtype == object:
        numbering = Numbering()
        numbers = [numbering.of(each) for each in (batch.sources, batch.targets, batch.nodes)]
        names = parse_labels(unescape_formulas(list(numbering)), as_text=True)
        sources, targets, nodes = (names[each] for each in numbers)
        batch = batch._replace(sources=sources, targets=targets, nodes=nodes)
    apart = plan.options.bipartite
    if apart or (apart is None and plan.preamble.is_bipartite):
        return batch._replace(
            sources="L" + as_text(batch.sources), targets="R" + as_text(batch.targets)
        )
    return batch


def _collect(origin: Origin, batches: Iterable[Batch], plan: Plan) -> Listing:
    def parse(names: list[str]) -> Labels:
        if plan.layout and (padded := next((n for n in names if n != n.strip(" ")), None)):
            origin.notice(
                f"spaces inside quotes are kept as part of a label, as in {excerpt(padded)}"
            )
        names = unescape_formulas(names) if plan.is_escaped else names
        return parse_labels(names, as_text=plan.as_text)

    listing = collect(origin, batches, plan.roles, plan.options, parse, plan.preamble)
    if plan.layout and plan.options.header is None:
        plan.roles.report(origin, _check_header(listing, plan.layout))
    return listing


def _check_header(listing: Listing, layout: Layout) -> list[Guess]:
    """Check against the whole graph what the first rows said of the header, or of its absence."""
    header, roles, nodes = layout.heading.header, layout.roles, listing.nodes
    if header:
        is_sure = nodes.dtype != object or any(map(headers.is_attribute, header.cells))
        names = () if is_sure else (roles.names[end] for end in roles.ends if end < layout.width)
        if node := next((name for name in names if name in nodes), None):
            taken = f"took {header.show()} as a header, although {excerpt(node)} is also a node"
            return [Guess(taken, "set --no-header if it is an edge", header.line)]
    elif not layout.heading.names and len(layout.sample) > 1 and _may_be_header(listing, layout):
        taken = "read the first row as an edge, although it may be a header"
        return [Guess(taken, "set --header (header=True) if it is one", layout.first_line)]
    return []


def _may_be_header(listing: Listing, layout: Layout) -> bool:
    """Whether the first edge has words that never recur, or is the 0,1 that pandas writes."""
    row, nodes = layout.roles.first_row, listing.nodes
    is_numbered = headers.are_placeholders(row) and layout.first_line == 1
    if not row or (not is_numbered and any(map(is_number, row))):
        return False
    if is_numbered and layout.sep in ",;":
        return True
    ends = [row[end] for end in layout.roles.ends]
    places = [np.flatnonzero(nodes == (end if nodes.dtype == object else int(end))) for end in ends]
    degrees = sum(
        np.bincount(each, minlength=len(nodes)) for each in (listing.sources, listing.targets)
    )
    source, target = (np.array_equal(np.take(degrees, place), [1]) for place in places)
    if is_numbered:  # many a list with spaces starts with 0 1
        return source and (target or layout.sep == "\t")
    return source and target and bool(np.median(degrees) >= 2)


def _plan_text(source: Source, layout: Layout, options: Options) -> Plan:
    layout.roles.report(source, layout.roles.guesses)
    parser, is_escaped = NumberParser(layout.sep), is_csv(source, layout.sep)
    return Plan(options, layout.roles, layout.preamble, parser, layout, is_escaped=is_escaped)


def _plan_parquet(table: ParquetTable, options: Options) -> Plan:
    roles, preamble = table.find_roles(options), Preamble(directed=table.directed)
    as_text, folders = table.has_text_labels(roles), list(table.folders)
    return Plan(options, roles, preamble, NumberParser(), as_text=as_text, folders=folders)


def _plan_part(source: Source, options: Options, folders: dict[str, str]) -> Plan | None:
    if _is_parquet(source):
        parquet = ParquetTable(source, folders)
        return _plan_parquet(parquet, options) if parquet.n_rows else None
    table = open_table(source, options.separator)
    if not table.sample:
        return None
    folders = {name: folders[name] for name in folders if name not in table.sample[0].cells}
    layout = find_layout(source, table, options, folders)
    plan = replace(_plan_text(source, layout, options), folders=list(folders))
    if plan.roles.weight is not None:  # so that workers, which read apart, agree
        plan.parser.find_mark(Values(layout.sample, plan.roles.weight).cells, source)
    return plan


def _batches(path: Path, plan: Plan) -> Iterator[Batch]:
    values = _folder_values(path)
    folders = {name: values.get(name, "") for name in plan.folders}
    with open_source(path, plan.encoding) as source:
        if not path.stat().st_size:
            return
        if _is_parquet(source) != (plan.layout is None):
            raise source.error("some parts are Parquet and some are text; give a pattern for one")
        if plan.layout is None:
            yield from ParquetTable(source, folders).batches(plan.roles, plan.parser)
        else:
            table = open_table(source, plan.layout.sep)
            scanner = Scanner(source, plan.layout, plan.options, plan.parser, folders)
            yield from scanner.batches(table, _first_line(source, table, plan.layout, plan.options))


def _folder_values(part: Path) -> dict[str, str]:
    """The values in the names of a file's folders, as Hive and Spark write them: day=2."""
    pairs = (
        map(unquote, name.split("=", 1)) for name in part.absolute().parent.parts if "=" in name
    )
    return {name: "" if value == _NULL_FOLDER else value for name, value in pairs}


def _is_pattern(path: PathLike) -> bool:
    return bool(re.search(r"[*?\[]", os.fspath(path)))


def _parts_at(path: Path) -> Iterator[Path]:
    """A folder within is a partition if it is called `key=value`, as in Hive."""
    if path.name == "_delta_log":
        raise FormatError(f"{path.parent} is a Delta table, whose files may be stale; export it")
    if _NO_PART.fullmatch(path.name):
        return
    if not path.is_dir():
        yield path
    elif "=" in path.name and not path.is_symlink():
        for inner in path.iterdir():
            yield from _parts_at(inner)
    else:
        raise ParameterError(
            f"{path} is a folder among the parts; read it by itself, or give a pattern"
        )


def _is_parquet(source: Source) -> bool:
    format = find_format(source, None)
    if format not in ("edgelist", "parquet"):
        raise source.error(f"this is {format}, but parts must be text tables or Parquet")
    return format == "parquet"


def _first_line(source: Source, table: Table, layout: Layout, options: Options) -> int:
    """Where a part's edges start: it may repeat the header, or go on from the last part."""
    known = layout.heading.header
    names = list(map(headers.plain, known.cells)) if known else []
    for row in table.sample[: len(layout.heading.rows)]:
        if list(map(headers.plain, row.cells)) == names:
            return row.next_line
    if not table.sample or (layout.heading.titles and not known):
        return 1
    first = table.sample[0]
    is_header = None not in headers.membership_columns(first.cells)
    with suppress(FormatError):  # a row that may as well be an edge is one
        is_header = is_header or find_heading(source, table, Options()).header is not None
    if is_header and options.header is not False:
        raise source.error(
            f"the header {first.show()} is not that of the first part; name the file of edges, "
            "or give a pattern that matches only its parts",
            first.line,
        )
    return 1
