"""Reading the parts of a table on the workers, and numbering its nodes by their labels.

The client settles the columns once. Each part is numbered by itself first, so only its distinct
names are merged and looked up, and its edges wait for their final numbers in 32 bits.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from seqgraph.arrays import Float64s, Int32s, Int64s, Labels
from seqgraph.distributed.cluster import Cluster, Remote
from seqgraph.distributed.shards import even_bounds, shard_size
from seqgraph.errors import ParameterError
from seqgraph.formats.naming import (
    Numbering,
    number_ids,
    parse_labels,
    report_surprises,
    sort_labels,
)
from seqgraph.formats.options import checked_options
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.tables import columnar
from seqgraph.formats.tables import reading as tables
from seqgraph.formats.tables.batches import Batch, as_text, settle_weights
from seqgraph.formats.tables.guessing import Roles
from seqgraph.formats.tables.rows import SAMPLE_ROWS
from seqgraph.limits import check_graph_size


@dataclass(frozen=True)
class PartedInput:
    """The `paths` of a table's parts, or else a `frame`, and how to read them."""

    origin: Origin
    paths: list[Path]
    frame: Any
    options: Options
    encoding: str | None


def parted_input(source: Any, encoding: str | None = None, **options: Any) -> PartedInput:
    """Find the parts of `source`. The `options` are those of ``read_graph`` for a table."""
    if isinstance(source, PartedInput):
        return source
    checked = checked_options(**options)
    if isinstance(source, str | os.PathLike) and source != "-":
        paths = [path.absolute() for path in tables.list_parts(source)]
        return PartedInput(Origin(os.fspath(source)), paths, None, checked, encoding)
    if hasattr(source, "to_delayed") and hasattr(source, "index"):
        return PartedInput(Origin("the DataFrame"), [], source, checked, encoding)
    given = "standard input" if isinstance(source, str) else f"a {type(source).__name__} in memory"
    raise ParameterError(
        f"dask takes a folder or glob of Parquet or text parts, or a Dask DataFrame, not {given}; "
        "for a graph that fits one machine, leave out dask"
    )


class NumberedBatch(NamedTuple):
    """A ``Batch`` whose `ends`, sources above targets, are indices into the sorted `names`."""

    names: Labels
    ends: Int32s
    weights: Float64s | None
    n_missing: int
    fault: str | None


class Census(NamedTuple):
    """Sorted names, all integers or all text, and how many listed edges end at each."""

    names: Labels
    counts: Int64s


class Directory(NamedTuple):
    """All sorted `names`, and the node that each stands for."""

    names: Labels
    numbers: Int32s

    def numbers_of(self, names: Labels) -> Int32s:
        """The nodes of some of the names."""
        names = as_text(names) if self.names.dtype == object else names
        return self.numbers.take(np.searchsorted(self.names, names))


class Nodes(NamedTuple):
    """Each node's label and count of listed edges, and the way from a name to its node."""

    labels: Labels
    counts: Int64s
    directory: Directory


class RemoteListing(NamedTuple):
    """Edges as the parts list them, on the workers; `bounds` cut the nodes into even shards."""

    labels: Labels
    n_listed: int
    batches: list[Remote]
    directory: Remote
    bounds: list[int]
    directed: bool
    weighted: bool
    options: Options
    columns: str


class _Reading(NamedTuple):
    batches: list[Remote]
    roles: Roles
    is_text: bool
    directed: bool


def read_on_workers(cluster: Cluster, source: PartedInput) -> RemoteListing:
    """Read and number all parts, with the notices that one machine gives."""
    start = _read_files if source.paths else _read_frame
    batches, roles, is_text, directed = start(cluster, source)
    facts = cluster.map(_facts_of_weights, batches)
    census = cluster.reduce(_merged, cluster.map(_census_of, batches))
    nodes = cluster.submit(_nodes_of, census, is_text)

    faults, missing, present, ones = zip(*cluster.gather("reading", facts), strict=True)
    labels, counts = cluster.fetch("numbering nodes", attrgetter("labels", "counts"), nodes)
    if not counts.any():
        raise source.origin.error("there are no edges in any part")
    usable = settle_weights(
        roles, source.options, list(filter(None, faults)), sum(missing), all(ones), source.origin
    )
    if not is_text:
        report_surprises(source.origin, labels)
    weighted = usable and any(present)
    directory = cluster.submit(attrgetter("directory"), nodes)
    bounds, n_listed = even_bounds(counts, shard_size(len(labels))), int(counts.sum()) // 2
    columns = roles.show(weighted and not all(ones))
    return RemoteListing(
        labels, n_listed, batches, directory, bounds, directed, weighted, source.options, columns
    )


