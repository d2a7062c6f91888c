"""Building the tree: split the groups at rising resolutions, and merge them at falling ones.

Levels lie a factor of two apart. Each is found by the Louvain method with the strengths of the
whole graph, so that it maximises the whole graph's modularity. The clusters that a level joins are
then merged two at a time, the most densely linked first.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bools, Float64s, Int32s, Int64s, UInt32s, sums_by
from seqgraph.community.louvain import louvain
from seqgraph.community.moves import Objective, shuffled
from seqgraph.community.network import LocalNetwork, Network
from seqgraph.community.partitions import contract, first_members, renumbered
from seqgraph.community.tree import Tree
from seqgraph.graph.csr import CSR
from seqgraph.graph.entries import entries, neighbor_at, weight_at
from seqgraph.graph.subgraphs import inner_edges
from seqgraph.runtime.jit import helper, kernel

USUAL_RESOLUTION = 16.0
"""Every tree reaches this resolution, and the levels up to it are refined together."""

LEAF_SIZE = 16
"""It goes on until a leaf has this many nodes on average, and 4 times that for the median node."""

_MAX_DOUBLINGS = 3
"""Groups are split at every third level or sooner. The levels between are merged from those."""

_VISITS_PER_NODE = 3


class Forest(NamedTuple):
    """Merges as in a ``Tree``, and for each of the clusters that they start from, its root."""

    children: Int32s
    between: Float64s
    roots: Int32s


class _Splits(NamedTuple):
    """The trees below the groups of one part, and the resolution of its leaves."""

    leaves: Int32s
    inner: Float64s
    forest: Forest
    resolution: float


def build_tree(
    graph: Network,
    strengths: Float64s,
    groups: Int32s,
    between: CSR,
    resolution: float,
    seed: int,
    unit: float = 1.0,
) -> Tree:
    """The tree around `groups`, which were found at `resolution`.

    `between` is the graph of the groups, without self-loops. `strengths` may count edges that
    `graph` lacks: only those inside groups are read. All weights are multiples of `unit`.
    """
    total = strengths.sum() or 1
    lowest = max(resolution, 1 / max(graph.degrees().sum(), 1))  # no community splits below this
    split = partial(_split_groups, resolution=lowest, total=total, seed=seed)
    parts = graph.map_parts("splitting groups", split, groups, groups, strengths)

    n_leaves = sum(len(part.inner) for _, part in parts)
    leaves, tops = np.empty(len(groups), np.int32), np.empty(between.n_nodes, np.int32)
    forests, first_leaf, first_merge = [], 0, n_leaves
    for members, part in parts:
        own = np.arange(first_leaf, first_leaf + len(part.inner), dtype=np.int32)
        forests.append(_placed(part.forest, own, first_merge))
        leaves[members] = first_leaf + part.leaves
        tops[groups.take(members)] = forests[-1].roots.take(part.leaves)
        first_leaf, first_merge = first_leaf + len(own), first_merge + len(part.forest.between)
    above = _merge_groups(between, sums_by(groups, strengths), resolution / total, seed)
    children, weights, _ = _joined([*forests, _placed(above, tops, first_merge)])

    inner = np.concatenate([np.empty(0), *(part.inner for _, part in parts)])
    in_group = np.arange(len(weights)) < first_merge - n_leaves
    volumes = sums_by(leaves, strengths)
    tree = Tree(leaves, volumes, inner, children, weights, in_group, resolution, unit)
    # The refinement leaves a few fragments, which would part only far past the finest level.
    finest = max((part.resolution for _, part in parts), default=resolution)
    return tree.pruned(tree.resolutions > 2 * finest)


def _split_groups(
    graph: CSR, groups: Int32s, strengths: Float64s, *, resolution: float, total: float, seed: int
) -> _Splits:
    """The trees below the groups of one part. Level i has 2^i times the resolution."""
    random, n_usual = np.random.default_rng(seed), _doublings(resolution, USUAL_RESOLUTION)

    def penalty(level: int) -> float:
        return resolution * 2.0**level / total

    blocks = _blocks(graph, strengths, penalty(n_usual + _MAX_DOUBLINGS), random)
    rest, volumes = contract(graph, blocks, loops=False), sums_by(blocks, strengths)
    levels, sizes = [renumbered(groups.take(first_members(blocks)))], np.bincount(blocks)
    while (depth := len(levels) - 1) < n_usual or not _is_fine(sums_by(levels[-1], sizes)):
        step = min(max(depth, 1), _MAX_DOUBLINGS, n_usual - depth if depth < n_usual else depth)
        penalties = [penalty(depth + 1 + each) for each in range(step)]
        levels += _finer_levels(LocalNetwork(rest), volumes, penalties, random)
        rest = inner_edges(rest, levels[-1])
    while len(levels) - 2 >= n_usual and _is_fine(sums_by(levels[-2], sizes)):
        levels.pop()

    refined = sorted({*range(1, n_usual + 1), len(levels) - 1})
    nested = [levels[each].take(blocks) for each in refined]
    finest = refined_together(
        graph, strengths, nested, list(map(penalty, refined)), random, n_usual - 1
    )
    leaves = LocalNetwork(graph).connected_groups(finest)
    contracted = contract(graph, leaves)
    in_leaves = first_members(levels[-1]).take(finest.take(first_members(leaves)))
    builder = _ForestBuilder(contracted, sums_by(leaves, strengths))
    for level in levels[-2::-1]:
        builder.merge(builder.of_roots(level.take(in_leaves)), whole=level is levels[0])
    inner = contracted.matrix().diagonal().astype(np.float64)
    return _Splits(leaves, inner, builder.forest(), penalty(len(levels) - 1) * total)


def _doublings(start: float, goal: float) -> int:
    return max(int(np.ceil(np.log2(goal / start))), 1)


def _blocks(graph: CSR, strengths: Float64s, penalty: float, random: np.random.Generator) -> Int32s:
    """Sets of nodes no larger than leaves. The levels are found on their far smaller graph."""
    while True:
        (blocks,) = LocalNetwork(graph).move(Objective(strengths, penalty), [random])
        if _is_fine(np.bincount(blocks)):
            return blocks
        penalty *= 2**_MAX_DOUBLINGS


def _is_fine(sizes: NDArray[Any]) -> bool:
    """Whether groups of these sizes are small enough for leaves."""
    mostly_small = 2 * sizes[sizes <= 4 * LEAF_SIZE].sum() >= sizes.sum()
    return bool(mostly_small and len(sizes) * LEAF_SIZE >= sizes.sum())


def _finer_levels(
    graph: Network, strengths: Float64s, penalties: list[float], random: np.random.Generator
) -> list[Int32s]:
    """A partition for each of the rising `penalties`. The others are merged from the finest."""
    groups = louvain(graph, strengths, penalties[-1], random)
    if len(penalties) == 1:
        return [groups]
    coarser = _finer_levels(
        graph.contract(groups), sums_by(groups, strengths), penalties[:-1], random
    )
    return [*(each.take(groups) for each in coarser), groups]


def refined_together(
    graph: CSR,
    strengths: Float64s,
    levels: list[Int32s],
    penalties: list[float],
    random: np.random.Generator,
    border_level: int = -1,
) -> Int32s:
    """Each node's finest group, after moves that raise the summed modularity of nested `levels`.

    A split that is best at one resolution cuts through communities of the next. Here a node gives
    up a little at the coarser level where that gains more at the finer ones. Only nodes on a border
    of the `border_level` are visited.
    """
    finest, firsts = levels[-1].copy(), first_members(levels[-1])
    volumes = [sums_by(level, strengths) for level in levels]
    offsets = np.cumsum([0, *map(len, volumes)], dtype=np.int32)
    ancestors = np.stack([level.take(firsts) for level in levels], axis=1) + offsets[:-1]
    state = _Levels(
        ancestors,
        ancestors[:, border_level].copy(),
        np.array(penalties),
        np.concatenate(volumes),
        np.zeros(offsets[-1]),
        np.empty(len(firsts) + 1, np.int32),
    )
    queue = shuffled(len(finest), random)
    _move_together(graph, strengths, finest, state, queue, np.ones(len(finest), np.bool_))
    return finest


class _Levels(NamedTuple):
    """``ancestors[g, i]`` is the cluster at level i that holds the finest group g.

    It indexes `volumes` and `links`. The links, which are 0 between moves, and `met` are scratch.
    `borders` is one level of it; a node moves only if it has a neighbour in another cluster there.
    """

    ancestors: Int32s
    borders: Int32s
    penalties: Float64s
    volumes: Float64s
    links: Float64s
    met: Int32s


@kernel
def _move_together(
    graph: CSR, strengths: Float64s, finest: Int32s, levels: _Levels, queue: UInt32s, queued: Bools
) -> None:
    ancestors, _, _, volumes, links, met = levels
    n, last = len(finest), ancestors.shape[1] - 1
    head, tail = 0, n
    while head < min(tail, _VISITS_PER_NODE * n):
        node, head, n_met = queue[head % n], head + 1, 0
        queued[node], home, strength = False, finest[node], strengths[node]
        if not _is_on_border(graph, node, finest, levels.borders):
            continue
        for entry in entries(graph, node):
            group = met[n_met] = finest[neighbor_at(graph, entry)]
            n_met += links[ancestors[group, last]] == 0
            links[ancestors[group, last]] += weight_at(graph, entry)
        for index in range(n_met):
            for level in range(last):
                links[ancestors[met[index], level]] += links[ancestors[met[index], last]]
        for level in range(last + 1):
            volumes[ancestors[home, level]] -= strength

        best, best_gain = home, _gain(levels, home, strength)
        for index in range(n_met):
            gain = _gain(levels, met[index], strength)
            if gain > best_gain:
                best, best_gain = met[index], gain
        for level in range(last + 1):
            volumes[ancestors[best, level]] += strength
            for index in range(n_met):
                links[ancestors[met[index], level]] = 0.0

        if best != home:
            finest[node] = best
            for entry in entries(graph, node):
                neighbor = neighbor_at(graph, entry)
                if not queued[neighbor] and finest[neighbor] != best:
                    queued[neighbor], queue[tail % n] = True, neighbor
                    tail += 1


@helper
def _is_on_border(graph: CSR, node: int, finest: Int32s, borders: Int32s) -> bool:
    own, others = borders[finest[node]], 0
    for entry in entries(graph, node):
        others += borders[finest[neighbor_at(graph, entry)]] != own
    return others > 0


@helper
def _gain(levels: _Levels, group: int, strength: float) -> float:
    gain = 0.0
    for level in range(len(levels.penalties)):
        cluster = levels.ancestors[group, level]
        gain += levels.links[cluster] - levels.penalties[level] * strength * levels.volumes[cluster]
    return gain


def _merge_groups(graph: CSR, volumes: Float64s, penalty: float, seed: int) -> Forest:
    """Halve the resolution until each component is one community."""
    random, builder = np.random.default_rng(seed), _ForestBuilder(graph, volumes)
    while len(builder.graph.indices):
        penalty = min(penalty, float(np.max(builder.densities(builder.graph)))) / 2
        builder.merge(louvain(LocalNetwork(builder.graph), builder.volumes, penalty, random))
    return builder.forest()


class _ForestBuilder:
    """Merges the nodes of a weighted graph level by level. `graph` is that of the current roots."""

    def __init__(self, graph: CSR, volumes: Float64s) -> None:
        self.graph, self.volumes = graph, volumes
        self._n_clusters = graph.n_nodes
        self._clusters = self._root_of = np.arange(graph.n_nodes, dtype=np.int32)
        self._forests: list[Forest] = []

    def of_roots(self, groups: Int32s) -> Int32s:
        """A partition of the first nodes, as one of the current roots."""
        return groups.take(first_members(self._root_of))

    def densities(self, graph: CSR) -> Float64s:
        """The weight of each entry over the volumes of its ends."""
        return graph.weights / self.volumes.take(graph.sources()) / self.volumes.take(graph.indices)

    def merge(self, groups: Int32s, *, whole: bool = False) -> None:
        """Merge the roots in each connected piece of `groups`, or in each `whole` group."""
        inside = inner_edges(self.graph, groups)
        sources, n = inside.sources(), inside.n_nodes
        once = np.flatnonzero(sources < inside.indices)
        once = once[np.argsort(-self.densities(inside)[once], kind="stable")]
        edges: list[Any] = [sources[once], inside.indices[once], inside.weights[once].astype(float)]
        if whole:  # a sample of the edges may leave a group in pieces
            nodes = np.arange(n, dtype=np.int32)
            links: list[Any] = [first_members(groups).take(groups), nodes, np.zeros(n)]
            edges = [np.concatenate(each) for each in zip(edges, links, strict=True)]

        forest = agglomerate(n, *edges)
        partition = renumbered(forest.roots)
        self._forests.append(placed := _placed(forest, self._clusters, self._n_clusters))
        self._clusters = placed.roots.take(first_members(partition))
        self._n_clusters += len(forest.between)
        self._root_of = partition.take(self._root_of)
        self.graph = contract(self.graph, partition, loops=False)
        self.volumes = sums_by(partition, self.volumes)

    def forest(self) -> Forest:
        return _joined(self._forests)._replace(roots=self._clusters.take(self._root_of))


def _placed(forest: Forest, clusters: Int32s, first_merge: int) -> Forest:
    """`forest` within a larger one, where it starts from `clusters` and adds from `first_merge`."""
    numbers = np.append(clusters, first_merge + np.arange(len(forest.between), dtype=np.int32))
    return Forest(numbers[forest.children], forest.between, numbers[forest.roots])


def _joined(forests: list[Forest]) -> Forest:
    none = Forest(np.empty((0, 2), np.int32), np.empty(0), np.empty(0, np.int32))
    return Forest(*map(np.concatenate, zip(none, *forests, strict=True)))


def agglomerate(n_nodes: int, sources: Int32s, targets: Int32s, weights: Float64s) -> Forest:
    """Kruskal's method on edges in their given order. Each counts for the merge of its two ends."""
    nodes = np.arange(n_nodes, dtype=np.int32)
    forest = Forest(np.empty((n_nodes, 2), np.int32), np.zeros(n_nodes), nodes.copy())
    since, sizes = np.full(n_nodes, n_nodes), np.ones(n_nodes, np.int32)
    count = _agglomerate(sources, targets, weights, nodes, since, sizes, forest)
    return Forest(forest.children[:count], forest.between[:count], forest.roots)


@kernel
def _agglomerate(
    sources: Int32s,
    targets: Int32s,
    weights: Float64s,
    parents: Int32s,
    since: Int64s,
    sizes: Int32s,
    forest: Forest,
) -> int:
    """Union by size, where a node has had its parent `since` a merge. Paths stay as they are."""
    n, count = len(parents), 0
    for edge in range(len(sources)):
        one, other, merge = sources[edge], targets[edge], -1
        while one != other and min(since[one], since[other]) < n:
            if since[one] > since[other]:
                one, other = other, one
            one, merge = parents[one], since[one]
        if one != other:
            if sizes[one] < sizes[other]:
                one, other = other, one
            merge, count = count, count + 1
            forest.children[merge, 0] = forest.roots[one]
            forest.children[merge, 1] = forest.roots[other]
            forest.roots[one], parents[other], since[other] = n + merge, one, merge
            sizes[one] += sizes[other]
        if merge >= 0:
            forest.between[merge] += weights[edge]
    for node in range(n):
        root = node
        while parents[root] != root:
            root = parents[root]
        forest.roots[node] = forest.roots[root]
    return count
