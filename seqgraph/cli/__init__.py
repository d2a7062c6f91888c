"""The command line. Commands hold no logic, and import the library only once they run."""

from seqgraph.cli.app import main

__all__ = ["main"]
