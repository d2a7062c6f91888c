"""LFR benchmark graphs, from NetworKit's generator."""

from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from seqgraph.arrays import Int64s
from seqgraph.errors import ParameterError
from seqgraph.experiment.seeding import seeded_networkit
from seqgraph.experiment.validation import Mistake
from seqgraph.graph import Graph, graph_from_edges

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

    def check(self) -> None:
        """Refuse settings that no graph can meet."""
        if not self.mean_degree <= self.max_degree < self.nodes:
            raise Mistake("mean_degree ≤ max_degree < nodes must hold", "max_degree")
        if not self.min_community <= self.max_community <= self.nodes:
            raise Mistake("min_community ≤ max_community ≤ nodes must hold", "max_community")
        if (inside := round((1 - self.mu) * self.max_degree)) >= self.max_community:
            raise Mistake(
                f"at mu {self.mu:g} a node has up to {inside} neighbours in its community; "
                "raise max_community above that, or lower max_degree",
                "max_community",
            )


def generate_lfr(settings: LfrSettings, seed: int) -> tuple[Graph, Int64s]:
    """A graph and its planted communities, the same for the same seed."""
    with seeded_networkit("an LFR data set", seed) as networkit:
        generator = _successful_generator(networkit, settings)
    sources, targets = np.array(list(generator.getGraph().iterEdges())).reshape(-1, 2).T
    graph = graph_from_edges(np.arange(settings.nodes), sources, targets, directed=False)
    return graph, np.array(generator.getPartition().getVector(), dtype=np.int64)


def _successful_generator(networkit: ModuleType, settings: LfrSettings) -> Any:
    """Draw again where the degrees drawn do not fit into the community sizes drawn."""
    for _ in range(_ATTEMPTS):
        generator = networkit.generators.LFRGenerator(settings.nodes)
        try:
            generator.generatePowerlawDegreeSequence(
                settings.mean_degree, settings.max_degree, -settings.degree_exponent
            )
            generator.generatePowerlawCommunitySizeSequence(
                settings.min_community, settings.max_community, -settings.community_exponent
            )
            generator.setMu(settings.mu)
            return generator.run()
        except RuntimeError as error:
            reason = str(error)
    raise ParameterError(f"NetworKit cannot generate this LFR graph: {reason}")
