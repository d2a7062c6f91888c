"""The policy for whatever a table leaves unsaid, and the choice of its columns under it.

The evidence is the user's options first, then the header's names, then the first rows' values.

- If it leaves one reading, that is taken.
- If it leaves two, the usual one is taken, and that is a `Guess`: a notice shows the first edge as
  it was read, and names the option for the other reading.
- If it leaves none, the table is refused, and the error names the option that settles it.
- What is guessed from the first rows is checked against the later ones.

Text, workbooks, Parquet and tables in memory all come here, with their first rows as text.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from seqgraph.errors import FormatError, ParameterError
from seqgraph.formats.naming import is_number
from seqgraph.formats.source import Options, Origin, excerpt
from seqgraph.formats.tables import headers, values
from seqgraph.formats.tables.values import Values, show_column
from seqgraph.formats.weights import WeightChoice

Ends = tuple[int, int]
Rows = Sequence[Sequence[str]]
Outside = Mapping[str, set[str]]
"""The columns that are kept in folder names or in an index, with their values in other parts."""

IF_EDGE = "set --no-header if it is an edge"
_UNWEIGHTED = "and the graph is read without weights"
_COMPARED_COLUMNS = 12
"""These may be picked by their values; a name can pick any."""


class Guess(NamedTuple):
    """What was `taken` where the evidence left two readings, and the `remedy` for the other."""

    taken: str
    remedy: str
    line: int | None = None


@dataclass(frozen=True)
class Roles:
    """What the columns are, counted from 0. `names` is empty if there is no header.

    `direction` is Gephi's column that marks undirected edges, `node` Neo4j's with the id in a row
    that is a node, and `time` KONECT's that orders the events of a dynamic network. The `ends` are
    `by_values` if a column before them was passed over for what its first values are.
    """

    names: Sequence[str]
    ends: Ends
    weight: int | None = None
    direction: int | None = None
    node: int | None = None
    time: int | None = None
    by_values: bool = False
    first_row: Sequence[str] = ()
    guesses: Sequence[Guess] = ()

    @property
    def columns(self) -> list[int]:
        """All that are read or checked, the ends first."""
        checked = range(min(len(self.names), _COMPARED_COLUMNS)) if self.by_values else ()
        others = (self.weight, self.direction, self.node, self.time, *checked)
        return list(dict.fromkeys([*self.ends, *(each for each in others if each is not None)]))

    def show(self, weighted: bool) -> str:
        """The columns of the ends, and of the weights if there are any, as a message calls them."""
        places = zip((*self.ends, self.weight), ("source", "target", "weight"), strict=True)
        shown = [f"{show_column(self.names, p)} ({role})" for p, role in places if p is not None]
        return ", ".join(shown[: 2 + weighted])

    def report(self, origin: Origin, guesses: Sequence[Guess]) -> None:
        """Give the notice of each guess, with the first edge as it is read."""
        cells = dict(enumerate(self.first_row))
        edge = " to ".join(excerpt(cells.get(end, "")) for end in self.ends)
        if self.weight is not None and is_number(cells.get(self.weight, "")):
            edge += f" with weight {cells[self.weight]}"
        for taken, remedy, line in guesses:
            origin.notice(f"{taken}, so the first edge is {edge}; {remedy}", line)

    def check(self, origin: Origin, later_rows: Rows) -> None:
        """Say so if ends that were chosen by the first rows are not those of later ones."""
        ends = _Search(self.names, later_rows, {}).find_ends()
        if ends != self.ends:
            taken = f"chose {self.show(False)} by the first rows, but later rows suggest otherwise"
            remedy = f"--columns {ends[0] + 1},{ends[1] + 1} reads the table as those do"
            self.report(origin, [Guess(taken, remedy)])


def choose_roles(
    names: Sequence[str], rows: Rows, options: Options, outside: Outside, ordered: bool = True
) -> Roles:
    """The roles in a table with the header `names`, which may be empty, and the first `rows`.

    If the columns' order is not known to mean anything, the first two are not taken for the ends
    without other evidence.

    >>> roles = choose_roles(["t", "i", "j", "count"], [["20", "7", "9", "2"]], Options(), {})
    >>> roles.ends, roles.weight
    ((1, 2), 3)
    """
    search = _Search(names, rows, outside)
    ends = headers.chosen_columns(options.columns, names) if options.columns else search.find_ends()
    if search.is_guess and not ordered and search.has_no_evidence():
        ends = search.inner_ends()
    weight, weight_guess = search.find_weight(ends, options.weights)
    guesses = [None if options.columns else search.guess(ends, weight), weight_guess]
    direction = headers.type_column(names)
    whole = (row for row in rows if all(end < len(row) and row[end] for end in ends))
    return Roles(
        names,
        ends,
        weight,
        None if direction in ends else direction,
        headers.node_column(names) if ends == headers.directed_ends(names) else None,
        by_values=bool(search.reasons),
        first_row=next(whole, ()),
        guesses=list(filter(None, guesses)),
    )


class _Search:
    """The choice of columns by a table's header and first rows, as text.

    `names` is the `header`, or is empty if that only numbers the columns. The ends are looked for
    among the `free` columns, and there are `reasons` for dropping some.
    """

    def __init__(self, header: Sequence[str], rows: Rows, outside: Outside) -> None:
        self.header, self.rows, self.outside = header, rows, outside
        self.names = [] if headers.are_placeholders(header) else list(header)
        self.width = len(header) or max([2, *(len(values.before_remark(row)) for row in rows)])
        self.values = partial(Values, rows)
        self.compared = range(min(self.width, _COMPARED_COLUMNS))
        self.free = [
            column
            for column in self.compared
            if not (header and not header[column])
            and not (self.names and headers.describes_edge(self.names[column]))
        ]
        self.twins = headers.twin_columns(self.names)
        self.is_guess = False
        self.reasons: list[str] = []

    def find_ends(self) -> Ends:
        if named := self._named_ends():
            return named
        self.is_guess = True
        if len(self.free) < 2:
            if self.width < 2 or {"type", "weight"} & set(map(headers.plain, self.names[:2])):
                shown = ", ".join(self.header[:20])
                raise FormatError(f"the header {shown} lacks a source or a target; set --columns")
            self.free = list(self.compared)
        if len(self.free) > 2 and self.names and headers.plain(self.names[self.free[0]]) == "id":
            del self.free[0]
        while len(self.free) > 2 and (found := self._no_node()):
            self.free.remove(found[0])
            self.reasons.append(f"{show_column(self.header, found[0])} seems to hold {found[1]}")
        return self.free[0], self.free[1]

    def has_no_evidence(self) -> bool:
        """Whether a further column would do as well for an end as the second does."""
        first, second, *others = map(self.values, self.free)
        has_rival = bool(self.names) and any(other.kind == second.kind for other in others)
        return has_rival and not self.reasons and not first.overlap(second)

    def inner_ends(self) -> Ends:
        """The first two columns that are not outside, unless one outside seems to hold nodes."""
        inner = [column for column in self.free if not self._is_outside(column)]
        first = self.values(inner[0]).distinct if inner else set()
        has_nodes = any(2 * len(first & each) > len(first) for each in self.outside.values())
        if has_nodes or not 2 <= len(inner) < len(self.free):
            raise FormatError(
                f"cannot tell which of the columns {', '.join(self.names[:20])} hold the ends of "
                "the edges; choose two with read_graph(table, columns=...) or --columns"
            )
        return inner[0], inner[1]

    def guess(self, ends: Ends, weight: int | None) -> Guess | None:
        """What the user should hear of the ends that were found, if there was another reading."""
        first, second, third = map(self.values, (*ends, max(ends) + 1))
        why = f" ({' and '.join(self.reasons)})" if self.reasons else ""
        if not self.is_guess:
            rivals = [pair for pair in self.twins if pair != ends and pair[0] in self.free]
            if ends not in self.twins or not rivals:
                return None
        elif not why and (other := values.what_first_may_be(first, second, third)):
            why = f" (although {show_column(self.header, ends[0])} may hold {other})"
        elif not why:
            has_only_notes = all(values.is_note(row[2:], most=2) for row in self.rows)
            others = set(self.free).difference(ends)
            are_alone = others <= {weight} and ends[1] == ends[0] + 1
            if unused := sorted(filter(self._is_outside, others - {weight})):
                why = f" (and not from {show_column(self.header, unused[0])})"
            elif are_alone or (has_only_notes and ends == (0, 1)):
                return None
        taken = f"read the edges from columns {ends[0] + 1} and {ends[1] + 1} of {self.width}"
        return Guess(taken + why, "set --columns to choose others")

    def _is_outside(self, column: int) -> bool:
        return bool(self.names) and self.names[column] in self.outside

    def _named_ends(self) -> Ends | None:
        """`start` and `end` may be those of an interval, and `id` that of the edge."""
        names = list(self.names)
        while ends := headers.named_ends(names) or self._twin_ends():
            first, second = map(self.values, ends)
            is_interval = first.is_time and second.is_time and "start" in names[ends[0]].lower()
            has_id = headers.plain(names[ends[0]]) == "id" and ends[0] in self.free[:1]
            if len(self.free) > 3 and (is_interval or first.kind == second.kind == "dates"):
                names[ends[0]] = names[ends[1]] = ""
                self.free = [column for column in self.free if column not in ends]
            elif has_id and len(self.free) > 2 and self._no_node():
                return None
            else:
                return ends
        return None

    def _twin_ends(self) -> Ends | None:
        """Twins may as well describe the ends, so they must be likelier than columns 1 and 2."""
        ends = next((pair for pair in self.twins if set(pair) <= set(self.free)), None)
        if ends is None or len([column for column in self.free if column < min(ends)]) < 2:
            return ends
        first, second = map(self.values, self.free[:2])
        is_likelier = headers.is_identifier(self.names[ends[0]]) and not first.overlap(second)
        return ends if is_likelier else None

    def _no_node(self) -> tuple[int, str] | None:
        """One of the first two free columns that cannot be an end, and what it holds instead."""
        first, second, third, *others = map(self.values, self.free[:4])
        for column, found in zip(self.free, (first, second), strict=False):
            if found.kind == "dates":
                return column, "times"
        is_stamped = others and values.why_first_is_no_node(second, third, others[0]) == "times"
        if first.counts_rows and is_stamped and not first.overlap(second):
            return self.free[0], "row numbers"
        if reason := values.why_first_is_no_node(first, second, third):
            return self.free[0], reason
        reason = values.why_second_is_no_node(first, second, third)
        return (self.free[1], reason) if reason else None

    def find_weight(self, ends: Ends, wanted: WeightChoice) -> tuple[int | None, Guess | None]:
        """The column of weights, and any guess that some numbers are weights or are not."""
        if wanted is False:
            return None, None
        if wanted is not None and wanted is not True and (wanted != "weight" or self.names):
            column = headers.chosen_column("--weights", wanted, self.header)
            if column in ends:
                raise ParameterError(f"--weights names {wanted!r}, which holds an end of the edges")
            if column >= self.width:
                raise ParameterError(f"--weights names column {wanted}, but there are {self.width}")
            return column, None
        others = ["" if column in ends else name for column, name in enumerate(self.names)]
        if (named := headers.weight_column(others)) is not None:
            return named, None
        found = self._amounts(ends)
        if wanted:
            column, *rivals = found or [max(ends) + 1]
            if rivals or column >= self.width:
                known = f"; set --weights to one of {', '.join(self.names[:20])}" * bool(self.names)
                raise ParameterError(f"no column clearly holds the weights asked for{known}")
            return column, None
        if len(found) > 1:
            remedy = f"--weights takes one of {', '.join(self.names[each] for each in found[:5])}"
            return None, Guess(f"no column is named weight, {_UNWEIGHTED}", remedy)
        return self._judge_weight(ends, found[0]) if found else (None, None)

    def _amounts(self, ends: Ends) -> list[int]:
        """The columns of numbers after or between the ends; without names, only the nearest.

        One in folder names, or one that is empty so far, counts only if there is no other.
        """
        if names := self.names:
            twins = self.twins if ends in self.twins else []
            others = set(self.compared[min(ends) :]).difference(ends, *twins)
            amounts = [column for column in sorted(others) if _may_be_amount(names[column])]
            numeric = [column for column in amounts if self.values(column).has_numbers]
            empty = [column for column in amounts if not self.values(column).filled]
            inner = [column for column in numeric if not self._is_outside(column)]
            return inner or numeric or (empty if len(empty) == 1 else [])
        column = max(ends) + 1 if abs(ends[0] - ends[1]) == 1 else min(ends) + 1
        may_come_later = column == 2 and not (self.header or self.values(column).filled)
        return [column] if may_come_later or self.values(column).has_numbers else []

    def _judge_weight(self, ends: Ends, column: int) -> tuple[int | None, Guess | None]:
        """Whether the one column of numbers beside the ends holds weights, and any doubt of it."""
        name, shown = self.names[column] if self.names else "", show_column(self.header, column)
        most = 4 if column > max(ends) else 3  # the ends, a weight, and after that a time
        if headers.is_distance(name):
            doubt = "is named like a distance, where more means less close"
        elif headers.is_time(name) or self.values(column).is_time:
            doubt = "seems to hold times"
        elif self._is_outside(column) and not headers.is_amount(name):
            doubt = "is kept in folder names"
        elif self.names or self.width - len(self.reasons) <= most:
            return column, None
        elif column > max(ends) and (max(ends) == 1 or self.values(column).kind == "fractions"):
            taken = f"{shown} is one of several without a name, and is taken as the weights"
            return column, Guess(taken, "set --weights to another, or --no-weights")
        else:
            doubt = "is one of several columns without a name"
        remedy = f"--weights {column + 1} takes it as the weights"
        return None, Guess(f"{shown} {doubt}, {_UNWEIGHTED}", remedy)


def _may_be_amount(name: str) -> bool:
    is_measure = headers.is_distance(name) or headers.is_time(name)
    return is_measure or not (headers.describes_edge(name) or headers.is_reference(name))
