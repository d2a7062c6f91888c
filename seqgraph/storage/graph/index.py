"""The counts at the start of a graph section, and the index by which kernels find its parts.

The index is one record of a fixed size, filled when the section is opened: counts, positions, and
the decoding tables that the stored model stands for. Nothing in it grows with the graph.
"""

import struct
from typing import Any, NamedTuple, Self

import numpy as np

from seqgraph.limits import MAX_CELLS, MAX_K, MAX_NODES
from seqgraph.storage.codecs.ans import N_STATES
from seqgraph.storage.codecs.bits import n_words, width_for
from seqgraph.storage.codecs.planes import OFFSET_FIELDS, plane_fields
from seqgraph.storage.container import require
from seqgraph.storage.graph.row_model import ALPHABETS

MAX_TIERS = 3
MAX_DIGITS = 32
ABSENT = -1

_MAX_PLANES = MAX_TIERS * (2 + MAX_DIGITS) + 1

Index = Any
"""A record of dtype INDEX. Python hands it to a kernel as an array of one, which is quicker."""

INDEX = np.dtype(
    [
        ("n_nodes", np.int64),
        ("n_cells", np.int64),
        ("n_edges", np.int64),
        ("n_loops", np.int64),
        ("k", np.int64),
        ("directed", np.int64),
        ("oriented", np.int64),  # whether rows hold directions
        ("node_width", np.int64),
        ("loop_bitmap", np.int64),  # whether loops are a bit per node rather than a list
        # The bit at which each part starts.
        ("rows_at", np.int64),
        ("rows_end", np.int64),
        ("loops_at", np.int64),
        ("order_at", np.int64),
        *OFFSET_FIELDS,
        *plane_fields(_MAX_PLANES),
        # Per tier: its lowest serial, its two planes or ABSENT, and its number of digit planes.
        ("tier_start", np.int64, MAX_TIERS + 1),
        ("later_plane", np.int64, MAX_TIERS),
        ("repeat_plane", np.int64, MAX_TIERS),
        ("n_digits", np.int64, MAX_TIERS),
        ("table", np.int32, len(ALPHABETS) * N_STATES),
    ]
)

UNDIRECTED, SYMMETRIC, ORIENTED = range(3)
"""The kinds of graph. A symmetric one is directed, but its rows need no directions."""

_FIELDS = struct.Struct(f"<{MAX_TIERS}I5I2Q")
SHAPE_WORDS = _FIELDS.size // 8


def order_bytes(n_nodes: int) -> int:
    """The size of the section's last part, the node of each serial; it belongs to the labels."""
    return 8 * n_words(n_nodes * width_for(n_nodes))


class Shape(NamedTuple):
    tier_sizes: list[int]
    n_cells: int
    n_edges: int
    n_loops: int
    k: int
    kind: int
    plane_bits: int
    row_bits: int

    @property
    def n_nodes(self) -> int:
        return sum(self.tier_sizes)

    @property
    def directed(self) -> bool:
        return self.kind != UNDIRECTED

    def pack(self) -> bytes:
        unused = [0] * (MAX_TIERS - len(self.tier_sizes))
        return _FIELDS.pack(*self.tier_sizes, *unused, *self[1:])

    @classmethod
    def unpack(cls, section: bytes | memoryview) -> Self:
        require(len(section) >= _FIELDS.size and len(section) % 8 == 0, "its graph is cut short")
        fields = _FIELDS.unpack_from(section)
        shape = cls([size for size in fields[:MAX_TIERS] if size], *fields[MAX_TIERS:])
        require(
            shape.n_loops <= shape.n_nodes <= MAX_NODES
            and shape.n_nodes <= shape.n_cells <= MAX_CELLS
            and shape.n_loops <= shape.n_edges <= shape.n_nodes**2
            and 1 <= shape.k <= MAX_K
            and shape.kind <= ORIENTED,
            "its counts are impossible",
        )
        return shape
