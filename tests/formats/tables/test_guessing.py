"""Which columns are the edge and its weight, in text, workbooks, Parquet and DataFrames alike."""

import io
import random

import pandas as pd
import pyarrow as pa
import pytest

from seqgraph import FormatError, ParameterError
from seqgraph.formats import read_graph
from tests.formats.helpers import arcs, weights_of

NUMBERS = {(5, 6), (6, 7), (7, 9)}
NAMES = {("ann", "bob"), ("bob", "cy")}
CONTACTS = {(11, 12), (13, 14), (11, 15)}


@pytest.fixture(params=["csv", "xlsx", "parquet", "frame", "arrow"])
def read_as(request, tmp_path):
    """Read a CSV table with a header from each kind of container."""

    def read(text, **options):
        text, path = text.replace(" / ", "\n"), tmp_path / f"table.{request.param}"
        frame = pd.read_csv(io.StringIO(text))
        if request.param == "csv":
            path.write_text(text)
        elif request.param == "xlsx":
            frame.to_excel(path, index=False)
        elif request.param == "parquet":
            frame.to_parquet(path)
        in_memory = {"frame": frame, "arrow": pa.Table.from_pandas(frame)}
        return read_graph(in_memory.get(request.param, path), **options)

    return read


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (",u,v / 0,5,6 / 1,6,7 / 2,7,9", NUMBERS),
        (",left,right / 8,5,6 / 3,6,7 / 4,7,9", NUMBERS),
        ("row,left,right / 0,5,6 / 1,6,7 / 2,7,9", NUMBERS),
        ("id,person,knows / 1,ann,bob / 2,bob,cy", NAMES),
        ("0,1 / ann,bob / bob,cy", NAMES),
        ("_c0,_c1 / ann,bob / bob,cy", NAMES),
        ("t,i,j / 1000020,11,12 / 1000020,13,14 / 1000040,11,15", CONTACTS),
        ("zeit,links,rechts / 1000020,11,12 / 1000020,13,14 / 1000040,11,15", CONTACTS),
        ("date,who,whom / 2020-01-02,ann,bob / 2020-01-03,bob,cy", NAMES),
        (
            "start,end,a,b / 1700000020,1700000040,5,6 / 1700000021,1700000090,6,7",
            NUMBERS - {(7, 9)},
        ),
        ("u,v / ann,bob / bob,cy", NAMES),
        ("BioGRID ID,Interactor A,Interactor B / 103,5,6 / 117,6,7 / 183,7,9", NUMBERS),
        ("x,y,class_a,class_b / 5,6,A,B / 6,7,B,A / 7,9,A,A", NUMBERS),
        ("from,to,source_degree / 5,6,2 / 6,7,3 / 7,9,2", NUMBERS),
        ("head,relation,tail / ann,knows,bob / bob,likes,cy", NAMES),
        ("subject,predicate,object / ann,knows,bob / bob,likes,cy", NAMES),
        ("id,friend,since / 5,6,2019 / 6,7,2020 / 7,9,2020", NUMBERS),
        (":TYPE,:END_ID,:START_ID / KNOWS,bob,ann / KNOWS,cy,bob", NAMES),
    ],
)
def test_a_counter_a_time_or_a_relation_is_no_node(read_as, text, edges):
    graph = read_as(text)
    assert (arcs(graph), graph.weighted) == (edges, False)


@pytest.mark.parametrize(
    ("text", "edges", "reason"),
    [
        ("1000020,11,12 / 1000020,13,14 / 1000040,11,15", CONTACTS, "times"),
        ("20 11 12 / 20 13 14 / 40 11 15", CONTACTS, "times"),
        (
            "1385982021 11 12 MP PC / 1385982023 13 14 PC PC / 1385982024 11 15 MP MP",
            CONTACTS,
            "times",
        ),
        ("0,1700000020,11,12 / 1,1700000020,13,14 / 2,1700000047,11,15", CONTACTS, "times"),
        ("2020-01-02 10:30 ann bob / 2020-01-03 11:00 bob cy", NAMES, "times"),
        ("0,5,6 / 1,6,7 / 2,7,9", NUMBERS, "row numbers"),
        ("901 ann bob / 377 bob cy", NAMES, "row numbers"),
        ("e1 5 6 / e2 6 7 / e3 7 9", NUMBERS, "edge labels"),
        ("ann knows bob / bob likes cy", NAMES, "relation names"),
        ("5 pp 6 / 6 pp 7 / 7 pd 9", NUMBERS, "relation names"),
        ("0.5 ann bob / 1.5 bob cy", NAMES, "fractions"),
        ("ann 3 bob / bob 4 cy", NAMES, "numbers"),
    ],
)
def test_without_a_header_the_values_tell_and_the_user_hears(read, caplog, text, edges, reason):
    assert arcs(read(text)) == edges
    assert f"seems to hold {reason}" in caplog.text
    assert "--columns" in caplog.text


