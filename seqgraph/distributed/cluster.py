"""The tasks of one compression: submitting them, shuffling between them, and cancelling them."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias
from weakref import WeakSet

import numpy as np

# Not inside a task: a new worker would import pandas on two threads at once, which can deadlock.
import pandas
import pyarrow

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

    def put(self, value: Any) -> Remote:
        """Send `value` as a task, which unlike scattered data outlives a worker."""
        from distributed.protocol.pickle import dumps

        return self.submit(pickle.loads, dumps(value))

    def map(self, task: Callable[..., Any], items: Iterable[Any], *shared: Any) -> list[Remote]:
        """``task(item, *shared)`` for each item."""
        return [self.submit(task, item, *shared) for item in items]

    def reduce(self, merge: Callable[..., Any], values: list[Remote], *shared: Any) -> Remote:
        """``merge(some_values, *shared)``, in order and a few at a time, until one is left."""
        while len(values) > 1:
            runs = [values[start : start + _FAN_IN] for start in range(0, len(values), _FAN_IN)]
            values = self.map(merge, runs, *shared)
        return values[0]

    def shuffle(
        self,
        inputs: Sequence[Remote],
        send: Callable[..., Iterable[Any]],
        receivers: Sequence[Callable[..., Any]],
        *shared: Remote,
    ) -> list[Remote]:
        """``send(input, *shared)`` gives a packet for each receiver, which gets them in order.

        Output i is ``receivers[i](packets, *shared)``. Dask's peer-to-peer shuffle takes
        DataFrames, at a cost for each row, so a packet travels as one row of bytes.
        """
        import dask.dataframe
        from dask import delayed

        pack = delayed(partial(_pack, send), name="pack", pure=False)
        packets = dask.dataframe.from_delayed(
            [pack(origin, each, *shared) for origin, each in enumerate(inputs)],
            meta=_frame_of(0, []),
            verify_meta=False,
        )
        divisions = list(range(len(receivers) + 1))
        arrived = packets.set_index("output", divisions=divisions, shuffle_method="p2p")
        return self.compute(
            [
                delayed(partial(_unpack, receive), name="unpack", pure=False)(each, *shared)
                for receive, each in zip(receivers, arrived.to_delayed(), strict=True)
            ]
        )

    def compute(self, delayed: list[Any]) -> list[Remote]:
        """Start on some ``dask.delayed`` values."""
        futures = self._client.compute(delayed)
        self._futures.update(futures)
        return futures

    def gather(self, stage: str, futures: Sequence[Remote]) -> list[Any]:
        """The values of `futures`, with progress shown as `stage`. The first failure is raised."""
        from distributed import as_completed

        report(stage, 0, len(futures))
        values = {}
        for future in as_completed(futures, loop=self._client.loop):
            values[future.key] = future.result()  # one at a time, since the scheduler relays them
            report(stage, len(values), len(futures))
        return [values[future.key] for future in futures]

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
    import dask
    from distributed import KilledWorker
    from distributed.comm import CommClosedError

    cluster = Cluster(client)
    try:
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"}):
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


def _pack(send: Callable[..., Iterable[Any]], origin: int, *arguments: Any) -> Any:
    payloads = [pickle.dumps(each, pickle.HIGHEST_PROTOCOL) for each in send(*arguments)]
    return _frame_of(origin, payloads)


def _frame_of(origin: int, payloads: list[bytes]) -> Any:
    payload = pandas.arrays.ArrowExtensionArray(pyarrow.array(payloads, pyarrow.large_binary()))
    outputs = np.arange(len(payloads))
    return pandas.DataFrame({"output": outputs, "origin": origin, "payload": payload})


def _unpack(receive: Callable[..., Any], frame: Any, *shared: Any) -> Any:
    payloads, order = frame["payload"].array, np.argsort(frame["origin"].to_numpy())
    return receive((pickle.loads(payloads[index]) for index in order), *shared)
