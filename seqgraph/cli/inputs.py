"""From the words on the command line to graphs and nodes."""

import os
from collections.abc import Hashable
from contextlib import suppress
from typing import TYPE_CHECKING

import seqgraph as sg
from seqgraph.cli.options import Reading

if TYPE_CHECKING:
    from seqgraph import CompressedGraph, Graph
    from seqgraph.arrays import Labels


def is_compressed(path: str) -> bool:
    """Whether `path` names a compressed graph rather than a graph file or standard input."""
    from seqgraph.analysis import sources

    return path != "-" and sources.is_compressed(path)


def read_graph(path: str, reading: Reading) -> "Graph":
    """The graph in a file of any format; a compressed graph gives its stored edges."""
    if is_compressed(path):
        from seqgraph.analysis.sources import stored_graph

        return sg.read_graph(stored_graph(sg.load(path)), **reading)
    return sg.read_graph(path, **reading)


def read_sources(
    paths: list[str], reading: Reading
) -> "tuple[Graph | list[CompressedGraph], Labels]":
    """One graph or any number of compressed ones, and the nodes."""
    if len(paths) == 1 and not is_compressed(paths[0]):
        graph = sg.read_graph(paths[0], **reading)
        return graph, graph.nodes
    refuse_options(reading)
    parts = [sg.load(path) for path in paths]
    return parts, parts[0].nodes


def refuse_options(reading: Reading) -> None:
    """Refuse reader options where no graph is read, rather than ignore them."""
    if reading:
        raise sg.ParameterError(
            f"the option {min(reading)} is for reading a graph, not a .sqg file"
        )


def find_node(compressed: "CompressedGraph", word: str) -> Hashable:
    """The label that `word` spells: as text if a node has that name, or else as a number."""
    labels: list[Hashable] = [word]
    with suppress(UnicodeError):  # a locale that is not UTF-8 garbles the words of one that is
        labels.append(os.fsencode(word).decode())
    with suppress(ValueError):
        if str(int(word)) == word:
            labels.append(int(word))
    for label in labels:
        with suppress(sg.UnknownNodeError):
            compressed.degree(label)
            return label
    raise sg.UnknownNodeError(f"the graph has no node {word!r}")
