"""What the opening of a table settles for all its rows, and the check of that against the graph."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import is_number, parse_labels
from seqgraph.formats.source import Options, Origin, Source, excerpt
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.guessing import IF_EDGE, Guess, Outside, Roles, choose_roles
from seqgraph.formats.tables.heading import Heading, are_edge_names, find_heading, names_in_comment
from seqgraph.formats.tables.preamble import CountLine, Preamble, read_preamble
from seqgraph.formats.tables.rows import Row, Table
from seqgraph.formats.weights import NumberParser
from seqgraph.runtime.notices import counted

_NO_HEADING = Heading([], None, [])


@dataclass(frozen=True)
class Plan:
    """How a table, or each of its parts, is read. `folders` are columns kept in folder names.

    Text has a `sep`, and its edges start on `first_line`, in rows of `width` cells, of which
    `sample` has the first. Parquet has none of these, and its labels may be `as_text` by type.
    `data_key` is the weight's key where the rows end in networkx's dicts of edge data.
    """

    options: Options
    roles: Roles
    preamble: Preamble
    parser: NumberParser
    folders: Sequence[str]
    sep: str = ""
    is_escaped: bool = False
    heading: Heading = _NO_HEADING
    first_line: int = 1
    width: int = 0
    data_key: str | None = None
    sample: Sequence[list[str]] = ()
    encoding: str | None = None
    as_text: bool = False

    @property
    def is_bipartite(self) -> bool:
        """Whether sources and targets are different nodes, as the user says or else the file."""
        told = self.options.bipartite
        return self.preamble.is_bipartite if told is None else told

    def parse_labels(self, origin: Origin, names: list[str]) -> Labels:
        """The labels for which the table's distinct names stand."""
        if self.sep and (name := next((name for name in names if name != name.strip(" ")), None)):
            origin.notice(f"spaces inside quotes are part of a label, as in {excerpt(name)}")
        return parse_labels(names, as_text=self.as_text, escaped=self.is_escaped)


def plan_text(
    source: Source, table: Table, options: Options, folders: Mapping[str, str], outside: Outside
) -> Plan:
    """The plan for a table with at least one row; `folders` has the values in its folder names."""
    folders = {name: folders[name] for name in folders if name not in table.sample[0].cells}
    counts = CountLine.of(table, options)
    preamble, first_line = read_preamble(table.comments), None
    if counts and counts.stands_out:
        table, first_line = table._replace(sample=table.sample[1:]), counts.row.line
        names = names_in_comment(table, replace(options, header=None), are_edge_names)
        heading = Heading([], None, names)
    elif folders and _is_header_of_one(table, options, folders):
        heading = Heading([], table.sample[0], table.sample[0].cells)
    else:
        heading = find_heading(source, table, options)
    above = [row.cells for row in heading.rows]
    body = [row for row in table.sample[len(above) :] if row.cells not in above]
    body = body or table.sample[len(above) :]
    header, top = heading.header, table.sample[len(heading.titles)].line
    names, rows = heading.names, [row.cells for row in body]
    width = len(names) if header else max(2 - len(folders), min(map(len, rows)))
    if folders:
        names = [*(names or map(str, range(1, width + 1))), *folders]
        rows = [with_folders(row, width, folders).cells for row in body]
    data_key = _data_key(body, options)
    try:
        if data_key:
            roles = choose_roles(names, rows, replace(options, columns=(1, 2), weights=False), {})
            roles = replace(roles, weight=2)
        elif preamble.weighting and options.columns in (None, (1, 2)) and not header:
            roles = _konect_roles(preamble, rows, options)
        else:
            roles = choose_roles(names, rows, options, outside, ordered=not folders)
    except FormatError as error:
        raise source.error(str(error), top) from None
    guesses = _heading_guesses(heading, table, roles, options)
    roles = replace(roles, guesses=guesses + [guess._replace(line=top) for guess in roles.guesses])
    first_line = header.next_line if header else first_line or body[0].line
    for_text = table.sep, table.is_csv(source), heading, first_line, width, data_key, rows
    return Plan(options, roles, preamble, NumberParser(table.sep), list(folders), *for_text)


def with_folders(row: Row, width: int, folders: Mapping[str, str]) -> Row:
    """The row with the values that are kept in folder names, after its own `width` cells."""
    own = row.cells + [""] * (width - len(row.cells))
    return row._replace(cells=[*own[:width], *folders.values(), *own[width:]])


