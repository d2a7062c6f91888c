"""What the names of columns say: which hold the nodes, the weights or the communities."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from itertools import combinations

import numpy as np

from seqgraph.arrays import Bools
from seqgraph.errors import ParameterError

MAX_NAMES = 1000
"""Columns past these are not searched by name: so wide a row is a matrix's, or a list of nodes."""

# Pairs of names that say which way an edge runs, the most telling first.
_DIRECTED_PAIRS = {
    "source src from": "target tgt trg dst dest destination to",
    "origin orig": "dest destination",
    "sender": "receiver recipient",
    "follower": "followee followed following",
    "citing": "cited",
    "start": "end",
    "parent": "child",
    "ego": "alter",
}
# Pairs that are too short or too common to show that a row is a header.
_CUSTOMARY_PAIRS = "u,v i,j a,b s,t n1,n2 row,col row,column head,tail subject,object caller,callee"
_NODE_WORDS = (
    "node|id|name|vertex|user|person|character|actor|author|member|account|gene|protein|page|"
    "paper|entity|item|friend|neighbor|neighbour|contact|student|employee|player|word"
)
_COMMUNITY_WORDS = (
    "community|cluster|modularityclass|class|group|partition|membership|module|block|category|"
    "department|club|truth|gt|target|label|value"
)
_MAX_TWINS = 100
_TWIN_MARKS = str.split("1,2 a,b x,y u,v i,j left,right head,tail first,second")
_NODE_FIELDS = str.split("id ids index idx name key")
_NEO4J_ENDS = (r"_start|.*:START_ID(\(.*\))?", r"_end|.*:END_ID(\(.*\))?")
_PLACEHOLDER = re.compile(r"(?:V|X|_c|[Cc]ol(?:umn)?[ _]?|Var|[Ff]ield_?)?([0-9]{1,4})")


def plain(name: str) -> str:
    """A column's name without letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())


def directed_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The columns whose names say that they hold the source and the target.

    >>> directed_ends(["Weight", "ToNodeId", "FromNodeId"])
    (2, 1)
    """
    names = names[:MAX_NAMES]
    if exported := _neo4j_ends(names):
        return exported
    for spellings in ([plain(name) for name in names], [_role(name) for name in names]):
        for pair in _DIRECTED_PAIRS.items():
            source, target = (find_column(spellings, words.split()) for words in pair)
            if source is not None and target is not None:
                return source, target
    return None


def node_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns that are named after nodes: src_ip and dst_ip, id_1 and id_2, or the like."""
    names = names[:MAX_NAMES]
    parts = [name.partition("_") for name in names]
    prefixed = directed_ends([prefix for prefix, _, _ in parts])
    if prefixed and parts[prefixed[0]][2] == parts[prefixed[1]][2]:
        return prefixed
    found = [(column, _node_name(name)) for column, name in enumerate(names)]
    marks = {column: match["mark"] or "" for column, match in found if match}
    numbered = sorted((column for column in marks if marks[column]), key=marks.__getitem__)
    ends = numbered if len(numbered) == 2 else list(marks)
    return (ends[0], ends[1]) if len(ends) == 2 else None


def customary_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns under names such as u and v, in a row that is known to be a header."""
    spellings = [plain(name) for name in names[:MAX_NAMES]]
    for source, target in (pair.split(",") for pair in _CUSTOMARY_PAIRS.split()):
        if source in spellings and target in spellings:
            return spellings.index(source), spellings.index(target)
    return None


