"""What a file tells of communities: what it stores, or else what its edges show."""

from dataclasses import replace

import numpy as np

from seqgraph.arrays import Float64s, Int32s, sums_by
from seqgraph.community.detection import canonical, detect_groups, tree_of
from seqgraph.community.network import LocalNetwork
from seqgraph.community.summary import Summary, graph_of_groups, summarize
from seqgraph.community.tree import Tree, cut_into, numbered_as_met, weights_of_cut
from seqgraph.community.tree_building import USUAL_RESOLUTION, build_tree
from seqgraph.graph import Graph, simplified
from seqgraph.graph.subgraphs import inner_edges
from seqgraph.graph.weights import (
    WEAKEST,
    as_shares,
    positive_weights,
    relative_weights,
    without_negative_edges,
)
from seqgraph.limits import Scale
from seqgraph.runtime.notices import counted, notice
from seqgraph.runtime.threads import thread_count
from seqgraph.storage.contents import Contents


class FileCommunities:
    """The groups and the tree of a file. What it lacks is found once, on the `threads` given."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self._summary: Summary | None = None
        self._tree: Tree | None = None

    def summary(self, threads: int | None = None) -> Summary:
        if self._summary is None:
            self._summary = self.contents.summary or self._found_summary(thread_count(threads))
        return self._summary

    def tree(self, threads: int | None = None) -> Tree:
        if self._tree is None:
            self._tree = self.contents.tree or self._found_tree(thread_count(threads))
        return self._tree

    def cut(self, scale: Scale, threads: int | None = None) -> Int32s:
        """Each node's community at `scale`, numbered from the largest down."""
        summary, (resolution, count) = self.summary(threads), scale
        if self.is_own(scale):
            return summary.groups.copy()
        tree = self.tree(threads)
        if count is not None:
            self._report_sample(is_finer=count > summary.weights.shape[0])
            return cut_into(tree, summary, count)
        assert resolution is not None
        self._report_sample(is_finer=resolution > tree.resolution)
        self._report_end(tree, resolution)
        return tree.cut(tree.resolutions >= resolution)

    def is_own(self, scale: Scale) -> bool:
        """Whether `scale` asks for the groups themselves."""
        return scale.n_communities is None and scale.resolution in (None, self.contents.resolution)

    def summary_at(self, scale: Scale) -> tuple[Summary, float]:
        """The summary of a cut, and the share of the weight between communities that it lists."""
        if self.is_own(scale):
            share = self.contents.details.get("summary_share")
            return self.summary(), share if isinstance(share, float) else 1.0
        communities = self.cut(scale)
        if self.contents.keeps_every_edge:
            return summarize(positive_weights(self.edges()), communities, threads=1), 1.0
        weights, share = weights_of_cut(self.tree(), self.summary(), communities)
        return Summary(communities, weights), share

    def whole_tree(self) -> Tree:
        """The tree, for a user who will look at all its levels."""
        self._report_sample(is_finer=True)
        return self.tree()

    def strengths(self) -> Float64s:
        """Each node's strength in the input, or else in the stored edges."""
        if self.contents.strengths is not None:
            return self.contents.strengths.copy()
        if not self.contents.keeps_every_edge:
            notice(f"this file has no strengths, so they are counted on {self._sample()}")
        return simplified(self.contents.stored_graph()).csr.strengths()

    def edges(self) -> Graph:
        """The stored edges that can join nodes: undirected, and no loops or negative weights."""
        return without_negative_edges(simplified(self.contents.stored_graph()))

    def _found_summary(self, threads: int) -> Summary:
        graph = self.edges()
        groups = detect_groups(graph, self.contents.resolution, 0, threads)
        return summarize(positive_weights(graph), groups, threads)

    def _found_tree(self, threads: int) -> Tree:
        graph, order = canonical(self.edges())
        summary = numbered_as_met(self.summary(threads), order)
        summary = summary._replace(groups=summary.groups.take(order))
        build = tree_of if self.contents.summary is None else _tree_of_sample
        tree = build(graph, summary, self.contents.resolution, 0, threads)
        return replace(tree, leaves=tree.leaves.take(np.argsort(order)))

    def _report_sample(self, *, is_finer: bool) -> None:
        """Stored groups are the whole graph's, so only what is finer rests on the sample."""
        contents = self.contents
        if contents.tree or contents.keeps_every_edge or (contents.summary and not is_finer):
            return
        notice(
            f"this file has no hierarchy, so these communities come from {self._sample()}; "
            "compress the graph again with the defaults to get one"
        )

    def _report_end(self, tree: Tree, resolution: float) -> None:
        finest = max(USUAL_RESOLUTION, tree.resolutions.max(initial=0))
        finest = self.contents.details.get("finest_resolution", finest)
        if resolution > finest and tree.n_leaves < len(tree.leaves):
            notice(
                f"the hierarchy ends at resolution {finest:.3g}, so these are its "
                f"{counted(tree.n_leaves, 'finest group')}; cluster the graph for finer ones"
            )

    def _sample(self) -> str:
        stored, whole = self.contents.counts.edges, self.contents.details["input_edges"]
        return f"a sample, its {counted(stored, 'stored edge')} of {whole:,}"


def _tree_of_sample(
    graph: Graph, summary: Summary, resolution: float, seed: int, threads: int
) -> Tree:
    """The tree of a sample of edges, scaled so that each group weighs what the `summary` says."""
    groups, shares = summary.groups, abs(summary.weights)
    unit = float(shares.data.max(initial=0)) or 1.0
    shares.data /= unit
    shares.eliminate_zeros()
    rows = inner_edges(relative_weights(graph)[0], groups)
    sampled = np.maximum(rows.strengths(), WEAKEST)
    of_groups = sums_by(groups, sampled)
    factors = (shares.diagonal() / of_groups).take(groups.take(rows.sources()))
    rows = rows._replace(weights=as_shares(factors * (rows.weights if rows.weighted else 1), 1.0))
    strengths = sampled * (shares.sum(axis=1) / of_groups).take(groups)
    strengths = np.maximum(strengths, rows.strengths())  # the summary may round a weight to 0
    network, between = LocalNetwork(rows, threads), graph_of_groups(shares, 1.0)
    return build_tree(network, strengths, groups, between, resolution, seed, unit)