def _is_header_of_one(table: Table, options: Options, folders: Mapping[str, str]) -> bool:
    """Whether a part has a header and only one column, since the other end is in a folder name."""
    first, last = table.sample[0].cells, table.sample[-1].cells
    is_above_numbers = is_number(last[0]) and not is_number(first[0])
    is_named = is_above_numbers or bool(headers.named_ends([*first, *folders]))
    return len(first) == len(last) == 1 and (is_named if options.header is None else options.header)


def _konect_roles(preamble: Preamble, rows: list[list[str]], options: Options) -> Roles:
    if preamble.is_dynamic:
        return Roles([], (0, 1), weight=2, time=3)
    is_unweighted = preamble.weighting == "unweighted" and not options.weights
    weights = False if is_unweighted else options.weights
    rows = rows if options.weights else [row[:4] for row in rows]  # two ends, a weight and a time
    return choose_roles([], rows, replace(options, columns=(1, 2), weights=weights), {})


def _data_key(body: list[Row], options: Options) -> str | None:
    has_dicts = body and all(row.cells[2:] and row.cells[2].startswith("{") for row in body)
    if not has_dicts or options.weights is False or options.columns:
        return None
    key = options.weights if isinstance(options.weights, str) else "weight"
    is_there = any(re.search(f"""["']{re.escape(key)}["']:""", " ".join(row.cells)) for row in body)
    return key if is_there or options.weights is None else None


def _heading_guesses(heading: Heading, table: Table, roles: Roles, options: Options) -> list[Guess]:
    titles, header, names = heading
    first, guesses = table.sample[0], []
    if titles:
        taken = f"skipped {titles[0].show()} as a title ({counted(len(titles), 'line')})"
        guesses.append(Guess(taken, "set --no-header to read every line", first.line))
    if names and not header and (options.header or not (options.columns or roles.ends == (0, 1))):
        taken = "took the last comment above the table as its header"
        guesses.append(Guess(taken, "set --no-header if it is not", table.comments[-1][0]))
    if options.header is not None:
        return guesses
    is_named = headers.directed_ends(names) or headers.node_ends(names)
    if header and not options.columns and len(names) > len(header.cells):
        taken = "the header is one cell short, and column 1 is taken as the names of the rows"
        guesses.append(Guess(taken, "set --columns to choose others", header.line))
    elif header and not (options.columns or is_named):
        taken = f"took {header.show()} as a header"
        guesses.append(Guess(taken, IF_EDGE, header.line))
    return guesses


def check_header(listing: Listing, plan: Plan) -> list[Guess]:
    """Check against the whole graph what the first rows said of the header, or of its absence."""
    header, roles, nodes = plan.heading.header, plan.roles, listing.nodes
    if header:
        is_sure = nodes.dtype != object or any(map(headers.is_attribute, header.cells))
        names = () if is_sure else (roles.names[end] for end in roles.ends if end < plan.width)
        if node := next((name for name in names if name in nodes), None):
            taken = f"took {header.show()} as a header, although {excerpt(node)} is also a node"
            return [Guess(taken, IF_EDGE, header.line)]
    elif not plan.heading.names and len(plan.sample) > 1 and _may_be_header(listing, plan):
        taken = "read the first row as an edge, although it may be a header"
        return [Guess(taken, "set --header (header=True) if it is one", plan.first_line)]
    return []


def _may_be_header(listing: Listing, plan: Plan) -> bool:
    """Whether the first edge has words that never recur, or is the 0,1 that pandas writes."""
    row, nodes = plan.roles.first_row, listing.nodes
    is_numbered = headers.are_placeholders(row) and plan.first_line == 1
    if not row or (not is_numbered and any(map(is_number, row))):
        return False
    if is_numbered and plan.sep in ",;":
        return True
    ends = [row[end] for end in plan.roles.ends]
    places = [np.flatnonzero(nodes == (end if nodes.dtype == object else int(end))) for end in ends]
    degrees = np.bincount(listing.sources, minlength=len(nodes))
    degrees += np.bincount(listing.targets, minlength=len(nodes))
    source, target = (np.array_equal(np.take(degrees, place), [1]) for place in places)
    if is_numbered:  # many a list with spaces starts with 0 1
        return source and (target or plan.sep == "\t")
    return source and target and bool(np.median(degrees) >= 2)
