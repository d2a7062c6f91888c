"""Draw the README's picture: the hierarchy of the characters of Les Misérables."""

import io
from pathlib import Path

import networkx as nx
from PIL import Image

import seqgraph as sg

if __name__ == "__main__":
    figure = sg.plot(sg.compress(nx.les_miserables_graph()), kind="hierarchy")
    figure.savefig(drawn := io.BytesIO(), format="png", dpi=100)
    with_palette = Image.open(drawn).convert("RGB").quantize(256)
    with_palette.save(Path(__file__).parent.parent / "docs" / "hierarchy.png", optimize=True)
