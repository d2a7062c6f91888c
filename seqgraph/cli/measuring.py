"""The commands that measure how good a compression is."""

from typing import Annotated

from typer import Argument, Option

import seqgraph as sg
from seqgraph.cli import inputs, outputs
from seqgraph.cli.facts import print_facts
from seqgraph.cli.interrupts import cleaning_up
from seqgraph.cli.options import (
    Algorithm,
    CompressedFile,
    GraphFile,
    Json,
    Reading,
    Seed,
    reads_graph,
)


def demo(seed: Seed = 0) -> None:
    """Compress a noisy made-up graph, and compare its size and clustering before and after."""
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
    algorithm: Algorithm = "louvain",
    seed: Seed = 0,
    as_json: Json = False,
) -> None:
    """Measure what a compression kept of a graph's edges, communities and centralities."""
    compressed = sg.load(file)
    labels = None if truth is None else sg.read_labels(truth)
    original = inputs.read_graph(graph, reading)
    with outputs.progress():
        facts = sg.evaluate.report(
            original, compressed, truth=labels, algorithm=algorithm, seed=seed
        )
    print_facts(facts, as_json)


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
    from seqgraph.experiment.runner import run_config

    with cleaning_up():
        print(run_config(config, data=data, out=out, jobs=jobs, dask=dask))
