"""Drawing the sequence as an adjacency matrix and an arc diagram, at any size of graph."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from seqgraph.arrays import Bools, Float64s, Int32s, Int64s, Labels
from seqgraph.compressed import CompressedGraph
from seqgraph.errors import ParameterError
from seqgraph.graph import Graph
from seqgraph.plotting.style import BETWEEN, DROPPED, KEPT, PALETTE, Picture, shortened

# For each kind of sequence picture: its panels, their heights, and its size in inches.
_LAYOUTS: dict[str, tuple[Any, list[float], tuple[float, float]]] = {
    "overview": ([["matrix"], ["arcs"]], [3.4, 1], (9, 10.5)),
    "overview with detail": ([["matrix", "detail"], ["arcs", "arcs"]], [2.6, 1], (12, 9)),
    "matrix": ([["matrix"]], [1], (7.4, 7.8)),
    "arcs": ([["arcs"]], [1], (11, 3.4)),
}
_ROOM_FOR_LEGEND = 28  # in points, below a title

MAX_NAMES = 80
"""Rows and cells are named by their nodes if there are no more than this."""

_PIXELS = 400


def sequence_figure(
    compressed: CompressedGraph,
    kind: str,
    original: Graph | None,
    communities: Mapping[Any, Any] | None,
    excerpt: range,
) -> Picture:
    """The matrix, the arcs of the cells in `excerpt`, or both.

    An overview also enlarges the excerpt's part of the matrix, if that shows what the whole cannot.
    """
    main_cells = _main_cells(compressed)
    rows = _rows_of(excerpt, main_cells)
    if kind == "overview" and compressed.n_nodes > max(2 * len(rows), MAX_NAMES):
        kind = "overview with detail"
    panels, heights, size = _LAYOUTS[kind]
    figure = Picture(size, dpi=150, layout="constrained")
    axes = figure.subplot_mosaic(panels, height_ratios=heights)
    if "matrix" in axes:
        _plot_matrices(axes, compressed, original, np.argsort(main_cells), rows)
    if "arcs" in axes:
        _plot_arcs(axes["arcs"], compressed, communities, excerpt)
    return figure


def _plot_matrices(
    axes: dict[Any, Axes],
    compressed: CompressedGraph,
    original: Graph | None,
    order: Int64s,
    detail: range,
) -> None:
    places, names = np.argsort(order).astype(np.int32), compressed.nodes[order]
    stored = compressed.to_scipy()
    kept = places[np.column_stack(stored.nonzero())]
    dropped, n_dropped = kept[:0], None
    if original is not None:
        missing = original.to_scipy() > stored + stored.T
        dropped, n_dropped = places[np.column_stack(missing.nonzero())], missing.nnz // 2

    draw_matrix(axes["matrix"], kept, dropped, names, range(compressed.n_nodes))
    draw_matrix_legend(axes["matrix"], compressed.n_edges, n_dropped)
    axes["matrix"].set_title("Adjacency matrix in sequence order", pad=_ROOM_FOR_LEGEND)
    if "detail" in axes:
        draw_matrix(axes["detail"], kept, dropped, names, detail)
        title = f"Detail: rows {detail[0]:,} to {detail[-1]:,}"
        axes["detail"].set_title(title, pad=_ROOM_FOR_LEGEND)


def _main_cells(compressed: CompressedGraph) -> Int64s:
    """For each node, the first of its cells with the most edges."""
    sequence = compressed.sequence()
    degrees = np.bincount(compressed.cell_edges().ravel(), minlength=len(sequence))
    busiest_first = np.argsort(-degrees, kind="stable")
    return busiest_first[np.unique(sequence[busiest_first], return_index=True)[1]]


def _rows_of(excerpt: range, main_cells: Int64s) -> range:
    """The matrix rows of the nodes whose main cell is in `excerpt`; at least one."""
    low, high = np.searchsorted(np.sort(main_cells), [excerpt.start, excerpt.stop])
    high = max(high, 1)
    return range(min(low, high - 1), high)


def _plot_arcs(
    axes: Axes, compressed: CompressedGraph, communities: Mapping[Any, Any] | None, excerpt: range
) -> None:
    sequence, nodes = compressed.sequence(), compressed.nodes
    if communities is None:
        numbers = compressed.groups().astype(np.int64)
    else:
        numbers = _community_numbers(communities, nodes.tolist())
    draw_arcs(axes, compressed.cell_edges(), numbers[sequence], nodes[sequence], excerpt)
    title = f"The sequence: cells {excerpt[0]:,} to {excerpt[-1]:,} of {len(sequence):,}"
    axes.set_title(title, pad=_ROOM_FOR_LEGEND)


def _community_numbers(communities: Mapping[Any, Any], labels: list[Hashable]) -> Int64s:
    """Number each node's community, or its first of several; -1 stands for none."""
    numbers: dict[Hashable, int] = {}
    result = np.full(len(labels), -1)
    for node, label in enumerate(labels):
        community = communities.get(label)
        if isinstance(community, list):
            community = community[0] if community else None
        if community is not None:
            result[node] = numbers.setdefault(community, len(numbers))
    if not numbers:
        raise ParameterError("the communities name none of the graph's nodes")
    return result


