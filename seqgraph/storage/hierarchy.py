"""The sections of the tree and of the strengths.

The tree is written in postfix order, each merge with the child first that the sequence reaches
first. The layout follows the tree, so the nodes, by their first copies, form long runs of one leaf,
and the next run is mostly of the next leaf. Resolutions are not stored: the weights imply them.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Bools, Float64s, Int32s, Int64s, sums_by
from seqgraph.community.partitions import first_members
from seqgraph.community.summary import Summary
from seqgraph.community.tree import Tree
from seqgraph.errors import DamagedFileError
from seqgraph.graph.subgraphs import in_order_of
from seqgraph.runtime.jit import kernel
from seqgraph.storage.codecs.columns import (
    ColumnReader,
    classed,
    deflated,
    unzigzag,
    varints,
    zigzag,
)
from seqgraph.storage.container import require
from seqgraph.storage.groups import read_shares, share_columns
from seqgraph.storage.weights import decode_weights, encode_weights, rounded

_KEPT_BITS = np.uint32(0xFFFFF000)
"""Of a float32 weight, 11 binary digits are kept, so it is within 0.025%."""

_TOLERANCE = 0.002
"""The share of all weight by which the tree may disagree with itself or with the summary."""

_DEGREES, _WEIGHTS = b"\0", b"\1"


def encode_tree(tree: Tree, order: Int32s) -> bytes:
    """`order` lists the nodes by their first copies."""
    met, n_leaves = tree.leaves.take(order), tree.n_leaves
    postfix = _postfix(tree, first_members(met))
    is_leaf = postfix < n_leaves
    leaves, merges = postfix[is_leaf], postfix[~is_leaf] - n_leaves
    starts = np.flatnonzero(np.diff(met, prepend=-1))
    runs = np.argsort(leaves)[met[starts]]
    shape = [
        np.diff(starts, append=len(met)) - 1,
        zigzag(np.diff(runs, prepend=-1) - 1),
        np.diff(np.flatnonzero(is_leaf), append=len(postfix)) - 1,
    ]
    sizes = np.bincount(met, minlength=n_leaves)[leaves]
    outer = np.maximum(tree.volumes - tree.inner, 0)[leaves]
    shares = [tree.inner[leaves][sizes > 1] / 2, outer, tree.between[merges]]
    columns = [each for numbers in shape for each in classed(numbers)]
    if whole := _whole_weights(shares, tree.unit):
        columns += [*classed(whole[0], sizes[sizes > 1]), *classed(whole[1]), *classed(whole[2])]
    else:
        columns += share_columns(_shortened(np.concatenate(shares), tree.unit))
    return deflated([varints([n_leaves, len(runs), not whole]), *columns])


def decode_tree(
    section: bytes | memoryview, order: Int32s, summary: Summary | None, resolution: float
) -> Tree:
    reader = ColumnReader(section, "its hierarchy cannot be decoded")
    n_leaves, n_runs, kind = reader.varints(3).tolist()
    reader.require(n_leaves <= n_runs <= len(order) and kind <= 1)
    leaves = np.empty(len(order), np.int32)
    leaves[order] = _read_runs(reader, n_runs, n_leaves, len(order))
    sizes = np.bincount(leaves, minlength=n_leaves)
    reader.require(sizes.all())
    children = _read_children(reader, n_leaves)

    counts = int(np.count_nonzero(sizes > 1)), n_leaves, len(children)
    values: list[NDArray[Any]]
    if kind:
        values = np.split(read_shares(reader, sum(counts)), np.cumsum(counts[:2]))
    else:
        values = [reader.classed(counts[0], sizes[sizes > 1]), *map(reader.classed, counts[1:])]
    reader.finish()
    reader.require(all((each >= 0).all() for each in values))
    unit = 2.0 ** (np.frexp(max(each.max(initial=0) for each in values))[1] - 1)
    inner = np.zeros(n_leaves)
    inner[sizes > 1] = values[0] / unit * 2
    volumes, between = inner + values[1] / unit, values[2] / unit

    tree = Tree(leaves, volumes, inner, children, between, np.empty(0, np.bool_), resolution, unit)
    return _with_groups(tree, summary)


def _postfix(tree: Tree, firsts: Int32s) -> Int32s:
    """All clusters, children before parents, and of two the one with the lower of `firsts`."""
    counts = (2 * tree.cluster_sums(np.ones(tree.n_leaves)) - 1).astype(np.int32)
    firsts = tree.cluster_minima(firsts)
    roots = tree.roots()[np.argsort(firsts[tree.roots()])]
    places = np.empty(len(counts), np.int32)
    places[roots] = np.cumsum(counts[roots]) - 1
    left, right = firsts[tree.children].T
    _place(np.where((left > right)[:, None], tree.children[:, ::-1], tree.children), counts, places)
    return in_order_of(places)


@kernel
def _place(children: Int32s, counts: Int32s, places: Int32s) -> None:
    """The second child ends just before its parent, and the first `counts` of it earlier."""
    first = len(places) - len(children)
    for merge in range(len(children) - 1, -1, -1):
        places[children[merge, 1]] = places[first + merge] - 1
        places[children[merge, 0]] = places[first + merge] - 1 - counts[children[merge, 1]]


def _whole_weights(shares: list[Float64s], unit: float) -> list[Float64s] | None:
    """The weights as whole numbers, if they are such but for the rounding of sums."""
    with np.errstate(over="ignore", under="ignore"):
        values = [each * unit for each in shares]
    whole = [np.rint(each) for each in values]
    exact, near = np.concatenate(values), np.concatenate(whole)
    fits = near.sum() < 2**52 and np.allclose(exact, near, rtol=1e-5, atol=1e-5 * min(unit, 1))
    return whole if fits else None


def _shortened(shares: Float64s, unit: float) -> Float64s:
    """The weights, rounded so that as shares of the largest they end in zeros."""
    digits = (shares / shares.max()).astype(np.float32).view(np.uint32)
    kept = (digits + (~_KEPT_BITS >> 1) & _KEPT_BITS).view(np.float32)
    with np.errstate(over="ignore", under="ignore"):
        return kept.astype(np.float64) * np.nan_to_num(shares.max() * unit)


def _read_runs(reader: ColumnReader, n_runs: int, n_leaves: int, n_nodes: int) -> Int64s:
    lengths, steps = reader.classed(n_runs) + 1, reader.classed(n_runs)
    reader.require((lengths <= n_nodes).all() and lengths.sum() == n_nodes)
    runs = np.cumsum(unzigzag(steps.view(np.uint64)) + 1) - 1
    reader.require(((runs >= 0) & (runs < n_leaves)).all())
    return np.repeat(runs, lengths)


def _read_children(reader: ColumnReader, n_leaves: int) -> Int32s:
    """A merge takes the top two of a stack: the last cluster, and the last at its own depth."""
    merges = reader.classed(n_leaves)
    reader.require((merges < n_leaves).all() and (np.cumsum(1 - merges) > 0).all())
    is_leaf = np.zeros(n_leaves + merges.sum(), np.bool_)
    is_leaf[np.cumsum(merges + 1) - merges - 1] = True
    clusters = np.where(is_leaf, np.cumsum(is_leaf), n_leaves + np.cumsum(~is_leaf)) - 1
    by_depth = in_order_of(np.cumsum(2 * is_leaf - 1))
    left = np.empty(len(is_leaf), np.int64)
    left[by_depth] = np.roll(by_depth, 1)
    places = np.flatnonzero(~is_leaf)
    return clusters[np.stack([left[places], places - 1], axis=1)].astype(np.int32)


def _with_groups(tree: Tree, summary: Summary | None) -> Tree:
    """Mark the merges inside groups. Each group must be a cluster, and weigh what that does."""
    mismatch = "its hierarchy does not match its groups"
    if summary is None:
        raise DamagedFileError(mismatch)
    of_leaves, n_groups = summary.groups[first_members(tree.leaves)], summary.weights.shape[0]
    require(np.array_equal(of_leaves.take(tree.leaves), summary.groups), mismatch)
    owners = tree.owners(of_leaves)[tree.n_leaves :]
    in_group: Bools = owners >= 0
    require(tree.n_leaves - np.count_nonzero(in_group) == n_groups, mismatch)

    inner = sums_by(of_leaves, tree.inner)
    inner += 2 * sums_by(owners[in_group], tree.between[in_group], n_groups)
    total, slack = tree.volumes.sum(), _TOLERANCE * tree.volumes.sum()
    with np.errstate(over="ignore"):
        stated = summary.weights.diagonal()
        overflowed = not total * tree.unit < np.finfo(np.float64).max / 2
        agrees = np.abs(inner - stated / tree.unit).sum() <= slack
    agrees &= abs(tree.inner.sum() + 2 * tree.between.sum() - total) <= slack
    require(agrees or overflowed, mismatch)
    return replace(tree, in_group=in_group)


def encode_strengths(strengths: Float64s, stored: Int64s, tree: Tree) -> bytes:
    """Degrees are written as their excess over the `stored` ones; a leaf's volume implies one."""
    with np.errstate(all="ignore"):
        missing, lacking = strengths - stored, _lacking(stored, tree)
        are_whole = (missing >= 0).all() and (missing == np.floor(missing)).all()
    if not (are_whole and np.array_equal(sums_by(tree.leaves, missing), lacking)):
        return _WEIGHTS + encode_weights(rounded(strengths))
    listed, expected = _expected_excess(stored, tree)
    return _DEGREES + deflated(classed(missing[listed], expected))


