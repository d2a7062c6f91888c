"""What all pictures share: the colours, the spelling of names, captions and the figure's class."""

import io

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from seqgraph.runtime.escaping import for_matplotlib

KEPT, DROPPED, BETWEEN, UNNAMED = "#1a1a1a", "#e3242b", "#8c8c8c", "#cfd3d8"
SMALL_PRINT = "#555555"

_RESERVED = (6, 7, 11, 14, 15)  # reds and greyish colours, which have the meanings above
PALETTE = np.array(
    [colormaps["tab20"](i)[:3] for i in (*range(0, 20, 2), *range(1, 20, 2)) if i not in _RESERVED]
)
"""The colours of groups and communities, the strongest first."""


def shortened(label: object, width: int) -> str:
    """A label as text of at most `width` characters, which matplotlib draws as it stands."""
    text = str(label)
    return for_matplotlib(text if len(text) <= width else f"{text[: width - 1].rstrip()}…")


def add_caption(figure: Figure, text: str) -> None:
    """A line of small print under the picture."""
    figure.supxlabel(text, size=8.5, color=SMALL_PRINT)


class Picture(Figure):
    """A figure that a notebook shows as a cell's value, whether or not pyplot was ever loaded.

    Pyplot does not know of it. If it did, it would show the figure a second time.
    """

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=100)
        return image.getvalue()
