"""Weights: which of an edge's attributes holds them, and how people write the numbers."""

import math
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from seqgraph.arrays import Float64s
from seqgraph.errors import ParameterError
from seqgraph.formats.source import Origin, excerpt
from seqgraph.formats.tables.headers import find_column, is_distance, weight_column
from seqgraph.runtime.notices import counted

WeightChoice = int | str | bool | None
"""The user's `weights`: a name or a column, True to insist, False for none, None if plain."""

_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+").fullmatch for mark in ".,"
}
_GROUPING_SPACE = re.compile(r"(?<=\d)[ \xa0\u202f'’](?=\d{3}(?!\d))")
_NOT_AVAILABLE = frozenset(("na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n"))


@dataclass(frozen=True)
class Weighing:
    """Applies the user's `choice` to the edges of a file, or to those of a graph in memory."""

    choice: WeightChoice
    origin: Origin = field(default_factory=Origin)

    def may_take(self, name: str) -> bool:
        """Whether a reader has to keep the values of this attribute."""
        if self.choice is None:
            return weight_column([name]) is not None
        return self.choice is True or name.lower() == str(self.choice).lower()

    def of_attributes(
        self, names: Collection[Any], values_of: Callable[[Any], Sequence[Any]]
    ) -> Float64s | None:
        """The weights among named attributes. An edge that lacks the attribute has None."""
        name = self._pick(names)
        return None if name is None else self._take(values_of(name), f"the edge attribute {name!r}")

    def of_dicts(self, edges: Sequence[Mapping[Any, Any]]) -> Float64s | None:
        """The weights where each edge has a mapping of attributes."""
        if self.choice is False:
            return None
        names = set(chain.from_iterable(edges))
        return self.of_attributes(names, lambda name: [edge.get(name) for edge in edges])

    def of_values(self, values: Sequence[Any] | np.ndarray, what: str) -> Float64s | None:
        """The weights where each edge has just one value, without a name; `what` describes them."""
        return self._take(values, what) if self.wants_values() else None

    def wants_values(self) -> bool:
        """Whether such values are wanted. They answer to "weight", and to the third column."""
        if self.choice is None or isinstance(self.choice, bool) or self.choice in ("weight", 3):
            return self.choice is not False
        raise ParameterError(
            f"weights names {self.choice!r}, but the edges of {self.origin.name or 'this graph'} "
            "have no named attributes; leave the option out"
        )

    def none(self) -> None:
        """The source has no values at all, which is an error if the user asked for some."""
        self._pick([])

    def report(self, what: str, n_missing: int = 0) -> None:
        """Say what was taken for weights, unless the user knows."""
        missing = f", with 1 for {counted(n_missing, 'edge')} without a value" if n_missing else ""
        remedy = "; weights=False (--no-weights) ignores them" if self.choice is None else ""
        if missing or remedy:
            self.origin.notice(f"took {what} as weights{missing}{remedy}")

    def reject(self, reason: str) -> None:
        """The values cannot be weights: an error if the user asked for them, else a notice."""
        if self.choice is None:
            self.origin.notice(f"{reason}, so the graph is read without weights")
        elif self.choice is not False:
            raise self.origin.error(f"{reason}; correct it, or set weights=False (--no-weights)")

    def _pick(self, found: Collection[Any]) -> Any:
        if self.choice is False:
            return None
        names = sorted(found, key=lambda name: (name not in (self.choice, "weight"), str(name)))
        spellings = list(map(str, names))
        is_named = self.choice is not None and self.choice is not True
        if is_named:
            place = find_column([name.lower() for name in spellings], [str(self.choice).lower()])
        else:
            place = weight_column(spellings)
        if place is not None:
            return names[place]
        if self.choice is None:
            if name := next(filter(is_distance, spellings), None):
                self.origin.notice(
                    f"did not take the edge attribute {name!r} as weights, since it is named like "
                    f"a distance; weights={name!r} (--weights {name}) takes it anyway"
                )
            return None
        if self.choice is True and len(names) == 1:
            return names[0]
        listed = ", ".join(sorted(map(repr, names))[:20])
        raise ParameterError(
            f"the edges of {self.origin.name or 'this graph'} have no attribute "
            f"{self.choice if is_named else 'weight'!r}; "
            + (f"set weights to one of {listed}" if names else "they have no attributes")
        )

    def _take(self, values: Sequence[Any] | np.ndarray, what: str) -> Float64s | None:
        if isinstance(values, np.ndarray) and values.dtype.kind in "biuf":
            weights, n_missing = values.astype(np.float64), 0
        else:
            parser = NumberParser()
            parser.find_mark([value for value in values if isinstance(value, str)], self.origin)
            numbers = [_as_weight(value, parser.mark) for value in values]
            if None in numbers:
                bad = excerpt(str(values[numbers.index(None)]))
                self.reject(f"{bad} in {what} is not a number")
                return None
            weights, n_missing = np.array(numbers, np.float64), sum(map(_is_absent, values))
        if (weights == 1).all():
            return None
        self.report(what, n_missing)
        return weights


