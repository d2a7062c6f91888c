import networkx as nx
import numpy as np
import pytest
from matplotlib.colors import rgb_to_hsv, to_rgb

import seqgraph as sg
from seqgraph.plotting.style import DROPPED, KEPT, PALETTE

GRAPH = nx.ring_of_cliques(5, 8)


def pixels(figure, colour):
    return np.isclose(figure.axes[0].images[0].get_array(), to_rgb(colour)).all(axis=-1)


def test_the_matrix_shows_kept_and_dropped_edges_in_sequence_order():
    compressed = sg.compress(GRAPH, k=3)
    cells_of = nx.utils.groups(dict(enumerate(compressed.sequence().tolist())))
    ends = compressed.cell_edges().ravel().tolist()
    order = sorted(GRAPH, key=lambda node: max(sorted(cells_of[node]), key=ends.count))
    kept = nx.to_numpy_array(compressed.to_networkx(), order, dtype=bool)
    original = nx.to_numpy_array(GRAPH, order, dtype=bool)
    reordered = nx.Graph(reversed(list(GRAPH.edges)))

    figure = sg.plot(compressed, kind="matrix", original=reordered)

    assert (original & ~kept).any()
    np.testing.assert_array_equal(pixels(figure, KEPT), kept)
    np.testing.assert_array_equal(pixels(figure, DROPPED), original & ~kept)
    assert not pixels(sg.plot(compressed, kind="matrix"), DROPPED).any()


def test_arcs_inside_communities_go_above_the_line_and_the_others_below():
    compressed = sg.compress(GRAPH, lossless=True, k=8)
    cliques = {node: [node // 8] for node in GRAPH}

    inside, between, cells = (
        sg.plot(compressed, kind="arcs", communities=cliques).axes[0].collections
    )

    assert [np.sign(arc[12, 1]) for arc in inside.get_segments()] == [1] * 5 * 28
    assert [np.sign(arc[12, 1]) for arc in between.get_segments()] == [-1] * 5
    coloured = zip(compressed.sequence() // 8, map(tuple, cells.get_facecolors()), strict=True)
    assert len({colour for _, colour in set(coloured)}) == 5


def test_a_large_graph_is_binned_and_excerpted():
    compressed = sg.compress(nx.path_graph(20_000), lossless=True, k=1)

    matrix, detail, arcs = sg.plot(compressed, communities={0: 0}, start=19_950).axes

    assert matrix.images[0].get_array().shape == (400, 400, 3)
    assert detail.images[0].get_array().shape == (50, 50, 3)
    assert len(arcs.collections[1].get_segments()) == 49


def test_one_node_is_drawn():
    compressed = sg.compress(nx.empty_graph(1))

    assert sg.plot(compressed).axes[0].get_title() == "1 node in 1 group"
    assert "cells 0 to 0 of 1" in sg.plot(compressed, kind="overview").axes[-1].get_title()


@pytest.mark.parametrize(
    ("lossless", "options", "title"),
    [
        (False, {}, "40 nodes in 5 groups"),
        (False, {"cells": 20}, "Adjacency matrix"),
        (False, {"original": GRAPH}, "Adjacency matrix"),
        (True, {}, "Adjacency matrix"),
        (True, {"kind": "summary"}, "40 nodes in 5 groups"),
    ],
)
def test_the_default_picture_suits_the_file_and_the_options(lossless, options, title):
    figure = sg.plot(sg.compress(GRAPH, k=8, lossless=lossless), **options)

    assert figure.axes[0].get_title().startswith(title)


def test_a_small_graph_has_one_matrix_and_its_nodes_are_named():
    compressed = sg.compress(nx.relabel_nodes(GRAPH, "n{}".format), k=3)

    matrix, arcs = sg.plot(compressed, kind="overview").axes

    rows = [label.get_text() for label in matrix.get_yticklabels()]
    drawn = {(rows[row], rows[column]) for row, column in np.argwhere(pixels(matrix.figure, KEPT))}
    assert drawn == set(compressed.to_networkx().to_directed().edges)
    cells = [label.get_text() for label in arcs.get_xticklabels()]
    assert cells == compressed.nodes[compressed.sequence()].tolist()


def test_no_community_has_a_colour_that_means_something_else():
    of_the_matrix = np.array([to_rgb(KEPT), to_rgb(DROPPED)])
    saturations = rgb_to_hsv(PALETTE)[:, 1]

    assert np.linalg.norm(PALETTE[:, None] - of_the_matrix, axis=-1).min() > 0.25
    assert saturations.min() > 0.15  # grey is for edges between communities


def test_adjacent_communities_differ_in_colour_however_many_there_are():
    compressed = sg.compress(nx.path_graph(100), lossless=True, k=1)

    figure = sg.plot(compressed, kind="arcs", communities={node: node for node in range(100)})

    colours = figure.axes[0].collections[2].get_facecolors()
    assert (colours[1:] != colours[:-1]).any(axis=1).all()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kind": "pie"}, "summary, overview, matrix, arcs"),
        ({"kind": "summary", "cells": 5}, "leave out cells"),
        ({"kind": "hierarchy", "start": 0}, "leave out start"),
        ({"kind": "hierarchy", "resolution": 2}, "leave out resolution"),
        ({"kind": "arcs", "n_communities": 2}, "leave out n_communities"),
        ({"resolution": 2, "communities": {0: 0}}, "leave out communities"),
        ({"resolution": 2, "n_communities": 2}, "give only one"),
        ({"resolution": 0}, "above 0"),
        ({"start": 10**6}, "start"),
        ({"communities": {"stranger": 1}}, "none of the graph's nodes"),
        ({"original": nx.path_graph(3)}, "it has 40 nodes, not 3"),
        ({"original": nx.path_graph(40)}, "edges that the graph lacks"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(sg.ParameterError, match=cause):
        sg.plot(sg.compress(GRAPH), **options)


@pytest.mark.parametrize(("kind", "option"), [("matrix", "cells"), ("arcs", "original")])
def test_an_unused_option_that_a_release_accepted_is_reported(kind, option, caplog):
    sg.plot(sg.compress(GRAPH), kind=kind, **{option: GRAPH if option == "original" else 5})

    assert f"{option} has no effect on the {kind}" in caplog.text
