"""Reading a table of edges from text or Parquet: one file, or parts as Spark and Dask write them.

The first part with edges settles the `Plan` for all. With that, each part can be read by itself.
"""

import glob
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from seqgraph.errors import FormatError, MissingFileError, ParameterError
from seqgraph.formats.detection import find_format
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, parse_labels, report_surprises
from seqgraph.formats.source import Options, Origin, Source, open_source
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.batches import Batch, as_text, collect, joined
from seqgraph.formats.tables.columnar import ParquetTable
from seqgraph.formats.tables.heading import find_heading
from seqgraph.formats.tables.matrix import find_matrix, read_adjacency, read_matrix_rows
from seqgraph.formats.tables.plan import Plan, plan_text
from seqgraph.formats.tables.rows import Table, open_table
from seqgraph.formats.tables.scanning import Scanner
from seqgraph.formats.tables.values import Values
from seqgraph.formats.unpacking import format_suffix
from seqgraph.formats.weights import NumberParser
from seqgraph.runtime.files import PathLike

_NO_PART = re.compile(r"[._].*|.*\.crc|(readme|licen[cs]e)(\..*)?", re.IGNORECASE)
_NULL_FOLDER = "__HIVE_DEFAULT_PARTITION__"


def read_text(source: Source, options: Options, parser: NumberParser | None = None) -> Listing:
    """Read a text table: an edge in each row, or else an adjacency matrix."""
    table = open_table(source, options.separator)
    if not table.sample:
        list(table.rows(source))  # nothing but empty cells, or else an open quote to report
        raise source.error("there are no edges in the file")
    if shape := find_matrix(table, options):
        return read_matrix_rows(source, table, shape, options)
    plan = plan_text(source, table, options, {}, {})
    plan.roles.report(source, plan.roles.guesses)
    plan = replace(plan, parser=parser or plan.parser)
    return collect(source, Scanner(source, plan, {}).batches(table, plan.first_line), plan)


def read_parquet(source: Source, options: Options) -> Listing:
    """Read a Parquet file: an edge in each row, or else an adjacency matrix with labels."""
    table = ParquetTable(source)
    may_be_matrix = 2 < table.n_rows <= len(table.names) <= table.n_rows + 1
    if may_be_matrix and (listing := read_adjacency(source, table.whole(), options)):
        return listing
    if not table.n_rows:
        raise source.error("there are no edges in the file")
    plan = table.plan(options, {})
    return collect(source, table.batches(plan), plan)


def read_parts(path: PathLike, options: Options, encoding: str | None = None) -> Listing:
    """Read all parts in a folder, or all that match a pattern, as one table."""
    paths, origin = list_parts(path), Origin(os.fspath(path))
    plan = plan_parts(path, paths, options, encoding)
    listing = collect(origin, (batch for part in paths for batch in _batches(part, plan)), plan)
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
    above = _folder_values(Path(path, "part"))
    seen = defaultdict(set)
    for name, value in (pair for part in parts for pair in _folder_values(part).items()):
        if name not in above or _is_pattern(above[name]):
            seen[name].add(value)
    for part in parts:
        folders = {name: value for name, value in _folder_values(part).items() if name in seen}
        outside = {name: seen[name] - {folders[name]} for name in folders}
        with open_source(part, encoding) as source:
            if _is_parquet(source):
                if (parquet := ParquetTable(source, folders)).n_rows:
                    return parquet.plan(options, outside)
            elif (table := open_table(source, options.separator)).sample:
                plan = plan_text(source, table, options, folders, outside)
                plan.roles.report(source, plan.roles.guesses)
                if plan.roles.weight is not None:  # so that workers, which read apart, agree
                    plan.parser.find_mark(Values(plan.sample, plan.roles.weight).cells, source)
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
        names = parse_labels(numbering, as_text=True, escaped=True)
        sources, targets, nodes = (names[each] for each in numbers)
        batch = batch._replace(sources=sources, targets=targets, nodes=nodes)
    if plan.is_bipartite:
        sources, targets = "L" + as_text(batch.sources), "R" + as_text(batch.targets)
        return batch._replace(sources=sources, targets=targets)
    return batch


def _batches(path: Path, plan: Plan) -> Iterator[Batch]:
    values = _folder_values(path)
    folders = {name: values.get(name, "") for name in plan.folders}
    with open_source(path, plan.encoding) as source:
        if not path.stat().st_size:
            return
        if _is_parquet(source) == bool(plan.sep):
            raise source.error("some parts are Parquet and some are text; give a pattern for one")
        if plan.sep:
            table = open_table(source, plan.sep)
            first_line = _first_line(source, table, plan)
            yield from Scanner(source, plan, folders).batches(table, first_line)
        else:
            yield from ParquetTable(source, folders).batches(plan)


def _folder_values(part: Path) -> dict[str, str]:
    """The values in the names of a file's folders, as Hive and Spark write them: day=2."""
    folders = part.absolute().parent.parts
    pairs = (map(unquote, name.split("=", 1)) for name in folders if "=" in name)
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
        raise ParameterError(f"{path} is a folder among the parts; read it alone or give a pattern")


def _is_parquet(source: Source) -> bool:
    format = find_format(source, None)
    if format not in ("edgelist", "parquet"):
        raise source.error(f"this is {format}, but parts must be text tables or Parquet")
    return format == "parquet"


def _first_line(source: Source, table: Table, plan: Plan) -> int:
    """Where a part's edges start: it may repeat the header, or go on from the last part."""
    known = plan.heading.header
    names = list(map(headers.plain, known.cells)) if known else []
    for row in table.sample[: len(plan.heading.rows)]:
        if list(map(headers.plain, row.cells)) == names:
            return row.next_line
    if not table.sample or (plan.heading.titles and not known):
        return 1
    first = table.sample[0]
    is_header = headers.names_members(first.cells)
    with suppress(FormatError):  # a row that may as well be an edge is one
        is_header = is_header or find_heading(source, table, Options()).header is not None
    if is_header and plan.options.header is not False:
        raise source.error(
            f"the header {first.show()} is not that of the first part; name the file of edges, "
            "or give a pattern that matches only its parts",
            first.line,
        )
    return 1
