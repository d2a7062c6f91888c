"""Files with a node's neighbours on each line: networkx's adjacency lists, SIF and METIS.

The first two do not record whether the graph is directed, so each edge is an arc, as in an edge
list. METIS has a header `nodes edges [format [constraints]]`, then the neighbours of nodes 1..n.
"""

import re
from array import array
from collections.abc import Iterable, Iterator

import numpy as np

from seqgraph.arrays import Int32s
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, parse_labels
from seqgraph.formats.source import Block, Options, Source, excerpt
from seqgraph.formats.weights import Weighing

_INTEGERS = re.compile(r"-?[0-9]++\s*+:?[-0-9\s,;]*+")
_SIF_HEADER = re.compile(
    r"(?i)(source|from|(node|participant|gene|protein)[ _]?[1a])\t(interaction|relation|type|edge)"
)
_CHECK_EVERY = 1 << 16

_HEADER = re.compile(r"([0-9]{1,30})\s+([0-9]{1,30})(?:\s+([01]{1,3})(?:\s+([0-9]{1,6}))?)?")
_HINT = "if the file is a list of edges, set --format edgelist"


def read_adjlist(source: Source, options: Options) -> Listing:
    """Read lines of a node and its neighbours. Commas may separate integers, as in `0: 1, 2`."""
    return _listing(source, options, _adjlist_rows(source, options.separator))


def read_sif(source: Source, options: Options) -> Listing:
    """Read lines of a node, a kind of relation, and the nodes that it has this relation to."""
    return _listing(source, options, _sif_rows(source, options.separator))


def has_only_pairs(head: str) -> bool:
    """Whether each line has two fields, so that the text cannot be SIF but may be an edge list."""
    separator = _sif_separator(head)
    return all(len(_fields(text, separator)) == 2 for text in _sample(head))


def _adjlist_rows(source: Source, separator: str | None) -> Iterator[list[str]]:
    sample = _sample(source.head)
    is_numeric = separator is None and all(map(_INTEGERS.fullmatch, sample))
    has_only_commas = all(len(text.split()) == 1 and re.search("[,;]", text) for text in sample)
    if has_only_commas and not (separator or is_numeric):
        raise source.error("no line has a space; if the separator is a comma, set --separator")
    for line, text in _data_lines(source.lines()):
        if is_numeric and _INTEGERS.fullmatch(text):
            text = re.sub("[:,;]", " ", text)
        fields = _fields(re.split(r"\s#(?!\S)", text, maxsplit=1)[0], separator)
        if len(fields) > 1 and fields[1].startswith("{"):
            raise source.error(
                "this looks like networkx's multiline adjacency list, which seqgraph does not "
                "read; save the graph with write_graphml",
                line,
            )
        yield fields


def _sif_rows(source: Source, separator: str | None) -> Iterator[list[str]]:
    """The rows without their relation. Under a header, further columns are not targets."""
    separator, end = separator or _sif_separator(source.head), None
    for number, (line, text) in enumerate(_data_lines(source.lines())):
        fields = _fields(text, separator)
        if len(fields) == 2:
            raise source.error(
                f"expected a node, a relation and its targets, not {excerpt(text)}; where a file "
                "has tabs only tabs separate the names, unless --separator is set",
                line,
            )
        if separator is None and "\t" in text and " " in text:
            raise source.error(
                "this line has tabs, but the earlier ones have none; set --separator", line
            )
        if number == 0 and _SIF_HEADER.match("\t".join(fields)):
            source.notice("took this line as a header", line)
            end = 3
            continue
        yield fields[:1] + fields[2:end]


def _listing(source: Source, options: Options, rows: Iterable[list[str]]) -> Listing:
    Weighing(options.weights, source).none()
    numbering, sources, targets = Numbering(), array("i"), array("i")
    next_check = _CHECK_EVERY
    for node, *neighbours in filter(None, rows):
        sources.extend([numbering[node]] * len(neighbours))
        targets.extend(map(numbering.__getitem__, neighbours))
        if len(numbering) + len(targets) > next_check:
            source.check_size(len(numbering), len(targets))
            next_check += _CHECK_EVERY
    return Listing(parse_labels(numbering), np.asarray(sources), np.asarray(targets), directed=True)


