"""Turning the blocks of a text table into batches.

A block in which every line has the same cells is split as a whole, as a `Grid`. Whatever is unusual
about one (quotes, a short line) sends it through `rows`, which gives the same result more slowly.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import islice
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bytes, Float64s, Int64s, Labels, UInt64s
from seqgraph.formats.naming import as_integers, is_number
from seqgraph.formats.source import Block, Options, Source, count_line_ends, excerpt
from seqgraph.formats.tables import headers
from seqgraph.formats.tables.batches import NO_LABELS, Batch
from seqgraph.formats.tables.guessing import Guess
from seqgraph.formats.tables.layout import Layout, with_folders
from seqgraph.formats.tables.preamble import CountLine
from seqgraph.formats.tables.rows import (
    SAMPLE_ROWS,
    SPACES,
    Row,
    Table,
    filler,
    has_numeric_ends,
    is_comment,
    split_cells,
    split_rows,
    without_filler,
)
from seqgraph.formats.tables.values import is_note
from seqgraph.formats.weights import (
    NotANumberError,
    NumberParser,
    is_not_available,
    parse_number,
    parse_plain_numbers,
)
from seqgraph.runtime.notices import counted

_MAX_DIGITS = 19  # any such number fits in 64 unsigned bits
_MAX_DECIMAL_LENGTH = 32
_MAX_PADDING = 20

_HASHTAG = re.compile(r"#\w[^\r\n]*")
_HASHTAGS_CHECKED = 50
_EXCEL_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")


@dataclass(frozen=True)
class Grid:
    """Cell (i, j) is the `lengths[i, j]` bytes of `data` before `ends[i, j]`; `data` is `text`."""

    text: str
    sep: str
    data: Bytes
    ends: Int64s
    lengths: Int64s

    @classmethod
    def of(cls, text: str, sep: str, width: int, columns: Sequence[int]) -> Self | None:
        """The grid, if every line has `width` plain cells and fills those in `columns`."""
        if not sep.isascii():
            return None
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if sep == SPACES and "\t" in text:
            text = text.replace("\t", " ")
        if "#" in text or "%" in text or text.startswith("\n"):
            text = without_filler(text, sep)
        if '"' in text or (sep != "\t" and "\t" in text):
            return None
        return cls._split(text, sep, width, columns) or cls._split(
            _without_padding(without_filler(text, sep), sep), sep, width, columns
        )

    @classmethod
    def _split(cls, text: str, sep: str, width: int, columns: Sequence[int]) -> Self | None:
        data = np.frombuffer(text.encode(), dtype=np.uint8)
        line_ends = data == ord("\n")
        ends: Int64s = np.flatnonzero(line_ends | (data == ord(sep)))
        if not len(ends) or len(ends) != width * np.count_nonzero(line_ends):
            return None
        lengths = (np.diff(ends, prepend=-1) - 1).reshape(-1, width)
        ends = ends.reshape(-1, width)
        if not line_ends[ends[:, -1]].all():
            return None
        if not (lengths if sep == SPACES else lengths[:, columns]).all():
            return None
        if sep != SPACES and " " in text and _without_padding(text, sep) != text:
            return None
        return cls(text, sep, data, ends, lengths)

    def cells(self, column: int) -> list[str]:
        """The text of a column."""
        return self._all_cells[column :: self.ends.shape[1]]

    @cached_property
    def _all_cells(self) -> list[str]:
        return self.text[:-1].replace("\n", self.sep).split(self.sep)

    def integers(self, column: int) -> NDArray[np.integer] | None:
        """A column's values, if all are integers as Python prints them and fit in an int64.

        Library parsers take 007, +7 and 7 for one number, which would merge three nodes.
        """
        ends, lengths = self.ends[:, column], self.lengths[:, column]
        negative = self.data[ends - lengths] == ord("-") if "-" in self.text else None
        if negative is not None:
            lengths = lengths - negative
        longest, first_digits = int(lengths.max()), self.data[ends - lengths] - np.uint8(ord("0"))
        if longest > _MAX_DIGITS or first_digits.max() > 9 or not lengths.all():
            return None
        is_zero_first = first_digits == 0
        if np.any(is_zero_first & (lengths > 1)):
            return None
        digits = self._right_aligned(ends, lengths, "0") - np.uint8(ord("0"))
        if digits.max() > 9:
            return None
        values = _numbers(digits)
        if values.max() >= 2**63 or (negative is not None and np.any(is_zero_first & negative)):
            return None
        signed: NDArray[Any] = values.astype(np.int32 if longest < 10 else np.int64)
        return signed if negative is None else np.where(negative, -signed, signed)

    def decimals(self, column: int) -> Float64s | None:
        """A column's values, if all are digits with at most a sign, a point and an exponent."""
        ends, lengths = self.ends[:, column], self.lengths[:, column]
        if lengths.max() > _MAX_DECIMAL_LENGTH:
            return None
        cells = self._right_aligned(ends, lengths, " ").tobytes()
        if cells.translate(None, b" 0123456789.+-eE"):
            return None
        try:
            return np.frombuffer(cells, f"S{len(cells) // len(ends)}").astype(np.float64)
        except ValueError:
            return None

    def _right_aligned(self, ends: Int64s, lengths: Int64s, fill: str) -> Bytes:
        """A row of whole 8-byte words for each cell, with `fill` in front."""
        size = 8 * max(1, -(-int(lengths.max()) // 8))
        padded = np.concatenate([np.zeros(size, np.uint8), self.data])
        bytes_before: NDArray[Any] = np.ndarray(len(self.data), f"V{size}", padded, strides=(1,))
        cells = bytes_before[ends].view(np.uint8).reshape(-1, size) - np.uint8(ord(fill))
        keeping_last = np.arange(size, 0, -1) <= np.arange(size + 1)[:, None]
        cells *= keeping_last.view(np.uint8).take(lengths, axis=0)
        return cells + np.uint8(ord(fill))


def _numbers(digits: NDArray[Any]) -> UInt64s:
    """The value of each row of digits, which is used up; rows are whole words of eight.

    One multiplication joins every two neighbours: digits to pairs, those to fours, those to eights.
    """
    for width in (1, 2, 4):
        digits = digits.view(f"<u{2 * width}")
        digits *= (10**width << 8 * width) + 1
        digits >>= 8 * width
    return reduce(lambda high, low: high * 10**8 + low, digits.T)


def _without_padding(text: str, sep: str) -> str:
    """Drop the spaces around cells."""
    for padded, bare in {f" {sep}": sep, f"{sep} ": sep, " \n": "\n", "\n ": "\n"}.items():
        for _ in range(_MAX_PADDING):
            if padded not in text:
                break
            text = text.replace(padded, bare)
    return text.lstrip(" ")


class Scanner:
    """Reads the edges of one file whose layout is known; `folders` are its further columns."""

    def __init__(
        self,
        source: Source,
        layout: Layout,
        options: Options,
        parser: NumberParser,
        folders: Mapping[str, str],
    ) -> None:
        self.source, self.layout, self.roles = source, layout, layout.roles
        self.options, self.parser = options, parser
        self._folders = folders if max(self.roles.columns) >= layout.width else {}
        self._weight = layout.roles.weight  # until a cell turns out not to be a number
        # Above numeric ids, a second 0,1 is an edge and not the header again.
        has_ids = all(is_number(cell) for row in layout.sample for cell in row[:2])
        heading = [row for row in layout.heading.rows if not (has_ids and has_numeric_ends(row))]
        self._heading = {_spelled(row.cells) for row in heading}
        cells = [cell for row in heading for cell in row.cells[: headers.MAX_NAMES] if cell]
        self._heading_cells = {
            case(c) for c in cells for case in (str, str.lower, str.title, str.upper)
        }
        self._said: set[str] = set()

    def batches(self, table: Table, first_line: int) -> Iterator[Batch]:
        """The edges from `first_line` on."""
        if table.comments and not self.layout.heading.names:
            self._report_hashtags(Block(*table.comments[-1]))
        counts = CountLine.of(table, self.options)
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
            if filler(text, 0, self.layout.sep) != text:
                last = block
                yield self._by_grid(block) or self._by_row(block, blocks)
        if self.roles.by_values and not self._folders:
            lines = [text for _, text in last.lines() if not is_comment(text)]
            rows = [split_cells(text, self.layout.sep) for text in lines[-SAMPLE_ROWS:]]
            if len(lines) > SAMPLE_ROWS:
                self.roles.check(self.source, list(filter(None, rows)))

    def _settle(self, counts: CountLine, n_sampled: int) -> Batch:
        """The first row as an edge or, if it counts the others, the nodes that it declares."""
        row, n_nodes = counts.row, counts.n_nodes()
        if counts.stands_out and (n_nodes or self.options.header):
            taken = f"took {row.show()} as the numbers of nodes and edges"
            self.roles.report(
                self.source, [Guess(taken, "set --no-header if it is an edge", row.line)]
            )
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
        """Say so if one of the first comments in a block looks like an edge from a hashtag."""
        for match in islice(_HASHTAG.finditer(block.text), _HASHTAGS_CHECKED):
            before = block.text[max(0, match.start() - 1) : match.start()]
            cells = split_cells(match[0], self.layout.sep) if before in "\r\n" else None
            if cells and len(cells) == self.layout.width and not headers.named_ends(cells):
                skipped = f"skipped {excerpt(match[0].strip())} and similar lines as comments"
                line = block.line + count_line_ends(block.text[: match.start()])
                self._say_once(skipped, "quote a label that starts with #", line)
                return

    def _by_grid(self, block: Block) -> Batch | None:
        layout, roles = self.layout, self.roles
        width = max(layout.width, max(roles.ends) + 1)
        grid = None if self._folders else Grid.of(block.text, layout.sep, width, roles.ends)
        if grid is None or roles.time is not None or (ends := self._grid_ends(grid)) is None:
            return None
        batch = Batch(*ends, n_missing=len(ends[0]))
        if self._weight is not None and self._weight < width:
            if layout.data_key or (weights := self._grid_weights(grid, self._weight)) is None:
                return None
            batch = Batch(*ends, weights)
        if roles.direction is not None:
            batch = batch._replace(undirected=headers.undirected_types(grid.cells(roles.direction)))
        return batch

    def _grid_ends(self, grid: Grid) -> tuple[Labels, Labels] | None:
        """The labels, unless the header may be among them."""
        tail, head = self.roles.ends
        if (sources := grid.integers(tail)) is not None and (
            targets := grid.integers(head)
        ) is not None:
            header = self.layout.sep.join(self.roles.names)  # pandas' may be all digits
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
        rows = list(self._edges(split_rows(self.source, block, more, self.layout.sep), nodes))
        columns = [*(_column(rows, end) for end in roles.ends), nodes]
        integers = [found for found in map(as_integers, columns) if found is not None]
        sources, targets, lone = integers if len(integers) == 3 else map(_as_array, columns)
        batch = self._with_weights(Batch(sources, targets, nodes=lone), rows)
        if roles.direction is not None:
            batch = batch._replace(
                undirected=headers.undirected_types(_column(rows, roles.direction))
            )
        if roles.time is not None:
            times = (parse_number(cell) or 0 for cell in _column(rows, roles.time))
            batch = batch._replace(times=np.fromiter(times, np.float64))
        return batch

    def _edges(self, rows: Iterable[Row], nodes: list[str]) -> Iterator[Row]:
        """The rows that are edges. Those that are nodes go to `nodes`."""
        (tail, head), node, layout = self.roles.ends, self.roles.node, self.layout
        for row in rows:
            if self._folders:
                if self._is_heading(row):
                    continue
                row = with_folders(row, layout.width, self._folders)
            cells = row.cells
            is_whole = len(cells) > max(tail, head) and cells[tail] and cells[head]
            if (not is_whole or cells[head] in self._heading_cells) and self._is_heading(row):
                continue
            if is_whole:
                if len(cells) > layout.width + len(self._folders) and not self.options.columns:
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
        width, most = self.layout.width, 0 if self.layout.heading.header else 2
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
        try:
            return batch._replace(weights=self.parser.parse([c or "1" for c in cells], self.source))
        except NotANumberError as error:
            self._weight = None
            return batch._replace(fault=self.source.locate(str(error), rows[error.place].line))

    def _weight_cell(self, row: Row, column: int) -> str:
        if key := self.layout.data_key:
            value = rf"""["']{re.escape(key)}["']: (?:np\.\w+\()?([^\s,)}}]+)"""
            match = re.search(value, " ".join(row.cells[column:]))
            return match[1] if match else ""
        cell = _cell(row, column)
        is_remark = cell.startswith(("#", "%", "{")) and not _EXCEL_ERROR.fullmatch(cell)
        return "" if is_remark and not self.layout.heading.header else cell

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
