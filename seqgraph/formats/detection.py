"""Telling a file's format: by what it starts with, and failing that by its extension."""

import re

from seqgraph.formats.matrix_market import BANNER
from seqgraph.formats.source import Source
from seqgraph.limits import check_choice

FORMATS = ("edgelist", "mtx", "metis", "pajek", "gml", "graphml", "gexf", "npz")

_ALIASES = {
    **dict.fromkeys(("csv", "tsv", "txt", "edges", "snap", "konect"), "edgelist"),
    **dict.fromkeys(("mm", "matrixmarket", "matrix-market", "matrix_market"), "mtx"),
    **dict.fromkeys(("net", "paj"), "pajek"),
    "graph": "metis",
}
_BY_SUFFIX = {".graph": "metis", **{f".{name}": name for name in FORMATS}}

_COMMENTS = r"(?:\s*+[%#][^\r\n]*+)*+\s*+"
_XML_PROLOGUE = r"(?>\s*+(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*)?>))*+\s*+"
_GML_PROLOGUE = rf'(?:{_COMMENTS}(?:creator|version|comment)\s++(?:"[^"]*+"|\S++))*+{_COMMENTS}'
_SIGNATURES = {
    "graphml": rf"{_XML_PROLOGUE}<(\w+:)?graphml[\s>]",
    "gexf": rf"{_XML_PROLOGUE}<(\w+:)?gexf[\s>]",
    "pajek": rf"{_COMMENTS}\*(vertices\s+[0-9]|network\b)",
    "gml": rf"{_GML_PROLOGUE}graph\s*\[\s*(\w+\s|\]|#)",
}
_FOREIGN = {
    "a web page, as a failed download leaves": r"\s*<(!doctype html|html[\s>])",
    "XML other than GraphML and GEXF": r"\s*<(\?xml|!DOCTYPE)\s",
    "JSON": r'\s*(\{\s*"[^"]*"\s*:|\[\s*[\[{])',
    "a Graphviz file": r'\s*(strict\s+)?(di)?graph\s+("[^"]*"|\w+)?\s*\{',
    "a GDF file": r"nodedef>",
    "a UCINET file": r"\s*dl[\s,]+n\s*=",
    "a Git LFS pointer in place of the data": r"version https://git-lfs",
}


def find_format(source: Source, format: str | None) -> str:
    """One of FORMATS: the one that the user named, or else the one that the file has."""
    if format is not None:
        name = format.lower().lstrip(".") if isinstance(format, str) else format
        return check_choice("format", _ALIASES.get(name, name), FORMATS)
    if source.suffix == ".npz":
        return "npz"
    if not source.head.strip():
        return "edgelist"
    if BANNER.match(source.head):
        return "mtx"
    if source.suffix in (".csv", ".tsv") and not source.head.lstrip().startswith("<!"):
        return "edgelist"
    if found := _first_match(_SIGNATURES, source.head) or _BY_SUFFIX.get(source.suffix):
        return found
    if kind := _first_match(_FOREIGN, source.head):
        raise source.error(
            f"this looks like {kind}, and seqgraph reads {', '.join(FORMATS)}; "
            "convert it, or set --format"
        )
    return "edgelist"


def _first_match(patterns: dict[str, str], head: str) -> str | None:
    flags = re.IGNORECASE | re.DOTALL
    return next((name for name, start in patterns.items() if re.match(start, head, flags)), None)
