"""Writing TSV, CSV and Parquet.

CSV has a header, and Gephi's `type` column if the graph is undirected. TSV is bare, since that is
the one form which pandas, networkx and igraph all take.
"""

import io
import re
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from seqgraph.errors import FormatError
from seqgraph.formats.content import Names, Pairs
from seqgraph.formats.naming import escape_formulas
from seqgraph.formats.source import Options, Source
from seqgraph.formats.tables.columnar import UNDIRECTED
from seqgraph.formats.tables.labels import is_read_as_pairs
from seqgraph.formats.tables.matrix import find_matrix
from seqgraph.formats.tables.plan import plan_text
from seqgraph.formats.tables.rows import SAMPLE_ROWS, open_table
from seqgraph.formats.weights import is_not_available
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.notices import counted, notice

_NEEDS_QUOTES = {
    "\t": re.compile(r'^["#%\ufeff ]|[\t\r\n]| \Z'),
    ",": re.compile(r'^[#%\ufeff ]|[",\t\r\n]| \Z'),
}
Partitions = Mapping[str, NDArray[np.integer]]

_FORMATS = {"\t": "TSV", ",": "CSV"}


def lines(edges: Pairs, sep: str, bare: bool) -> Iterator[str]:
    """The lines of a table; `bare` is for standard output, where TSV never has a header."""
    if edges.communities:
        return _membership_lines(edges, edges.communities, sep, bare)
    cells = spelled(edges.nodes, sep)
    _report_isolated(edges, _FORMATS[sep])
    if sep == "\t":
        is_clear = _reads_back(_edge_rows(edges, cells, sep, ""), edges.weights is not None)
        if not is_clear:
            flags = "--no-header --separator tab"
            flags += " --columns 1,2 --weights 3" * (edges.weights is not None)
            remedy = f"read them with {flags}" if bare else "added a header"
            notice(f"the first edges could be misread as a header or a matrix: {remedy}")
        elif not (edges.directed or bare):
            notice("TSV does not record that edges are undirected: read it back with --undirected")
        if is_clear or bare:
            return _edge_rows(edges, cells, sep, "")

    names = ["source", "target"] + ["weight"] * (edges.weights is not None)
    # A type column also shows the header for what it is where a node is called "source".
    typed = not edges.directed or not {"source", "target"}.isdisjoint(cells)
    kind = sep + ("Directed" if edges.directed else "Undirected") if typed else ""
    return chain([sep.join(names + ["type"] * typed) + "\n"], _edge_rows(edges, cells, sep, kind))


def _membership_lines(members: Pairs, names: Names, sep: str, bare: bool) -> Iterator[str]:
    """The lines of a table of nodes and their communities."""
    nodes, communities = spelled(members.nodes, sep), spelled(names, sep)
    communities = [f'"{cell}"' if is_not_available(cell) else cell for cell in communities]
    lines = [f"{nodes[node]}{sep}{communities[group]}\n" for node, group, _ in members]
    if sep == "," or not (bare or not lines or is_read_as_pairs(_as_source(lines))):
        yield f"node{sep}community\n"
    yield from lines


def partition_lines(nodes: Names, partitions: Partitions, sep: str) -> Iterator[str]:
    """The lines of a table with a row for each node and a column for each partition."""
    yield sep.join(["node", *partitions]) + "\n"
    columns = [map(str, np.asarray(each).tolist()) for each in partitions.values()]
    yield from (sep.join(row) + "\n" for row in zip(spelled(nodes, sep), *columns, strict=True))


def write_parquet(pairs: Pairs, stream: IO[bytes]) -> None:
    """Write the columns source, target and any weight, or else node and community."""
    nodes = _arrow_labels(pairs.nodes)
    if pairs.communities:
        communities = _arrow_labels(pairs.communities).take(pairs.targets)
        columns = {"node": nodes.take(pairs.sources), "community": communities}
    else:
        _report_isolated(pairs, "Parquet")
        columns = {"source": nodes.take(pairs.sources), "target": nodes.take(pairs.targets)}
    if pairs.weights is not None:
        columns["weight"] = pairs.weights
    _write(columns, stream, None if pairs.directed else UNDIRECTED)


def write_partitions(nodes: Names, partitions: Partitions, stream: IO[bytes]) -> None:
    """Write Parquet with the column node, and one for each partition."""
    _write({"node": _arrow_labels(nodes), **partitions}, stream, None)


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
        notice("Parquet has no integers over 64 bits, so the labels are written as text")
    return arrow.array(names.checked(r"(?!)", "Parquet"), arrow.large_string())


def _edge_rows(edges: Pairs, cells: list[str], sep: str, kind: str) -> Iterator[str]:
    if edges.weights is None:
        return (f"{cells[u]}{sep}{cells[v]}{kind}\n" for u, v, _ in edges)
    return (f"{cells[u]}{sep}{cells[v]}{sep}{weight}{kind}\n" for u, v, weight in edges)


def spelled(names: Names, sep: str) -> list[str]:
    """Each label as a cell: escaped and quoted where it must be."""
    cells = names.checked(r"\A\Z|\x00", _FORMATS[sep])
    if names.labels.dtype == np.int64:
        return cells
    if names.are_digit_strings:
        notice(
            f"{_FORMATS[sep]} does not record that labels such as {cells[0]!r} are text, "
            "so they will be read back as integers; GraphML and .npz do"
        )
    if sep == ",":
        cells = escape_formulas(cells)
    needs_quotes = _NEEDS_QUOTES[sep].search
    return ['"' + cell.replace('"', '""') + '"' if needs_quotes(cell) else cell for cell in cells]


def _report_isolated(edges: Pairs, format: str) -> None:
    """Say that a table of edges in this format loses the nodes that have none."""
    isolated = np.ones(len(edges.nodes.labels), dtype=np.bool_)
    isolated[edges.sources] = isolated[edges.targets] = False
    if count := int(np.count_nonzero(isolated)):
        notice(
            f"{format} cannot hold isolated nodes: left out {counted(count, 'node')}; "
            "GraphML, GEXF, Matrix Market and .npz keep them"
        )


def _reads_back(lines: Iterator[str], weighted: bool) -> bool:
    """Whether the reader would find tabs, and edges with these columns from the first line on."""
    source = _as_source(list(islice(lines, SAMPLE_ROWS)))
    try:
        table = open_table(source, None)
        if not table.sample:
            return True
        plan = plan_text(source, table, Options(), {}, {})
    except FormatError:
        return False
    is_plain = table.sep == "\t" and plan.first_line == 1 and not find_matrix(table, Options())
    return is_plain and plan.roles.ends == (0, 1) and (plan.roles.weight == 2 or not weighted)


def _as_source(lines: list[str]) -> Source:
    return Source(io.BytesIO("".join(lines).encode()), "output.tsv")
