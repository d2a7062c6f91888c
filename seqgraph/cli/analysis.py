"""The commands that analyse a graph: communities, pictures, proximity, folding and outliers."""

import json
import statistics
from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Annotated, Any

from typer import BadParameter, Option

import seqgraph as sg
from seqgraph.cli import inputs, outputs
from seqgraph.cli.inputs import Reading, reads_graph
from seqgraph.cli.interrupts import cleaning_up
from seqgraph.cli.options import (
    Algorithm,
    CompressedFile,
    Edges,
    Json,
    Keep,
    LengthFactor,
    Method,
    Node,
    Original,
    Output,
    Resolution,
    Runs,
    Seed,
    Sources,
    TableOutput,
    Threads,
    Window,
)
from seqgraph.limits import check_resolution
from seqgraph.runtime.escaping import text_table
from seqgraph.runtime.notices import counted, each_once, notice, report

_PAIRS = (
    "Which pairs of nodes are linked: stored edges by proximity (edges), any two cells within k "
    "(window), stored edges and synthetic edges within groups (groups), or plain stored edges "
    "(stored)."
)
_NOT_EDGES = {
    "groups": "the output includes synthetic edges within groups; they are not edges of the input",
    "window": "the output links nodes in nearby cells; some links are not edges of the input",
}


@reads_graph
@inputs.saying_what_is_read()
def cluster(
    sources: Sources,
    reading: Reading,
    output: Output = outputs.STANDARD_OUTPUT,
    algorithm: Algorithm = "consensus",
    resolution: Annotated[
        str | None,
        Option(
            metavar="R[,R...]",
            help="Higher gives smaller communities. Several give a column each.",
            show_default="the file's, or 1",
        ),
    ] = None,
    communities: Annotated[
        int | None, Option(metavar="K", min=1, help="Instead of a resolution, exactly this many.")
    ] = None,
    start: Annotated[
        str | None,
        Option(
            metavar="FILE",
            help="Update the communities in this table or .sqg file, and keep their numbers.",
        ),
    ] = None,
    pairs: Annotated[
        str | None, Option(metavar="NAME", help=_PAIRS, show_default="chosen to suit the file")
    ] = None,
    seed: Seed = 0,
    threads: Threads = None,
) -> None:
    """Write each node's community, from a .sqg file or from a GRAPH as it is."""
    from seqgraph.analysis.clustering import find_communities, report_ignored
    from seqgraph.formats.writing import check_table_format, write_partitions

    resolutions = _resolutions(resolution)
    if resolution is not None and communities is not None:
        raise BadParameter("--resolution and --communities each choose the scale; give only one")
    outputs.check_data_destination(output, *sources)
    if len(resolutions) > 1:
        if start is not None:
            raise BadParameter("--start updates one partition, so give one resolution")
        check_table_format(output)
    weights = False if reading.get("weights") is False else None
    if weights is False and inputs.is_compressed(sources[0]):
        del reading["weights"]  # the one reader option that a .sqg file has a use for
    options: dict[str, Any] = {
        "algorithm": algorithm,
        "pairs": pairs,
        "seed": seed,
        "threads": threads,
    }
    with outputs.progress():
        source = inputs.read_sources(sources, reading)[0]
        with each_once({}):
            find = partial(find_communities, source, weights=weights, start=start, **options)
            found = {
                name: find(resolution=value, n_communities=communities)
                for name, value in resolutions.items()
            }
    first = next(iter(found.values()))
    report_ignored(first, **options)
    with outputs.writing():
        if len(found) > 1:
            columns = {f"resolution_{name}": each.communities for name, each in found.items()}
            write_partitions(first.nodes, columns, output)
        else:
            pairs_of_nodes = zip(first.nodes.tolist(), first.communities.tolist(), strict=True)
            sg.write_communities(dict(pairs_of_nodes), output)
    for name, each in found.items():
        outputs.say(f"resolution {name}: " * (len(found) > 1) + _sizes(each.communities.tolist()))
    outputs.say(f"found by {algorithm} on {first.basis}")
    if first.earlier:
        moved, new = first.earlier.changes(first.communities)
        outputs.say(
            f"{counted(moved, 'node')} moved to another community; {new:,} new, "
            f"{first.earlier.n_forgotten:,} no longer in the graph"
        )


