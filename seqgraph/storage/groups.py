"""The group section: each node's group, and the summary of the weight within and between groups.

The sequence runs group by group, so in the order of their first copies the nodes form few *runs* of
one group. The groups' numbers are not stored: they follow from the groups' sizes.
"""

import numpy as np
from scipy import sparse

from seqgraph.arrays import Bytes, Float64s, Int32s, Int64s
from seqgraph.community.partitions import numbered_by_size
from seqgraph.community.summary import Summary
from seqgraph.sequence.linearization import by_first_copy
from seqgraph.storage.codecs.columns import ColumnReader, deflated, varints
from seqgraph.storage.weights import largest_magnitude

_WHOLE, _SHARES = range(2)


def encode_groups(summary: Summary, order: Int32s) -> bytes:
    """`order` lists the nodes by their first copies. Whole weights stay exact."""
    groups = numbered_by_size(summary.groups)
    runs, n_groups = _run_columns(groups.take(order)), int(groups.max(initial=-1)) + 1
    numbers = np.zeros(summary.weights.shape[0], dtype=np.int32)
    numbers[summary.groups] = groups

    entries = summary.weights.tocoo()
    rows, columns = numbers[entries.row], numbers[entries.col]
    upper = (rows <= columns) & (entries.data != 0)
    places = rows[upper].astype(np.int64) * n_groups + columns[upper]
    by_place = np.argsort(places)
    pattern = _pattern_columns(places[by_place], n_groups)
    weights = entries.data[upper][by_place].astype(np.float64)
    are_whole = ((weights >= 0) & (weights <= 2**53) & (weights == np.floor(weights))).all()
    kind, values = (_WHOLE, [varints(weights)]) if are_whole else (_SHARES, share_columns(weights))
    return deflated([varints([len(runs[0]), kind]), *map(varints, [*runs, *pattern]), *values])


def decode_groups(section: bytes | memoryview, order: Int32s) -> Summary:
    reader, n_nodes = ColumnReader(section, "its groups cannot be decoded"), len(order)
    n_runs, kind = reader.varints(2).tolist()
    reader.require(n_runs <= n_nodes and kind in (_WHOLE, _SHARES))
    groups = np.empty(n_nodes, dtype=np.int32)
    groups[order] = _read_runs(reader, n_runs, n_nodes)
    n_groups = int(groups.max(initial=-1)) + 1

    rows, columns = _read_pattern(reader, n_groups)
    values = read_shares(reader, len(rows)) if kind else reader.varints(len(rows)).astype(float)
    reader.finish()
    between = rows != columns
    ends = np.concatenate([[rows, columns], [columns[between], rows[between]]], axis=1)
    entries = np.concatenate([values, values[between]]), tuple(ends.astype(np.int32))
    weights = sparse.coo_array(entries, shape=(n_groups, n_groups)).tocsr()
    return Summary(numbered_by_size(groups), weights)


def _run_columns(met: Int32s) -> tuple[Int64s, Int64s]:
    """Each run's length less 1, and how many groups ago its own first appeared, or 0 if now."""
    starts = np.flatnonzero(np.diff(met, prepend=-1))
    in_turn = by_first_copy(met[starts])
    turns = np.empty(met.max(initial=-1) + 1, dtype=np.int64)
    turns[in_turn] = np.arange(len(in_turn))
    turns = turns[met[starts]]
    n_before = np.maximum.accumulate(np.concatenate([[0], turns + 1]))[:-1]
    return np.diff(starts, append=len(met)) - 1, n_before - turns


def _read_runs(reader: ColumnReader, n_runs: int, n_nodes: int) -> Int64s:
    lengths, ago = reader.varints(n_runs) + 1, reader.varints(n_runs)
    turns = np.cumsum(ago == 0) - np.maximum(ago - 1, 0) - 1
    reader.require((lengths <= n_nodes).all() and lengths.sum() == n_nodes and (turns >= 0).all())
    return np.repeat(turns, lengths)


def _pattern_columns(places: Int64s, n_groups: int) -> tuple[Int64s, Int64s]:
    """The entries in each row of the upper triangle, and the columns skipped before each entry."""
    rows = places // max(n_groups, 1)
    before = np.maximum(np.concatenate([[-1], places])[:-1], rows * n_groups + rows - 1)
    return np.bincount(rows, minlength=n_groups), places - before - 1


def _read_pattern(reader: ColumnReader, n_groups: int) -> tuple[Int64s, Int64s]:
    counts = reader.varints(n_groups)
    reader.require((counts <= n_groups).all())
    skips = reader.varints(int(counts.sum()))
    reader.require((skips < n_groups).all())
    rows = np.repeat(np.arange(n_groups), counts)
    passed = np.concatenate([[0], np.cumsum(skips + 1)])
    columns = rows + passed[1:] - passed[np.cumsum(counts) - counts][rows] - 1
    reader.require((columns < n_groups).all())
    return rows, columns


def share_columns(values: Float64s) -> list[Bytes]:
    """The largest of some weights, and each as a float32 share of it."""
    unit = largest_magnitude(values)
    with np.errstate(under="ignore"):
        shares = (values / unit).astype(np.float32)
    return [np.array([unit]).view(np.uint8), *shares.view(np.uint8).reshape(-1, 4).T]


def read_shares(reader: ColumnReader, count: int) -> Float64s:
    unit = reader.octets(8).view(np.float64).item()
    reader.require(0 < unit < np.inf)
    shares = reader.byte_planes(4, count).astype(np.uint32).view(np.float32)
    reader.require(np.isfinite(shares).all() and (np.abs(shares) <= 1).all())
    with np.errstate(under="ignore"):
        return shares.astype(np.float64) * unit
