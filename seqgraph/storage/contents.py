"""A compressed graph in its two forms, arrays and bytes, each made from the other on demand."""

import json
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from seqgraph.arrays import Labels
from seqgraph.community.summary import Summary
from seqgraph.errors import DamagedFileError, FormatError
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.linearization import Linearization
from seqgraph.storage import container
from seqgraph.storage.container import damaged, require
from seqgraph.storage.groups import decode_groups, encode_groups
from seqgraph.storage.labels import decode_labels, encode_labels
from seqgraph.storage.queries.lookup import node_finder
from seqgraph.storage.weights import decode_weights, encode_weights

if TYPE_CHECKING:
    from seqgraph.storage.graph.section import GraphSection
    from seqgraph.storage.queries.adjacency import Adjacency

GRAPH, LABELS, DETAILS = b"GRPH", b"LABL", b"META"
# A reader may skip a section in lower case. One that skipped weights would lose part of the graph.
GROUPS, WEIGHTS = b"grps", b"WGTS"


class Counts(NamedTuple):
    nodes: int
    edges: int
    directed: bool
    cells: int
    k: int


class Contents:
    """Either constructor sets one form; the cached properties derive the other from it.

    Nothing changes once it is set, so threads that race to derive it get equal results. Modules
    with kernels are imported on first use, so a job loads and compiles only its own.
    """

    name: str
    counts: Counts
    details: dict[str, Any]
    weighted: bool
    _group_section: bytes | memoryview | None
    _sections: Mapping[bytes, memoryview] | None = None

    @classmethod
    def from_arrays(
        cls,
        linearization: Linearization,
        labels: Labels,
        details: Mapping[str, Any],
        summary: Summary | None = None,
    ) -> Self:
        self = cls()
        self.name = "the compressed graph"
        self.details = json.loads(encode_details(details))
        self.linearization, self.labels = linearization, _frozen(labels.copy())
        n_edges, n_cells = len(linearization.edges), len(linearization.sequence)
        directed, k = bool(linearization.directed), int(linearization.k)
        self.counts = Counts(len(labels), n_edges, directed, n_cells, k)
        self.weighted = linearization.weights is not None
        self._group_section = summary and encode_groups(summary, linearization.sequence)
        return self

    @classmethod
    def from_bytes(cls, data: bytes | memoryview, name: str) -> Self:
        sections = container.unpack(memoryview(data), name, [GRAPH, LABELS, DETAILS], [WEIGHTS])
        self = cls()
        self.name, self._sections, self.file = name, sections, data
        self.weighted, self._group_section = WEIGHTS in sections, sections.get(GROUPS)
        with self._naming_damage():
            self.details = decode_details(sections[DETAILS])
            shape = self.graph.shape
        self.counts = Counts(shape.n_nodes, shape.n_edges, shape.directed, shape.n_cells, shape.k)
        return self

    def relabelled(self, labels: Labels) -> Self:
        """The same graph under other labels."""
        other = self.from_arrays(self.linearization, labels, self.details)
        other._group_section = self._group_section
        return other

    @contextmanager
    def _naming_damage(self) -> Iterator[None]:
        try:
            yield
        except DamagedFileError as error:
            raise damaged(self.name, str(error)) from None

    @cached_property
    def linearization(self) -> Linearization:
        with self._naming_damage():
            unweighted, section = self.graph.decode(), self._weight_section
            if section is None:
                return unweighted
            return replace(unweighted, weights=decode_weights(section, self.counts.edges))

    @cached_property
    def summary(self) -> Summary | None:
        """The stored groups. They are always read from their section, as after saving."""
        if self._group_section is None:
            return None
        with self._naming_damage():
            sequence = self.graph.sequence() if self._sections else self.linearization.sequence
            return decode_groups(self._group_section, sequence, self.counts.nodes)

    @cached_property
    def weight_matrix(self) -> sparse.csr_array:
        return self.linearization.to_scipy(weighted=True)

    @cached_property
    def labels(self) -> Labels:
        with self._naming_damage():
            return _frozen(decode_labels(self._label_section, self.counts.nodes))

    @cached_property
    def find(self) -> Callable[[Hashable], int]:
        """The number of the node with a label."""
        return node_finder(self.labels)

    @cached_property
    def graph(self) -> "GraphSection":
        from seqgraph.storage.graph.section import GraphSection

        return GraphSection(self._graph_section)

    @cached_property
    def adjacency(self) -> "Adjacency":
        from seqgraph.storage.queries.adjacency import Adjacency

        with self._naming_damage():
            return Adjacency(self.graph, self.name)

    @cached_property
    def file(self) -> bytes | memoryview:
        labels = self._label_section  # first, because it may be refused
        sections = {
            GRAPH: self._graph_section,
            LABELS: labels,
            DETAILS: encode_details(self.details),
        }
        optional = {GROUPS: self._group_section, WEIGHTS: self._weight_section}
        return container.pack(sections | {tag: body for tag, body in optional.items() if body})

    def sizes(self) -> dict[str, int | None]:
        """Sizes in bytes; those that need labels are None if the labels cannot be saved."""
        from seqgraph.storage.graph.index import order_bytes

        order = order_bytes(self.counts.nodes)
        sizes: dict[str, int | None] = {"structure_bytes": len(self._graph_section) - order}
        sizes["weight_bytes"] = len(self._weight_section or b"")
        sizes["group_bytes"] = len(self._group_section or b"")
        try:
            labels, file = order + len(self._label_section), len(self.file)
        except FormatError:
            return sizes | {"label_bytes": None, "file_bytes": None}
        return sizes | {"label_bytes": labels, "file_bytes": file}

    @cached_property
    def _graph_section(self) -> bytes | memoryview:
        if self._sections:
            return self._sections[GRAPH]
        from seqgraph.storage.graph.section import encode_graph

        return interruptibly(lambda: encode_graph(self.linearization))

    @cached_property
    def _weight_section(self) -> bytes | memoryview | None:
        if self._sections:
            return self._sections.get(WEIGHTS)
        weights = self.linearization.weights
        return None if weights is None else encode_weights(weights)

    @cached_property
    def _label_section(self) -> bytes | memoryview:
        return self._sections[LABELS] if self._sections else encode_labels(self.labels)


def _frozen(labels: Labels) -> Labels:
    labels.flags.writeable = False
    return labels


def encode_details(details: Mapping[str, Any]) -> bytes:
    return json.dumps(dict(details), separators=(",", ":"), default=np.generic.item).encode()


def decode_details(section: bytes | memoryview) -> dict[str, Any]:
    try:
        details = json.loads(str(section, "utf-8"))
    except (ValueError, RecursionError):
        details = None
    require(
        isinstance(details, dict)
        and details.get("mode") in ("lossy", "lossless")
        and not any(isinstance(value, list | dict) for value in details.values()),
        "its details cannot be decoded",
    )
    return details
