"""The tree of nested groups, and its cuts by resolution and by number of communities."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from seqgraph.arrays import Bools, Float64s, Int32s, Int64s, sums_by
from seqgraph.community.partitions import (
    first_members,
    modularity_of_sums,
    numbered_by_size,
    renumbered,
)
from seqgraph.community.summary import Summary, between_groups, merge_into
from seqgraph.errors import ParameterError
from seqgraph.graph.subgraphs import spanning_forest
from seqgraph.runtime.jit import kernel

RELEASE_RANGE = 0.2
"""Merges that the detector refused come in one by one, as the resolution falls by this share."""

_BISECTIONS, _FIRST_STEP = 18, 2.0**32


@dataclass(frozen=True, eq=False)
class Tree:
    """A binary tree over each connected component, whose leaves are small groups of nodes.

    Node ``u`` of the graph is in leaf ``leaves[u]``. With L leaves, merge ``m`` makes cluster
    ``L + m`` of the two earlier clusters ``children[m]``, whose edges weigh ``between[m]``. The
    merges that are `in_group` make the groups, which were found at `resolution`.

    A leaf has its strength in `volumes`, and the part of it that stays inside in `inner`. All
    weights are multiples of `unit`.
    """

    leaves: Int32s
    volumes: Float64s
    inner: Float64s
    children: Int32s
    between: Float64s
    in_group: Bools
    resolution: float
    unit: float = 1.0

    @property
    def n_leaves(self) -> int:
        return len(self.volumes)

    def cluster_sums(self, of_leaves: Float64s) -> Float64s:
        """For each cluster, the sum of a value over its leaves."""
        sums = np.concatenate([of_leaves, np.zeros(len(self.children))])
        _add_up(self.children, sums)
        return sums

    def cluster_minima(self, of_leaves: Int32s) -> Int32s:
        """For each cluster, the least value among its leaves."""
        minima = np.concatenate([of_leaves, np.empty(len(self.children), np.int32)])
        _pass_up_least(self.children, minima)
        return minima

    def owners(self, of_leaves: Int32s) -> Int32s:
        """For each cluster, the community that has all its leaves, or -1."""
        least = self.cluster_minima(of_leaves)
        return np.where(least == -self.cluster_minima(-of_leaves), least, -1)

    def roots(self) -> Int64s:
        """The clusters that are whole components."""
        n_clusters = self.n_leaves + len(self.children)
        return np.flatnonzero(np.bincount(self.children.ravel(), minlength=n_clusters) == 0)

    @cached_property
    def resolutions(self) -> Float64s:
        """For each merge, the highest resolution at which it is made. None exceeds a child's.

        A resolution gets the cut of highest modularity among those that keep the groups whole, if
        it is lower than theirs, or apart, if it is higher.
        """
        total, n_leaves = self.volumes.sum() or 1, self.n_leaves
        expected = self.cluster_sums(self.volumes / total)[self.children].prod(axis=1)
        pooled = np.maximum(self.children - n_leaves, -1)
        pooled[self.in_group.take(pooled) != self.in_group[:, None]] = -1
        best = np.ones(len(pooled))
        _bisect_resolutions(pooled, self.between / total, expected, np.empty(len(best)), best)

        above = np.flatnonzero(~self.in_group)
        above = above[np.argsort(-best[above], kind="stable")]
        shares = np.arange(1, len(above) + 1) / (len(above) + 1)
        best[above] = np.minimum(best[above], self.resolution * (1 - RELEASE_RANGE * shares))
        return np.where(self.in_group, np.maximum(best, self.resolution), best)

    def communities(self, merged: Bools) -> Int32s:
        """Each leaf's community, numbered from 0, once the `merged` merges are made."""
        return renumbered(self._lowest_leaves(merged)[: self.n_leaves])

    def cut(self, merged: Bools) -> Int32s:
        """Each node's community, numbered from the largest down."""
        return numbered_by_size(self.communities(merged).take(self.leaves))

    def pruned(self, merged: Bools) -> Self:
        """The tree whose leaves are the communities of a cut, in which no groups merge."""
        lowest, kept = self._lowest_leaves(merged), np.flatnonzero(~merged)
        numbers = renumbered(lowest[: self.n_leaves])
        made, count = lowest[self.n_leaves :][merged], numbers.max(initial=-1) + 1
        inner = sums_by(numbers, self.inner) + 2 * sums_by(
            numbers[made], self.between[merged], count
        )
        clusters = numbers.take(lowest, mode="clip")
        clusters[self.n_leaves + kept] = count + np.arange(len(kept))
        return replace(
            self,
            leaves=numbers.take(self.leaves),
            volumes=sums_by(numbers, self.volumes),
            inner=inner,
            children=clusters[self.children[kept]],
            between=self.between[kept],
            in_group=self.in_group[kept],
        )

    def merge_order(self) -> Int64s:
        """The merges by falling resolution, children before their parents."""
        return np.argsort(-self.resolutions, kind="stable")

    def merges_for(self, count: int) -> Bools:
        """The merges that leave `count` communities, which is no fewer than the components."""
        merged = np.zeros(len(self.children), np.bool_)
        merged[self.merge_order()[: self.n_leaves - count]] = True
        return merged

    def doublings(self) -> Float64s:
        """The groups' resolution times the powers of two, from the components to the leaves."""
        exponents = np.log2(np.append(self.resolutions, self.resolution)) - np.log2(self.resolution)
        last = np.floor(exponents.max()) + self.in_group.any()
        steps = np.arange(np.floor(exponents.min()), last + 1).astype(int)
        with np.errstate(over="ignore"):
            resolutions = np.ldexp(self.resolution, steps)
        return resolutions[(resolutions > 0) & (resolutions < np.inf)]

    def modularity(self, resolution: float) -> float:
        """That of the cut at `resolution`, on the graph that the tree was built on."""
        merged = self.resolutions >= resolution
        inner = self.inner.sum() + 2 * self.between[merged].sum()
        return modularity_of_sums(
            inner, sums_by(self.communities(merged), self.volumes), resolution
        )

    def _lowest_leaves(self, merged: Bools) -> Int32s:
        parents = np.repeat(self.n_leaves + np.flatnonzero(merged).astype(np.int32), 2)
        n_clusters = self.n_leaves + len(merged)
        return spanning_forest(n_clusters, parents, self.children[merged].ravel())[1]


