"""Tabled asymmetric numeral systems: a static entropy coder that decodes with one table look-up.

Each context has 256 states, shared among its symbols by frequency. A state gives a symbol, and
with a few more bits of the stream the next state. The file holds only a 4-bit level per symbol.
The caller's `alphabets` give the number of symbols in each context.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bools, Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper, kernel
from seqgraph.storage.codecs import bits
from seqgraph.storage.container import require

STATE_BITS = 8
N_STATES = 1 << STATE_BITS

_SYMBOLS = 32  # room for the largest alphabet
_LEVEL_BITS = 4
_WEIGHTS = np.array([1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256])


class Coded(NamedTuple):
    """The packed model, the stream and its length in bits, and the bit where each block starts."""

    model: UInt64s
    stream: UInt64s
    n_bits: int
    offsets: Int64s


@helper
def token(context: int, symbol: int) -> int:
    """A symbol in its context; the low 12 bits are left for :func:`with_uncoded`."""
    return (context * _SYMBOLS + symbol) << 12


@helper
def with_uncoded(token: int, number: int, width: int) -> int:
    """A token that is followed by the lowest `width` bits of `number`, at most 8."""
    return token | width << 8 | number & ((1 << width) - 1)


def encode(tokens: Int32s, starts: Int64s, alphabets: Int64s) -> Coded:
    """Fit a model to the tokens and code each block ``tokens[starts[b]:starts[b + 1]]``."""
    counts = np.bincount(tokens >> 12, minlength=len(alphabets) * _SYMBOLS).reshape(-1, _SYMBOLS)
    weights = _quantized(counts)
    frequencies = _frequencies(weights)
    states = _spread(frequencies)[2]
    first = np.cumsum(frequencies, axis=1) - frequencies

    stream = np.zeros(len(tokens) // 4 + len(starts) + 2, dtype=np.uint64)
    offsets = np.empty(len(starts) - 1, dtype=np.int64)
    n_bits = _encode_blocks(tokens, starts, frequencies, first, states, stream, offsets)
    return Coded(_pack_model(weights, alphabets), stream[: bits.n_words(n_bits)], n_bits, offsets)


def read_model(words: UInt64s, alphabets: Int64s, table: Int32s) -> int:
    """Fill the decoding `table` from the model that `words` start with, and count its words.

    A table entry is ``next state << 16 | bits to add to it << 8 | symbol``.
    """
    position = 0

    def take(count: int, width: int) -> Int64s:
        nonlocal position
        start, position = position, position + int(count) * width
        require(position <= 64 * len(words), "its model is cut short")
        return bits.unpack_fields(words, start, int(count), width)

    used = take(len(alphabets), 1) == 1
    present = _possible(alphabets, used)
    present[present.copy()] = take(present.sum(), 1)
    require(present[used].any(axis=1).all(), "its model has a context without symbols")
    weights = np.zeros(present.shape, dtype=np.int64)
    weights[present] = _WEIGHTS[take(present.sum(), _LEVEL_BITS)]

    symbols, values, states = _spread(_frequencies(weights[used]))
    widths = STATE_BITS + 1 - np.frexp(values)[1]
    entries = ((values << widths) - N_STATES) << 16 | widths << 8 | symbols
    table[N_STATES * np.flatnonzero(used)[:, None] + states] = entries
    return bits.n_words(position)


def _quantized(counts: Int64s) -> Int64s:
    """For each symbol that occurs, the weight nearest to its count when the largest is 256."""
    scaled = counts * _WEIGHTS[-1] / np.maximum(counts.max(axis=1, keepdims=True), 1)
    levels = np.searchsorted((_WEIGHTS[:-1] + _WEIGHTS[1:]) / 2, scaled)
    return np.where(counts > 0, _WEIGHTS[levels], 0)


def _pack_model(weights: Int64s, alphabets: Int64s) -> UInt64s:
    present = weights > 0
    used = np.count_nonzero(present, axis=1) > 0
    levels = bits.digits(np.searchsorted(_WEIGHTS, weights[present]), _LEVEL_BITS)
    return bits.pack_bits(np.concatenate([used, present[_possible(alphabets, used)], levels]))


def _possible(alphabets: Int64s, used: Bools) -> Bools:
    """For each context and symbol, whether the context is `used` and its alphabet has it."""
    return np.arange(_SYMBOLS) < (alphabets * used)[:, None]


def _frequencies(weights: Int64s) -> Int64s:
    """Share each context's states by weight: at least one a symbol, the rest to the heaviest."""
    shares = weights * N_STATES // np.maximum(weights.sum(axis=1, keepdims=True), 1)
    shares = np.maximum(shares, weights > 0)
    shares[np.arange(len(shares)), weights.argmax(axis=1)] += N_STATES - shares.sum(axis=1)
    return shares


