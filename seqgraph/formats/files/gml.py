"""GML, after Himsolt's "GML: A portable Graph File Format".

Nodes go by their labels if each has its own, and by their ids otherwise. Keys are case-sensitive,
and a repeated one makes a list. networkx's reader is not used: it refuses repeated edges, repeated
labels and any text that is not ASCII, all of which published files have.
"""

import html
import re
import sys
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from seqgraph.formats.files.elements import Elements, Value, plain_number
from seqgraph.formats.naming import is_integer
from seqgraph.formats.source import MAX_LINE, MAX_NESTING, Source, excerpt
from seqgraph.formats.weights import Weighing
from seqgraph.runtime.notices import counted

_TOKEN = re.compile(r'"[^"]*+"?|[\[\]]|#.*|[^\s\[\]"]++')
_ENTITY = re.compile(r"&(?:\w+|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});")
_GRAPH, _NODE, _EDGE = "graph", "graph.node", "graph.edge"
_STRUCTURE = {_GRAPH, _NODE, _EDGE, f"{_NODE}.id", f"{_EDGE}.source", f"{_EDGE}.target"}
_LIST_MARK = "_networkx_list_start"


class _Record(NamedTuple):
    """A list in brackets: the keys that lead to it, its plain values, and its first line."""

    path: str
    values: dict[str, Value]
    line: int

    def add(self, key: str, value: str) -> None:
        earlier = self.values.get(key)
        if isinstance(earlier, list):
            earlier.append(value)
        elif earlier is None:
            self.values[key] = [] if value == _LIST_MARK else value
        else:
            self.values[key] = [earlier, value]

    def in_lower_case(self) -> "_Record":
        values = {key.lower(): value for key, value in self.values.items()}
        return _Record(self.path.lower(), values, self.line)


def parse(source: Source, weighing: Weighing) -> Elements:
    """Read the one graph of a file."""
    records = [record for record in _records(source) if record.path.lower() in _STRUCTURE]
    if _ignores_case(records):
        source.notice(
            "GML spells keys such as `node` and `id` in lower case; took all keys as lower case"
        )
        records = [record.in_lower_case() for record in records]
    graphs, nodes, edges = (
        [record for record in records if record.path == path] for path in (_GRAPH, _NODE, _EDGE)
    )
    if len(graphs) != 1:
        raise source.error(f"expected one `graph [ ... ]`, but there are {len(graphs)}")
    elements = Elements(source, weighing)
    elements.directed = (_pop(source, graphs[0], "directed") or "").lower() in ("1", "true")
    _add_nodes(elements, nodes, edges)
    for edge in edges:
        ends = _pop(source, edge, "source"), _pop(source, edge, "target")
        number = elements.add_edge(*ends, elements.directed, edge.line)
        for name, value in edge.values.items():
            elements.set_edge_value(number, name, value)

    names = [name for name in ("label", "name") if name in elements.attributes]
    elements.label_attribute = next(filter(elements.can_label, names), None)
    if names and not elements.label_attribute:
        source.notice("the labels are missing or not unique, so the ids are used as labels")
    return elements


def _ignores_case(records: list[_Record]) -> bool:
    """Whether a key that a graph cannot do without occurs only in another case."""
    shapes = {(path, *values) for path, values, _ in records}
    keys = {f"{path}.{key}" for path, *names in shapes for key in names}
    keys |= {shape[0] for shape in shapes}
    return bool((_STRUCTURE - keys) & {key.lower() for key in keys})


def _add_nodes(elements: Elements, nodes: list[_Record], edges: list[_Record]) -> None:
    """A node that no edge needs to name may lack an id, and then gets one that is free."""
    ids = [_pop(elements.source, node, "id") for node in nodes]
    named = []
    if n_anonymous := ids.count(None):
        elements.source.notice(f"numbered {counted(n_anonymous, 'node')} without an id")
        named = [*ids, *(edge.values.get(end) for edge in edges for end in ("source", "target"))]
    taken = (int(id) for id in named if isinstance(id, str) and is_integer(id))
    free = map(str, count(max(taken, default=-1) + 1))
    for id, node in zip(ids, nodes, strict=True):
        elements.add_node(next(free) if id is None else id, node.line, node.values.items())


def _pop(source: Source, record: _Record, key: str) -> str | None:
    """Take out a value of which there can be only one."""
    value = record.values.pop(key, None)
    if not isinstance(value, list):
        return value
    source.notice(f"`{key}` is given more than once; took the first", record.line)
    return next(iter(value), None)


def _records(source: Source) -> Iterator[_Record]:
    """Each list as it closes."""
    nest, key = [_Record("", {}, 1)], None
    for line, token in _tokens(source):
        if key is None and token == "]" and len(nest) > 1:
            yield nest.pop()
        elif key is None and token[0] not in '"[]':
            key = sys.intern(token)
        elif key is None or token == "]":
            expected = f"a value for {excerpt(key)}" if key else "a key"
            raise source.error(f"expected {expected}, not {excerpt(token)}", line)
        elif token == "[":
            if len(nest) > MAX_NESTING:
                raise source.error(f"lists are nested beyond the limit of {MAX_NESTING}", line)
            nest.append(_Record(sys.intern(f"{nest[-1].path}.{key}".lstrip(".")), {}, line))
            key = None
        else:
            is_string = token[0] == '"'
            value = _ENTITY.sub(_character, token[1:-1]) if is_string else plain_number(token)
            nest[-1].add(key, value)
            key = None
    if len(nest) > 1:
        key = nest[-1].path.rpartition(".")[2]
        raise source.error(f"`{key} [` is never closed; is the file truncated?", nest[-1].line)


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    """Words, brackets and quoted strings, which may span lines."""
    unclosed: list[str] = []
    for block in source.blocks():
        if sum(map(len, unclosed)) > MAX_LINE:
            raise source.error(f"a string exceeds the limit of {MAX_LINE:,} characters", block.line)
        for line, text in block.lines():
            if unclosed and '"' not in text:
                unclosed.append(text)
                continue
            tokens = _TOKEN.findall("".join([*unclosed, text]))
            is_open = tokens and tokens[-1][0] == '"' and tokens[-1].count('"') == 1
            unclosed = [tokens.pop()] if is_open else []
            yield from ((line, token) for token in tokens if token[0] != "#")
    if unclosed:
        raise source.error(f"the string {excerpt(unclosed[0].strip())} is never closed")


def _character(entity: re.Match[str]) -> str:
    """html.unescape alone would drop control characters, which networkx writes this way."""
    code = entity[0][2:-1]
    is_byte = entity[0][1] == "#" and code.isdecimal() and int(code) < 256
    return chr(int(code)) if is_byte else html.unescape(entity[0])
