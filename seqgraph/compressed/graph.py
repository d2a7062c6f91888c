"""The result of either mode of compression, and opening a saved one."""

import os
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from seqgraph.arrays import Float64s, Int32s, Labels
from seqgraph.errors import FormatError, ParameterError
from seqgraph.limits import check_scale
from seqgraph.pickles import reduced
from seqgraph.runtime.escaping import html_table
from seqgraph.runtime.files import PathLike, atomic_write
from seqgraph.runtime.notices import counted, notice
from seqgraph.storage.container import map_file
from seqgraph.storage.contents import Contents
from seqgraph.storage.overview import info_of, overview_of
from seqgraph.storage.queries.methods import NodeQueries

if TYPE_CHECKING:
    from seqgraph.compressed.communities import FileCommunities
    from seqgraph.compressed.hierarchy import Hierarchy


class CompressedGraph(NodeQueries):
    """A graph stored as a sequence of cells; :func:`compress` and :func:`load` make one.

    Queries take and give the user's labels, cover the stored edges, and list nodes in the order of
    ``nodes``. A label that names no node raises :class:`UnknownNodeError`. The object never
    changes, so threads may share it, and it can be pickled.

    >>> import networkx as nx, seqgraph as sg
    >>> c = sg.compress(nx.DiGraph([("a", "b"), ("c", "b"), ("b", "d")]), lossless=True, k=2)
    >>> c
    <CompressedGraph: lossless, 4 nodes, 3 edges, k=2>
    >>> c.predecessors("b"), c.successors("b"), c.has_edge("b", "a")
    (['a', 'c'], ['d'], False)
    """

    def __init__(self, contents: Contents) -> None:
        if not isinstance(contents, Contents):
            raise ParameterError("a CompressedGraph comes from seqgraph.compress or seqgraph.load")
        self._contents = contents

    @property
    def nodes(self) -> Labels:
        """The user's labels, read-only, in the row order of every matrix.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.Graph(["ba", "bc"]), lossless=True).nodes.tolist()
        ['b', 'a', 'c']
        """
        return self._contents.labels.view()

    @property
    def directed(self) -> bool:
        """Whether edges have a direction.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.DiGraph(["ab"]), lossless=True).directed
        True
        """
        return self._contents.counts.directed

    @property
    def weighted(self) -> bool:
        """Whether the stored edges have weights.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.les_miserables_graph(), lossless=True).weighted
        True
        """
        return self._contents.weighted

    @property
    def n_nodes(self) -> int:
        """The number of nodes, isolated ones included.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.empty_graph(3), lossless=True).n_nodes
        3
        """
        return self._contents.counts.nodes

    @property
    def n_edges(self) -> int:
        """The number of stored arcs if directed and of edges if not; a self-loop counts once.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.Graph(["aa", "ab"]), lossless=True).n_edges
        2
        """
        return self._contents.counts.edges

    def sequence(self) -> Int32s:
        """For each cell, the index of its node in ``nodes``.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.cycle_graph(3), lossless=True, k=1).sequence().tolist()
        [2, 1, 0, 2]
        """
        return self._contents.linearization.sequence.copy()

    def cell_edges(self) -> Int32s:
        """The two cell positions of each stored edge, as sorted rows.

        The source comes first if the graph is directed, and the lower position if not. A self-loop
        joins the first cell of its node to itself.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.cycle_graph(3), lossless=True, k=1).cell_edges().tolist()
        [[0, 1], [1, 2], [2, 3]]
        """
        return self._contents.linearization.edges.copy()

    def to_scipy(self, *, weighted: bool = False) -> sparse.csr_array:
        """A new adjacency matrix of the stored edges, in the order of ``nodes``.

        Its entries are ones, or with `weighted` (default False) the edges' weights.

        >>> import networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.Graph([(0, 1, {"weight": 2.5})]), lossless=True)
        >>> c.to_scipy().toarray().tolist(), c.to_scipy(weighted=True).toarray().tolist()
        ([[0.0, 1.0], [1.0, 0.0]], [[0.0, 2.5], [2.5, 0.0]])
        """
        return self._contents.linearization.to_scipy(weighted=weighted)

    def to_networkx(self, *, weighted: bool = False) -> Any:
        """The stored edges as a networkx Graph or DiGraph under the user's labels.

        With `weighted` (default False), each edge has the attribute "weight".

        >>> import networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.Graph([("a", "b", {"weight": 2.5})]), lossless=True)
        >>> c.to_networkx(weighted=True).edges["a", "b"]
        {'weight': 2.5}
        """
        from seqgraph.formats.memory import to_networkx

        matrix = self.to_scipy(weighted=weighted)
        return to_networkx(matrix, self.nodes, self.directed, weighted=weighted)

    def to_igraph(self, *, weighted: bool = False) -> Any:
        """The stored edges as an igraph Graph, with ``nodes`` as the vertex attribute "name".

        With `weighted` (default False), each edge has the attribute "weight".

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.Graph(["ab", "bc"]), lossless=True).to_igraph().vs["name"]
        ['a', 'b', 'c']
        """
        from seqgraph.formats.memory import to_igraph

        matrix = self.to_scipy(weighted=weighted)
        return to_igraph(matrix, self.nodes, self.directed, weighted=weighted)

    def groups(
        self, *, resolution: float | None = None, n_communities: int | None = None
    ) -> Int32s:
        """Each node's community, in the order of ``nodes``, numbered from the largest down.

        With no arguments, these are the groups that consensus clustering found on the whole input.
        Any other `resolution`, or exactly `n_communities`, is answered from the :meth:`hierarchy`.
        Each community is connected in the input, unless there are fewer than components: then a
        component gets its share of them by strength, and those too small for one are pooled.

        >>> import networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.barbell_graph(4, 0))
        >>> c.groups().tolist(), c.groups(resolution=0.1).tolist()
        ([0, 0, 0, 0, 1, 1, 1, 1], [0, 0, 0, 0, 0, 0, 0, 0])
        >>> len(set(c.groups(n_communities=3)))
        3
        """
        return self._communities.cut(check_scale(resolution, n_communities))

    def summary(
        self, *, resolution: float | None = None, n_communities: int | None = None
    ) -> sparse.csr_array:
        """The input's edge weight within and between the :meth:`groups`, as a symmetric matrix.

        It takes the same `resolution` or `n_communities`. An edge inside a group counts twice on
        the diagonal. The file may not know the weight between every two groups, above all at a
        resolution higher than its own; a notice then gives the share that it lists.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.barbell_graph(4, 0)).summary().toarray().tolist()
        [[12.0, 1.0], [1.0, 12.0]]
        """
        summary, share = self._communities.summary_at(check_scale(resolution, n_communities))
        if share < 1:
            listed = f"{min(share, 0.999):.1%} of the weight between groups"
            notice(f"the summary lists only some pairs of groups, which hold {listed}")
        return summary.weights.copy()

    def hierarchy(self) -> "Hierarchy":
        """The tree of nested communities that a lossy file keeps of the whole input.

        Where none is stored (the lossless mode, the paper's method, a file of an earlier release),
        it is built now from what the file holds, with a notice if that is a sample.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.barbell_graph(3, 0)).hierarchy().levels().communities.tolist()
        [1, 2, 2, 2, 6]
        """
        from seqgraph.compressed.hierarchy import Hierarchy

        return Hierarchy(self._communities.whole_tree())

    def strengths(self) -> Float64s:
        """Each node's weighted degree in the input, taken as undirected and without self-loops.

        Without weights it is the exact degree, and with them it is within 2%. A file that has none
        stored gives those of its stored edges, with a notice if they are a sample.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.star_graph(3), edges=1).strengths().tolist()
        [3.0, 1.0, 1.0, 1.0]
        """
        return self._communities.strengths()

    def proximity(
        self, pairs: str = "edges", *, resolution: float | None = None
    ) -> sparse.csr_array:
        """A symmetric matrix of weights between nodes, in the order of ``nodes``.

        `pairs` (default "edges") says which pairs it holds:

        - "groups": the graph to give a detector. The stored edges are reweighted by the groups
          of `resolution` (default the file's), and a few synthetic edges hold large groups
          together. Those are not edges of the input.
        - "stored": the stored edges, unweighted.
        - "edges": the paper's proximity graph, whose weights fall with distance in the sequence.
        - "window": the same for any two cells at most k apart, edge or not.

        >>> import networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.path_graph(3), lossless=True, k=2)
        >>> c.proximity().nnz, c.proximity("stored").sum().item()
        (4, 4.0)
        """
        from seqgraph.compressed.proximity import proximity_graph

        return proximity_graph(self._communities, pairs, check_scale(resolution).resolution)

    def info(self) -> dict[str, Any]:
        """Counts, settings and sizes, as a new dict of JSON scalars.

        ``paper_bits`` is the size in the papers' fixed-width model. ``file_bytes`` is what
        :meth:`save` writes. Of that, ``structure_bytes`` is the sequence and its edges,
        ``label_bytes`` the mapping to and from labels, and ``group_bytes``, ``hierarchy_bytes``,
        ``strength_bytes`` and ``weight_bytes`` what they say. ``file_bytes`` and ``label_bytes``
        are None if :meth:`save` would refuse.

        >>> import networkx as nx, seqgraph as sg
        >>> info = sg.compress(nx.cycle_graph(3), lossless=True, k=1).info()
        >>> info["mode"], info["cells"], info["weight_bytes"]
        ('lossless', 4, 0)
        """
        return info_of(self._contents)

    def save(self, path: PathLike) -> None:
        """Write a ``.sqg`` file to `path`, whole or not at all; it may be the one this came from.

        Labels must be int, float, str, bool, None or tuples of them.

        >>> import pathlib, tempfile, networkx as nx, seqgraph as sg
        >>> c = sg.compress(nx.cycle_graph(5), lossless=True)
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     c.save(path := pathlib.Path(folder, "ring.sqg"))
        ...     path.stat().st_size == c.info()["file_bytes"]
        True
        """
        data = self._contents.file
        with atomic_write(path) as stream:
            stream.write(data)

    @cached_property
    def _communities(self) -> "FileCommunities":
        from seqgraph.compressed.communities import FileCommunities

        return FileCommunities(self._contents)

    def __repr__(self) -> str:
        counts = self._contents.counts
        sizes = f"{counted(counts.nodes, 'node')}, {counted(counts.edges, 'edge')}"
        return f"<CompressedGraph: {self._contents.details['mode']}, {sizes}, k={counts.k}>"

    def _repr_html_(self) -> str:
        return html_table(overview_of(self._contents).items(), caption="CompressedGraph")

    def __reduce__(self) -> tuple[Any, ...]:
        contents = self._contents
        try:
            state: dict[str, Any] = {"file": bytes(contents.file)}
        except FormatError:  # labels that no file can hold
            numbered = contents.relabelled(np.arange(self.n_nodes))
            state = {"file": numbered.file, "labels": contents.labels}
        return reduced(self, state | {"name": contents.name})

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "file" not in state:  # release 1.0 pickled the attributes
            vars(self).update(state)
            return
        contents = Contents.from_bytes(state["file"], state["name"])
        self._contents = contents.relabelled(state["labels"]) if "labels" in state else contents


def load(path: PathLike) -> CompressedGraph:
    """Open the ``.sqg`` file at `path`. It is checked and mapped into memory, not decompressed.

    A file that is cut short or altered raises :class:`DamagedFileError`. While the result is in
    use, the file may be deleted or replaced, as ``save`` does, but not overwritten in place.

    >>> import pathlib, tempfile, networkx as nx, seqgraph as sg
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "ring.sqg")
    ...     sg.compress(nx.cycle_graph(5), lossless=True, k=2).save(path)
    ...     sg.load(path).neighbors(0)
    [1, 4]
    """
    return CompressedGraph(Contents.from_bytes(map_file(path), os.fspath(path)))


def contents_of(compressed: CompressedGraph) -> Contents:
    """All that a compressed graph holds, for the package's own use."""
    return compressed._contents


def communities_of(compressed: CompressedGraph) -> "FileCommunities":
    """Its groups and tree, for the package's own use."""
    return compressed._communities
