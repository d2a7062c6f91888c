"""Running a trial: one method on one graph, and every measurement of what it leaves."""

import gc
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache, partial, reduce
from operator import add
from statistics import mean
from typing import Any, NamedTuple, TypeVar

from scipy import sparse

from seqgraph.analysis.clustering import find_communities
from seqgraph.analysis.proximity import compressions
from seqgraph.arrays import Float64s, Int32s, Int64s
from seqgraph.compressed import CompressedGraph, contents_of
from seqgraph.compressors.compress import compress
from seqgraph.evaluate.agreement import AGREEMENT_SCORES
from seqgraph.evaluate.centrality import CENTRALITIES, centrality, correlation, sampled_sources
from seqgraph.evaluate.communities import CLEAR_MODULARITY, COMMUNITY_SCORES, community_score
from seqgraph.evaluate.covers import Reference, partition_reference
from seqgraph.evaluate.edges import (
    BIT_MEASURES,
    bit_measures,
    edge_measures,
    joining_matrix,
    unweighted,
)
from seqgraph.graph import Graph, simplified
from seqgraph.runner.baselines import sparsify
from seqgraph.runner.datasets import Instance, lfr_instance
from seqgraph.runner.detectors import count_large, run_detector, spectral
from seqgraph.runner.plan import Recipe, Trial
from seqgraph.runner.schema import REALISED_MU, SAMPLED_SOURCES
from seqgraph.storage.contents import Contents

Row = dict[str, Any]
"""A metric and its value, with the settings of the clustering if one was measured."""

Values = dict[str, float | None]


Result = TypeVar("Result")

Stopwatch = Callable[[Callable[[], Result]], tuple[Result, float]]

CLUSTERING_METRICS = {*COMMUNITY_SCORES, "modularity_ratio", "cluster_seconds", "total_seconds"}

_EXACT_BETWEENNESS_WORK = 10**9  # nodes × edges
_BETWEENNESS_SOURCES = 256
_SAMPLING_SEED = 0  # all trials on a graph sample the same sources, so that they can be compared


class Outcome(NamedTuple):
    """What a method left of a graph: the undirected edges, and any compressions that hold them."""

    stored: sparse.csr_array
    compressed: list[CompressedGraph]
    seconds: float

    def matrix(self, cluster_on: str) -> sparse.csr_array | None:
        """The graph that a detector is given; None if ``cluster`` is to choose it."""
        if cluster_on == "file":
            return None
        if cluster_on == "weighted":
            return self.stored
        if cluster_on == "stored":
            return unweighted(self.stored)
        pairs = "edges" if cluster_on == "proximity" else cluster_on
        return reduce(add, (each.proximity(pairs) for each in self.compressed))


def run_trial(trial: Trial) -> list[Row]:
    """The rows of a trial. A metric that does not apply to it or is undefined has none."""
    source, seed, metrics = trial.source, trial.seed, trial.metrics
    instance = source if isinstance(source, Instance) else lfr_instance(source, seed)
    stopwatch = timed_warm if any(name.endswith("_seconds") for name in metrics) else timed
    outcome = _apply_method(instance.graph, trial.recipe, seed, stopwatch)

    values = {"compress_seconds": outcome.seconds or None, REALISED_MU: instance.realised_mu}
    if trial.recipe.method != "groups":  # which stands for a file without its edges
        values |= edge_measures(_whole(instance), outcome.stored)
        values |= _compression_measures(outcome) | _correlations(instance, outcome, metrics)
    rows = _rows(values, [*metrics, SAMPLED_SOURCES, REALISED_MU])
    if CLUSTERING_METRICS.intersection(metrics):
        for resolution in trial.at_resolution or [trial.recipe.resolution]:
            swept = {"at_resolution": resolution} if trial.at_resolution else {}
            clusterings = _clusterings(instance, outcome, trial, resolution, stopwatch)
            for columns, found, seconds in clusterings:
                values = _scores(instance, found, columns.get("detector"), trial, resolution)
                values |= {"cluster_seconds": seconds, "total_seconds": outcome.seconds + seconds}
                rows += _rows(values, metrics, **columns, **swept)
    return rows


def _apply_method(graph: Graph, recipe: Recipe, seed: int, stopwatch: Stopwatch[Any]) -> Outcome:
    """Shrink `graph` on one thread."""
    options = dict(recipe.options)
    if not options.pop("weights", True):
        graph = replace(graph, weights=None)
    if recipe.method == "original":
        return Outcome(joining_matrix(graph), [], 0.0)
    if recipe.edges_of:
        edges = _union(_compressor(graph, recipe.edges_of, options, seed)()).nnz // 2
        stored, seconds = stopwatch(
            partial(sparsify, joining_matrix(graph), recipe.method, edges, seed)
        )
        return Outcome(stored, [], seconds)
    compressed, seconds = stopwatch(_compressor(graph, recipe.method, options, seed))
    compressed = [_reopened(each) for each in compressed]
    return Outcome(_union(compressed), compressed, seconds)


def _compressor(
    graph: Graph, method: str, options: dict[str, Any], seed: int
) -> Callable[[], list[CompressedGraph]]:
    if method == "lossless":
        return lambda: [compress(graph, lossless=True, seed=seed, threads=1, **options)]
    options = {"runs": 1, "method": "grow" if method == "groups" else method, **options}
    first_seed = seed * options["runs"]  # runs take consecutive seeds, which trials must not share
    return partial(compressions, simplified(graph), seed=first_seed, threads=1, **options)


def _reopened(compressed: CompressedGraph) -> CompressedGraph:
    """From the bytes that ``save`` writes, so that nothing is measured which a file lacks."""
    return CompressedGraph(Contents.from_bytes(contents_of(compressed).file, "a trial's file"))


