"""The weight section: a float64 for each stored edge, bit for bit, in the order of the edges.

Values are named by whole numbers, the *codes*, in one of three ways. Each way has one parameter.
"""

import struct

import numpy as np

from seqgraph.arrays import Float64s, UInt64s
from seqgraph.storage.codecs.columns import ColumnReader, byte_planes, deflated, unzigzag, zigzag

TOLERANCE = 0.02
FEW_VALUES = 64

# The kind of code and its parameter, the size of the table, and the bytes of a code and an index.
_HEAD = struct.Struct("<BdIBB")

BITS, DECIMAL, GRID = range(3)
MAX_DECIMALS = 15

_STEPS_PER_OCTAVE = 18  # so half a step is 1.94%
# Twelve binary digits, so that the grid does not depend on the last digit of a platform's pow.
_OCTAVE = np.rint(4096 * 0.5 ** (np.arange(_STEPS_PER_OCTAVE) / _STEPS_PER_OCTAVE)) / 4096
_OFF_GRID = np.array([0, np.inf, np.nan])
_MAX_OCTAVES = 4096  # more than float64 spans


def rounded(weights: Float64s) -> Float64s:
    """Each weight within TOLERANCE, on a grid that codes in few bits; FEW_VALUES stay exact.

    The grid is geometric and starts at the largest magnitude, so it scales with the weights.

    >>> len(set(rounded(np.linspace(1, 2, 1000)))), rounded(np.array([0.1, 7])).tolist()
    (19, [0.1, 7.0])
    """
    if all(len(np.unique(some)) <= FEW_VALUES for some in (weights[:1000], weights)):
        return weights
    anchor = largest_magnitude(weights)
    on_grid = values_of(GRID, anchor, grid_codes(weights, anchor))
    with np.errstate(invalid="ignore"):
        too_far = np.abs(on_grid / weights - 1) > TOLERANCE  # only among subnormal numbers
    return np.where(too_far, weights, on_grid)


def encode_weights(weights: Float64s) -> bytes:
    """A code for each weight or, where they repeat, an index into a table of rising codes."""
    patterns = np.ascontiguousarray(weights, dtype=np.float64).view(np.uint64)
    ordered = np.sort(patterns)
    distinct = np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])
    tabled = 0 < 2 * len(distinct) <= len(patterns)
    kind, parameter, codes = exact_codes((distinct if tabled else patterns).view(np.float64))
    indexes = np.empty(0, dtype=np.uint32)
    if tabled:
        table = np.sort(codes)
        indexes = np.searchsorted(table, codes).astype(np.uint32)[distinct.searchsorted(patterns)]
        codes = np.diff(table, prepend=np.uint64(0))
    code_planes, index_planes = byte_planes(codes), byte_planes(indexes)
    head = _HEAD.pack(kind, parameter, tabled * len(codes), len(code_planes), len(index_planes))
    return deflated([head, *code_planes, *index_planes])


def decode_weights(
    section: bytes | memoryview, n_edges: int, message: str = "its weights cannot be decoded"
) -> Float64s:
    reader = ColumnReader(section, message)
    head = reader.octets(_HEAD.size).tobytes()
    kind, parameter, n_tabled, code_width, index_width = _HEAD.unpack(head)
    reader.require(is_valid(kind, parameter) and n_tabled <= n_edges)
    codes = reader.byte_planes(code_width, n_tabled or n_edges)
    indexes = reader.byte_planes(index_width, n_edges if n_tabled else 0)
    reader.require((indexes < n_tabled).all())
    reader.finish()
    if n_tabled:
        return values_of(kind, parameter, np.cumsum(codes))[indexes]
    return values_of(kind, parameter, codes)


def exact_codes(values: Float64s) -> tuple[int, float, UInt64s]:
    """The first kind that gives every value back bit for bit, its parameter, and the codes."""
    for decimals in range(MAX_DECIMALS + 1):
        # A sample rules out most numbers of decimals at no cost.
        if all(_are_decimal(some, decimals) for some in (values[::1000], values)):
            return DECIMAL, decimals, _decimal_codes(values, decimals)
    anchor = largest_magnitude(values)
    codes = grid_codes(values, anchor)
    if _identical(values_of(GRID, anchor, codes), values):
        return GRID, anchor, codes
    return BITS, 0, values.view(np.uint64)


def is_valid(kind: int, parameter: float) -> bool:
    """Whether :func:`values_of` can work with these."""
    if kind == GRID:
        return 0 < parameter < np.inf
    return kind in (BITS, DECIMAL) and parameter in range(MAX_DECIMALS + 1)


def values_of(kind: int, parameter: float, codes: UInt64s) -> Float64s:
    if kind == BITS:
        return codes.view(np.float64)
    if kind == DECIMAL:
        return unzigzag(codes) / 10 ** int(parameter)
    steps = (codes >> 1).view(np.int64) - len(_OFF_GRID)
    octaves, places = np.divmod(steps.clip(0, _MAX_OCTAVES * _STEPS_PER_OCTAVE), _STEPS_PER_OCTAVE)
    with np.errstate(under="ignore"):
        magnitudes = np.ldexp(parameter * _OCTAVE[places], -octaves.astype(np.int32))
    magnitudes[steps < 0] = _OFF_GRID[steps[steps < 0]]
    return (magnitudes.view(np.uint64) | codes << 63).view(np.float64)


def largest_magnitude(values: Float64s) -> float:
    """Among the finite values; 1 if all of them are 0."""
    return float(np.abs(values).max(where=np.isfinite(values), initial=0)) or 1.0


def grid_codes(values: Float64s, anchor: float) -> UInt64s:
    """The nearest points of a geometric grid that falls from `anchor`, the largest magnitude."""
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = np.rint(_STEPS_PER_OCTAVE * (np.log2(anchor) - np.log2(np.abs(values))))
    places = np.nan_to_num(steps + len(_OFF_GRID), posinf=0, neginf=1, nan=2)
    return places.astype(np.uint64) << 1 | np.signbit(values)


def _decimal_codes(values: Float64s, decimals: int) -> UInt64s:
    with np.errstate(over="ignore", invalid="ignore"):
        scaled = np.rint(values * 10**decimals)
    return zigzag(np.where(np.abs(scaled) <= 2**53, scaled, 0).astype(np.int64))


def _are_decimal(values: Float64s, decimals: int) -> bool:
    return _identical(values_of(DECIMAL, decimals, _decimal_codes(values, decimals)), values)


def _identical(some: Float64s, others: Float64s) -> bool:
    return np.array_equal(some.view(np.uint64), others.view(np.uint64))
