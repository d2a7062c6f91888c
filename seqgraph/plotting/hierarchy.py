"""Drawing the hierarchy as an alluvial chart: a column of communities for each resolution."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb

from seqgraph.arrays import Float64s, Int32s, Int64s, Labels
from seqgraph.community.partitions import first_members
from seqgraph.community.tree import Tree
from seqgraph.compressed import CompressedGraph, communities_of
from seqgraph.plotting.style import (
    BETWEEN,
    KEPT,
    PALETTE,
    SMALL_PRINT,
    Picture,
    add_caption,
    shortened,
)
from seqgraph.runtime.notices import counted

MAX_COLUMNS = 9

SMALLEST_SHARE = 1 / 125
"""Smaller communities, and single nodes, are pooled with the others of their parent."""

_LITTLE = 0.1  # a share of the nodes that is not worth a column

# Columns are 1 apart, and all nodes together are 1 high.
_HALF_WIDTH, _WIDEST_GAP, _ALL_GAPS = 0.37, 0.014, 0.16
_LINES, _LETTERS = 50, 128  # how much text fits down and across the chart
_COLOUR_OF_BLOCK, _COLOUR_OF_POOL, _COLOUR_OF_BAND = 0.55, 0.16, 0.5  # the rest is white


class Column(NamedTuple):
    """The blocks at one resolution, from the top down. A block pools `counts` communities.

    It has `sizes` nodes, of which `hubs` is the strongest, and lies in block `parents` of the
    column before. `groups` is its largest group, or -1 for a pool of several groups.
    """

    resolution: float
    parents: Int64s
    sizes: Int64s
    counts: Int64s
    hubs: Int64s
    groups: Int64s


def hierarchy_figure(compressed: CompressedGraph, strengths: Float64s) -> Picture:
    """How the communities split as the resolution rises."""
    tree = communities_of(compressed).whole_tree()
    columns = columns_of(tree, compressed.groups(), strengths)
    figure = Picture((np.clip(1.9 * len(columns), 7.5, 13), 7.5), dpi=150)
    figure.set_layout_engine("constrained", h_pad=0.1)
    axes = figure.subplots()
    letters = int(_LETTERS * figure.get_figwidth() / 13 / len(columns))
    _draw_columns(axes, columns, compressed.nodes, letters)
    _draw_scales(axes, columns, tree.resolution)
    axes.set_title(
        f"The communities of {counted(compressed.n_nodes, 'node')} as the resolution rises", pad=12
    )
    caption = "A block is a community, with its best-connected member and its number of nodes."
    if any(column.counts.max() > 1 for column in columns):
        caption += " Pale blocks pool small ones."
    add_caption(figure, caption)
    return figure


def columns_of(tree: Tree, groups: Int32s, strengths: Float64s) -> list[Column]:
    """The cuts to draw. Each block's parts follow each other, the largest first and a pool last."""
    by_strength, leaf_sizes = np.argsort(-strengths, kind="stable"), np.bincount(tree.leaves)
    ranks = first_members(tree.leaves[by_strength])
    columns, blocks = [], np.zeros(tree.n_leaves, np.int64)
    for resolution in _resolutions(tree, leaf_sizes):
        communities = tree.communities(tree.resolutions >= resolution)
        sizes = np.bincount(communities[tree.leaves])
        parents, hubs = blocks[first_members(communities)], _least(communities, ranks)
        is_small = sizes < max(SMALLEST_SHARE * len(groups), 2)
        order = np.lexsort((hubs, -sizes, parents))
        is_first = np.diff(parents[order], prepend=-1) > 0
        is_first[1:] |= ~is_small[order[:-1]]
        owners = np.empty(len(order), np.int64)
        owners[order] = np.cumsum(is_first) - 1

        blocks, counts = owners[communities], np.bincount(owners)
        of_nodes = blocks[tree.leaves]
        largest = _least(of_nodes, groups)
        is_mixed = (counts > 1) & (largest != -_least(of_nodes, -groups))
        columns.append(
            Column(
                resolution,
                parents=parents[order[is_first]],
                sizes=np.bincount(of_nodes),
                counts=counts,
                hubs=by_strength[_least(owners, hubs)],
                groups=np.where(is_mixed, -1, largest),
            )
        )
    return columns


def _least(owners: Int32s | Int64s, values: Int32s | Int64s) -> Int64s:
    """The least of each owner's values."""
    least = np.full(owners.max() + 1, values.max())
    np.minimum.at(least, owners, values)
    return least


