"""A compressed graph in its two forms, arrays and bytes, each made from the other on demand."""

import json
import sys
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Int64s, Labels
from seqgraph.community.summary import Summary
from seqgraph.community.tree import Tree
from seqgraph.errors import DamagedFileError, FormatError
from seqgraph.graph import Graph, graph_from_matrix
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.linearization import Linearization, by_first_copy
from seqgraph.storage import container
from seqgraph.storage.container import damaged, require
from seqgraph.storage.groups import decode_groups, encode_groups
from seqgraph.storage.hierarchy import decode_strengths, decode_tree, encode_strengths, encode_tree
from seqgraph.storage.labels import decode_labels, encode_labels
from seqgraph.storage.queries.lookup import node_finder
from seqgraph.storage.weights import decode_weights, encode_weights

if TYPE_CHECKING:
    from seqgraph.storage.graph.section import GraphSection
    from seqgraph.storage.queries.adjacency import Adjacency

GRAPH, LABELS, DETAILS = b"GRPH", b"LABL", b"META"
# A reader may skip a section in lower case. One that skipped weights would lose part of the graph.
GROUPS, TREE, STRENGTHS, WEIGHTS = b"grps", b"tree", b"strn", b"WGTS"


class Counts(NamedTuple):
    nodes: int
    edges: int
    directed: bool
    cells: int
    k: int


class Structure(NamedTuple):
    """What a lossy file keeps of the whole graph, besides edges. A tree needs the summary."""

    summary: Summary | None = None
    tree: Tree | None = None
    strengths: Float64s | None = None


NO_STRUCTURE = Structure()


class Contents:
    """Either constructor sets one form; the cached properties derive the other from it.

    Nothing changes once it is set, so threads that race to derive it get equal results. Modules
    with kernels are imported on first use, so a job loads and compiles only its own.
    """

    name: str
    counts: Counts
    details: dict[str, Any]
    weighted: bool
    _structure_sections: Mapping[bytes, bytes | memoryview]
    _sections: Mapping[bytes, memoryview] | None = None

    @classmethod
    def from_arrays(
        cls,
        linearization: Linearization,
        labels: Labels,
        details: Mapping[str, Any],
        structure: Structure = NO_STRUCTURE,
    ) -> Self:
        self = cls()
        self.name = "the compressed graph"
        self.details = json.loads(encode_details(details))
        self.linearization, self.labels = linearization, _frozen(labels.copy())
        n_edges, n_cells = len(linearization.edges), len(linearization.sequence)
        directed, k = bool(linearization.directed), int(linearization.k)
        self.counts = Counts(len(labels), n_edges, directed, n_cells, k)
        self.weighted = linearization.weights is not None
        self._structure_sections = self._encoded(structure)
        return self

    @classmethod
    def from_bytes(cls, data: bytes | memoryview, name: str) -> Self:
        sections = container.unpack(memoryview(data), name, [GRAPH, LABELS, DETAILS], [WEIGHTS])
        self = cls()
        self.name, self._sections, self.file = name, sections, data
        self.weighted = WEIGHTS in sections
        tags = [tag for tag in (GROUPS, TREE, STRENGTHS) if tag in sections]
        self._structure_sections = {tag: sections[tag] for tag in tags}
        with self._naming_damage():
            self.details = decode_details(sections[DETAILS])
            shape = self.graph.shape
            if TREE not in sections:  # such a file is opened for its edges, so check them now
                _ = self.graph.cache
        self.counts = Counts(shape.n_nodes, shape.n_edges, shape.directed, shape.n_cells, shape.k)
        return self

    def relabelled(self, labels: Labels) -> Self:
        """The same graph under other labels."""
        other = self.from_arrays(self.linearization, labels, self.details)
        other._structure_sections = self._structure_sections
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

    @property
    def resolution(self) -> float:
        """The resolution at which the groups were found, or are to be."""
        return float(self.details.get("resolution", 1.0))

    @property
    def keeps_every_edge(self) -> bool:
        return bool(self.counts.edges == self.details.get("input_edges", self.counts.edges))

    @cached_property
    def summary(self) -> Summary | None:
        """The stored groups. Like the tree, they are read from their section, as after saving."""
        if (section := self._structure_sections.get(GROUPS)) is None:
            return None
        with self._naming_damage():
            return decode_groups(section, self._order)

    @cached_property
    def tree(self) -> Tree | None:
        if (section := self._structure_sections.get(TREE)) is None:
            return None
        summary = self.summary
        with self._naming_damage():
            return decode_tree(section, self._order, summary, self.resolution)

    @cached_property
    def strengths(self) -> Float64s | None:
        if (section := self._structure_sections.get(STRENGTHS)) is None:
            return None
        degrees, tree = self._stored_degrees(), self.tree
        with self._naming_damage():
            return decode_strengths(section, degrees, tree)

    def _encoded(self, structure: Structure) -> dict[bytes, bytes]:
        summary, tree, strengths = structure
        sections = {}
        if summary is not None:
            sections[GROUPS] = encode_groups(summary, self._order)
        if tree is not None:
            sections[TREE] = encode_tree(tree, self._order)
        if tree is not None and strengths is not None:
            sections[STRENGTHS] = encode_strengths(strengths, self._stored_degrees(), tree)
        return sections

    @cached_property
    def _order(self) -> Int32s:
        """The nodes in the order of their first copies, which needs no edge."""
        loaded = "linearization" not in vars(self)
        return by_first_copy(self.graph.sequence() if loaded else self.linearization.sequence)

    def _stored_degrees(self) -> Int64s:
        layout = self.linearization
        return np.bincount(layout.sequence.take(layout.edges.ravel()), minlength=layout.n_nodes)

    def stored_graph(self, *, weighted: bool = True) -> Graph:
        """The stored edges as a plain graph, with their direction and self-loops."""
        matrix = self.linearization.to_scipy(weighted=weighted)
        return graph_from_matrix(self.labels, matrix, self.counts.directed)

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
        weights = {WEIGHTS: self._weight_section} if self._weight_section else {}
        return container.pack({**sections, **self._structure_sections, **weights})

    def sizes(self) -> dict[str, int | None]:
        """Sizes in bytes; those that need labels are None if the labels cannot be saved."""
        from seqgraph.storage.graph.index import order_bytes

        order = order_bytes(self.counts.nodes)
        sizes: dict[str, int | None] = {"structure_bytes": len(self._graph_section) - order}
        sizes["weight_bytes"] = len(self._weight_section or b"")
        for name, tag in (("group", GROUPS), ("hierarchy", TREE), ("strength", STRENGTHS)):
            sizes[f"{name}_bytes"] = len(self._structure_sections.get(tag, b""))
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
        and all(_is_positive(details.get(key, 1)) for key in ("resolution", "finest_resolution"))
        and isinstance(details.get("input_edges", 0), int)
        and not any(isinstance(value, list | dict) for value in details.values()),
        "its details cannot be decoded",
    )
    return details


def _is_positive(value: object) -> bool:
    return isinstance(value, int | float) and 0 < value <= sys.float_info.max