def decode_strengths(section: bytes | memoryview, stored: Int64s, tree: Tree | None) -> Float64s:
    message = "its strengths cannot be decoded"
    if section[:1] == _WEIGHTS:
        return decode_weights(section[1:], len(stored), message)
    if section[:1] != _DEGREES or tree is None or not (_lacking(stored, tree) >= 0).all():
        raise DamagedFileError(message)
    reader, (listed, expected) = ColumnReader(section[1:], message), _expected_excess(stored, tree)
    missing = np.zeros(len(stored))
    missing[listed] = reader.classed(len(expected), expected)
    reader.finish()
    rest = _lacking(stored, tree) - sums_by(tree.leaves, missing)
    reader.require((rest >= 0).all())
    missing[~listed] = rest.take(tree.leaves[~listed])
    return stored + missing


def _lacking(stored: Int64s, tree: Tree) -> Float64s:
    """What each leaf's volume has beyond the `stored` degrees; -1 if that is too large to count."""
    with np.errstate(over="ignore"):
        volumes = np.rint(tree.volumes * tree.unit)
    return np.where(volumes < 2**52, volumes - sums_by(tree.leaves, stored), -1)


def _expected_excess(stored: Int64s, tree: Tree) -> tuple[Bools, Float64s]:
    """All nodes but each leaf's first of the most stored edges, and their shares of its excess."""
    by_degree, listed = in_order_of(-stored), np.ones(len(stored), np.bool_)
    listed[by_degree[first_members(tree.leaves.take(by_degree))]] = False
    rates = _lacking(stored, tree) / np.maximum(sums_by(tree.leaves, stored), 1)
    return listed, (rates.take(tree.leaves) * stored)[listed]
