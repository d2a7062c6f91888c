"""A budget in bytes: choose k and the length so that the saved file fills it."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache, partial

from seqgraph.compressors.lossy import (
    DEFAULT_K,
    DEFAULT_LENGTH_FACTOR,
    LossyCompressor,
    resolution_details,
)
from seqgraph.errors import ParameterError
from seqgraph.graph import Graph
from seqgraph.limits import MAX_CELLS, check_integer
from seqgraph.runtime.notices import notice
from seqgraph.storage.contents import NO_STRUCTURE, Contents, Structure

_WINDOWS = (DEFAULT_K, 12, 8, 6, 4, 3, 2, 1)
_FULL_ENOUGH = 0.97

_TREE_SHARE = 0.25
"""Where edges must go to make room, the tree and the strengths get this share of the size."""

_FAR_TOO_SMALL = 0.25
"""Not all edges fit in less than this share of the default lossy file, so that is not tried."""

_SIZE = re.compile(r"\s*(\d+(?:\.\d*)?|\.\d+)\s*(?:([kmg])(i?))?b?\s*", re.IGNORECASE | re.ASCII)


def parse_size(size: int | str) -> int:
    """A number of bytes, given as such or with a decimal or binary unit.

    >>> parse_size("200kB"), parse_size("1.5 MiB"), parse_size(4096)
    (200000, 1572864, 4096)
    """
    if not isinstance(size, str):
        return check_integer("size", size, 0)
    if not (match := _SIZE.fullmatch(size)):
        raise ParameterError(f"size must be bytes, such as 50000, 200kB or 1.5MiB, not {size!r}")
    number, prefix, binary = match.groups(default="")
    power = "kmg".index(prefix.lower()) + 1 if prefix else 0
    return int(Decimal(number) * (1024 if binary else 1000) ** power)


def fit_size(compressor: LossyCompressor, quota: int, k: int | None) -> Contents:
    """Every edge if they all fit. Else the widest window that does, and then the most cells.

    The tree and the strengths get their share at most, and go before any size is refused.
    """
    layout = cache(partial(compressor.layout_of_length, fill=True))
    with_every_edge = cache(partial(_with_every_edge, compressor, k))
    n_nodes, windows = compressor.graph.n_nodes, _WINDOWS if k is None else (k,)
    usual = int(DEFAULT_LENGTH_FACTOR * n_nodes)
    settings = [*((each, usual) for each in windows), (windows[-1], n_nodes)]

    def attempt(structure: Structure, window: int, length: int) -> Contents:
        return compressor.contents_of(*layout(window, length), structure)

    if quota >= _FAR_TOO_SMALL * _size(attempt(compressor.structure, *settings[0])):
        for whole in with_every_edge():
            if _size(whole) <= quota:
                return whole
    for structure in _ever_smaller(compressor.structure):
        first = attempt(structure, *settings[0])
        if _size(first) > quota and _tree_bytes(first) > _TREE_SHARE * quota:
            continue
        smallest = _size(attempt(structure, *settings[-1])) if _size(first) > quota else 0
        for window, length in settings if smallest <= quota else ():
            if _size(result := attempt(structure, window, length)) <= quota:
                _report_left_out(compressor.structure, structure, result)
                return _lengthened(result, length, partial(attempt, structure, window), quota)
    smallest = min(smallest, *map(_size, with_every_edge()))
    raise ParameterError(
        f"size {quota} is too small: the smallest possible size is {smallest} bytes"
        + ("" if k is None else f" at k = {k}")
    )


def _ever_smaller(whole: Structure) -> Iterator[Structure]:
    """All of it; then without the strengths, ever more of the finest levels, and the groups."""
    summary, tree, _ = whole
    yield whole
    if summary and tree:
        yield Structure(summary, tree)
        count = tree.n_leaves
        while (count := count // 2) > summary.weights.shape[0]:
            yield Structure(summary, tree.pruned(tree.merges_for(count)))
        yield from (Structure(summary), NO_STRUCTURE)


def _tree_bytes(contents: Contents) -> int:
    sizes = contents.sizes()
    return (sizes["hierarchy_bytes"] or 0) + (sizes["strength_bytes"] or 0)


def _report_left_out(whole: Structure, kept: Structure, result: Contents) -> None:
    if kept is whole:
        return
    finest = result.details.get("finest_resolution")
    levels = f" and the levels of the hierarchy past resolution {finest}" if finest else ""
    others = levels if kept.tree else " and the hierarchy"
    others = others if kept.summary else ", the hierarchy and the groups"
    notice(f"left out the strengths{others} to fit the size; a larger size keeps them")


def _with_every_edge(compressor: LossyCompressor, k: int | None) -> tuple[Contents, Contents]:
    """The lossless mode's layout: with the structure, and bare, since that can be found from it."""
    from seqgraph.compressors.lossless import linearize

    graph, seed = compressor.graph, compressor.seed
    pattern = Graph(graph.nodes, graph.indptr, graph.indices, directed=False)
    layout, _ = linearize(pattern, k, seed=seed, threads=compressor.threads)
    details = {"mode": "lossy", "method": compressor.method, "seed": seed}
    bare = compressor.file_of(layout, details | resolution_details(compressor.resolution))
    return compressor.contents_of(layout, 0, compressor.structure), bare


def _lengthened(
    best: Contents, fits: int, attempt: Callable[[int], Contents], quota: int
) -> Contents:
    """Search upwards from the length `fits` of `best`: by doubling, and then by halving the gap."""
    too_long = None
    while _size(best) < _FULL_ENOUGH * quota and best.counts.edges < best.details["input_edges"]:
        length = min(2 * fits, MAX_CELLS) if too_long is None else (fits + too_long) // 2
        if length == fits:
            break
        result = attempt(length)
        if _size(result) > quota:
            too_long = length
        else:
            fits, best = length, result
    return best


def _size(contents: Contents) -> int:
    """The size of the saved file; labels that no file can hold raise their error here."""
    return len(contents.file)
