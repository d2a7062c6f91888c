"""The default layout from the top: cut the graph into parts, share out the cells, and grow."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Bytes, Int32s, Int64s
from seqgraph.compressors.grown.connectors import Grouping, without_small_groups
from seqgraph.compressors.grown.growth import grow
from seqgraph.compressors.grown.leftovers import add_leftovers
from seqgraph.compressors.grown.parts import Part, Parts, cut_into_parts
from seqgraph.compressors.paper.journal import Search, start_search
from seqgraph.compressors.paper.search import reallocate
from seqgraph.compressors.preferences import HUB_SHARE
from seqgraph.graph.csr import CSR
from seqgraph.limits import MAX_CELLS
from seqgraph.sequence.cells import to_linearization
from seqgraph.sequence.linearization import Linearization, Piece, joined

HUB_COPY_SHARE = 0.95
"""The share of the spare cells that go to copies inside groups; the rest go to leftover edges."""

FEWEST_STEPS, EDGES_PER_STEP = 4096, 128

SMALLEST_SHARE = 0.25
"""A part that is searched gets a step for this share of its nodes, to repay setting it up."""


class Stages(NamedTuple):
    """Which of the optional stages run. Only the ablation switches any off."""

    groups: bool = True
    hub_edges: bool = True
    hub_copies: bool = True
    search: bool = True
    leftovers: bool = True


ALL_STAGES = Stages()


def grown_layout(
    graph: CSR,
    grouping: Grouping,
    k: int,
    length: int,
    seed: int,
    threads: int,
    stages: Stages = ALL_STAGES,
) -> Linearization:
    """A layout of at most `length` cells for an undirected simple graph with an edge."""

    def cut(whole_up_to: int) -> Parts:
        coarser = without_small_groups(grouping, whole_up_to)
        finer = grouping.groups if stages.groups and whole_up_to > k + 1 else None
        return cut_into_parts(graph, coarser, threads, HUB_SHARE * stages.hub_edges, finer)

    return layout_of_parts(cut, graph.degrees(), graph.induced, k, length, seed, stages)


def layout_of_parts(
    cut: Callable[[int], Parts],
    degrees: Int64s,
    induced: Callable[[Int32s], CSR],
    k: int,
    length: int,
    seed: int,
    stages: Stages = ALL_STAGES,
) -> Linearization:
    """The same for a graph that may lie elsewhere, as on a cluster.

    ``cut(size)`` gives its parts, with each component of up to `size` nodes as a single group.
    """
    copy_share = HUB_COPY_SHARE * stages.hub_copies
    parts = cut(k + 1 if stages.groups else length)
    if not (grown := grow_connected(parts, k, length, copy_share)):
        parts = cut(length)  # each connector costs a cell, so a short sequence is not cut by groups
        grown = grow_connected(parts, k, length, copy_share) or grow_rationed(parts, k, length)
    steps = step_budget(int(degrees.sum()) // 2) * stages.search
    layout = joined(len(degrees), k, refined(parts, grown, seed, steps))
    return add_leftovers(layout, degrees, induced, length) if stages.leftovers else layout


class Grown(NamedTuple):
    """A part's layout, and the preference for each edge that it stores."""

    layout: Linearization
    preferences: Bytes


def grow_connected(
    parts: Parts, k: int, length: int, copy_share: float = HUB_COPY_SHARE
) -> list[Grown] | None:
    """Grow with every repeat that connects a node, and as many copies of hubs as then fit.

    The result is None if those repeats alone pass the `length`.
    """
    sizes, demands = np.array(parts.map("growing", _size_and_demand)).T
    if (spare := length - int(sizes.sum())) < 0:
        return None
    copies, unlimited = int(copy_share * spare), np.full(len(sizes), MAX_CELLS)
    for attempt in range(4):
        grown = _grow_all(parts, k, unlimited, _shared_out(copies, demands))
        excess = sum(len(each.layout.sequence) for each in grown) - length
        if excess <= 0:
            return grown
        if copies == 0:
            break
        copies = max(copies - (2 * excess << attempt), 0) if attempt < 2 else 0
    return None


def grow_rationed(parts: Parts, k: int, length: int) -> list[Grown]:
    """Grow parts without guests, with too few cells to connect every node."""
    sizes, _ = np.array(parts.map("growing", _size_and_demand)).T
    none = np.zeros_like(sizes)
    needs = [len(each.layout.sequence) for each in _grow_all(parts, k, none + MAX_CELLS, none)]
    return _grow_all(parts, k, _shared_out(length - int(sizes.sum()), needs - sizes), none)


def _size_and_demand(part: Part) -> tuple[int, int]:
    return len(part.nodes), int(np.count_nonzero(part.graph.degrees() > 1)) + 1


def _grow_all(parts: Parts, k: int, repeats: Int64s, copies: Int64s) -> list[Grown]:
    return parts.map("growing", partial(_grow_part, k=k), repeats.tolist(), copies.tolist())


def _grow_part(part: Part, repeats: int, copies: int, *, k: int) -> Grown:
    return Grown(*grow(part.graph, k, len(part.nodes) + repeats, copies))


def _shared_out(total: int, demands: Int64s) -> Int64s:
    return np.diff(np.cumsum(demands) * total // max(demands.sum(), 1), prepend=0)


def step_budget(n_edges: int) -> int:
    """The steps that the search may take on a graph of `n_edges`."""
    return max(FEWEST_STEPS, n_edges // EDGES_PER_STEP)


def refined(parts: Parts, grown: list[Grown], seed: int, steps: int) -> list[Piece]:
    """Each part's layout after its share of the `steps` of a guarded search."""
    return parts.map(
        "searching", partial(_refined, seed=seed), grown, _shares(grown, steps).tolist()
    )


def _shares(grown: list[Grown], steps: int) -> Int64s:
    nodes = np.array([each.layout.n_nodes for each in grown])
    order = np.argsort([-len(each.layout.edges) for each in grown] / nodes, kind="stable")
    wanted = np.ceil(nodes[order] * max(SMALLEST_SHARE, steps / nodes.sum())).astype(np.int64)
    return np.diff(np.minimum(np.cumsum(wanted), steps), prepend=0)[np.argsort(order)]


def _refined(part: Part, grown: Grown, steps: int, *, seed: int) -> Piece:
    layout = grown.layout
    if steps:
        length = len(layout.sequence)
        search = start_search(part.graph, layout, grown.preferences, length, seed, guarded=True)
        reallocate(search, _strongest(search, layout.sequence, steps))
        layout = to_linearization(search.structure)
    return Piece(layout, part.nodes)


def _strongest(search: Search, sequence: Int32s, count: int) -> Int32s:
    """Of the nodes that a step could change, those whose copies are strongest together."""
    strengths = np.bincount(sequence, search.structure.cells["strength"][: len(sequence)])
    whole = search.tallies["kept"][:-1] == search.graph.degrees()
    strengths[whole & (search.structure.nodes["copies"] == 1)] = -1
    return np.sort(np.argsort(-strengths, kind="stable")[:count]).astype(np.int32)