def cut_into(tree: Tree, summary: Summary, count: int) -> Int32s:
    """Exactly `count` communities, numbered from the largest down.

    More than the groups are a cut of the tree. Fewer are merged on the `summary`, since the top of
    the tree, like modularity at a low resolution, parts one large community from a few small ones.
    """
    if not 1 <= count <= tree.n_leaves:
        raise ParameterError(
            f"n_communities must be from {min(tree.n_leaves, 1)} to {tree.n_leaves:,}, the number "
            f"of leaves in this graph's hierarchy, not {count:,}"
        )
    if count >= summary.weights.shape[0]:
        return tree.cut(tree.merges_for(count))
    firsts = first_members(tree.leaves)
    summary = numbered_as_met(summary, firsts)
    volumes = sums_by(summary.groups[firsts], tree.volumes)
    merged = merge_into(summary, volumes, count)
    if merged.max() >= count:
        return _pooled(tree, summary, merged, volumes, count)
    return numbered_by_size(merged.take(summary.groups))


def numbered_as_met(summary: Summary, nodes: Int32s) -> Summary:
    """The same summary, with the groups in the order in which `nodes` first reach them.

    Choices among equals go by number, so this makes them independent of the user's order of nodes.
    """
    order = np.argsort(first_members(summary.groups.take(nodes)))
    weights = summary.weights[order][:, order]
    weights.sort_indices()
    return Summary(np.argsort(order).astype(np.int32).take(summary.groups), weights)