def _resolutions(tree: Tree, leaf_sizes: Int64s) -> list[float]:
    """Evenly spaced on a logarithmic axis, through the file's own, and where there is most to see.

    That is from the first real split until few nodes are in communities large enough to be named.
    """
    doublings, n_nodes = tree.doublings(), leaf_sizes.sum()
    cuts = (tree.communities(tree.resolutions >= each) for each in doublings)
    sizes = [np.bincount(cut, leaf_sizes) for cut in cuts]
    n_unsplit = sum(each.max() >= (1 - _LITTLE) * sizes[0].max() for each in sizes)
    n_named = sum(each[each > max(n_nodes / _LINES, 1)].sum() > _LITTLE * n_nodes for each in sizes)
    own = int(np.searchsorted(doublings, tree.resolution))
    first, last = min(n_unsplit - 1, own), min(max(n_named, own + 1), len(doublings) - 1)
    step = 1
    while len(steps := range((first - own) // step, (last - own) // step + 1)) > MAX_COLUMNS:
        step += 1
    return [tree.resolution * 2.0 ** (step * each) for each in steps]


def _draw_columns(axes: Axes, columns: list[Column], nodes: Labels, letters: int) -> None:
    """Blocks, and bands from where each lay in its parent. Nested order lets no bands cross."""
    height = 1 + min(_WIDEST_GAP * (len(columns[-1].sizes) - 1), _ALL_GAPS)
    before = np.zeros(1)
    for place, column in enumerate(columns):
        shares, colours = column.sizes / len(nodes), _colours(column)
        gap = min(_WIDEST_GAP, _ALL_GAPS / len(shares))
        gaps = gap * (np.arange(len(shares)) - (len(shares) - 1) / 2)
        starts = np.cumsum(shares) - shares
        tops, left, right = starts + gaps, place - _HALF_WIDTH, place + _HALF_WIDTH
        if place:
            sources = starts + before[column.parents]
            bands = _bands((right - 1, left), sources, tops, shares)
            axes.add_collection(PolyCollection(bands, fc=_paler(colours, _COLOUR_OF_BAND), lw=0))
        blocks = _bands((left, right), tops, tops, shares)
        axes.add_collection(PolyCollection(blocks, fc=colours, lw=0))
        for block, n_lines in enumerate((_LINES * shares / height).astype(int).tolist()):
            if n_lines:
                text = _label(column, block, nodes, letters, n_lines)
                colour = KEPT if column.counts[block] == 1 else SMALL_PRINT
                middle = tops[block] + shares[block] / 2
                axes.text(
                    place, middle, text, ha="center", va="center_baseline", size=8.5, c=colour
                )
        before = gaps
    reach = height / 2 + 0.015
    axes.set(xlim=(-0.5, len(columns) - 0.5), ylim=(0.5 + reach, 0.5 - reach))


def _bands(
    ends: tuple[float, float], starts: Float64s, stops: Float64s, heights: Float64s
) -> list[Float64s]:
    """The outlines of bands whose upper edges run in an S from `starts` to `stops`."""
    along = np.linspace(0, 1, 13)
    across = np.interp([*along, *along[::-1]], (0, 1), ends)
    uppers = starts[:, None] + np.outer(stops - starts, along**2 * (3 - 2 * along))
    outlines = np.hstack([uppers, uppers[:, ::-1] + heights[:, None]])
    return [np.column_stack([across, outline]) for outline in outlines]


def _colours(column: Column) -> Float64s:
    colours = PALETTE[column.groups % len(PALETTE)]
    colours[column.groups < 0] = to_rgb(BETWEEN)
    return _paler(colours, np.where(column.counts > 1, _COLOUR_OF_POOL, _COLOUR_OF_BLOCK)[:, None])


def _paler(colours: Float64s, share: Float64s | float) -> Float64s:
    return 1 - share * (1 - colours)


def _label(column: Column, block: int, nodes: Labels, letters: int, n_lines: int) -> str:
    """As much as fits in `n_lines` of so many `letters`."""
    count, size = int(column.counts[block]), int(column.sizes[block])
    if count > 1:
        name = f"{count:,} {'single nodes' if count == size else 'communities'}"
        name = name if len(name) <= letters else f"{count:,} small"
    else:
        name = shortened(nodes[column.hubs[block]], letters)
    if count == size:
        return name
    if n_lines > 2:
        return f"{name}\n{size:,} nodes"
    return both if len(both := f"{name} ({size:,})") <= letters else name


def _draw_scales(axes: Axes, columns: list[Column], own: float) -> None:
    """Resolutions below the columns and counts above them, with the file's own marked."""
    resolutions = [column.resolution for column in columns]
    names = [
        f"1/{1 / each:,.0f}" if 1e-4 < each < own == 1 else f"{each:.4g}" for each in resolutions
    ]
    marked, places = resolutions.index(own), range(len(columns))
    names[marked] += " (the file's)"
    axes.set_xticks(places, names)
    axes.set_xlabel("resolution")
    above = axes.secondary_xaxis("top")
    above.set_xticks(places, [f"{column.counts.sum():,}" for column in columns])
    above.set_xlabel("number of communities", labelpad=6)
    for each in (axes, above):
        each.tick_params(length=0)
        each.spines[:].set_visible(False)
        each.get_xticklabels()[marked].set_fontweight("bold")
    axes.set_yticks([])
    margin = _HALF_WIDTH + 0.04
    axes.axvspan(
        marked - margin,
        marked + margin,
        fill=False,
        ec=SMALL_PRINT,
        lw=0.8,
        ls=(0, (4, 3)),
        clip_on=False,
    )
