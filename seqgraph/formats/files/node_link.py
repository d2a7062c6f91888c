"""Node-link JSON, as networkx, D3, vis.js and graphology have it: "nodes", and "links" or "edges".

A link names its ends by their ids, or by their places in the list of nodes.
"""

import json
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from seqgraph.formats.files.elements import Elements, Values, plain_number
from seqgraph.formats.source import MAX_LINE, MAX_NESTING, Source, excerpt
from seqgraph.formats.weights import Weighing
from seqgraph.limits import check_memory

_Object = dict[str, Any]

_END_NAMES = (("source", "from"), ("target", "to"))
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_BYTES_PER_CHARACTER = 8
"""The least that the text and its parsed objects take."""

_OTHER_LAYOUTS = {
    "elements": "Cytoscape's JSON",
    "adjacency": "networkx's adjacency JSON",
    "children": "a tree in JSON",
}


def parse(source: Source, weighing: Weighing) -> Elements:
    """Read the graph of a file, which is undirected unless it says otherwise."""
    graph = _find_graph(source, _load(source))
    nodes = _objects(source, graph.get("nodes", []), lambda id: {"id": id})
    links = _objects(source, graph.get("links", graph.get("edges")), _link_of_pair)
    key = _id_key(nodes)
    nodes, links = list(map(_flattened, nodes)), list(map(_flattened, links))
    key = key or _id_key(nodes)
    ids = [node.pop(key, None) for node in nodes] if key else list(range(len(nodes)))
    ends = [_pop_end(link, names, key) for link in links for names in _END_NAMES]
    if _are_places(ends, ids):
        ends = [ids[end] for end in ends]

    elements = Elements(source, weighing)
    elements.directed = _is_directed(graph, False)
    elements.text_kinds = ["nodes"] * all(isinstance(id, str) for id in ids or ends)
    for id, node in zip(ids, nodes, strict=True):
        elements.add_node(_spelled(id), None, _values(node))
    for tail, head, link in zip(ends[::2], ends[1::2], links, strict=True):
        if tail is None or head is None:
            number = ends.index(None) // 2 + 1
            raise source.error(f"link {number:,} needs a source and a target; correct or remove it")
        directed = _is_directed(link, elements.directed)
        edge = elements.add_edge(_spelled(tail), _spelled(head), directed, None)
        for attribute, value in _values(link):
            elements.set_edge_value(edge, attribute, value)
    return elements


def _load(source: Source) -> Any:
    pieces, length = [], 0
    for _, piece in source.pieces():
        pieces.append(piece)
        length += len(piece)
        check_memory(length * _BYTES_PER_CHARACTER, f"{source.name}: the JSON")
    text = "".join(pieces)
    _check_limits(source, text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise source.error(
            f"the JSON is malformed, truncated or more than one object ({error.msg})", error.lineno
        ) from None
    except ValueError:
        raise source.error("a number in the JSON has thousands of digits") from None


def _check_limits(source: Source, text: str) -> None:
    if len(text) > MAX_LINE and max(map(len, _STRING.findall(text)), default=0) > MAX_LINE:
        raise source.error(f"a value exceeds the limit of {MAX_LINE:,} characters")
    marks = np.frombuffer(_STRING.sub("", text).encode(errors="replace"), np.uint8)
    brackets = marks[np.isin(marks, list(b"[]{}"))]
    depths = np.cumsum(np.where(np.isin(brackets, list(b"[{")), 1, -1))
    if depths.max(initial=0) > MAX_NESTING:
        raise source.error(f"JSON is nested beyond the limit of {MAX_NESTING}")


def _find_graph(source: Source, document: Any) -> _Object:
    """The document itself, or what it holds under "graph"."""
    keys = document if isinstance(document, dict) else {}
    for graph in keys, keys.get("graph"):
        if isinstance(graph, dict) and ("links" in graph or "edges" in graph):
            return graph
    kind = next((name for key, name in _OTHER_LAYOUTS.items() if key in keys), "other JSON")
    raise source.error(
        f'this is {kind}, and seqgraph reads node-link JSON: an object with "nodes" and "links" '
        'or "edges"; convert it'
    )


def _objects(source: Source, items: Any, wrap: Callable[[Any], _Object]) -> list[_Object]:
    if not isinstance(items, list):
        raise source.error(f"expected a list of nodes or links, not {excerpt(json.dumps(items))}")
    return [item if isinstance(item, dict) else wrap(item) for item in items]


def _id_key(nodes: list[_Object]) -> str | None:
    return next((key for key in ("id", "name", "key") if any(key in node for node in nodes)), None)


def _flattened(item: _Object) -> _Object:
    """A node or a link with the attributes that some tools nest in an object of their own."""
    for name in ("attributes", "data", "properties", "metadata"):
        if isinstance(item.get(name), dict):
            item = item.pop(name) | item
    return item


def _is_directed(item: _Object, default: bool) -> bool:
    """What a graph or a link says of its direction. graphology's mixed graphs default to arcs."""
    if isinstance(options := item.get("options"), dict) and {"type", "multi"} & options.keys():
        return "undirected" not in str(options.get("type")).lower()
    if "directed" in item:
        return item["directed"] in (True, "true")
    return default and item.get("undirected") is not True


def _link_of_pair(pair: Any) -> _Object:
    is_edge = isinstance(pair, list) and len(pair) in (2, 3)
    return dict(zip(("source", "target", "weight"), pair, strict=False)) if is_edge else {}


def _pop_end(link: _Object, names: tuple[str, str], key: str | None) -> Any:
    """D3 replaces an end by its node once it has laid the graph out."""
    end = link.pop(names[0] if names[0] in link else names[1], None)
    return end.get(key or "index") if isinstance(end, dict) else end


def _are_places(ends: list[Any], ids: list[Any]) -> bool:
    in_range = all(type(end) is int and 0 <= end < len(ids) for end in ends)
    return in_range and not set(map(_spelled, ids)).issuperset(map(_spelled, ends))


def _values(item: _Object) -> Values:
    for name, value in item.items():
        if isinstance(value, list):
            yield name, [_spelled(each) or "" for each in value]
        elif (text := _spelled(value)) is not None:
            yield name, text


def _spelled(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return value
    if type(value) in (int, float):
        return plain_number(repr(value))
    return json.dumps(value, ensure_ascii=False)
