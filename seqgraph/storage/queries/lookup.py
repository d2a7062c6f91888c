"""From a label to the number of its node, or to the nearest labels if it names none."""

from collections.abc import Callable, Hashable
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Float64s, Int64s, Labels
from seqgraph.errors import UnknownNodeError

_UNUSED = -1
_MAX_SPREAD = 8  # integers per label up to which an array is well smaller than a dict

_SHOWN = 3
_SHORTLIST = 100
_MIN_SIMILARITY = 0.6
_MAX_LETTERS = 100
_CHUNK = 1 << 16


def node_finder(labels: Labels) -> Callable[[Hashable], int]:
    """A function that finds a label as a dict would, so 7.0 is 7 and "7" is not."""
    integers = labels.dtype == np.int64 and len(labels)
    dense = integers and int(labels.max()) - int(labels.min()) < _MAX_SPREAD * len(labels)
    search = _by_array(labels) if dense else _by_dict(labels)

    def find(label: Hashable) -> int:
        try:
            node = search(label)
        except (LookupError, TypeError, ValueError, OverflowError):
            node = _UNUSED
        if node == _UNUSED:
            raise UnknownNodeError(_UnknownLabelMessage(label, labels))
        return node

    return find


class _UnknownLabelMessage(str):
    """The message for an unknown label.

    It gains the nearest labels only when it is shown, so a caller who catches the error does not
    pay for the search.
    """

    _label: Hashable
    _labels: Labels

    def __new__(cls, label: Hashable, labels: Labels) -> Self:
        label = label.item() if isinstance(label, np.generic) else label
        example = f"; its labels are like {labels.item(0)!r}" if len(labels) else ""
        self = super().__new__(cls, f"node {label!r} is not in the graph{example}")
        self._label, self._labels = label, labels
        return self

    @cached_property
    def _suggestions(self) -> str:
        nearest = nearest_labels(self._label, self._labels)
        return f"; the nearest: {', '.join(map(repr, nearest))}" if nearest else ""

    def __str__(self) -> str:
        return super().__str__() + self._suggestions

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def _by_dict(labels: Labels) -> Callable[[Any], int]:
    return {label: node for node, label in enumerate(labels.tolist())}.__getitem__


def _by_array(labels: Int64s) -> Callable[[Any], int]:
    lowest = int(labels.min())
    table = np.full(int(labels.max()) - lowest + 1, _UNUSED, dtype=np.int32)
    table[labels - lowest] = np.arange(len(labels))
    nodes = table.data

    def search(label: Any) -> int:
        value = int(label)
        return nodes[value - lowest] if value >= lowest and value == label else _UNUSED

    return search


def nearest_labels(label: Any, labels: Labels) -> list[Any]:
    """Up to three labels, the nearest first: by value among integers, and otherwise by spelling.

    >>> nearest_labels("12", np.array([3, 10, 12, 13, 40]))
    [12, 13, 10]
    >>> nearest_labels("jon snow", np.array(["Arya-Stark", "Jon-Snow"], dtype=object))
    ['Jon-Snow']
    """
    return _by_value(label, labels) if labels.dtype == np.int64 else _by_spelling(label, labels)


def _by_value(label: Any, labels: Int64s) -> list[Any]:
    try:
        value = int(label)
    except (TypeError, ValueError, OverflowError):
        return []
    below, above = labels[labels < value], labels[labels >= value]
    around = [*np.sort(below)[-_SHOWN:].tolist(), *np.sort(above)[:_SHOWN].tolist()]
    return sorted(around, key=lambda each: abs(each - value))[:_SHOWN]


def _by_spelling(label: Any, labels: Labels) -> list[Any]:
    """Shortlist by shared pairs of letters, which NumPy counts; then compare as difflib does."""
    text = str(label)[:_MAX_LETTERS].lower()
    if not len(labels):
        return []
    chunks = (labels[at : at + _CHUNK] for at in range(0, len(labels), _CHUNK))
    overlaps = np.concatenate([_overlaps(text, chunk) for chunk in chunks])
    shortlist = np.argpartition(-overlaps, min(_SHORTLIST, len(labels) - 1))[:_SHORTLIST]

    def similarity(each: Any) -> float:
        return SequenceMatcher(None, text, str(each)[:_MAX_LETTERS].lower()).ratio()

    nearest = sorted(labels[np.sort(shortlist)].tolist(), key=similarity, reverse=True)[:_SHOWN]
    return [each for each in nearest if similarity(each) >= _MIN_SIMILARITY]


def _overlaps(text: str, labels: Labels) -> Float64s:
    """For each label, Dice's coefficient of its pairs of adjacent bytes and those of `text`."""
    in_text = np.zeros(1 << 16, dtype=np.bool_)
    in_text[own := _byte_pairs([text])] = True
    pairs = _byte_pairs(list(map(str, labels.tolist())))
    starts = np.flatnonzero(pairs < 256)
    shared = np.minimum(np.add.reduceat(in_text[pairs], starts, dtype=np.int32), len(own))
    return 2 * shared / (np.diff(starts, append=len(pairs)) + len(own))


def _byte_pairs(texts: list[str]) -> NDArray[np.integer]:
    """The texts in lower case between zero bytes, so the first pair of each is below 256."""
    joined = "\0".join(texts)
    if joined.count("\0") >= len(texts):
        joined = "\0".join(text.replace("\0", " ") for text in texts)
    octets = np.frombuffer(f"\0{joined.lower()}\0".encode(errors="replace"), dtype=np.uint8)
    return octets[:-1].astype(np.uint16) << 8 | octets[1:]
