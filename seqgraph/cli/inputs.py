"""The options for reading a graph, and the graphs and nodes that a command's words name."""

import functools
import inspect
import logging
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Annotated, Any

from typer import BadParameter, Option

import seqgraph as sg
from seqgraph.runtime.notices import counted, notice, report

if TYPE_CHECKING:
    from seqgraph import CompressedGraph, Graph
    from seqgraph.arrays import Labels


Reading = dict[str, Any]
"""The reader options that the user has set, as keyword arguments of ``read_graph``."""

# For each option: its flag, the name of its value (a switch has none), and its help.
_OPTIONS = {
    "format": ("--format", "NAME", "Such as edgelist, parquet, mtx, metis, pajek or graphml."),
    "separator": ("--separator", "TEXT", "One character, tab or space."),
    "header": ("--header/--no-header", None, "Whether an edge list starts with column names."),
    "columns": ("--columns", "SOURCE,TARGET", "By name, or by number from 1."),
    "encoding": ("--encoding", "NAME", "The text encoding, such as utf-8 or cp1252."),
    "directed": ("--directed/--undirected", None, "Whether edges have a direction."),
    "weights": ("--weights", "NAME", "The column or attribute of the weights, or its number."),
    "no_weights": ("--no-weights", None, "Ignore weights."),
    "bipartite": (
        "--bipartite/--no-bipartite",
        None,
        "Whether sources and targets are two kinds of node, even where their ids are equal.",
    ),
    "sum_opposite": ("--sum-opposite", None, "Drop direction by adding opposite arcs' weights."),
}
_PANEL = "Reading a graph (each is detected unless given)"


def reads_graph(command: Callable[..., None]) -> Callable[..., None]:
    """Offer the reader options on `command`, which gets them as its argument `reading`."""

    @functools.wraps(command)
    def with_reader_options(**arguments: Any) -> None:
        reading = _given({name: arguments.pop(name) for name in _OPTIONS})
        command(**arguments, reading=reading)

    signature = inspect.signature(command)
    own = [each for each in signature.parameters.values() if each.name != "reading"]
    parameters = own + [_parameter(name, *rest) for name, rest in _OPTIONS.items()]
    with_reader_options.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_reader_options.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_reader_options


def as_flags(reading: Reading) -> list[str]:
    """The words of a command line that would give `reading`.

    >>> as_flags({"directed": False, "columns": "a,b", "weights": False})
    ['--undirected', '--columns', 'a,b', '--no-weights']
    """
    words = []
    for name, value in reading.items():
        flags = _OPTIONS["no_weights" if (name, value) == ("weights", False) else name][0]
        if isinstance(value, bool):
            words.append(flags.split("/")[0 if value else -1])
        else:
            words += [flags, str(value)]
    return words


def _given(options: dict[str, Any]) -> Reading:
    weights = options["weights"]
    if options.pop("no_weights"):
        if weights is not None:
            raise BadParameter("give --weights or --no-weights, not both")
        options["weights"] = False
    elif weights is not None and weights.isdecimal():
        options["weights"] = int(weights)
    return {name: value for name, value in options.items() if value is not None}


def _parameter(name: str, flag: str, metavar: str | None, description: str) -> inspect.Parameter:
    option = Option(flag, metavar=metavar, help=description, rich_help_panel=_PANEL)
    annotation = Annotated[(str if metavar else bool) | None, option]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


@contextmanager
def saying_what_is_read() -> Iterator[None]:
    """Show the line in which a reader gives the nodes, the edges, the columns and the weights."""
    logger = logging.getLogger("seqgraph.input")
    level = logger.level
    logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.setLevel(level)


def is_compressed(path: str) -> bool:
    """Whether `path` names a compressed graph rather than a graph file or standard input."""
    from seqgraph.analysis import sources

    return sources.is_compressed(path)


def read_graph(path: str, reading: Reading) -> "Graph":
    """The graph in a file of any format; a compressed graph gives its stored edges."""
    from seqgraph.analysis.sources import open_graph
    from seqgraph.graph.building import report_input

    report("reading")
    graph = open_graph(path, **reading)
    if is_compressed(path):
        report_input(graph.n_nodes, graph.n_edges, graph.directed, graph.weighted, path)
    return graph


def read_sources(
    paths: list[str], reading: Reading
) -> "tuple[Graph | list[CompressedGraph], Labels]":
    """One graph or any number of compressed ones, and the nodes."""
    from seqgraph.graph.building import report_input

    if len(paths) == 1 and not is_compressed(paths[0]):
        graph = read_graph(paths[0], reading)
        return graph, graph.nodes
    refuse_options(reading)
    parts = [sg.load(path) for path in paths]
    for path, facts in zip(paths, (part.info() for part in parts), strict=True):
        report_input(facts["nodes"], facts["edges"], facts["directed"], facts["weighted"], path)
    return parts, parts[0].nodes


def refuse_options(reading: Reading) -> None:
    """Refuse reader options where no graph is read, rather than ignore them."""
    if reading:
        raise sg.ParameterError(f"{as_flags(reading)[0]} is for reading a graph, not a .sqg file")


def size_on_disk(path: str) -> int | None:
    """The bytes of a file, or of the parts that `path` names; None for a pipe."""
    from seqgraph.formats.tables.reading import list_parts

    with suppress(OSError):
        parts = [] if path == "-" else list_parts(path)
        if parts and all(part.is_file() for part in parts):
            return sum(part.stat().st_size for part in parts)
    return None


def note_if_lossy(compressed: "CompressedGraph", path: str) -> None:
    """Say that an answer from a lossy file is not about the whole graph."""
    facts = compressed.info()
    if facts["mode"] == "lossy":
        notice(
            f"{path} is lossy, so this covers its stored edges only: "
            f"{facts['edges']:,} of {counted(facts['input_edges'], 'edge')}"
        )


def find_node(compressed: "CompressedGraph", word: str) -> Hashable:
    """The label that `word` spells: as text if a node has that name, or else as a number."""
    from seqgraph.compressed import contents_of

    find = contents_of(compressed).find
    labels: list[Hashable] = [word]
    with suppress(UnicodeError):  # a locale that is not UTF-8 garbles the words of one that is
        labels.append(os.fsencode(word).decode())
    with suppress(ValueError):
        if str(int(word)) == word:
            labels.insert(len(labels) if compressed.nodes.dtype == object else 0, int(word))
    errors = []
    for label in dict.fromkeys(labels):
        try:
            find(label)
        except sg.UnknownNodeError as error:
            errors.append(error)
        else:
            return label
    raise errors[0]  # it has the nearest names
