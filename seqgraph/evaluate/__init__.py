"""Measures of what a compression keeps. The names in ``__all__`` are public."""

from seqgraph.evaluate.agreement import ami, ari, lfk_nmi, sklearn_nmi
from seqgraph.evaluate.reporting import report
from seqgraph.evaluate.statistics import graph_statistics

__all__ = ["ami", "ari", "graph_statistics", "lfk_nmi", "report", "sklearn_nmi"]
