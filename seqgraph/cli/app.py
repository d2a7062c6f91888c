"""The list of commands, and what surrounds each: streams, notices, errors and the exit status."""

import gc
import io
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, NoReturn, TextIO

import typer
from typer.core import TyperCommand, TyperGroup

from seqgraph import __version__
from seqgraph.cli import analysis, compression, evaluation, queries
from seqgraph.cli.interrupts import exit_on_signals
from seqgraph.cli.outputs import say
from seqgraph.errors import SeqGraphError
from seqgraph.runtime.notices import logger

# Older releases of typer use click's class and newer ones their own, and neither exports it.
_UsageError: Any = typer.BadParameter.__base__


class _PlainSwitches:
    """A switch takes no value, so the help shows no type beside it."""

    def get_params(self, ctx: Any) -> list[Any]:
        parameters = super().get_params(ctx)  # type: ignore[misc]
        for each in parameters:
            if getattr(each, "is_flag", False):
                each.metavar = ""
        return parameters


class _Command(_PlainSwitches, TyperCommand):
    pass


class _Commands(_PlainSwitches, TyperGroup):
    pass


app = typer.Typer(
    cls=_Commands, add_completion=False, context_settings={"help_option_names": ["-h", "--help"]}
)

# A negative node id looks like an option, so these commands take unknown options as arguments.
_TAKE_NODES = (queries.neighbors, queries.weight, analysis.fold)

for _command in (
    evaluation.demo,
    compression.compress,
    analysis.cluster,
    analysis.levels,
    evaluation.evaluate,
    analysis.plot,
    queries.info,
    queries.decompress,
    queries.neighbors,
    queries.weight,
    analysis.proximity,
    analysis.fold,
    analysis.outliers,
    evaluation.run,
):
    _settings = {"ignore_unknown_options": _command in _TAKE_NODES}
    app.command(cls=_Command, context_settings=_settings)(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"seqgraph {__version__}")
        raise typer.Exit


@app.callback()
def seqgraph(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    """Shrink a network while keeping its communities."""


def main() -> NoReturn:
    """Run the command line as a process of its own."""
    exit_on_signals()
    gc.set_threshold(100_000)  # loading numba makes many objects, and none of them is garbage
    sys.stdout, sys.stderr = _in_utf8(sys.stdout), _in_utf8(sys.stderr)
    status = run(sys.argv[1:])
    _drop_unwritable_output()
    gc.freeze()  # spares the exit a collection of all that numba has loaded
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit status: 1 for bad input, 2 for bad usage."""
    command = typer.main.get_command(app)
    try:
        with _notices(), command.make_context("seqgraph", [*arguments] or ["--help"]) as context:
            command.invoke(context)
        sys.stdout.flush()
    except typer.Exit as finished:
        return finished.exit_code
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        return 0
    except _UsageError as error:
        path = error.ctx.command_path if error.ctx else "seqgraph"
        return _fail(f"{error.format_message()}\nRun `{path} --help` for the usage.", status=2)
    except SeqGraphError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(_describe(error))
    except MemoryError:
        return _fail("out of memory; try fewer --threads, a shorter length or a smaller graph")
    return 0


def _in_utf8(stream: TextIO | None) -> TextIO:
    """`stream` set to print any label whatever the locale; a closed one becomes a sink."""
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    return stream or Path(os.devnull).open("w", encoding="utf-8")


def _describe(error: OSError) -> str:
    cause = error.strerror or str(error)
    return f"{error.filename}: {cause}" if error.filename else cause


def _fail(message: str, status: int = 1) -> int:
    say(f"error: {message}")
    return status


class _NoticeHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(f"note: {record.getMessage()}")


@contextmanager
def _notices() -> Iterator[None]:
    handler = _NoticeHandler()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


def _drop_unwritable_output() -> None:
    """Keep Python from complaining, as it exits, of a closed pipe or a full disk once more."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
