"""Loading a config, and expanding its grids into trials."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from seqgraph.runner.datasets import Instance
from seqgraph.runner.lfr import LfrSettings
from seqgraph.runner.schema import LOSSY, Config, Dataset, Method
from seqgraph.runner.validation import Mistake, read_yaml
from seqgraph.runtime.files import PathLike

Columns = dict[str, Any]
"""Settings under the names of their columns in the results."""


class Recipe(NamedTuple):
    """A method at one point of its grid.

    A baseline keeps as many edges as the lossy method `edges_of` does with these `options`.
    """

    method: str
    options: dict[str, Any]
    edges_of: str | None
    cluster_on: list[str]
    detectors: list[str]

    @property
    def resolution(self) -> float:
        return self.options.get("resolution", 1.0)


@dataclass(frozen=True)
class Trial:
    """One graph under one recipe and seed. Its results depend on nothing that its repr omits."""

    source: Instance | LfrSettings
    recipe: Recipe
    seed: int
    metrics: list[str]
    at_resolution: list[float] | None


def load_config(path: PathLike) -> Config:
    """The validated config in the YAML file `path`."""
    return read_yaml(path, lambda content: _with_checked_plots(Config.model_validate(content)))


def plan_trials(config: Config, instances: Mapping[str, Instance]) -> list[tuple[Columns, Trial]]:
    """Every trial with its settings. Those on one graph stand together, so workers can reuse it."""
    return [
        (
            {**graph_columns, **recipe_columns, "seed": seed},
            Trial(
                lfr or instances[dataset.title], recipe, seed, config.metrics, config.at_resolution
            ),
        )
        for dataset in config.datasets
        for graph_columns, lfr in _graphs(dataset)
        for seed in config.seeds
        for recipe_columns, recipe in _recipes(config, _is_weighted(instances.get(dataset.title)))
    ]


def _with_checked_plots(config: Config) -> Config:
    """Refuse a plot whose axis or filter asks for a setting that no trial has."""
    planned = [columns for dataset in config.datasets for columns, _ in _graphs(dataset)]
    planned += [{"at_resolution": each} for each in config.at_resolution or []]
    for columns, recipe in (*_recipes(config, False), *_recipes(config, True)):
        planned.append(columns)
        planned += [{"cluster_on": each} for each in recipe.cluster_on]
        planned += [{"detector": each} for each in recipe.detectors]
    for index, plot in enumerate(config.plots):
        if not any(plot.x in columns for columns in planned):
            raise Mistake(f"no data set or method sets {plot.x}", "plots", index, "x")
        for key, wanted in plot.where.items():
            present = list(dict.fromkeys(columns[key] for columns in planned if key in columns))
            if absent := [value for value in wanted if value not in present]:
                problem = f"no trial has the {key} {absent[0]!r}; there are {present}"
                raise Mistake(problem, "plots", index, "where", key)
    return config


def _graphs(dataset: Dataset) -> Iterator[tuple[Columns, LfrSettings | None]]:
    if not dataset.lfr:
        yield {"dataset": dataset.title}, None
        return
    for settings in dataset.lfr.settings():
        given = {key: getattr(settings, key) for key in dataset.lfr.model_fields_set}
        yield {"dataset": dataset.title, **given}, settings


def _is_weighted(instance: Instance | None) -> bool:
    return instance is not None and instance.graph.weighted


def _cluster_on(entry: Method, weighted: bool) -> list[str]:
    if entry.method == "groups":
        return []
    if entry.method in LOSSY:
        return entry.cluster_on or ["proximity"]
    return ["weighted" if weighted else "stored"]


def _recipes(config: Config, weighted: bool) -> list[tuple[Columns, Recipe]]:
    """Entries of one name add up, and a point that is in several of their grids runs once."""
    recipes = []
    for entry in config.methods:
        grids = [each for each in config.methods if each.title == entry.edges_of] or [entry]
        edges_of = grids[0].method if entry.edges_of else None
        cluster_on, detectors = _cluster_on(entry, weighted), entry.detectors or config.detectors
        for options in (each for grid in grids for each in grid.settings()):
            recipe = Recipe(entry.method, options, edges_of, cluster_on, detectors)
            if (planned := ({"method": entry.title, **options}, recipe)) not in recipes:
                recipes.append(planned)
    return recipes