def _sif_separator(head: str) -> str | None:
    """Names may hold spaces in a file that has tabs."""
    return "\t" if any("\t" in text for text in _sample(head)) else None


def _sample(head: str) -> list[str]:
    lines = ((line, text.strip()) for line, text in Block(1, head).lines())
    return [text for _, text in _data_lines(lines)]


def _data_lines(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    return ((line, text) for line, text in lines if text and text[0] not in "#%")


def _fields(text: str, separator: str | None) -> list[str]:
    if separator in (None, " "):
        return re.findall(r"[^ \t]+", text)
    return [field for field in map(str.strip, text.split(separator)) if field]


def read_metis(source: Source, options: Options) -> Listing:
    """Read an undirected graph, in which an empty line is a node without neighbours."""
    lines = ((line, text) for line, text in source.lines() if not text.startswith(("%", "#")))
    top, text = next((pair for pair in lines if pair[1]), (1, ""))
    if not (fields := _HEADER.fullmatch(text)):
        raise source.error(f"{excerpt(text)} is not a METIS header; {_HINT}", top)
    n_nodes, n_edges = int(fields[1]), int(fields[2])
    source.check_size(n_nodes, n_edges, top)
    has_sizes, has_node_weights, weighted = (flag == "1" for flag in (fields[3] or "").zfill(3))
    n_node_values = has_sizes + has_node_weights * max(1, int(fields[4] or 1))

    weighing = Weighing(options.weights, source)
    if not weighted:
        weighing.none()
    has_weights = weighted and weighing.wants_values()

    degrees, neighbours, values = array("i"), array("i"), array("d")
    for line, text in lines:
        if len(degrees) < n_nodes:
            words = text.split()[n_node_values:]
            row = _read_neighbours(source, line, words, n_nodes, weighted)
            degrees.append(len(row))
            neighbours.extend(row)
            try:
                values.extend(map(float, words[1::2] if has_weights else ()))
            except ValueError:
                weighing.reject(f"a weight on line {line} is not a number")
                has_weights = False
        elif text:
            raise source.error(f"the header declares only {n_nodes:,} nodes; {_HINT}", line)

    sources = np.repeat(np.arange(len(degrees), dtype=np.int32), np.asarray(degrees))
    targets = np.asarray(neighbours) - 1
    _check_ends(source, top, n_edges, sources, targets)
    nodes = np.arange(1, n_nodes + 1)
    weights = weighing.of_values(np.asarray(values), "the edges' values") if has_weights else None
    kept = sources <= targets if weights is None else slice(None)  # the two ends may disagree
    return Listing(nodes, sources[kept], targets[kept], False, weights, two_way=True)


def _check_ends(source: Source, line: int, n_edges: int, sources: Int32s, targets: Int32s) -> None:
    n_loops = np.count_nonzero(sources == targets)
    if not len(targets) - n_loops <= 2 * n_edges <= len(targets) + n_loops:
        raise source.error(
            f"{n_edges:,} edges, each listed at both ends, do not match the {len(targets):,} "
            f"neighbours that follow, so the file may be truncated; {_HINT}",
            line,
        )
    forward = sources.astype(np.int64) << 32 | targets
    backward = targets.astype(np.int64) << 32 | sources
    if not np.array_equal(np.sort(forward), np.sort(backward)):
        raise source.error(f"some edges are listed at only one of their ends; {_HINT}")


def _read_neighbours(
    source: Source, line: int, words: list[str], n_nodes: int, weighted: bool
) -> list[int]:
    if weighted and len(words) % 2:
        raise source.error(f"the last neighbour has no weight; {_HINT}", line)
    try:
        row = list(map(int, words[:: 1 + weighted]))
    except ValueError:
        row = [0]
    if row and not 1 <= min(row) <= max(row) <= n_nodes:
        raise source.error(
            f"expected neighbours from 1 to {n_nodes:,}, not {excerpt(' '.join(words))}; {_HINT}",
            line,
        )
    return row
