"""Draw the README's picture: a noisy graph with planted communities, after compression."""

from pathlib import Path

import numpy as np

import seqgraph as sg
from seqgraph.demo import planted_graph


def main() -> None:
    graph, planted = planted_graph(12, 24, 18, 0.5, np.random.default_rng(0))
    communities = dict(enumerate(planted.tolist()))
    figure = sg.plot(sg.compress(graph), original=graph, communities=communities, cells=120)
    figure.savefig(Path(__file__).parent.parent / "docs" / "overview.png", dpi=90)


if __name__ == "__main__":
    main()
