"""LFR benchmark graphs from NetworKit's generator, checked against what was asked."""

import math
from types import ModuleType
from typing import NamedTuple

import numpy as np

from seqgraph.arrays import Int64s
from seqgraph.errors import ParameterError
from seqgraph.graph import Graph, graph_from_edges
from seqgraph.runner.networkit_calls import seeded_networkit
from seqgraph.runner.validation import Mistake

MU_TOLERANCE = 0.05
DEGREE_TOLERANCE = 0.15
"""As a share of the mean degree."""

_ATTEMPTS = 50


class LfrSettings(NamedTuple):
    """`mu` is the share of each node's edges that leave its community."""

    nodes: int
    mu: float
    mean_degree: int
    max_degree: int
    degree_exponent: float
    min_community: int
    max_community: int
    community_exponent: float

    @property
    def community_counts(self) -> range:
        """The numbers of communities of the allowed sizes that can hold all nodes."""
        fewest = math.ceil(self.nodes / self.max_community)
        return range(fewest, self.nodes // self.min_community + 1)

    def check(self) -> None:
        """Refuse settings that no graph can meet."""
        if not self.mean_degree <= self.max_degree < self.nodes:
            raise Mistake("mean_degree ≤ max_degree < nodes must hold", "max_degree")
        if not self.min_community <= self.max_community <= self.nodes:
            raise Mistake("min_community ≤ max_community ≤ nodes must hold", "max_community")
        if not self.community_counts:
            raise Mistake(
                f"no communities of {self.min_community:,} to {self.max_community:,} nodes add up "
                f"to {self.nodes:,}; widen their range",
                "max_community",
            )
        if (inside := round((1 - self.mu) * self.max_degree)) >= self.max_community:
            raise Mistake(
                f"at mu {self.mu:g} a node has up to {inside} neighbours in its community; "
                "raise max_community above that, or lower max_degree",
                "max_community",
            )
        strangers = self.nodes - self.min_community if self.community_counts[-1] > 1 else 0
        if (outside := math.ceil(self.mu * self.mean_degree)) > strangers:
            raise Mistake(
                f"at mu {self.mu:g} a node has about {outside} neighbours outside its community, "
                f"where at most {strangers:,} nodes are; lower mu or min_community",
                "mu",
            )


def generate_lfr(settings: LfrSettings, seed: int) -> tuple[Graph, Int64s]:
    """A graph that meets the settings, and its planted communities; the same for the same seed.

    NetworKit gives the nodes left over to one community, and its rounding of degrees shifts the
    mixing. A draw that misses for either reason is repeated with that corrected.
    """
    settings.check()
    mu, sizes, miss = settings.mu, None, None
    with seeded_networkit("an LFR data set", seed) as networkit:
        for _ in range(_ATTEMPTS):
            try:
                graph, planted = _draw(networkit, settings._replace(mu=mu), sizes)
            except RuntimeError as error:  # the degrees drawn do not fit into the sizes drawn
                sizes, miss = None, miss or str(error)
                continue
            if not (miss := _miss(settings, graph, planted)):
                return graph, planted
            mu = float(np.clip(mu + (settings.mu - mixing(graph, planted)) / 2, 0, 1))
            sizes = _within_bounds(np.bincount(planted), settings)
    raise ParameterError(f"NetworKit cannot generate this LFR graph in {_ATTEMPTS} draws: {miss}")


def mixing(graph: Graph, communities: Int64s) -> float:
    """The share of edges that join two communities."""
    crossing = communities[graph.csr.sources()] != communities[graph.indices]
    return np.count_nonzero(crossing) / max(len(crossing), 1)


def _draw(
    networkit: ModuleType, settings: LfrSettings, sizes: list[int] | None
) -> tuple[Graph, Int64s]:
    generator = networkit.generators.LFRGenerator(settings.nodes)
    generator.generatePowerlawDegreeSequence(
        settings.mean_degree, settings.max_degree, -settings.degree_exponent
    )
    if sizes:
        generator.setCommunitySizeSequence(sizes)
    else:
        generator.generatePowerlawCommunitySizeSequence(
            settings.min_community, settings.max_community, -settings.community_exponent
        )
    generator.setMu(settings.mu)
    generator.run()
    sources, targets = np.array(list(generator.getGraph().iterEdges()), np.int64).reshape(-1, 2).T
    graph = graph_from_edges(np.arange(settings.nodes), sources, targets, directed=False)
    return graph, np.unique(generator.getPartition().getVector(), return_inverse=True)[1]


def _miss(settings: LfrSettings, graph: Graph, planted: Int64s) -> str | None:
    """In what a graph differs from the settings, if it does."""
    sizes, degrees, mu = np.bincount(planted), graph.csr.degrees(), mixing(graph, planted)
    if abs(degrees.mean() / settings.mean_degree - 1) > DEGREE_TOLERANCE:
        return (
            f"the mean degree came out as {degrees.mean():.1f}, not {settings.mean_degree}; "
            "change max_degree or degree_exponent"
        )
    if degrees.max() > settings.max_degree:
        return f"a degree came out as {degrees.max()}, above max_degree"
    if sizes.min() < settings.min_community or sizes.max() > settings.max_community:
        return f"communities came out with {sizes.min()} to {sizes.max()} nodes; widen their range"
    if abs(mu - settings.mu) > MU_TOLERANCE:
        return f"mu came out as {mu:.2f}, not {settings.mu:g}; raise mean_degree or nodes"
    return None


def _within_bounds(sizes: Int64s, settings: LfrSettings) -> list[int] | None:
    """Sizes near `sizes` that are allowed and hold all nodes; None if these are allowed already."""
    least, most, counts = settings.min_community, settings.max_community, settings.community_counts
    if least <= sizes.min() and sizes.max() <= most:
        return None
    sizes = np.resize(sizes, np.clip(len(sizes), counts[0], counts[-1])).clip(least, most)
    while gap := settings.nodes - sizes.sum():
        with_room = np.flatnonzero(sizes < most if gap > 0 else sizes > least)
        sizes[with_room[: abs(gap)]] += np.sign(gap)
    return sizes.tolist()
