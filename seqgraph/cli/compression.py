"""The command that compresses a graph, and its summary of what it did."""

import shlex
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Annotated, Any

from typer import BadParameter, Option

import seqgraph as sg
from seqgraph.cli import inputs, outputs
from seqgraph.cli.inputs import Reading, as_flags, reads_graph
from seqgraph.cli.interrupts import cleaning_up
from seqgraph.cli.options import (
    Edges,
    GraphFile,
    Keep,
    LengthFactor,
    Method,
    Resolution,
    Seed,
    Threads,
    Window,
)
from seqgraph.runtime.notices import counted, notice, report

_OPTIONS_OF_COMPRESS = {"directed", "weights"}
_PACKED = (".gz", ".bz2", ".xz", ".zip")


@reads_graph
@inputs.saying_what_is_read()
def compress(
    graph: GraphFile,
    reading: Reading,
    output: Annotated[
        str | None,
        Option(
            "-o",
            "--output",
            metavar="OUT.sqg",
            help="The file to write.",
            show_default="named after GRAPH, in this folder",
        ),
    ] = None,
    keep: Keep = None,
    edges: Edges = None,
    size: Annotated[
        str | None, Option(metavar="BYTES", help="The most bytes to use, such as 200kB.")
    ] = None,
    length_factor: LengthFactor = None,
    length: Annotated[int | None, Option(metavar="N", help="The number of cells.")] = None,
    k: Window = None,
    resolution: Resolution = None,
    method: Method = None,
    lossless: Annotated[bool, Option("--lossless", help="Keep every edge.")] = False,
    reducing_factor: Annotated[
        float | None,
        Option(metavar="X", help="Lossless: what k is multiplied by when the window thins out."),
    ] = None,
    density_threshold: Annotated[
        float | None, Option(metavar="X", help="Lossless: the density below which k is reduced.")
    ] = None,
    dask: Annotated[
        str | None,
        Option(metavar="ADDRESS", help="Compress a folder of parts on this Dask scheduler."),
    ] = None,
    seed: Seed = 0,
    threads: Threads = None,
) -> None:
    """Compress a graph into a .sqg file, keeping its communities or all of its edges."""
    if output == outputs.STANDARD_OUTPUT:
        raise BadParameter("a compressed graph goes to a file; name one", param_hint="-o")
    target = _named_after(graph) if output is None else output
    outputs.check_destination(target, graph)
    _note_if_misnamed(target)
    with outputs.progress(), cleaning_up() if dask else nullcontext():
        source, options = _parts(graph, reading) if dask else _source(graph, reading, lossless)
        compressed = sg.compress(
            source,
            **options,
            keep=keep,
            edges=edges,
            size=size,
            length_factor=length_factor,
            length=length,
            k=k,
            resolution=1.0 if resolution is None else resolution,
            method=method,
            lossless=lossless,
            reducing_factor=reducing_factor,
            density_threshold=density_threshold,
            dask=dask,
            seed=seed,
            threads=threads,
        )
        facts = compressed.info()
    with cleaning_up():
        compressed.save(target)
    outputs.say(_summary(facts, inputs.size_on_disk(graph), target))
    original = None if graph == "-" or dask else [graph, *as_flags(reading)]
    outputs.say(_next_commands(target, None if lossless else original))


def _source(graph: str, reading: Reading, lossless: bool) -> tuple[Any, Reading]:
    """What ``compress`` is given: the path if it can read that itself, and the options for it.

    Else the graph is read here, and simplified at once so that its directed form is freed.
    """
    if reading.keys() <= _OPTIONS_OF_COMPRESS and not inputs.is_compressed(graph):
        report("reading")
        return graph, reading
    from seqgraph.graph import simplified

    found = inputs.read_graph(graph, reading)
    return found if lossless else simplified(found, report=True), {}


def _parts(graph: str, reading: Reading) -> tuple[Any, Reading]:
    """Like :func:`_source`, for workers that read the parts themselves."""
    if "format" in reading:
        raise BadParameter("--dask reads Parquet and text parts, so leave out --format")
    from seqgraph.distributed.reading import parted_input

    of_table = {name: value for name, value in reading.items() if name != "directed"}
    return parted_input(graph, **of_table), {"directed": reading.get("directed")}


def _note_if_misnamed(target: str) -> None:
    from seqgraph.formats import check_output_format

    with suppress(sg.ParameterError):
        if Path(target).suffix and check_output_format(target):
            notice(f"{target} will be a .sqg file despite its name; `decompress` writes the edges")


def _named_after(graph: str) -> str:
    """The default output, which is "net.sqg" for each of these.

    >>> {_named_after(graph) for graph in ("a/net.csv.gz", "out.net", "net/", "net/*.parquet")}
    {'net.sqg'}
    """
    path = Path("graph" if graph == "-" else graph)
    while not path.exists() and not set(path.name).isdisjoint("*?["):
        path = path.parent
    if path.is_dir():
        path = path.resolve()
    name = Path(path.name.removeprefix("out.") or "graph")
    if name.suffix.lower() in _PACKED:
        name = Path(name.stem)
    return f"{name.stem}.sqg"


def _summary(facts: Mapping[str, Any], input_bytes: int | None, target: str) -> str:
    """Edges and bytes before and after, and the groups, from the `facts` of ``info()``."""
    noun = "arc" if facts["directed"] else "edge"
    edges = counted(facts["edges"], noun) + " with weights" * facts["weighted"]
    size = counted(facts["file_bytes"], "byte")
    lines = [
        f"{target}: {counted(facts['nodes'], 'node')} "
        f"({facts['mode']}, k = {facts['k']}, {counted(facts['cells'], 'cell')})",
        f"  kept {edges}{_share(facts['edges'], facts['input_edges'])}",
        f"  takes {size}{_share(facts['file_bytes'], input_bytes)}",
    ]
    if facts.get("modularity") is not None:
        groups, modularity = counted(facts["groups"], "group"), facts["modularity"]
        resolution = "" if facts["resolution"] == 1 else f" at resolution {facts['resolution']:g}"
        lines.append(f"  holds {groups}, of modularity {modularity:.3f} on the input{resolution}")
    return "\n".join(lines)


def _next_commands(target: str, original: list[str] | None) -> str:
    """What to try on a new file. `original` has the words that read the graph to compare it with.

    >>> print(_next_commands("my net.sqg", ["net.csv", "--no-weights"]))
    next: seqgraph cluster 'my net.sqg' -o communities.csv
      or: seqgraph evaluate net.csv 'my net.sqg' --no-weights
    """
    text = f"next: seqgraph cluster {shlex.quote(target)} -o communities.csv"
    if original is None:
        return text
    graph, *flags = original
    return f"{text}\n  or: seqgraph evaluate {shlex.join([graph, target, *flags])}"


def _share(part: int, whole: int | None) -> str:
    """A `part` that is less than the `whole` never rounds to 100%.

    >>> _share(1, 3), _share(9999, 10_000), _share(1, None)
    (", 33% of the input's 3", ", 99% of the input's 10,000", '')
    """
    if not whole:
        return ""
    percent = 100 * part / whole
    rounded = min(round(percent), 99) if part < whole else round(percent)
    return f", {f'{percent:.2g}' if percent < 10 else f'{rounded:,}'}% of the input's {whole:,}"