def _is_absent(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _as_weight(value: Any, decimal_mark: str | None) -> float | None:
    """The number in a value, or None. An edge without a value weighs 1, as in networkx."""
    if type(value) is float:
        return value
    if _is_absent(value):
        return 1.0
    if isinstance(value, str):
        return parse_number(value, decimal_mark)
    with suppress(OverflowError, TypeError, ValueError):
        if not (isinstance(value, np.complexfloating | np.datetime64) or hasattr(value, "__len__")):
            return float(value)
    return None


@dataclass
class NumberParser:
    """Parses one column of weights, a stretch at a time, with one decimal `mark` throughout.

    A cell such as 1,200 can be read with either mark. If one comes before any cell has shown the
    mark, that is guessed from the table's separator, and later cells are checked against the guess.
    """

    sep: str = ","
    mark: str | None = None
    guessed_from: str | None = None

    def parse(self, cells: Sequence[str], origin: Origin) -> Float64s | int:
        """The numbers in some of the column's cells, or the place of the first that is none."""
        if self.mark is None or (numbers := parse_plain_numbers(cells, self.mark)) is None:
            self.find_mark(cells, origin)
            numbers = parse_plain_numbers(cells, self.mark)
        if numbers is not None:
            return numbers
        parsed = [parse_number(cell, self.mark) for cell in cells]
        return parsed.index(None) if None in parsed else np.array(parsed, np.float64)

    def find_mark(self, cells: Sequence[str], origin: Origin) -> None:
        """Learn the mark from these cells, guess it if they need one, or check the guess."""
        marked = [cell for cell in cells if "." in cell or "," in cell]
        numbers = (cell for cell in marked if parse_number(cell) is not None)
        telling = next(filter(_own_decimal_mark, numbers), None)
        if telling and self.guessed_from and _own_decimal_mark(telling) != self.mark:
            raise origin.error(
                f"{self._show_guess()}, but the later weight {excerpt(telling)} has the other "
                "decimal mark; save the weights without thousands separators"
            )
        if telling and not self.mark:
            self.mark = _own_decimal_mark(telling)
        elif not self.mark and (cell := next(filter(_reads_both_ways, marked), None)):
            self.mark, self.guessed_from = "," if "," in cell and self.sep != "," else ".", cell
            if "," in cell or self.sep == ";":
                origin.notice(
                    f"{self._show_guess()}, and others like it; if that is wrong, save the weights "
                    "with a decimal point and no thousands separator"
                )

    def _show_guess(self) -> str:
        cell = str(self.guessed_from)
        role = "decimal mark" if str(self.mark) in cell else "thousands separator"
        return f"read the weight {cell!r} as {parse_number(cell, self.mark):g}, with a {role}"


def is_not_available(cell: str) -> bool:
    """Whether a cell is how R, pandas, Excel or a database writes a missing value."""
    return cell.lower() in _NOT_AVAILABLE


def parse_number(cell: str, decimal_mark: str | None = None) -> float | None:
    """The number in a cell, or None. `decimal_mark` only settles one that reads both ways.

    >>> parse_number("0,25"), parse_number("1,200", "."), parse_number("1.234,5"), parse_number("x")
    (0.25, 1200.0, 1234.5, None)
    """
    if is_not_available(cell):
        return math.nan
    if "_" in cell:
        return None
    text = _GROUPING_SPACE.sub("", cell).replace("−", "-").replace("．", ".")
    mark = _own_decimal_mark(text) or decimal_mark
    if mark:
        whole, _, fraction = text.partition(mark)
        grouping = "," if mark == "." else "."
        if _GROUPED[grouping](whole):
            text = f"{whole.replace(grouping, '')}.{fraction}"
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return None


def parse_plain_numbers(cells: Sequence[str], decimal_mark: str | None) -> Float64s | None:
    """All cells at once, if they need none of the care that `parse_number` takes."""
    text = "\n".join(cells)
    if "_" in text or ("." if decimal_mark == "," else ",") in text:
        return None
    plain = text.replace(",", ".").split("\n") if decimal_mark == "," else cells
    with suppress(ValueError):
        return np.fromiter(map(float, plain), np.float64, len(cells))
    return None


def _reads_both_ways(cell: str) -> bool:
    """Whether a cell's one comma or point may be a decimal mark or a thousands separator."""
    return any(cell.count(mark) == 1 and _GROUPED[mark](cell) for mark in ".,")


def _own_decimal_mark(text: str) -> str | None:
    marks = [character for character in text if character in ".,"]
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return marks[-1] if marks and not _GROUPED[marks[-1]](text) else None
