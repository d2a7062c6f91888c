"""Checking in one sequential pass that a large CSR matrix is already an undirected graph."""

import secrets

import numpy as np

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.graph.csr import CSR
from seqgraph.runtime.jit import inlined, kernel


def is_sorted_and_symmetric(rows: CSR) -> bool:
    """Whether the rows are valid and strictly increasing, and each entry has its equal mirror.

    Looking mirrors up would miss the cache for each. So the entries above the diagonal and those
    below it are compared by sums of randomly keyed hashes, which errs once in about 2⁶⁴ times.
    """
    indptr, indices, weights = rows
    if indptr[0] != 0 or indptr[-1] != len(indices) or (np.diff(indptr) < 0).any():
        return False
    bits = weights.astype(np.float64, copy=False).view(np.uint64)
    return _halves_match(indptr, indices, bits, np.uint64(secrets.randbits(64)))


@kernel
def _halves_match(indptr: Int64s, indices: Int32s, weights: UInt64s, key: np.uint64) -> bool:
    n_nodes, above, below = len(indptr) - 1, np.uint64(0), np.uint64(0)
    for node in range(n_nodes):
        previous = -1
        for entry in range(indptr[node], indptr[node + 1]):
            neighbor = indices[entry]
            if not previous < neighbor < n_nodes:
                return False
            previous = neighbor
            hashed = _mixed(np.uint64(min(node, neighbor) << 32 | max(node, neighbor)) ^ key)
            if len(weights):
                hashed = _mixed(hashed ^ weights[entry])
            above += hashed * np.uint64(neighbor > node)
            below += hashed * np.uint64(neighbor < node)
    return bool(above == below)


@inlined
def _mixed(bits: np.uint64) -> np.uint64:
    for _ in range(3):
        bits = (bits ^ bits >> np.uint64(32)) * np.uint64(0x9E3779B97F4A7C15)
    return bits ^ bits >> np.uint64(32)
