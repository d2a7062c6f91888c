"""Measures of what a compression keeps. The names in ``__all__`` are public."""

from seqgraph.evaluate.agreement import ami, ari, lfk_nmi, sklearn_nmi

__all__ = ["ami", "ari", "lfk_nmi", "sklearn_nmi"]