def _resolutions(text: str | None) -> dict[str, float | None]:
    """Each resolution in a list, under its name.

    >>> _resolutions("0.5, 1,2.0"), _resolutions(None)
    ({'0.5': 0.5, '1': 1.0, '2': 2.0}, {'': None})
    """
    if text is None:
        return {"": None}
    try:
        values = [check_resolution(float(each)) for each in text.split(",")]
    except ValueError:
        raise BadParameter(
            f"--resolution takes numbers above 0, such as 2 or 0.5,1,2, not {text!r}"
        ) from None
    if len(set(values)) < len(values):
        raise BadParameter(f"--resolution lists a value twice in {text!r}")
    return {f"{value:.12g}": value for value in values}


def levels(file: CompressedFile, as_json: Json = False) -> None:
    """List the resolutions of a file's hierarchy, with their communities and modularity."""
    with outputs.progress():
        rows = sg.load(file).hierarchy().levels().to_dict("records")
    if as_json:
        print(json.dumps(rows, indent=2))
        return
    lines = [
        [f"{row['resolution']:.6g}", f"{row['communities']:,}", f"{row['modularity']:.3f}"]
        for row in rows
    ]
    print(text_table([list(rows[0]), *lines]))


def _sizes(communities: Iterable[int]) -> str:
    """How many communities there are, and how large.

    >>> print(_sizes([0, 0, 0, 1, 1, 2]))
    3 communities of 1 to 3 nodes (median 2; 1 of a single node)
    """
    sizes = sorted(Counter(communities).values())
    if not sizes:
        return "no communities, since the graph has no nodes"
    count = "1 community" if len(sizes) == 1 else f"{len(sizes):,} communities"
    spread = counted(sizes[-1], "node")
    if sizes[0] < sizes[-1]:
        singles = f"; {sizes.count(1):,} of a single node" if sizes[0] == 1 else ""
        spread = f"{sizes[0]:,} to {spread} (median {statistics.median_low(sizes):,}{singles})"
    return f"{count} of {spread}"


@reads_graph
def plot(
    file: CompressedFile,
    reading: Reading,
    output: Annotated[
        str | None,
        Option(
            "-o",
            "--output",
            metavar="PICTURE",
            help="A .png, .pdf or .svg file.",
            show_default="named after FILE.sqg, in this folder",
        ),
    ] = None,
    kind: Annotated[
        str | None,
        Option(
            metavar="NAME",
            help="hierarchy (the communities at each resolution), summary (those at one, and "
            "their links), matrix, arcs (the sequence), or overview (the last two).",
            show_default="summary for a lossy file, unless a flag is for the overview",
        ),
    ] = None,
    resolution: Annotated[
        float | None,
        Option(metavar="R", help="Draw the summary at this resolution.", show_default="the file's"),
    ] = None,
    n_communities: Annotated[
        int | None, Option(metavar="K", min=1, help="Draw the summary of exactly this many.")
    ] = None,
    original: Original = None,
    communities: Annotated[
        str | None,
        Option(metavar="LABELS", help="Colour the arcs by these.", show_default="the groups"),
    ] = None,
    start: Annotated[
        int | None, Option(metavar="N", help="The first cell of the arcs.", show_default="0")
    ] = None,
    cells: Annotated[
        int | None, Option(metavar="N", help="How many cells they show.", show_default="200")
    ] = None,
) -> None:
    """Draw the hierarchy, the groups and their links, or the matrix and the sequence."""
    from seqgraph.plotting.plots import picture_format, save_picture

    target = f"{Path(file).stem}.png" if output is None else output
    outputs.check_destination(target, file, original, communities)
    picture_format(target)
    if original is None:
        inputs.refuse_options(reading)
    compressed = sg.load(file)
    if communities is not None and communities.isdigit() and not Path(communities).exists():
        raise BadParameter(
            f"--communities takes a file of labels here; for a number, use --n-communities "
            f"{communities}"
        )
    colours = None if communities is None else sg.read_labels(communities, nodes=compressed.nodes)
    with outputs.progress():
        whole = None if original is None else inputs.read_graph(original, reading)
        report("drawing")
        figure = sg.plot(
            compressed,
            kind=kind,
            resolution=resolution,
            n_communities=n_communities,
            original=whole,
            communities=colours,
            start=start,
            cells=cells,
        )
    with cleaning_up():
        save_picture(figure, target)
    if output is None:
        notice(f"no -o was given, so the picture is in {target}")


