"""Pajek: *Vertices, then *Edges, *Arcs, their list forms or *Matrix.

As in igraph, text before *Vertices and sections of other names are skipped, and the sign of a
vertex number is ignored. Infomap's *Links are edges.
"""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import is_number, parse_labels
from seqgraph.formats.source import Options, Source, excerpt
from seqgraph.formats.weights import Weighing

_VERTICES = re.compile(r"(?i)\*vertices\s+([0-9]{1,30})(?:\s+([0-9]{1,30}))?\s*([%#].*)?")
_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?!\S)|(\S+))?')
_NODE_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_LINKS = ("*edges", "*links", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_NOT_FINITE = ("nan", "inf", "-inf")


@dataclass
class _Network:
    """What has been read so far. Vertices are numbered from 1."""

    source: Source
    n_nodes: int
    n_first_mode: int
    section: str = "*vertices"
    sections: set[str] = field(default_factory=set)
    names: dict[int, str] = field(default_factory=dict)
    ends: array = field(default_factory=lambda: array("i"))
    weights: array = field(default_factory=lambda: array("d"))
    undirected: array = field(default_factory=lambda: array("b"))
    matrix_cells: int = 0

    def start(self, section: str, line: int | None) -> None:
        """End the present section and start another."""
        if self.section == "*matrix" and self.matrix_cells < self._matrix_size:
            raise self.source.error("the matrix is truncated", line)
        self.section, self.matrix_cells = section, 0
        self.sections.add(section)

    def add_line(self, line: int, text: str) -> None:
        words = text.split()
        if self.section == "*vertices":
            number, quoted, bare = _VERTEX.match(text).groups()  # type: ignore[union-attr]
            self.names[self._vertex(number, line)] = quoted or bare or number
        elif self.section == "*matrix":
            self._add_cells(words, line)
        elif self.section in ("*edgeslist", "*arcslist"):
            for word in words[1:]:
                self._add(self._vertex(words[0], line), self._vertex(word, line), 1)
        elif self.section in _LINKS:
            words = words[words[0].endswith(":") :]  # the number of a relation
            tail, head, third = [*words, "", "", ""][:3]
            has_value = is_number(third) or third.lower() in _NOT_FINITE  # or else `c Red`, say
            weight = _value(third) if has_value else 1
            self._add(self._vertex(tail, line), self._vertex(head, line), weight)

    def _add_cells(self, words: list[str], line: int) -> None:
        """A two-mode matrix has a row for each vertex of one mode and a column for the others."""
        for word in words:
            if not is_number(word) or self.matrix_cells == self._matrix_size:
                raise self.source.error(f"{excerpt(word)} does not belong in the matrix", line)
            row, column = divmod(self.matrix_cells, self.n_nodes - self.n_first_mode)
            self.matrix_cells += 1
            if value := _value(word):
                self._add(row + 1, self.n_first_mode + column + 1, value)

    @property
    def _matrix_size(self) -> int:
        return (self.n_first_mode or self.n_nodes) * (self.n_nodes - self.n_first_mode)

    def _add(self, tail: int, head: int, weight: float) -> None:
        is_arc = not self.n_first_mode if self.section == "*matrix" else "arcs" in self.section
        self.ends.extend((tail - 1, head - 1))
        self.weights.append(weight)
        self.undirected.append(not is_arc)

    def _vertex(self, word: str, line: int) -> int:
        digits = word[word.startswith(("-", "+")) :]
        if not (digits.isdecimal() and len(digits) < 30 and 1 <= int(digits) <= self.n_nodes):
            raise self.source.error(
                f"expected a vertex number from 1 to {self.n_nodes:,}, not {excerpt(word)}", line
            )
        return int(digits)


def read(source: Source, options: Options) -> Listing:
    """Read the one network of a file. It is directed if it has any arc."""
    lines = (pair for pair in source.lines() if pair[1] and pair[1][0] not in "%#")
    network = _find_network(source, lines)
    for line, text in lines:
        keyword = _keyword(text)
        if keyword is None:
            network.add_line(line, text)
        elif keyword not in ("*network", "*vertices"):
            network.start(keyword, line)
        elif keyword == "*network" or network.section not in _NODE_DATA:
            raise source.error("a second network starts here; save each in its own file", line)
    if unknown := sorted(network.sections.difference(_LINKS, _NODE_DATA)):
        listed = ", ".join(map(excerpt, unknown[:5]))
        if not network.ends:
            raise source.error(f"expected *Edges or *Arcs, not {listed}")
        source.notice(f"skipped the section {listed}, which is not part of Pajek")
    network.start("", None)

    sources, targets = np.asarray(network.ends).reshape(-1, 2).T
    weighing = Weighing(options.weights, source)
    weights = weighing.of_values(np.asarray(network.weights), "the values of the lines")
    has_arcs = not network.sections.isdisjoint(("*arcs", "*arcslist"))
    listing = Listing(_labels(network), sources, targets, has_arcs, weights)
    return listing.with_directions(np.asarray(network.undirected, dtype=np.bool_))


def _find_network(source: Source, lines: Iterator[tuple[int, str]]) -> _Network:
    """Read up to the network's *Vertices; a partition or a vector has such a line too."""
    section = ""
    for line, text in lines:
        keyword = _keyword(text)
        if keyword in _LINKS or (keyword == "*vertices" and section not in _NODE_DATA):
            if not (sizes := _VERTICES.fullmatch(text)):
                raise source.error(
                    f"expected *Vertices and their number, not {excerpt(text)}; or set --format",
                    line,
                )
            source.check_size(int(sizes[1]), 0, line)
            return _Network(source, int(sizes[1]), min(int(sizes[2] or 0), int(sizes[1])))
        section = keyword or section
    raise source.error("there is no *Vertices line; if this is not a Pajek file, set --format")


def _keyword(text: str) -> str | None:
    return re.split(r"[\s:]", text, maxsplit=1)[0].lower() if text[0] == "*" else None


def _labels(network: _Network) -> Labels:
    if network.names:
        names = [network.names.get(n, str(n)) for n in range(1, network.n_nodes + 1)]
        if len(set(names)) == len(names):
            return parse_labels(names)
        network.source.notice("the labels are not unique, so the vertex numbers are used")
    return np.arange(1, network.n_nodes + 1)


def _value(number: str) -> float:
    return float(number.replace(",", "."))
