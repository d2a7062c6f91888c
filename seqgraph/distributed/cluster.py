"""The tasks of one compression: submitting them, waiting for them, and cancelling them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias
from weakref import WeakSet

from seqgraph.errors import SeqGraphError
from seqgraph.runtime.notices import report

if TYPE_CHECKING:
    from distributed import Client

Remote: TypeAlias = Any
"""A Dask future: a value on the workers, which they free once no one refers to it."""

_FAN_IN = 4


class Cluster:
    """A client that remembers its futures. A task is given the values of those in its arguments."""

    def __init__(self, client: "Client") -> None:
        self._client = client
        self._futures: WeakSet[Remote] = WeakSet()

    def submit(self, task: Callable[..., Any], *arguments: Any) -> Remote:
        """``task(*arguments)``."""
        future = self._client.submit(task, *arguments, pure=False)
        self._futures.add(future)
        return future

    def map(self, task: Callable[..., Any], items: Iterable[Any], *shared: Any) -> list[Remote]:
        """``task(item, *shared)`` for each item."""
        return [self.submit(task, item, *shared) for item in items]

    def reduce(self, merge: Callable[..., Any], values: Sequence[Remote]) -> Remote:
        """Merge `values` in order, a few at a time, until one is left."""
        while len(values) > 1:
            starts = range(0, len(values), _FAN_IN)
            values = [self.submit(merge, *values[start : start + _FAN_IN]) for start in starts]
        return values[0]

    def compute(self, delayed: list[Any]) -> list[Remote]:
        """Start on some ``dask.delayed`` values."""
        futures = self._client.compute(delayed)
        self._futures.update(futures)
        return futures

    def gather(self, stage: str, futures: Sequence[Remote]) -> list[Any]:
        """The values of `futures`, with progress shown as `stage`. The first failure is raised."""
        from distributed import as_completed

        report(stage, 0, len(futures))
        for done, future in enumerate(as_completed(futures, loop=self._client.loop), 1):
            if future.status in ("error", "cancelled"):
                future.result()
            report(stage, done, len(futures))
        return self._client.gather(list(futures))

    def fetch(self, stage: str, task: Callable[..., Any], *arguments: Any) -> Any:
        """``task(*arguments)``, brought to the client."""
        report(stage)
        return self.submit(task, *arguments).result()

    def cancel(self) -> None:
        """Stop what has not finished, and free what has. The client's other work goes on."""
        # Dask drops every task that no one wants. Client.cancel would fail an assertion in the
        # scheduler, on the tasks between two futures that were released already.
        for future in list(self._futures):
            future.release()


@contextmanager
def working_on(client: "Client") -> Iterator[Cluster]:
    """Yield a cluster on which nothing is left behind, however the block ends."""
    from distributed import KilledWorker
    from distributed.comm import CommClosedError

    cluster = Cluster(client)
    try:
        yield cluster
    except KilledWorker as error:
        raise SeqGraphError(
            "Dask workers died again and again on one task, most likely for lack of memory; give "
            "each worker more, or cut the input into smaller parts"
        ) from error
    except (CancelledError, CommClosedError) as error:
        raise SeqGraphError(
            "lost the Dask scheduler, or it cancelled the work; its log says why"
        ) from error
    finally:
        cluster.cancel()
