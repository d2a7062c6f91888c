"""Notices: what the user should know although nothing failed, such as data that was dropped."""

import logging

logger = logging.getLogger("seqgraph")


def notice(message: str) -> None:
    """Log at warning level, which Python prints to standard error unless told otherwise."""
    logger.warning(message)


def counted(count: int, noun: str) -> str:
    """Spell a count with its noun.

    >>> counted(1, "self-loop"), counted(1200, "self-loop")
    ('1 self-loop', '1,200 self-loops')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
