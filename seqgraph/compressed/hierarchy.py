"""The hierarchy of a compressed graph, in the forms that SciPy and pandas use."""

from dataclasses import fields
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from seqgraph.arrays import Float64s, Int32s
from seqgraph.community.tree import Tree
from seqgraph.errors import ParameterError
from seqgraph.pickles import reduced
from seqgraph.runtime.notices import counted

if TYPE_CHECKING:
    import pandas as pd


class Hierarchy:
    """Nested communities, from the connected components down to leaves of a few nodes.

    :meth:`CompressedGraph.hierarchy` gives one.

    >>> import networkx as nx, seqgraph as sg
    >>> tree = sg.compress(nx.ring_of_cliques(40, 5)).hierarchy()
    >>> tree
    <Hierarchy: 200 nodes in 40 leaves>
    >>> tree.linkage.shape
    (39, 4)
    """

    def __init__(self, tree: Tree) -> None:
        if not isinstance(tree, Tree):
            raise ParameterError("a Hierarchy comes from CompressedGraph.hierarchy")
        self._tree = tree

    @property
    def leaves(self) -> Int32s:
        """Each node's finest group, in the order of the graph's ``nodes``.

        >>> import networkx as nx, seqgraph as sg
        >>> leaves = sg.compress(nx.ring_of_cliques(40, 5)).hierarchy().leaves
        >>> len(set(leaves[:5])), len(set(leaves))
        (1, 40)
        """
        return self._tree.leaves.copy()

    @property
    def linkage(self) -> Float64s:
        """A SciPy linkage matrix over the leaves, as ``dendrogram`` and ``fcluster`` take it.

        The height of a merge is 1 over the highest resolution at which it is made. Components are
        joined last, at twice the greatest height. A single leaf gives no rows.

        >>> import networkx as nx, seqgraph as sg
        >>> from scipy.cluster.hierarchy import fcluster
        >>> tree = sg.compress(nx.barbell_graph(3, 0)).hierarchy()
        >>> sides = fcluster(tree.linkage, 1 / 1.0, "distance")[tree.leaves]
        >>> (sides == sides[0]).tolist()
        [True, True, True, False, False, False]
        """
        tree, n_leaves = self._tree, self._tree.n_leaves
        order, sizes = tree.merge_order(), tree.cluster_sums(np.ones(n_leaves))
        numbers = np.append(np.arange(n_leaves), n_leaves + np.argsort(order))
        heights = _height(tree.resolutions[order])
        rows = [np.column_stack([numbers[tree.children[order]], heights, sizes[n_leaves + order]])]

        clusters, sizes = numbers[tree.roots()], sizes[tree.roots()]
        top, count = 2 * heights.max(initial=_height(tree.resolution).item()), len(numbers)
        while (n_pairs := len(clusters) // 2) > 0:  # in pairs, so that the tree stays shallow
            pairs, joined = clusters[: 2 * n_pairs].reshape(-1, 2), sizes[: 2 * n_pairs]
            joined = joined[::2] + joined[1::2]
            rows.append(np.column_stack([pairs, np.full(n_pairs, top), joined]))
            clusters = np.append(count + np.arange(n_pairs), clusters[2 * n_pairs :])
            sizes, count = np.append(joined, sizes[2 * n_pairs :]), count + n_pairs
        linkage = np.concatenate(rows)
        linkage[:, :2].sort(axis=1)
        return linkage

    def levels(self) -> "pd.DataFrame":
        """A row for each doubling of the resolution, from the components to the leaves.

        The columns are ``resolution``, the number of ``communities``, and their ``modularity`` at
        that resolution on the graph that was compressed. Any resolution between rows works too.

        >>> import networkx as nx, seqgraph as sg
        >>> sg.compress(nx.barbell_graph(3, 0)).hierarchy().levels().round(2)
           resolution  communities  modularity
        0        0.25            1        0.75
        1        0.50            2        0.61
        2        1.00            2        0.36
        3        2.00            2       -0.14
        4        4.00            6       -0.69
        """
        import pandas as pd

        tree = self._tree
        resolutions = tree.doublings()
        counts = [tree.n_leaves - np.count_nonzero(tree.resolutions >= at) for at in resolutions]
        modularities = [tree.modularity(each) for each in resolutions]
        columns = {"resolution": resolutions, "communities": counts, "modularity": modularities}
        return pd.DataFrame(columns)

    def __repr__(self) -> str:
        count = self._tree.n_leaves
        leaves = "1 leaf" if count == 1 else f"{count:,} leaves"
        return f"<Hierarchy: {counted(len(self._tree.leaves), 'node')} in {leaves}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(
            self, {field.name: getattr(self._tree, field.name) for field in fields(Tree)}
        )

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._tree = Tree(**state)


def _height(resolution: ArrayLike) -> Float64s:
    """1 over a resolution, which stays finite however low that is."""
    return 1 / np.maximum(resolution, np.finfo(np.float64).smallest_normal)
