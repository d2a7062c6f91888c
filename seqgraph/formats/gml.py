"""GML. Nodes go by their labels if each has its own, and by their ids otherwise.

networkx's reader is not used: it refuses repeated edges, repeated labels and any text that is not
ASCII, all of which published files have.
"""

import html
import re
from collections.abc import Iterator

from seqgraph.formats.elements import Elements
from seqgraph.formats.source import MAX_NESTING, Source, excerpt

_TOKEN = re.compile(r'"[^"]*+"?|[\[\]]|#.*|[^\s\[\]"]++')
_ENTITY = re.compile(r"&(?:\w+|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});")


def parse(source: Source) -> Elements:
    """Read the one graph of a file."""
    elements, edges, n_graphs = Elements(source), [], 0
    for path, values, line in _lists(source):
        if path == ["graph", "node"]:
            id = elements.add_node(values.pop("id", None), line)
            for name, value in values.items():
                elements.attributes[name][id] = value
        elif path == ["graph", "edge"]:
            edges.append((values.get("source"), values.get("target"), line))
            elements.add_weight(values.get("weight", values.get("value", "")))
        elif path == ["graph"]:
            elements.directed = values.get("directed", "0").lower() in ("1", "true")
            n_graphs += 1
    if n_graphs != 1:
        raise source.error(f"expected one `graph [ ... ]`, but there are {n_graphs}")
    for tail, head, line in edges:
        elements.add_edge(tail, head, elements.directed, line)

    names = [name for name in ("label", "name") if name in elements.attributes]
    elements.label_attribute = next(filter(elements.can_label, names), None)
    if names and not elements.label_attribute:
        source.notice("the labels are missing or not unique, so nodes go by their ids")
    return elements


def _lists(source: Source) -> Iterator[tuple[list[str], dict[str, str], int]]:
    """Each list as it closes: the keys that lead to it, its plain values, and its first line."""
    path: list[str] = []
    open_lists: list[tuple[dict[str, str], int]] = [({}, 1)]
    key = None
    for line, token in _tokens(source):
        if key is None and token == "]" and path:
            yield path, *open_lists.pop()
            path.pop()
        elif key is None and token[0] not in '"[]':
            key = token.lower()
        elif key is None or token == "]":
            expected = f"a value for {excerpt(key)}" if key else "a key"
            raise source.error(f"expected {expected}, not {excerpt(token)}", line)
        elif token == "[":
            if len(path) == MAX_NESTING:
                raise source.error(f"lists are nested past the limit of {MAX_NESTING}", line)
            path.append(key)
            open_lists.append(({}, line))
            key = None
        else:
            open_lists[-1][0][key] = _ENTITY.sub(_character, token.strip('"'))
            key = None
    if path:
        raise source.error(
            f"`{path[-1]} [` is never closed; is the file cut short?", open_lists[-1][1]
        )


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    """Words, brackets and quoted strings, which may span lines."""
    unclosed: list[str] = []
    for block in source.blocks():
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
    return (
        chr(int(code))
        if entity[0][1] == "#" and code.isdecimal() and int(code) < 256
        else html.unescape(entity[0])
    )
