import numpy as np
import pytest

import seqgraph as sg
from seqgraph.compressors.grown import layout as refinement
from seqgraph.compressors.grown import parts
from seqgraph.compressors.grown.layout import Stages
from seqgraph.compressors.lossy import LossyCompressor
from seqgraph.graph import subgraphs
from tests import oracles

GRAPH, _ = oracles.planted(groups=12, size=50, inside=0.3, between=0.01)


def contents(**switches):
    compressor = LossyCompressor(sg.read_graph(GRAPH), "grow", 1.0, seed=0, threads=2)
    return compressor.to_length(8, 800, stages=Stages(**switches))


@pytest.mark.parametrize("stage", Stages._fields)
def test_each_stage_can_be_left_out_and_has_an_effect(stage):
    layout = contents(**{stage: False}).linearization
    assert oracles.stored_graph(layout.sequence, layout.edges, GRAPH, 8, 800).edges
    assert layout.edges.tolist() != contents().linearization.edges.tolist()


def test_the_search_keeps_to_its_budget(monkeypatch):
    monkeypatch.setattr(subgraphs, "PART_SIZE", 2000)
    none, whole = (contents(search=each).details["objective"] for each in (False, True))
    steps, reallocate = [], refinement.reallocate
    monkeypatch.setattr(refinement, "FEWEST_STEPS", 120)
    monkeypatch.setattr(
        refinement, "reallocate", lambda s, nodes: steps.append(len(nodes)) or reallocate(s, nodes)
    )
    assert none < contents().details["objective"] < whole
    assert sum(steps) == 120


def test_a_sequence_too_short_for_connectors_still_prefers_edges_inside_groups(monkeypatch):
    graph, truth = oracles.planted(groups=20, size=25, inside=0.4, between=0.025)

    def inner_share():
        sources, targets = sg.compress(graph, length_factor=1).to_scipy().nonzero()
        return np.mean(np.take(truth, sources) == np.take(truth, targets))

    preferring = inner_share()
    monkeypatch.setattr(parts, "_OUTER_DISCOUNT", 1)
    assert preferring > inner_share()