def _spread(frequencies: Int64s) -> tuple[Int64s, Int64s, Int64s]:
    """Space each symbol's states evenly.

    A symbol of frequency f has the values f to 2f - 1. Returns, in a row for each context, all
    symbols with their values, in order, and the state of each such pair.
    """
    owners = np.repeat(np.arange(frequencies.size), frequencies.ravel()).reshape(-1, N_STATES)
    frequency = frequencies.ravel()[owners]
    turn = np.arange(N_STATES) - (np.cumsum(frequencies, axis=1) - frequencies).ravel()[owners]
    order = np.argsort(((2 * turn + 1) << 16) // frequency, kind="stable")
    return owners % _SYMBOLS, frequency + turn, np.argsort(order)


@kernel
def _encode_blocks(
    tokens: Int32s,
    starts: Int64s,
    frequencies: Int64s,
    first: Int64s,
    states: Int64s,
    stream: UInt64s,
    offsets: Int64s,
) -> int:
    """Code each block from its end, turning its tokens into ``bits << 5 | width``; write those."""
    position = 0
    for block in range(len(offsets)):
        state = 0
        for at in range(starts[block + 1] - 1, starts[block] - 1, -1):
            code = tokens[at] >> 12
            context, symbol = code // _SYMBOLS, code % _SYMBOLS
            frequency, value = frequencies[context, symbol], N_STATES + state
            width = STATE_BITS + 1 - bits.bit_length(frequency)
            width -= value >> width < frequency
            emitted = (tokens[at] & 255) << width | value & ((1 << width) - 1)
            tokens[at] = emitted << 5 | width + (tokens[at] >> 8 & 15)
            state = states[context, first[context, symbol] + (value >> width) - frequency]
        offsets[block] = position
        bits.write_bits(stream, position, state)
        position += STATE_BITS
        for at in range(starts[block], starts[block + 1]):
            bits.write_bits(stream, position, tokens[at] >> 5)
            position += tokens[at] & 31
    return position


@helper
def open_stream(words: UInt64s, position: int) -> int:
    """A decoder at the start of a block. A decoder is ``next bit << STATE_BITS | state``."""
    return (position + STATE_BITS) << STATE_BITS | bits.read_bits(words, position, STATE_BITS)


@helper
def read_symbol(words: UInt64s, table: Int32s, decoder: int, context: int) -> tuple[int, int]:
    """The next symbol, and the decoder after it."""
    entry = table[np.uint64(context * N_STATES + (decoder & (N_STATES - 1)))]
    position, width = decoder >> STATE_BITS, entry >> 8 & 255
    state = (entry >> 16) + bits.read_bits(words, position, width)
    return entry & 255, (position + width) << STATE_BITS | state


@helper
def read_uncoded(words: UInt64s, decoder: int, width: int) -> tuple[int, int]:
    """The next `width` bits as they stand, and the decoder after them."""
    return bits.read_bits(words, decoder >> STATE_BITS, width), decoder + (width << STATE_BITS)
