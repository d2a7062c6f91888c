"""The commands that measure how good a compression is: the demo, a report, an experiment."""

import json
from typing import Annotated

from typer import Argument, BadParameter, Option

import seqgraph as sg
from seqgraph.cli import inputs, outputs
from seqgraph.cli.inputs import Reading, reads_graph
from seqgraph.cli.interrupts import cleaning_up
from seqgraph.cli.options import Algorithm, CompressedFile, GraphFile, Json, Seed


def demo(seed: Seed = 0) -> None:
    """Compress a real graph once, and ask it for communities at several scales."""
    from seqgraph.demo import show_demo

    show_demo(seed)


@reads_graph
def evaluate(
    graph: GraphFile,
    file: CompressedFile,
    reading: Reading,
    truth: Annotated[
        str | None,
        Option(
            metavar="LABELS",
            help="The true communities: a node and its label, or one community, a line.",
            show_default="the clustering of GRAPH",
        ),
    ] = None,
    truth_layout: Annotated[
        str | None,
        Option(
            metavar="pairs|communities",
            help="What a line of LABELS holds.",
            show_default="detected",
        ),
    ] = None,
    truth_columns: Annotated[
        str | None,
        Option(metavar="NODE,LABEL", help="The columns of LABELS.", show_default="detected"),
    ] = None,
    algorithm: Algorithm = "consensus",
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Say at which resolutions a file's communities hold, and how good its stored edges are."""
    if truth is None and (truth_layout or truth_columns):
        raise BadParameter("--truth-layout and --truth-columns go with --truth")
    compressed = sg.load(file)
    with outputs.progress():
        original, labels = inputs.read_graph(graph, reading), None
        if truth is not None:
            labels = sg.read_labels(
                truth, nodes=original.nodes, layout=truth_layout, columns=truth_columns
            )
        weights = original.weighted if "weights" in reading else None
        report = sg.evaluate.report(
            original, compressed, truth=labels, algorithm=algorithm, weights=weights, seed=seed
        )
    print(json.dumps(report, indent=2) if as_json else report)


def run(
    config: Annotated[str, Argument(metavar="CONFIG.yaml", help="The experiment.")],
    data: Annotated[
        str | None, Option(metavar="DIR", help="The folder that holds the data sets.")
    ] = None,
    out: Annotated[str | None, Option(metavar="DIR", help="The folder for the results.")] = None,
    jobs: Annotated[int | None, Option(metavar="N", help="How many local processes.")] = None,
    dask: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run the trials on this Dask scheduler.")
    ] = None,
) -> None:
    """Run or resume an experiment, and print the folder of its tables and figures."""
    from seqgraph.runner.run import run_config

    with cleaning_up():
        print(run_config(config, data=data, out=out, jobs=jobs, dask=dask))
