"""Checking the options of lossless mode, and choosing the window where the user gives none."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from seqgraph.compressors.lossless.euler import euler_linearization
from seqgraph.compressors.lossless.greedy import greedy_linearization
from seqgraph.compressors.lossless.skeleton import Skeleton, incidence
from seqgraph.graph import Graph
from seqgraph.limits import MAX_K, MAX_SEED, check_integer, check_real
from seqgraph.runtime.threads import run_tasks, thread_count
from seqgraph.sequence.linearization import Linearization, paper_bits
from seqgraph.storage.graph.row_model import BLOCK
from seqgraph.storage.graph.section import encode_graph

_REDUCING_FACTOR = 0.9
_DENSITY_THRESHOLD = 0.15

# A query decodes about k rows for each copy of its node, so the search stops short of MAX_K.
_WINDOWS = [1, 2, 4, 8, 16, 32, 64, 128, 256]
_FEW_EDGES = 200_000
_FIRST_TRY = 8
_ROWS_PER_NEIGHBOR = 11
_STAGE = "choosing k"


class _Trial(NamedTuple):
    """A window that was tried. Trials sort by their coded size."""

    size: int
    k: int
    layout: Linearization
    paper_bits: int


_Measure = Callable[[int], _Trial]


def linearize(
    graph: Graph,
    k: int | None = None,
    reducing_factor: float | None = None,
    density_threshold: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> tuple[Linearization, dict[str, Any]]:
    """Lay out all of `graph`, and return with it the details that ``info()`` shows.

    Without `k`, the window is chosen by the coded size. It stays fixed unless `reducing_factor`
    or `density_threshold` is given; the other one then defaults to 0.9 or 0.15.
    """
    k = None if k is None else check_integer("k", k, 1, MAX_K)
    adaptation = _adaptation(reducing_factor, density_threshold)
    seed, threads = check_integer("seed", seed, 0, MAX_SEED), thread_count(threads)
    skeleton = Skeleton.of(graph)
    edges_at = incidence(skeleton.n_nodes, skeleton.lower, skeleton.upper)

    def lay_out(k: int) -> tuple[Linearization, int]:
        if k > 1:
            return greedy_linearization(skeleton, edges_at, k, seed, **adaptation)
        trails = euler_linearization(skeleton)
        return trails, paper_bits(len(trails.sequence), len(trails.sequence))

    def measure(k: int) -> _Trial:
        layout, bits = lay_out(k)
        return _Trial(len(encode_graph(layout)), k, layout, bits)

    if k is not None:
        layout, bits = lay_out(k)
    elif len(skeleton.lower) <= _FEW_EDGES:
        _, _, layout, bits = _try_all(measure, threads)
    else:
        _, _, layout, bits = _double_or_halve(measure, len(skeleton.lower), threads)
    details = {"mode": "lossless", "seed": seed, "paper_bits": bits, **adaptation}
    return _with_weights(layout, graph), details


def _with_weights(linearization: Linearization, graph: Graph) -> Linearization:
    if graph.weights is None:
        return linearization
    sources, targets = linearization.ends()
    arcs = graph.csr.sources().astype(np.int64) << 32 | graph.indices
    entries = np.searchsorted(arcs, sources.astype(np.int64) << 32 | targets)
    return replace(linearization, weights=graph.weights[entries])


def _adaptation(reducing_factor: float | None, density_threshold: float | None) -> dict[str, float]:
    if reducing_factor is None and density_threshold is None:
        return {}
    factor = _REDUCING_FACTOR if reducing_factor is None else reducing_factor
    threshold = _DENSITY_THRESHOLD if density_threshold is None else density_threshold
    return {
        "reducing_factor": check_real("reducing_factor", factor, 0, 1),
        "density_threshold": check_real("density_threshold", threshold, 0, 1),
    }


def _try_all(measure: _Measure, threads: int) -> _Trial:
    """The smallest of all powers of two, and of the two windows halfway to its neighbours."""
    best = min(run_tasks(measure, _WINDOWS, threads, _STAGE))
    halfway = [k for k in (best.k * 3 // 4, best.k * 3 // 2) if k not in _WINDOWS]
    halfway = [k for k in halfway if _WINDOWS[0] < k < _WINDOWS[-1]]
    return min([best, *run_tasks(measure, halfway, threads, _STAGE)])


def _double_or_halve(measure: _Measure, n_edges: int, threads: int) -> _Trial:
    """Double the window while the size falls and queries stay quick, or else halve it likewise."""
    best, wider = run_tasks(measure, [_FIRST_TRY, 2 * _FIRST_TRY], threads, _STAGE)
    if wider.size < best.size:
        onward = [k for k in _WINDOWS if k > best.k]
    else:
        onward = [k for k in reversed(_WINDOWS) if k < best.k]
    for k in onward:
        decoded_rows = len(best.layout.sequence) * (k + BLOCK / 2)
        if k > best.k and decoded_rows > 2 * n_edges * _ROWS_PER_NEIGHBOR:
            break
        trial = wider if k == wider.k else measure(k)
        if trial.size >= best.size:
            break
        best = trial
    return best
