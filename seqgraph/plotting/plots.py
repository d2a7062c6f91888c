"""Choosing a picture of a compressed graph, and saving it."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seqgraph.analysis.sources import aligned_original, as_compressed, is_lossless
from seqgraph.compressed import CompressedGraph
from seqgraph.errors import ParameterError
from seqgraph.limits import Scale, check_choice, check_integer, check_scale, refuse
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.files import PathLike, atomic_write
from seqgraph.runtime.notices import notice

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_OF_COMMUNITIES = ("hierarchy", "summary")
_KINDS = (*_OF_COMMUNITIES, "overview", "matrix", "arcs")
_PICTURE_FORMATS = (".png", ".pdf", ".svg")
_DEFAULT_CELLS, _MAX_CELLS = 200, 5000


def plot(
    compressed: CompressedGraph | PathLike,
    *,
    kind: str | None = None,
    resolution: float | None = None,
    n_communities: int | None = None,
    original: Any = None,
    communities: Mapping[Any, Any] | None = None,
    start: int | None = None,
    cells: int | None = None,
) -> "Figure":
    """Draw a compressed graph. It needs matplotlib, but no display.

    Parameters
    ----------
    compressed : CompressedGraph or path
    kind : {"hierarchy", "summary", "overview", "matrix", "arcs"}, optional
        "hierarchy" shows how the communities split as the resolution rises. "summary" has a disc
        for each group, and links by the weight between groups. "matrix" is the adjacency matrix in
        sequence order, "arcs" the sequence as an arc diagram, and "overview" both. The default is
        "summary" with `resolution` or `n_communities`, and for a lossy file when no option is
        given; else it is "overview".
    resolution : float, default the file's
        The resolution of the summary's groups.
    n_communities : int, optional
        Instead of a resolution, exactly this many; see :meth:`CompressedGraph.groups`.
    original : graph, optional
        The graph that was compressed. The matrix then shows the dropped edges too. The hierarchy
        and the summary find the best-connected members in it, not by the file's strengths.
    communities : mapping, default the groups
        From labels to the communities that colour the arcs. A node that it lacks is in none.
    start : int, default 0
        The first cell of the arcs, and of the overview's detail of a large matrix.
    cells : int, default 200
        How many cells those show, at most 5,000. Up to 80 are named by their nodes.

    Returns
    -------
    matplotlib.figure.Figure
        A notebook shows it as the value of a cell; elsewhere, call its ``savefig``.

    Examples
    --------
    >>> import networkx as nx, seqgraph as sg
    >>> graph = nx.ring_of_cliques(4, 6)
    >>> plot(sg.compress(graph)).axes[0].get_title()
    '24 nodes in 4 groups'
    >>> plot(sg.compress(graph), n_communities=2).axes[0].get_title()
    '24 nodes in 2 groups'
    >>> plot(sg.compress(graph), kind="matrix", original=graph).axes[0].get_title()
    'Adjacency matrix in sequence order'
    """
    import_optional("matplotlib.figure", "plot")
    from seqgraph.plotting.hierarchy import hierarchy_figure
    from seqgraph.plotting.sequence import sequence_figure
    from seqgraph.plotting.summary import summary_figure

    compressed = as_compressed(compressed)
    if not compressed.n_nodes:
        raise ParameterError("the graph has no nodes, so there is nothing to plot")
    scale = check_scale(resolution, n_communities)
    of_sequence = {"communities": communities, "start": start, "cells": cells}
    if kind is None:
        is_plain = all(each is None for each in (original, *of_sequence.values()))
        is_summary = any(scale) or (is_plain and not is_lossless(compressed))
        kind = "summary" if is_summary else "overview"
    _check_options(check_choice("kind", kind, _KINDS), scale, of_sequence, original)

    whole = None if original is None else aligned_original(original, compressed)
    if kind in _OF_COMMUNITIES:
        strengths = compressed.strengths() if whole is None else whole.csr.strengths()
        if kind == "hierarchy":
            return hierarchy_figure(compressed, strengths)
        return summary_figure(compressed, strengths, scale)
    excerpt = _excerpt(len(compressed.sequence()), start, cells)
    return sequence_figure(compressed, kind, whole, communities, excerpt)


def picture_format(path: PathLike) -> str:
    """The format that the extension of `path` names."""
    suffix = Path(path).suffix.lower()
    return check_choice("a picture's extension", suffix, _PICTURE_FORMATS).lstrip(".")


def save_picture(figure: "Figure", path: PathLike) -> None:
    """Write `figure` whole or not at all."""
    with atomic_write(path) as stream:
        figure.savefig(stream, format=picture_format(path))


def _check_options(kind: str, scale: Scale, of_sequence: dict[str, Any], original: Any) -> None:
    """Refuse the options that `kind` has no use for, or report those that a release accepted."""
    if kind != "summary":
        refuse(scale._asdict(), f"only the summary is drawn at one scale, and the kind is {kind}")
    if kind in _OF_COMMUNITIES:
        refuse(of_sequence, f"the {kind} shows no sequence")
    unused = {"matrix": of_sequence, "arcs": {"original": original}}.get(kind, {})
    for name in (name for name, value in unused.items() if value is not None):
        notice(f"{name} has no effect on the {kind}; the kind overview uses it")


def _excerpt(length: int, start: int | None, cells: int | None) -> range:
    start = 0 if start is None else check_integer("start", start, 0, length - 1)
    cells = _DEFAULT_CELLS if cells is None else check_integer("cells", cells, 1, _MAX_CELLS)
    return range(start, length)[:cells]
