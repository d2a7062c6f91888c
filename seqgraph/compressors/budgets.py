"""The options that say how much a lossy compression may keep."""

import math
from contextlib import suppress
from typing import Any, NamedTuple

from seqgraph.compressors.lossy import DEFAULT_LENGTH_FACTOR
from seqgraph.compressors.size_budget import parse_size
from seqgraph.errors import ParameterError
from seqgraph.limits import MAX_CELLS, check_integer, check_real


class Budget(NamedTuple):
    """At most one is set. With none, the budget is DEFAULT_LENGTH_FACTOR cells a node."""

    length_factor: float | None = None
    length: int | None = None
    size: Any = None
    keep: Any = None
    edges: int | None = None

    @property
    def in_edges(self) -> bool:
        return self.keep is not None or self.edges is not None

    def cells(self, n_nodes: int) -> int:
        """A budget in cells, for a graph of `n_nodes`."""
        if self.length is None:
            return _floor(min(n_nodes * (self.length_factor or DEFAULT_LENGTH_FACTOR), MAX_CELLS))
        if self.length < n_nodes:
            raise ParameterError(
                f"length {self.length:,} is below the node count: each of the {n_nodes:,} nodes "
                f"needs a cell, so give at least {n_nodes:,}"
            )
        return self.length

    def edges_of(self, n_edges: int) -> int:
        """A budget in edges, for a graph of `n_edges`."""
        return _floor(self.keep * n_edges) if self.edges is None else min(self.edges, n_edges)


def checked_budget(**options: Any) -> Budget:
    """The budget that a user's options set."""
    given = {name: value for name, value in options.items() if value is not None}
    if len(given) > 1:
        raise ParameterError(f"{' and '.join(given)} each set the budget; give only one")
    return Budget(**{name: _CHECKS[name](value) for name, value in given.items()})


def parse_share(keep: float | str) -> float:
    """A share of the edges, given as such or in per cent.

    >>> parse_share(0.15), parse_share("15%"), parse_share("0.5")
    (0.15, 0.15, 0.5)
    """
    with suppress(ValueError):
        share = keep
        if isinstance(keep, str):
            share = float(keep.strip().removesuffix("%")) / (100 if "%" in keep else 1)
        if share := check_real("keep", share, 0, 1):
            return share
    raise ParameterError(
        f"keep must be a share of the edges above 0 and at most 1, such as 0.15 or 15%, not "
        f"{keep!r}; for a number of edges, set edges"
    )


def _floor(count: float) -> int:
    return math.floor(round(count, 6))  # 1.15 · 100 is 114.99... in binary


_CHECKS: dict[str, Any] = {
    "length_factor": lambda value: check_real("length_factor", value, 1),
    "length": lambda value: check_integer("length", value, 0, MAX_CELLS),
    "size": parse_size,
    "keep": parse_share,
    "edges": lambda value: check_integer("edges", value, 0),
}
