"""The arguments and options that several commands share, each declared once."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

from typer import Argument, Option

# Paths stay text, because Path would turn "./-" into "-", which means standard input.
GraphFile = Annotated[
    str, Argument(metavar="GRAPH", help="A graph in any input format, or - for standard input.")
]
CompressedFile = Annotated[str, Argument(metavar="FILE.sqg", help="A compressed graph.")]
Sources = Annotated[
    list[str],
    Argument(metavar="GRAPH | FILE.sqg...", help="A graph, or compressions of one graph."),
]
Node = Annotated[str, Argument(metavar="NODE", help="A node's label.")]

Output = Annotated[
    str,
    Option(
        "-o",
        "--output",
        metavar="FILE",
        help="The file to write, in the format of its extension.",
        show_default="standard output",
    ),
]
TableOutput = Annotated[
    str,
    Option(
        "-o",
        "--output",
        metavar="FILE",
        help="A .tsv or .csv file.",
        show_default="standard output",
    ),
]
Original = Annotated[
    str | None,
    Option("--original", metavar="GRAPH", help="The graph that was compressed."),
]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
Seed = Annotated[int, Option("--seed", help="One seed gives one result.")]
Threads = Annotated[
    int | None, Option("--threads", help="How many threads to use.", show_default="all cores")
]
Window = Annotated[
    int | None,
    Option("-k", help="The most cells that an edge may span.", show_default="16 if lossy"),
]
Method = Annotated[
    str | None,
    Option("--method", metavar="grow|paper", help="The lossy method.", show_default="grow"),
]
LengthFactor = Annotated[
    float | None, Option("--length-factor", help="Cells per node.", show_default="1.2")
]
Runs = Annotated[
    int | None, Option("--runs", help="How often to compress a GRAPH.", show_default="5")
]
Pairs = Annotated[
    str,
    Option(
        "--pairs",
        metavar="edges|window",
        help="Give a proximity to the stored edges, or to every two cells within k.",
    ),
]
Algorithm = Annotated[
    str,
    Option("--algorithm", metavar="NAME", help="louvain, or with igraph leiden, cnm or infomap."),
]

Reading = dict[str, Any]
"""The reader options that the user has set, as keyword arguments of ``read_graph``."""

_READER_OPTIONS = {
    "format": (str, "--format", "edgelist, mtx, metis, pajek, gml, graphml, gexf or npz."),
    "separator": (str, "--separator", "One character, tab or space."),
    "header": (bool, "--header/--no-header", "Whether an edge list starts with column names."),
    "columns": (str, "--columns", "SOURCE,TARGET by name, or by number from 1."),
    "encoding": (str, "--encoding", "The text encoding, such as utf-8 or cp1252."),
    "directed": (bool, "--directed/--undirected", "Whether edges have a direction."),
}


def reads_graph(command: Callable[..., None]) -> Callable[..., None]:
    """Offer the reader options on `command`, which gets them as its argument `reading`."""

    @functools.wraps(command)
    def with_reader_options(**arguments: Any) -> None:
        options = {name: arguments.pop(name) for name in _READER_OPTIONS}
        command(**arguments, reading={k: v for k, v in options.items() if v is not None})

    signature = inspect.signature(command)
    own = [each for each in signature.parameters.values() if each.name != "reading"]
    parameters = own + [_reader_parameter(name, *rest) for name, rest in _READER_OPTIONS.items()]
    with_reader_options.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    with_reader_options.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_reader_options


def _reader_parameter(name: str, kind: type, flag: str, description: str) -> inspect.Parameter:
    panel = "Reading a graph (each is detected unless given)"
    annotation = Annotated[kind | None, Option(flag, help=description, rich_help_panel=panel)]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
