"""Decoders of the optional sections in plain Python, written from docs/format.md."""

import io
import math
import struct
import zlib
from itertools import accumulate

GRID = [4096, 3941, 3792, 3649, 3511, 3379, 3251, 3128, 3010]
GRID += [2896, 2787, 2682, 2580, 2483, 2389, 2299, 2212, 2128]


class Columns(io.BytesIO):
    def __init__(self, section):
        super().__init__(zlib.decompress(section, -15))

    def varint(self):
        (byte,) = self.read(1)
        return byte if byte < 128 else byte - 128 + 128 * self.varint()

    def varints(self, count):
        return [self.varint() for _ in range(count)]

    def planes(self, width, count):
        content = self.read(width * count)
        return [int.from_bytes(content[i::count], "little") for i in range(count)]


def decode_groups(section, sequence):
    """Each node's group, and the summary's entries (row, column, weight) with row <= column."""
    source = Columns(section)
    n_runs, kind = source.varints(2)
    nodes, members = iter(dict.fromkeys(sequence)), []
    for length, ago in zip(source.varints(n_runs), source.varints(n_runs), strict=True):
        members += [] if ago else [[]]
        members[-max(ago, 1)] += [next(nodes) for _ in range(length + 1)]
    members.sort(key=lambda group: (-len(group), min(group)))
    groups = {node: number for number, group in enumerate(members) for node in group}

    places = []
    for row, count in enumerate(source.varints(len(members))):
        steps = (skip + 1 for skip in source.varints(count))
        places += [(row, row - 1 + passed) for passed in accumulate(steps)]
    if kind == 0:
        values = source.varints(len(places))
    else:
        (unit,) = struct.unpack("<d", source.read(8))
        values = [unit * as_float(bits, "I", "f") for bits in source.planes(4, len(places))]
    assert not source.read()
    entries = [(*place, value) for place, value in zip(places, values, strict=True)]
    return [groups[node] for node in range(len(groups))], entries


def decode_weights(section, n_edges):
    source = Columns(section)
    kind, parameter, n_tabled, code_width, index_width = struct.unpack("<BdIBB", source.read(15))
    codes = source.planes(code_width, n_tabled or n_edges)
    if n_tabled:
        table = list(accumulate(codes))
        codes = [table[index] for index in source.planes(index_width, n_edges)]
    assert not source.read()
    return [weight_of(code, kind, parameter) for code in codes]


def weight_of(code, kind, parameter):
    if kind == 0:
        return as_float(code, "Q", "d")
    if kind == 1:
        return (-(code + 1) // 2 if code % 2 else code // 2) / 10 ** int(parameter)
    place, negative = divmod(code, 2)
    if place < 3:
        magnitude = [0.0, math.inf, math.nan][place]
    else:
        octave, step = divmod(place - 3, 18)
        magnitude = math.ldexp(parameter * (GRID[step] / 4096), -octave)
    return -magnitude if negative else magnitude


def as_float(bits, integer_format, float_format):
    return struct.unpack("<" + float_format, struct.pack("<" + integer_format, bits))[0]


def class_of(number):
    width = max(number.bit_length() - 2, 0)
    return 2 * width + (number >> width)


def classed(source, expected):
    symbols = source.read(len(expected))
    classes = [(each + class_of(e)) % 256 for each, e in zip(symbols, expected, strict=True)]
    widths = [max(each // 2 - 1, 0) for each in classes]
    numbers = [(each - 2 * width) << width for each, width in zip(classes, widths, strict=True)]
    bits = int.from_bytes(source.read(-(-sum(widths) // 8)), "little")
    for place in range(max(widths, default=0)):
        for index in (index for index, width in enumerate(widths) if width > place):
            numbers[index] |= (bits & 1) << place
            bits >>= 1
    return numbers


def decode_tree(section, sequence):
    """Each leaf's nodes, inner weight and volume, and each merge's two sets of nodes and weight."""
    source = Columns(section)
    n_leaves, n_runs, kind = source.varints(3)
    nodes, leaves, leaf = iter(dict.fromkeys(sequence)), [[] for _ in range(n_leaves)], -1
    for length, z in zip(*(classed(source, [0] * n_runs) for _ in range(2)), strict=True):
        leaf += 1 + (-(z + 1) // 2 if z % 2 else z // 2)
        leaves[leaf] += [next(nodes) for _ in range(length + 1)]
    stack, merges = [], []
    for members, count in zip(leaves, classed(source, [0] * n_leaves), strict=True):
        stack.append(set(members))
        for _ in range(count):
            merges.append(stack[-2:])
            stack[-2:] = [stack[-2] | stack[-1]]

    expected = [len(each) for each in leaves if len(each) > 1], [0] * n_leaves, [0] * len(merges)
    if kind == 0:
        values = iter([value for each in expected for value in classed(source, each)])
    else:
        (unit,) = struct.unpack("<d", source.read(8))
        planes = source.planes(4, sum(map(len, expected)))
        values = (unit * as_float(bits, "I", "f") for bits in planes)
    assert not source.read()
    inner = [next(values) if len(each) > 1 else 0 for each in leaves]
    rows = [(each, w, 2 * w + next(values)) for each, w in zip(leaves, inner, strict=True)]
    return rows, [(*pair, next(values)) for pair in merges]


def decode_strengths(section, stored, leaves):
    """`stored` has each node's stored degree, and `leaves` is as `decode_tree` gives it."""
    if section[0] == 1:
        return decode_weights(section[1:], len(stored))
    hubs, expected = [], {}
    for members, _, volume in leaves:
        hubs.append(max(sorted(members), key=stored.__getitem__))
        total = sum(stored[node] for node in members)
        rate = (volume - total) / max(total, 1)
        expected |= {node: int(rate * stored[node]) for node in members if node != hubs[-1]}
    excess = classed(Columns(section[1:]), [expected[node] for node in sorted(expected)])
    strengths = {node: stored[node] + x for node, x in zip(sorted(expected), excess, strict=True)}
    for hub, (members, _, volume) in zip(hubs, leaves, strict=True):
        strengths[hub] = volume - sum(strengths[node] for node in members if node != hub)
    return [strengths[node] for node in range(len(stored))]
