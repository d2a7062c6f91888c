"""The report of ``seqgraph evaluate``: every measure of one compression, and how it is shown."""

import html
import textwrap
from collections.abc import Iterator
from functools import partial
from typing import Any

from seqgraph.analysis.detectors import ALGORITHMS
from seqgraph.analysis.sources import as_compressed
from seqgraph.compressed import CompressedGraph
from seqgraph.errors import ParameterError
from seqgraph.evaluate.centrality import (
    CENTRALITIES,
    CORRELATIONS,
    centrality,
    correlation,
    sampled_sources,
)
from seqgraph.evaluate.communities import community_measures
from seqgraph.evaluate.covers import Communities, true_reference
from seqgraph.evaluate.edges import Comparison, bit_measures, compare, edge_measures
from seqgraph.evaluate.verdict import (
    DETECTOR_NAMES,
    communities_verdict,
    edges_verdict,
    holds,
    truth_score,
)
from seqgraph.formats import as_graph
from seqgraph.formats.weights import WeightChoice
from seqgraph.limits import MAX_SEED, check_choice, check_integer
from seqgraph.runtime.escaping import for_terminal, html_table, text_table
from seqgraph.runtime.files import PathLike
from seqgraph.runtime.notices import progress_bar
from seqgraph.runtime.notices import report as report_progress
from seqgraph.runtime.threads import run_tasks, thread_count

_BETWEENNESS_WORK = 5_000_000  # sources × edges
_FEWEST_SOURCES = 32

_WIDTH = 100
_HEADINGS = {
    "original": "whole graph",
    "groups": "file's groups",
    "with_ties": "+ synthetic edges",
    "proximity": "proximity graph",
    "stored": "stored edges",
    "random": "random edges",
}
_CENTRALITY_NAMES = {"pagerank": "PageRank"}