def twin_columns(names: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns that hold one field for both ends, those of ids and names first.

    Two such names differ in one word, which is one of a usual pair or also tells other twins apart.

    >>> twin_columns(["relation", "x_type", "x_id", "y_type", "y_id"])
    [(2, 4), (1, 3)]
    """
    words = [re.findall(r"\d+|[^\d ]+", " ".join(_split(name))) for name in names[:_MAX_TWINS]]
    by_marks = defaultdict(list)
    for (first, one), (second, other) in combinations(enumerate(words), 2):
        marks = [pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]]
        if len(one) == len(other) > 1 == len(marks) and not _is_among(marks[0], _NODE_FIELDS):
            step = -1 if ",".join(marks[0][::-1]) in _TWIN_MARKS else 1  # x before y
            ends = (second, first) if step < 0 else (first, second)
            by_marks[",".join(marks[0][::step])].append(ends)
    usual = [pairs for marks, pairs in by_marks.items() if marks in _TWIN_MARKS]
    repeated = [pairs for pairs in by_marks.values() if len(pairs) > 1]
    # With home_team, home_city, away_team and away_city, twins stand further apart than fields do.
    twins = usual[0] if usual else max(repeated, key=lambda p: p[0][1] - p[0][0], default=[])
    return sorted(twins, key=lambda pair: not is_identifier(names[pair[0]]))


def is_identifier(name: str) -> bool:
    """Whether a column is named as one of ids or of names."""
    return _is_among(_split(name), _NODE_FIELDS)


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns that a header names as the ends, in any of the ways above."""
    return directed_ends(names) or node_ends(names) or customary_ends(names)


def node_column(names: Sequence[str]) -> int | None:
    """The column of the ids in Neo4j's export, which has rows of nodes above those of edges."""
    return find_column(names, ["_id"]) if _neo4j_ends(names) else None


def are_placeholders(names: Sequence[str]) -> bool:
    """Whether the names only number the columns, as those of pandas, Polars, R and Spark do."""
    matches = [_PLACEHOLDER.fullmatch(name) for name in names[:MAX_NAMES] if name]
    numbers = [int(match[1]) for match in matches if match]
    starts_at_0 = {"_c0", "column_0", "column0", "col0"}.intersection(names)
    first = 0 if starts_at_0 or any(map(str.isdecimal, names)) else 1
    return len(matches) > 1 and numbers == list(range(first, first + len(matches)))


def type_column(names: Sequence[str]) -> int | None:
    """The column in which Gephi says of each edge whether it is directed."""
    return find_column([plain(name) for name in names[:MAX_NAMES]], ["type"])


def undirected_types(cells: Sequence[str]) -> Bools:
    """Which cells of such a column mark an edge as undirected."""
    marks = {cell for cell in set(cells) if plain(cell) in ("undirected", "mutual")}
    return np.fromiter(map(marks.__contains__, cells), dtype=np.bool_)


def membership_columns(names: Sequence[str]) -> tuple[int | None, int | None]:
    """The columns that are named as the node and as its community."""
    matches = enumerate(map(_node_name, names))
    nodes = (place for place, match in matches if match and not match["mark"])
    roles = [_role(name) for name in names]
    return next(nodes, None), find_column(roles, _COMMUNITY_WORDS.split("|"))


def names_members(names: Sequence[str]) -> bool:
    """Whether one column is named as the node and one as its community."""
    return None not in membership_columns(names)


def find_column(names: Sequence[str], words: Collection[str]) -> int | None:
    """The column that is called by the earliest of `words`."""
    return next((names.index(word) for word in words if word in names), None)


def wanted_names(columns: Sequence[int | str] | None) -> set[str]:
    """The plain names among the columns that the user chose."""
    return {plain(name) for name in columns or () if isinstance(name, str)}


def chosen_column(option: str, column: int | str, names: Sequence[str]) -> int:
    """The place of a column that the user gave to `option`, by name or by number counted from 1."""
    if isinstance(column, int):
        return column - 1
    if column in names:
        return names.index(column)
    if (place := find_column([plain(name) for name in names], [plain(column)])) is not None:
        return place
    if re.fullmatch("[1-9][0-9]{0,8}", column):
        return int(column) - 1
    known = f"the columns are {', '.join(names[:20])}" if names else "there is no header"
    raise ParameterError(f"{option} names {column!r}, but {known}")


def chosen_columns(columns: Sequence[int | str], names: Sequence[str]) -> tuple[int, int]:
    """The places of the two columns that the user chose."""
    places = [chosen_column("--columns", column, names) for column in columns]
    if len(places) != 2 or places[0] == places[1]:
        raise ParameterError("--columns must name two different columns, such as from,to or 1,3")
    return places[0], places[1]


def _neo4j_ends(names: Sequence[str]) -> tuple[int, int] | None:
    starts, ends = (
        [place for place, name in enumerate(names) if re.fullmatch(pattern, name)]
        for pattern in _NEO4J_ENDS
    )
    return (starts[0], ends[0]) if starts and ends else None


def _role(name: str) -> str:
    """A name without the "node" and "id" that people put around it: FromNodeId is "from"."""
    word = plain(name)
    return re.sub(r"^(node|id)|(node|user|vertex)?(id|name)?$", "", word) or word


_NODE_NAME = re.compile(
    rf"(numeric|first|second)?({_NODE_WORDS})(id|name)?(?P<mark>[12abuvij])?(id|name)?"
)


def _node_name(name: str) -> re.Match[str] | None:
    if name in ("V1", "V2"):  # R's names for columns that have none
        return _NODE_NAME.fullmatch(f"vertex{name[1]}")
    return _NODE_NAME.fullmatch(plain(name))


# The most telling first.
_WEIGHTS = str.split("weight weights w value count strength score rating frequency freq sign")
_WEIGHT_ENDINGS = str.split("weight weights strength similarity count counts score")
_AMOUNTS = str.split("n num number cnt amount total sum quantity qty size volume calls messages")
_OTHERS = str.split("type label time timestamp date year relation kind key index edge edgeid")
_TIMES = str.split(
    "t ts time times timestamp datetime date year month week day hour epoch unixtime at since when "
    "created step timestep frame"
)
_DISTANCES = str.split(
    "distance distances dist length len cost costs km miles latency dissimilarity rank pvalue pval "
    "qvalue evalue padj fdr"
)
_CATEGORIES = str.split(
    "type label relation relationship interaction predicate kind class category layer color colour "
    "part partition shard bucket batch chunk split fold"
)
_ROW_NAME = re.compile(r"|unnamed\d+|index|indexlevel\d+|level\d+|rowid|rownames?|edge(id)?|key")
_PEOPLE = str.split(
    "user person actor author member customer student employee player account viewer"
)
_THINGS = str.split(
    "item movie film product book song track artist paper article document doc page post tag word "
    "term event group course project company business venue gene protein disease drug"
)
_RELATIVES = str.split(
    "friend follower following followed neighbor neighbour contact parent child manager other peer "
    "partner cited reference related caller callee left right u v a b i j x y "
    "head tail subject object"
)


def weight_column(names: Sequence[str]) -> int | None:
    """The column that is named as one of weights.

    >>> weight_column(["from", "to", "pvalue", "combined_score"])
    3
    """
    words = [_split(name) for name in names]
    whole = ["".join(each) for each in words]
    lasts = [each[-1] if each and not _is_among(each, _DISTANCES) else "" for each in words]
    for spellings, wanted in ((whole, ["weight"]), (lasts, ["weight"]), (whole, _WEIGHTS)):
        if (column := find_column(spellings, wanted)) is not None:
            return column
    return find_column(lasts, _WEIGHT_ENDINGS)


def is_attribute(name: str) -> bool:
    """Whether a name is so plainly that of an edge's attribute that its row must be a header."""
    return plain(name) in _WEIGHTS or plain(name) in _OTHERS


def describes_edge(name: str) -> bool:
    """Whether a header's name is that of something which an edge has, and not that of a node."""
    is_named = weight_column([name]) is not None or is_time(name) or is_distance(name)
    is_category = _is_among(_split(name)[-1:], _CATEGORIES)
    return is_named or is_category or bool(_ROW_NAME.fullmatch(plain(name)))


def is_time(name: str) -> bool:
    """Whether a column is named as one of times."""
    words = _split(name)
    return _is_among(words[-1:], _TIMES) or _is_among(words[:1], ["time", "timestamp", "date"])


def is_amount(name: str) -> bool:
    """Whether a column is named as one that counts or measures, if not plainly as weights."""
    return _is_among(_split(name), _AMOUNTS)


def is_distance(name: str) -> bool:
    """Whether a column is named as a measure by which more means a weaker link."""
    return _is_among([*_split(name), plain(name)], _DISTANCES)


def is_reference(name: str) -> bool:
    """Whether a column is named as one of ids, or as a property of an end: source_degree."""
    words = _split(name)
    return words[-1:] == ["id"] or _is_among(words[:1], ["source", "src", "target", "dst"])


def are_two_sides(source: str, target: str) -> bool:
    """Whether the ends are named as different kinds of node.

    >>> are_two_sides("userId", "movieId"), are_two_sides("user_id", "friend_id")
    (True, False)
    """
    spaces = [re.search(r"_ID\((.+)\)", name) for name in (source, target)]  # Neo4j's id spaces
    if spaces[0] and spaces[1]:
        return spaces[0][1] != spaces[1][1]
    first, second = _kind_of_node(source), _kind_of_node(target)
    if first and second:
        return first != second
    words = [_split(source), _split(target)]
    are_ids = all(len(each) > 1 and each[-1] == "id" for each in words)
    is_one_kind = _is_among(words[0][:-1], words[1]) or _is_among(words[0] + words[1], _RELATIVES)
    return are_ids and not (is_one_kind or directed_ends([source, target]))


def _kind_of_node(name: str) -> str | None:
    words = [re.sub(r"s?(id)?\Z", "", word, count=1) for word in _split(name)] + _split(name)
    if _is_among(words, _PEOPLE):
        return "person"
    return next((word for word in words if word in _THINGS), None)


def _split(name: str) -> list[str]:
    """The words of a name in lower case, without a unit in brackets or Neo4j's `:float`."""
    bare = re.sub(r"(?<=\w)(:[a-z]+|\s?[(\[].*)\Z", "", name[:200])
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", bare).casefold())


def _is_among(words: Sequence[str], known: list[str]) -> bool:
    return any(word in known for word in words)
