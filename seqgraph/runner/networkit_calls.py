"""Calling NetworKit repeatably: its seed and thread count belong to the whole process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

import numpy as np
from scipy import sparse

from seqgraph.runtime.extras import import_optional

_settings = threading.Lock()


@contextmanager
def seeded_networkit(feature: str, seed: int) -> Iterator[ModuleType]:
    """Yield the module, which `feature` needs, seeded and on one thread."""
    networkit = import_optional("networkit", feature)
    with _settings:
        threads = networkit.getMaxNumberOfThreads()
        networkit.setNumberOfThreads(1)
        networkit.setSeed(seed, False)
        try:
            yield networkit
        finally:
            networkit.setNumberOfThreads(threads)


def to_networkit(networkit: ModuleType, upper: sparse.coo_array) -> Any:
    """A graph whose edge ids are the positions in `upper`."""
    ends = upper.row.astype(np.uint64), upper.col.astype(np.uint64)
    graph = networkit.Graph(upper.shape[0], weighted=True, edgesIndexed=True)
    graph.addEdges((upper.data, ends))
    return graph
