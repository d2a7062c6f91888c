"""What the first values of a table's columns say about them, where no name does."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, takewhile

from seqgraph.formats.naming import is_number
from seqgraph.formats.tables.headers import are_placeholders
from seqgraph.formats.weights import parse_number

_DATE = re.compile(
    r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})([ T]\d.*)?|\d\d?:\d\d(:\d\d(\.\d+)?)?"
)
_UNIX_SECONDS = (6e8, 2.2e9)  # the years 1989 to 2039
_MANY_ROWS = 20


class Values:
    """The first cells of a column, as text."""

    def __init__(self, rows: Sequence[Sequence[str]], column: int) -> None:
        self.cells = [row[column] if column < len(row) else "" for row in rows]
        self.filled = list(filter(None, self.cells))
        self.distinct = set(self.filled)

    @cached_property
    def numbers(self) -> list[float]:
        """The values if all are numbers, and else nothing."""
        if not all(map(is_number, self.filled)):
            return []
        numbers = [float(cell.replace(",", ".")) for cell in self.filled]
        return numbers if all(map(math.isfinite, numbers)) else []

    @cached_property
    def kind(self) -> str:
        """One of "integers", "fractions", "dates", "text" and "nothing"."""
        if self.numbers:
            return "integers" if all(map(float.is_integer, self.numbers)) else "fractions"
        if not self.filled:
            return "nothing"
        return "dates" if all(map(_DATE.fullmatch, self.filled)) else "text"

    @property
    def has_numbers(self) -> bool:
        """Whether any value is a number."""
        return any(parse_number(cell) is not None for cell in self.distinct)

    @property
    def counts_rows(self) -> bool:
        """Whether each value is one more than the last."""
        steps = {after - before for before, after in pairwise(self.numbers)}
        return self.kind == "integers" and steps == {1}

    @property
    def is_unix_time(self) -> bool:
        """Whether these could be seconds since 1970, or milli-, micro- or nanoseconds."""
        early, late = _UNIX_SECONDS
        return bool(self.numbers) and any(
            all(early * unit < number < late * unit for number in self.numbers)
            and any(number % (1e7 * unit) for number in self.numbers)
            for unit in (1, 1e3, 1e6, 1e9)
        )

    @property
    def is_time(self) -> bool:
        """Whether these are dates, Unix times, years, or large integers that barely differ."""
        if self.kind != "integers":
            return self.kind == "dates" or self.is_unix_time
        low, high = min(self.numbers), max(self.numbers)
        is_narrow = 1e6 <= low < high <= 1.02 * low
        return self.is_unix_time or 1900 <= low <= high <= 2100 or is_narrow

    @property
    def tick(self) -> int:
        """The largest step of which all differences between the integers are multiples."""
        return math.gcd(*(int(number) - int(self.numbers[0]) for number in self.numbers))

    def overlap(self, other: "Values") -> float:
        """The share of two columns' distinct values that both have."""
        return len(self.distinct & other.distinct) / (len(self.distinct | other.distinct) or 1)


def is_note(cells: Sequence[str], most: int) -> bool:
    """Whether `cells` are at `most` a few numbers, and then a remark or networkx's dict."""
    numbers = before_remark(cells, 0)
    return len(numbers) <= most and all(not cell or is_number(cell) for cell in numbers)


def before_remark(cells: Sequence[str], start: int = 3) -> list[str]:
    """The cells up to a remark or a dict, which is looked for from `start` on."""
    rest = takewhile(lambda cell: not cell.startswith(("#", "%", "{")), cells[start:])
    return [*cells[:start], *rest]


def why_first_is_no_node(first: Values, second: Values, third: Values) -> str | None:
    """What the first of three columns holds, if the other two are more likely the edge."""
    are_alike = second.kind == third.kind and second.kind in ("integers", "text")
    if not are_alike or _agree(second, third):
        return None
    if first.kind == "fractions":
        return "fractions"
    is_apart = not (first.overlap(second) or first.overlap(third))
    if first.kind == "text":
        needed = 1 / 3 if second.kind == "integers" else 0
        return "edge labels" if is_apart and second.overlap(third) > needed else None
    if first.kind != "integers":
        return None
    if _is_clock(first, second, third):
        return "times"
    if second.kind == "text":
        is_varied = 2 * len(third.distinct) > len(third.cells)
        is_row_number = second.overlap(third) or (first.counts_rows and is_varied)
    else:
        is_row_number = _is_row_number(first, second, third)
    return "row numbers" if is_row_number else None


