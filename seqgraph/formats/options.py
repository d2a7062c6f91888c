"""Checking the options of reading, as the user gave them."""

from collections.abc import Iterable, Sequence
from numbers import Integral

import numpy as np

from seqgraph.errors import ParameterError
from seqgraph.formats.source import Options
from seqgraph.formats.tables.rows import SPACES
from seqgraph.formats.weights import WeightChoice
from seqgraph.limits import check_integer

Columns = str | Sequence[int | str]

_SEPARATORS = {
    **dict.fromkeys(("space", "whitespace", r"\s+"), SPACES),
    **dict.fromkeys(("tab", r"\t"), "\t"),
    **{"comma": ",", "semicolon": ";"},
}


def checked_options(
    separator: str | None = None,
    header: bool | None = None,
    columns: Columns | None = None,
    weights: WeightChoice = None,
    bipartite: bool | None = None,
    sum_opposite: bool = False,
) -> Options:
    """The options in the one form that readers take."""
    return Options(
        None if separator is None else _separator(separator),
        check_flag("header", header),
        None if columns is None else _columns(columns),
        _weight_choice(weights),
        check_flag("bipartite", bipartite),
        bool(check_flag("sum_opposite", sum_opposite)),
    )


def check_flag(name: str, value: object) -> bool | None:
    """Return `value` if it is True, False or None."""
    if value not in (None, True, False):
        raise ParameterError(f"{name} must be True, False or None, not {value!r}")
    return None if value is None else bool(value)


def refuse_unused(what: str, **options: object) -> None:
    """An option that would have no effect is a mistake that the user should hear of."""
    for name, value in options.items():
        if value is not None:
            raise ParameterError(f"the option {name} does not apply to {what}")


def _separator(given: object) -> str:
    separator = _SEPARATORS.get(given, given) if isinstance(given, str) else ""
    if len(separator) != 1 or separator in '"\r\n':
        raise ParameterError(f"separator must be one character, tab or space, not {given!r}")
    return separator


def _columns(columns: Columns) -> tuple[int | str, ...]:
    if isinstance(columns, str):
        columns = [int(c) if c.isdecimal() else c for c in map(str.strip, columns.split(","))]
    if not isinstance(columns, Iterable):
        raise ParameterError(f"columns must be two names or numbers, not {columns!r}")
    return tuple(
        c if isinstance(c, str) else check_integer("a column's number", c, 1) for c in columns
    )


def _weight_choice(weights: object) -> WeightChoice:
    if isinstance(weights, bool | np.bool_):
        return bool(weights)
    if weights is None or isinstance(weights, str):
        return weights
    if isinstance(weights, Integral):
        return check_integer("the number of the weights' column", weights, 1)
    raise ParameterError(
        f"weights must be True, False, a name or a column's number, not a {type(weights).__name__}"
    )


def check_direction(directed: object, options: Options) -> bool | None:
    """The direction that the user asks for: none, if opposite arcs are to be summed."""
    if check_flag("directed", directed) and options.sum_opposite:
        raise ParameterError(
            "sum_opposite (--sum-opposite) makes the graph undirected; leave out directed"
        )
    return False if options.sum_opposite else check_flag("directed", directed)
