"""What GML, GraphML, GEXF and JSON have in common: nodes, edges, and their attributes."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import Numbering, parse_labels
from seqgraph.formats.source import Source, excerpt
from seqgraph.formats.weights import Weighing
from seqgraph.runtime.notices import counted

Value = str | list[str]
"""An attribute's value as text, or the items of a list."""
Values = Iterable[tuple[str, Value]]

_WHOLE_NUMBER = re.compile(r"([-+]?[0-9]{1,100})(\.0*)?")
_NO_COMMUNITY = ("", "nan")


class Elements:
    """The nodes and edges of a file. `attributes[name][id]` is a node's value.

    `defaults` has those of "node" and of "edge". Edges keep only values that may be weights.
    """

    def __init__(self, source: Source, weighing: Weighing) -> None:
        self.source = source
        self.ids = Numbering()
        self.attributes: defaultdict[str, dict[str, Value]] = defaultdict(dict)
        self.defaults: defaultdict[str, dict[str, Value]] = defaultdict(dict)
        self.label_attribute: str | None = None
        self.text_kinds: list[str] = []
        self.directed = False
        self._weighing = weighing
        self._may_take = cache(weighing.may_take)
        self._declared: set[str] = set()
        self._ends = array("i")
        self._undirected = array("b")
        self._edge_values: defaultdict[str, dict[int, Value]] = defaultdict(dict)

    def add_node(self, id: str | None, line: int | None, values: Values = ()) -> str:
        """Declare a node, with any attributes."""
        if id is None:
            raise self.source.error("a node has no id; give it one", line)
        if id in self._declared:
            raise self.source.error(f"two nodes have the id {excerpt(id)}; rename one", line)
        self._declared.add(id)
        self.ids[id]
        for name, value in values:
            self.attributes[name][id] = value
        return id

    def add_edge(self, tail: str | None, head: str | None, directed: bool, line: int | None) -> int:
        """Add an edge, whose nodes may be declared later, and return its number."""
        if tail is None or head is None:
            raise self.source.error("an edge needs a source and a target; fix or remove it", line)
        self._ends.extend((self.ids[tail], self.ids[head]))
        self._undirected.append(not directed)
        return len(self._undirected) - 1

    def set_edge_value(self, edge: int, name: str, value: Value) -> None:
        """Give the edge with this number an attribute."""
        values = self._edge_values[name]  # the name is noted in any case, for messages to list
        if self._may_take(name):
            values[edge] = value

    def can_label(self, attribute: str) -> bool:
        """Whether `attribute` gives every node a name of its own."""
        values = self.attributes.get(attribute, {}).values()
        return len({value for value in values if isinstance(value, str)}) == len(self.ids)

    def listing(self) -> Listing:
        """The graph."""
        if undeclared := [id for id in self.ids if id not in self._declared]:
            self.source.notice(
                f"added {counted(len(undeclared), 'node')} that edges name but the file does not "
                f"declare, such as {excerpt(undeclared[0])}"
            )
        sources, targets = np.asarray(self._ends).reshape(-1, 2).T
        names = {*self._edge_values, *self.defaults["edge"]}
        weights = self._weighing.of_attributes(names, self._of)
        listing = Listing(self._labels(), sources, targets, self.directed, weights)
        return listing.with_directions(np.asarray(self._undirected, dtype=np.bool_))

    def memberships(self, attribute: str) -> Iterator[tuple[object, object]]:
        """Each node with each of its values of `attribute`. An empty value or NaN is none."""
        values, default = self.attributes[attribute], self.defaults["node"].get(attribute, [])
        pairs = [
            (place, item)
            for id, place in self.ids.items()
            for item in _items(values.get(id, default))
            if item.strip().lower() not in _NO_COMMUNITY
        ]
        if not pairs:
            known = [name for name, found in self.attributes.items() if found and name != attribute]
            raise self.source.error(
                f"no node has the attribute {attribute!r}; "
                f"set columns to one of {', '.join(known) or 'none'}"
            )
        places, items = zip(*pairs, strict=True)
        communities = parse_labels(items, as_text="communities" in self.text_kinds)
        return zip(self._labels()[list(places)].tolist(), communities.tolist(), strict=True)

    def _of(self, name: str) -> list[Value | None]:
        values, default = self._edge_values[name], self.defaults["edge"].get(name)
        return [values.get(edge, default) for edge in range(len(self._undirected))]

    def _labels(self) -> Labels:
        names = list(self.ids)
        if self.label_attribute:
            names = [str(self.attributes[self.label_attribute][id]) for id in names]
        return parse_labels(names, as_text="nodes" in self.text_kinds)


def plain_number(text: str) -> str:
    """One spelling for a value that the file declares to be a number.

    >>> [plain_number(text) for text in (" 7 ", "+07", "7.0", "0.50")]
    ['7', '7', '7', '0.50']
    """
    if text.isdecimal() and text[0] != "0":
        return text
    whole = _WHOLE_NUMBER.fullmatch(text.strip())
    return str(int(whole[1])) if whole else text.strip()


def _items(value: Value) -> list[str]:
    return [value] if isinstance(value, str) else value
