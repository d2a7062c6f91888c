"""The order of a SeqGraph's cells: a doubly linked list of short arrays.

An insertion or deletion shifts the cells of one segment and no other. A cell keeps its id while it
shifts, so nothing that points to it has to change.
"""

from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Int32s, Records
from seqgraph.runtime.jit import helper

NOWHERE = -1
"""No cell, node or segment. As an index it finds a blank last row, which spares many branches."""

SEGMENT_SIZE = 64

_PLACE = np.dtype([("segment", np.int32), ("offset", np.int32)])
_SEGMENT = np.dtype([("count", np.int32), ("previous", np.int32), ("next", np.int32)])


class Order(NamedTuple):
    """Segment ``s`` holds the cells ``slots[s, :segments[s].count]``; segment 0 comes first.

    With M slots a segment, each holds fewer than M cells, any two neighbours hold more than M/2
    together, and only a sole segment is empty. Unused segments are chained from the last row.
    """

    places: Records
    segments: Records
    slots: Int32s


def build_order(cells: Int32s, capacity: int, segment_size: int) -> Order:
    """Line up `cells`, whose ids lie below `capacity`, in half-full segments."""
    fill = segment_size // 2
    used = max(1, -(-len(cells) // fill))
    total = 4 * capacity // segment_size + 3

    segments = np.zeros(total + 1, _SEGMENT)
    segments["previous"] = np.arange(-1, total)
    segments["next"] = np.arange(1, total + 2)
    segments["next"][[used - 1, NOWHERE]] = NOWHERE, used
    segments["count"][:used] = np.minimum(fill, len(cells) - fill * np.arange(used))

    segment, offset = np.divmod(np.arange(len(cells), dtype=np.int32), fill)
    slots = np.zeros((total, segment_size), np.int32)
    slots[segment, offset] = cells
    places = np.zeros(capacity, _PLACE)
    places["segment"][cells], places["offset"][cells] = segment, offset
    return Order(places, segments, slots)


def cells_in_order(order: Order) -> Int32s:
    """The ids of all cells, first to last."""
    following = order.segments["next"].tolist()
    chain = [0]
    while following[chain[-1]] != NOWHERE:
        chain.append(following[chain[-1]])
    filled = np.arange(order.slots.shape[1]) < order.segments["count"][chain, None]
    return order.slots[chain][filled]


@helper
def place_after(order: Order, cell: int, anchor: int) -> None:
    """Put `cell` right behind `anchor`, or first if that is NOWHERE."""
    segment, offset = 0, 0
    if anchor != NOWHERE:
        segment, offset = order.places[anchor].segment, order.places[anchor].offset + 1
    count = order.segments[segment].count
    for later in range(count, offset, -1):
        _put(order, order.slots[segment, later - 1], segment, later)
    _put(order, cell, segment, offset)
    order.segments[segment].count = count + 1
    if count + 1 == order.slots.shape[1]:
        _split(order, segment)


@helper
def take_out(order: Order, cell: int) -> None:
    """Close the sequence over `cell`."""
    segment = order.places[cell].segment
    count = order.segments[segment].count - 1
    for later in range(order.places[cell].offset, count):
        _put(order, order.slots[segment, later + 1], segment, later)
    order.segments[segment].count = count

    room = order.slots.shape[1] // 2 - count
    left, right = order.segments[segment].previous, order.segments[segment].next
    if left != NOWHERE and (count == 0 or order.segments[left].count <= room):
        _absorb_next(order, left)
    elif right != NOWHERE and (count == 0 or order.segments[right].count <= room):
        _absorb_next(order, segment)


@helper
def look_around(order: Order, cell: int, window: Int32s) -> None:
    """Fill `window` with `cell` in its middle and the cells on either side, then NOWHERE."""
    middle = len(window) // 2
    segment, offset = order.places[cell].segment, order.places[cell].offset - middle
    while offset < 0 and order.segments[segment].previous != NOWHERE:
        segment = order.segments[segment].previous
        offset += order.segments[segment].count
    for index in range(len(window)):
        if segment != NOWHERE and offset == order.segments[segment].count:
            segment, offset = order.segments[segment].next, 0
        window[index] = order.slots[segment, offset] if min(segment, offset) >= 0 else NOWHERE
        offset += 1


@helper
def distance(order: Order, cell: int, other: int, limit: int) -> int:
    """How far `other` lies behind `cell`, negative if before it; past `limit`, ``limit + 1``."""
    target = order.places[other].segment
    start = order.places[other].offset - order.places[cell].offset

    segment, steps = order.places[cell].segment, start
    while segment != target and segment != NOWHERE and steps <= limit:
        steps += order.segments[segment].count
        segment = order.segments[segment].next
    if segment != target:
        segment, steps = order.places[cell].segment, start
        while segment != target and segment != 0 and steps >= -limit:
            segment = order.segments[segment].previous
            steps -= order.segments[segment].count
    return steps if segment == target and abs(steps) <= limit else limit + 1


@helper
def _put(order: Order, cell: int, segment: int, offset: int) -> None:
    order.slots[segment, offset] = cell
    order.places[cell].segment = segment
    order.places[cell].offset = offset


@helper
def _split(order: Order, segment: int) -> None:
    segments, half = order.segments, order.slots.shape[1] // 2
    fresh = segments[NOWHERE].next
    segments[NOWHERE].next = segments[fresh].next
    for offset in range(half):
        _put(order, order.slots[segment, half + offset], fresh, offset)
    segments[segment].count = segments[fresh].count = half
    segments[fresh].previous, segments[fresh].next = segment, segments[segment].next
    segments[segments[segment].next].previous = fresh
    segments[segment].next = fresh


@helper
def _absorb_next(order: Order, segment: int) -> None:
    segments = order.segments
    gone = segments[segment].next
    for offset in range(segments[gone].count):
        _put(order, order.slots[gone, offset], segment, segments[segment].count + offset)
    segments[segment].count += segments[gone].count
    segments[segment].next = segments[gone].next
    segments[segments[gone].next].previous = segment
    segments[gone].next = segments[NOWHERE].next
    segments[NOWHERE].next = gone
