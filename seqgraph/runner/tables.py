"""The results as a tidy table, as the series that tables and figures show, and as Markdown."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import pandas as pd

from seqgraph.runner.schema import METRICS, REALISED_MU, SAMPLED_SOURCES, SETTINGS, Config, Plot
from seqgraph.runtime.escaping import for_spreadsheet, for_terminal
from seqgraph.runtime.notices import counted

_NOUNS = {"dataset": "data set"}
# What opens a tag, link, formula, entity, cell or emphasis; an underscore within a word does not.
_MARKUP = re.compile(r"[\\`*<>\[\]|$&~]|(?<![^\W_])_|_(?![^\W_])")


def tidy(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """One row for each measurement, with a column for each setting that some row has."""
    optional = set(SETTINGS) - {"dataset", "method"} - {key for row in rows for key in row}
    columns = [key for key in (*SETTINGS, "seed", "metric", "value") if key not in optional]
    return pd.DataFrame(rows, columns=columns, dtype=object)


def as_csv(results: pd.DataFrame) -> str:
    """The tidy table, with no name that a spreadsheet would take for a formula."""
    safe = results.copy()
    for key in ("dataset", "method"):
        safe[key] = safe[key].map(lambda name: for_spreadsheet(for_terminal(name)))
    return safe.to_csv(index=False, lineterminator="\n")


def selected(results: pd.DataFrame, plot: Plot) -> pd.DataFrame:
    """The rows that `plot` shows. A row passes the filter on a setting that it does not have."""
    rows = results[results["metric"].isin(plot.y)]
    for key, values in plot.where.items():
        if key in rows:
            rows = rows[rows[key].isna() | rows[key].isin(values)]
    return averaged(rows, plot.mean_over) if plot.mean_over and plot.mean_over in rows else rows


def averaged(rows: pd.DataFrame, key: str) -> pd.DataFrame:
    """Each seed's mean over the values of the setting `key`; rows without that setting stay.

    A mean that would lack a value is left out, since it could not be compared with the others.
    """
    having = rows[rows[key].notna()].astype({"value": float})
    count = having[key].nunique()
    others = [column for column in rows if column not in (key, "value")]
    means = having.groupby(others, sort=False, dropna=False)["value"].agg(["mean", "size"])
    means = means.loc[means["size"] == count, "mean"].rename("value").reset_index()
    means = means.assign(**{key: f"mean of {counted(count, _NOUNS.get(key, key))}"})
    joined = pd.concat([means.astype(object), rows[rows[key].isna()]], ignore_index=True)
    places = {method: place for place, method in enumerate(rows["method"].unique())}
    return joined.sort_values("method", key=lambda methods: methods.map(places), kind="stable")


def summarised(rows: pd.DataFrame, x: str) -> pd.DataFrame:
    """The mean, least and greatest value over the seeds, by metric, dataset, series and x.

    A series is a method, split by each other setting that varies within it, so that only seeds
    are averaged here. Its x is missing if the method does not have that setting.
    """
    labelled = rows.assign(series=rows["method"], x=rows.get(x))
    others = [key for key in SETTINGS if key in rows and key not in (x, "dataset", "method")]
    for key in others:
        codes = pd.Series(pd.factorize(rows[key])[0], rows.index)  # -1 where it is unset
        within = codes.groupby([rows["metric"], rows["dataset"], rows["method"]])
        varies = (within.transform("nunique") > 1) & rows[key].notna()
        labelled.loc[varies, "series"] += rows.loc[varies, key].map(_suffix(key))
    keys = ["metric", "dataset", "series", "x"]
    values = labelled.astype({"value": float}).groupby(keys, sort=False, dropna=False)["value"]
    return values.agg(["mean", "min", "max", "std"]).reset_index()


def spelled(value: object) -> str:
    """A setting as a label shows it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:,.0f}" if value.is_integer() else f"{value:g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def _suffix(key: str) -> Any:
    name = "" if key in ("cluster_on", "detector") else f"{key} "
    return lambda value: f", {name}{spelled(value)}"


def as_markdown(config: Config, title: str, results: pd.DataFrame, failed: int) -> str:
    """A table for each metric of each plot, and one for each metric that is in no plot."""
    seeds = counted(len(config.seeds), "seed")
    blocks = [f"# {_escaped(title)}"]
    blocks.append(
        f"Mean ± standard deviation over {seeds}; a deviation that rounds to 0 is left out."
    )
    if failed:
        blocks.append(f"**Incomplete: {counted(failed, 'trial')} failed.**")
    blocks += _remarks(results)
    for plot in config.plots:
        blocks.append(f"## {_escaped(plot.title or plot.name)}")
        blocks += _tables(selected(results, plot), plot.x, plot.y)
    plotted = {metric for plot in config.plots for metric in plot.y}
    if others := [metric for metric in config.metrics if metric not in plotted]:
        blocks.append("## Other metrics" if plotted else "## Metrics")
        x = config.plots[0].x if plotted else "dataset"
        blocks += _tables(results, "dataset" if x in ("detector", "cluster_on") else x, others)
    return "\n\n".join(blocks) + "\n"


def _remarks(results: pd.DataFrame) -> Iterator[str]:
    if len(lfr := results[results["metric"] == REALISED_MU]):
        gap = (lfr["value"] - lfr["mu"]).abs().max()
        yield f"The realised μ is within {gap:.3f} of the one asked for."
    if len(sampled := results[results["metric"] == SAMPLED_SOURCES]):
        names, sources = ", ".join(sampled["dataset"].unique()), sampled["value"].iloc[0]
        yield f"Betweenness on {_escaped(names)} is estimated from {sources} sampled source nodes."


def _tables(results: pd.DataFrame, x: str, metrics: list[str]) -> Iterator[str]:
    for metric in metrics:
        rows = results[results["metric"] == metric]
        yield f"### {METRICS[metric]}"
        yield _table(summarised(rows, x), x) if len(rows) else "No trial has this metric."


def _table(points: pd.DataFrame, x: str) -> str:
    """A row for each series and a column for each x, and for data sets or detectors their mean."""
    keys = (
        ["series"] if x == "dataset" or points["dataset"].nunique() == 1 else ["dataset", "series"]
    )
    xs = list(points["x"].dropna().unique()) or [None]
    if isinstance(xs[0], int | float):
        xs.sort()
    with_mean = x in ("dataset", "detector") and len(xs) > 1
    header = [*keys[:-1], "method", *(_heading(x, each) for each in xs), *["mean"] * with_mean]
    lines = [_line(header), "|" + "---|" * len(keys) + "--:|" * (len(header) - len(keys))]
    for names, series in points.groupby(keys, sort=False):
        cells = [_cell(series, each) for each in xs]
        if with_mean:
            cells.append(_number(series["mean"].mean()) if all(cells) else "")
        lines.append(_line([*names, *cells]))
    return "\n".join(lines)


def _heading(x: str, value: object) -> str:
    if value is None:
        return "value"
    return value if isinstance(value, str) else f"{x.removeprefix('at_')} {spelled(value)}"


def _cell(series: pd.DataFrame, x: object) -> str:
    """The value at `x`, or else the one that does not depend on x."""
    points = pd.concat([series[series["x"] == x], series[series["x"].isna()]])
    if points.empty:
        return ""
    mean, deviation = points.iloc[0][["mean", "std"]]
    spread = f" ± {deviation:,.{_decimals(mean)}f}" if round(deviation, _decimals(mean)) > 0 else ""
    return _number(mean) + spread


def _number(value: float) -> str:
    return f"{value:,.{_decimals(value)}f}"


def _decimals(value: float) -> int:
    """Enough for three significant digits, and at most four."""
    return min(max(2 - math.floor(math.log10(abs(value))), 0), 4) if value else 0


def _line(cells: Iterable[str]) -> str:
    return "| " + " | ".join(map(_escaped, cells)) + " |"


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", for_terminal(text))
