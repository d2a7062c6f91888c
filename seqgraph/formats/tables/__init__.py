"""Text tables of edges and of communities: SNAP, KONECT, CSV, TSV and Gephi's.

`separators` and `layout` work out a table from its first rows; `grid` and `rows` split the rest.
"""

from seqgraph.formats.tables.writing import edge_lines, membership_lines

__all__ = ["edge_lines", "membership_lines"]
