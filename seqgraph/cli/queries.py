"""The commands that read a compressed graph: its edges, its facts, a node's neighbours."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, BadParameter, Option

import seqgraph as sg
from seqgraph.cli import inputs, outputs
from seqgraph.cli.inputs import Reading, reads_graph
from seqgraph.cli.options import CompressedFile, Json, Node, Output
from seqgraph.runtime.notices import notice

if TYPE_CHECKING:
    from seqgraph import CompressedGraph

_LINE_ENDS = str.maketrans({"\n": r"\n", "\r": r"\r"})


def decompress(
    file: CompressedFile,
    output: Output = outputs.STANDARD_OUTPUT,
    weighted: Annotated[bool, Option("--weighted", help="Write each edge's weight too.")] = False,
    cells: Annotated[
        bool, Option("--cells", help="Write the sequence instead: pointer, node and local bits.")
    ] = False,
) -> None:
    """Write the stored edges of a .sqg file."""
    if cells and weighted:
        raise BadParameter("the sequence has no weights, so give --cells or --weighted")
    if cells:
        outputs.check_destination(output, file)
        _write_cells(sg.load(file), output)
        return
    from seqgraph.compressed import contents_of

    outputs.check_data_destination(output, file)
    graph = contents_of(sg.load(file)).stored_graph()
    if weighted and not graph.weighted:
        notice(f"{file} has no weights, so each edge weighs 1")
    elif graph.weighted and not weighted:
        notice(f"{file} has weights too; --weighted writes them")
    with outputs.writing():
        sg.write_graph(graph, output, weighted=weighted)


@reads_graph
def info(
    file: Annotated[str, Argument(metavar="FILE", help="A .sqg file, or a graph.")],
    reading: Reading,
    as_json: Json = False,
) -> None:
    """Show the settings and sizes of a .sqg file, or the statistics of a graph."""
    if inputs.is_compressed(file):
        inputs.refuse_options(reading)
        facts = sg.load(file).info()
    else:
        with outputs.progress():
            facts = sg.evaluate.graph_statistics(inputs.read_graph(file, reading))
    with outputs.writing():
        outputs.print_facts(facts, as_json)


def neighbors(
    file: CompressedFile,
    node: Node,
    incoming: Annotated[bool, Option("--in", help="Only nodes with an arc to NODE.")] = False,
    outgoing: Annotated[bool, Option("--out", help="Only nodes with an arc from NODE.")] = False,
) -> None:
    """List a node's neighbours, without decompressing the file."""
    if incoming and outgoing:
        raise BadParameter("give --in or --out, or neither for both directions")
    compressed = sg.load(file)
    one_way = compressed.predecessors if incoming else compressed.successors
    query = one_way if incoming or outgoing else compressed.neighbors
    found = query(inputs.find_node(compressed, node))
    inputs.note_if_lossy(compressed, file)
    outputs.write_lines(str(label).translate(_LINE_ENDS) for label in found)


def weight(
    file: CompressedFile,
    source: Annotated[str, Argument(metavar="SOURCE", help="The label of the edge's source.")],
    target: Annotated[str, Argument(metavar="TARGET", help="The label of its target.")],
) -> None:
    """Print the weight of one stored edge, and 0 if there is none."""
    compressed = sg.load(file)
    found = compressed.weight(*(inputs.find_node(compressed, end) for end in (source, target)))
    inputs.note_if_lossy(compressed, file)
    outputs.write_lines([repr(found).removesuffix(".0")])


def _write_cells(compressed: "CompressedGraph", output: str) -> None:
    from seqgraph.compressed import contents_of
    from seqgraph.sequence.text import FIELDS, cell_fields, cell_lines

    cells, nodes = contents_of(compressed).linearization, compressed.nodes
    if Path(output).suffix.lower() == ".csv":
        outputs.write_table(FIELDS, cell_fields(cells, nodes), nodes, output)
    else:
        outputs.write_lines(cell_lines(cells, nodes), output)
