"""The declared types and defaults of GraphML and GEXF."""

import pytest

from seqgraph.formats import read_labels
from tests.formats.helpers import weights_of


def graphml(type, default, first, third):
    return (
        f'<graphml><key id="k" for="node" attr.name="community" attr.type="{type}">'
        f'<default>{default}</default></key><key id="k" for="edge" attr.name="other"/><graph>'
        f'<node id="a"><data key="k">{first}</data></node><node id="b"/>'
        f'<node id="c"><data key="k">{third}</data></node></graph></graphml>'
    )


def gexf(type, default, first, third):
    return (
        f'<gexf><graph><attributes class="node"><attribute id="k" title="community" type="{type}">'
        f"<default>{default}</default></attribute></attributes><nodes>"
        f'<node id="a"><attvalues><attvalue for="k" value="{first}"/></attvalues></node>'
        f'<node id="b"/><node id="c"><attvalues><attvalue for="k" value="{third}"/></attvalues>'
        "</node></nodes></graph></gexf>"
    )


@pytest.mark.parametrize("document", [graphml, gexf])
@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (("long", " 7 ", "  +01 ", "7"), {"a": [1], "b": [7], "c": [7]}),
        (("double", "NaN", "2.0", ""), {"a": [2]}),
        (("string", "x", " x", "007"), {"a": [" x"], "b": ["x"], "c": ["007"]}),
        (("liststring", "x", "x|y z", "x;y,z"), {"a": ["x", "y z"], "b": ["x"], "c": list("xyz")}),
        (("liststring", "[]", "[x, y]", "['x, y']"), {"a": ["x", "y"], "c": ["x, y"]}),
        (("listinteger", "[]", "[1, 02]", "[]"), {"a": [1, 2]}),
    ],
)
def test_values_go_by_their_type_and_default(save, document, values, expected):
    assert read_labels(save(document(*values))) == expected


@pytest.mark.parametrize("domain", ['for="edge"', 'for="all"', ""])
def test_the_default_weight_of_graphml(read, domain):
    graph = read(
        f'<graphml><key id="w" {domain} attr.name="weight" attr.type="int"><default>4</default>'
        '</key><graph edgedefault="directed"><edge source="a" target="b"/>'
        '<edge source="b" target="c"><data key="w"> / 2 / </data></edge></graph></graphml>'
    )
    assert weights_of(graph) == {("a", "b"): 4, ("b", "c"): 2}


def test_the_weights_of_gexf_have_a_default_and_add_up_over_time(read):
    graph = read(
        '<gexf><graph defaultedgetype="directed" idtype="integer"><attributes class="edge">'
        '<attribute id="0" title="Weight" type="float"><default>4</default></attribute>'
        '</attributes><nodes><node id=" 01"/></nodes><edges><edge source="1" target="2"/>'
        '<edge source="2" target="3" weight="2.5"/><edge source="3" target="+4"><attvalues>'
        '<attvalue for="0" value="1" end="5"/><attvalue for="0" value="2" start="5"/>'
        "</attvalues></edge></edges></graph></gexf>"
    )
    assert weights_of(graph) == {(1, 2): 4, (2, 3): 2.5, (3, 4): 3}
    assert graph.n_nodes == 4
