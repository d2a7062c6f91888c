import zipfile

import openpyxl
import pytest

from seqgraph import FormatError
from seqgraph.formats import read_graph, read_labels
from seqgraph.formats.tables import workbook
from tests.formats.helpers import arcs, weights_of


@pytest.fixture
def saved(tmp_path):
    def save(**sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def edited(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in content for content in members.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(old, new))
    return path


@pytest.mark.parametrize(
    ("row", "edge"),
    [
        ([1.0, 10**15], (1, 10**15)),
        (["007", 7], ("007", "7")),
        (["#python", 'say "hi"\tto\nall'], ("#python", 'say "hi"\tto\nall')),
        ([" Doe, J ", '"x'], ("Doe, J", '"x')),
    ],
)
def test_whole_numbers_are_integers_and_text_stays_text(saved, row, edge):
    assert arcs(read_graph(saved(edges=[["Source", "Target"], row]))) == {edge}


def test_a_table_under_a_title_and_off_the_corner(saved):
    rows = [[], ["Calls in May"], [], [None, "From", "To", "Weight"], [None, 1, 2, 0.1], []]
    assert weights_of(read_graph(saved(edges=rows))) == {(1, 2): 0.1}


def test_an_error_names_the_row_of_the_sheet(saved):
    with pytest.raises(FormatError, match=r"book\.xlsx, line 4: an edge needs a node"):
        read_graph(saved(edges=[[], ["Source", "Target"], [1, 2], [3]]))


def test_each_reader_finds_its_sheet(saved, caplog):
    nodes = [["Id", "Name", "Class"], [1, "ann", "a"], [2, "bob", None]]
    path = saved(about=[["A study"]], nodes=nodes, links=[["Source", "Target"], [1, 2]])
    assert arcs(read_graph(path)) == {(1, 2)}
    assert "read the sheet 'links' of 3" in caplog.text
    assert read_labels(path) == {1: ["a"]}


def test_an_empty_workbook(saved):
    with pytest.raises(FormatError, match="no edges"):
        read_graph(saved())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'r="B1"', b'r="XFD1048576"', "limit of 50,000,000 cells"),
        (b"<sheetData>", b'<!ENTITY a "b"><sheetData>', "entity"),
        (b"</sheetData>", b"<", "damaged"),
    ],
)
def test_what_would_exhaust_memory_or_is_damaged_is_refused(saved, old, new, message):
    with pytest.raises(FormatError, match=message):
        read_graph(edited(saved(edges=[[1, 2]]), old, new))


def test_a_shared_text_counts_in_every_cell_that_has_it(saved, monkeypatch):
    path = edited(saved(edges=[[0, 0]] * 100), b't="n"', b't="s"')
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/x/sharedStrings.xml", f"<sst><si><t>{'a' * 30_000}</t></si></sst>")
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(FormatError, match="limit of 1,000,000 bytes"):
        read_graph(path)
