"""What a run tells the user on standard error: notices, and a progress bar.

A notice is what the user should know although nothing failed, such as data that was dropped. Long
work reports its progress without knowing whether the bar is on.
"""

import logging
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from seqgraph.runtime.escaping import lines_for_terminal

logger = logging.getLogger("seqgraph")

_COUNTS = re.compile(r"\d[\d,.]*|s\b")

_told: ContextVar[dict[str, object] | None] = ContextVar("told", default=None)

_QUIET_SECONDS = 0.5

_listener: ContextVar[Callable[[str, int, int | None], None] | None] = ContextVar(
    "listener", default=None
)


def notice(message: str) -> None:
    """Log at warning level, which Python prints to standard error unless told otherwise."""
    told, claim = _told.get(), object()
    if told is None or told.setdefault(_COUNTS.sub("", message), claim) is claim:
        logger.warning(lines_for_terminal(message))


@contextmanager
def each_once(told: dict[str, object]) -> Iterator[None]:
    """Leave out a notice that, counts aside, was given before in any block that shares `told`."""
    token = _told.set(told)
    try:
        yield
    finally:
        _told.reset(token)


def counted(count: int, noun: str) -> str:
    """Spell a count with its noun.

    >>> counted(1, "self-loop"), counted(1200, "self-loop")
    ('1 self-loop', '1,200 self-loops')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def report(stage: str, done: int = 0, total: int | None = None) -> None:
    """Say that `done` of the `total` steps of `stage` are finished, or only that it has begun."""
    if listener := _listener.get():
        listener(stage, done, total)


@contextmanager
def progress_bar(enabled: bool = True) -> Iterator[None]:
    """Show what this thread reports, once the work has lasted long enough to wonder about."""
    if not enabled or _listener.get():
        yield
        return

    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    bar = Progress(
        console=console, transient=True, redirect_stdout=False, disable=not console.is_interactive
    )

    def show(stage: str, done: int, total: int | None) -> None:
        if [(task.description, task.total) for task in bar.tasks] != [(stage, total)]:
            for old in bar.task_ids:
                bar.remove_task(old)
            bar.add_task(stage, total=total)
        bar.update(bar.task_ids[0], completed=done)

    delayed_start = threading.Timer(_QUIET_SECONDS, bar.start)
    delayed_start.start()
    token = _listener.set(show)
    try:
        yield
    finally:
        _listener.reset(token)
        delayed_start.cancel()
        delayed_start.join()
        if bar.live.is_started:
            bar.stop()
