"""Ending the process promptly on Ctrl-C or SIGTERM, whatever it is busy with.

Python runs a signal handler only between the main thread's bytecodes, never while that thread is in
a kernel or in the compiler, and at exit it waits for the threads of pools. So the process leaves by
``os._exit``, from the handler or from a thread that watches for signals, whichever wakes first.
"""

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_ERASE_BAR_AND_SHOW_CURSOR = b"\r\x1b[2K\x1b[?25h"

_needs_cleanup = threading.Event()


class Interrupted(KeyboardInterrupt):
    """A signal that arrived in a :func:`cleaning_up` block."""

    def __init__(self, number: int) -> None:
        super().__init__()
        self.number = number


def exit_on_signals() -> None:
    """From now on Ctrl-C ends the process with status 130, and SIGTERM with 143."""
    handled = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    for number in handled:
        signal.signal(number, _handle)
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.detach())
    threading.Thread(target=_watch, args=(receiver,), daemon=True).start()


@contextmanager
def cleaning_up() -> Iterator[None]:
    """Let a signal unwind this block first, so that it can remove a draft or stop its workers."""
    _needs_cleanup.set()
    try:
        yield
    except Interrupted as interrupt:
        _leave(interrupt.number)
    finally:
        _needs_cleanup.clear()


def _handle(number: int, frame: object) -> None:
    if _needs_cleanup.is_set():
        raise Interrupted(number)
    _leave(number)


def _watch(receiver: socket.socket) -> None:
    for number in iter(lambda: receiver.recv(1)[0], None):
        if number in _SIGNALS and not _needs_cleanup.is_set():
            _leave(number)


def _leave(number: int) -> NoReturn:
    with suppress(OSError):
        if os.isatty(2):
            os.write(2, _ERASE_BAR_AND_SHOW_CURSOR)
    os._exit(128 + number)
