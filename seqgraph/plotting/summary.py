"""Drawing the summary graph: a disc for each group, and links by the weight between groups."""

import textwrap
from collections.abc import Sequence
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection
from matplotlib.colors import to_rgb
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from matplotlib.patheffects import withStroke
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s, Labels
from seqgraph.community.summary import Summary, summarize
from seqgraph.compressed import CompressedGraph, communities_of
from seqgraph.compressed.communities import FileCommunities
from seqgraph.graph.weights import positive_weights
from seqgraph.limits import Scale
from seqgraph.plotting.style import PALETTE, UNNAMED, Picture, add_caption, shortened
from seqgraph.runtime.escaping import for_matplotlib
from seqgraph.runtime.notices import counted

MAX_DISCS, MAX_LINKS = 200, 120

_LOWER_BOUNDS = (
    "Links are lower bounds: where the file lacks the weight between two groups, "
    "its stored edges are counted."
)
_LINK_COLOUR = "#55606e"
_WIDEST_LINK, _THINNEST_LINK = 9.0, 0.5  # in points

# The discs lie in about the unit circle, so these lengths are shares of its radius.
_DISC_AREA, _AREA_WITH_MARGINS = 0.26, 0.74  # as shares of that circle's area
_LARGEST_RADIUS, _SMALLEST_RADIUS = 0.4, 0.006
_SMALLEST_NAMED = 0.03  # a name would hide a smaller disc
_HALF_A_LETTER, _LETTERS_A_LINE = 0.0115, 12

_GRAVITY = 0.15  # a node's pull on all others together, beside the 1 of its links
_SHRINKING_STEPS, _SEPARATING_STEPS = 120, 60


def summary_figure(compressed: CompressedGraph, strengths: Float64s, scale: Scale) -> Picture:
    """The groups at `scale`, and the links between them."""
    summary, caveat = _known_summary(communities_of(compressed), scale)
    figure = Picture((11.5, 7.5), dpi=150, layout="constrained")
    axes = figure.subplots()
    draw_summary(axes, summary, compressed.nodes, strengths, compressed.weighted)
    if scale.resolution is not None:
        axes.set_title(f"{axes.get_title()} at resolution {scale.resolution:g}")
    if caveat:
        add_caption(figure, caveat)
    return figure


def _known_summary(file: FileCommunities, scale: Scale) -> tuple[Summary, str]:
    """All that the file knows of each link, and what to say if that is not its whole weight."""
    (groups, weights), share = file.summary_at(scale)
    contents = file.contents
    if share < 1:
        weights = weights.maximum(summarize(positive_weights(file.edges()), groups, 1).weights)
    if contents.keeps_every_edge:
        caveat = ""
    elif contents.summary is None:
        caveat = "Groups and links rest on the stored edges, which are a sample."
    elif contents.tree is None and weights.shape[0] > contents.summary.weights.shape[0]:
        caveat = "Links are estimates from the stored edges, which are a sample."
    else:
        caveat = _LOWER_BOUNDS if share < 1 else ""
    return Summary(groups, weights), caveat


def draw_summary(
    axes: Axes, summary: Summary, nodes: Labels, strengths: Float64s, weighted: bool
) -> None:
    """Draw the largest groups, and name the largest of all by their nodes of most strength."""
    sizes = np.bincount(summary.groups)
    n_drawn = min(int(np.count_nonzero(sizes > 1)) or len(sizes), MAX_DISCS)
    hubs = [
        nodes[_strongest(summary.groups, group, strengths)].tolist()
        for group in range(min(n_drawn, len(PALETTE)))
    ]
    links = summary.weights[:n_drawn, :n_drawn].toarray()
    np.fill_diagonal(links, 0)

    radii = _radii(sizes[:n_drawn])
    names = [
        _wrapped(first)
        for (first, *_), radius in zip(hubs, radii, strict=False)
        if radius >= _SMALLEST_NAMED
    ]
    centres = place_discs(links, _with_margins(radii, names))
    ends = _heaviest_links(links)
    weights = links[ends[:, 0], ends[:, 1]]
    _draw_links(axes, centres[ends], weights)
    _draw_discs(axes, centres, radii, names)

    n_links = sparse.triu(summary.weights, k=1).nnz
    keys = [*_group_keys(hubs, sizes, n_drawn), *_link_keys(weights, n_links, weighted)]
    axes.figure.legend(
        handles=keys,
        title="Groups: best-connected members (nodes, as area)",
        alignment="left",
        loc="outside right center",
        frameon=False,
        fontsize=8.5,
        labelspacing=0.65,
    )
    axes.set_title(f"{counted(len(nodes), 'node')} in {counted(len(sizes), 'group')}")


