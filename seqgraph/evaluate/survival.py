"""The communities of a whole graph, of its file and of random edges, scored side by side."""

from collections.abc import Collection
from typing import Any

import numpy as np

from seqgraph.analysis.detectors import detect
from seqgraph.analysis.sources import is_lossless
from seqgraph.arrays import Int32s
from seqgraph.compressed import CompressedGraph, contents_of
from seqgraph.evaluate.communities import (
    COMMUNITY_SCORES,
    Reference,
    community_score,
    partition_reference,
)
from seqgraph.evaluate.comparison import Comparison
from seqgraph.evaluate.covers import overlaps
from seqgraph.runtime import notices
from seqgraph.runtime.notices import counted
from seqgraph.stored_groups import keeps_every_edge, resolution_of


def community_measures(
    graphs: Comparison,
    compressed: CompressedGraph,
    truth: Reference | None,
    algorithm: str,
    seed: int,
) -> dict[str, Any]:
    """The report's entries on communities. What they leave out is added to the notes."""
    resolution = resolution_of(contents_of(compressed))
    found = _clusterings(graphs, compressed, algorithm, seed, resolution)
    reference = truth or partition_reference(found["original"])
    independent = _independent_reference(graphs, compressed, algorithm, seed, resolution)
    scores: dict[str, dict[str, float | None]] = {}
    for name, communities in found.items():
        notices.report("scoring communities", len(scores), len(found))
        scores[name] = {
            key: community_score(key, communities, graphs.whole, reference, resolution)
            for key in COMMUNITY_SCORES
        }
        scores[name]["agreement"] = independent and community_score(
            "ami", communities, graphs.whole, independent
        )
    graphs.notes.extend(_notes(graphs, reference))
    labelled, n_communities = map(int, reference.cover.shape)
    return {
        "algorithm": algorithm,
        "resolution": resolution,
        "reference": {
            "source": "truth" if truth else "original",
            "communities": n_communities,
            "nodes": labelled,
            "coverage": labelled / len(graphs.nodes),
        },
        "judged": _judged(found, compressed, algorithm),
        "clustering": scores,
    }


def _clusterings(
    graphs: Comparison, compressed: CompressedGraph, algorithm: str, seed: int, resolution: float
) -> dict[str, Int32s]:
    matrices = {"original": graphs.whole, "stored": graphs.stored}
    matrices["proximity"] = compressed.proximity()
    starts = {}
    if compressed.info().get("method") == "grow":
        matrices["with_ties"] = compressed.proximity("groups")
        if not keeps_every_edge(contents_of(compressed)):
            starts["with_ties"] = compressed.groups()  # as in ``cluster``
    matrices["random"] = graphs.random
    found = {
        name: detect(each, algorithm, seed, resolution, start=starts.get(name))
        for name, each in matrices.items()
    }
    if contents_of(compressed).summary is not None:
        found["groups"] = compressed.groups()
    return found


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


def _judged(found: Collection[str], compressed: CompressedGraph, algorithm: str) -> str:
    """Which of the clusterings `found` is the one that ``cluster`` gives for the file."""
    if algorithm == "consensus" or is_lossless(compressed):
        return "groups" if "groups" in found else "stored"
    return "with_ties" if "with_ties" in found else "proximity"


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
