"""The nodes with a self-loop: a sorted list of their ranks or, if shorter, a bit per node."""

import numpy as np

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper
from seqgraph.storage import bits
from seqgraph.storage.container import require
from seqgraph.storage.index import Index


def loops_shape(n_loops: int, n_nodes: int) -> tuple[bool, int]:
    """Whether the loops are a bitmap, and the bits that they take."""
    listed = n_loops * bits.width_for(n_nodes)
    return listed > n_nodes, min(listed, n_nodes)


def encode_loops(ranks: Int32s, n_nodes: int) -> UInt64s:
    if loops_shape(len(ranks), n_nodes)[0]:
        return bits.pack_bits(np.bincount(ranks, minlength=n_nodes) > 0)
    return bits.pack_fields(np.sort(ranks), bits.width_for(n_nodes))


def decode_loops(words: UInt64s, index: Index) -> Int64s:
    """The ranks of the looped nodes, checked."""
    start, n_nodes, n_loops = int(index.loops_at), int(index.n_nodes), int(index.n_loops)
    if index.loop_bitmap:
        ranks = np.flatnonzero(bits.unpack_bits(words, start, n_nodes))
    else:
        ranks = bits.unpack_fields(words, start, n_loops, int(index.node_width))
    rising = (np.diff(ranks, append=n_nodes) > 0).all()
    require(len(ranks) == n_loops and rising, "its self-loops are miscounted or out of order")
    return ranks


@helper
def has_loop(words: UInt64s, index: Index, node_rank: int) -> bool:
    if index.loop_bitmap:
        return bits.read_bits(words, index.loops_at + node_rank, 1) == 1
    low, high = 0, index.n_loops
    while low < high:
        middle = (low + high) >> 1
        found = bits.read_bits(words, index.loops_at + middle * index.node_width, index.node_width)
        if found == node_rank:
            return True
        low, high = (middle + 1, high) if found < node_rank else (low, middle)
    return False
