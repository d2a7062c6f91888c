"""The ``.sqg`` file: its container, its codecs, and queries on its bytes. See docs/format.md."""

from seqgraph.storage.container import is_sqg

__all__ = ["is_sqg"]
