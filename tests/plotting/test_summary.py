import io
from itertools import combinations
from pathlib import Path

import matplotlib
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import seqgraph as sg
from seqgraph.community.summary import Summary
from seqgraph.compressed import communities_of
from seqgraph.limits import Scale
from seqgraph.plotting.style import Picture
from seqgraph.plotting.summary import MAX_DISCS, MAX_LINKS, _known_summary, draw_summary


def clubs():
    """Cliques of 12, 8 and 5. Member 2 of each has guests; links have 3 edges and 1."""
    graph = nx.Graph()
    for name, size in {"a": 12, "b": 8, "c": 5}.items():
        graph.add_edges_from(combinations([f"{name}{n}" for n in range(size - 2)], 2))
        graph.add_edges_from((f"{name}2", f"{name} guest {n}") for n in range(2))
    graph.add_edges_from([("a0", "b0"), ("a1", "b1"), ("a3", "b3"), ("a4", "c0")])
    return graph


def discs(figure):
    """The centre and radius of each disc."""
    boxes = [path.get_extents() for path in figure.axes[0].collections[1].get_paths()]
    return np.array([(box.p0 + box.p1) / 2 for box in boxes]), np.array(
        [b.width / 2 for b in boxes]
    )


def legend(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_discs_show_the_groups_by_size_and_are_named_by_their_hubs():
    figure = sg.plot(sg.compress(clubs()))

    centres, radii = discs(figure)
    np.testing.assert_allclose(radii**2 / radii[0] ** 2, [1, 8 / 12, 5 / 12], rtol=1e-3)
    names = figure.axes[0].texts
    assert [name.get_text() for name in names] == ["a2", "b2", "c2"]
    np.testing.assert_allclose([name.get_position() for name in names], centres, atol=1e-6)
    assert [(key[:3], key.split()[-1]) for key in legend(figure)[:3]] == [
        ("a2,", "(12)"),
        ("b2,", "(8)"),
        ("c2,", "(5)"),
    ]


def test_links_join_their_groups_and_are_as_wide_as_they_are_heavy():
    figure = sg.plot(sg.compress(clubs()))

    links, (centres, _) = figure.axes[0].collections[0], discs(figure)
    ends = [curve[[0, -1]] for curve in links.get_segments()]
    np.testing.assert_allclose(ends, centres[[[0, 2], [0, 1]]], atol=1e-6)
    light, heavy = links.get_linewidths()
    assert heavy == pytest.approx(3 * light)
    assert "3 edges between two groups" in legend(figure)


def test_the_legend_of_a_weighted_graph_speaks_of_weight():
    graph = clubs()
    nx.set_edge_attributes(graph, 2.5, "weight")
    graph.edges["c0", "c1"]["weight"] = 3

    assert "a weight of 7.5 between two groups" in legend(sg.plot(sg.compress(graph)))


@pytest.mark.parametrize("n_groups", [5, 40, 5000])
def test_nothing_overlaps_and_the_legend_counts_what_is_left_out(n_groups):
    generator = np.random.default_rng(0)
    sizes = 2 + 2000 // np.arange(1, n_groups + 1)
    groups = np.repeat(np.arange(n_groups, dtype=np.int32), sizes)
    ends = generator.integers(n_groups, size=(2, 20 * n_groups)) ** 2 // n_groups
    links = sparse.coo_array((np.ones(ends.shape[1]), tuple(ends)), shape=(n_groups,) * 2).tocsr()
    nodes = np.array([f"member number {node}" for node in range(len(groups))], dtype=object)
    figure = Picture((11.5, 7.5), layout="constrained")

    summary = Summary(groups, links + links.T)
    draw_summary(figure.subplots(), summary, nodes, np.ones(len(nodes)), weighted=False)
    figure.savefig(io.BytesIO(), format="png")

    centres, radii = discs(figure)
    assert len(radii) == min(n_groups, MAX_DISCS)
    gaps = np.linalg.norm(centres[:, None] - centres, axis=-1) - np.add.outer(radii, radii)
    assert gaps[np.triu_indices(len(radii), 1)].min() > 0
    boxes = [each.get_window_extent() for each in (*figure.axes[0].texts, *figure.legends)]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert len(figure.axes[0].collections[0].get_segments()) <= MAX_LINKS
    left_out = f"not drawn: 4,800 more groups of up to 11 nodes ({sizes[MAX_DISCS:].sum():,})"
    assert (left_out in legend(figure)) == (n_groups == 5000)


@pytest.mark.parametrize("kind", ["summary", "overview", "hierarchy"])
def test_labels_are_drawn_as_they_stand(kind):
    names = {"a2": r"$\nope$", "b2": "_hidden", "c2": "bell\a"}
    figure = sg.plot(sg.compress(nx.relabel_nodes(clubs(), names)), kind=kind)

    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(image := io.StringIO(), format="svg")

    for text in (r"$\nope$", "_hidden", r"bell\x07"):
        assert text in image.getvalue()


@pytest.mark.parametrize("scale", [{"resolution": 0.2}, {"resolution": 3}, {"n_communities": 3}])
@pytest.mark.parametrize("lossless", [False, True])
def test_a_scale_chooses_the_groups(scale, lossless):
    compressed = sg.compress(nx.les_miserables_graph(), lossless=lossless)
    sizes = np.bincount(compressed.groups(**scale))

    figure = sg.plot(compressed, **scale)

    assert figure.axes[0].get_title().startswith(f"77 nodes in {len(sizes)} groups")
    radii = discs(figure)[1]
    np.testing.assert_allclose(radii**2 / radii[0] ** 2, sizes[sizes > 1] / sizes[0], rtol=1e-3)


def test_links_of_a_finer_cut_are_at_least_the_stored_edges_and_at_most_the_truth():
    graph = nx.les_miserables_graph()
    compressed = sg.compress(graph)
    groups = compressed.groups(resolution=3)
    members = np.eye(groups.max() + 1)[groups]
    stored = members.T @ compressed.to_scipy(weighted=True) @ members
    truth = members.T @ nx.to_numpy_array(graph) @ members
    listed = compressed.summary(resolution=3).toarray()

    summary, _ = _known_summary(communities_of(compressed), Scale(3))

    assert (stored > listed).any()
    np.testing.assert_allclose(summary.weights.toarray(), np.maximum(stored, listed))
    assert (summary.weights.toarray() <= 1.02 * truth).all()


@pytest.mark.parametrize(
    ("options", "resolution", "caption"),
    [
        ({}, None, ""),
        ({}, 0.5, ""),
        ({}, 3, "Links are lower bounds"),
        ({"lossless": True}, 3, ""),
        ({"method": "paper", "k": 4}, None, "Groups and links rest on the stored edges"),
    ],
)
def test_the_caption_says_when_links_are_not_exact(options, resolution, caption):
    compressed = sg.compress(nx.les_miserables_graph(), **options)

    found = sg.plot(compressed, kind="summary", resolution=resolution).get_supxlabel()

    assert found.startswith(caption) and bool(found) == bool(caption)


def test_finer_links_of_a_released_file_are_called_estimates():
    path = Path(__file__).parent.parent / "golden" / "no-hierarchy.sqg"

    assert not sg.plot(path).get_supxlabel()
    assert "estimates" in sg.plot(path, resolution=8).get_supxlabel()
