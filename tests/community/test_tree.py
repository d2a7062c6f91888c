from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seqgraph.community.tree import RELEASE_RANGE, Tree
from tests import oracles


@st.composite
def trees(draw):
    """Any forest with any weights, whose first merges make the groups. A leaf has two nodes."""
    random, n = np.random.default_rng(draw(st.integers(0, 9999))), draw(st.integers(1, 9))
    n_merges = max(n - draw(st.integers(1, 3)), 0)
    roots, children = list(range(n)), []
    for merge in range(n_merges):
        children.append([roots.pop(random.integers(len(roots))) for _ in range(2)])
        roots.append(n + merge)
    return Tree(
        leaves=np.tile(np.arange(n, dtype=np.int32), 2),
        volumes=random.lognormal(2, size=n),
        inner=random.random(n),
        children=np.int32(children).reshape(-1, 2),
        between=random.lognormal(size=n_merges),
        in_group=np.arange(n_merges) < draw(st.integers(0, n_merges)),
        resolution=draw(st.sampled_from([0.3, 1.0, 3.0])),
    )


def leaves_under(tree):
    clusters = [{leaf} for leaf in range(tree.n_leaves)]
    for left, right in tree.children:
        clusters.append(clusters[left] | clusters[right])
    return clusters


def is_cut(tree, merged):
    """A merge is made only if those below it are."""
    return np.append(np.ones(tree.n_leaves, bool), merged)[tree.children[merged]].all()


def all_cuts(tree):
    choices = (np.array(each, bool) for each in product([0, 1], repeat=len(tree.children)))
    return [merged for merged in choices if is_cut(tree, merged)]


def communities(tree, merged):
    """Each leaf's largest cluster that is made."""
    clusters, found = leaves_under(tree), np.arange(tree.n_leaves)
    for cluster in tree.n_leaves + np.flatnonzero(merged):
        found[list(clusters[cluster])] = cluster
    return found


def modularity(tree, merged, resolution):
    total, volumes = tree.volumes.sum(), np.bincount(communities(tree, merged), tree.volumes)
    inner = tree.inner.sum() + 2 * tree.between[merged].sum()
    return inner / total - resolution * np.square(volumes / total).sum()


@given(trees())
def test_a_resolution_gets_the_best_cut_that_nests_with_the_groups(tree):
    cuts = all_cuts(tree)
    for factor in (0.01, 0.1, 0.4, 1 - RELEASE_RANGE, 1.001, 1.5, 4, 30):
        resolution = factor * tree.resolution
        allowed = [
            merged
            for merged in cuts
            if (merged >= tree.in_group if factor < 1 else merged <= tree.in_group).all()
        ]
        best = max(allowed, key=lambda merged: modularity(tree, merged, resolution))
        assert (tree.resolutions >= resolution).tolist() == best.tolist()
        assert tree.modularity(resolution) == pytest.approx(modularity(tree, best, resolution))


@given(trees())
def test_every_resolution_gives_a_cut_and_the_trees_own_gives_the_groups(tree):
    assert all(is_cut(tree, tree.resolutions >= each) for each in tree.resolutions)
    assert np.array_equal(tree.resolutions >= tree.resolution, tree.in_group)


@given(trees())
def test_any_count_is_a_cut_that_takes_the_merges_of_highest_resolution(tree):
    for count in range(len(tree.roots()), tree.n_leaves + 1):
        merged = tree.merges_for(count)
        assert is_cut(tree, merged) and len(set(tree.cut(merged))) == count
        assert oracles.same_partition(tree.cut(merged), communities(tree, merged)[tree.leaves])
        assert (tree.resolutions[merged, None] >= tree.resolutions[~merged]).all()


@given(trees(), st.integers(0, 999))
def test_a_pruned_tree_has_the_cuts_above_its_leaves(tree, choice):
    cuts = all_cuts(tree)
    finer = [merged for merged in cuts if (merged <= tree.in_group).all()]
    lowest = finer[choice % len(finer)]
    pruned = tree.pruned(lowest)
    assert pruned.in_group.tolist() == tree.in_group[~lowest].tolist()
    for merged in (each for each in cuts if (each >= lowest).all()):
        rest = merged[~lowest]
        assert pruned.cut(rest).tolist() == tree.cut(merged).tolist()
        assert modularity(pruned, rest, 2) == pytest.approx(modularity(tree, merged, 2))


@given(trees(), st.integers(0, 99))
def test_sums_and_owners_cover_the_leaves_under_each_cluster(tree, seed):
    labels = np.random.default_rng(seed).integers(2, size=tree.n_leaves, dtype=np.int32)
    clusters = [list(each) for each in leaves_under(tree)]
    sums = [tree.volumes[each].sum() for each in clusters]
    assert tree.cluster_sums(tree.volumes) == pytest.approx(sums)
    owners = [labels[each[0]] if len(set(labels[each])) == 1 else -1 for each in clusters]
    assert tree.owners(labels).tolist() == owners
