"""Run kernels on threads while the caller stays free to take a Ctrl-C.

A pool lives for one call, so a fork inherits no threads and concurrent callers share nothing.
"""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

import numpy as np

from seqgraph.arrays import Int64s
from seqgraph.limits import check_integer
from seqgraph.runtime.notices import report

Item = TypeVar("Item")
Result = TypeVar("Result")

_worker = threading.local()


def thread_count(threads: int | None) -> int:
    """Validate a user's ``threads``; None means every core that this process may use."""
    if threads is not None:
        return check_integer("threads", threads, 1)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_tasks(
    task: Callable[[Item], Result], items: Iterable[Item], threads: int, stage: str | None = None
) -> list[Result]:
    """Return ``[task(item) for item in items]``, computed on up to `threads` threads.

    An interrupt or a failure returns at once. Kernels that are under way finish in the background,
    and no further task starts, not even in a nested call. `stage` names the work on the progress
    bar.
    """
    cancelled = threading.Event()
    signals = (*getattr(_worker, "signals", ()), cancelled)

    def run(item: Item) -> Result:
        if any(signal.is_set() for signal in signals):
            raise CancelledError
        _worker.signals = signals
        return task(item)

    if threads == 1 and len(signals) > 1:  # already on a worker, so Ctrl-C does not wait for it
        try:
            return [run(item) for item in items]
        finally:
            _worker.signals = signals[:-1]

    pool = ThreadPoolExecutor(threads, thread_name_prefix="seqgraph")
    try:
        futures = [pool.submit(run, item) for item in items]
        results: list[Result] = []
        for future in futures:
            if stage:
                report(stage, len(results), len(futures))
            results.append(future.result())
    except BaseException:
        cancelled.set()
        pool.shutdown(wait=False, cancel_futures=True)
        raise
    pool.shutdown()
    return results


def even_spans(before: Int64s, size: int) -> list[tuple[int, int]]:
    """Cut items into runs that weigh about `size`; ``before[i]`` weighs those before item i.

    The runs are tasks that are the same for any number of threads.
    """
    cuts = np.searchsorted(before, np.arange(0, before[-1], size))
    return list(pairwise(sorted({0, *cuts.tolist(), len(before) - 1})))


def interruptibly(task: Callable[[], Result]) -> Result:
    """Run one long kernel call so that Ctrl-C does not have to wait for it."""
    return run_tasks(lambda _: task(), [None], threads=1)[0]
