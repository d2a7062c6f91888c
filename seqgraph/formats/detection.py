"""Telling a file's format: by what it starts with, and failing that by its extension.

Some formats are known only so that they can be refused: read as edges, they would be a wrong graph.
"""

import re
from itertools import islice

from seqgraph.errors import FormatError
from seqgraph.formats.files.adjacency_lists import has_only_pairs
from seqgraph.formats.files.matrix_market import BANNER
from seqgraph.formats.naming import is_number
from seqgraph.formats.source import Source
from seqgraph.limits import check_choice

_BINARY = ("npz", "mat", "parquet", "xlsx")
FORMATS = (
    *("edgelist", "adjlist", "sif", "mtx", "metis", "pajek", "gml", "graphml", "gexf", "json"),
    *_BINARY,
)

_ALIASES = {
    **dict.fromkeys(("csv", "tsv", "txt", "edges", "snap", "konect", "ncol"), "edgelist"),
    **dict.fromkeys(("mm", "matrixmarket", "matrix-market", "matrix_market"), "mtx"),
    **dict.fromkeys(("net", "paj"), "pajek"),
    **dict.fromkeys(("node-link", "node_link"), "json"),
    **{"graph": "metis", "matlab": "mat", "excel": "xlsx"},
}
_BY_SUFFIX = {
    ".graph": "metis",
    **{f".{name}": name for name in ("adjlist", "mtx", "metis", "pajek", "gml", "graphml", "gexf")},
}

_COMMENTS = r"(?:\s*+[%#][^\r\n]*+)*+\s*+"
_XML_PROLOGUE = r"(?>\s*+(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*)?>))*+\s*+"
_GML_PROLOGUE = (
    rf'(?:{_COMMENTS}(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[^\s\[]++)){{0,20}}+{_COMMENTS}'
)
_TITLE = r"(?:[^\r\n]*+\s++){1,100}?"
_SIGNATURES = {
    "graphml": rf"{_XML_PROLOGUE}<(\w+:)?graphml[\s>]",
    "gexf": rf"{_XML_PROLOGUE}<(\w+:)?gexf[\s>]",
    "gml": rf"{_GML_PROLOGUE}graph\s*\[\s*(\w+[\s\[]|\]|#)",
    "json": r'\s*\{\s*"[^"]*"\s*:',
    "pajek": rf"{_COMMENTS}\*(vertices\s+[0-9]|network\b)|{_TITLE}\*vertices +[0-9]",
    "adjlist": r"#[^\r\n]*+\s++# GMT \w{3} \w{3} ",  # what networkx writes first
}

_C_COMMENTS = r"(?>\s*+(?:(?://|#)[^\r\n]*+|/\*.*?\*/))*+\s*+"
_DOT, _LGL = "a Graphviz DOT file", "an LGL file"
_FOREIGN_SIGNATURES = {
    "a web page, perhaps from a failed download": r"\s*<(!doctype html|html[\s>])",
    "XML other than GraphML and GEXF": r"\s*<(\?xml|!DOCTYPE)\s",
    "JSON other than a node-link object": r"\s*\[\s*[\[{]",
    _DOT: rf'{_C_COMMENTS}(strict\s+)?(di)?graph(\s*"[^"]*"|\s+[\w.]+)?{_C_COMMENTS}\{{',
    "a GDF file": r"\s*nodedef>",
    "a UCINET file": r"\s*dl[\s,]+(n|nr|nc|nm|format)(\s*=|\s+\d+[\s,]+(format|labels|data)\b)",
    "a DIMACS file": r"\s*+(c\b[^\r\n]*+\s*+)*+p\s+(edges?|col|sp|max|min|tw)\s+\d+\s+\d+\s",
    "a LEDA file": rf"{_C_COMMENTS}LEDA\.GRAPH\s",
    "a Tulip file": r'\s*\(tlp\s+"',
    "a VNA file": r"\s*\*(node|tie) data\s",
    "a graph6 file": r">>(graph|sparse|digraph)6<<",
    "an RDF file": r"\s*(@prefix\s+\S*:|<\w+:[^\s>]*>\s+<\w+:[^\s>]*>\s[^\r\n]*\.[ \t]*[\r\n])",
    "Octave's text format": r"# Created by Octave[^\r\n]*\s+# name:",
    "a Git LFS pointer in place of the data": r"version https://git-lfs",
}
_FOREIGN_SUFFIXES = {
    **dict.fromkeys((".dot", ".gv"), _DOT),
    **dict.fromkeys((".g6", ".s6", ".d6"), "a graph6 file"),
    **dict.fromkeys((".rb", ".rua", ".rsa", ".psa", ".pua"), "a Harwell-Boeing file"),
    **dict.fromkeys((".rds", ".rda", ".rdata"), "R's own format"),
    **dict.fromkeys((".feather", ".arrow"), "an Arrow file"),
    ".gt": "a graph-tool file",
    ".lgl": _LGL,
    ".tgf": "a Trivial Graph Format file",
}
_SAMPLE_LINES = 1000


