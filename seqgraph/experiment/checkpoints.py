"""Finished trials on disk, so that a run resumes where it stopped."""

import hashlib
import json
import platform
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

import seqgraph
from seqgraph.experiment.plan import Trial
from seqgraph.runtime.files import atomic_write

_LIBRARIES = (
    *("numpy", "scipy", "numba", "pandas", "scikit-learn"),
    *("networkx", "python-louvain", "igraph", "networkit"),
)


def versions() -> dict[str, str]:
    """The code that results depend on. seqgraph's own source counts, since people edit it."""
    source = hashlib.sha256()
    for path in sorted(Path(seqgraph.__file__).parent.rglob("*.py")):
        source.update(path.read_bytes())
    found = {
        "seqgraph": seqgraph.__version__,
        "seqgraph-source": source.hexdigest()[:16],
        "python": platform.python_version(),
    }
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[library] = metadata.version(library)
    return found


class Checkpoints:
    """A folder with one file for each finished trial, which git ignores."""

    def __init__(self, folder: Path, code_versions: dict[str, str]) -> None:
        self._folder, self._versions = folder, code_versions
        self.failure_log = folder / "failures.log"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / ".gitignore").write_text("*\n")
        self.failure_log.unlink(missing_ok=True)

    def key(self, trial: Trial) -> str:
        """A name that changes with the trial's settings, its data and the code."""
        return hashlib.sha256(repr((trial, self._versions)).encode()).hexdigest()[:32]

    def load(self, key: str) -> list[dict[str, Any]] | None:
        """A trial's rows, or None if it has to be run."""
        try:
            return json.loads((self._folder / f"{key}.json").read_bytes())
        except (FileNotFoundError, ValueError):
            return None

    def save(self, key: str, rows: list[dict[str, Any]]) -> None:
        with atomic_write(self._folder / f"{key}.json") as stream:
            stream.write(json.dumps(rows).encode())
