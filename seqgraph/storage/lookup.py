"""From a label to the number of its node."""

from bisect import bisect_left
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from seqgraph.arrays import Labels
from seqgraph.errors import UnknownNodeError


def node_finder(labels: Labels) -> Callable[[Hashable], int]:
    """A function that finds a label as a dict would. Sorted integers need no table for that."""
    rising = labels.dtype == np.int64 and (labels[:-1] < labels[1:]).all()
    search = _bisector(labels) if rising else _table(labels)

    def find(label: Hashable) -> int:
        try:
            node = search(label)
        except (TypeError, ValueError, ArithmeticError):  # not hashable, or not comparable
            node = None
        if node is None:
            example = f"; its labels are like {labels.item(0)!r}" if len(labels) else ""
            shown = label.item() if isinstance(label, np.generic) else label
            raise UnknownNodeError(f"node {shown!r} is not in the graph{example}")
        return node

    return find


def _table(labels: Labels) -> Callable[[Any], int | None]:
    return {label: node for node, label in enumerate(labels.tolist())}.get


def _bisector(labels: Labels) -> Callable[[Any], int | None]:
    values, n_nodes = labels.data, len(labels)
    first, last = (values[0], values[-1]) if n_nodes else (0, -1)
    gaps = last - first + 1 - n_nodes

    def search(label: Any) -> int | None:
        value = int(label)
        if not first <= value <= last or value != label:
            return None
        # A label's place is its distance from the first, less at most all the unused integers.
        distance = value - first
        node = bisect_left(values, value, max(distance - gaps, 0), min(distance, n_nodes - 1))
        return node if values[node] == value else None

    return search
