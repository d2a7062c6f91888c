"""SciPy's .npz, with the labels and the direction as further arrays. Nothing is pickled."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.formats.adjacency import check_indices, list_matrix
from seqgraph.formats.content import Pairs
from seqgraph.formats.listing import Listing
from seqgraph.formats.naming import parse_labels
from seqgraph.formats.source import Options, Source
from seqgraph.formats.unpacking import reporting_damage
from seqgraph.limits import check_memory

_EXTRAS = ("directed", "nodes", "nodes_are_text", "communities", "communities_are_text")


def read(source: Source, options: Options) -> Listing:
    """Read a matrix. Without labels its nodes are 0..n-1, as they were in memory."""
    matrix, extras = _load(source)
    nodes = _labels(source, extras, "nodes", matrix.shape[0])
    listing = list_matrix(matrix, source, options, nodes)
    is_directed = np.any(extras.get("directed", False)) and not options.bipartite
    return replace(listing, directed=True) if is_directed else listing


def read_memberships(source: Source) -> Iterator[tuple[object, object]]:
    """Read a matrix with a row for each node and a column for each community."""
    matrix, extras = _load(source)
    rows, columns = matrix.nonzero()
    nodes = _labels(source, extras, "nodes", matrix.shape[0])
    communities = _labels(source, extras, "communities", matrix.shape[1])
    return zip(nodes[rows].tolist(), communities[columns].tolist(), strict=True)


def write(pairs: Pairs, stream: BinaryIO) -> None:
    """Write the arrays of scipy.sparse.save_npz, with both triangles if symmetric, and ours."""
    values = np.ones(len(pairs.sources)) if pairs.weights is None else pairs.weights
    mirrored = (pairs.sources != pairs.targets) & (not pairs.directed)
    rows = np.concatenate([pairs.sources, pairs.targets[mirrored]])
    columns = np.concatenate([pairs.targets, pairs.sources[mirrored]])
    values = np.concatenate([values, values[mirrored]])
    matrix = sparse.csr_array((values, (rows, columns)), shape=pairs.shape)
    arrays = {name: getattr(matrix, name) for name in ("data", "indices", "indptr", "shape")}
    if not pairs.communities:
        arrays["directed"] = pairs.directed
    for kind, names in pairs.names.items():
        arrays[kind] = names.labels
        if names.labels.dtype == object:
            arrays[kind] = np.array(names.checked(r"\x00\Z", ".npz"), dtype=np.str_)
            arrays[f"{kind}_are_text"] = names.are_digit_strings
    packed = io.BytesIO()  # a zip is written with seeks, which not every stream allows
    np.savez_compressed(packed, format=b"csr", _is_array=True, **arrays)
    stream.write(packed.getbuffer())


def _load(source: Source) -> tuple[Any, dict[str, NDArray[Any]]]:
    packed = b"".join(source.chunks)
    with reporting_damage(source.name, "this is not a sparse matrix as save_npz writes it"):
        with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
            n_bytes = sum(member.file_size for member in archive.zip.infolist())
            check_memory(2 * n_bytes, f"{source.name}: the matrix")
            try:
                source.check_size(max(archive["shape"].tolist()), 0)
                extras = {name: archive[name] for name in _EXTRAS if name in archive}
                matrix = sparse.load_npz(io.BytesIO(packed))
            except MemoryError as error:  # an array that claims more entries than there are
                raise ValueError(error) from None
        check_indices(matrix)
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