def _union(compressed: list[CompressedGraph]) -> sparse.csr_array:
    matrices = (joining_matrix(contents_of(each).stored_graph()) for each in compressed)
    return reduce(sparse.csr_array.maximum, matrices)


def _compression_measures(outcome: Outcome) -> Values:
    """The mean over the runs of what one compression has."""
    infos = [each.info() for each in outcome.compressed]
    runs: list[dict[str, Any]] = [{**info, **bit_measures(info)} for info in infos]
    values: Values = {
        key: mean(run[key] for run in runs)
        for key in (*BIT_MEASURES, "objective", "iterations")
        if runs and all(run.get(key) is not None for run in runs)
    }
    if iterations := values.get("iterations"):
        values["iteration_seconds"] = outcome.seconds / (iterations * len(runs))
    return values


def _correlations(instance: Instance, outcome: Outcome, metrics: list[str]) -> Values:
    sources = _betweenness_sources(instance)
    values: Values = {}
    for name in CENTRALITIES:
        if wanted := [metric for metric in metrics if metric.startswith(f"{name}_")]:
            before = _whole_centrality(instance, name)
            after = centrality(name, outcome.stored, sources)
            for metric in wanted:
                values[metric] = correlation(metric.removeprefix(f"{name}_"), before, after)
            if name == "betweenness" and sources is not None:
                values[SAMPLED_SOURCES] = len(sources)
    return values


def _clusterings(
    instance: Instance, outcome: Outcome, trial: Trial, resolution: float, stopwatch: Stopwatch[Any]
) -> Iterator[tuple[dict[str, str], Int32s, float]]:
    """The settings, the communities and the seconds of each clustering."""

    def of_file(algorithm: str) -> Int32s:
        options: dict[str, Any] = {"resolution": resolution, "seed": trial.seed, "threads": 1}
        return find_communities(outcome.compressed, algorithm=algorithm, **options).communities

    if trial.recipe.method == "groups":
        yield {}, *stopwatch(partial(of_file, "consensus"))
    for cluster_on in trial.recipe.cluster_on:
        matrix, weighing = stopwatch(partial(outcome.matrix, cluster_on))
        for detector in trial.recipe.detectors:
            if matrix is None:
                work = partial(of_file, detector)
            else:
                work = partial(_detector(instance, detector, trial.seed, resolution), matrix)
            found, detecting = stopwatch(work)
            yield {"cluster_on": cluster_on, "detector": detector}, found, weighing + detecting


def _detector(instance: Instance, detector: str, seed: int, resolution: float) -> partial[Int32s]:
    if detector != "spectral":
        return partial(run_detector, detector=detector, seed=seed, resolution=resolution)
    known = instance.truth or _whole_communities(instance, "consensus", seed, resolution)
    return partial(spectral, count=count_large(known.cover), seed=seed)


def _scores(
    instance: Instance, found: Int32s, detector: str | None, trial: Trial, resolution: float
) -> Values:
    """Without true labels, agreement is with what the detector finds in the whole graph.

    A file's groups are compared with a run of another seed, since that of theirs would repeat them.
    """
    names = [name for name in trial.metrics if name in COMMUNITY_SCORES]
    reference = instance.truth or partition_reference(found)
    if not instance.truth and set(names).intersection(AGREEMENT_SCORES):
        run = (detector, trial.seed) if detector else ("consensus", trial.seed + 1)
        reference = _whole_communities(instance, *run, resolution)
    score = partial(
        community_score, original=_whole(instance), reference=reference, resolution=resolution
    )
    values = {name: score(name, found) for name in names}
    if "modularity_ratio" in trial.metrics:
        by_leiden = _whole_communities(instance, "leiden", trial.seed, resolution).cover.indices
        if (best := score("modularity", by_leiden) or 0) >= CLEAR_MODULARITY:
            values["modularity_ratio"] = (score("modularity", found) or 0) / best
    return values


def _rows(values: Values, metrics: list[str], **columns: object) -> list[Row]:
    defined = (name for name in metrics if values.get(name) is not None)
    return [{**columns, "metric": name, "value": values[name]} for name in defined]


def _betweenness_sources(instance: Instance) -> Int64s | None:
    whole = _whole(instance)
    if whole.shape[0] * (whole.nnz // 2) <= _EXACT_BETWEENNESS_WORK:
        return None
    return sampled_sources(whole, _BETWEENNESS_SOURCES, _SAMPLING_SEED)


@lru_cache(maxsize=1)
def _whole(instance: Instance) -> sparse.csr_array:
    return joining_matrix(instance.graph)


@lru_cache(maxsize=len(CENTRALITIES))
def _whole_centrality(instance: Instance, name: str) -> Float64s:
    return centrality(name, _whole(instance), _betweenness_sources(instance))


@lru_cache(maxsize=16)
def _whole_communities(
    instance: Instance, detector: str, seed: int, resolution: float
) -> Reference:
    return partition_reference(_detector(instance, detector, seed, resolution)(_whole(instance)))


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """The result of `work` and its seconds, in which, as in timeit, no garbage is collected."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        started = time.perf_counter()
        return work(), time.perf_counter() - started
    finally:
        if collecting:
            gc.enable()


def timed_warm(work: Callable[[], Result]) -> tuple[Result, float]:
    """Like :func:`timed`, but run again if a module was imported or a kernel compiled or loaded."""
    from numba.core import event

    modules = len(sys.modules)
    with event.install_recorder("numba:compiler_lock") as compilations:
        first = timed(work)
    return timed(work) if compilations.buffer or len(sys.modules) != modules else first
