"""Tables of communities: a node and its community a line, or one community a line."""

import re
from collections.abc import Iterator
from typing import Any

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.naming import Numbering, is_number, parse_labels, report_surprises
from seqgraph.formats.source import Block, Options, Origin, Source, excerpt
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.columnar import ParquetTable
from seqgraph.formats.tables.heading import names_in_comment
from seqgraph.formats.tables.rows import MAX_TITLE_ROWS, Row, Table, find_hashtag, open_table
from seqgraph.formats.tables.values import Values
from seqgraph.formats.weights import is_not_available
from seqgraph.runtime.notices import counted

LAYOUTS = ("pairs", "communities")
_TOTAL = re.compile(r"(?i)(grand )?totals?:?")


def read(
    source: Source, options: Options, layout: str | None, nodes: set[str] | None
) -> Iterator[tuple[object, object]]:
    """Every (node, community). The names of the graph's `nodes` help to tell the layout."""
    table = open_table(source, options.separator)
    blocks = list(table.blocks)
    sep, rows = table.sep, list(table._replace(blocks=iter(blocks)).rows(source))
    if layout != "communities" and _find_header(rows, Options()) is None:
        rows = _commented_header(table, options) + rows
    header = None if layout == "communities" and not options.header else _find_header(rows, options)
    top = None if header is None else rows[header]
    if top and not headers.names_members(top.cells) and not options.header:
        source.notice(f"took {top.show()} as a header; set header=False if it is not", rows[0].line)
    body = rows if header is None else rows[header + 1 :]
    if not body:
        raise source.error("there are no communities in the file")
    body = _without_total(source, body, nodes)

    if header is None and not options.columns and (column := _column_of_fractions(body)):
        raise source.error(
            f"column {column + 1} holds fractions, which are neither nodes nor communities; set "
            "columns (--truth-columns) to those of the node and its community, such as 1,2",
            body[0].line,
        )
    above = [Block(*comment) for comment in table.comments[-1:] if not top or top.text]
    hashtags = (find_hashtag(block, sep, len(body[0].cells)) for block in above + blocks)
    if found := next(filter(None, hashtags), None):
        source.notice(f"{found[0]}; {found[1]}", found[2])
    layout = layout or ("pairs" if top or options.columns else _layout(source, sep, body, nodes))
    pairs = _pair_lines(source, body, top, options) if layout == "pairs" else _community_lines(body)
    members, communities = zip(*pairs, strict=True)
    return zip(_parse(source, table, members), _parse(source, table, communities), strict=True)


def read_parquet(source: Source, options: Options) -> Iterator[tuple[Any, Any]]:
    """Every (node, community) in Parquet. A node whose community is missing or empty has none."""
    table = ParquetTable(source)
    places = _membership_places(source, table.names, options)
    if max(places) >= len(table.names):
        raise source.error(f"there are only {len(table.names)} columns, not {max(places) + 1}")
    chosen = [table.names[place] for place in places]
    pairs: list[tuple[Any, Any]] = []
    for frame in table.frames(chosen):
        labelled = frame.dropna()
        pairs += zip(*(_values(labelled[name].to_numpy()) for name in chosen), strict=True)
    pairs = [(node, community) for node, community in pairs if community != ""]
    _report_unlabelled(source, table.n_rows - len(pairs), table.n_rows)
    return iter(pairs)


def _membership_places(
    origin: Origin, names: list[str], options: Options, line: int | None = None
) -> tuple[int, int]:
    """The columns of the node and of its community in a table with the header `names`."""
    if options.columns:
        return headers.chosen_columns(options.columns, names)
    node, community = headers.membership_columns(names)
    others = [place for place in range(len(names)) if place not in (node, community)]
    if node is None and others:
        node = others.pop(0)
    if community is None and len(others) == 1:
        community = others[0]
    if node is None or community is None:
        raise origin.error(
            f"cannot tell which of {excerpt(' '.join(names))} are the node and its community; "
            'name those two "node" and "community", or set columns',
            line,
        )
    return node, community


def _report_unlabelled(origin: Origin, count: int, n_rows: int) -> None:
    """Say that `count` of the rows have a node but no community, which is an error if all do."""
    if count == n_rows:
        raise origin.error("no line has a community after its node; set separator or columns")
    if count:
        origin.notice(f"skipped {counted(count, 'node')} without a community")


def is_read_as_pairs(source: Source) -> bool:
    """Whether every line of a TSV file would be read as a node and its community."""
    try:
        table = open_table(source, None)
        sep, rows = table.sep, list(table.rows(source))
        is_bare = sep == "\t" and _find_header(rows, Options()) is None
        return is_bare and _layout(source, sep, rows, None) == "pairs"
    except FormatError:
        return False


def _commented_header(table: Table, options: Options) -> list[Row]:
    """The comment above the table as a row, if it names the columns as Infomap's does."""
    for told in (options, Options()) if table.sample and options.header is not False else ():
        if names := names_in_comment(table, told, lambda cells, _: headers.names_members(cells)):
            return [Row(table.comments[-1][0], names, "")]
    return []


def _without_total(source: Source, rows: list[Row], nodes: set[str] | None) -> list[Row]:
    """A spreadsheet may end in a row of totals, which is dropped if it cannot be a node."""
    *others, last = rows
    if not others or not _TOTAL.fullmatch(name := last.cells[0]) or name in (nodes or ()):
        return rows
    if nodes or all(is_number(row.cells[0]) for row in others):
        source.notice(f"skipped {last.show()} as a row of totals", last.line)
        return others
    source.notice(f"read {name!r} as a node; remove the line if it is a row of totals", last.line)
    return rows


