"""Importing optional dependencies, with the command that installs a missing one."""

from importlib import import_module
from types import ModuleType

from seqgraph.errors import MissingExtraError

_EXTRAS = {"igraph": "eval", "matplotlib": "eval", "networkit": "eval", "distributed": "dask"}


def require(module: str, feature: str) -> ModuleType:
    """Import `module`, which `feature` needs."""
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{feature} needs {package}: run `pip install {package}`, "
            f'or `pip install ".[{_EXTRAS[package]}]"` in a clone of seqgraph'
        ) from error
