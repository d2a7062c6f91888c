import io
from collections import Counter
from itertools import combinations, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import seqgraph as sg
from seqgraph.compressed import communities_of
from seqgraph.plotting.hierarchy import MAX_COLUMNS, SMALLEST_SHARE, columns_of

NOVEL = nx.les_miserables_graph()
GRAPHS = {
    "novel": NOVEL,
    "hubs": nx.powerlaw_cluster_graph(1500, 3, 0.5, seed=0),
    "components": nx.gnm_random_graph(1500, 900, seed=0),
    "ring": nx.ring_of_cliques(1000, 4),
    "weak links": nx.Graph((n, n + 1, {"weight": 1e-30 if n % 2 else 1}) for n in range(23)),
    "star": nx.star_graph(300),
    "clique": nx.complete_graph(30),
    "isolated": nx.empty_graph(50),
    "one node": nx.empty_graph(1),
}


@pytest.fixture(scope="module", params=GRAPHS)
def compressed(request):
    return sg.compress(GRAPHS[request.param])


def draw(source, **options):
    figure = sg.plot(source, kind="hierarchy", **options)
    figure.savefig(io.BytesIO(), format="png")
    return figure.axes[0]


def texts(labels):
    return [label.get_text() for label in labels]


def own_column(axes):
    (place,) = [n for n, name in enumerate(texts(axes.get_xticklabels())) if "the file's" in name]
    return place


def labels_in(axes, place):
    return [text.get_text() for text in axes.texts if text.get_position()[0] == place]


def test_each_column_is_the_cut_at_its_resolution(compressed):
    strengths = compressed.strengths()
    columns = columns_of(communities_of(compressed).tree(), compressed.groups(), strengths)

    assert len(columns) <= MAX_COLUMNS
    assert len({b.resolution / a.resolution for a, b in pairwise(columns)}) <= 1
    for column in columns:
        cut = compressed.groups(resolution=column.resolution)
        sizes, alone = np.bincount(cut), column.counts == 1
        assert (column.counts.sum(), column.sizes.sum()) == (len(sizes), len(cut))
        drawn = cut[column.hubs[alone]]
        assert sizes[drawn].tolist() == column.sizes[alone].tolist()
        assert set(np.flatnonzero(sizes >= max(2, SMALLEST_SHARE * len(cut)))) <= set(drawn)
        assert strengths[column.hubs[alone]].tolist() == [strengths[cut == c].max() for c in drawn]


def test_each_band_leaves_the_block_that_holds_its_nodes(compressed):
    columns = columns_of(
        communities_of(compressed).tree(), compressed.groups(), compressed.strengths()
    )

    for before, after in pairwise(columns):
        assert (np.diff(after.parents) >= 0).all()
        assert np.bincount(after.parents, after.sizes).tolist() == before.sizes.tolist()
        cut, alone = compressed.groups(resolution=before.resolution), before.counts == 1
        together = cut[after.hubs] == cut[before.hubs[after.parents]]
        assert together[alone[after.parents]].all()


def test_bands_join_the_blocks_that_are_drawn():
    axes = draw(sg.compress(NOVEL))

    shapes = [np.array([path.vertices[:26] for path in c.get_paths()]) for c in axes.collections]
    for before, bands, after in zip(shapes[::2], shapes[1::2], shapes[2::2], strict=False):
        np.testing.assert_allclose(bands[:, [12, 13]], after[:, [0, 25]])
        for top, bottom in bands[:, [0, 25], 1]:
            assert ((before[:, 0, 1] < top + 1e-9) & (bottom < before[:, 25, 1] + 1e-9)).any()
        assert (after[1:, 0, 1] > after[:-1, 25, 1]).all()
    assert len(shapes) > 5


def test_no_text_overlaps_or_leaves_the_picture(compressed):
    axes = draw(compressed)

    labels = (*axes.texts, *axes.get_xticklabels(), *axes.figure.texts, axes.title)
    boxes = [each.get_window_extent() for each in labels]
    assert axes.texts and not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(axes.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


@pytest.mark.parametrize("resolution", [1, 0.3])
def test_the_own_resolution_is_marked_and_its_groups_are_named(resolution):
    compressed = sg.compress(NOVEL, resolution=resolution, edges=10)
    axes, groups = draw(compressed), compressed.groups()

    place, (frame,) = own_column(axes), axes.patches
    assert texts(axes.get_xticklabels())[place] == f"{resolution} (the file's)"
    assert texts(axes.child_axes[0].get_xticklabels())[place] == str(groups.max() + 1)
    assert frame.get_window_extent().containsx(axes.transData.transform((place, 0))[0])
    size = Counter(groups)[groups[list(NOVEL).index("Valjean")]]
    assert f"Valjean\n{size} nodes" in labels_in(axes, place)


def test_a_hundred_thousand_groups_are_pooled():
    nodes = np.arange(200_000)
    axes = draw(sg.compress(sparse.csr_array((np.ones(len(nodes)), (nodes, nodes ^ 1)))))

    assert labels_in(axes, own_column(axes)) == ["100,000 communities\n200,000 nodes"]
    assert "pool" in axes.figure.get_supxlabel()


@pytest.mark.parametrize("options", [{"lossless": True}, {"method": "paper", "k": 4}])
def test_a_file_without_a_hierarchy_is_drawn_from_its_edges(options, caplog):
    compressed = sg.compress(NOVEL, **options)

    axes = draw(compressed, original=NOVEL)

    assert labels_in(axes, 0)[0].startswith("Valjean\n")
    assert ("come from a sample" in caplog.text) == ("method" in options)


def test_a_released_file_is_drawn():
    axes = draw(Path(__file__).parent.parent / "golden" / "no-hierarchy.sqg")

    assert [each.split("\n")[1] for each in labels_in(axes, own_column(axes))] == ["120 nodes"] * 4
