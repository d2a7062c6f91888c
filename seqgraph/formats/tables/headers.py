"""What people call the columns of their tables."""

import re
import unicodedata
from collections.abc import Collection, Sequence

import numpy as np

from seqgraph.arrays import Bools
from seqgraph.errors import ParameterError


def _words(text: str) -> list[str]:
    return text.split()


# Pairs of names that say which way an edge runs, the most telling first.
_DIRECTED_PAIRS = [
    (tails.split("|"), heads.split("|"))
    for tails, heads in map(
        str.split,
        [
            "source|src|from target|tgt|trg|dst|dest|destination|to",
            "origin|orig dest|destination",
            "sender receiver|recipient",
            "follower followee|followed|following",
            "citing cited",
            "start end",
            "parent child",
            "ego alter",
        ],
    )
]
_NODE_WORDS = _words(
    "node id name vertex user person character actor author member account gene protein page "
    "paper entity item friend neighbor neighbour contact student employee player word"
)
_WEIGHT_WORDS = _words("weight weights w value count strength score rating frequency freq sign")
_OTHER_WORDS = _words("type label time timestamp date year relation kind key index edge edgeid")
_COMMUNITY_WORDS = _words(
    "community cluster modularityclass class group partition membership module block category "
    "department club truth gt target label value"
)


def plain(name: str) -> str:
    """A column's name without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def directed_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say that they hold the source and the target.

    >>> directed_ends(["Weight", "ToNodeId", "FromNodeId"])
    (2, 1)
    """
    for spellings in ([plain(name) for name in names], [_role(name) for name in names]):
        for tails, heads in _DIRECTED_PAIRS:
            source, target = find_column(spellings, tails), find_column(spellings, heads)
            if source is not None and target is not None:
                return source, target
    return None


def node_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns that are named after nodes: src_ip and dst_ip, id_1 and id_2, or the like."""
    parts = [name.partition("_") for name in names]
    prefixed = directed_ends([prefix for prefix, _, _ in parts])
    if prefixed and parts[prefixed[0]][2] == parts[prefixed[1]][2]:
        return prefixed
    found = [(column, _node_name(name)) for column, name in enumerate(names)]
    marks = {column: match["mark"] or "" for column, match in found if match}
    numbered = sorted((column for column in marks if marks[column]), key=marks.__getitem__)
    ends = numbered if len(numbered) == 2 else list(marks)
    return (ends[0], ends[1]) if len(ends) == 2 else None


def weight_column(names: Sequence[str]) -> int | None:
    """The column that is named as one of weights."""
    return find_column([plain(name) for name in names], _WEIGHT_WORDS)


def type_column(names: Sequence[str]) -> int | None:
    """The column in which Gephi says of each edge whether it is directed."""
    return find_column([plain(name) for name in names], ["type"])


def undirected_types(cells: Sequence[str]) -> Bools:
    """Which cells of such a column mark an edge as undirected."""
    marks = {cell for cell in set(cells) if plain(cell) in ("undirected", "mutual")}
    return np.fromiter(map(marks.__contains__, cells), dtype=np.bool_)


def is_attribute(name: str) -> bool:
    """Whether a column's name is that of something which an edge has, and so not that of a node."""
    return plain(name) in _WEIGHT_WORDS or plain(name) in _OTHER_WORDS


def membership_columns(names: Sequence[str]) -> tuple[int | None, int | None]:
    """The columns that are named as the node and as its community."""
    nodes = (place for place, name in enumerate(names) if _is_plain_node_name(name))
    return next(nodes, None), find_column([_role(name) for name in names], _COMMUNITY_WORDS)


def find_column(names: Sequence[str], words: Collection[str]) -> int | None:
    """The column that is called by the earliest of `words`."""
    return next((names.index(word) for word in words if word in names), None)


def chosen_columns(columns: Sequence[int | str], names: Sequence[str]) -> list[int]:
    """The places of the columns that the user chose, by name or by number counted from 1."""
    places = []
    for column in columns:
        if isinstance(column, int):
            places.append(column - 1)
        elif column in names:
            places.append(names.index(column))
        elif (place := find_column([plain(name) for name in names], [plain(column)])) is not None:
            places.append(place)
        else:
            known = f"the columns are {', '.join(names[:20])}" if names else "there is no header"
            raise ParameterError(f"--columns names {column!r}, but {known}")
    if len(places) != 2 or places[0] == places[1]:
        raise ParameterError("--columns must name two different columns, such as from,to or 1,3")
    return places


def _role(name: str) -> str:
    """A name without the "node" and "id" that people put around it: FromNodeId is "from"."""
    word = plain(name)
    return re.sub(r"^(node|id)|(node|user|vertex)?(id|name)?$", "", word) or word


_NODE_NAME = re.compile(
    rf"(numeric|first|second)?({'|'.join(_NODE_WORDS)})(id|name)?(?P<mark>[12abuvij])?(id|name)?"
)


def _is_plain_node_name(name: str) -> bool:
    match = _node_name(name)
    return bool(match and not match["mark"])


def _node_name(name: str) -> re.Match[str] | None:
    if name in ("V1", "V2"):  # R's names for columns that have none
        return _NODE_NAME.fullmatch(f"vertex{name[1]}")
    return _NODE_NAME.fullmatch(plain(name))
