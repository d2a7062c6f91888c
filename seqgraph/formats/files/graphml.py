"""GraphML. Nodes go by their ids, or by their names if the ids are a tool's n0, n1, n2."""

import re
from collections.abc import Iterator

from seqgraph.formats.content import Edges, Memberships
from seqgraph.formats.files.elements import Elements
from seqgraph.formats.files.markup import (
    Attribute,
    XmlReader,
    attribute_type,
    attributed_nodes,
    escaped,
    prologue,
    spelled_double,
)
from seqgraph.formats.source import Source
from seqgraph.formats.weights import Weighing

_GENERATED_ID = re.compile(r"n[0-9]+(::n[0-9]+)*")
_OWNERS = ("node", "edge")
_ROOT = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
_KEY = '  <key id="{0}" for="{1}" attr.name="{0}" attr.type="{2}"/>\n'


class _GraphmlReader(XmlReader):
    root = "graphml"

    def __init__(self, source: Source, weighing: Weighing) -> None:
        super().__init__(source, weighing)
        self.open_nodes: list[str] = []
        self.open_edges: list[int] = []
        self.open_graphs: list[bool] = []
        self.key = ""
        self.key_owners: tuple[str, ...] = ()

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if "data" in self.path:
            return
        if tag == "edge" and parent == "graph":
            directed = get("directed", str(self.open_graphs[-1])).strip().lower() in ("true", "1")
            edge = self.elements.add_edge(get("source"), get("target"), directed, self.line)
            self.open_edges.append(edge)
        elif tag == "data":
            self.key = get("key", "")
        elif tag == "node":
            self.open_nodes.append(self.elements.add_node(get("id"), self.line))
        elif tag == "key":
            self._declare(attributes)
        elif tag == "graph":
            self.open_graphs.append(get("edgedefault", "").strip().lower() == "directed")
            self.elements.directed = self.open_graphs[0]
        elif tag in ("hyperedge", "edge"):
            raise self.source.error(f"this <{tag}> is not an edge of a graph; remove it", self.line)

    def end(self, tag: str) -> None:
        if "data" in self.path:
            if tag == "nodelabel" and self.open_nodes:  # yEd's
                self.elements.attributes["label"].setdefault(
                    self.open_nodes[-1], "".join(self.text)
                )
        elif tag == "data" and self.path[-1] in _OWNERS:
            self._take_data(self.path[-1])
        elif tag == "default" and self.path[-1] == "key":
            for owner in self.key_owners:
                self.set_default(owner, self.key)
        elif tag == "node":
            self.open_nodes.pop()
        elif tag == "edge":
            self.open_edges.pop()
        elif tag == "graph":
            self.open_graphs.pop()

    def _declare(self, attributes: dict[str, str]) -> None:
        get = attributes.get
        self.key, domain = get("id", ""), get("for", "all").strip()
        self.key_owners = tuple(owner for owner in _OWNERS if domain in (owner, "all"))
        attribute = Attribute(get("attr.name", self.key), get("attr.type", "string").lower())
        self.declared.update({(owner, self.key): attribute for owner in self.key_owners})

    def _take_data(self, owner: str) -> None:
        attribute = self.attribute(owner, self.key)
        value = attribute.value("".join(self.text))
        if owner == "node":
            self.elements.attributes[attribute.name][self.open_nodes[-1]] = value
        else:
            self.elements.set_edge_value(self.open_edges[-1], attribute.name, value)


def parse(source: Source, weighing: Weighing) -> Elements:
    """Read the one graph of a file; the nodes and edges of nested graphs belong to it."""
    elements = _GraphmlReader(source, weighing).parse()
    if all(map(_GENERATED_ID.fullmatch, elements.ids)):
        elements.label_attribute = next(filter(elements.can_label, ("name", "label")), None)
    return elements


def edge_lines(edges: Edges) -> Iterator[str]:
    """The lines of a graph. Each id is also a "name", which is where igraph looks for it."""
    ids = escaped(edges.nodes)
    yield from prologue(nodes=edges.nodes)
    yield _ROOT + _KEY.format("name", "node", "string")
    if edges.weights is not None:
        yield _KEY.format("weight", "edge", "double")
    yield f'  <graph edgedefault="{"directed" if edges.directed else "undirected"}">\n'
    yield from (_node(id, "") for id in ids)
    for source, target, weight in edges:
        data = "" if weight is None else f'<data key="weight">{spelled_double(weight)}</data>'
        rest = f">{data}</edge>" if data else "/>"
        yield f'    <edge source="{ids[source]}" target="{ids[target]}"{rest}\n'
    yield "  </graph>\n</graphml>\n"


def membership_lines(members: Memberships) -> Iterator[str]:
    """The lines of a graph without edges whose nodes have a "community"."""
    yield from prologue(nodes=members.nodes, communities=members.communities)
    yield _ROOT + _KEY.format("name", "node", "string")
    yield _KEY.format("community", "node", attribute_type(members.communities))
    yield '  <graph edgedefault="undirected">\n'
    for id, community in attributed_nodes(members):
        yield _node(id, f'<data key="community">{community}</data>')
    yield "  </graph>\n</graphml>\n"


def _node(id: str, data: str) -> str:
    return f'    <node id="{id}"><data key="name">{id}</data>{data}</node>\n'