def _column_of_fractions(rows: list[Row]) -> int | None:
    """In a table of three or more columns, one that holds flows, scores or the like."""
    cells = [row.cells for row in rows]
    columns = (Values(cells, column) for column in range(min(map(len, cells))))
    kinds = [column.kind for column in columns] if len({*map(len, cells)}) == 1 else []
    is_mixed = len(kinds) > 2 and "fractions" in kinds[1:] and kinds[0] != "fractions"
    return kinds.index("fractions") if is_mixed else None


def _find_header(rows: list[Row], options: Options) -> int | None:
    """The header's place among the rows."""
    if options.header is False or not rows:
        return None
    for place, row in enumerate(rows[:MAX_TITLE_ROWS]):
        is_below_titles = all(title.filled < row.filled for title in rows[:place])
        has_numbers = [is_number(each.cells[-1]) for each in rows[: place + 2]]
        is_above_numbers = has_numbers[-1] and not any(has_numbers[:-1])
        if (is_below_titles or is_above_numbers) and headers.names_members(row.cells):
            return place
    if options.header or any(isinstance(column, str) for column in options.columns or ()):
        return 0
    first, below = rows[0].cells, [row.cells for row in rows[1:]]
    if len(first) > 2 and first[0] == "node":  # above several partitions, under any names
        return 0
    if len(first) < 2 or not below or any(map(is_number, first)):
        return None
    if any(len(cells) > len(first) or cells[0] == first[0] for cells in below):
        return None
    above_numbers = any(all(is_number(cells[end]) for cells in below) for end in (0, -1))
    recurs = any(first[-1] == cells[-1] for cells in below)
    has_name = headers.membership_columns(first) != (None, None)
    return 0 if not recurs and (above_numbers or has_name) else None


def _layout(source: Source, sep: str, rows: list[Row], nodes: set[str] | None) -> str:
    """Lines of two cells are pairs, and others are communities, unless the values say otherwise."""
    widths = {len(row.cells) for row in rows}
    if widths == {1, 2} and all(row.ends_empty(sep) for row in rows if len(row.cells) == 1):
        return "pairs"
    firsts, others = {row.cells[0] for row in rows}, {c for row in rows for c in row.cells[1:]}
    if widths == {1}:
        raise source.error("no line has two cells; put each node before its label", rows[0].line)
    if widths == {2}:
        all_distinct = len(firsts | others) == 2 * len(rows) > 2
        same_kind = all(map(is_number, firsts)) == all(map(is_number, others))
        numbered = others == set(map(str, range(len(rows))))
        could_be_nodes = (
            not any(map(is_not_available, others))
            and same_kind
            and not numbered
            and (nodes is None or others <= nodes)
        )
        if not (all_distinct and could_be_nodes):
            return "pairs"
    elif len(firsts) < len(rows) or len(others) >= len(rows):
        return "communities"
    usual = next((row for row in rows if len(row.cells) != 2), rows[0])
    raise source.error(
        f"{usual.show()} may be a node and its labels, or a community and its members; fix the "
        'line, put a header such as "node community" on top, or set layout to pairs or communities',
        usual.line,
    )


def _community_lines(rows: list[Row]) -> Iterator[tuple[str, str]]:
    """Communities are numbered from 0, unless each line starts with a name: `circle0 12 45`."""
    named = all(
        len(row.cells) > 1 and not is_number(row.cells[0]) and all(map(is_number, row.cells[1:]))
        for row in rows
    )
    for number, row in enumerate(rows):
        community = row.cells[0] if named else str(number)
        yield from ((member, community) for member in row.cells[named:] if member)


def _pair_lines(
    source: Source, rows: list[Row], header: Row | None, options: Options
) -> Iterator[tuple[str, str]]:
    """With no header and no chosen columns, all that follows a node is communities of it."""
    line, names = (header.line, header.cells) if header else (None, [])
    node, *community = (
        _membership_places(source, names, options, line) if header or options.columns else [0]
    )
    missing = _missing_values({cell for row in rows for cell in row.cells[1:]})
    unlabelled = 0
    for line, cells, text in rows:
        if node >= len(cells) or not cells[node]:
            raise source.error(f"column {node + 1} has no node; correct or remove the line", line)
        if header and len(cells) > len(header.cells) == 2 and not options.columns:
            raise source.error(
                "the line has more cells than the header; quote labels that hold the separator, "
                "or set columns",
                line,
            )
        chosen = cells[community[0] :][:1] if community else cells[1:]
        chosen = [name for name in chosen if name not in missing or (name and f'"{name}"' in text)]
        unlabelled += not chosen
        yield from ((cells[node], name) for name in chosen)
    _report_unlabelled(source, unlabelled, len(rows))


def _missing_values(cells: set[str]) -> set[str]:
    """The cells that are no label unless quoted. NA is one beside EU, and None beside words."""
    missing = {"", *filter(is_not_available, cells)}
    if not all(map(is_number, cells - missing)):
        missing -= {"None", "none"}
    if any(re.fullmatch("[A-Z]{2}", cell) for cell in cells - missing):
        missing -= {"NA"}
    return missing


def _parse(source: Source, table: Table, names: tuple[str, ...]) -> list[object]:
    numbering = Numbering()
    numbers = numbering.of(names)
    labels = parse_labels(numbering, escaped=table.is_csv(source))
    report_surprises(source, labels)
    return labels[numbers].tolist()


def _values(labels: Labels) -> list[Any]:
    """Whole floats as the integers that they were before a NaN stood among them."""
    is_whole = labels.dtype.kind == "f" and bool((labels % 1 == 0).all())
    return list(map(int, labels)) if is_whole else labels.tolist()
