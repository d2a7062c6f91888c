"""Communities in every form that users hold them, as 0/1 matrices of nodes by communities."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from seqgraph.arrays import Int32s, Int64s, Labels
from seqgraph.errors import ParameterError
from seqgraph.graph.alignment import renamed_to_match
from seqgraph.runtime.files import PathLike
from seqgraph.runtime.notices import counted, notice

Communities = Mapping[Any, Any] | Iterable[Any]
"""A label per node, a mapping from node to a label or a list of labels, or collections of nodes."""

Memberships = dict[Hashable, list[Hashable]]
"""Each labelled node's communities; no list is empty."""

_MISSING_AS_TEXT = ("", "nan", "NaN")


class Reference(NamedTuple):
    """The communities to find: row ``i`` of `cover` holds those of the graph's node ``rows[i]``."""

    rows: Int64s
    cover: sparse.csr_array


def true_reference(
    truth: Communities | PathLike, nodes: Labels, order: Labels | None = None
) -> Reference:
    """Match true labels, or a file of them, with `nodes`, whose order a label vector follows.

    The rows count through `order`, the same nodes rearranged, if that is given.
    """
    if isinstance(truth, str | os.PathLike):
        from seqgraph.formats import read_labels

        truth = read_labels(truth, nodes=nodes)
    names, listed = nodes.tolist(), _as_container(truth)
    if _is_vector(listed):
        if len(listed) != len(names):
            raise ParameterError(
                f"there are {len(listed):,} true labels for {len(names):,} nodes; "
                "to label only some nodes, give a mapping from node to label"
            )
        listed = dict(zip(names, listed, strict=True))
    labelled = renamed_to_match(_memberships(listed), names)
    if not labelled:
        raise ParameterError("no node has a true label: all are empty or NaN")
    names = names if order is None else order.tolist()
    rows = [row for row, name in enumerate(names) if name in labelled]
    if not rows:
        raise ParameterError(
            f"the true labels name none of the graph's nodes: they start with "
            f"{list(labelled)[:3]}, and the graph's nodes with {names[:3]}"
        )
    return Reference(np.array(rows), _incidence(labelled, [names[row] for row in rows]))


def partition_reference(communities: Int32s | Int64s) -> Reference:
    """The reference that gives every node one community."""
    _, columns = np.unique(communities, return_inverse=True)
    cover = sparse.csr_array((np.ones_like(columns), columns, np.arange(len(columns) + 1)))
    return Reference(np.arange(len(columns)), cover)


def shared_covers(a: Communities, b: Communities) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Both sides as 0/1 matrices of nodes by communities, over the nodes that both label."""
    a, b = _as_container(a), _as_container(b)
    if _is_vector(a) and _is_vector(b) and len(a) != len(b):
        raise ParameterError(
            f"the label vectors have {len(a):,} and {len(b):,} entries; "
            "give one label for each node, or mappings from node to label"
        )
    first = _memberships(a)
    second = renamed_to_match(_memberships(b), first)
    shared = [node for node in first if node in second]
    if not shared:
        raise ParameterError("the two sets of communities share no node; check the node names")
    if left_out := len(first) + len(second) - 2 * len(shared):
        notice(
            f"scored on {counted(len(shared), 'shared node')}; "
            f"left out {left_out:,} that only one side labels"
        )
    return _incidence(first, shared), _incidence(second, shared)


def _memberships(communities: Communities) -> Memberships:
    """Each node's communities. A node whose label is missing has none, and is left out."""
    listed = _as_container(communities)
    pairs: Iterable[tuple[Hashable, Any]]
    if isinstance(listed, dict):
        pairs = ((node, label) for node, value in listed.items() for label in _labels(value))
    elif _is_vector(listed):
        pairs = enumerate(listed)
    elif all(_is_collection(members) for members in listed):
        pairs = ((node, label) for label, members in enumerate(listed) for node in members)
    else:
        raise ParameterError(
            "give either one label for each node or collections of nodes, not both"
        )
    found: Memberships = {}
    for node, label in pairs:
        if not _is_missing(label):
            found.setdefault(node, []).append(label)
    return found


def overlaps(cover: sparse.csr_array) -> bool:
    """Whether some node is in more than one community."""
    return bool(cover.nnz > cover.shape[0])


def _incidence(labelled: Memberships, nodes: list[Hashable]) -> sparse.csr_array:
    """The 0/1 matrix of `nodes` by the communities that they are in."""
    numbers: dict[Hashable, int] = {}
    rows = [{numbers.setdefault(label, len(numbers)) for label in labelled[node]} for node in nodes]
    indptr = np.cumsum([0, *map(len, rows)])
    indices = np.fromiter((column for row in rows for column in row), np.int64, indptr[-1])
    return sparse.csr_array((np.ones_like(indices), indices, indptr))


def _as_container(communities: Communities) -> dict[Any, Any] | list[Any]:
    """A dict for anything with keys and a list for the rest, so that it can be read twice."""
    if hasattr(communities, "items"):  # a pandas Series maps its index to labels, too
        return dict(communities.items())
    if isinstance(communities, str | bytes) or not isinstance(communities, Iterable):
        raise ParameterError(
            f"communities must be labels, a mapping or collections of nodes, not {communities!r}"
        )
    if isinstance(communities, np.ndarray):
        if communities.ndim != 1:
            raise ParameterError(f"a label vector has one dimension, not {communities.ndim}")
        return communities.tolist()
    return list(communities)


def _is_vector(listed: dict[Any, Any] | list[Any]) -> bool:
    """Whether these are labels by position."""
    return isinstance(listed, list) and not any(map(_is_collection, listed))


def _is_missing(label: Any) -> bool:
    """None, blank text, or NaN in any guise: as text, as NaT, or as pandas' NA."""
    if isinstance(label, str):
        return label.strip() in _MISSING_AS_TEXT
    try:
        return label is None or bool(label != label)
    except TypeError:  # NA is neither true nor false
        return True


def _labels(value: Any) -> Iterable[Any]:
    return value if _is_collection(value) else [value]


def _is_collection(value: object) -> bool:
    is_scalar = isinstance(value, int | str | bytes)
    return not is_scalar and isinstance(value, Set | Sequence | np.ndarray)