@reads_graph
def proximity(
    sources: Sources,
    reading: Reading,
    output: Output = outputs.STANDARD_OUTPUT,
    pairs: Annotated[str, Option(metavar="NAME", help=_PAIRS)] = "edges",
    runs: Runs = None,
    keep: Keep = None,
    edges: Edges = None,
    length_factor: LengthFactor = None,
    k: Window = None,
    resolution: Resolution = None,
    method: Method = None,
    seed: Seed = 0,
    threads: Threads = None,
) -> None:
    """Write a weighted graph for another detector, summed over compressions."""
    outputs.check_data_destination(output, *sources)
    budget = {"keep": keep, "edges": edges, "length_factor": length_factor}
    settings: dict[str, Any] = {**budget, "k": k, "resolution": resolution, "method": method}
    given = {name: value for name, value in settings.items() if value is not None}
    with outputs.progress():
        source, nodes = inputs.read_sources(sources, reading)
        weights = sg.proximity(source, runs=runs, pairs=pairs, seed=seed, threads=threads, **given)
    if pairs in _NOT_EDGES:
        notice(_NOT_EDGES[pairs])
    outputs.write_weights(weights, nodes, output)


def fold(
    file: CompressedFile,
    node: Node,
    output: TableOutput = outputs.STANDARD_OUTPUT,
    levels: Annotated[
        int | None,
        Option(metavar="N", min=1, help="Stop after this many levels.", show_default="all"),
    ] = None,
    undirected: Annotated[bool, Option("--undirected", help="Follow arcs both ways.")] = False,
) -> None:
    """Fold the graph into NODE, level by level. Writes level, from, to and multiplicity."""
    outputs.check_table_destination(output, file)
    compressed = sg.load(file)
    folding = sg.fold(compressed, inputs.find_node(compressed, node), directed=not undirected)
    inputs.note_if_lossy(compressed, file)
    rows = ((level.depth, *edge) for level in islice(folding, levels) for edge in level.edges)
    outputs.write_table(
        ("level", "source", "target", "multiplicity"), rows, compressed.nodes, output
    )


@reads_graph
def outliers(
    sources: Sources,
    reading: Reading,
    output: Output = outputs.STANDARD_OUTPUT,
    neighbors: Annotated[
        int, Option(metavar="N", help="How many nearest neighbours a node has.")
    ] = 10,
    knn: Annotated[bool, Option("--knn", help="Write the nearest-neighbour graph.")] = False,
    edges: Annotated[bool, Option("--edges", help="Write a noise score for each edge.")] = False,
    original: Original = None,
    runs: Runs = None,
    seed: Seed = 0,
    threads: Threads = None,
) -> None:
    """Write each node's outlier score, the highest first."""
    if knn and (edges or original):
        raise BadParameter("--knn cannot be combined with --edges or --original; leave one out")
    check = outputs.check_data_destination if knn or edges else outputs.check_table_destination
    check(output, *sources, original)
    measure = sg.edge_noise if edges else sg.knn_graph if knn else sg.outliers
    own: dict[str, Any] = {} if edges else {"neighbors": neighbors}
    with outputs.progress():
        source, nodes = inputs.read_sources(sources, {} if original else reading)
        if original:
            own["original"] = inputs.read_graph(original, reading)
        result = measure(source, runs=runs, seed=seed, threads=threads, **own)
    if isinstance(result, dict):
        outputs.write_table(("node", "score"), result.items(), nodes, output)
    else:
        outputs.write_weights(result, nodes, output, directed=knn)
