"""Pickles that outlive a change of layout.

A pickle of a public class names this module and the class's public name, and holds plain data.
Those of release 1.0 name the modules of its time, so stand-ins for them are kept here.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_MOVED = {
    "analysis.transformer": {"ProximityTransformer": "transformer.ProximityTransformer"},
    "evaluate.display": {"Report": "evaluate.reporting.Report"},
    "linearization": {"Linearization": "sequence.linearization.Linearization"},
    "lossy": {},
    "lossy.segments": {"Order": "sequence.segments.Order"},
    "lossy.seqgraph": {"SeqGraph": "sequence.seqgraph.SeqGraph"},
    "lossy.structure": {"Structure": "sequence.cells.Cells"},
    "plotting.picture": {"Picture": "plotting.style.Picture"},
}


def reduced(instance: object, state: Any) -> tuple[Any, ...]:
    """What ``__reduce__`` returns for an `instance` of a public class, or of a user's subclass."""
    kind = type(instance)
    is_ours = kind.__module__.startswith("seqgraph.")
    return blank, (kind.__name__ if is_ours else kind,), state


def blank(kind: str | type) -> object:
    """An instance that awaits its state. Pickles name this function, so it must stay here."""
    return object.__new__(
        getattr(import_module("seqgraph"), kind) if isinstance(kind, str) else kind
    )


class _MovedModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        home = _MOVED[self.__name__.removeprefix("seqgraph.")].get(name)
        if home is None:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        module, _, name = home.rpartition(".")
        return getattr(import_module(f"seqgraph.{module}"), name)


def add_moved_modules() -> None:
    """Let ``pickle`` import the modules that are gone. Each loads nothing until it is used."""
    for name in _MOVED:
        sys.modules[f"seqgraph.{name}"] = _MovedModule(f"seqgraph.{name}")
        sys.modules[f"seqgraph.{name}"].__path__ = []
