"""Running tasks on local processes or on a Dask cluster, so that one failure loses no others."""

import ctypes
import logging
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from typing import Any, TypeVar

from joblib.externals.loky import ProcessPoolExecutor

from seqgraph.distributed.connection import connect
from seqgraph.runtime.notices import logger

Item = TypeVar("Item")

Finished = Generator[tuple[str, Future[Any]], None, None]
"""The key and the future of each item, as it finishes. Closing it stops the work."""

_WATCH_SECONDS = 0.2
_IDLE_SECONDS = 30  # ends a worker on Windows, where an orphan keeps its parent's id
_PR_SET_PDEATHSIG = 1
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
_LEAST_DASK_SLOTS = 16


def on_processes(task: Callable[[Item], Any], items: Mapping[str, Item], jobs: int) -> Finished:
    """Run `task` on up to `jobs` processes.

    Each process is a pool of its own, because one crash fails all tasks of a pool. Loky's workers
    neither fork the caller nor import its main module, so any script or notebook may call this.
    """
    pools = [_new_process() for _ in range(min(jobs, len(items)))]

    def submit(slot: int, item: Item) -> Future[Any]:
        try:
            return pools[slot].submit(task, item)
        except BrokenExecutor:
            pools[slot] = _new_process()
            return pools[slot].submit(task, item)

    try:
        yield from _in_slots(submit, items, len(pools))
    finally:
        for pool in pools:
            pool.shutdown(kill_workers=True)


def on_dask(task: Callable[[Item], Any], items: Mapping[str, Item], address: str) -> Finished:
    """Run `task` on the cluster whose scheduler listens at `address`, once it is found fit.

    Its workers need see no file, since an item carries its graph.
    """
    with connect(address) as client:
        executor: Executor = client.get_executor(pure=False)
        slots = max(2 * sum(client.nthreads().values()), _LEAST_DASK_SLOTS)
        yield from _in_slots(lambda _, item: executor.submit(task, item), items, slots)


def _in_slots(
    submit: Callable[[int, Item], Future[Any]], items: Mapping[str, Item], slots: int
) -> Finished:
    """Keep one item under way in each slot; an item carries its graph, so few should be."""
    waiting, free = deque(items), list(range(slots))
    running: dict[Future[Any], tuple[int, str]] = {}
    while waiting or running:
        while waiting and free:
            slot, key = free.pop(), waiting.popleft()
            running[submit(slot, items[key])] = slot, key
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            slot, key = running.pop(future)
            free.append(slot)
            yield key, future


def _new_process() -> ProcessPoolExecutor:
    return ProcessPoolExecutor(
        1,
        timeout=_IDLE_SECONDS,
        initializer=_become_worker,
        initargs=(os.getpid(),),
        env=_ONE_THREAD,
    )


def _become_worker(parent: int) -> None:
    """Leave Ctrl-C and the terminal to the parent, and end when it does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logger.setLevel(logging.ERROR)
    if sys.platform == "linux":  # the kernel's signal works even while igraph holds the GIL
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if sys.platform != "win32":
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os._exit(1)
