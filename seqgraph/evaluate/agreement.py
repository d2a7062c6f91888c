"""How well two sets of communities agree.

LFK NMI is from Lancichinetti, Fortunato and Kertész, "Detecting the overlapping and hierarchical
community structure in complex networks", and AMI from Vinh, Epps and Bailey, "Information Theoretic
Measures for Clusterings Comparison". NMI, AMI and ARI have scikit-learn's values. Its AMI is slow
for many communities, and importing it takes as long as a whole report on 30,000 edges.
"""

import numpy as np
from scipy import sparse
from scipy.special import entr, gammaln

from seqgraph.arrays import Float64s, Int64s
from seqgraph.errors import ParameterError
from seqgraph.evaluate.covers import Communities, overlaps, shared_covers

AGREEMENT_SCORES = ("lfk_nmi", "sklearn_nmi", "ami", "ari")

_ROUNDING = 1e-14


def lfk_nmi(a: Communities, b: Communities) -> float:
    """Normalised mutual information after Lancichinetti, Fortunato and Kertész.

    Parameters
    ----------
    a, b : vector, mapping or iterable of collections
        A label for each of the nodes 0..n-1, a mapping from node to a label or a list of labels, or
        collections of nodes. Communities may overlap. None, NaN and empty text are no labels. Only
        nodes that both sides label are scored, with a notice if that leaves any out.

    Returns
    -------
    float
        From 0 to 1. One community of all nodes scores 1 against itself and 0 against any other
        partition.

    Examples
    --------
    >>> round(lfk_nmi([0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]), 4)
    0.5765
    >>> lfk_nmi([{"ann", "bob"}, {"bob", "cy"}], {"ann": "x", "bob": ["x", "y"], "cy": "y"})
    1.0
    """
    return agreement("lfk_nmi", *shared_covers(a, b))


def sklearn_nmi(a: Communities, b: Communities) -> float:
    """Normalised mutual information, as scikit-learn defines it.

    Parameters
    ----------
    a, b : vector, mapping or iterable of collections
        As for :func:`lfk_nmi`, but communities may not overlap.

    Returns
    -------
    float
        From 0 to 1. It rewards fragments, so read it beside :func:`ami` and the number of
        communities.

    Examples
    --------
    >>> round(sklearn_nmi([0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]), 4)
    0.7337
    """
    return agreement("sklearn_nmi", *shared_covers(a, b))


def ami(a: Communities, b: Communities) -> float:
    """Mutual information adjusted for chance, as scikit-learn defines it.

    Parameters
    ----------
    a, b : vector, mapping or iterable of collections
        As for :func:`lfk_nmi`, but communities may not overlap.

    Returns
    -------
    float
        1 for equal partitions, about 0 for unrelated ones.

    Examples
    --------
    >>> round(ami([0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]), 4)
    0.6154
    """
    return agreement("ami", *shared_covers(a, b))


def ari(a: Communities, b: Communities) -> float:
    """The adjusted Rand index.

    Parameters
    ----------
    a, b : vector, mapping or iterable of collections
        As for :func:`lfk_nmi`, but communities may not overlap.

    Returns
    -------
    float
        1 for equal partitions, about 0 for unrelated ones.

    Examples
    --------
    >>> ari({"ann": 0, "bob": 0, "cy": 1}, [{"cy"}, {"ann", "bob"}])
    1.0
    """
    return agreement("ari", *shared_covers(a, b))


def agreement(name: str, first: sparse.csr_array, second: sparse.csr_array) -> float:
    """One of `AGREEMENT_SCORES`, for two 0/1 matrices of nodes by communities."""
    if name == "lfk_nmi":
        score = 1 - (_unexplained(first, second) + _unexplained(second, first)) / 2
        return float(np.clip(score, 0, 1))
    if overlaps(first) or overlaps(second):
        raise ParameterError(f"{name} needs one community per node; lfk_nmi takes overlapping ones")
    return _of_partitions(name, first.indices, second.indices)


