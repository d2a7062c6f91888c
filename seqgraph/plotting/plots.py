"""Choosing a picture of a compressed graph, and saving it."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seqgraph.analysis.sources import aligned_original, as_compressed, is_lossless
from seqgraph.compressed import CompressedGraph
from seqgraph.errors import ParameterError
from seqgraph.limits import check_choice, check_integer
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.files import PathLike, atomic_write

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_KINDS = ("summary", "overview", "matrix", "arcs")
_PICTURE_FORMATS = (".png", ".pdf", ".svg")
_DEFAULT_CELLS, _MAX_CELLS = 200, 5000


def plot(
    compressed: CompressedGraph | PathLike,
    *,
    kind: str | None = None,
    original: Any = None,
    communities: Mapping[Any, Any] | None = None,
    start: int | None = None,
    cells: int | None = None,
) -> "Figure":
    """Draw a compressed graph. It needs matplotlib, but no display.

    Parameters
    ----------
    compressed : CompressedGraph or path
    kind : {"summary", "overview", "matrix", "arcs"}, optional
        "summary" has a disc for each group, and links by the weight between groups. "matrix" is
        the adjacency matrix in sequence order, "arcs" the sequence as an arc diagram, and
        "overview" both. The default is "summary" for a lossy file when no other option is given,
        and else "overview".
    original : graph, optional
        The graph that was compressed. The matrix then shows the dropped edges too, and the summary
        finds each group's best-connected members in it instead of in the stored edges.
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
    >>> plot(sg.compress(graph), kind="matrix", original=graph).axes[0].get_title()
    'Adjacency matrix in sequence order'
    """
    import_optional("matplotlib.figure", "plot")
    from seqgraph.plotting.sequence import sequence_figure
    from seqgraph.plotting.summary import summary_figure

    compressed = as_compressed(compressed)
    if not compressed.n_nodes:
        raise ParameterError("the graph has no nodes, so there is nothing to plot")
    sequence_options = {"communities": communities, "start": start, "cells": cells}
    given = [name for name, value in sequence_options.items() if value is not None]
    if kind is None:
        is_plain = not given and original is None and not is_lossless(compressed)
        kind = "summary" if is_plain else "overview"
    check_choice("kind", kind, _KINDS)
    if kind == "summary" and given:
        raise ParameterError(f"the summary shows no sequence, so leave out {' and '.join(given)}")

    whole = None if original is None else aligned_original(original, compressed)
    if kind == "summary":
        return summary_figure(compressed, whole)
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


def _excerpt(length: int, start: int | None, cells: int | None) -> range:
    start = 0 if start is None else check_integer("start", start, 0, length - 1)
    cells = _DEFAULT_CELLS if cells is None else check_integer("cells", cells, 1, _MAX_CELLS)
    return range(start, length)[:cells]