def test_a_counter_that_may_be_a_node_is_pointed_out(read, caplog):
    assert arcs(read("0 50 70 / 1 60 80")) == {(0, 50), (1, 60)}
    assert "column 1 may hold row numbers" in caplog.text
    assert read("1 11 12 / 1 13 14 / 2 11 15 / 3 12 15").nodes[0] == 1
    assert "column 1 may hold times" in caplog.text


def test_contacts_in_numbered_steps(read):
    rng = random.Random(0)
    edges = [tuple(rng.sample(range(1, 40), 2)) for _ in range(200)]
    assert arcs(read(" / ".join(f"{n // 25} {u} {v}" for n, (u, v) in enumerate(edges)))) == set(
        edges
    )


def test_pandas_unnamed_columns_above_numbers(read):
    graph = read("0,1,2 / " + " / ".join(f"{n},{n + 1},{n / 4}" for n in range(5, 20)))
    assert (graph.nodes[0], graph.n_edges) == (5, 15)


@pytest.mark.parametrize("seed", range(30))
def test_weighted_lists_of_any_shape_keep_their_first_two_columns(read, seed):
    rng = random.Random(seed)
    n, first = rng.choice([30, 300, 10**5]), rng.choice([0, 1, 1500, 10**9])
    shapes = [
        [(u, u + 1) for u in range(min(n, 300))],
        [(u, rng.randrange(u)) for u in range(1, min(n, 300))],
        sorted({(rng.randrange(n) // 9, rng.randrange(n)) for _ in range(300)}),
        list({(rng.randrange(n), rng.randrange(n)) for _ in range(300)}),
    ]
    for edges in shapes:
        scale, most = rng.choice([1, 20, 0.25]), rng.choice([2, 5, 9])
        expected = {(u + first, v + first): rng.randint(2, most) * scale for u, v in edges}
        text = " / ".join(f"{u} {v} {weight}" for (u, v), weight in expected.items())
        assert weights_of(read(text)) == expected


@pytest.mark.parametrize("seed", range(20))
def test_long_lists_with_an_index_or_a_clock_in_front_do_not(read, seed):
    rng = random.Random(seed)
    n, first = rng.choice([40, 2000, 10**6]), rng.choice([0, 1426])
    edges = [tuple(rng.sample(range(first, first + n), 2)) for _ in range(300)]
    clock = sorted(rng.choice([140, 31220]) + 20 * rng.randrange(60) for _ in edges)
    for leading in (range(300), clock, [1385982020 + rng.randrange(999) for _ in edges]):
        text = " / ".join(f"{t} {u} {v}" for t, (u, v) in zip(leading, edges, strict=True))
        assert arcs(read(text)) == set(edges)


def test_neo4js_export_has_nodes_and_edges_in_one_table(read_as):
    nodes = "_id,_labels,name,_start,_end,_type / 1,:P,ann,,, / 2,:P,bo,,, / 3,:P,cy,,,"
    graph = read_as(f"{nodes} / ,,,1,2,KNOWS")
    assert (graph.nodes.tolist(), arcs(graph)) == ([1, 2, 3], {(1, 2)})


@pytest.mark.parametrize(
    "header",
    [
        "user_id,item_id",
        "userId,movieId",
        "patient_id,clinic_id",
        ":START_ID(Person),:END_ID(Movie)",
    ],
)
def test_two_sides_get_a_notice_and_an_option(read_as, caplog, header):
    text = f"{header} / 1,1 / 1,2 / 2,1"
    apart = read_as(text, bipartite=True)
    assert apart.nodes.tolist() == ["L1", "L2", "R1", "R2"]
    assert {arc for arc in arcs(apart) if arc[0] < "R"} == {
        ("L1", "R1"),
        ("L1", "R2"),
        ("L2", "R1"),
    }
    assert read_as(text, bipartite=False).n_nodes == 2
    assert "bipartite" not in caplog.text
    assert read_as(text).n_nodes == 2
    assert "--bipartite" in caplog.text


@pytest.mark.parametrize(
    "header", ["src,dst", "user_id,friend_id", "paper,cited_paper", ":START_ID(P),:END_ID(P)"]
)
def test_one_side_does_not(read_as, caplog, header):
    read_as(f"{header} / 1,2 / 2,3")
    assert "bipartite" not in caplog.text


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("weight,target,source / 2.5,b,a / 4,c,b", "weight"),
        ("from,to,calls / a,b,2.5 / b,c,4", "calls"),
        ("from,to,year,count,EdgeWeight / a,b,2001,7,2.5 / b,c,2002,8,4", "EdgeWeight"),
        ("protein1,protein2,fusion,combined_score / a,b,9,2.5 / b,c,8,4", "combined_score"),
        (":START_ID,:END_ID,weight:float / a,b,2.5 / b,c,4", "weight:float"),
    ],
)
def test_plain_weights_are_taken_with_one_line(read_as, caplog, text, column):
    assert weights_of(read_as(text)) == {("a", "b"): 2.5, ("b", "c"): 4}
    assert [f"took the column '{column}' as weights" in line for line in caplog.messages] == [True]
    assert not read_as(text, weights=False).weighted


@pytest.mark.parametrize(
    "name", ["distance", "Length", "cost", "dist_km", "p_value", "timestamp", "year", "created_at"]
)
def test_distances_and_times_are_weights_only_if_asked_for(read_as, caplog, name):
    text = f"from,to,{name} / a,b,3 / b,c,4"
    assert not read_as(text).weighted
    assert "read without weights" in caplog.text
    for choice in (name, 3, "3", True):
        assert weights_of(read_as(text, weights=choice)) == {("a", "b"): 3, ("b", "c"): 4}


def test_one_of_several_columns_must_be_named(read_as, caplog):
    text = "from,to,calls,duration,layer_id / a,b,3,60,1"
    assert not read_as(text).weighted
    assert "--weights takes one of calls, duration" in caplog.text
    assert weights_of(read_as(text, weights="duration")) == {("a", "b"): 60}


@pytest.mark.parametrize(
    ("choice", "message"),
    [("speed", "the columns are from, to"), (1, "an end"), (3, "there are 2"), (True, "no column")],
)
def test_weights_that_are_not_there(read_as, choice, message):
    with pytest.raises(ParameterError, match=message):
        read_as("from,to / a,b", weights=choice)


def test_a_weight_that_is_no_number(read_as, caplog):
    text = "from,to,weight / a,b,2 / b,c,x"
    assert not read_as(text).weighted
    assert "'x'" in caplog.text
    with pytest.raises(FormatError, match=r"'x'.* is not a number"):
        read_as(text, weights="weight")


def test_an_adjacency_matrix_with_labels(read_as):
    graph = read_as(",ann,bob,cy / ann,0,1,1 / bob,1,0,0 / cy,1,0,0")
    assert (graph.directed, graph.n_edges) == (False, 2)
    assert arcs(graph) >= {("ann", "bob"), ("ann", "cy")}


@pytest.mark.parametrize(
    "header",
    [
        "relation,x_index,x_id,y_index,y_id",
        "relation,id_x,code_x,id_y,code_y",
        "relation,gene1_id,gene1_code,gene2_id,gene2_code",
        "relation,home_team,home_city,away_team,away_city",
        "relation,drug_id,drug_name,disease_id,disease_name",
        "relation,src_port,src_host,dst_port,dst_host",
    ],
)
def test_a_column_is_joined_with_its_twin(read_as, caplog, header):
    graph = read_as(f"{header} / r,0,901,1,902 / r,1,902,2,903")
    assert weights_of(graph) == {(0, 1): 1, (1, 2): 1}
    assert "the first edge is '0' to '1'; set --columns" in caplog.text


def test_twin_ids_beat_two_other_columns_in_front(read_as):
    text = "study,lab,x_id,x_type,y_id,y_type / s1,l1,5,gene,6,drug / s2,l2,6,drug,7,gene"
    assert arcs(read_as(text)) == {(5, 6), (6, 7)}


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("AA,24,JFK,3797,LAX,3484 / AA,24,LAX,3484,SFO,3469", "3,5"),
        ("JFK,3797,LAX,3484 / LAX,3484,SFO,3469", "1,3"),
        ("AA,24,JFK,LAX,3797,3484 / AA,24,LAX,SFO,3484,3469", "3,4"),
    ],
)
def test_an_unnamed_column_of_a_wide_table_is_not_a_weight(read, caplog, text, columns):
    assert weights_of(read(text, columns=columns)) == {("JFK", "LAX"): 1, ("LAX", "SFO"): 1}
    assert "--weights" in caplog.text


