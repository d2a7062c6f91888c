"""What a compressed graph says about itself: to a program, and to a reader."""

from typing import Any

from seqgraph.sequence.linearization import paper_bits
from seqgraph.sequence.objective import estimate_alpha
from seqgraph.storage.contents import Contents

_SHOWN_LABELS = 3
_SHOWN_LETTERS = 40


def info_of(contents: Contents) -> dict[str, Any]:
    """What can be measured is; the recorded details add to that and never override it."""
    counts, details = contents.counts, contents.details
    unless_recorded = {
        "input_edges": counts.edges,
        "alpha": estimate_alpha(counts.k),
        "objective": None,
        "stranded": 0,
        "paper_bits": paper_bits(counts.cells, counts.cells * counts.k),
    }
    measured = {"mode": details["mode"], **counts._asdict(), "weighted": contents.weighted}
    measured |= contents.sizes()
    recorded = (unless_recorded | details).items()
    return measured | {key: value for key, value in recorded if key not in measured}


def overview_of(contents: Contents) -> dict[str, str]:
    """A few rows for a table. Those that do not apply are left out."""
    info = info_of(contents)
    direction = "directed" if info["directed"] else "undirected"
    first = [str(label)[:_SHOWN_LETTERS] for label in contents.labels[:_SHOWN_LABELS].tolist()]
    rows = {
        "mode": f"{info['mode']}, {direction}, {'weighted' if info['weighted'] else 'unweighted'}",
        "nodes": info["nodes"],
        "labels": ", ".join(first + ["…"] * (info["nodes"] > _SHOWN_LABELS)) or None,
        "stored edges": f"{info['edges']:,} of {_shown(info['input_edges'])}",
        "groups": info.get("groups"),
        "their modularity on the input": info.get("modularity"),
        "resolution": info.get("resolution"),
        "stranded nodes": info["stranded"] or None,
        "sequence": f"{info['cells']:,} cells, k = {info['k']}",
        "bytes as a file": info["file_bytes"],
    }
    return {name: _shown(value) for name, value in rows.items() if value is not None}


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)
