import pytest

from seqgraph import FormatError
from tests.formats.helpers import arcs, weights_of

NAMES = {("ann", "bob"), ("bob", "cy")}


@pytest.mark.parametrize(
    "text",
    [
        '"from" "to" / "1" "ann" "bob" / "2" "bob" "cy"',
        '"hero" "villain" / "7" "ann" "bob" / "3" "bob" "cy"',
        '"to"\t"from" / "1"\t"bob"\t"ann" / "2"\t"cy"\t"bob"',
        "from to / 1 ann bob / 2 bob cy",
        "V1 V2 / 1 ann bob / 2 bob cy",
        " source target / 0 ann bob / 1 bob cy",
    ],
)
def test_a_header_one_cell_short_stands_above_row_names(read, caplog, text):
    assert arcs(read(text)) == NAMES
    assert "names of the rows" in caplog.text


def test_rs_table_with_numbers_and_weights(read):
    text = '"from" "to" "weight" / "1" 1 2 0.5 / "2" 2 3 4'
    assert weights_of(read(text)) == {(1, 2): 0.5, (2, 3): 4}


def test_a_header_that_only_forgot_the_weight_is_not_shifted(read):
    with pytest.raises(FormatError, match="3 cells"):
        read("source,target / 1,2,5 / 2,3,7")


@pytest.mark.parametrize("columns", [None, "gene a,gene b"])
def test_a_comment_just_above_the_data_may_be_its_header(read, columns):
    graph = read("# release 4 / #id\tgene a\tgene b / 901\tA\tB / 902\tB\tC", columns=columns)
    assert arcs(graph) == {("A", "B"), ("B", "C")}


@pytest.mark.parametrize("comment", ["#Record\tInteractor A\tInteractor B", "# id left right"])
def test_it_keeps_an_id_from_being_a_node(read, comment):
    assert arcs(read(f"{comment} / 103\t6416\t2318 / 117\t84\t88")) == {(6416, 2318), (84, 88)}


def test_such_a_header_names_the_weights_too(read):
    assert weights_of(read("# u v time n / 1\t2\t7\t3", weights="n")) == {(1, 2): 3}
    assert not read("% from to distance / 1 2 7").weighted


@pytest.mark.parametrize("comment", ["# source to target", "# my best friends", "# Nodes: 2 Edges"])
def test_other_comments_are_no_header(read, comment):
    assert weights_of(read(f"{comment} / 1 2 7")) == {(1, 2): 7}


@pytest.mark.parametrize(
    "text",
    [
        "src,dst / 1,2 / 2,3 / src,dst / 3,4",
        "src,dst / 1,2 / \ufeffSRC,DST / 2,3 / 3,4 / src,dst",
        "left right / 1 2 / 2 3 / left right / 3 4",
        "My friends / src,dst / 1,2 / 2,3 / My friends / src,dst / 3,4",
        ",0,1 / 0,1,2 / 1,2,3 / ,0,1 / 0,3,4",
        "src,dst / " + "1,2 / 2,3 / " * 300 + "src,dst / 3,4",
    ],
    ids=range(6),
)
def test_joined_files_repeat_their_header(read, small_chunks, caplog, text):
    assert arcs(read(text)) == {(1, 2), (2, 3), (3, 4)}
    assert caplog.text.count("repeats the header") == 1


def test_joined_files_with_names_and_weights(read):
    text = "from,to,weight / ann,bob,2 / from,to,weight / bob,cy,3"
    assert weights_of(read(text)) == {("ann", "bob"): 2, ("bob", "cy"): 3}


def test_joined_files_with_columns_in_another_order_are_refused(read):
    with pytest.raises(FormatError, match=r"line 302: .* another order"):
        read("src,dst / " + "1,2 / " * 300 + "dst,src / 3,4")


@pytest.mark.parametrize("text", ["0,1 / 5,6 / 6,7", "0\t1 / 1\t2 / 2\t3", "0,1,2 / 0,6,3 / 6,1,4"])
def test_pandas_column_numbers_above_integers_are_pointed_out(read, caplog, text):
    assert read(text).n_edges == 3
    assert "the first edge is '0' to '1'" in caplog.text
    assert "--header" in caplog.text
    assert read(text, header=True).n_edges == 2


def test_a_list_that_starts_with_the_edge_from_0_to_1_is_not(read, caplog):
    assert read("0 1 / " + "".join(f"{n} {n + 1} / " for n in range(2, 300)) + "1 2").n_edges == 300
    assert not caplog.text


def test_an_edge_that_spells_the_column_numbers_is_kept(read):
    assert arcs(read("0,1 / 0,1 / 1,2", header=True)) == {(0, 1), (1, 2)}


@pytest.mark.parametrize(
    "text",
    ["#a\tb\ta_id\tb_id / A\tB\tp1\tp2", "# who,whom / A,B", "%x y / A B", "# my data / x y / A B"],
)
def test_a_header_that_is_given_may_be_a_comment(read, text):
    assert arcs(read(text, header=True)) == {("A", "B")}


def test_a_guess_about_the_first_row_is_checked_against_all_rows(read, caplog):
    ring = " / ".join(f"n{n}x,n{(n + 1) % 300}x" for n in range(300))
    read(ring)
    assert not caplog.text
    read(f"who,whom / {ring}")
    assert "although it may be a header" in caplog.text
    read(f"from,to / {ring} / to,be")
    assert "although 'to' is also a node" in caplog.text


def test_twin_names_above_words_are_a_header(read):
    assert (
        arcs(read("relation,x_name,x_kind,y_name,y_kind / r,ann,g,bob,g / r,bob,g,cy,d")) == NAMES
    )


def test_twins_keep_their_direction_in_any_order_and_below_a_title(read):
    assert arcs(read("Values / y_id,y_type,x_id,x_type / bob,g,ann,g / cy,d,bob,g")) == NAMES
