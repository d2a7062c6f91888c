import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile

import pytest

from seqgraph import FormatError, MissingFileError, limits
from seqgraph.formats import read_graph, source
from tests.formats.helpers import arcs

TEXT = b"1 2\n2 3\n"
NAMES = '"Doe, J",Zoë\n'


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


PACKED = {
    "gz": gzip.compress(TEXT),
    "bz2": bz2.compress(TEXT),
    "xz": lzma.compress(TEXT),
    "zip": zipped({"data/": b"", "data/a.txt": TEXT, "__MACOSX/._a.txt": b"\0"}),
    "gz.gz": gzip.compress(gzip.compress(TEXT)),
}


@pytest.mark.parametrize("content", [TEXT, *PACKED.values()], ids=["plain", *PACKED])
def test_packing_is_known_by_content_in_files_and_pipes(read, monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    assert arcs(read(content, "graph")) == arcs(read_graph("-")) == {(1, 2), (2, 3)}


@pytest.mark.parametrize("kind", PACKED)
def test_a_packed_file_that_is_cut_short_is_refused(read, kind):
    with pytest.raises(FormatError, match="damaged or truncated"):
        read(PACKED[kind][:-6])


def test_the_name_inside_the_packing_gives_the_format(read):
    metis = b"3 1\n2\n1\n\n"
    assert read(gzip.compress(metis), "a.GRAPH.gz").n_nodes == 3
    assert read(zipped({"a.graph": metis}), "a.zip").n_nodes == 3


def tarred():
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:bz2") as archive:
        archive.addfile(tarfile.TarInfo("out.graph"))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"nodes.csv": b"", "edges.csv": TEXT}), r"2 files \(nodes.csv, edges.csv\)"),
        (zipped({"[Content_Types].xml": b""}), "save it as CSV"),
        (tarred(), "tar archive"),
        (b"\x89SQG\r\n\x1a\n\x01\x00", "seqgraph decompress"),
        (b"<!DOCTYPE html>\n<html lang=en>", "web page"),
        (b'{"data": []}', "JSON"),
        (b"digraph G {\na -> b\n}", "Graphviz"),
        (b"1 2\n2 3\0\n", "line 2: the line has a NUL byte"),
    ],
    ids=range(8),
)
def test_other_kinds_of_file_are_named(read, content, message):
    with pytest.raises(FormatError, match=message):
        read(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(MissingFileError, match=r"nowhere\.txt"):
        read_graph(tmp_path / "nowhere.txt")
    with pytest.raises(MissingFileError, match="no parts"):
        read_graph(tmp_path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_names_are_intact_in_the_usual_encodings(read, caplog, encoding):
    assert arcs(read(NAMES.encode(encoding))) == {("Doe, J", "Zoë")}
    assert ("Windows-1252" in caplog.text) == (encoding == "cp1252")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_accents_far_into_a_file_and_across_chunks(read, small_chunks, encoding):
    edges = {(f"a{n}", "b") for n in range(100)} | {(f"é{n}é", "ü") for n in range(300)}
    assert arcs(read("".join(f"{u},{v}\n" for u, v in sorted(edges)).encode(encoding))) == edges


@pytest.mark.parametrize(("name", "encoding"), [("Борис", "cp1251"), ("さくら", "cp932")])
def test_other_code_pages_need_the_option(read, name, encoding):
    content = f"a,b\n{name},b\n".encode(encoding)
    with pytest.raises(FormatError, match=r"line 2: .*--encoding"):
        read(content)
    assert name in read(content, encoding=encoding).nodes


@pytest.mark.parametrize("encodings", [("utf-8", "cp1252"), ("cp1252", "utf-8")])
def test_mixed_encodings_are_refused(read, small_chunks, encodings):
    first, last = (NAMES.encode(encoding) for encoding in encodings)
    with pytest.raises(FormatError, match=r"line 202: .*--encoding"):
        read(first + b"a,b\n" * 200 + last)


def test_a_line_past_the_limit_is_refused(read, small_chunks, monkeypatch):
    monkeypatch.setattr(source, "MAX_LINE", 1000)
    with pytest.raises(FormatError, match="line 2: the line exceeds the limit of 1,000"):
        read("1 2 / " + "x" * 5000)


def test_edges_past_the_limit_are_refused_before_the_rest_is_read(read, small_chunks, monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 100)
    with pytest.raises(FormatError, match="limit of 100 edges"):
        read("1 2 / " * 1000 + "malformed")
