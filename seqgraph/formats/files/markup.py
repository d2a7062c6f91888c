"""Reading and writing XML, for GraphML and GEXF.

The file streams through expat and no tree is built. Names are compared without their namespace,
which is all that tells the old dialects from the new.
"""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.parsers import expat

from seqgraph.errors import FormatError
from seqgraph.formats.content import Memberships, Names
from seqgraph.formats.files.elements import Elements, Value, plain_number
from seqgraph.formats.source import MAX_LINE, MAX_NESTING, Source
from seqgraph.formats.weights import Weighing

_FORBIDDEN = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
_ESCAPES = str.maketrans(
    {
        "&": "&amp;",
        "<": "&lt;",
        ">": "&gt;",
        '"': "&quot;",
        "\t": "&#9;",
        "\n": "&#10;",
        "\r": "&#13;",
    }
)
_LIST_ITEM = re.compile(r"""\s*+(?:"([^"]*+)"|'([^']*+)'|([^,;|]++))""")
_TEXT_TYPES = ("string", "anyuri", "char")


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


class XmlReader:
    """Walks a document and hands its elements to `start` and `end`, which a format fills in."""

    root: str

    def __init__(self, source: Source, weighing: Weighing) -> None:
        self.source = source
        self.elements = Elements(source, weighing)
        self.declared: dict[tuple[str, str], Attribute] = {}
        self.path: list[str] = []
        self.text: list[str] = []
        self._n_graphs = 0
        self._skipped_lines = 0
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._open
        self._parser.EndElementHandler = self._close
        self._parser.CharacterDataHandler = self.text.append
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.ProcessingInstructionHandler = self._take_instruction

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        """An element opens."""

    def end(self, tag: str) -> None:
        """An element closes; `self.text` is its text, if it has no children."""

    def attribute(self, owner: str, id: str) -> Attribute:
        """The attribute of a "node" or an "edge" with this id, which is its name if it has none."""
        other = "edge" if owner == "node" else "node"
        return self.declared.get((owner, id)) or self.declared.get((other, id)) or Attribute(id)

    def set_default(self, owner: str, id: str) -> None:
        """Take the text of the element that closes as the default of an attribute."""
        defaults = self.elements.node_defaults if owner == "node" else self.elements.edge_defaults
        attribute = self.attribute(owner, id)
        defaults[attribute.name] = attribute.value("".join(self.text))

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
                if (
                    fed - self._parser.CurrentByteIndex > MAX_LINE
                    or sum(map(len, self.text)) > MAX_LINE
                ):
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
        self.start(tag, self.path[-1] if self.path else "", attributes)
        self.path.append(tag)

    def _close(self, name: str) -> None:
        self.end(self.path.pop())

    def _refuse_entity(self, name: str, *details: object) -> None:
        raise self.source.error(
            f"the XML declares the entity {name!r}, and the limit is 0 entities, since nested ones "
            "can expand without bound; write their text out",
            self.line,
        )

    def _take_instruction(self, target: str, data: str) -> None:
        if target == "seqgraph-text-labels":
            self.elements.text_kinds = data.split()


def prologue(**labels: Names) -> Iterator[str]:
    """The declaration, and a mark that other tools ignore on text which looks like integers."""
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    if kinds := [kind for kind, names in labels.items() if names.are_digit_strings]:
        yield f"<?seqgraph-text-labels {' '.join(kinds)}?>\n"


def escaped(names: Names) -> list[str]:
    """Spellings that are safe as an attribute's value and as an element's text."""
    return [name.translate(_ESCAPES) for name in names.checked(_FORBIDDEN, "XML")]


def spelled_double(number: float) -> str:
    """A number as XML Schema spells it."""
    if math.isfinite(number):
        return str(number)
    return "NaN" if math.isnan(number) else str(number).upper()


def attribute_type(names: Names) -> str:
    """What GraphML and GEXF both call the type of these values."""
    return "string" if names.labels.dtype == object else "long"


def attributed_nodes(members: Memberships) -> Iterator[tuple[str, str]]:
    """Each node with its one community, both escaped."""
    if len(members.pairs) > len(members.nodes.labels):
        raise FormatError("GraphML and GEXF cannot hold overlapping communities; write TSV or CSV")
    ids, communities = escaped(members.nodes), escaped(members.communities)
    return ((ids[node], communities[community]) for node, community in members.pairs)
