"""Timing work without what only its first run in a process pays for."""

import gc
import sys
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")

Stopwatch = Callable[[Callable[[], Result]], tuple[Result, float]]


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """The result of `work` and its seconds, in which, as in timeit, no garbage is collected."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        started = time.perf_counter()
        return work(), time.perf_counter() - started
    finally:
        if collecting:
            gc.enable()


def timed_warm(work: Callable[[], Result]) -> tuple[Result, float]:
    """Like :func:`timed`, but run again if a module was imported or a kernel compiled or loaded."""
    from numba.core import event

    modules = len(sys.modules)
    with event.install_recorder("numba:compiler_lock") as compilations:
        first = timed(work)
    return timed(work) if compilations.buffer or len(sys.modules) != modules else first
