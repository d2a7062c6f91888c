import zipfile

import pytest

from seqgraph import FormatError
from seqgraph.formats import read_graph
from tests.formats.helpers import arcs

GML = "graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]"


def zip_of(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    "members",
    [
        {"README.txt": "3 4", "edges.txt": "1 2"},
        {"a/a.edges": "1 2", "a/readme.html": "", "a/LICENSE": "", "a/.gitignore": ""},
        {"karate.txt": "The file karate.gml contains", "karate.gml": GML},
        {"a/out.a": "1 2", "a/meta.a": "name: a", "a/README.a": ""},
    ],
)
def test_the_graph_among_the_documents_of_a_zip(tmp_path, caplog, members):
    assert arcs(read_graph(zip_of(tmp_path / "a.zip", members))) == {(1, 2)}
    assert "the zip's other files" in caplog.text


@pytest.mark.parametrize("names", [("a.gml", "b.gml", "README"), ("README.md", "LICENSE")])
def test_a_zip_without_exactly_one_graph_is_refused(tmp_path, names):
    with pytest.raises(FormatError, match=f"holds {len(names)} files"):
        read_graph(zip_of(tmp_path / "a.zip", dict.fromkeys(names, GML)))
