"""Matrix Market. Nodes are 1..n, unless comments of the form `%node "ann"` give their labels.

SciPy's reader is not used: it refuses the one-% banner of many published files, and reads neither
a stream that has been looked at nor the comments.
"""

import io
import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Float64s, Int32s, Int64s, Labels
from seqgraph.formats.adjacency import check_shape
from seqgraph.formats.content import Pairs
from seqgraph.formats.listing import Listing
from seqgraph.formats.source import Block, Options, Source, excerpt
from seqgraph.formats.weights import Weighing
from seqgraph.graph import label_array

BANNER = re.compile(r"(?i)\s*%+ ?MatrixMarket\b")
_KIND = re.compile(
    r"(?i)\s+matrix\s+(coordinate|array)\s+(pattern|real|double|(?:unsigned-)?integer|complex)"
    r"(?:\s+(general|symmetric|skew-symmetric|hermitian))?\s*"
)
_NO_ENTRIES = re.compile(r"(?:\s++|%[^\r\n]*+)*+")
_LABEL = re.compile(r'%(node|community) (-?\d+|".*")')


class _Banner(NamedTuple):
    dense: bool
    n_values: int
    symmetry: str
    shape: tuple[int, int]
    n_entries: int
    labels: dict[str, list[int | str]]
    line: int


def read(source: Source, options: Options) -> Listing:
    """Read a matrix; a general one is directed, and a stored zero is no edge."""
    header, blocks = _read_header(source)
    check_shape(source, header.shape, options.bipartite)
    rows, columns, values = _read_entries(source, header, blocks)
    weights = _weights(header, values, Weighing(options.weights, source))
    general = header.symmetry == "general"
    nodes = _labels(source, header, "node", header.shape[0])
    if not options.bipartite:
        return Listing(nodes, rows, columns, general, weights, two_way=not general)
    if not general:
        raise source.error("a symmetric matrix cannot be bipartite; leave out --bipartite")
    return Listing.bipartite(nodes, np.arange(1, header.shape[1] + 1), rows, columns, weights)


def read_memberships(source: Source) -> Iterator[tuple[object, object]]:
    """Read a matrix with a row for each node and a column for each community."""
    header, blocks = _read_header(source)
    rows, columns, _ = _read_entries(source, header, blocks)
    nodes = _labels(source, header, "node", header.shape[0])
    communities = _labels(source, header, "community", header.shape[1])
    return zip(nodes[rows].tolist(), communities[columns].tolist(), strict=True)


def lines(pairs: Pairs) -> Iterator[str]:
    """The lines of a matrix; of a symmetric one, the lower triangle."""
    field = "pattern" if pairs.weights is None else "real"
    symmetry = "general" if pairs.directed else "symmetric"
    yield f"%%MatrixMarket matrix coordinate {field} {symmetry}\n"
    for kind, names in zip(("node", "community"), pairs.names.values(), strict=False):
        labels = names.labels.tolist()
        if any(type(label) is not int for label in labels):
            labels = names.spellings
        if labels != list(range(1, len(labels) + 1)):
            yield from (f"%{kind} {json.dumps(label)}\n" for label in labels)
    yield f"{pairs.shape[0]} {pairs.shape[1]} {len(pairs.sources)}\n"
    for source, target, weight in pairs:
        entry = f"{source + 1} {target + 1}" if pairs.directed else f"{target + 1} {source + 1}"
        yield f"{entry}\n" if weight is None else f"{entry} {weight}\n"


def _read_header(source: Source) -> tuple[_Banner, Iterator[Block]]:
    """The banner, the comments and the size line, and the text after them."""
    banner = BANNER.match(source.head)
    first_line = re.split(r"[\r\n]", source.head[banner.end() :], maxsplit=1)[0] if banner else ""
    if not (kind := _KIND.fullmatch(first_line)):
        raise source.error(
            'expected a banner such as "%%MatrixMarket matrix coordinate pattern general"; '
            "if the file is a plain list of edges, set --format edgelist",
            1,
        )
    dense, symmetry = kind[1].lower() == "array", (kind[3] or "general").lower()
    n_values = {"pattern": int(dense), "complex": 2}.get(kind[2].lower(), 1)

    labels: dict[str, list[int | str]] = {}
    blocks = source.blocks()
    for block in blocks:
        for line, raw in block.lines():
            text = raw.strip()
            if label := _LABEL.fullmatch(text):
                with suppress(ValueError):
                    labels.setdefault(label[1], []).append(json.loads(label[2]))
            elif text and not text.startswith("%"):
                shape, n_entries = _read_sizes(source, text, line, dense, symmetry)
                header = _Banner(dense, n_values, symmetry, shape, n_entries, labels, line)
                return header, chain([block.from_line(line + 1)], blocks)
    raise source.error("the file ends before the line with the matrix's size")


