"""The largest input that seqgraph accepts, and the checks of arguments against such bounds."""

import math
import os
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from functools import cache
from numbers import Integral, Real
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from seqgraph.errors import FormatError, ParameterError

# Nodes, cells and both directions of every edge are indexed by 32-bit integers.
MAX_NODES = 250_000_000
MAX_EDGES = 1_000_000_000
MAX_CELLS = 2_000_000_000
MAX_K = 1024
MAX_SEED = 2**63 - 1

# Peak memory of reading and then compressing. Edges cost more, but many listed ones may be repeats.
_BYTES_PER_NODE = 200
_BYTES_PER_EDGE = 20

_ROOT = Path("/")


def check_graph_size(n_nodes: int, n_edges: int) -> None:
    """Refuse a graph past the limits; call it before allocating anything of that size."""
    if n_nodes > MAX_NODES:
        raise FormatError(f"{n_nodes:,} nodes are past the limit of {MAX_NODES:,} nodes")
    if n_edges > MAX_EDGES:
        raise FormatError(f"{n_edges:,} edges are past the limit of {MAX_EDGES:,} edges")


def check_room(n_nodes: int, n_edges: int) -> None:
    """Refuse a graph that is past the limits, or too large for this process to work on."""
    check_graph_size(n_nodes, n_edges)
    edges = f" and {n_edges:,} edges" if n_edges > 1 else ""
    n_bytes = n_nodes * _BYTES_PER_NODE + n_edges * _BYTES_PER_EDGE
    check_memory(n_bytes, f"a graph of {n_nodes:,} nodes{edges}")


def check_memory(n_bytes: int, what: str) -> None:
    """Refuse `what`, which needs `n_bytes`, if this process cannot have that much memory."""
    if n_bytes > (limit := memory_limit()):
        raise FormatError(
            f"{what} needs about {n_bytes / 1e9:,.1f} GB of memory, and the limit here is "
            f"{limit / 1e9:,.1f} GB; if the size is right, use a larger machine"
        )


@cache
def memory_limit() -> float:
    """The bytes that the machine, the container and `ulimit` allow; infinite where none tells."""
    limits = [math.inf, *_cgroup_limits()]
    with suppress(AttributeError, ImportError, OSError, ValueError):  # Windows has neither
        import resource

        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        limits += [
            resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA)
        ]
    return min(limit for limit in limits if limit > 0)


def _cgroup_limits() -> Iterator[int]:
    """The limits of this process's control group and of those above it, in versions 1 and 2."""
    try:
        lines = (_ROOT / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    files = {"": "memory.max", "memory": "memory.limit_in_bytes"}
    for _, controller, name in (line.split(":", 2) for line in lines):
        group = PurePosixPath(name.lstrip("/"))
        for folder in (group, *group.parents) if controller in files else ():
            with suppress(OSError, ValueError):  # no such file, or "max"
                path = _ROOT / "sys/fs/cgroup" / controller / folder / files[controller]
                yield int(path.read_text())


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


def check_resolution(value: object) -> float:
    """Return modularity's resolution as a float, if it is positive and finite."""
    if isinstance(value, Real) and not isinstance(value, bool) and 0 < float(value) < math.inf:
        return float(value)
    raise ParameterError(f"resolution must be a number above 0, not {value!r}")


class Scale(NamedTuple):
    """Which communities are asked for. With neither set, it is those of the file's resolution."""

    resolution: float | None = None
    n_communities: int | None = None


def check_scale(resolution: object = None, n_communities: object = None) -> Scale:
    """The scale that a user's options set."""
    if resolution is not None and n_communities is not None:
        raise ParameterError("resolution and n_communities each choose the scale; give only one")
    if n_communities is not None:
        return Scale(None, check_integer("n_communities", n_communities, 1))
    return Scale(None if resolution is None else check_resolution(resolution))


def refuse(options: Mapping[str, object], reason: str) -> None:
    """Raise an error that names those of `options` that are set."""
    if given := [name for name, value in options.items() if value is not None]:
        raise ParameterError(f"{reason}, so leave out {' and '.join(given)}")


def check_choice(name: str, value: object, choices: Collection[str]) -> str:
    """Return `value` if it is one of `choices`."""
    if isinstance(value, str) and value in choices:
        return value
    raise ParameterError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
