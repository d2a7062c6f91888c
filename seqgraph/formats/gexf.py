"""GEXF, versions 1.0 to 1.3. Nodes go by their ids, and a dynamic graph is read without time."""

from collections.abc import Iterator

from seqgraph.formats.content import Edges, Memberships
from seqgraph.formats.elements import Elements
from seqgraph.formats.markup import XmlReader, attribute_type, attributed_nodes, escaped, prologue
from seqgraph.formats.source import Source

_ROOT = '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
_DIRECTED = ("directed", "dir")


class _Reader(XmlReader):
    root = "gexf"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.titles: dict[tuple[str, str], str] = {}
        self.open_nodes: list[str] = []
        self.attribute_class = "node"

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        get, elements = attributes.get, self.elements
        if tag == "edge":
            directed = get("type", "").lower() in _DIRECTED if get("type") else elements.directed
            elements.add_edge(get("source"), get("target"), directed, self.line)
            elements.add_weight(get("weight", ""))
        elif tag == "node":
            self.open_nodes.append(elements.add_node(get("id"), self.line))
        elif tag == "attvalue":
            self._take_value(get("for", get("id", "")), get("value", ""))
        elif tag == "attributes":
            self.attribute_class = get("class", "node")
        elif tag == "attribute":
            self.titles[self.attribute_class, get("id", "")] = get("title", get("id", ""))
        elif tag == "graph":
            elements.directed = get("defaultedgetype", "").strip().lower() in _DIRECTED

    def end(self, tag: str) -> None:
        if tag == "node":
            self.open_nodes.pop()

    def _take_value(self, key: str, value: str) -> None:
        if "edge" in self.path:
            if self.titles.get(("edge", key), key).lower() == "weight":
                self.elements.add_weight(value)
        elif self.open_nodes:
            title = self.titles.get(("node", key), key)
            self.elements.attributes[title][self.open_nodes[-1]] = value


def parse(source: Source) -> Elements:
    """Read the graph of a file; nested nodes belong to it."""
    return _Reader(source).parse()


def edge_lines(edges: Edges) -> Iterator[str]:
    """The lines of a graph."""
    ids = escaped(edges.nodes)
    yield from prologue(nodes=edges.nodes)
    yield _ROOT + f'  <graph defaultedgetype="{"directed" if edges.directed else "undirected"}">\n'
    yield "    <nodes>\n"
    yield from (f'      <node id="{id}" label="{id}"/>\n' for id in ids)
    yield "    </nodes>\n    <edges>\n"
    for number, (source, target, weight) in enumerate(edges):
        rest = "/>" if weight is None else f' weight="{weight}"/>'
        yield f'      <edge id="{number}" source="{ids[source]}" target="{ids[target]}"{rest}\n'
    yield "    </edges>\n  </graph>\n</gexf>\n"


def membership_lines(members: Memberships) -> Iterator[str]:
    """The lines of a graph without edges whose nodes have a "community"."""
    yield from prologue(nodes=members.nodes, communities=members.communities)
    yield _ROOT + '  <graph defaultedgetype="undirected">\n    <attributes class="node">\n'
    kind = attribute_type(members.communities)
    yield f'      <attribute id="0" title="community" type="{kind}"/>\n'
    yield "    </attributes>\n    <nodes>\n"
    for id, community in attributed_nodes(members):
        value = f'<attvalues><attvalue for="0" value="{community}"/></attvalues>'
        yield f'      <node id="{id}" label="{id}">{value}</node>\n'
    yield "    </nodes>\n    <edges/>\n  </graph>\n</gexf>\n"
