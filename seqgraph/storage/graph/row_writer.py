"""Turning the edges between cells into rows, and rows into coded blocks."""

import numpy as np

from seqgraph.arrays import Int32s, Int64s
from seqgraph.runtime.jit import helper, kernel
from seqgraph.sequence.linearization import BOTH, IN, OUT
from seqgraph.storage.codecs import ans
from seqgraph.storage.graph import row_model as model
from seqgraph.storage.graph.row_model import BLOCK, CELL_SHIFT, KEPT, TAKEN

_GAP_MASK = (1 << 30) - 1


def row_edges(edges: Int32s, directed: bool) -> Int64s:
    """Each linked pair of cells once, as ``later cell << 32 | gap << 2 | direction``, sorted."""
    sources, targets = edges.T
    spans = targets - sources
    keys = np.maximum(sources, targets, dtype=np.int64) << 32
    keys |= np.abs(spans) << 2 | (np.where(spans > 0, OUT, IN) if directed else BOTH)
    keys = keys if spans.all() else keys[spans != 0]
    keys.sort()
    if not directed:
        return keys
    mutual = np.flatnonzero(keys[:-1] >> 2 == keys[1:] >> 2)
    keys[mutual] |= BOTH
    return np.delete(keys, mutual + 1)


def encode_rows(keys: Int64s, n_cells: int, k: int, oriented: bool) -> ans.Coded:
    """Code the result of :func:`row_edges`; with directions only if `oriented`."""
    tokens = np.empty(3 * (n_cells + len(keys)), dtype=np.int32)
    starts = np.empty(-(-n_cells // BLOCK) + 1, dtype=np.int64)
    _tokenize(keys, n_cells, k, oriented, np.empty((4, k + 1), dtype=np.int64), tokens, starts)
    return ans.encode(tokens[: starts[-1]], starts, model.ALPHABETS)


@kernel
def _tokenize(
    keys: Int64s,
    n_cells: int,
    k: int,
    oriented: bool,
    scratch: Int64s,
    tokens: Int32s,
    starts: Int64s,
) -> None:
    previous, row, skips, above = scratch[0], scratch[1], scratch[2], scratch[3]
    at = edge = size = mode = 0
    for cell in range(n_cells):
        if cell % BLOCK == 0:
            starts[cell // BLOCK] = at
            previous[0], size, mode = (cell - 1) << CELL_SHIFT, 1, model.NONE
        previous_degree, expected = size - 1, model.n_expected(previous, size, cell, k)

        row[0], size = cell << CELL_SHIFT, 1
        while edge < len(keys) and keys[edge] >> 32 == cell:
            row[size] = (cell - (keys[edge] >> 2 & _GAP_MASK)) << CELL_SHIFT | keys[edge] & BOTH
            size += 1
            edge += 1
        fresh = _compare(previous, expected, row, size, skips, above)
        kept = size - 1 - fresh

        context = model.head_context(previous_degree, mode)
        mode = _mode(previous, expected, kept)
        head = 8 * mode + (0 if mode == model.SOME else min(fresh, model.MANY))
        at = _emit(tokens, at, context, head)
        if mode == model.SOME:
            at = _emit_keeps(tokens, at, previous, expected)
        if mode == model.SOME or fresh >= model.MANY:
            at = _emit_number(tokens, at, model.count_context(previous_degree, kept), fresh)
        at = _emit_skips(tokens, at, skips, fresh, k - expected)
        if oriented:
            at = _emit_directions(tokens, at, row, size, above)
        previous, row = row, previous
    starts[-1] = at


@helper
def _compare(
    previous: Int64s, expected: int, row: Int64s, size: int, skips: Int64s, above: Int64s
) -> int:
    """Flag the cells that both rows hold, and count the fresh ones.

    `skips` gets the unexpected cells passed over before each fresh one, and `above` the direction
    that each cell of the row had in the previous one.
    """
    fresh = passed = last_place = 0
    for at in range(1, size):
        cell = row[at] >> CELL_SHIFT
        while passed < expected and previous[passed] >> CELL_SHIFT > cell:
            passed += 1
        if passed < expected and previous[passed] >> CELL_SHIFT == cell:
            above[at] = previous[passed] & BOTH
            previous[passed] |= TAKEN
            row[at] |= KEPT
        else:
            place = (row[0] >> CELL_SHIFT) - cell - passed
            above[at], skips[fresh] = 0, place - last_place - 1
            last_place = place
            fresh += 1
    return fresh


@helper
def _mode(previous: Int64s, expected: int, kept: int) -> int:
    if kept == 0:
        return model.NONE
    if kept == expected:
        return model.ALL
    return model.NEAREST if kept == 1 and previous[0] & TAKEN else model.SOME


@helper
def _emit_keeps(tokens: Int32s, at: int, previous: Int64s, expected: int) -> int:
    history = 1
    for place in range(expected):
        taken = previous[place] // TAKEN & 1
        at = _emit(tokens, at, model.keep_context(previous[place], history, expected), taken)
        history = model.remember(history, taken)
    return at


@helper
def _emit_skips(tokens: Int32s, at: int, skips: Int64s, fresh: int, room: int) -> int:
    for turn in range(fresh):
        context = model.skip_context(room, fresh - turn, turn > 0 and skips[turn - 1] == 0)
        at = _emit_number(tokens, at, context, skips[turn])
        room -= skips[turn] + 1
    return at


@helper
def _emit_directions(tokens: Int32s, at: int, row: Int64s, size: int, above: Int64s) -> int:
    direction = 0
    for place in range(1, size):
        context = model.direction_context(above[place], direction)
        direction = row[place] & BOTH
        at = _emit(tokens, at, context, direction - 1)
    row[0] |= model.reverse(direction)
    return at


@helper
def _emit(tokens: Int32s, at: int, context: int, symbol: int) -> int:
    tokens[at] = ans.token(context, symbol)
    return at + 1


@helper
def _emit_number(tokens: Int32s, at: int, context: int, number: int) -> int:
    symbol = model.number_symbol(number)
    tokens[at] = ans.with_uncoded(ans.token(context, symbol), number, model.uncoded_bits(symbol))
    return at + 1