def _pooled(
    tree: Tree, summary: Summary, components: Int32s, volumes: Float64s, count: int
) -> Int32s:
    """Fewer communities than there are `components` of the groups.

    A component gets its share of them by volume, rounded down. Those that get none are dealt out,
    the largest first, to the communities that remain, of which there is always one.
    """
    shares = sums_by(components, volumes) / (volumes.sum() or 1)
    order = np.argsort(-shares, kind="stable")
    quotas = np.floor(count * shares[order[: count - 1]]).astype(np.int64)
    small = order[np.count_nonzero(quotas) :]
    wanted = min(int(quotas.sum()), count - 1) + len(small)
    communities = cut_into(tree, summary, min(wanted, tree.n_leaves))

    turns = np.full(len(order), -1)
    turns[small] = np.arange(len(small))
    turns = turns[components].take(summary.groups)
    n_left = count - np.count_nonzero(np.bincount(communities[turns < 0]))
    return numbered_by_size(np.where(turns < 0, n_left + communities, turns % n_left))


def weights_of_cut(
    tree: Tree, summary: Summary, communities: Int32s
) -> tuple[sparse.csr_array, float]:
    """The weight that is known within and between some `communities`, each a union of leaves.

    Also the known share of all weight that is not on the diagonal. The tree knows the weight
    between two clusters that it merges, and the `summary` between the groups that it lists.
    """
    count = communities.max(initial=-1) + 1
    of_leaves = communities[first_members(tree.leaves)]
    owners = tree.owners(of_leaves)[tree.children]
    known = (owners >= 0).all(axis=1)
    # Merges of whole groups count here, or in the summary, whichever knows more.
    inside, above = (
        sparse.coo_array((tree.between[which], tuple(owners[which].T)), (count, count)).tocsr()
        for which in (known & tree.in_group, known & ~tree.in_group)
    )
    own = sparse.diags_array(sums_by(of_leaves, tree.inner, count), shape=(count, count))
    shares = summary.weights.copy()
    with np.errstate(over="ignore"):
        shares.data = np.clip(shares.data / tree.unit, 0, tree.volumes.sum())
        listed = between_groups(summary._replace(weights=shares), communities)
        weights = (own + inside + inside.T + listed.maximum(above + above.T)).tocsr()
        outer, total = weights.sum() - weights.trace(), tree.volumes.sum() - weights.trace()
        weights.data = np.nan_to_num(weights.data * tree.unit)
    weights.eliminate_zeros()
    return weights, 1.0 if total - outer <= 1e-3 * tree.volumes.sum() else float(outer / total)


@kernel
def _pass_up_least(children: Int32s, minima: Int32s) -> None:
    first = len(minima) - len(children)
    for merge in range(len(children)):
        minima[first + merge] = min(minima[children[merge, 0]], minima[children[merge, 1]])


@kernel
def _add_up(children: Int32s, sums: Float64s) -> None:
    first = len(sums) - len(children)
    for merge in range(len(children)):
        sums[first + merge] = sums[children[merge, 0]] + sums[children[merge, 1]]


@kernel
def _bisect_resolutions(
    below: Int32s, observed: Float64s, expected: Float64s, gains: Float64s, resolutions: Float64s
) -> None:
    """Isotonic regression of observed / expected on a tree, by bisection of all merges at once.

    `below` holds each merge's two child merges, or -1. A child that still has its parent's trial
    resolution is decided with it: the parent pays for the child's loss, and forces it if it gains.
    """
    step = _FIRST_STEP
    for _ in range(_BISECTIONS):
        for merge in range(len(below)):
            gain = observed[merge] - resolutions[merge] * expected[merge]
            for side in range(2):
                child = below[merge, side]
                if child >= 0 and resolutions[child] == resolutions[merge]:
                    gain += min(gains[child], 0.0)
            gains[merge] = gain
        for merge in range(len(below) - 1, -1, -1):
            for side in range(2):
                child = below[merge, side]
                if child >= 0 and resolutions[child] == resolutions[merge]:
                    gains[child] = max(gains[child], gains[merge])
            resolutions[merge] *= step if gains[merge] >= 0 else 1 / step
        step = np.sqrt(step)
