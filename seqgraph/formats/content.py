"""What the writers are given: edges or memberships, under labels spelled as text."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seqgraph.arrays import Labels
from seqgraph.errors import FormatError
from seqgraph.formats.naming import is_integer
from seqgraph.formats.source import excerpt
from seqgraph.runtime.notices import notice

_BATCH = 1 << 16


@dataclass(frozen=True)
class Names:
    """Labels and their spellings, which are distinct."""

    labels: Labels

    @cached_property
    def spellings(self) -> list[str]:
        """Each label as text; a notice tells if that changes its type for good."""
        labels = self.labels.tolist()
        spellings = list(map(str, labels))
        if self.labels.dtype == np.int64:
            return spellings
        if len(set(spellings)) < len(spellings):
            shared = Counter(spellings).most_common(1)[0][0]
            raise FormatError(f"two labels would both be written as {excerpt(shared)}; rename one")
        if set(map(type, labels)) not in ({int}, {str}):
            odd = next(label for label in labels if type(label) is not str)
            notice(f"labels such as {odd!r} are written as text, and will be read back as text")
        return spellings

    @cached_property
    def are_digit_strings(self) -> bool:
        """Whether these are text labels that a reader would take for integers."""
        has_text = self.labels.dtype == object and any(type(x) is str for x in self.labels)
        return has_text and all(map(is_integer, self.spellings))

    def checked(self, forbidden: str, format: str) -> list[str]:
        """The spellings, unless one matches `forbidden` or is no valid Unicode."""
        if self.labels.dtype == object:
            pattern = re.compile(rf"{forbidden}|[\ud800-\udfff]")
            for name in filter(pattern.search, self.spellings):
                raise FormatError(
                    f"{format} cannot hold the label {excerpt(name)}; write an .mtx file instead"
                )
        return self.spellings


@dataclass(frozen=True)
class Pairs:
    """Edges as indices into `nodes`; an undirected one stands once, its smaller index first.

    With `communities`, the targets are indices into those, and the pairs are memberships.
    """

    nodes: Names
    sources: NDArray[np.integer]
    targets: NDArray[np.integer]
    weights: NDArray[Any] | None = None
    directed: bool = True
    communities: Names | None = None

    @property
    def names(self) -> dict[str, Names]:
        """The nodes and any communities, under those words."""
        others = {"communities": self.communities} if self.communities else {}
        return {"nodes": self.nodes, **others}

    @property
    def shape(self) -> tuple[int, int]:
        """That of the matrix with an entry for each pair."""
        return len(self.nodes.labels), len((self.communities or self.nodes).labels)

    def __iter__(self) -> Iterator[tuple[int, int, float | None]]:
        for start in range(0, len(self.sources), _BATCH):
            batch = slice(start, start + _BATCH)
            weights = repeat(None) if self.weights is None else self.weights[batch].tolist()
            ends = self.sources[batch].tolist(), self.targets[batch].tolist()
            yield from zip(*ends, weights, strict=False)
