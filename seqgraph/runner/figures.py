"""Figures: the mean over the seeds, and the range from the least to the greatest."""

import itertools
import math
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from seqgraph.runner.schema import METRICS, Plot
from seqgraph.runner.tables import averaged, selected, spelled, summarised
from seqgraph.runtime.escaping import for_matplotlib
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.files import atomic_write
from seqgraph.runtime.notices import notice

# Okabe and Ito's colours for colour-blind readers, then greys and darker tones.
_COLOURS = "#0072B2 #E69F00 #009E73 #D55E00 #CC79A7 #56B4E9 #999999 #882255 #999933 #332288 #000000"
_GRID_COLOUR = "#E4E4E4"
_BAND = {"alpha": 0.18, "linewidth": 0}
_MARKERS = "os^Dv<P>"
_AXIS_NAMES = {
    "mu": "mixing μ",
    "k": "window k",
    "at_resolution": "resolution",
    "length_factor": "cells per node, l / N",
    "keep": "budget, as a share of the edges",
}
_PANEL_INCHES = 3.2
_LETTER_INCHES = 0.08
_MOST_TICKS = 12
_MOST_COLUMNS = 5

Styles = dict[str, dict[str, str]]


def draw(results: pd.DataFrame, plot: Plot, title: str, path: Path) -> None:
    """Save `plot` with a panel for each metric and data set; each metric begins a new row."""
    rows = selected(results, plot)
    if rows.empty or plot.x not in rows or rows[plot.x].isna().all():
        notice(f"the plot {plot.name} is left out: no trial has both {plot.x} and its metrics")
        path.unlink(missing_ok=True)
        return
    if plot.mean_over and plot.x in ("dataset", "detector") and rows[plot.x].nunique() > 1:
        rows = pd.concat([rows, averaged(rows.dropna(subset=plot.x), plot.x)], ignore_index=True)
    points = summarised(rows, plot.x)
    for key in ("dataset", "series", "x"):
        points[key] = points[key].map(_as_text)
    looks = zip(itertools.cycle(_COLOURS.split()), itertools.cycle(_MARKERS))
    styles = {
        series: {"color": colour, "marker": marker}
        for series, (colour, marker) in zip(points["series"].unique(), looks, strict=False)
    }
    figure = import_optional("matplotlib.figure", "plots").Figure(layout="constrained")
    _fill(figure, points, plot, styles)
    _add_legend(figure, styles, rows["seed"].nunique())
    figure.suptitle(for_matplotlib(plot.title or title), fontweight="bold", wrap=True)
    with atomic_write(path) as stream:
        figure.savefig(stream, format="png", dpi=120)


def _as_text(value: Any) -> Any:
    return for_matplotlib(value) if isinstance(value, str) else value


def _fill(figure: Any, points: pd.DataFrame, plot: Plot, styles: Styles) -> None:
    metrics = [metric for metric in plot.y if metric in set(points["metric"])]
    datasets = [None] if plot.x == "dataset" else list(points["dataset"].unique())
    xs = list(points["x"].dropna().unique())
    categorical = isinstance(xs[0], str)
    bands = math.ceil(len(datasets) / _MOST_COLUMNS)
    shape = len(metrics) * bands, math.ceil(len(datasets) / bands)
    grid = figure.subplots(*shape, sharex=True, sharey="row", squeeze=False)
    barred = {name: styles[name] for name in points.dropna(subset="x")["series"].unique()}
    width = _PANEL_INCHES
    if categorical:
        width = len(xs) * max(0.2 * (len(barred) + 1), _LETTER_INCHES * max(map(len, xs)))
    figure.set_size_inches(max(shape[1] * width, 7), shape[0] * 2.5 + 1.5)

    for metric, rows in zip(metrics, np.split(grid, len(metrics)), strict=True):
        for first in rows[:, 0]:
            first.set_ylabel(METRICS[metric])
        for spare in rows.flat[len(datasets) :]:
            spare.set_axis_off()
        for dataset, panel in zip(datasets, rows.flat, strict=False):
            if dataset and (metric == metrics[0] or bands > 1):
                panel.set_title(dataset)
            shown = points[points["metric"] == metric]
            shown = shown[shown["dataset"] == dataset] if dataset else shown
            _draw_levels(panel, shown[shown["x"].isna()], styles)
            shown = shown.dropna(subset="x")
            if categorical:
                _draw_bars(panel, shown, xs, barred, bars=not plot.log_y)
            else:
                _draw_lines(panel, shown, styles)
                _mark_x(panel, xs, plot.log_x)
            _tidy_up(panel, plot.log_y)
    if not categorical:
        for bottom in grid[-1]:
            bottom.set_xlabel(_AXIS_NAMES.get(plot.x, plot.x.replace("_", " ")))


