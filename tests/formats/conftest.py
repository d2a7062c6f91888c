import pytest

from seqgraph.formats import read_graph, unpacking


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file; in text, " / " separates lines."""

    def save(content, name="graph.txt"):
        if isinstance(content, str):
            content = (content.replace(" / ", "\n") + "\n").encode()
        (tmp_path / name).write_bytes(content)
        return tmp_path / name

    return save


@pytest.fixture
def read(save):
    return lambda content, name="graph.txt", **options: read_graph(save(content, name), **options)


@pytest.fixture
def small_chunks(monkeypatch):
    """Make a file of a few kilobytes span many blocks."""
    monkeypatch.setattr(unpacking, "CHUNK_BYTES", 300)
