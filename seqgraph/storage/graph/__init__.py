"""The graph section: the sequence, and the edges between its cells, with nodes as numbers."""