def _draw_levels(panel: Any, points: pd.DataFrame, styles: Styles) -> None:
    """A series that does not depend on x is a dashed level."""
    for level in points.to_dict("records"):
        colour = styles[level["series"]]["color"]
        panel.axhline(level["mean"], color=colour, linestyle="--", label=level["series"])
        panel.axhspan(level["min"], level["max"], color=colour, **_BAND)


def _draw_lines(panel: Any, points: pd.DataFrame, styles: Styles) -> None:
    for name, series in points.groupby("series", sort=False):
        line, colour = series.astype({"x": float}).sort_values("x"), styles[name]["color"]
        panel.plot(line["x"], line["mean"], markersize=4, label=name, **styles[name])
        panel.fill_between(line["x"], line["min"], line["max"], color=colour, **_BAND)


def _draw_bars(panel: Any, points: pd.DataFrame, xs: list[str], styles: Styles, bars: bool) -> None:
    """Bars at each x; or dots, for an axis without a zero from which bars rise."""
    width = 1 / (len(styles) + 2)
    for name, series in points.groupby("series", sort=False):
        offset = (list(styles).index(name) - (len(styles) - 1) / 2) * width
        places, means = series["x"].map(xs.index).astype(float) + offset, series["mean"]
        spread = np.abs([means - series["min"], series["max"] - means])
        panel.errorbar(places, means, spread, fmt="none", ecolor="#555555", elinewidth=0.8)
        if bars:
            panel.bar(places, means, 0.9 * width, color=styles[name]["color"], label=name)
        else:
            panel.plot(places, means, linestyle="none", label=name, **styles[name])
    for boundary in np.arange(len(xs) - 1) + 0.5:
        panel.axvline(boundary, color=_GRID_COLOUR, linewidth=0.8)
    panel.set(xticks=range(len(xs)), xticklabels=xs, xlim=(-0.5, len(xs) - 0.5))


def _mark_x(panel: Any, xs: list[float], logarithmic: bool) -> None:
    panel.set_xscale("log" if logarithmic else "linear")
    if len(xs) <= _MOST_TICKS:
        panel.set_xticks(xs, [spelled(x) for x in xs])
        panel.set_xticks([], minor=True)


def _tidy_up(panel: Any, logarithmic: bool) -> None:
    if logarithmic:
        panel.set_yscale("log")
    panel.spines[["top", "right"]].set_visible(False)
    panel.grid(axis="y", color=_GRID_COLOUR)
    panel.tick_params(labelbottom=True)
    panel.set_axisbelow(True)


def _add_legend(figure: Any, styles: Styles, seeds: int) -> None:
    handles = {
        handle.get_label(): handle
        for panel in figure.axes
        for handle in panel.get_legend_handles_labels()[0]
    }
    names = [name for name in styles if name in handles]
    entry_inches = 0.7 + _LETTER_INCHES * max(map(len, names), default=0)
    columns = max(int(figure.get_figwidth() / entry_inches), 1)
    figure.legend(
        [handles[name] for name in names],
        names,
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        title=f"mean and range over {seeds} seeds" if seeds > 1 else "one seed",
        title_fontsize="small",
    )