@pytest.mark.parametrize(
    ("text", "columns", "weight"),
    [
        ("a b 3 1600000000 x / b c 1 1600000005 y", None, 3),
        ("a,b,3,7,9 / b,c,1,8,9", "1,2", 3),
        ("x,a,b,0.5,7 / y,b,c,1,8", "2,3", 0.5),
    ],
)
def test_a_likely_weight_in_a_wide_table_is_taken_with_a_notice(
    read, caplog, text, columns, weight
):
    assert weights_of(read(text, columns=columns)) == {("a", "b"): weight, ("b", "c"): 1}
    assert f"the first edge is 'a' to 'b' with weight {weight}; set --weights" in caplog.text


@pytest.mark.parametrize("weight", [0.5, 50, 700_000_000])
@pytest.mark.parametrize("other", [1600000002, 1600000000, 4100000002, 12345])
def test_long_ids_are_not_times(read, weight, other):
    expected = {(1600000001, other): weight, (1600000003, 1600000001): 20}
    text = " / ".join(f"{u} {v} {w}" for (u, v), w in expected.items())
    assert weights_of(read(text)) == expected


def test_ends_that_later_rows_contradict_are_pointed_out(read_as, caplog):
    rng = random.Random(0)
    rows = [(n, *rng.sample(range(1000, 1040), 2)) for n in range(200)]
    read_as("one,two,three / " + " / ".join(",".join(map(str, row)) for row in rows))
    assert "later rows" not in caplog.text
    rows += [(*rng.sample(range(1000, 1040), 2), rng.randrange(5)) for _ in range(300)]
    read_as("one,two,three / " + " / ".join(",".join(map(str, row)) for row in rows))
    assert "later rows suggest otherwise" in caplog.text
    assert "--columns 1,2" in caplog.text


