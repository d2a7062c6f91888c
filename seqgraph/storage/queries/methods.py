"""The queries of a compressed graph, which take and give the user's labels."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from seqgraph.arrays import Bools, Int64s
from seqgraph.errors import ParameterError
from seqgraph.sequence.linearization import BOTH, IN, OUT
from seqgraph.storage.contents import Contents


class NodeQueries:
    """The part of :class:`CompressedGraph` that answers questions about single nodes and edges."""

    _contents: Contents

    def neighbors(self, node: Hashable) -> list[Any]:
        """The nodes joined to the label `node` either way; itself too if it has a self-loop.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True).neighbors("b")
        ['a', 'c']
        """
        return self._contents.labels[self._query(node, BOTH)].tolist()

    def successors(self, node: Hashable) -> list[Any]:
        """The nodes that the label `node` has an arc to; in an undirected graph, its neighbours.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True).successors("b")
        ['c']
        """
        return self._contents.labels[self._query(node, OUT)].tolist()

    def predecessors(self, node: Hashable) -> list[Any]:
        """The nodes that have an arc to the label `node`; in an undirected graph, its neighbours.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True).predecessors("b")
        ['a']
        """
        return self._contents.labels[self._query(node, IN)].tolist()

    def has_edge(self, source: Hashable, target: Hashable) -> bool:
        """Whether a stored edge leads from `source` to `target`; both must be labels of nodes.

        >>> import networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True)
        >>> c.has_edge("a", "b"), c.has_edge("b", "a")
        (True, False)
        """
        contents = self._contents
        return contents.adjacency.has_edge(contents.find(source), contents.find(target))

    def weight(self, source: Hashable, target: Hashable) -> float:
        """The weight of the stored edge from `source` to `target`, and 0 if there is none.

        In a graph without weights an edge weighs 1. Weights are coded as one stream, so in a graph
        with weights the first call decodes all edges and keeps them.

        >>> import networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.les_miserables_graph(), lossless=True)
        >>> c.weight("Valjean", "Cosette"), c.weight("Valjean", "Napoleon")
        (31.0, 0.0)
        """
        contents = self._contents
        if not contents.weighted:
            return float(self.has_edge(source, target))
        ends = contents.find(source), contents.find(target)
        return float(contents.weight_matrix[ends])

    def out_degree(self, node: Hashable) -> int:
        """The number of successors of the label `node`.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "ac"]), lossless=True).out_degree("a")
        2
        """
        return len(self._query(node, OUT))

    def in_degree(self, node: Hashable) -> int:
        """The number of predecessors of the label `node`.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "ac"]), lossless=True).in_degree("a")
        0
        """
        return len(self._query(node, IN))

    def degree(self, node: Hashable) -> int:
        """The ends of edges at the label `node`, as in networkx: in plus out, two for a self-loop.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.Graph(["aa", "ab"]), lossless=True).degree("a")
        3
        """
        if self._contents.counts.directed:
            return self.in_degree(node) + self.out_degree(node)
        neighbors = self._query(node, BOTH)
        return len(neighbors) + (self._contents.find(node) in neighbors)

    def neighbors_batch(self, nodes: Iterable[Hashable]) -> list[list[Any]]:
        """:meth:`neighbors` of each label in `nodes`, in one sweep over the file.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True).neighbors_batch(["b", "c"])
        [['a', 'c'], ['b']]
        """
        return self._lists(nodes, BOTH)

    def successors_batch(self, nodes: Iterable[Hashable]) -> list[list[Any]]:
        """:meth:`successors` of each label in `nodes`, in one sweep over the file.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True).successors_batch(["b", "c"])
        [['c'], []]
        """
        return self._lists(nodes, OUT)

    def predecessors_batch(self, nodes: Iterable[Hashable]) -> list[list[Any]]:
        """:meth:`predecessors` of each label in `nodes`, in one sweep over the file.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "bc"]), lossless=True).predecessors_batch(["b", "c"])
        [['a'], ['b']]
        """
        return self._lists(nodes, IN)

    def has_edge_batch(self, pairs: Iterable[tuple[Hashable, Hashable]]) -> Bools:
        """:meth:`has_edge` of each (source, target) in `pairs`, as an array.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.path_graph(3), lossless=True).has_edge_batch([(0, 1), (0, 2)])
        array([ True, False])
        """
        ends = self._numbers(end for source, target in _each(pairs) for end in (source, target))
        return self._contents.adjacency.has_edges(ends[::2], ends[1::2])

    def out_degree_batch(self, nodes: Iterable[Hashable]) -> Int64s:
        """:meth:`out_degree` of each label in `nodes`, as an array.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "ac"]), lossless=True).out_degree_batch(["a", "b"])
        array([2, 0])
        """
        return self._degrees(self._numbers(nodes), OUT)

    def in_degree_batch(self, nodes: Iterable[Hashable]) -> Int64s:
        """:meth:`in_degree` of each label in `nodes`, as an array.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab", "ac"]), lossless=True).in_degree_batch(["a", "b"])
        array([0, 1])
        """
        return self._degrees(self._numbers(nodes), IN)

    def degree_batch(self, nodes: Iterable[Hashable]) -> Int64s:
        """:meth:`degree` of each label in `nodes`, as an array.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.Graph(["aa", "ab"]), lossless=True).degree_batch(["a", "b"])
        array([3, 1])
        """
        numbers = self._numbers(nodes)
        if self._contents.counts.directed:
            return self._degrees(numbers, IN) + self._degrees(numbers, OUT)
        return self._degrees(numbers, BOTH) + self._contents.adjacency.have_loops(numbers)

    def _query(self, label: Hashable, wanted: int) -> Int64s:
        node = self._contents.find(label)
        return self._contents.adjacency.neighbors(node, wanted)

    def _numbers(self, labels: Iterable[Hashable]) -> Int64s:
        return np.fromiter(map(self._contents.find, _each(labels)), dtype=np.int64)

    def _lists(self, labels: Iterable[Hashable], wanted: int) -> list[list[Any]]:
        nodes, starts, ends = self._contents.adjacency.neighbor_lists(self._numbers(labels), wanted)
        found = self._contents.labels[nodes].tolist()
        return [found[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]

    def _degrees(self, numbers: Int64s, wanted: int) -> Int64s:
        lists = self._contents.adjacency.neighbor_lists(numbers, wanted)
        return lists.ends - lists.starts


def _each(items: Iterable[Any]) -> Iterable[Any]:
    """The items of a batch. One text would pass for a batch of its letters, so it is refused."""
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise ParameterError(f"a batch must be a list or an array, not {items!r}")
    return items.tolist() if isinstance(items, np.ndarray) else items