def why_second_is_no_node(first: Values, second: Values, third: Values) -> str | None:
    """What the second of three columns holds, if the other two are more likely the edge."""
    if first.kind != third.kind or first.kind not in ("integers", "text"):
        return None
    if second.kind == "fractions":
        return "fractions"
    if second.overlap(first) or second.overlap(third):
        return None
    if second.kind == "integers":
        return "numbers" if first.kind == "text" and first.overlap(third) else None
    if first.overlap(third):
        is_relation = first.kind == "text" or len(second.distinct) <= len(third.distinct)
    else:
        is_relation = 2 * len(second.distinct) <= min(len(first.distinct), len(third.distinct))
    return "relation names" if second.kind == "text" and is_relation else None


def what_first_may_be(first: Values, second: Values, third: Values) -> str | None:
    """What the first of three columns may hold instead of nodes, though too little shows it."""
    if _may_be_row_number(first, second, third):
        return "row numbers"
    is_apart = not (first.overlap(second) or first.overlap(third))
    return "times" if is_apart and _may_be_step(first, second, third) else None


def _may_be_step(first: Values, second: Values, third: Values) -> bool:
    """Whether a column rises beside two that look like the ends of edges without loops."""
    if not first.kind == second.kind == third.kind == "integers":
        return False
    has_loops = any(map(str.__eq__, second.cells, third.cells))
    is_pair = bool(second.overlap(third)) and _span_alike(second, third) and not has_loops
    return is_pair and len(first.distinct) > 1 and first.numbers == sorted(first.numbers)


def _may_be_row_number(first: Values, second: Values, third: Values) -> bool:
    """Whether a column counts the rows, and does not plainly hold the next one's nodes as well."""
    is_possible = first.counts_rows and second.kind == third.kind
    return is_possible and first.overlap(second) < 1 / 3


def _is_row_number(first: Values, second: Values, third: Values) -> bool:
    """A path or a tree has each node once in a column too, but shares them with its neighbour."""
    shared, rival = second.overlap(third), first.overlap(second)
    if len(first.cells) < _MANY_ROWS:
        return _may_be_row_number(first, second, third) and shared > rival
    if len(first.distinct) < len(first.cells):
        return False
    if not first.counts_rows:
        return shared > max(0.3, 2 * rival)
    is_varied = 2 * len(third.distinct) > len(second.distinct)
    return shared > 2 * rival or (rival < 1 / 3 and is_varied and _span_alike(second, third))


def _is_clock(first: Values, second: Values, third: Values) -> bool:
    """Times are Unix times, or the ticks of a sensor: even steps that the ids do not share."""
    if first.is_time and first.overlap(second):
        return False
    if second.kind == "text":
        return first.is_time
    if first.is_unix_time and 10 * max(second.numbers) >= min(first.numbers):  # long ids in both
        return _span_alike(second, third) and not second.is_unix_time
    if second.is_unix_time or not (_span_alike(second, third) or first.is_unix_time):
        return False
    if first.is_unix_time:
        return max(third.numbers) > 10 or _span_alike(second, third)
    n_rows, n_pairs = len(first.cells), len(set(zip(first.cells, second.cells, strict=True)))
    is_likelier = second.overlap(third) > max(0.3, 2 * first.overlap(second))
    if _MANY_ROWS <= n_rows > n_pairs and is_likelier and _may_be_step(first, second, third):
        return True  # a sorted list of edges would not repeat its pairs
    largest = max(*second.numbers, *third.numbers)
    is_even = first.tick >= 5 and (second.tick == 0 or second.tick % first.tick != 0)
    if is_even and (len(first.distinct) - 1) * math.log10(first.tick) >= 4:  # not by chance
        return True
    if is_even and first.tick % 10 == 0 and not first.overlap(second) + first.overlap(third):
        return min(first.numbers) % first.tick == 0
    return min(first.numbers) > max(1e5, 100 * largest) and largest > 10


def _span_alike(one: Values, other: Values) -> bool:
    """Whether two columns of numbers could be drawn from one range of ids."""
    low, high = sorted((max(one.numbers), max(other.numbers)))
    if len(one.cells) < _MANY_ROWS:
        return high <= 4 * low
    return high <= 2 * low and max(min(one.numbers), min(other.numbers)) <= low


def _agree(one: Values, other: Values) -> bool:
    """Whether two columns are equal in too many rows for those to be self-loops."""
    equal = sum(a == b for a, b in zip(one.cells, other.cells, strict=True))
    return 4 * equal > len(one.cells)


def show_column(header: Sequence[str], column: int) -> str:
    """A column as a message calls it."""
    is_named = column < len(header) and header[column] and not are_placeholders(header)
    return f"the column {header[column]!r}" if is_named else f"column {column + 1}"
