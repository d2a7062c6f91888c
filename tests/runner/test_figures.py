import pytest
from matplotlib.figure import Figure

from seqgraph.runner.figures import draw
from seqgraph.runner.schema import Plot
from seqgraph.runner.tables import tidy


@pytest.fixture
def drawn(tmp_path, monkeypatch):
    """Draw and save rows of (dataset, method, detector, value), and return the figure."""
    figures, save = [], Figure.savefig

    def recorded(figure, *arguments, **options):
        figures.append(figure)
        save(figure, *arguments, **options)

    def draw_rows(rows, title="", **plot):
        keys = ("dataset", "method", "detector", "value")
        rows = [{**dict(zip(keys, row, strict=True)), "seed": 0, "metric": "ami"} for row in rows]
        draw(tidy(rows), Plot(name="plot", y="ami", **plot), title, tmp_path / "plot.png")
        return figures[0]

    monkeypatch.setattr(Figure, "savefig", recorded)
    return draw_rows


def test_bars_show_the_means_and_a_method_without_a_detector_is_a_level(drawn):
    rows = [("a", "ours", "cnm", 0.1), ("a", "ours", "leiden", 0.3), ("a", "groups", None, 0.5)]
    rows += [("b", method, detector, value + 0.2) for _, method, detector, value in rows]
    (panel,) = drawn(rows, x="detector", mean_over="dataset").axes
    ticks = [label.get_text() for label in panel.get_xticklabels()]
    assert ticks == ["cnm", "leiden", "mean of 2 detectors"]
    assert [bar.get_height() for bar in panel.containers[-1]] == pytest.approx([0.2, 0.4, 0.3])
    (level,) = (line for line in panel.lines if line.get_label() == "groups")
    assert level.get_ydata()[0] == pytest.approx(0.6)


@pytest.mark.parametrize("x", ["dataset", "detector"])
def test_names_open_no_formula_and_hide_no_legend_entry(drawn, x):
    broken = r"$\frac$"  # as a formula, it would stop the figure from being saved
    figure = drawn([(broken, "_ours", "cnm", 0.1), (broken, broken, "cnm", 0.2)], broken, x=x)
    entries = [text.get_text().strip("\u200b") for text in figure.legends[0].get_texts()]
    assert entries == ["_ours", r"\$\frac\$"]


def test_the_panels_of_many_data_sets_wrap(drawn):
    figure = drawn([(name, "ours", "cnm", 0.1) for name in "abcdefg"], x="detector")
    shown = [panel for panel in figure.axes if panel.axison]
    assert [panel.get_title() for panel in shown] == list("abcdefg")
    assert shown[0].get_gridspec().get_geometry() == (2, 4)
