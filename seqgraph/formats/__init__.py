"""Reading and writing graphs and communities: `tables`, other `files`, and graphs in memory.

A file becomes a `Source` (unpacked, decoded, with line numbers), a format's reader makes a
`Listing` of it, and that becomes the Graph. Writers are given the types in `content`.
"""

from seqgraph.formats.reading import as_graph, read_graph, read_labels
from seqgraph.formats.writing import check_output_format, write_communities, write_graph

__all__ = [
    "as_graph",
    "check_output_format",
    "read_graph",
    "read_labels",
    "write_communities",
    "write_graph",
]
