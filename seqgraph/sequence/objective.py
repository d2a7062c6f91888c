"""The objective of "Community Preserving Lossy Compression of Social Networks", and its α."""

import math

import numpy as np

from seqgraph.arrays import Float64s
from seqgraph.limits import MAX_K, check_integer
from seqgraph.sequence.linearization import Linearization


def estimate_alpha(k: int) -> float:
    """The α for a window of `k` cells: the root of 2k = log_α(α(1 − α)/4), by binary search.

    The right side bounds the span of any edge in an optimal sequence, and spans past half of that
    bound are rare enough to give up.

    Parameters
    ----------
    k : int
        The window, from 1 to 1024.

    Returns
    -------
    float
        Between 0 and 1, and the nearer to 1 the wider the window.

    Examples
    --------
    >>> round(estimate_alpha(16), 3)
    0.89
    """
    k = check_integer("k", k, 1, MAX_K)
    low, high = 0.0, 1.0
    while high - low > 1e-12:
        alpha = (low + high) / 2
        if math.log(alpha * (1 - alpha) / 4, alpha) < 2 * k:
            low = alpha
        else:
            high = alpha
    return round((low + high) / 2, 10)


def cell_strengths(layout: Linearization, alpha: float) -> Float64s:
    """Per cell, the sum over its edges of α^span."""
    left, right = layout.edges.T
    terms = (alpha ** np.arange(layout.k + 1))[np.abs(right - left)]
    length = len(layout.sequence)
    return np.add(np.bincount(left, terms, length), np.bincount(right, terms, length), dtype=float)


def objective(layout: Linearization, alpha: float) -> float:
    """The paper's f̄: the sum over cells of their strength, squared."""
    return float(np.square(cell_strengths(layout, alpha)).sum())
