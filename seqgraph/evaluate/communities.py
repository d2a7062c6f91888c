"""The communities of a whole graph, of its file and of random edges, scored side by side."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
from scipy import sparse

from seqgraph.analysis.clustering import find_communities
from seqgraph.analysis.detectors import detect
from seqgraph.analysis.sources import is_lossless
from seqgraph.arrays import Int32s
from seqgraph.community.partitions import modularity
from seqgraph.compressed import CompressedGraph, contents_of
from seqgraph.errors import MissingExtraError
from seqgraph.evaluate.agreement import AGREEMENT_SCORES, agreement
from seqgraph.evaluate.covers import Reference, overlaps, partition_reference
from seqgraph.evaluate.edges import Comparison
from seqgraph.graph.csr import csr_of
from seqgraph.runtime import notices
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.notices import counted
from seqgraph.runtime.threads import run_tasks, thread_count

COMMUNITY_SCORES = ("communities", "modularity", *AGREEMENT_SCORES)

CLEAR_MODULARITY = 0.1
"""Below this modularity a share of it means little."""

_FACTORS = (1, 16, 0.25, 4, 2, 0.5, 8)  # of the file's resolution; a large graph gets the first few
_FEWEST_RESOLUTIONS = 2
# A detector's time grows as the edges plus this many times the nodes. Each gets some seconds' work.
_NODE_COST = 6
_WORK = {"leiden": 7_000_000, "louvain": 250_000, "consensus": 7_000_000}


def community_score(
    name: str,
    found: Int32s,
    original: sparse.csr_array,
    reference: Reference,
    resolution: float = 1.0,
) -> float | None:
    """One of `COMMUNITY_SCORES` for a community per node, or None where it is undefined."""
    if name == "communities":
        return len(np.unique(found))
    if name == "modularity":
        return _modularity(found, original, resolution)
    if name != "lfk_nmi" and overlaps(reference.cover):
        return None
    return agreement(name, reference.cover, partition_reference(found[reference.rows]).cover)


def community_measures(
    graphs: Comparison,
    compressed: CompressedGraph,
    truth: Reference | None,
    algorithm: str,
    seed: int,
) -> dict[str, Any]:
    """The report's entries on communities. What they leave out is added to the notes."""
    resolution = contents_of(compressed).resolution
    told: dict[str, object] = {}

    @cache
    def of_file(algorithm: str, resolution: float) -> Int32s:
        with notices.each_once(told):
            answer = find_communities(
                compressed, algorithm=algorithm, resolution=resolution, seed=seed
            )
        return answer.communities

    judged, found = _clusterings(graphs, compressed, of_file, algorithm, seed, resolution)
    reference = truth or partition_reference(found["original"])
    independent = _independent_reference(graphs, compressed, algorithm, seed, resolution)

    def score(communities: Int32s) -> dict[str, float | None]:
        of = partial(community_score, found=communities, original=graphs.whole)
        scores = {
            key: of(key, reference=reference, resolution=resolution) for key in COMMUNITY_SCORES
        }
        return scores | {"agreement": independent and of("ami", reference=independent)}

    scores = run_tasks(score, found.values(), thread_count(None), "scoring communities")
    graphs.notes.extend(_notes(graphs, reference))
    labelled, n_communities = map(int, reference.cover.shape)
    swept = algorithm if algorithm == "leiden" else "consensus"  # the quick ones with a resolution
    return {
        "algorithm": algorithm,
        "resolution": resolution,
        "reference": {
            "source": "truth" if truth else "original",
            "communities": n_communities,
            "nodes": labelled,
            "coverage": labelled / len(graphs.nodes),
        },
        "judged": judged,
        "clustering": dict(zip(found, scores, strict=True)),
        **_sweep(graphs, partial(of_file, swept), seed, resolution),
    }