def draw_matrix(axes: Axes, kept: Int32s, dropped: Int32s, names: Labels, rows: range) -> None:
    """Draw the square of `rows` of a matrix, given each entry's (row, column) and each row's name.

    Past 400 rows a pixel holds many entries. It takes the colour of most, and is the darker the
    more it holds.
    """
    side = min(len(rows), _PIXELS)
    n_kept, n_dropped = (_counts(entries, rows, side)[..., None] for entries in (kept, dropped))
    colours = np.where(n_kept >= n_dropped, to_rgb(KEPT), to_rgb(DROPPED))
    image = 1 - _opacity(n_kept + n_dropped) * (1 - colours)
    low, high = rows.start - 0.5, rows.stop - 0.5
    axes.imshow(image, extent=(low, high, high, low), interpolation="nearest")
    for axis in (axes.xaxis, axes.yaxis):
        _mark(axis, names, rows)
    axes.set_xlabel("node, placed by its cell with the most edges")


def draw_matrix_legend(axes: Axes, n_kept: int, n_dropped: int | None) -> None:
    """Name the matrix's colours."""
    handles = [Patch(color=KEPT, label=f"kept edges: {n_kept:,}")]
    if n_dropped is not None:
        handles.append(Patch(color=DROPPED, label=f"dropped edges: {n_dropped:,}"))
    _legend_above(axes, handles)


def draw_arcs(axes: Axes, edges: Int32s, communities: Int64s, names: Labels, cells: range) -> None:
    """Draw `cells` on a line: edges inside a community above it, and the others below.

    For each cell of the sequence, `communities` has a number, negative for none, and `names` has
    its node's label.
    """
    colours = _colours(communities, cells)
    shown = np.sort(edges[_within(edges, cells)], axis=1)
    left, right = communities[shown].T
    is_inside = (left == right) & (left >= 0)
    inside, between = shown[is_inside], shown[~is_inside]
    width = np.clip(120 / len(cells), 0.25, 1.2)
    arc_colours = colours[inside[:, 0] - cells.start]
    axes.add_collection(LineCollection(list(_arcs(inside, 1)), colors=arc_colours, lw=width))
    axes.add_collection(LineCollection(list(_arcs(between, -1)), colors=BETWEEN, lw=width))
    axes.scatter(cells, np.zeros(len(cells)), s=(5 * width) ** 2, c=colours, lw=0, zorder=3)

    above, below = (0.53 * np.diff(each).max(initial=1) for each in (inside, between))
    axes.set(xlim=(cells.start - 1, cells.stop), ylim=(-below, above), xlabel="cell", yticks=[])
    _mark(axes.xaxis, names, cells)
    axes.spines[["left", "right", "top"]].set_visible(False)
    handles = [
        Line2D([], [], color=PALETTE[0], label="above: inside a community, in its colour"),
        Line2D([], [], color=BETWEEN, label="below: between communities"),
    ]
    _legend_above(axes, handles)


def _legend_above(axes: Axes, handles: Sequence[Artist]) -> None:
    """The legend lies between the axes and their title."""
    axes.legend(
        handles=handles, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False
    ).set_in_layout(False)


def _mark(axis: Axis, names: Labels, span: range) -> None:
    """Name each place in `span` if they are few, and else number some."""
    if len(span) > MAX_NAMES:
        axis.set_major_locator(MaxNLocator(6, integer=True))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
        return
    texts = [shortened(name, 16) for name in names[span].tolist()]
    is_upright = axis is not axis.axes.xaxis or max(map(len, texts)) * len(span) <= 50
    size = min(9, 390 / len(span))
    axis.set_ticks(span, texts, rotation=0 if is_upright else 90, size=size)
    axis.set_tick_params(length=0)


def _colours(communities: Int64s, cells: range) -> Float64s:
    """Few communities keep their own colours. More take turns, so that adjacent ones differ."""
    places = shown = communities[cells]
    if communities.max() >= len(PALETTE):
        _, firsts, members = np.unique(shown, return_index=True, return_inverse=True)
        places = np.argsort(np.argsort(firsts))[members]
    return np.where(shown[:, None] < 0, to_rgb(BETWEEN), PALETTE[places % len(PALETTE)])


def _within(pairs: Int32s, span: range) -> Bools:
    return (pairs.min(axis=1) >= span.start) & (pairs.max(axis=1) < span.stop)


def _counts(entries: Int32s, rows: range, side: int) -> Int64s:
    """How many entries fall on each pixel."""
    offsets = entries[_within(entries, rows)].astype(np.int64) - rows.start
    row, column = (offsets * side // len(rows)).T
    return np.bincount(row * side + column, minlength=side * side).reshape(side, side)


def _opacity(counts: Int64s) -> Float64s:
    """A logarithmic scale on which a single entry still shows; paler where most pixels hold one."""
    if counts.max() <= 1:
        return counts.astype(np.float64)
    faintest = 0.55 * (1 - np.count_nonzero(counts) / counts.size) ** 2
    share = np.log(np.maximum(counts, 1)) / np.log(counts.max())
    return np.where(counts > 0, faintest + (1 - faintest) * share, 0)


def _arcs(edges: Int32s, side: int) -> Float64s:
    """The points of a half circle for each edge, above the line or below it."""
    angles = np.linspace(0, np.pi, 25)
    centres, radii = edges.mean(axis=1, keepdims=True), np.diff(edges) / 2
    return np.stack([centres + radii * np.cos(angles), side * radii * np.sin(angles)], axis=-1)
