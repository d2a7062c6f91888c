"""A progress bar on standard error that long work reports to without knowing whether it is on."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_QUIET_SECONDS = 0.5

_listener: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("listener", default=None)


def report(stage: str, done: int, total: int) -> None:
    """Say that `done` of the `total` steps of `stage` are finished."""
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
    task = bar.add_task("")
    started = time.monotonic()

    def show(stage: str, done: int, total: int) -> None:
        bar.update(task, description=stage, completed=done, total=total)
        if time.monotonic() - started > _QUIET_SECONDS:
            bar.start()

    token = _listener.set(show)
    try:
        yield
    finally:
        _listener.reset(token)
        if bar.live.is_started:
            bar.stop()
