"""Splitting the results into the lines of a figure, which are also the rows of a table."""

from typing import Any

import pandas as pd

from seqgraph.experiment.schema import SETTINGS, Plot


def selected(results: pd.DataFrame, plot: Plot) -> pd.DataFrame:
    """The rows that `plot` shows. A row passes the filter on a setting that it does not have."""
    rows = results[results["metric"].isin(plot.y)]
    for key, values in plot.where.items():
        if key in rows:
            rows = rows[rows[key].isna() | rows[key].isin(values)]
    return rows


def summarised(rows: pd.DataFrame, x: str) -> pd.DataFrame:
    """The mean, least and greatest value over the seeds, by metric, dataset, series and x.

    A series is a method, split by each other setting that varies within it, so that nothing but
    seeds is ever averaged. Its x is missing if the method does not have that setting.
    """
    labelled = rows.assign(series=rows["method"], x=rows.get(x))
    others = [key for key in SETTINGS if key in rows and key not in (x, "dataset", "method")]
    for key in others:
        groups = rows.fillna({key: "unset"}).groupby(["metric", "dataset", "method"])[key]
        varies = (groups.transform("nunique") > 1) & rows[key].notna()
        labelled.loc[varies, "series"] += rows.loc[varies, key].map(_suffix(key))
    keys = ["metric", "dataset", "series", "x"]
    values = labelled.astype({"value": float}).groupby(keys, sort=False, dropna=False)["value"]
    return values.agg(["mean", "min", "max", "std"]).reset_index()


def spelled(value: object) -> str:
    """A setting as a label shows it."""
    if isinstance(value, float):
        return f"{value:,.0f}" if value.is_integer() else f"{value:g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def _suffix(key: str) -> Any:
    name = "" if key in ("cluster_on", "detector") else f"{key} "
    return lambda value: f", {name}{spelled(value)}"
