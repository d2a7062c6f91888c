"""Reading GraphML and GEXF. The nodes and edges of nested graphs belong to the one graph.

The file streams through expat and no tree is built. Names are compared without their namespace,
which is all that tells the old dialects from the new.
"""

import re
from collections import defaultdict
from typing import NamedTuple
from xml.parsers import expat

from seqgraph.formats.files.elements import Elements, Value, plain_number
from seqgraph.formats.source import MAX_LINE, MAX_NESTING, Source
from seqgraph.formats.weights import Weighing

_LIST_ITEM = re.compile(r"""\s*+(?:"([^"]*+)"|'([^']*+)'|([^,;|]++))""")
_TEXT_TYPES = ("string", "anyuri", "char")
_GENERATED_ID = re.compile(r"n[0-9]+(::n[0-9]+)*")
_OWNERS = ("node", "edge")
_DIRECTED = ("directed", "dir")


def parse_graphml(source: Source, weighing: Weighing) -> Elements:
    """Nodes go by their ids, or by their names if the ids are a tool's n0, n1, n2."""
    elements = _GraphmlReader(source, weighing).parse()
    if all(map(_GENERATED_ID.fullmatch, elements.ids)):
        elements.label_attribute = next(filter(elements.can_label, ("name", "label")), None)
    return elements


def parse_gexf(source: Source, weighing: Weighing) -> Elements:
    """Versions 1.0 to 1.3. Time is dropped, so an edge's values at several times add up."""
    return _GexfReader(source, weighing).parse()


class Attribute(NamedTuple):
    """An attribute as the file declares it, with its type in lower case."""

    name: str
    type: str = "string"

    def value(self, text: str) -> Value:
        """White space counts only in text. GEXF has lists as `a|b`, and from 1.3 as `[a, b]`."""
        if not self.type.startswith("list"):
            return text if self.type in _TEXT_TYPES else plain_number(text)
        text = text.strip()
        listed = text[1:-1] if text.startswith("[") and text.endswith("]") else text
        items = ["".join(forms).strip() for forms in _LIST_ITEM.findall(listed)]
        return items if self.type[4:] in _TEXT_TYPES else list(map(plain_number, items))


class _XmlReader:
    """Walks a document and hands its elements to `start` and `end`, which a format fills in.

    `key` is the id of the attribute at hand, which is declared for the kinds in `owners`.
    """

    root: str

    def __init__(self, source: Source, weighing: Weighing) -> None:
        self.source = source
        self.elements = Elements(source, weighing)
        self.declared: dict[tuple[str, str], Attribute] = {}
        self.path: list[str] = []
        self.text: list[str] = []
        self.open_nodes: list[str] = []
        self.open_edges: list[int] = []
        self.key = ""
        self.owners: tuple[str, ...] = ()
        self._n_graphs = self._skipped_lines = 0
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._open
        self._parser.EndElementHandler = self._close
        self._parser.CharacterDataHandler = self.text.append
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.ProcessingInstructionHandler = self._take_instruction

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """An element opens, inside those in `self.path`."""

    def end(self, tag: str) -> None:
        """An element closes; `self.text` is its text, if it has no children."""

    def declare(self, attribute: Attribute) -> None:
        """Take note of the attribute at hand."""
        self.declared.update({(owner, self.key): attribute for owner in self.owners})

    def attribute(self, owner: str, id: str) -> Attribute:
        """The attribute of a "node" or an "edge" with this id, which is its name if it has none."""
        other = "edge" if owner == "node" else "node"
        return self.declared.get((owner, id)) or self.declared.get((other, id)) or Attribute(id)

    @property
    def line(self) -> int:
        """The line that is being read."""
        return self._parser.CurrentLineNumber + self._skipped_lines

    def parse(self) -> Elements:
        """Read the whole document."""
        fed = 0
        try:
            for piece in self.source.pieces():
                text = piece.text if fed else piece.text.lstrip()
                self._skipped_lines += piece.text.count("\n", 0, len(piece.text) - len(text))
                self._parser.Parse(text, False)
                fed += len(text)
                held = max(fed - self._parser.CurrentByteIndex, sum(map(len, self.text)))
                if held > MAX_LINE:
                    raise self.source.error(
                        f"a value exceeds the limit of {MAX_LINE:,} characters", self.line
                    )
            self._parser.Parse("", True)
        except expat.ExpatError as error:
            problem = expat.ErrorString(error.code)
            raise self.source.error(
                f"the XML is malformed or truncated ({problem})", self.line
            ) from None
        if not self._n_graphs:
            raise self.source.error("there is no <graph> in the file")
        return self.elements

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2].lower()
        if not self.path and tag != self.root:
            raise self.source.error(
                f"expected <{self.root}>, not <{name}>; set --format", self.line
            )
        if len(self.path) == MAX_NESTING:
            raise self.source.error(f"XML is nested beyond the limit of {MAX_NESTING}", self.line)
        self._n_graphs += tag == "graph" and len(self.path) == 1
        if self._n_graphs > 1:
            raise self.source.error("a second graph starts here; save each on its own", self.line)
        self.text.clear()
        self.start(tag, attributes)
        self.path.append(tag)

    def _close(self, name: str) -> None:
        tag = self.path.pop()
        if tag == "default" and self.path[-1] in ("key", "attribute"):
            for owner in self.owners:
                attribute = self.attribute(owner, self.key)
                self.elements.defaults[owner][attribute.name] = attribute.value("".join(self.text))
        self.end(tag)

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise self.source.error(
            f"the XML declares the entity {name!r}, and the limit is 0 entities, since nested ones "
            "can expand without bound; write their text out",
            self.line,
        )

    def _take_instruction(self, target: str, data: str) -> None:
        if target == "seqgraph-text-labels":
            self.elements.text_kinds = data.split()


