"""The proximity graph as a step of a scikit-learn pipeline."""

from typing import Any, Self

import joblib
import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import validate_data

from seqgraph.analysis.proximity import proximity
from seqgraph.errors import ParameterError
from seqgraph.formats import as_graph
from seqgraph.graph import simplified
from seqgraph.limits import check_real
from seqgraph.pickles import reduced
from seqgraph.runtime.notices import notice

_NO_BLOCKS = "a block of test rows by train columns, as cross-validation makes, is not a graph"


class ProximityTransformer(TransformerMixin, BaseEstimator):
    """Turn a square adjacency matrix into its proximity graph, a symmetric ``csr_array``.

    Nothing is learnt: ``transform`` compresses the whole graph that it gets, and cannot place new
    nodes. So it has no use in cross-validation, whose blocks of test rows by train columns are not
    graphs: one that is not square is refused, and a square one gets a notice.

    Parameters
    ----------
    k : int, default 16
        The window, as in :func:`seqgraph.compress`.
    method : {"grow", "paper"}, default "grow"
        The lossy method.
    length_factor : float, default 1.2
        The budget of each compression, in cells per node.
    keep : float or str, optional
        The budget instead as a share of the edges.
    edges : int, optional
        The budget instead as a number of edges.
    resolution : float, default 1
        How fine the groups are.
    weights : bool, optional
        The entries of the matrix are weights, unless this is False.
    runs : int, default 5
        How many compressions are summed.
    pairs : {"edges", "window", "groups", "stored"}, default "edges"
        Which pairs of nodes get a weight; see :meth:`seqgraph.CompressedGraph.proximity`. "groups"
        suits a detector best, and adds synthetic edges, which are not in the input.
    floor : float, default 0
        The least weight of any edge of the input. Spectral methods need a connected graph, and
        ``method="paper"`` splits components. A small value such as 0.1 keeps them whole.
    seed : int, default 0
        The seed of the first compression.
    threads : int, default all cores
        It does not change the result.

    Examples
    --------
    >>> import networkx as nx
    >>> from sklearn.cluster import SpectralClustering
    >>> from sklearn.pipeline import make_pipeline
    >>> adjacency = nx.to_scipy_sparse_array(nx.barbell_graph(5, 0))
    >>> spectral = SpectralClustering(2, affinity="precomputed", random_state=0)
    >>> labels = make_pipeline(ProximityTransformer(k=4), spectral).fit_predict(adjacency)
    >>> (labels == labels[0]).tolist()
    [True, True, True, True, True, False, False, False, False, False]
    """

    def __init__(
        self,
        *,
        k: int | None = None,
        method: str | None = None,
        length_factor: float | None = None,
        keep: float | str | None = None,
        edges: int | None = None,
        resolution: float | None = None,
        weights: bool | None = None,
        runs: int | None = None,
        pairs: str = "edges",
        floor: float = 0.0,
        seed: int = 0,
        threads: int | None = None,
    ) -> None:
        self.k = k
        self.method = method
        self.length_factor = length_factor
        self.keep = keep
        self.edges = edges
        self.resolution = resolution
        self.weights = weights
        self.runs = runs
        self.pairs = pairs
        self.floor = floor
        self.seed = seed
        self.threads = threads

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check that `X` is an adjacency matrix.

        Parameters
        ----------
        X : sparse or dense matrix of shape (n, n)
        y : ignored, default None

        Returns
        -------
        ProximityTransformer
            This transformer.

        Examples
        --------
        >>> ProximityTransformer().fit([[0, 1], [1, 0]]).n_features_in_
        2
        """
        self._fitted_digest = _digest(self._adjacency(X, reset=True))
        return self

    def transform(self, X: Any) -> sparse.csr_array:
        """The proximity graph of `X`.

        Parameters
        ----------
        X : sparse or dense matrix of shape (n, n)
            The matrix that ``fit`` saw, or that of another graph of the same size.

        Returns
        -------
        scipy.sparse.csr_array
            A symmetric matrix of shape (n, n), with 32-bit indices.

        Examples
        --------
        >>> ProximityTransformer(pairs="stored", runs=1).transform([[0, 1], [1, 0]]).toarray()
        array([[0., 1.],
               [1., 0.]])
        """
        options = self.get_params()
        floor = check_real("floor", options.pop("floor"), 0)
        matrix = self._adjacency(X, reset=False)
        self._report_block(matrix)
        graph = as_graph(matrix, weights=options.pop("weights"))
        given = {name: value for name, value in options.items() if value is not None}
        weights = proximity(graph, **given)
        if floor:
            weights = weights.maximum(floor * simplified(graph).to_scipy())
        # Spectral embedding refuses 64-bit indices, and the limits keep ours within 32 bits.
        indices, indptr = weights.indices.astype(np.int32), weights.indptr.astype(np.int32)
        return sparse.csr_array((weights.data, indices, indptr), shape=weights.shape)

    def _adjacency(self, X: Any, reset: bool) -> sparse.csr_array:
        matrix = sparse.csr_array(validate_data(self, X, accept_sparse="csr", reset=reset))
        if matrix.shape[0] != matrix.shape[1]:
            raise ParameterError(
                f"an adjacency matrix is square, and this one is {matrix.shape}; {_NO_BLOCKS}"
            )
        return matrix

    def _report_block(self, matrix: sparse.csr_array) -> None:
        """Two folds of one size give a square block. It is not symmetric, unless it is empty."""
        fitted = getattr(self, "_fitted_digest", None)
        if fitted is None or fitted == _digest(matrix):
            return
        matrix = matrix.astype(np.float64)
        if abs(matrix - matrix.T).max() >= 1e-6 * abs(matrix).max():
            notice(
                "took the matrix as a directed graph, although it is not the one that fit saw; "
                f"check that it is one, since {_NO_BLOCKS}"
            )

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced(self, self.__getstate__())

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle that is older than a parameter gets its default."""
        super().__setstate__(ProximityTransformer().get_params() | state)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.sparse = True
        tags.requires_fit = False
        return tags


def _digest(matrix: sparse.csr_array) -> str:
    """The same for equal matrices, whatever their types and the order of their entries."""
    plain = matrix.astype(np.float64)
    plain.sum_duplicates()
    plain.eliminate_zeros()
    return joblib.hash((plain.indptr.astype(np.int64), plain.indices.astype(np.int64), plain.data))