def _clusterings(
    graphs: Comparison,
    compressed: CompressedGraph,
    of_file: Callable[[str, float], Int32s],
    algorithm: str,
    seed: int,
    resolution: float,
) -> tuple[str, dict[str, Int32s]]:
    """The name under which the answer of ``cluster`` is listed, and each graph's communities."""
    matrices = {"original": graphs.whole, "stored": graphs.stored}
    matrices["proximity"] = compressed.proximity()
    if compressed.info().get("method") == "grow":
        matrices["with_ties"] = compressed.proximity("groups")
    matrices["random"] = graphs.random
    has_groups = contents_of(compressed).summary is not None
    if algorithm == "consensus" or is_lossless(compressed):
        judged = "groups" if has_groups else "stored"
    else:
        judged = "with_ties" if "with_ties" in matrices else "proximity"
    found = {
        name: of_file(algorithm, resolution)
        if name == judged
        else detect(matrix, algorithm, seed, resolution)
        for name, matrix in matrices.items()
    }
    if has_groups:
        found["groups"] = of_file("consensus", resolution)
    return judged, found


def _independent_reference(
    graphs: Comparison, compressed: CompressedGraph, algorithm: str, seed: int, resolution: float
) -> Reference | None:
    """A second run on the whole graph, over the nodes that have edges; None if none has.

    Its seed is neither the first run's nor the file's, with which it could agree by construction.
    """
    linked = np.flatnonzero(np.diff(graphs.whole.indptr))
    if not len(linked):
        return None
    other_seed = min({0, 1, 2} - {seed, compressed.info().get("seed")})
    communities = detect(graphs.whole, algorithm, other_seed, resolution)
    return partition_reference(communities[linked])._replace(rows=linked)


def _sweep(
    graphs: Comparison, of_file: Callable[[float], Int32s], seed: int, own: float
) -> dict[str, Any]:
    """The modularity of the file's communities and of another detector's, by resolution."""
    whole = graphs.whole
    cost = whole.nnz // 2 + _NODE_COST * whole.shape[0]
    try:
        import_optional("igraph", "a reference that is independent of seqgraph on so large a graph")
        detector = "leiden"
    except MissingExtraError as error:
        detector = "louvain" if cost <= _WORK["louvain"] else "consensus"
        if detector == "consensus":
            graphs.notes.append(str(error))
    factors = sorted(_FACTORS[: max(_WORK[detector] // cost, _FEWEST_RESOLUTIONS)])
    if len(factors) < len(_FACTORS):
        graphs.notes.append(
            f"to save time, {len(factors)} resolutions of {len(_FACTORS)} were tried"
        )

    run = partial(detect, whole, detector)

    def row(resolution: float) -> dict[str, Any]:
        found, best = of_file(resolution), run(seed, resolution)
        return {
            "resolution": resolution,
            "communities": len(np.unique(found)),
            "modularity": _modularity(found, whole, resolution),
            "reference_communities": len(np.unique(best)),
            "reference_modularity": _modularity(best, whole, resolution),
        }

    rows = run_tasks(row, [own * factor for factor in factors], 1, "comparing resolutions")
    return {"reference_algorithm": detector, "by_resolution": rows}


def _modularity(found: Int32s, original: sparse.csr_array, resolution: float) -> float | None:
    return modularity(csr_of(original, np.float32), found, resolution) if original.nnz else None


def _notes(graphs: Comparison, reference: Reference) -> list[str]:
    notes, n_nodes = [], len(graphs.nodes)
    if len(reference.rows) < n_nodes:
        notes.append(
            f"scored on the {len(reference.rows):,} of {n_nodes:,} nodes that have a label"
        )
    if overlaps(reference.cover):
        notes.append("the true communities overlap, which only lfk_nmi can score")
    if isolated := int(np.count_nonzero(np.diff(graphs.whole.indptr) == 0)):
        notes.append(
            f"the graph has {counted(isolated, 'node')} without an edge: each counts as a "
            "community, and none counts for agreement"
        )
    return notes
