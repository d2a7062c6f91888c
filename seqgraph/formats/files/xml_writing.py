"""Writing GraphML and GEXF. Communities are the nodes' attribute in a graph without edges."""

import math
from collections.abc import Iterator

from seqgraph.errors import FormatError
from seqgraph.formats.content import Names, Pairs

_FORBIDDEN = r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_ESCAPES = str.maketrans(_ENTITIES | {space: f"&#{ord(space)};" for space in "\t\n\r"})
_KEY = '  <key id="{0}" for="{1}" attr.name="{0}" attr.type="{2}"/>\n'


def graphml(pairs: Pairs) -> Iterator[str]:
    """The lines of a file. Each id is also a "name", which is where igraph looks for it."""
    ids, communities = _escaped(pairs.nodes), _communities(pairs)
    yield from _prologue(pairs)
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    yield _KEY.format("name", "node", "string")
    if pairs.communities:
        yield _KEY.format("community", "node", _type(pairs.communities))
    if pairs.weights is not None:
        yield _KEY.format("weight", "edge", "double")
    yield f'  <graph edgedefault="{_direction(pairs)}">\n'
    for place, id in enumerate(ids):
        data = f'<data key="community">{communities[place]}</data>' if communities else ""
        yield f'    <node id="{id}"><data key="name">{id}</data>{data}</node>\n'
    for source, target, weight in () if communities else pairs:
        rest = "/>" if weight is None else f'><data key="weight">{_double(weight)}</data></edge>'
        yield f'    <edge source="{ids[source]}" target="{ids[target]}"{rest}\n'
    yield "  </graph>\n</graphml>\n"


def gexf(pairs: Pairs) -> Iterator[str]:
    """The lines of a file of version 1.2."""
    ids, communities = _escaped(pairs.nodes), _communities(pairs)
    yield from _prologue(pairs)
    yield '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">\n'
    yield f'  <graph defaultedgetype="{_direction(pairs)}">\n'
    if pairs.communities:
        yield '    <attributes class="node">\n'
        yield f'      <attribute id="0" title="community" type="{_type(pairs.communities)}"/>\n'
        yield "    </attributes>\n"
    yield "    <nodes>\n"
    for place, id in enumerate(ids):
        value = f'<attvalue for="0" value="{communities[place]}"/>' if communities else ""
        rest = f"><attvalues>{value}</attvalues></node>" if value else "/>"
        yield f'      <node id="{id}" label="{id}"{rest}\n'
    yield "    </nodes>\n    <edges>\n"
    for number, (source, target, weight) in enumerate(() if communities else pairs):
        rest = "/>" if weight is None else f' weight="{_double(weight)}"/>'
        yield f'      <edge id="{number}" source="{ids[source]}" target="{ids[target]}"{rest}\n'
    yield "    </edges>\n  </graph>\n</gexf>\n"


def _prologue(pairs: Pairs) -> Iterator[str]:
    """The declaration, and a mark that other tools ignore on text which looks like integers."""
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    if kinds := [kind for kind, names in pairs.names.items() if names.are_digit_strings]:
        yield f"<?seqgraph-text-labels {' '.join(kinds)}?>\n"


def _escaped(names: Names) -> list[str]:
    """Spellings that are safe as an attribute's value and as an element's text."""
    return [name.translate(_ESCAPES) for name in names.checked(_FORBIDDEN, "XML")]


def _communities(pairs: Pairs) -> list[str]:
    """Each node's one community, escaped; nothing if the pairs are edges."""
    if not pairs.communities:
        return []
    if len(pairs.sources) > len(pairs.nodes.labels):
        raise FormatError("GraphML and GEXF cannot hold overlapping communities; write TSV or CSV")
    names = _escaped(pairs.communities)
    return [names[community] for community in pairs.targets.tolist()]


def _direction(pairs: Pairs) -> str:
    return "directed" if pairs.directed and not pairs.communities else "undirected"


def _double(number: float) -> str:
    """A number as XML Schema spells it."""
    if math.isfinite(number):
        return str(number)
    return "NaN" if math.isnan(number) else str(number).upper()


def _type(names: Names) -> str:
    return "string" if names.labels.dtype == object else "long"