def find_format(source: Source, format: str | None) -> str:
    """One of FORMATS: the one that the user named, or else the one that the file has."""
    if format is not None:
        return check_format(format)
    if source.suffix[1:] in _BINARY:
        return source.suffix[1:]
    if (kind := _FOREIGN_SUFFIXES.get(source.suffix)) and not _holds_edges(source):
        raise _refusal(source, kind)
    head, suffix = source.head, source.suffix
    if not head.strip():
        return "edgelist"
    if BANNER.match(head):
        return "mtx"
    if suffix in (".csv", ".tsv") and not head.lstrip().startswith("<!"):
        return "edgelist"
    if found := _first_match(_SIGNATURES, head) or _BY_SUFFIX.get(suffix):
        return found
    if kind := _first_match(_FOREIGN_SIGNATURES, head) or (_LGL if _is_lgl(head) else None):
        raise _refusal(source, kind)
    if suffix == ".json" and '"' in head:
        return "json"
    return "sif" if suffix == ".sif" and not has_only_pairs(head) else "edgelist"


def check_format(format: str) -> str:
    """The one of FORMATS that the user means."""
    name = format.lower().lstrip(".") if isinstance(format, str) else format
    return check_choice("format", _ALIASES.get(name, name), FORMATS)


def _refusal(source: Source, kind: str) -> FormatError:
    return source.error(
        f"this looks like {kind}, and seqgraph reads {', '.join(FORMATS)}; "
        "convert it, or set --format"
    )


def _holds_edges(source: Source) -> bool:
    """Whether a file is text in a format that is read, although its extension names another."""
    try:
        head = source.head
    except FormatError:
        return False
    lines = list(filter(None, map(str.strip, head.splitlines()[:_SAMPLE_LINES])))
    if BANNER.match(head) or _first_match(_SIGNATURES, head):
        return True
    is_tgf = source.suffix == ".tgf" and "#" in lines  # which stands between nodes and edges
    if is_tgf or _is_lgl(head, is_named_so=source.suffix == ".lgl"):
        return False
    rows = [line for line in lines if line[0] not in "#%"]
    widths = ({len(row.split(sep)) for row in rows} for sep in (None, *"\t,;|"))
    return any(1 not in each and (len(each) == 1 or each == {2, 3}) for each in widths)


def _first_match(patterns: dict[str, str], head: str) -> str | None:
    """The key of the first pattern with which the text starts, in any case."""
    flags = re.IGNORECASE | re.DOTALL
    return next((name for name, start in patterns.items() if re.match(start, head, flags)), None)


def _is_lgl(head: str, is_named_so: bool = False) -> bool:
    """LGL has `# node`, then a neighbour a line, perhaps with a weight.

    Edges under one-word comments look the same, until a comment names another section's neighbour.
    """
    if not head.startswith("# "):
        return False
    sections: dict[str, list[list[str]]] = {}
    for words in map(str.split, islice(filter(str.strip, head.splitlines()), _SAMPLE_LINES)):
        if len(words) == 2 and words[0] == "#":
            rows = sections.setdefault(words[1], [])
        elif sections and len(words) <= 2 and all(map(is_number, words[1:])):
            rows.append(words)
        else:
            return False
    filled = {node: [row[0] for row in rows] for node, rows in sections.items() if rows}
    if all(node in neighbours for node, neighbours in filled.items()):  # edges, grouped by source
        return False
    return is_named_so or any(
        not sections.keys().isdisjoint(neighbours) for neighbours in filled.values()
    )
