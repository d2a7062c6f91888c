"""SciPy's .npz, with the labels and the direction as further arrays. Nothing is pickled."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.adjacency import check_indices, read_stored_matrix
from seqgraph.formats.content import Edges, Memberships, Names
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import parse_labels
from seqgraph.formats.source import Options, Source
from seqgraph.limits import check_memory

_EXTRAS = ("directed", "nodes", "nodes_are_text", "communities", "communities_are_text")
_UNREADABLE = (
    AttributeError,
    EOFError,
    KeyError,
    MemoryError,  # an array that claims more entries than there are
    OSError,
    RuntimeError,  # an encrypted member, or one packed by an unknown method
    TypeError,
    ValueError,
    zipfile.BadZipFile,
    zlib.error,
)


def read(source: Source, options: Options) -> Listing:
    """Read a matrix. Without labels its nodes are 0..n-1, as they were in memory."""
    matrix, extras = _load(source)
    nodes = _labels(source, extras, "nodes", matrix.shape[0])
    listing = read_stored_matrix(source, matrix, options, nodes)
    is_directed = np.any(extras.get("directed", False)) and not options.bipartite
    return replace(listing, directed=True) if is_directed else listing


def read_memberships(source: Source) -> Iterator[tuple[object, object]]:
    """Read a matrix with a row for each node and a column for each community."""
    matrix, extras = _load(source)
    rows, columns = matrix.nonzero()
    nodes = _labels(source, extras, "nodes", matrix.shape[0])
    communities = _labels(source, extras, "communities", matrix.shape[1])
    return zip(nodes[rows].tolist(), communities[columns].tolist(), strict=True)


def write_edges(edges: Edges, stream: BinaryIO) -> None:
    """Write the adjacency matrix, with both triangles if it is symmetric."""
    values = np.ones(len(edges.sources)) if edges.weights is None else edges.weights
    mirrored = (edges.sources != edges.targets) & (not edges.directed)
    rows = np.concatenate([edges.sources, edges.targets[mirrored]])
    columns = np.concatenate([edges.targets, edges.sources[mirrored]])
    values = np.concatenate([values, values[mirrored]])
    matrix = sparse.csr_array((values, (rows, columns)), shape=(len(edges.nodes.labels),) * 2)
    _save(stream, matrix, directed=edges.directed, **_label_arrays("nodes", edges.nodes))


def write_memberships(members: Memberships, stream: BinaryIO) -> None:
    """Write a matrix with a row for each node and a column for each community."""
    places = np.array(members.pairs, dtype=np.int32).reshape(-1, 2).T
    shape = (len(members.nodes.labels), len(members.communities.labels))
    matrix = sparse.csr_array((np.ones(len(members.pairs)), tuple(places)), shape=shape)
    labels = _label_arrays("nodes", members.nodes)
    _save(stream, matrix, **labels, **_label_arrays("communities", members.communities))


def _save(stream: BinaryIO, matrix: sparse.csr_array, **extras: Any) -> None:
    """The arrays that scipy.sparse.save_npz writes, and ours."""
    arrays = {name: getattr(matrix, name) for name in ("data", "indices", "indptr", "shape")}
    packed = io.BytesIO()  # a zip is written with seeks, which not every stream allows
    np.savez_compressed(packed, format=b"csr", _is_array=True, **arrays, **extras)
    stream.write(packed.getbuffer())


def _label_arrays(kind: str, names: Names) -> dict[str, Any]:
    if names.labels.dtype != object:
        return {kind: names.labels}
    spellings = np.array(names.checked(r"\x00\Z", ".npz"), dtype=np.str_)
    return {kind: spellings, f"{kind}_are_text": names.are_digit_strings}


def _load(source: Source) -> tuple[Any, dict[str, NDArray[Any]]]:
    packed = b"".join(source.chunks)
    try:
        with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
            n_bytes = sum(member.file_size for member in archive.zip.infolist())
            check_memory(2 * n_bytes, f"{source.name}: the matrix")
            shape = archive["shape"].tolist()
            extras = {name: archive[name] for name in _EXTRAS if name in archive}
        source.check_size(max(shape), 0)
        matrix = sparse.load_npz(io.BytesIO(packed))
        check_indices(matrix)
    except FormatError:
        raise
    except _UNREADABLE as error:
        raise source.error(f"this is not a sparse matrix as save_npz writes it ({error})") from None
    if matrix.ndim != 2:
        raise source.error(f"expected a matrix, not an array of shape {matrix.shape}")
    return matrix, extras


def _labels(source: Source, extras: dict[str, NDArray[Any]], kind: str, count: int) -> Labels:
    if kind not in extras:
        return np.arange(count)
    labels = extras[kind]
    if labels.shape != (count,) or labels.dtype.kind not in "iuU" or len(set(labels)) < count:
        raise source.error(f"the array {kind!r} must hold {count:,} different integers or strings")
    as_text = bool(np.any(extras.get(f"{kind}_are_text", False)))
    return parse_labels(list(map(str, labels.tolist())), as_text=as_text)
