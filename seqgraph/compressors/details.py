"""What a lossy file records of how it was made and of what it lost; ``info`` shows it."""

from typing import Any

from seqgraph.arrays import Int32s, Int64s
from seqgraph.community.modularity import modularity_of_contraction
from seqgraph.community.summary import Summary, abridged
from seqgraph.graph.subgraphs import count_losses
from seqgraph.sequence.linearization import Linearization
from seqgraph.sequence.objective import estimate_alpha, objective


def layout_details(
    layout: Linearization,
    components: Int32s,
    degrees: Int64s,
    method: str,
    seed: int,
    iterations: int = 1,
) -> dict[str, Any]:
    """The details of a layout of the graph that has these `components` and `degrees`."""
    stranded, split = count_losses(components, degrees, *layout.ends())
    return {
        "mode": "lossy",
        "method": method,
        "seed": seed,
        "alpha": estimate_alpha(layout.k),
        "objective": objective(layout, estimate_alpha(layout.k)),
        "iterations": iterations,
        "input_edges": int(degrees.sum()) // 2,
        "stranded": stranded,
        "split_components": split,
    }


def stored_summary(whole: Summary, resolution: float) -> tuple[Summary, dict[str, Any]]:
    """The summary as a file keeps it, and the details of its groups."""
    summary, share = abridged(whole)
    return summary, {
        "resolution": resolution,
        "groups": whole.weights.shape[0],
        "modularity": round(modularity_of_contraction(whole.weights, resolution), 6),
        "summary_share": round(share, 6),
    }