def _of_partitions(name: str, first: Int64s, second: Int64s) -> float:
    """NMI, AMI or ARI. Each side numbers its communities from 0 without a gap."""
    n = len(first)
    shared = sparse.csr_array((np.ones(n, np.int64), (first, second))).data
    sizes, other_sizes = np.bincount(first), np.bincount(second)
    if len(shared) == len(sizes) == len(other_sizes):
        return 1.0  # equal partitions, for which each formula may be 0 / 0
    counts = sizes, other_sizes, shared
    if name == "ari":
        pairs, other_pairs, found = (int((each * (each - 1)).sum()) for each in counts)
        most, expected = (pairs + other_pairs) / 2, pairs * other_pairs / (n * (n - 1))
    else:
        entropy, other_entropy, joint = (entr(each / n).sum() for each in counts)
        most, found = (entropy + other_entropy) / 2, max(entropy + other_entropy - joint, 0)
        expected = _expected_information(sizes, other_sizes, n) if name == "ami" else 0
    return float((found - expected) / (most - expected))


def _expected_information(sizes: Int64s, other_sizes: Int64s, n: int) -> float:
    """The mean mutual information of random partitions with these community sizes.

    It is a sum over all pairs of communities, which scikit-learn takes pair by pair. A term depends
    only on the two sizes, and n nodes make under √(2n) distinct sizes, so each is computed once.
    """
    log_factorial = gammaln(np.arange(n + 1) + 1)

    def log_choose(total: Int64s | int, chosen: Int64s) -> Float64s:
        return log_factorial[total] - log_factorial[chosen] - log_factorial[total - chosen]

    others, other_counts = np.unique(other_sizes, return_counts=True)
    expected = 0.0
    for size, count in zip(*np.unique(sizes, return_counts=True), strict=True):
        which, shared = _likely_overlaps(size, others, n)
        other = others[which]
        ways = log_choose(size, shared) + log_choose(n - size, other - shared)
        chance = np.exp(ways - log_choose(n, other))
        information = shared / n * np.log(n * shared / (size * other))
        expected += count * (other_counts[which] * chance * information).sum()
    return expected


def _likely_overlaps(size: int, others: Int64s, n: int) -> tuple[Int64s, Int64s]:
    """Each index into `others` with each number of nodes, from 1, that it may share with `size`.

    By Bernstein's inequality, the numbers left out have a chance below e⁻²⁴ together.
    """
    mean = size * others / n
    reach = 7.1 * np.sqrt(mean) + 17
    least = np.maximum(np.maximum(size + others - n, 1), mean - reach).astype(np.int64)
    most = np.minimum(np.minimum(size, others), mean + reach).astype(np.int64)
    lengths = most - least + 1
    which = np.repeat(np.arange(len(others)), lengths)
    return which, np.arange(len(which)) + (most + 1 - np.cumsum(lengths))[which]


def _unexplained(cover: sparse.csr_array, given: sparse.csr_array) -> float:
    """The mean share of a community's entropy that its best match in `given` leaves.

    Each community is a yes/no variable over the nodes, and that match tells most about it.
    """
    n = cover.shape[0]
    sizes, given_sizes = cover.sum(axis=0), given.sum(axis=0)
    common = (cover.T @ given).tocsr()
    rows, columns = _candidate_pairs(common, sizes, given_sizes, n)

    both = common[rows, columns]
    only, only_given = sizes[rows] - both, given_sizes[columns] - both
    agreeing = entr(both / n) + entr((n - both - only - only_given) / n)
    differing = entr(only / n) + entr(only_given / n)
    conditional = agreeing + differing - _entropy(given_sizes, n)[columns]

    entropy = _entropy(sizes, n)
    left = entropy.copy()
    # A community that resembles the complement is no match.
    alike = agreeing > differing + _ROUNDING
    np.minimum.at(left, rows[alike], conditional[alike])
    # A community of all nodes has no entropy to share out: only its equal explains it.
    shares = np.full(len(sizes), float(given_sizes.max() < n))
    return float(np.divide(left, entropy, out=shares, where=sizes < n).mean())


def _candidate_pairs(
    common: sparse.csr_array, sizes: Int64s, given_sizes: Int64s, n: int
) -> tuple[Int64s, Int64s]:
    """All pairs that can match, without listing every pair.

    Disjoint communities match only if together they hold half the nodes, so one holds a quarter.
    """
    every, every_given = np.arange(len(sizes)), np.arange(len(given_sizes))
    blocks = [
        common.nonzero(),
        np.meshgrid(every[4 * sizes >= n], every_given),
        np.meshgrid(every, every_given[4 * given_sizes >= n]),
    ]
    rows, columns = (np.concatenate(side, axis=None) for side in zip(*blocks, strict=True))
    return rows, columns


def _entropy(sizes: Int64s, n: int) -> Float64s:
    return entr(sizes / n) + entr((n - sizes) / n)
