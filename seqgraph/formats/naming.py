"""Turning the names in a file into node labels, without changing or merging any.

If every name is an integer as Python would print it, the labels are integers. Otherwise all of them
are text, so that 007, +7, 7.0 and 7 stay four nodes.

In CSV, a label that a spreadsheet would run as a formula gets an apostrophe in front. So does one
that already looks escaped, so that exactly one apostrophe can always be taken off.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import count
from operator import eq
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Int32s, Int64s, Labels
from seqgraph.formats.source import Origin, excerpt
from seqgraph.runtime.notices import counted, notice

is_integer = re.compile(r"0|-?[1-9][0-9]{0,99}").fullmatch
is_number = re.compile(r"[-+]?(\d++([.,]\d*+)?|\.\d++)([eE][-+]?\d++)?").fullmatch

_SORTED_IDS = 1_000_000
"""Up to this many scattered ids, sorting them takes less time than importing pandas' hash table."""

_SLAB = 1 << 18
_HASHED_SLAB = 1 << 22

_FORMULA_START = re.compile(r"'*+(?:[\t\r]| *+[=+\-@])")


def parse_labels(names: Collection[str], *, as_text: bool = False, escaped: bool = False) -> Labels:
    """The label that each name stands for; those of a CSV file may be `escaped`.

    >>> parse_labels(["7", "-1"]).tolist(), parse_labels(["7", "007"]).tolist()
    ([7, -1], ['7', '007'])
    """
    names = _unescaped(names) if escaped else names
    if as_text or not all(map(is_integer, names)):
        return np.fromiter(names, dtype=object, count=len(names))
    integers = list(map(int, names))
    try:
        return np.array(integers, dtype=np.int64)
    except OverflowError:
        return np.array(integers, dtype=object)


def as_integers(names: Sequence[str]) -> Int64s | None:
    """The names as int64, if each is such an integer as Python would print it."""
    try:
        integers = np.fromiter(map(int, names), np.int64, len(names))
    except (OverflowError, ValueError):
        return None
    return integers if all(map(eq, map(str, integers.tolist()), names)) else None


def sort_labels(labels: Labels) -> tuple[Labels, Int32s]:
    """The distinct `labels` in order, and the place to which each has moved."""
    if labels.dtype == object:
        items = labels.tolist()
        try:
            order = np.array(sorted(range(len(items)), key=items.__getitem__), dtype=np.intp)
        except TypeError:  # labels of several types, which only a graph in memory can have
            order = np.argsort([f"{type(item).__name__} {item!r}" for item in items])
    else:
        order = np.argsort(labels)
    places = np.empty(len(labels), dtype=np.int32)
    places[order] = np.arange(len(labels), dtype=np.int32)
    return labels[order], places


def number_ids(parts: Sequence[NDArray[np.integer]]) -> tuple[Int64s, Int32s]:
    """The distinct ids of flat arrays, sorted, and the index of every id among them.

    Memory follows the number of ids: a table over their range is used only where they fill it.
    """
    parts = [part for part in parts if len(part)]
    if not parts:
        return np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int32)
    total = sum(map(len, parts))
    low, high = min(int(part.min()) for part in parts), max(int(part.max()) for part in parts)
    if low >= 0 and high < min(2 * total, 2**31):
        used = np.zeros(high + 1, dtype=np.bool_)
        for part in parts:
            used[part] = True
        places = np.cumsum(used, dtype=np.int32) - 1
        indices = np.concatenate(parts, dtype=np.int32, casting="unsafe")
        renumber(indices, places)
        return np.flatnonzero(used), indices
    if total <= _SORTED_IDS:
        nodes, inverse = np.unique(np.concatenate(parts, dtype=np.int64), return_inverse=True)
        return nodes, inverse.astype(np.int32)
    return _number_by_hashing(parts, total)


def renumber(indices: Int32s, places: Int32s) -> None:
    """Replace each index by its entry in `places`, with no second array of their length."""
    for slab in _slabs([indices]):
        slab[:] = places[slab]


def _number_by_hashing(parts: Sequence[NDArray[np.integer]], total: int) -> tuple[Int64s, Int32s]:
    """pandas numbers ids in the order seen, so those known from earlier slabs go in front."""
    import pandas

    known, indices, done = np.empty(0, np.int64), np.empty(total, np.int32), 0
    for ids in _slabs(parts, max(_HASHED_SLAB, total // 16)):
        numbers, known = pandas.factorize(np.concatenate([known, ids], dtype=np.int64))
        indices[done : done + len(ids)] = numbers[-len(ids) :]
        done += len(ids)
    nodes, places = sort_labels(known)
    renumber(indices, places)
    return nodes, indices


def _slabs(parts: Sequence[NDArray[Any]], size: int = _SLAB) -> Iterator[NDArray[Any]]:
    return (part[start : start + size] for part in parts for start in range(0, len(part), size))


class Numbering(defaultdict[Any, int]):
    """Numbers names in the order in which they are first looked up."""

    def __init__(self) -> None:
        super().__init__(count().__next__)

    def of(self, names: Iterable[Hashable]) -> Int32s:
        """The number of each name."""
        return np.fromiter(map(self.__getitem__, names), dtype=np.int32)


def report_surprises(source: Origin, labels: Labels) -> None:
    """Point out text labels that were probably meant otherwise; they are kept as they are."""
    if not len(labels) or not isinstance(labels[0], str):
        return
    names = labels.tolist()
    sample = names[:: len(names) // 1000 + 1]
    if 2 * sum(1 for name in sample if is_number(name)) >= len(sample) and (
        odd := next((name for name in names if not is_integer(name)), None)
    ):
        source.notice(f"all labels are read as text, because {excerpt(odd)} is not a plain integer")

    unusual = [name for name in names if not name.isascii() or name != name.strip()]
    spellings = {name: name for name in names} if unusual else {}
    for name in unusual:
        twin = spellings.setdefault(unicodedata.normalize("NFKC", name).strip(), name)
        if twin != name:
            source.notice(
                f"the labels {twin!a} and {name!a} differ only in spaces or Unicode form, "
                "and remain two nodes"
            )
            return


def escape_formulas(names: list[str]) -> list[str]:
    """The names as a CSV file holds them."""
    risky = [name for name in names if _is_risky(name)]
    if not risky:
        return names
    notice(
        f"put an apostrophe before {counted(len(risky), 'label')} that a spreadsheet would run as "
        f"a formula, such as {excerpt(risky[0])}; seqgraph takes it off on reading"
    )
    return [f"'{name}" if _is_risky(name) else name for name in names]


def _unescaped(names: Collection[str]) -> Collection[str]:
    """Undo the escape in the names of a CSV file, unless a bare formula shows that it has none."""
    risky = set(filter(_is_risky, names))
    if not risky or not all(name.startswith("'") for name in risky):
        return names
    return [name[1:] if name in risky else name for name in names]


def _is_risky(name: str) -> bool:
    return bool(_FORMULA_START.match(name)) and not is_number(name.lstrip("'"))
