"""What a config may hold; docs/configs.md describes every key."""

from pathlib import PurePath
from typing import Annotated, Any, Self

from pydantic import AfterValidator, AliasChoices, BeforeValidator, Field, model_validator

from seqgraph.analysis.detectors import ALGORITHMS, WITH_RESOLUTION
from seqgraph.compressors.budgets import parse_share
from seqgraph.compressors.size_budget import parse_size
from seqgraph.limits import MAX_K
from seqgraph.runner.baselines import BASELINES
from seqgraph.runner.detectors import DETECTORS
from seqgraph.runner.lfr import LfrSettings
from seqgraph.runner.validation import (
    Count,
    Mistake,
    Name,
    Section,
    Several,
    Share,
    combinations,
    one_of,
    unknown,
)

METRICS = {
    "edges": "edges kept",
    "edge_share": "share of edges kept",
    "stranded": "stranded nodes",
    "split_components": "components split",
    "cells": "cells",
    "bit_utility": "bit-utility rate (edges per bit)",
    "paper_bits_per_edge": "bits per edge, papers' model",
    "bits_per_edge": "bits per edge, as stored",
    "file_bytes": "file size (bytes)",
    "objective": "objective",
    "iterations": "iterations",
    "degree_pearson": "degree, Pearson",
    "degree_spearman": "degree, Spearman",
    "strength_pearson": "strength, Pearson",
    "strength_spearman": "strength, Spearman",
    "pagerank_pearson": "PageRank, Pearson",
    "pagerank_spearman": "PageRank, Spearman",
    "betweenness_pearson": "betweenness, Pearson",
    "betweenness_spearman": "betweenness, Spearman",
    "communities": "communities",
    "modularity": "modularity on the original",
    "modularity_ratio": "modularity / Leiden's",
    "lfk_nmi": "LFK NMI",
    "sklearn_nmi": "scikit-learn's NMI",
    "ami": "AMI",
    "ari": "ARI",
    "compress_seconds": "compressing (s)",
    "iteration_seconds": "one iteration (s)",
    "cluster_seconds": "clustering (s)",
    "total_seconds": "compressing + clustering (s)",
}

REALISED_MU = "realised_mu"
SAMPLED_SOURCES = "betweenness_sampled_sources"


LOSSY = ("grow", "paper")

_BUDGETS = ("size", "length_factor", "keep", "edges")
_WINDOW = ("reducing_factor", "density_threshold")
_LOSSY_KEYS = ("k", "runs", "resolution", "weights", "cluster_on", "detectors")
_METHOD_KEYS = {
    "original": ("resolution", "weights", "detectors"),
    "grow": (*_BUDGETS, *_LOSSY_KEYS),
    "paper": ("size", "length_factor", *_LOSSY_KEYS),
    "groups": ("resolution", "weights"),
    "lossless": ("k", *_WINDOW, "resolution", "weights", "detectors"),
    **dict.fromkeys(BASELINES, ("edges_of", "detectors")),
}
PARAMETERS = (
    "k",
    "length_factor",
    "size",
    "keep",
    "edges",
    "runs",
    *_WINDOW,
    "resolution",
    "weights",
)
_GRAPHS = ("proximity", "window", "groups", "stored", "weighted", "file")


Resolution = Annotated[float, Field(gt=0)]
Exponent = Annotated[float, Field(ge=1, le=10)]
Metric = Annotated[str, one_of("metric", METRICS)]


def _weight_choice(given: Any) -> Any:
    if not isinstance(given, bool | str | None) and not (isinstance(given, int) and given >= 1):
        raise Mistake(f"should be true, false, a name or a column's number, not {given!r}")
    return given


class Lfr(Section):
    """A grid of LFR graphs. The defaults are those of the lossy paper."""

    nodes: Several[Count]
    mu: Several[Share]
    mean_degree: Several[Count] = Field([20])
    max_degree: Several[Count] = Field([50])
    degree_exponent: Several[Exponent] = Field([2.0])
    min_community: Several[Count] = Field([10])
    max_community: Several[Count] = Field([50])
    community_exponent: Several[Exponent] = Field([1.0])

    def settings(self) -> list[LfrSettings]:
        return [LfrSettings(**each) for each in combinations(dict(self))]

    @model_validator(mode="after")
    def _can_be_generated(self) -> Self:
        for each in self.settings():
            each.check()
        return self


class Dataset(Section):
    """A graph file, or a grid of LFR graphs."""

    name: Name | None = None
    file: Name | None = None
    labels: Name | None = None
    directed: bool | None = None
    weights: Annotated[Any, AfterValidator(_weight_choice)] = None
    publisher: Name | None = None
    lfr: Lfr | None = None

    @property
    def title(self) -> str:
        return self.name or (PurePath(self.file).name.partition(".")[0] if self.file else "LFR")

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if (self.file is None) == (self.lfr is None):
            raise Mistake("a data set needs either file or lfr")
        for key in ("labels", "directed", "weights"):
            if self.lfr and getattr(self, key) is not None:
                raise Mistake(f"{key} goes with file, not with lfr", key)
        return self


def _graph_name(given: Any) -> Any:
    """The library calls the proximity graph ``pairs="edges"``."""
    return "proximity" if given == "edges" else given


