"""Turning the names in a file into node labels, without changing or merging any."""

import numpy as np

from seqgraph.arrays import Int32s, Int64s


def number_nodes(ids: Int64s) -> tuple[Int64s, Int32s]:
    """The distinct `ids`, sorted, and the index of each id among them, in the shape of `ids`."""
    nodes, indices = np.unique(ids, return_inverse=True)
    return nodes, indices.astype(np.int32).reshape(ids.shape)
