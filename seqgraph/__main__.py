"""``python -m seqgraph`` is the ``seqgraph`` command."""

from seqgraph.cli import main

if __name__ == "__main__":
    main()