GraphName = Annotated[str, BeforeValidator(_graph_name), one_of("graph", _GRAPHS)]
Detector = Annotated[str, one_of("detector", DETECTORS)]


class Method(Section):
    """One way to shrink a graph, with a grid of its parameters."""

    method: Annotated[str, one_of("method", _METHOD_KEYS)]
    name: Name | None = None
    k: Several[Annotated[int, Field(ge=1, le=MAX_K)]] | None = None
    length_factor: Several[Annotated[float, Field(ge=1)]] | None = None
    size: Several[Annotated[Any, AfterValidator(parse_size)]] | None = None
    keep: Several[Annotated[Any, AfterValidator(parse_share)]] | None = None
    edges: Several[Annotated[int, Field(ge=1)]] | None = None
    runs: Several[Count] | None = None
    resolution: Several[Resolution] | None = None
    weights: Several[bool] | None = None
    reducing_factor: Several[Annotated[float, Field(gt=0, le=1)]] | None = None
    density_threshold: Several[Share] | None = None
    edges_of: Name | None = None
    cluster_on: Several[GraphName] | None = Field(
        None, validation_alias=AliasChoices("cluster_on", "pairs")
    )
    detectors: Several[Detector] | None = None

    @property
    def title(self) -> str:
        return self.name or self.method

    def settings(self) -> list[dict[str, Any]]:
        return list(combinations({key: grid for key, grid in self if key in PARAMETERS and grid}))

    @model_validator(mode="after")
    def _keys_fit_the_method(self) -> Self:
        allowed = (*_METHOD_KEYS[self.method], "name")
        for key, value in self:
            if value is not None and key != "method" and key not in allowed:
                raise Mistake(f"{self.method} takes no {key}, only {', '.join(allowed)}", key)
        if len(budgets := [key for key in _BUDGETS if getattr(self, key)]) > 1:
            raise Mistake(f"{' and '.join(budgets[:2])} both set the budget; give one", budgets[0])
        if self.method in BASELINES and not self.edges_of:
            raise Mistake(f"{self.method} needs edges_of, the method whose edge count it keeps")
        return self


SETTINGS = (
    "dataset",
    *Lfr.model_fields,
    "method",
    *PARAMETERS,
    "cluster_on",
    "detector",
    "at_resolution",
)
"""The columns of the results that, with the seed, tell what was measured."""


class Plot(Section):
    """One figure and its tables: a row of panels for each metric in `y`."""

    name: Annotated[str, Field(pattern=r"^\w[\w.-]*$", max_length=100)]
    title: Name | None = None
    x: Annotated[str, one_of("column", [each for each in SETTINGS if each != "method"])]
    y: Several[Metric]
    where: dict[str, Several[Any]] = Field(default_factory=dict)
    mean_over: Annotated[str, one_of("column", ("dataset", "detector"))] | None = None
    log_x: bool = False
    log_y: bool = False

    @model_validator(mode="after")
    def _filters_by_settings(self) -> Self:
        for key in self.where:
            if key not in SETTINGS:
                raise Mistake(unknown("key", key, SETTINGS), "where", key)
        if self.mean_over == self.x:
            raise Mistake(f"{self.x} is on the x axis, so it cannot be averaged away", "mean_over")
        return self


class Config(Section):
    """A whole experiment: every data set under every method, once for each seed."""

    title: Name | None = None
    datasets: Several[Dataset]
    methods: Several[Method]
    seeds: Several[Annotated[int, Field(ge=0, lt=2**32)]] = Field([0])
    detectors: Several[Detector] = Field(["louvain"])
    at_resolution: Several[Resolution] | None = None
    metrics: Several[Metric]
    plots: list[Plot] = Field(default_factory=list)

    @model_validator(mode="after")
    def _names_are_unambiguous(self) -> Self:
        for section, names in [
            ("datasets", [each.title for each in self.datasets]),
            ("plots", [each.name for each in self.plots]),
        ]:
            for index, name in enumerate(names):
                if name in names[:index]:
                    raise Mistake(f"the name {name!r} is taken; set another", section, index)
        meanings: dict[str, object] = {}
        for index, each in enumerate(self.methods):
            meaning = each.method, each.edges_of, each.cluster_on, each.detectors
            if meanings.setdefault(each.title, meaning) != meaning:
                raise Mistake(f"the name {each.title!r} is taken; set another", "methods", index)
        return self

    @model_validator(mode="after")
    def _references_exist(self) -> Self:
        lossy = [each.title for each in self.methods if each.method in LOSSY]
        for index, method in enumerate(self.methods):
            if method.edges_of and method.edges_of not in lossy:
                problem = unknown("lossy method", method.edges_of, lossy)
                problem = problem if lossy else "there is no grow or paper method to match"
                raise Mistake(problem, "methods", index, "edges_of")
            able = WITH_RESOLUTION if self.at_resolution else ALGORITHMS
            unable = [each for each in method.detectors or self.detectors if each not in able]
            if unable and "file" in (method.cluster_on or []):
                problem = f"{unable[0]} cannot cluster a file here; choose from {', '.join(able)}"
                raise Mistake(problem, "methods", index)
        for index, plot in enumerate(self.plots):
            for metric in plot.y:
                if metric not in self.metrics:
                    raise Mistake(f"{metric} is not listed under metrics", "plots", index, "y")
        return self
