"""Every measure of one compression, as ``seqgraph evaluate`` shows them."""

from typing import Any

import numpy as np

from seqgraph.analysis.detectors import ALGORITHMS
from seqgraph.analysis.sources import as_compressed
from seqgraph.arrays import Float64s
from seqgraph.compressed import CompressedGraph
from seqgraph.errors import MissingExtraError, ParameterError
from seqgraph.evaluate.centrality import (
    CENTRALITIES,
    CORRELATIONS,
    centrality,
    correlation,
    sampled_sources,
)
from seqgraph.evaluate.communities import true_reference
from seqgraph.evaluate.comparison import Comparison, compare
from seqgraph.evaluate.covers import Communities
from seqgraph.evaluate.display import Report
from seqgraph.evaluate.size import bit_measures, edge_measures
from seqgraph.evaluate.survival import community_measures
from seqgraph.evaluate.verdict import verdict
from seqgraph.formats import as_graph
from seqgraph.formats.weights import WeightChoice
from seqgraph.limits import MAX_SEED, check_choice, check_integer
from seqgraph.runtime.files import PathLike
from seqgraph.runtime.notices import progress_bar
from seqgraph.runtime.notices import report as report_progress

_BETWEENNESS_WORK = 5_000_000  # sources × edges
_FEWEST_SOURCES = 32


def report(
    graph: Any,
    compressed: CompressedGraph | PathLike,
    *,
    truth: Communities | PathLike | None = None,
    algorithm: str = "consensus",
    weights: WeightChoice = None,
    seed: int = 0,
    progress: bool = False,
) -> Report:
    """Tell whether a graph's communities survived compression, and measure what else did.

    Parameters
    ----------
    graph : path, matrix, edge array or graph object
        The graph that was compressed, in any form that :func:`seqgraph.read_graph` takes.
    compressed : CompressedGraph or path
        Its compression. One of another graph is refused.
    truth : path, vector, mapping or collections of nodes, default None
        The true communities: a label file, or any form that :func:`lfk_nmi` takes. A vector follows
        the order of the graph's nodes. Nodes without a label are not scored.
    algorithm : str, default "consensus"
        The detector, as in :func:`seqgraph.cluster`. It runs at the file's resolution.
    weights : bool, str or int, default None
        As in :func:`seqgraph.read_graph`. By default the graph's weights count if the file has any.
    seed : int, default 0
        For the detector, the random edges and the sample of betweenness.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    dict
        Printed, or shown in a notebook, it is a verdict and a short table. As a mapping it is ready
        for JSON, with None where a measure is undefined:

        - ``verdict``: those sentences.
        - ``size``: the edges kept, the nodes stranded and the bits spent.
        - ``clustering``: the scores of the communities of the whole graph, of the file and of as
          many random edges. ``judged`` names the entry that :func:`seqgraph.cluster` gives.
        - ``reference``: what they are scored against: `truth`, or the whole graph's communities.
        - ``centrality``: the correlations of the stored edges' centralities with the whole graph's.
        - ``random``: the ``size`` and ``centrality`` of the random edges.
        - ``notes``: what was sampled or left out, and why.

    Examples
    --------
    >>> import networkx as nx, seqgraph as sg
    >>> graph = nx.ring_of_cliques(4, 12)
    >>> found = report(graph, sg.compress(graph, k=4), truth=[node // 12 for node in graph])
    >>> found["verdict"][0]
    'Your communities survived.'
    >>> found["size"]["stranded"], found["clustering"]["groups"]["ami"]
    (0, 1.0)
    """
    check_choice("algorithm", algorithm, ALGORITHMS)
    seed = check_integer("seed", seed, 0, MAX_SEED)
    with progress_bar(progress):
        compressed, graph = as_compressed(compressed), as_graph(graph, weights=weights)
        if not graph.n_nodes:
            raise ParameterError("the graph has no nodes, so there is nothing to evaluate")
        report_progress("lining up the graphs")
        graphs = compare(graph, compressed, weights, seed)
        reference = None if truth is None else true_reference(truth, graph.nodes, graphs.nodes)
        communities = community_measures(graphs, compressed, reference, algorithm, seed)
        of_stored, of_random = _centralities(graphs, seed)
    measures = {
        "size": {
            "nodes": graph.n_nodes,
            "input_edges": graphs.whole.nnz // 2,
            **edge_measures(graphs.whole, graphs.stored),
            **bit_measures(compressed.info()),
        },
        "weighted": graphs.weighted,
        **communities,
        "centrality": of_stored,
        "random": {"size": edge_measures(graphs.whole, graphs.random), "centrality": of_random},
        "notes": graphs.notes,
    }
    return Report(verdict=verdict(measures), **measures)


def _centralities(graphs: Comparison, seed: int) -> list[dict[str, Any]]:
    """The correlations with the whole graph's: of the stored edges, and of the random ones."""
    count = max(_BETWEENNESS_WORK // max(graphs.whole.nnz // 2, 1), _FEWEST_SOURCES)
    sources = sampled_sources(graphs.whole, count, seed)
    names = [name for name in CENTRALITIES if graphs.weighted or name != "strength"]
    found: list[dict[str, Any]] = [{}, {}]
    for name in names:
        sampled = name == "betweenness" and sources is not None
        try:
            values: list[Float64s] = []
            for matrix in (graphs.whole, graphs.stored, graphs.random):
                report_progress(name, len(values), 3)
                values.append(centrality(name, matrix, sources))
        except MissingExtraError as error:
            graphs.notes.append(str(error))
            values, sampled = [np.zeros(1)] * 3, False  # a constant has no correlation
        for scores, after in zip(found, values[1:], strict=True):
            correlations = {kind: correlation(kind, values[0], after) for kind in CORRELATIONS}
            scores[name] = {**correlations, "sampled": sampled}
        if sampled:
            graphs.notes.append(f"betweenness is estimated from {count:,} sampled source nodes")
    return found
