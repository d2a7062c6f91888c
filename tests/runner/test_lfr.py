import networkx as nx
import numpy as np
import pytest

from seqgraph import ParameterError
from seqgraph.runner.datasets import lfr_instance
from seqgraph.runner.lfr import LfrSettings, generate_lfr
from seqgraph.runner.validation import Mistake

LFR = LfrSettings(500, 0.5, 20, 50, 2.0, 10, 50, 1.0)


def test_an_lfr_graph_depends_on_its_seed_alone():
    first, other, again = (generate_lfr(LFR, seed)[0].to_scipy() for seed in (0, 1, 0))
    assert (other != first).nnz > 0
    assert (again != first).nnz == 0


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"min_community": 40},
        {"min_community": 49},
        {"nodes": 104, "max_degree": 30, "min_community": 50, "max_community": 52},
        {"mu": 0.25, "mean_degree": 6, "max_degree": 15},
    ],
)
def test_what_comes_out_is_what_was_asked(changes, seed):
    settings = LFR._replace(**changes)
    graph, planted = generate_lfr(settings, seed)
    graph = nx.from_scipy_sparse_array(graph.to_scipy())
    sizes, degrees = np.bincount(planted), [degree for _, degree in graph.degree]
    mu = np.mean([planted[u] != planted[v] for u, v in graph.edges])
    assert settings.min_community <= sizes.min() <= sizes.max() <= settings.max_community
    assert max(degrees) <= settings.max_degree
    assert np.mean(degrees) == pytest.approx(settings.mean_degree, rel=0.15)
    assert mu == pytest.approx(settings.mu, abs=0.05)
    assert lfr_instance(settings, seed).realised_mu == pytest.approx(mu)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"nodes": 110, "min_community": 45}, "no communities of 45 to 50 nodes add up to 110"),
        ({"min_community": 300, "max_community": 500}, "at most 0 nodes"),
        ({"mu": 0.0}, "raise max_community"),
    ],
)
def test_settings_that_no_graph_can_meet_are_refused(changes, message):
    with pytest.raises(Mistake, match=message):
        LFR._replace(**changes).check()


@pytest.mark.parametrize(
    ("mean_degree", "message"), [(1, "cannot generate"), (4, r"came out as 2\.\d, not 4")]
)
def test_settings_that_the_generator_misses_get_the_reason(mean_degree, message):
    with pytest.raises(ParameterError, match=message):
        generate_lfr(LFR._replace(mean_degree=mean_degree), 0)
