"""The largest input that seqgraph accepts, and the checks of arguments against such bounds."""

import math
from collections.abc import Collection
from numbers import Integral, Real

from seqgraph.errors import FormatError, ParameterError

# Nodes, cells and both directions of every edge are indexed by 32-bit integers.
MAX_NODES = 250_000_000
MAX_EDGES = 1_000_000_000
MAX_CELLS = 2_000_000_000
MAX_K = 1024
MAX_SEED = 2**63 - 1


def check_graph_size(n_nodes: int, n_edges: int) -> None:
    """Refuse a graph past the limits; call it before allocating anything of that size."""
    if n_nodes > MAX_NODES:
        raise FormatError(f"{n_nodes:,} nodes are past the limit of {MAX_NODES:,} nodes")
    if n_edges > MAX_EDGES:
        raise FormatError(f"{n_edges:,} edges are past the limit of {MAX_EDGES:,} edges")


def check_integer(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as an int if it is a whole number in [low, high]."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if low <= number and (high is None or number <= high):
            return number
    bounds = f"of at least {low:,}" if high is None else f"from {low:,} to {high:,}"
    raise ParameterError(f"{name} must be a whole number {bounds}, not {value!r}")


def check_real(name: str, value: object, low: float, high: float = math.inf) -> float:
    """Return `value` as a float if it is a finite number in [low, high]."""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and low <= number <= high:
            return number
    bounds = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
    raise ParameterError(f"{name} must be a number {bounds}, not {value!r}")


def check_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`."""
    if isinstance(value, str) and value in choices:
        return value
    raise ParameterError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
