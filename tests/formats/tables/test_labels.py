import pytest

from seqgraph import FormatError
from seqgraph.formats import read_labels


@pytest.mark.parametrize(
    "text",
    [
        "1 0 / 2 0 / 7 1",
        "# note / 1\t0 / 2\t0 / 7\t1 / 7\t1",
        "node label / 1 0 / 2 0 / 7 1",
        "id,target / 1,0 / 2,0 / 7,1",
        "Class;NodeId / 0;1 / 0;2 / 1;7",
        "Details,Values / node,community / 1,0 / 2,0 / 7,1",
        "who,what / 1,0 / 2,0 / 7,1",
        "Our study / Id,Label,modularity_class / 1,x,0 / 2,y,0 / 7,z,1",
        "id,class / 1,0 / 2,0 / 5, / 7,1",
    ],
)
def test_layouts_and_headers(save, text):
    assert read_labels(save(text)) == {1: [0], 2: [0], 7: [1]}


def test_communities_may_overlap_in_both_layouts(save):
    expected = {"a": [0], "b": [0], "c": [0, 1], "d": [1]}
    assert read_labels(save("a b c / c d")) == expected
    assert read_labels(save("a 0 / b 0 / c 0 / c 1 / d 1")) == expected
    assert read_labels(save("a 0 / b 0 / c 0 1 / d 1"), layout="pairs") == expected


def test_lines_of_equal_length_and_named_lines_are_communities(save):
    assert read_labels(save("1 2 3 / 4 5 6")) == {n: [n // 4] for n in range(1, 7)}
    assert read_labels(save("circle0\t1\t2 / circle1\t2")) == {
        1: ["circle0"],
        2: ["circle0", "circle1"],
    }


def test_text_is_not_taken_for_a_header(save):
    labels = read_labels(save("Mary Ann,red / 007,red / NA,blue"))
    assert labels == {"Mary Ann": ["red"], "007": ["red"], "NA": ["blue"]}


@pytest.mark.parametrize(
    "text", ["1 2 / 3 4", "1 0 / 2 / 3 0 / 4 1", "1 0 9 / 2 0 9 / 3 1 9 / 4 1 9"]
)
def test_a_file_that_fits_both_layouts_is_refused(save, text):
    with pytest.raises(FormatError, match=r"line \d: .*layout"):
        read_labels(save(text))


def test_the_option_or_the_graphs_nodes_settle_the_layout(save):
    path = save("1 2 / 3 4")
    assert read_labels(path, layout="communities") == {1: [0], 2: [0], 3: [1], 4: [1]}
    assert read_labels(path, layout="pairs") == read_labels(path, nodes=[1, 3]) == {1: [2], 3: [4]}


def test_communities_numbered_from_zero_are_not_taken_for_nodes(save):
    assert read_labels(save("10 0 / 20 1")) == {10: [0], 20: [1]}


def test_keys_are_the_graphs_own_labels(save):
    assert read_labels(save("1 0 / 2 0"), nodes=["1", "ann"]) == {"1": [0], 2: [0]}
    assert read_labels(save("1 0 / ann 0"), nodes=[1, 2]) == {1: [0], "ann": [0]}


def test_columns_choose_among_several(save):
    path = save("id,age,city / 1,30,Rome")
    with pytest.raises(FormatError, match="set columns"):
        read_labels(path)
    assert read_labels(path, columns="id,city") == {1: ["Rome"]}


def test_a_node_attribute_of_a_graph_file(save):
    path = save('graph [ node [ id 1 label "a" value 3 ] node [ id 2 label "b" ] ]', "a.gml")
    with pytest.raises(FormatError, match="label, value"):
        read_labels(path)
    assert read_labels(path, columns="value") == {"a": [3]}


@pytest.mark.parametrize(
    "text", ["", "node,community", "node,community / ,1", "id,class / 1,", "0 / 1 / 0"]
)
def test_no_communities(save, text):
    with pytest.raises(FormatError):
        read_labels(save(text))


@pytest.mark.parametrize("missing", ["", "NaN", "nan", "NA", "#N/A", "null"])
@pytest.mark.parametrize("header", ["", "node,community / "])
@pytest.mark.parametrize("label", [3, "red"])
def test_a_missing_label_is_no_community(save, caplog, header, missing, label):
    path = save(f"{header}1,{label} / 2,{missing} / 4,{label} / 5,{missing}")
    assert read_labels(path) == {1: [label], 4: [label]}
    assert "2 nodes without a community" in caplog.text


def test_na_is_a_label_in_quotes_or_beside_other_codes(save):
    assert read_labels(save('1,"NA" / 2,red / 3,red'))[1] == ["NA"]
    assert read_labels(save("1,NA / 2,EU / 3,EU"))[1] == ["NA"]


@pytest.mark.parametrize("comment", ["# node module flow", "# v2.7 / # node_id module flow"])
def test_infomaps_flow_is_not_a_community(save, comment):
    path = save(f"{comment} / 1 1 0.4 / 2 1 0.3 / 3 2 0.3", "a.clu")
    assert read_labels(path) == {1: [1], 2: [1], 3: [2]}


@pytest.mark.parametrize("layout", [None, "pairs"])
def test_an_unnamed_column_of_fractions_needs_the_columns(save, layout):
    path = save("1 1 0.4 / 2 1 0.3 / 3 2 0.3")
    with pytest.raises(FormatError, match="column 3 holds fractions"):
        read_labels(path, layout=layout)
    assert read_labels(path, columns="1,2") == {1: [1], 2: [1], 3: [2]}


@pytest.mark.parametrize("top", ["", "node,community / "])
def test_a_row_of_totals_is_skipped_unless_it_may_be_a_node(save, caplog, top):
    assert read_labels(save(f"{top}1,0 / 2,0 / Grand Total,2")) == {1: [0], 2: [0]}
    assert "skipped 'Grand Total 2' as a row of totals" in caplog.text
    path = save(f"{top}Shell,0 / BP,0 / Total,2")
    assert list(read_labels(path, nodes=["Shell", "BP"])) == ["Shell", "BP"]
    assert read_labels(path, nodes=["Shell", "BP", "Total"])["Total"] == [2]
    assert "as a node" not in caplog.text
    assert read_labels(path)["Total"] == [2] and "read 'Total' as a node" in caplog.text


@pytest.mark.parametrize("text", ["#DIV/0!,0 / 2,0 / 3,1", "node,community / 2,0 / #tag,0 / 3,1"])
def test_a_comment_that_looks_like_a_row_is_pointed_out(save, caplog, text):
    assert read_labels(save("#node,community / 2,0 / 3,1")) == {2: [0], 3: [1]}
    assert not caplog.text
    assert read_labels(save(text)) == {2: [0], 3: [1]}
    assert "as comments; quote a label that starts with #" in caplog.text
