"""Reading the parts of a table on the workers, under columns that the client settles once."""

from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from seqgraph.arrays import Labels
from seqgraph.distributed.cluster import Cluster, Remote
from seqgraph.distributed.inputs import PartedInput
from seqgraph.distributed.numbering import NumberedBatch, census_of, merged, nodes_of, numbered
from seqgraph.distributed.shards import even_bounds, shard_size
from seqgraph.formats.naming import report_surprises
from seqgraph.formats.source import Options, Origin
from seqgraph.formats.tables import columnar
from seqgraph.formats.tables import reading as tables
from seqgraph.formats.tables.batches import settle_weights
from seqgraph.formats.tables.guessing import Roles
from seqgraph.formats.tables.rows import SAMPLE_ROWS


class RemoteListing(NamedTuple):
    """Edges as the parts list them, on the workers; `bounds` cut the nodes into even shards."""

    labels: Labels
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
    as_text: bool
    directed: bool


def read_on_workers(cluster: Cluster, source: PartedInput) -> RemoteListing:
    """Read and number all parts, with the notices that one machine gives."""
    start = _read_files if source.paths else _read_frame
    batches, roles, as_text, directed = start(cluster, source)
    facts = cluster.map(_facts_of_weights, batches)
    census = cluster.reduce(merged, cluster.map(census_of, batches))
    nodes = cluster.submit(nodes_of, census, as_text)

    faults, missing, present, ones = zip(*cluster.gather("reading", facts), strict=True)
    labels, counts = cluster.fetch("numbering nodes", attrgetter("labels", "counts"), nodes)
    if not counts.any():
        raise source.origin.error("there are no edges in any part")
    usable = settle_weights(
        roles, source.options, list(filter(None, faults)), sum(missing), all(ones), source.origin
    )
    if not as_text:
        report_surprises(source.origin, labels)
    weighted = usable and any(present)
    directory = cluster.submit(attrgetter("directory"), nodes)
    bounds = even_bounds(counts, shard_size(len(labels)))
    columns = roles.show(weighted and not all(ones))
    return RemoteListing(
        labels, batches, directory, bounds, directed, weighted, source.options, columns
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
    as_text = any(isinstance(head.iloc[0, end], str) for end in roles.ends)
    read = delayed(partial(_read_partition, roles), name="read", pure=False)
    batches = cluster.compute([read(*each) for each in enumerate(partitions)])
    return _Reading(batches, roles, as_text, directed=True)


def _read_file(plan: tables.Plan, path: Path) -> NumberedBatch:
    return numbered(tables.read_part(path, plan))


def _read_partition(roles: Roles, number: int, frame: Any) -> NumberedBatch:
    origin = Origin(f"partition {number} of the DataFrame")
    batch = columnar.read_frame(columnar.with_index_as_columns(frame), roles, origin)
    return numbered(columnar.with_plain_labels(batch))


def _facts_of_weights(batch: NumberedBatch) -> tuple[str | None, int, bool, bool]:
    all_ones = batch.weights is None or bool((batch.weights == 1).all())
    return batch.fault, batch.n_missing, batch.weights is not None, all_ones
