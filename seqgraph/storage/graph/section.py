"""Writing the graph section, and opening it: checked once, so that kernels need no bounds checks.

The nodes with a self-loop are a sorted list of their serials or, if shorter, a bit per node.
"""

from functools import cached_property

import numpy as np

from seqgraph.arrays import Int32s, Int64s, UInt64s
from seqgraph.runtime.jit import helper
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.linearization import BOTH, Linearization, sorted_edges
from seqgraph.storage.codecs import ans, bits
from seqgraph.storage.codecs.planes import PlaneSplitter, directory, encode_offsets, offsets_shape
from seqgraph.storage.container import require
from seqgraph.storage.graph.index import (
    INDEX,
    ORIENTED,
    SHAPE_WORDS,
    SYMMETRIC,
    UNDIRECTED,
    Index,
    Shape,
)
from seqgraph.storage.graph.row_model import ALPHABETS, BLOCK
from seqgraph.storage.graph.row_reader import MALFORMED, BlockCache, scan_rows
from seqgraph.storage.graph.row_writer import encode_rows, row_edges
from seqgraph.storage.graph.sequence import decode_sequence, encode_sequence, open_tiers

CACHE_BYTES = 4 << 20
"""The most that is kept of unpacked rows. Queries may keep twice as much of the sequence."""

REPEATED_EDGE = "it stores an edge twice, or between two copies of one node"


def encode_graph(linearization: Linearization) -> bytes:
    """The shape, then the parts in the order of docs/format.md."""
    n_nodes, sequence, edges = linearization.n_nodes, linearization.sequence, linearization.edges
    k, directed = int(linearization.k), linearization.directed

    keys = row_edges(edges, directed)
    oriented = directed and bool((keys & BOTH != BOTH).any())
    rows = encode_rows(keys, len(sequence), k, oriented)
    low_offsets, high_offsets = encode_offsets(rows.offsets, rows.n_bits)

    cells = encode_sequence(sequence, n_nodes)
    plane_bits = np.concatenate([*cells.planes, high_offsets])
    planes = bits.pack_bits(plane_bits)
    looped = cells.serials[sequence[edges[edges[:, 0] == edges[:, 1], 0]]]

    kind = ORIENTED if oriented else SYMMETRIC if directed else UNDIRECTED
    counts = (len(sequence), len(edges), len(looped), k, kind, len(plane_bits), rows.n_bits)
    loops = encode_loops(looped, n_nodes)
    order = bits.pack_fields(cells.order, bits.width_for(n_nodes))
    parts = [rows.model, planes, *directory(planes), low_offsets, rows.stream, loops, order]
    return Shape(cells.tier_sizes, *counts).pack() + np.concatenate(parts).tobytes()


