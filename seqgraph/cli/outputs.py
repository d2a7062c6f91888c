"""Checking where results will go, and writing them as tables, graphs, lists or JSON."""

import io
import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, redirect_stdout, suppress
from itertools import chain
from operator import call
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import seqgraph as sg
from seqgraph.cli.interrupts import cleaning_up
from seqgraph.runtime.escaping import lines_for_terminal, text_table
from seqgraph.runtime.files import check_output
from seqgraph.runtime.notices import progress_bar

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from seqgraph.arrays import Labels

STANDARD_OUTPUT = "-"

_NODE_COLUMNS = ("node", "source", "target")


def check_destination(output: str, *inputs: str | None) -> None:
    """Refuse, before the work starts, an output that cannot be written or is an input."""
    if output != STANDARD_OUTPUT:
        files = ("/dev/stdin" if each == "-" else each for each in inputs if each)
        with cleaning_up():
            check_output(output, *files)


def check_data_destination(output: str, *inputs: str | None) -> None:
    """Also refuse an extension that names no format for graphs and communities."""
    from seqgraph.formats import check_output_format

    check_destination(output, *inputs)
    check_output_format(output)


def check_table_destination(output: str, *inputs: str | None) -> None:
    """Also refuse an extension that is not that of a plain table."""
    check_destination(output, *inputs)
    if Path(output).suffix.lower() not in ("", ".txt", ".tsv", ".csv"):
        raise sg.ParameterError(f"cannot write a table to {output}; end the name in .tsv or .csv")


def say(message: str) -> None:
    """Print to standard error. The work goes on even if nobody reads that any more."""
    with suppress(OSError):
        print(lines_for_terminal(message), file=sys.stderr)


def progress() -> AbstractContextManager[None]:
    """A progress bar, if someone is there to see it; loading one takes time."""
    return progress_bar(sys.stderr.isatty())


@contextmanager
def writing() -> Iterator[None]:
    """Surround the writing of data. Ctrl-C removes a draft, and no label commands a terminal."""
    stream = _Escaping(sys.stdout) if sys.stdout.isatty() else sys.stdout
    with cleaning_up(), redirect_stdout(stream):
        yield


def write_table(
    columns: Sequence[str], rows: Iterable[Sequence[Any]], nodes: "Labels", output: str
) -> None:
    """Write TSV, or CSV with a header. The columns called node, source and target hold `nodes`."""
    from seqgraph.formats.content import Names
    from seqgraph.formats.tables.writing import spelled

    separator = "," if Path(output).suffix.lower() == ".csv" else "\t"
    spellings = dict(zip(nodes.tolist(), spelled(Names(nodes), separator), strict=True))
    spellers = [spellings.__getitem__ if name in _NODE_COLUMNS else str for name in columns]
    lines = (separator.join(map(call, spellers, row)) for row in rows)
    write_lines(chain([",".join(columns)], lines) if separator == "," else lines, output)


def write_weights(
    weights: "csr_array", nodes: "Labels", output: str, directed: bool = False
) -> None:
    """Write a weighted graph."""
    with writing():
        sg.write_graph(weights, output, nodes=nodes, directed=directed, weighted=True)


def write_lines(lines: Iterable[str], output: str = STANDARD_OUTPUT) -> None:
    """Write `lines`, which have no line ends, as they come."""
    with writing():
        if output == STANDARD_OUTPUT:
            sys.stdout.writelines(f"{line}\n" for line in lines)
            return
        from seqgraph.formats.writing import open_output

        with open_output(output) as stream:
            stream.writelines(f"{line}\n".encode() for line in lines)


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
    return text_table(rows).splitlines()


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


class _Escaping(io.TextIOBase):
    """A terminal on which control characters are shown instead of obeyed."""

    def __init__(self, terminal: TextIO) -> None:
        self._terminal = terminal

    def write(self, text: str) -> int:
        self._terminal.write(lines_for_terminal(text))
        return len(text)