def report(
    graph: Any,
    compressed: CompressedGraph | PathLike,
    *,
    truth: Communities | PathLike | None = None,
    algorithm: str = "consensus",
    weights: WeightChoice = None,
    seed: int = 0,
    progress: bool = False,
) -> "Report":
    """Tell whether a file's communities hold, and whether its stored edges are a good sample.

    Parameters
    ----------
    graph : path, matrix, edge array or graph object
        The graph that was compressed, in any form that :func:`seqgraph.read_graph` takes.
    compressed : CompressedGraph or path
        Its compression. One with other nodes is refused; one with other edges fails both verdicts.
    truth : path, vector, mapping or collections of nodes, default None
        The true communities: a label file, or any form that :func:`lfk_nmi` takes. A vector follows
        the order of the graph's nodes. Nodes without a label are not scored.
    algorithm : str, default "consensus"
        The detector that is run on the file and on the controls, as in :func:`seqgraph.cluster`.
    weights : bool, str or int, default None
        As in :func:`seqgraph.read_graph`. By default the graph's weights count if the file has any.
    seed : int, default 0
        For the detector, the random edges and the sample of betweenness.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    dict
        Printed, or shown in a notebook, it is two verdicts and their tables. As a mapping it is
        ready for JSON, with None where a measure is undefined:

        - ``verdict``: the sentences, of which the first answers for the communities.
        - ``edges_verdict``: the last of them, which answers for the stored edges.
        - ``by_resolution``: for each ``resolution``, the ``modularity`` of the file's communities
          on the graph, and the ``reference_modularity`` that ``reference_algorithm`` reaches there.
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
    of_edges = edges_verdict(measures, graphs.change)
    verdict = [*communities_verdict(measures, graphs.change), of_edges]
    return Report(verdict=verdict, edges_verdict=of_edges, **measures)


def _centralities(graphs: Comparison, seed: int) -> list[dict[str, Any]]:
    """The correlations with the whole graph's: of the stored edges, and of the random ones."""
    count = max(_BETWEENNESS_WORK // max(graphs.whole.nnz // 2, 1), _FEWEST_SOURCES)
    sources = sampled_sources(graphs.whole, count, seed)
    if sources is not None:
        graphs.notes.append(f"betweenness is estimated from {count:,} sampled source nodes")
    found: list[dict[str, Any]] = [{}, {}]
    for name in (each for each in CENTRALITIES if graphs.weighted or each != "strength"):
        matrices = graphs.whole, graphs.stored, graphs.random
        measure = partial(centrality, name, sources=sources)
        before, *afters = run_tasks(measure, matrices, thread_count(None), name)
        for scores, after in zip(found, afters, strict=True):
            scores[name] = {kind: correlation(kind, before, after) for kind in CORRELATIONS}
            scores[name]["sampled"] = name == "betweenness" and sources is not None
    return found


class Report(dict[str, Any]):
    """The measures of a compression: a dict that prints as two verdicts, each with its table."""

    def __str__(self) -> str:
        def wrapped(text: str) -> str:
            return textwrap.fill(for_terminal(text), _WIDTH)

        blocks = [f"{wrapped(text)}\n\n{text_table(rows)}" for text, rows in self._sections()]
        return "\n\n".join([*blocks, "\n".join(map(wrapped, self._notes()))])

    def _repr_html_(self) -> str:
        blocks = [
            f"<p>{html.escape(text)}</p>{html_table(rows, header)}"
            for text, (header, *rows) in self._sections()
        ]
        return f"{''.join(blocks)}<p>{html.escape(' '.join(self._notes()))}</p>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _sections(self) -> list[tuple[str, list[list[str]]]]:
        """Each verdict with the rows of its table, of which the first is the header."""
        if "by_resolution" not in self:  # it was pickled by a release that had one verdict
            return [(" ".join(self["verdict"]), list(self._graph_rows()))]
        return [
            (" ".join(self["verdict"][:-1]), list(self._resolution_rows())),
            (self["edges_verdict"], list(self._graph_rows())),
        ]

    def _resolution_rows(self) -> Iterator[list[str]]:
        detector = DETECTOR_NAMES.get(self["reference_algorithm"], "whole graph")
        yield ["resolution", "communities", f"{detector}'s", "modularity", f"{detector}'s", "holds"]
        keys = "communities", "reference_communities", "modularity", "reference_modularity"
        for row in self["by_resolution"]:
            held = {True: "yes", False: "no", None: "-"}[holds(row)]
            yield [f"{row['resolution']:g}", *(_spelled(row[key]) for key in keys), held]

    def _graph_rows(self) -> Iterator[list[str]]:
        """The proximity graph is shown only for a file that is clustered by it."""
        shown = self["clustering"].keys() - ({"proximity"} - {self["judged"]})
        columns = [name for name in _HEADINGS if name in shown]
        yield ["", *(_HEADINGS[name] for name in columns)]
        for title, values in [*self._community_measures(), *self._edge_measures()]:
            yield [title, *(_spelled(values[name]) if name in values else "" for name in columns)]

    def _community_measures(self) -> Iterator[tuple[str, dict[str, Any]]]:
        titles = {key: key for key in ("communities", "modularity")}
        titles["agreement"] = "agreement (AMI)"
        if self["reference"]["source"] == "truth":
            key, name = truth_score(self)
            titles[key] = f"true labels ({name})"
        for key, title in titles.items():
            yield title, {name: scores[key] for name, scores in self["clustering"].items()}

    def _edge_measures(self) -> Iterator[tuple[str, dict[str, Any]]]:
        parts = {"stored": self, "random": self["random"]}
        for key, title, whole in [
            ("edges", "edges", self["size"]["input_edges"]),
            ("stranded", "nodes that lost all edges", 0),
        ]:
            kept = {name: part["size"][key] for name, part in parts.items()}
            yield title, {"original": whole, **kept}
        for key in self["centrality"]:
            kept = {name: part["centrality"][key]["pearson"] for name, part in parts.items()}
            yield f"{_CENTRALITY_NAMES.get(key, key)} (correlation)", {"original": 1.0, **kept}

    def _notes(self) -> Iterator[str]:
        weights = ", with weights" if self["weighted"] else ""
        yield (
            f"Each column was clustered by {self['algorithm']} at resolution {self['resolution']:g}"
            f"{weights}. Modularity is measured on the whole graph, and agreement with a second "
            "run on it."
        )
        if "with_ties" in self["clustering"]:
            yield "Synthetic edges, which the graph does not have, hold large groups together."
        yield from (f"Note: {note}." for note in self["notes"])


def _spelled(value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:,}" if isinstance(value, int) else f"{value:z.3f}"
