"""Showing the dicts that the library returns, to a person or to a program."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any


def print_facts(facts: Mapping[str, Any], as_json: bool) -> None:
    """Print JSON, or an aligned list in which a dict of dicts is a table."""
    print(json.dumps(facts, indent=2) if as_json else "\n".join(_fact_lines(facts)))


def _fact_lines(facts: Mapping[str, Any]) -> Iterator[str]:
    width = max(map(len, facts), default=0)
    for name, value in facts.items():
        if not isinstance(value, Mapping | list):
            yield f"{name:<{width}}  {_spelled(value)}"
        elif value:
            yield name
            yield from (f"  {line}" for line in _nested_lines(value))


def _nested_lines(value: Mapping[str, Any] | list[str]) -> Iterable[str]:
    if isinstance(value, list):
        return value
    if not all(isinstance(each, Mapping) for each in value.values()):
        return _fact_lines(value)
    columns = list(next(iter(value.values())))
    rows = [["", *columns]]
    rows += [[name, *(_spelled(row[key]) for key in columns)] for name, row in value.items()]
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ("  ".join([name.ljust(first), *map(str.rjust, cells, widths)]) for name, *cells in rows)


def _spelled(value: object) -> str:
    match value:
        case None:
            return "-"
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}"
        case float():
            return f"{value:,.1f}" if abs(value) >= 1000 else f"{value:.3f}"
    return str(value)
