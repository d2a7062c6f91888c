"""The communities that ``cluster`` starts from, matched by label to the nodes of today's graph."""

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from seqgraph.analysis.sources import as_compressed, is_compressed
from seqgraph.arrays import Int64s, Labels
from seqgraph.community.warm_start import NEW
from seqgraph.compressed import communities_of
from seqgraph.errors import ParameterError
from seqgraph.formats import read_labels
from seqgraph.graph.alignment import renamed_to_match
from seqgraph.limits import Scale

_LARGEST_NUMBER = 2**62


class Earlier(NamedTuple):
    """For each node, an index into `numbers`, or NEW. `numbers` has every earlier community's.

    `n_forgotten` earlier nodes are not in the graph.
    """

    communities: Int64s
    numbers: Int64s
    n_forgotten: int

    def changes(self, found: Int64s) -> tuple[int, int]:
        """How many nodes have another number in `found`, and how many are new."""
        known = self.communities != NEW
        moved = self.numbers.take(self.communities[known]) != found[known]
        return int(moved.sum()), int(len(known) - known.sum())


def earlier_communities(start: Any, nodes: Labels, resolution: float) -> Earlier:
    """`start` is a mapping, a file of communities, or a compressed graph, cut at `resolution`."""
    by_node, labels = _as_mapping(start, resolution), nodes.tolist()
    values: Iterable[Any] = by_node.values()
    if list(by_node) != labels:
        by_node = renamed_to_match(dict(by_node), labels)
        values = map(by_node.get, labels)
    try:
        names = set(by_node.values())
    except TypeError:  # lists, as read_labels gives them
        single = {node: _only(node, value) for node, value in by_node.items()}
        return earlier_communities(single, nodes, resolution)

    missing = set(filter(_is_missing, names))
    ordered = sorted(
        names - missing, key=lambda name: (0, name) if _is_number(name) else (1, repr(name))
    )
    places = {name: place for place, name in enumerate(ordered)} | dict.fromkeys(
        [None, *missing], NEW
    )
    communities = np.fromiter(map(places.__getitem__, values), np.int64, len(labels))
    n_earlier = len(by_node) - (sum(map(missing.__contains__, by_node.values())) if missing else 0)
    if not (n_known := int(np.count_nonzero(communities != NEW))) and n_earlier and labels:
        raise ParameterError(
            f"start has none of the graph's nodes: it has {next(iter(by_node))!r} and the graph "
            f"{labels[0]!r}, for example; give the communities of an earlier version of this graph"
        )
    return Earlier(communities, _numbers_of(ordered), n_earlier - n_known)


def _as_mapping(start: Any, resolution: float) -> Mapping[Hashable, Any]:
    if is_compressed(start):
        file = as_compressed(start)
        groups = communities_of(file).cut(Scale(resolution), threads=1)
        return dict(zip(file.nodes.tolist(), groups.tolist(), strict=True))
    if isinstance(start, str | os.PathLike):
        return read_labels(start)
    if isinstance(start, Mapping):
        return start
    if hasattr(start, "dropna") and hasattr(start, "to_dict") and getattr(start, "ndim", 0) == 1:
        return start.dropna().to_dict()
    raise ParameterError(
        "start must be a dict from nodes to communities, a file of communities or a compressed "
        f"graph, not {type(start).__name__}"
    )


def _only(node: Hashable, value: Any) -> Hashable:
    """A node's one community, or None."""
    if isinstance(value, list | set) and len(value) <= 1:
        value = next(iter(value), None)
    try:
        hash(value)
    except TypeError:
        raise ParameterError(
            f"start must give a node one community, but gives {node!r} {value!r}"
        ) from None
    return value


def _is_missing(name: Any) -> bool:
    return name is None or (isinstance(name, float | np.floating) and bool(np.isnan(name)))


def _is_number(name: Any) -> bool:
    is_real = isinstance(name, int | float | np.integer)
    return is_real and 0 <= name < _LARGEST_NUMBER and name == int(name)


def _numbers_of(names: list[Any]) -> Int64s:
    """Numbers come first and stay. Other names, such as text or -1, get the ones that follow."""
    kept = [int(name) for name in names if _is_number(name)]
    following = max(kept, default=-1) + 1 + np.arange(len(names) - len(kept))
    return np.append(np.array(kept, np.int64), following)