def _read_files(cluster: Cluster, source: PartedInput) -> _Reading:
    plan = tables.plan_parts(source.origin.name, source.paths, source.options, source.encoding)
    if plan.preamble.is_bipartite and source.options.bipartite is None:
        source.origin.notice("the graph is bipartite, so the ids of its sides start with L and R")
    if plan.preamble.sizes:
        source.origin.notice("on a cluster, nodes that only the comment counts are left out")
    batches = cluster.map(partial(_read_file, plan), source.paths)
    directed = plan.preamble.directed and not source.options.bipartite
    return _Reading(batches, plan.roles, plan.as_text, directed)


def _read_frame(cluster: Cluster, source: PartedInput) -> _Reading:
    from dask import delayed

    partitions = source.frame.to_delayed()
    heads = (cluster.compute([each.head(SAMPLE_ROWS)])[0].result() for each in partitions)
    if (head := next(filter(len, heads), None)) is None:
        raise source.origin.error("there are no edges in any part")
    head = columnar.with_index_as_columns(head)
    roles = columnar.find_roles(head, source.options, source.origin, is_ordered=False)
    is_text = any(isinstance(head.iloc[0, end], str) for end in roles.ends)
    read = delayed(partial(_read_partition, roles), name="read", pure=False)
    batches = cluster.compute([read(*each) for each in enumerate(partitions)])
    return _Reading(batches, roles, is_text, directed=True)


def _read_file(plan: tables.Plan, path: Path) -> NumberedBatch:
    return _numbered(tables.read_part(path, plan))


def _read_partition(roles: Roles, number: int, frame: Any) -> NumberedBatch:
    origin = Origin(f"partition {number} of the DataFrame")
    batch = columnar.read_frame(columnar.with_index_as_columns(frame), roles, origin)
    return _numbered(columnar.with_plain_labels(batch))


def _facts_of_weights(batch: NumberedBatch) -> tuple[str | None, int, bool, bool]:
    all_ones = batch.weights is None or bool((batch.weights == 1).all())
    return batch.fault, batch.n_missing, batch.weights is not None, all_ones


def _numbered(batch: Batch) -> NumberedBatch:
    """A part's edges, numbered by themselves."""
    names, indices = _distinct_names([batch.sources, batch.targets, batch.nodes])
    ends = indices[: 2 * len(batch.sources)].reshape(2, -1)
    return NumberedBatch(names, ends, batch.weights, batch.n_missing, batch.fault)


def _census_of(batch: NumberedBatch) -> Census:
    """The census of one part."""
    return Census(batch.names, np.bincount(batch.ends.ravel(), minlength=len(batch.names)))


def _merged(censuses: Sequence[Census]) -> Census:
    """The census of several parts. If one has text, the integers of the others become text."""
    names, indices = _distinct_names([census.names for census in censuses])
    check_graph_size(len(names), 0)
    counts = np.concatenate([census.counts for census in censuses])
    return Census(names, np.bincount(indices, counts, len(names)).astype(np.int64))


def _nodes_of(census: Census, is_text: bool) -> Nodes:
    """Turn names into labels as one machine does: integers, unless one is none or `is_text`."""
    names = as_text(census.names) if is_text else census.names
    labels, numbers = sort_labels(
        parse_labels(names, as_text=is_text) if names.dtype == object else names
    )
    counts = np.empty_like(census.counts)
    counts[numbers] = census.counts
    return Nodes(labels, counts, Directory(census.names, numbers))


def _distinct_names(columns: Sequence[Labels]) -> tuple[Labels, Int32s]:
    """The distinct names in `columns`, sorted, and the index of every name among them."""
    if not any(len(column) and column.dtype == object for column in columns):
        return number_ids(columns)
    numbering = Numbering()
    indices = np.concatenate([numbering.of(as_text(column)) for column in columns])
    names, places = sort_labels(np.fromiter(numbering, object, len(numbering)))
    return names, places.take(indices)