def _strongest(groups: Int32s, group: int, strengths: Float64s) -> Int64s:
    members = np.flatnonzero(groups == group)
    return members[np.argsort(-strengths[members], kind="stable")[:3]]


def _wrapped(label: object) -> list[str]:
    """The lines of the name on a disc."""
    first, *rest = textwrap.wrap(str(label), _LETTERS_A_LINE) or [""]
    second = " ".join(rest)
    if len(second) > _LETTERS_A_LINE:
        second = f"{second[: _LETTERS_A_LINE - 1]}…"
    return [first, second] if second else [first]


def _radii(sizes: Int64s) -> Float64s:
    radii = np.sqrt(_DISC_AREA * sizes / sizes.sum())
    return np.maximum(radii * min(1, _LARGEST_RADIUS / radii.max()), _SMALLEST_RADIUS)


def _with_margins(radii: Float64s, names: Sequence[list[str]]) -> Float64s:
    """The room that each disc needs for itself and its name, and an even share of what is left."""
    needed = radii.copy()
    half_widths = [_HALF_A_LETTER * (max(map(len, lines)) + 1) for lines in names]
    needed[: len(names)] = np.maximum(radii[: len(names)], half_widths)
    shares = np.sqrt(needed)
    margin = max(
        np.roots([shares @ shares, 2 * needed @ shares, needed @ needed - _AREA_WITH_MARGINS])
    )
    return needed + max(margin, 0) * shares


def _heaviest_links(links: Float64s) -> Int64s:
    """The two ends of the links to draw, the lightest first."""
    ends = np.argwhere(np.triu(links))
    return ends[np.argsort(links[ends[:, 0], ends[:, 1]], kind="stable")[-MAX_LINKS:]]


def _draw_links(axes: Axes, ends: Float64s, weights: Float64s) -> None:
    """Links bow a little, so that one which passes a disc does not seem to end there."""
    starts, stops = ends[:, :1], ends[:, 1:]
    along = np.linspace(0, 1, 17)[:, None]
    sideways = (stops - starts)[..., ::-1] * (1, -1)
    curves = starts + along * (stops - starts) + 0.3 * along * (1 - along) * sideways
    widths, colours = _link_style(weights / weights.max(initial=0))
    axes.add_collection(LineCollection(list(curves), linewidths=widths, colors=colours, zorder=1))


def _link_style(shares: Float64s) -> tuple[Float64s, Float64s]:
    """The widths and colours of links that weigh these shares of the heaviest."""
    colours = np.tile([*to_rgb(_LINK_COLOUR), 0], (len(shares), 1))
    colours[:, 3] = 0.3 + 0.3 * shares
    return np.maximum(_WIDEST_LINK * shares, _THINNEST_LINK), colours


def _draw_discs(axes: Axes, centres: Float64s, radii: Float64s, names: Sequence[list[str]]) -> None:
    colours = [*PALETTE[: len(radii)], *[to_rgb(UNNAMED)] * (len(radii) - len(PALETTE))]
    discs = [Circle(centre, radius) for centre, radius in zip(centres, radii, strict=True)]
    axes.add_collection(PatchCollection(discs, fc=colours, ec="white", lw=0.6, zorder=2))
    halo = [withStroke(linewidth=2.5, foreground="white")]
    for (across, up), lines in zip(centres, names, strict=False):
        name = "\n".join(map(for_matplotlib, lines))
        axes.text(across, up, name, ha="center", va="center", size=9, path_effects=halo)
    low, high = (centres - radii[:, None]).min(axis=0), (centres + radii[:, None]).max(axis=0)
    middle, reach = (low + high) / 2, max(*(high - low) / 2 + 0.06, 0.9)
    axes.set(xlim=middle[0] + [-reach, reach], ylim=middle[1] + [-reach, reach], aspect="equal")
    axes.set_axis_off()