def _read_sizes(
    source: Source, text: str, line: int, dense: bool, symmetry: str
) -> tuple[tuple[int, int], int]:
    expected = "rows and columns" if dense else "rows, columns and entries"
    if not re.fullmatch(r"[0-9]{1,30}(\s+[0-9]{1,30})" + ("" if dense else "{2}"), text):
        raise source.error(f"expected the numbers of {expected}, not {excerpt(text)}", line)
    rows, columns, *entries = map(int, text.split())
    if symmetry != "general" and rows != columns:
        raise source.error(f"a {symmetry} matrix must be square, not {rows} by {columns}", line)
    if dense and symmetry != "general":
        entries = [rows * (rows + (-1 if symmetry == "skew-symmetric" else 1)) // 2]
    n_entries = entries[0] if entries else rows * columns
    source.check_size(max(rows, columns), n_entries, line)
    return (rows, columns), n_entries


def _read_entries(
    source: Source, header: _Banner, blocks: Iterator[Block]
) -> tuple[Int32s, Int32s, Float64s]:
    """The rows and columns, from 0, of the entries that are not zero, and their values."""
    found, found_values = [np.empty((0, 2), np.int32)], [np.empty((0, header.n_values))]
    count = 0
    for block in blocks:
        numbers = _read_numbers(source, header, block)
        if count + len(numbers) > header.n_entries:
            raise source.error(
                f"there are more entries than the {header.n_entries:,} declared", header.line
            )
        values = numbers if header.dense else numbers[:, 2:]
        kept = values.any(axis=1) if header.n_values else slice(None)
        places = _dense_places(header, count, len(numbers)) if header.dense else numbers[:, :2] - 1
        found.append(places[kept].astype(np.int32))
        found_values.append(values[kept].copy())
        count += len(numbers)
    if count < header.n_entries:
        raise source.error(
            f"{header.n_entries:,} entries are declared but {count:,} follow; is it truncated?",
            header.line,
        )
    rows, columns = np.concatenate(found).T
    return rows, columns, np.concatenate(found_values)


def _weights(header: _Banner, values: Float64s, weighing: Weighing) -> Float64s | None:
    if not header.n_values:
        weighing.none()
    elif values[:, 1:].any():
        weighing.reject("the matrix is complex")
    elif header.symmetry == "skew-symmetric":  # of opposite arcs the larger stands
        return weighing.of_values(np.abs(values[:, 0]), "the matrix's absolute values")
    else:
        return weighing.of_values(values[:, 0], "the matrix's values")
    return None


def _read_numbers(source: Source, header: _Banner, block: Block) -> Float64s:
    """A block's entries as rows of numbers, or the error of the first line that has none."""
    numbers = _parse(block.text, header)
    if numbers is not None:
        return numbers
    line, text = next(pair for pair in block.lines() if _parse(pair[1], header) is None)
    place = "" if header.dense else "a row up to {:,}, a column up to {:,}, ".format(*header.shape)
    value = ("no value", "a value", "two values")[header.n_values]
    raise source.error(f"expected {place}{value}, but the line is {excerpt(text.strip())}", line)


def _parse(text: str, header: _Banner) -> Float64s | None:
    columns = range(header.n_values + (0 if header.dense else 2))
    if _NO_ENTRIES.fullmatch(text):
        return np.empty((0, len(columns)))
    try:
        numbers = np.loadtxt(io.StringIO(text, None), ndmin=2, usecols=columns, comments="%")
    except ValueError:
        return None
    places = numbers[:, :2]
    inside = (places >= 1) & (places <= header.shape) & (places == places.round())
    return numbers if header.dense or inside.all() else None


def _dense_places(header: _Banner, start: int, count: int) -> Int64s:
    """Where an array's entries stand: column by column, and below the diagonal if symmetric."""
    n_rows, n_columns = header.shape
    first_rows = np.zeros(n_columns, dtype=np.int64)
    if header.symmetry != "general":
        first_rows = np.arange(n_columns) + (header.symmetry == "skew-symmetric")
    column_ends = np.cumsum(n_rows - first_rows)
    entries = np.arange(start, start + count)
    columns = np.searchsorted(column_ends, entries, side="right")
    return np.column_stack([n_rows - (column_ends[columns] - entries), columns])


def _labels(source: Source, header: _Banner, kind: str, count: int) -> Labels:
    labels = header.labels.get(kind, [])
    if len(set(labels)) == len(labels) == count and len(set(map(type, labels))) == 1:
        return label_array(labels)
    if labels:
        source.notice(
            f"the %{kind} comments do not name each {kind} once, so numbers are used as labels"
        )
    return np.arange(1, count + 1)
