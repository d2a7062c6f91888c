"""The label section: the user's name for each node, in the order of ``nodes``."""

import json
import struct
import zlib
from collections.abc import Hashable
from typing import Any

import numpy as np

from seqgraph.arrays import Int64s, Labels
from seqgraph.errors import DamagedFileError, FormatError
from seqgraph.storage.codecs.columns import byte_planes, from_byte_planes, unzigzag, zigzag
from seqgraph.storage.container import require

_RANGE, _INTEGERS, _JSON = b"R", b"I", b"J"
_START = struct.Struct("<q")
_PLAIN_TYPES = frozenset({str, int, float, bool, type(None)})


def encode_labels(labels: Labels) -> bytes:
    """Raises FormatError for a label that would not come back as it is."""
    if labels.dtype != np.int64:
        return _JSON + zlib.compress(_as_json(labels.tolist()))
    steps = np.diff(labels, prepend=0)  # wraps around, and so does the sum that undoes it
    if (steps[1:] == 1).all():
        return _RANGE + _START.pack(int(steps[:1].sum()))
    deflater = zlib.compressobj(strategy=zlib.Z_RLE)  # steps repeat in runs or not at all
    return _INTEGERS + deflater.compress(byte_planes(zigzag(steps)).tobytes()) + deflater.flush()


def decode_labels(section: bytes | memoryview, n_nodes: int) -> Labels:
    """The labels, checked to be distinct and as many as the nodes."""
    kind, body = bytes(section[:1]), section[1:]
    require(kind in (_RANGE, _INTEGERS, _JSON), "its labels are of no known kind")
    try:
        if kind == _RANGE:
            return np.arange(n_nodes, dtype=np.int64) + _START.unpack(body)[0]
        if kind == _INTEGERS:
            labels = _integers(body, n_nodes)
            distinct = bool((labels[1:] > labels[:-1]).all() or np.diff(np.sort(labels)).all())
        else:
            labels = _objects(zlib.decompress(body))
            distinct = len(set(labels)) == len(labels)
    except (ValueError, TypeError, RecursionError, struct.error, zlib.error):
        raise DamagedFileError("its labels cannot be decoded") from None
    require(distinct and len(labels) == n_nodes, "its labels do not match its nodes")
    return labels


def _integers(body: bytes | memoryview, n_nodes: int) -> Int64s:
    inflater = zlib.decompressobj()
    content = inflater.decompress(body, 8 * n_nodes + 1)
    if not inflater.eof:
        raise ValueError("cut short, or longer than the labels can be")
    planes = np.frombuffer(content, dtype=np.uint8).reshape(-1, n_nodes)
    return np.cumsum(unzigzag(from_byte_planes(planes)))


def _as_json(labels: list[Hashable]) -> bytes:
    try:
        plain = labels if set(map(type, labels)) <= _PLAIN_TYPES else list(map(_plain, labels))
        text = json.dumps(plain, ensure_ascii=False, separators=(",", ":"))
    except (TypeError, ValueError, RecursionError) as error:
        raise FormatError(
            f"cannot save a node's label: {error}. A .sqg file holds int, float, str, bool, None "
            "and tuples of them; relabel the nodes and compress again"
        ) from None
    return text.encode("utf-8", "surrogatepass")


def _plain(label: Any) -> Any:
    if type(label) is tuple:
        return [_plain(part) for part in label]
    plain = label.item() if isinstance(label, np.number | np.bool_ | np.str_) else label
    if type(plain) not in _PLAIN_TYPES:
        raise TypeError(f"{label!r} is of type {type(label).__name__}")
    return plain


def _objects(content: bytes) -> Labels:
    # Each NaN must be an object of its own, or they would count as one label.
    items = json.loads(content.decode("utf-8", "surrogatepass"), parse_constant=float)
    if not isinstance(items, list):
        raise TypeError("not a list")
    return np.fromiter(map(_tupled, items), dtype=object, count=len(items))


def _tupled(item: Any) -> Any:
    return tuple(map(_tupled, item)) if isinstance(item, list) else item
