"""The two verdicts: do the file's communities hold, and are its edges a good sample?"""

import math
from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

from seqgraph.evaluate.communities import CLEAR_MODULARITY
from seqgraph.runtime.notices import counted

Measures = Mapping[str, Any]

DETECTOR_NAMES = {"leiden": "Leiden", "louvain": "Louvain"}

_ENOUGH = 0.9  # the share of the whole graph's modularity at which communities hold
_STABLE_AGREEMENT = 0.4
_SLIGHT_MODULARITY = 0.02


def communities_verdict(measures: Measures, change: str | None) -> list[str]:
    """The answer, then what it rests on. `change` says how the graph differs from the input."""
    size = measures["size"]
    changed = [f"The graph has changed since it was compressed: {change}; compress it again."]
    changed = changed if change else []
    if not size["input_edges"]:
        return ["The graph has no edges, so it has no communities to lose.", *changed]
    if size["edges"] == size["input_edges"] and not change:
        return ["Your communities survived.", "The file keeps every edge."]
    answer = _answer(measures, bool(change))
    return [answer, *changed, *_ranges(measures), *_against_truth(measures)]


def edges_verdict(measures: Measures, change: str | None) -> str:
    """Whether a detector finds the graph's communities in the stored edges, and in random ones."""
    size = measures["size"]
    if change:
        return f"The stored edges are not a sample of this graph: {change}."
    if size["edges"] == size["input_edges"]:
        return "The stored edges are the whole graph."
    if not size["edges"]:
        return "The stored edges are not a good sample: the file stores none."
    whole, stored, random = (
        measures["clustering"][name]["modularity"] for name in ("original", "stored", "random")
    )
    enough = stored >= whole - max((1 - _ENOUGH) * whole, _SLIGHT_MODULARITY)
    if stored >= random + _SLIGHT_MODULARITY:
        answer = "a good sample" if enough else "better than random ones, but not a good sample"
    elif stored > random - _SLIGHT_MODULARITY:
        answer = "a good sample, but" if enough else "not a good sample, and"
        answer += " no better than random ones"
    else:
        answer = "not a good sample, and worse than random ones"
    share = min(max(size["edge_share"], 0.001), 0.999)
    stranded = f"; they leave {counted(size['stranded'], 'node')} without an edge"
    return (
        f"The stored edges are {answer}: communities found in them alone ({share:.1%} of all "
        f"edges) have a modularity of {stored:z.3f}, against {random:z.3f} for as many random "
        f"edges and {whole:z.3f} for the whole graph{stranded * bool(size['stranded'])}."
    )


def holds(row: Measures) -> bool | None:
    """Whether the communities hold in a row of ``by_resolution``; None if that cannot be told."""
    if (row["reference_modularity"] or 0) < CLEAR_MODULARITY:
        return None
    return bool(row["modularity"] >= _ENOUGH * row["reference_modularity"])


def truth_score(measures: Measures) -> tuple[str, str]:
    """The key and the name of the score against true labels; overlapping ones have no AMI."""
    overlapping = measures["clustering"]["original"]["ami"] is None
    return ("lfk_nmi", "LFK NMI") if overlapping else ("ami", "AMI")


def _answer(measures: Measures, changed: bool) -> str:
    """The file's own resolution weighs most, since at a low one even a single community holds."""
    whole = measures["clustering"]["original"]
    held = {row["resolution"]: holds(row) for row in measures["by_resolution"]}
    unclear = whole["modularity"] < _SLIGHT_MODULARITY or whole["agreement"] < _STABLE_AGREEMENT
    if not changed and (unclear or set(held.values()) == {None}):
        return "The whole graph has no clear communities, so there were few to keep."
    if held[measures["resolution"]] is False or not any(held.values()):
        return "Your communities did not survive."
    if changed:
        return "The file does not match this graph."
    return f"Your communities {'partly survived' if False in held.values() else 'survived'}."


def _ranges(measures: Measures) -> Iterator[str]:
    """A sentence for each run of resolutions with the same outcome."""
    detector = DETECTOR_NAMES.get(measures["reference_algorithm"], "our own detector")
    subject, yardstick = "The file's communities", f"what {detector} finds on the whole graph"
    for held, run in groupby(measures["by_resolution"], holds):
        rows = list(run)
        first, last = rows[0]["resolution"], rows[-1]["resolution"]
        span = f"resolution {first:g}" if first == last else f"resolutions {first:g} to {last:g}"
        if held is None:
            yield f"At {span} the graph has too little modularity to tell."
            continue
        least = min(row["modularity"] / row["reference_modularity"] for row in rows)
        verb, bound = ("hold", "is at least") if held else ("do not hold", "falls to")
        percent = math.floor(100 * least + 1e-6)
        yield f"{subject} {verb} at {span}: their modularity {bound} {percent}% of {yardstick}."
        subject, yardstick = "They", f"{detector}'s"


def _against_truth(measures: Measures) -> list[str]:
    if measures["reference"]["source"] != "truth":
        return []
    key, name = truth_score(measures)
    found, whole = (measures["clustering"][row][key] for row in (measures["judged"], "original"))
    return [f"Their {name} with the true labels is {found:.2f}; the whole graph's is {whole:.2f}."]