def _group_keys(hubs: Sequence[list[object]], sizes: Int64s, n_drawn: int) -> list[Line2D]:
    keys = [
        _disc_key(colour, f"{', '.join(shortened(hub, 18) for hub in names)} ({size:,})")
        for colour, names, size in zip(PALETTE, hubs, sizes, strict=False)
    ]
    for colour, rest, state in (
        (UNNAMED, sizes[len(hubs) : n_drawn], ""),
        ("none", sizes[n_drawn:], "not drawn: "),
    ):
        if len(rest):
            keys.append(_disc_key(colour, f"{state}{_described(rest)}"))
    return keys


def _described(sizes: Int64s) -> str:
    if sizes[0] == 1:
        return counted(len(sizes), "single node")
    return f"{counted(len(sizes), 'more group')} of up to {sizes[0]:,} nodes ({sizes.sum():,})"


def _disc_key(colour: Any, label: str) -> Line2D:
    return Line2D([], [], marker="o", markersize=9, linestyle="", color=colour, label=label)


def _link_keys(weights: Float64s, n_links: int, weighted: bool) -> list[Line2D]:
    """Keys for the heaviest link and the median one, and a count of those left out."""
    shown = np.unique(weights[[-1, len(weights) // 2]])[::-1] if len(weights) else weights
    keys = []
    for weight, width, colour in zip(shown, *_link_style(shown / shown[:1]), strict=True):
        amount = f"a weight of {weight:,.4g}" if weighted else counted(round(weight), "edge")
        label = f"{amount} between two groups"
        keys.append(Line2D([], [], lw=width, color=colour, solid_capstyle="butt", label=label))
    if n_links > len(weights):
        keys.append(_disc_key("none", f"not drawn: {counted(n_links - len(weights), 'link')}"))
    return keys


def place_discs(links: Float64s, radii: Float64s) -> Float64s:
    """The centre of each disc, given a symmetric matrix of link weights. Their areas sum to < π.

    Springs arrange the discs. The arrangement then shrinks, while discs push each other apart.
    """
    centres = _spring_layout(links)
    for step in range(_SHRINKING_STEPS + _SEPARATING_STEPS):
        if step < _SHRINKING_STEPS:
            centres *= 1 - 0.02 * (1 - step / _SHRINKING_STEPS)
        centres += _repulsion(centres, radii)
    return centres


def _spring_layout(links: Float64s) -> Float64s:
    """Points in the unit disc, evenly spread. Weights count as shares of their ends' strengths."""
    strengths = np.sqrt(np.outer(links.sum(axis=1), links.sum(axis=1)))
    shares = np.divide(links, strengths, out=np.zeros_like(links), where=links > 0)
    springs = shares + _GRAVITY / len(links) * (1 - np.eye(len(links)))
    found = nx.spring_layout(nx.from_numpy_array(springs), iterations=150, seed=0)
    points = np.array([complex(*point) for point in found.values()])
    ranks = np.argsort(np.argsort(abs(points)))
    spread = np.sqrt((ranks + 0.5) / len(points)) * np.exp(1j * np.angle(points))
    return np.column_stack([spread.real, spread.imag])


def _repulsion(centres: Float64s, radii: Float64s) -> Float64s:
    """How far each disc moves to leave those that it overlaps; the smaller one moves further."""
    across, up = (np.subtract.outer(axis, axis) for axis in centres.T)
    distances = np.maximum(np.hypot(across, up), 1e-9)
    overlaps = np.maximum(np.add.outer(radii, radii) - distances, 0)
    steps = overlaps / distances * radii**2 / np.add.outer(radii**2, radii**2)
    return 0.8 * np.column_stack([(steps * across).sum(axis=1), (steps * up).sum(axis=1)])