def test_a_column_that_is_empty_in_the_first_rows_may_hold_weights(read_as):
    text = "from,to,calls / " + "".join(f"{n},{n + 1}, / " for n in range(300)) + "7,7,5"
    assert weights_of(read_as(text))[7, 7] == 5


@pytest.mark.parametrize("cell", ["#DIV/0!", "#VALUE!", "#REF!"])
def test_a_spreadsheets_error_gets_one_message_in_every_container(read_as, caplog, cell):
    assert not read_as(f"from,to,weight / a,b,2 / b,c,{cell}").weighted
    assert f"the weight '{cell}' is not a number" in caplog.text


def test_a_thousands_separator_far_down_is_not_a_decimal_mark(read_as, caplog):
    text = "from,to,weight / " + "".join(f"{n},{n + 1},7 / " for n in range(300)) + '5,5,"1,200"'
    weight = weights_of(read_as(text))[5, 5]
    assert f"read the weight '1,200' as {weight:g}" in caplog.text
    assert weight == 1200


def test_a_column_that_stands_in_for_a_missing_target_is_pointed_out(read_as, caplog):
    read_as("Source,Type,weight,book / ann,Undirected,3,1 / bob,Undirected,6,1")
    assert "columns 1 and 4 of 4, so the first edge is 'ann' to '1'" in caplog.text
