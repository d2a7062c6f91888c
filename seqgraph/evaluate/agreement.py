"""How well two sets of communities agree."""

from scipy import sparse

from seqgraph.errors import ParameterError
from seqgraph.evaluate.covers import Communities, overlaps, shared_covers
from seqgraph.evaluate.lfk import lfk_of_covers

PARTITION_SCORES = {
    "sklearn_nmi": "normalized_mutual_info_score",
    "ami": "adjusted_mutual_info_score",
    "ari": "adjusted_rand_score",
}


def lfk_nmi(a: Communities, b: Communities) -> float:
    """Normalised mutual information after Lancichinetti, Fortunato and Kertész, from 0 to 1.

    Each side is a vector with a label for each of the nodes 0..n-1, a mapping from node to a label
    or a list of labels, or an iterable of collections of nodes. Communities may overlap. Only nodes
    that both sides label are scored, with a notice if that leaves any out; None and NaN are no
    labels. One community of all nodes scores 1 against itself and 0 against any other partition.

    >>> round(lfk_nmi([0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]), 4)
    0.5765
    >>> lfk_nmi([{"ann", "bob"}, {"bob", "cy"}], {"ann": "x", "bob": ["x", "y"], "cy": "y"})
    1.0
    """
    return lfk_of_covers(*shared_covers(a, b))


def sklearn_nmi(a: Communities, b: Communities) -> float:
    """scikit-learn's normalised mutual information, from 0 to 1.

    It rewards fragments, so read it beside :func:`ami` and the number of communities. The
    arguments are those of :func:`lfk_nmi`, but communities may not overlap.

    >>> round(sklearn_nmi([0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]), 4)
    0.7337
    """
    return partition_score("sklearn_nmi", *shared_covers(a, b))


def ami(a: Communities, b: Communities) -> float:
    """Mutual information adjusted for chance: 1 for equal partitions, about 0 for unrelated ones.

    The arguments are those of :func:`lfk_nmi`, but communities may not overlap.

    >>> round(ami([0, 0, 1, 1, 2, 2], [0, 0, 0, 0, 1, 1]), 4)
    0.6154
    """
    return partition_score("ami", *shared_covers(a, b))


def ari(a: Communities, b: Communities) -> float:
    """The adjusted Rand index: 1 for equal partitions, about 0 for unrelated ones.

    The arguments are those of :func:`lfk_nmi`, but communities may not overlap.

    >>> ari({"ann": 0, "bob": 0, "cy": 1}, [{"cy"}, {"ann", "bob"}])
    1.0
    """
    return partition_score("ari", *shared_covers(a, b))


def partition_score(name: str, first: sparse.csr_array, second: sparse.csr_array) -> float:
    """One of `PARTITION_SCORES`, for two matrices of nodes by communities."""
    from sklearn import metrics

    if overlaps(first) or overlaps(second):
        raise ParameterError(f"{name} needs one community a node; lfk_nmi takes overlapping ones")
    return float(getattr(metrics, PARTITION_SCORES[name])(first.indices, second.indices))