class _GraphmlReader(_XmlReader):
    root = "graphml"

    def __init__(self, source: Source, weighing: Weighing) -> None:
        super().__init__(source, weighing)
        self.open_graphs: list[bool] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if "data" in self.path:
            return
        if tag == "edge" and self.path[-1] == "graph":
            directed = get("directed", str(self.open_graphs[-1])).strip().lower() in ("true", "1")
            edge = self.elements.add_edge(get("source"), get("target"), directed, self.line)
            self.open_edges.append(edge)
        elif tag == "data":
            self.key = get("key", "")
        elif tag == "node":
            self.open_nodes.append(self.elements.add_node(get("id"), self.line))
        elif tag == "key":
            self.key, domain = get("id", ""), get("for", "all").strip()
            self.owners = _OWNERS if domain == "all" else (domain,)
            self.declare(Attribute(get("attr.name", self.key), get("attr.type", "string").lower()))
        elif tag == "graph":
            self.open_graphs.append(get("edgedefault", "").strip().lower() == "directed")
            self.elements.directed = self.open_graphs[0]
        elif tag in ("hyperedge", "edge"):
            raise self.source.error(f"this <{tag}> is not an edge of a graph; remove it", self.line)

    def end(self, tag: str) -> None:
        if "data" in self.path:
            if tag == "nodelabel" and self.open_nodes:  # yEd's
                labels = self.elements.attributes["label"]
                labels.setdefault(self.open_nodes[-1], "".join(self.text))
        elif tag == "data" and self.path[-1] in _OWNERS:
            self._take_data(self.path[-1])
        elif tag == "node":
            self.open_nodes.pop()
        elif tag == "edge":
            self.open_edges.pop()
        elif tag == "graph":
            self.open_graphs.pop()

    def _take_data(self, owner: str) -> None:
        attribute = self.attribute(owner, self.key)
        value = attribute.value("".join(self.text))
        if owner == "node":
            self.elements.attributes[attribute.name][self.open_nodes[-1]] = value
        else:
            self.elements.set_edge_value(self.open_edges[-1], attribute.name, value)


class _GexfReader(_XmlReader):
    root = "gexf"

    def __init__(self, source: Source, weighing: Weighing) -> None:
        super().__init__(source, weighing)
        self.edge_values: defaultdict[str, list[str]] = defaultdict(list)
        self.owners = ("node",)
        self.has_integer_ids = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        get = attributes.get
        if tag == "edge":
            self._add_edge(attributes)
        elif tag == "node":
            self.open_nodes.append(self.elements.add_node(self._id(get("id")), self.line))
        elif tag == "attvalue":
            self._take_value(get("for", get("id", "")), get("value", ""))
        elif tag == "attributes":
            self.owners = (get("class", "node").strip().lower(),)
        elif tag == "attribute":
            self.key = get("id", "")
            title = get("title", self.key)
            name = "weight" if (*self.owners, title) == ("edge", "Weight") else title  # Gephi's
            self.declare(Attribute(name, get("type", "string").lower()))
        elif tag == "graph":
            self.elements.directed = get("defaultedgetype", "").strip().lower() in _DIRECTED
            self.has_integer_ids = get("idtype", "").strip().lower() in ("integer", "long")

    def end(self, tag: str) -> None:
        if tag == "node":
            self.open_nodes.pop()
        elif tag == "edge":
            for name, values in self.edge_values.items():
                self.elements.set_edge_value(self.open_edges[-1], name, _total(values))
            self.edge_values.clear()

    def _id(self, text: str | None) -> str | None:
        return plain_number(text) if text and self.has_integer_ids else text

    def _add_edge(self, attributes: dict[str, str]) -> None:
        get, elements = attributes.get, self.elements
        kind = get("type", "").strip().lower()
        directed = kind in _DIRECTED if kind else elements.directed
        ends = self._id(get("source")), self._id(get("target"))
        self.open_edges = [elements.add_edge(*ends, directed, self.line)]
        if "weight" in attributes:
            elements.defaults["edge"].setdefault("weight", "1")  # Gephi leaves out a weight of 1
            elements.set_edge_value(self.open_edges[-1], "weight", attributes["weight"])

    def _take_value(self, key: str, text: str) -> None:
        if "edge" in self.path:
            self.edge_values[self.attribute("edge", key).name].append(text)
        elif self.open_nodes:
            attribute = self.attribute("node", key)
            self.elements.attributes[attribute.name][self.open_nodes[-1]] = attribute.value(text)


def _total(values: list[str]) -> Value:
    try:
        return values[0] if len(values) == 1 else repr(sum(map(float, values)))
    except ValueError:
        return values
