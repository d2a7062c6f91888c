"""Turning the blocks of a text table into batches.

A block in which every line has the same cells is split as a whole, as a `Grid`. Whatever is unusual
about one (quotes, a short line) sends it through `rows`, which gives the same result more slowly.
"""

import re
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from seqgraph.arrays import Float64s, Labels
from seqgraph.formats.naming import as_integers, is_number
from seqgraph.formats.source import Block, Source, excerpt
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.batches import NO_LABELS, Batch
from seqgraph.formats.tables.grid import Grid
from seqgraph.formats.tables.guessing import IF_EDGE, Guess
from seqgraph.formats.tables.plan import Plan, with_folders
from seqgraph.formats.tables.preamble import CountLine
from seqgraph.formats.tables.rows import (
    SAMPLE_ROWS,
    Row,
    Table,
    filler,
    find_hashtag,
    split_cells,
    split_rows,
)
from seqgraph.formats.tables.values import is_note
from seqgraph.formats.weights import is_not_available, parse_number, parse_plain_numbers
from seqgraph.runtime.notices import counted

_EXCEL_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")


class Scanner:
    """Reads the edges of one file whose plan is settled; `folders` are its further columns."""

    def __init__(self, source: Source, plan: Plan, folders: Mapping[str, str]) -> None:
        self.source, self.plan, self.roles, self.parser = source, plan, plan.roles, plan.parser
        self._folders = folders if max(self.roles.columns) >= plan.width else {}
        self._weight = plan.roles.weight  # until a cell turns out not to be a number
        # Above numeric ids, a second 0,1 is an edge and not the header again.
        has_ids = all(is_number(cell) for row in plan.sample for cell in row[:2])
        heading = [row for row in plan.heading.rows if not (has_ids and row.joins_numbers)]
        self._heading = {_spelled(row.cells) for row in heading}
        cells = [cell for row in heading for cell in row.cells[: headers.MAX_NAMES] if cell]
        cases = (str, str.lower, str.title, str.upper)
        self._heading_cells = {case(cell) for cell in cells for case in cases}
        self._said: set[str] = set()

    def batches(self, table: Table, first_line: int) -> Iterator[Batch]:
        """The edges from `first_line` on."""
        if table.comments and not self.plan.heading.names:
            self._report_hashtags(Block(*table.comments[-1]))
        counts = CountLine.of(table, self.plan.options)
        if not counts or counts.row.line < first_line:
            yield from self._scan(table.blocks, first_line)
            return
        for batch in self._scan(table.blocks, counts.row.next_line):
            counts.add(batch.sources, batch.targets)
            yield batch
        yield self._settle(counts, len(table.sample))

    def _scan(self, blocks: Iterator[Block], first_line: int) -> Iterator[Batch]:
        last = Block(0, "")
        for block in blocks:
            line, text = block.from_line(first_line)
            if "\ufeff" in text:  # joined files each bring their byte-order mark
                text = re.sub("(?<![^\r\n])\ufeff", "", text)
            block = Block(line, text)
            if "#" in text:
                self._report_hashtags(block)
            if filler(text, 0, self.plan.sep) != text:
                last = block
                yield self._by_grid(block) or self._by_row(block, blocks)
        if self.roles.by_values and not self._folders:
            lines = [text for _, text in last.lines() if not filler(text, 0, self.plan.sep)]
            rows = [split_cells(text, self.plan.sep) for text in lines[-SAMPLE_ROWS:]]
            if len(lines) > SAMPLE_ROWS:
                self.roles.check(self.source, list(filter(None, rows)))

    def _settle(self, counts: CountLine, n_sampled: int) -> Batch:
        """The first row as an edge or, if it counts the others, the nodes that it declares."""
        row, n_nodes = counts.row, counts.n_nodes()
        if counts.stands_out and (n_nodes or self.plan.options.header):
            taken = f"took {row.show()} as the numbers of nodes and edges"
            self.roles.report(self.source, [Guess(taken, IF_EDGE, row.line)])
            if not n_nodes or not 0 < counts.highest < n_nodes + counts.lowest:
                return Batch(NO_LABELS, NO_LABELS)
            self.source.check_size(n_nodes, 0, row.line)
            return Batch(NO_LABELS, NO_LABELS, nodes=np.arange(n_nodes) + counts.lowest)
        if n_sampled > 2 and (n_nodes or counts.stands_out):
            self.source.notice(
                f"read {row.show()} as the first edge, although it may count the nodes and edges "
                f"({counted(counts.n_rows, 'row')} below); set --header if it does",
                row.line,
            )
        return self._by_row(Block(row.line, row.text), iter(()))

    def _report_hashtags(self, block: Block) -> None:
        if found := find_hashtag(block, self.plan.sep, self.plan.width):
            self._say_once(*found)

    def _by_grid(self, block: Block) -> Batch | None:
        plan, roles = self.plan, self.roles
        width = max(plan.width, max(roles.ends) + 1)
        grid = None if self._folders else Grid.of(block.text, plan.sep, width, roles.ends)
        if grid is None or roles.time is not None or (ends := self._grid_ends(grid)) is None:
            return None
        batch = Batch(*ends, n_missing=len(ends[0]))
        if self._weight is not None and self._weight < width:
            if plan.data_key or (weights := self._grid_weights(grid, self._weight)) is None:
                return None
            batch = Batch(*ends, weights)
        if roles.direction is not None:
            batch = batch._replace(undirected=headers.undirected_types(grid.cells(roles.direction)))
        return batch

    def _grid_ends(self, grid: Grid) -> tuple[Labels, Labels] | None:
        """The labels, unless the header may be among them."""
        tail, head = self.roles.ends
        sources = grid.integers(tail)
        if sources is not None and (targets := grid.integers(head)) is not None:
            header = self.plan.sep.join(self.roles.names)  # pandas' may be all digits
            is_suspect = "0" in self._heading_cells and f"\n{header}\n" in f"\n{grid.text}"
            return None if is_suspect else (sources, targets)
        names = grid.cells(head)
        if self._heading_cells and not self._heading_cells.isdisjoint(names):
            return None
        return _as_array(grid.cells(tail)), _as_array(names)

    def _grid_weights(self, grid: Grid, column: int) -> Float64s | None:
        if (integers := grid.integers(column)) is not None:
            return integers.astype(np.float64)
        if self.parser.mark is None:
            self.parser.find_mark(grid.cells(column), self.source)
        if self.parser.mark != "," and (decimals := grid.decimals(column)) is not None:
            return decimals
        return parse_plain_numbers(grid.cells(column), self.parser.mark)

    def _by_row(self, block: Block, more: Iterator[Block]) -> Batch:
        roles, nodes = self.roles, list[str]()
        rows = list(self._edges(split_rows(self.source, block, more, self.plan.sep), nodes))
        columns = [*(_column(rows, end) for end in roles.ends), nodes]
        integers = [found for found in map(as_integers, columns) if found is not None]
        sources, targets, lone = integers if len(integers) == 3 else map(_as_array, columns)
        batch = self._with_weights(Batch(sources, targets, nodes=lone), rows)
        if roles.direction is not None:
            types = _column(rows, roles.direction)
            batch = batch._replace(undirected=headers.undirected_types(types))
        if roles.time is not None:
            times = (parse_number(cell) or 0 for cell in _column(rows, roles.time))
            batch = batch._replace(times=np.fromiter(times, np.float64))
        return batch

    def _edges(self, rows: Iterable[Row], nodes: list[str]) -> Iterator[Row]:
        """The rows that are edges. Those that are nodes go to `nodes`."""
        (tail, head), node, plan = self.roles.ends, self.roles.node, self.plan
        for row in rows:
            if self._folders:
                if self._is_heading(row):
                    continue
                row = with_folders(row, plan.width, self._folders)
            cells = row.cells
            is_whole = len(cells) > max(tail, head) and cells[tail] and cells[head]
            if (not is_whole or cells[head] in self._heading_cells) and self._is_heading(row):
                continue
            if is_whole:
                if len(cells) > plan.width + len(self._folders) and not plan.options.columns:
                    self._check_surplus(row)
                yield row
            elif node is not None and _cell(row, node) and not _cell(row, tail) + _cell(row, head):
                nodes.append(cells[node])
            else:
                raise self.source.error(
                    f"an edge needs a node in columns {tail + 1} and {head + 1}, but the line is "
                    f"{row.show()}; fix or remove it, or set --separator, --columns or --format",
                    row.line,
                )

    def _is_heading(self, row: Row) -> bool:
        """Whether a row repeats a title or the header, as where files were joined."""
        if _spelled(row.cells) in self._heading:
            self._say_once(f"skipped {row.show()}", "it repeats the header or the title", row.line)
            return True
        names = _spelled(self.roles.names)
        if headers.directed_ends(names) and sorted(_spelled(row.cells)) == sorted(names):
            raise self.source.error(
                f"{row.show()} is the header with its columns in another order; "
                "use one order throughout the file",
                row.line,
            )
        return False

    def _check_surplus(self, row: Row) -> None:
        """A weight may be missing from some rows; other surplus means that cells have shifted."""
        width, most = self.plan.width, 0 if self.plan.heading.header else 2
        is_weight = self.roles.weight == width == len(row.cells) - 1
        is_weight = is_weight and is_not_available(row.cells[-1])
        has_remark = is_note(row.cells[2:], most=min(width - 2, 1))
        if not (is_weight or has_remark or is_note(row.cells[width:], most)):
            raise self.source.error(
                f"{row.show()} has {len(row.cells)} cells where other lines have {width}; "
                "quote labels that hold the separator, or set --separator, --columns or --format",
                row.line,
            )

    def _with_weights(self, batch: Batch, rows: list[Row]) -> Batch:
        if self._weight is None:
            return batch
        cells = [self._weight_cell(row, self._weight) for row in rows]
        batch = batch._replace(n_missing=cells.count(""))
        if batch.n_missing == len(cells):
            return batch
        weights = self.parser.parse([cell or "1" for cell in cells], self.source)
        if not isinstance(weights, int):
            return batch._replace(weights=weights)
        self._weight, fault = None, f"the weight {excerpt(cells[weights])} is not a number"
        return batch._replace(fault=self.source.locate(fault, rows[weights].line))

    def _weight_cell(self, row: Row, column: int) -> str:
        if key := self.plan.data_key:
            value = rf"""["']{re.escape(key)}["']: (?:np\.\w+\()?([^\s,)}}]+)"""
            match = re.search(value, " ".join(row.cells[column:]))
            return match[1] if match else ""
        cell = _cell(row, column)
        is_remark = cell.startswith(("#", "%", "{")) and not _EXCEL_ERROR.fullmatch(cell)
        return "" if is_remark and not self.plan.heading.header else cell

    def _say_once(self, what: str, why: str, line: int) -> None:
        if why not in self._said:
            self._said.add(why)
            self.source.notice(f"{what}; {why}", line)


def _spelled(cells: Iterable[str]) -> tuple[str, ...]:
    return tuple(map(str.casefold, cells))


def _cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def _column(rows: list[Row], column: int) -> list[str]:
    return [row.cells[column] if column < len(row.cells) else "" for row in rows]


def _as_array(names: list[str]) -> Labels:
    return np.fromiter(names, object, len(names))