class GraphSection:
    """The graph in a section, with nodes as numbers. The section's bytes are never copied.

    Opening checks all but the rows, which the groups and their hierarchy do not need.
    """

    def __init__(self, section: bytes | memoryview) -> None:
        self.shape = Shape.unpack(section)
        self.words = np.frombuffer(section, dtype=np.uint64)  # read-only, mapped or not
        self.indexes = np.zeros(1, dtype=INDEX)
        self._index = self.indexes.view(np.recarray)[0]
        _fill_index(self._index, self.words, self.shape)
        self.looped = decode_loops(self.words, self._index)

    @cached_property
    def cache(self) -> BlockCache:
        """Decode every row to check it, and keep the first blocks. Queries must ask for this first.

        It never changes, so threads share it without a lock.
        """
        room = min(CACHE_BYTES // 2, self.shape.n_cells + self.shape.n_edges)
        return self._scan(n_listed=0, cache_room=room)[1]

    def serials(self) -> Int32s:
        """Each node's serial."""
        serials = np.empty(self.shape.n_nodes, dtype=np.int32)
        serials[self._order()] = np.arange(len(serials), dtype=np.int32)
        return serials

    def cell_serials(self) -> Int32s:
        return decode_sequence(self.words, self._index)

    def sequence(self) -> Int32s:
        return self._order().astype(np.int32)[self.cell_serials()]

    def decode(self) -> Linearization:
        shape, sequence = self.shape, self.sequence()
        looped = self._order()[self.looped]
        require(shape.n_edges <= shape.n_cells * (2 * shape.k + 1), "its edges are miscounted")
        edges, _ = self._scan(n_listed=shape.n_edges - shape.n_loops, cache_room=0)
        edges = sorted_edges(sequence, edges, looped)

        ends = sequence[edges].astype(np.int64)
        require(np.count_nonzero(ends[:, 0] == ends[:, 1]) == shape.n_loops, REPEATED_EDGE)
        first, second = ends.T if shape.directed else (np.minimum(*ends.T), np.maximum(*ends.T))
        require(np.diff(np.sort(first << 32 | second)).all(), REPEATED_EDGE)
        return Linearization(shape.n_nodes, sequence, edges, shape.k, shape.directed)

    def _order(self) -> Int64s:
        n_nodes, start = self.shape.n_nodes, int(self._index.order_at)
        order = bits.unpack_fields(self.words, start, n_nodes, bits.width_for(n_nodes))
        named = np.zeros(1 << bits.width_for(n_nodes), dtype=np.bool_)
        named[order] = True
        require(named[:n_nodes].all(), "two nodes share a label")
        return order

    def _scan(self, n_listed: int, cache_room: int) -> tuple[Int32s, BlockCache]:
        edges = np.empty((n_listed, 2), dtype=np.int32)
        unpacked = np.empty(cache_room, dtype=np.uint16)
        starts = np.zeros(min(cache_room, self.shape.n_cells) // BLOCK + 2, dtype=np.int32)
        n_edges, n_cached = interruptibly(
            lambda: scan_rows(self.words, self.indexes, edges, unpacked, starts)
        )
        require(n_edges != MALFORMED, "its edges cannot be decoded")
        require(n_edges + self.shape.n_loops == self.shape.n_edges, "its edges are miscounted")
        return edges, BlockCache(unpacked, starts[: n_cached + 1])


def _fill_index(index: Index, words: UInt64s, shape: Shape) -> None:
    """Find every part and check all that rank and select rely on."""
    n_blocks = -(-shape.n_cells // BLOCK)
    offset_width, offset_plane_length = offsets_shape(n_blocks, shape.row_bits)
    require(offset_width < 32, "its blocks are too long")
    node_width = bits.width_for(shape.n_nodes)
    index.n_nodes, index.n_cells = shape.n_nodes, shape.n_cells
    index.n_edges, index.n_loops = shape.n_edges, shape.n_loops
    index.k, index.node_width, index.offset_width = shape.k, node_width, offset_width
    index.directed, index.oriented = shape.directed, shape.kind == ORIENTED
    index.loop_bitmap, loop_bits = loops_shape(shape.n_loops, shape.n_nodes)
    end = SHAPE_WORDS + ans.read_model(words[SHAPE_WORDS:], ALPHABETS, index.table)

    def take(part: str, n_bits: int) -> UInt64s:
        nonlocal end
        start, end = end, end + bits.n_words(n_bits)
        require(end <= len(words), "its graph is cut short")
        index[part] = 64 * start
        return words[start:end]

    planes = take("planes_at", shape.plane_bits)
    for part, counts in zip(("coarse_counts_at", "fine_counts_at"), directory(planes), strict=True):
        require(
            np.array_equal(take(part, 64 * len(counts)), counts), "its index of bit counts is wrong"
        )
    take("offsets_at", n_blocks * offset_width)
    take("rows_at", shape.row_bits)
    take("loops_at", loop_bits)
    take("order_at", shape.n_nodes * node_width)
    require(end == len(words), "its graph is too long")
    index.rows_end = index.rows_at + shape.row_bits

    splitter = PlaneSplitter(planes, shape.plane_bits, index)
    open_tiers(splitter, shape.tier_sizes, index)
    index.offset_plane, n_offsets = splitter.cut(offset_plane_length)
    require(n_offsets == n_blocks, "its blocks are miscounted")
    splitter.finish()


def loops_shape(n_loops: int, n_nodes: int) -> tuple[bool, int]:
    """Whether the loops are a bitmap, and the bits that they take."""
    listed = n_loops * bits.width_for(n_nodes)
    return listed > n_nodes, min(listed, n_nodes)


def encode_loops(serials: Int32s, n_nodes: int) -> UInt64s:
    if loops_shape(len(serials), n_nodes)[0]:
        return bits.pack_bits(np.bincount(serials, minlength=n_nodes) > 0)
    return bits.pack_fields(np.sort(serials), bits.width_for(n_nodes))


def decode_loops(words: UInt64s, index: Index) -> Int64s:
    """The serials of the looped nodes, checked."""
    start, n_nodes, n_loops = int(index.loops_at), int(index.n_nodes), int(index.n_loops)
    if index.loop_bitmap:
        serials = np.flatnonzero(bits.unpack_bits(words, start, n_nodes))
    else:
        serials = bits.unpack_fields(words, start, n_loops, int(index.node_width))
    rising = (np.diff(serials, append=n_nodes) > 0).all()
    require(len(serials) == n_loops and rising, "its self-loops are miscounted or out of order")
    return serials


@helper
def has_loop(words: UInt64s, index: Index, serial: int) -> bool:
    if index.loop_bitmap:
        return bits.read_bits(words, index.loops_at + serial, 1) == 1
    low, high = 0, index.n_loops
    while low < high:
        middle = (low + high) >> 1
        found = bits.read_bits(words, index.loops_at + middle * index.node_width, index.node_width)
        if found == serial:
            return True
        low, high = (middle + 1, high) if found < serial else (low, middle)
    return False
