"""Finding and reading a config's data files, and the graph that a trial works on."""

import glob
import hashlib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from seqgraph.errors import MissingFileError, ParameterError
from seqgraph.evaluate.covers import Reference, partition_reference, true_reference
from seqgraph.evaluate.edges import joining_matrix
from seqgraph.formats import read_graph
from seqgraph.graph import Graph
from seqgraph.runner.lfr import LfrSettings, generate_lfr, mixing
from seqgraph.runner.schema import Dataset
from seqgraph.runtime.notices import notice


@dataclass(frozen=True)
class Instance:
    """A graph and its true communities. Instances of equal `identity` are the same."""

    identity: str
    graph: Graph = field(compare=False, repr=False)
    truth: Reference | None = field(compare=False, repr=False)
    realised_mu: float | None = field(default=None, compare=False, repr=False)


class Files(NamedTuple):
    """Where a data set lies."""

    graph: Path
    labels: Path | None

    def digests(self) -> dict[str, str]:
        """The SHA-256 of each file, by its role."""
        return {role: _digest(path) for role, path in self._asdict().items() if path}


def find_files(datasets: list[Dataset], beside: Path, data: Path | None) -> dict[str, Files]:
    """The files of each data set that has any, by its title. One error names all missing ones."""
    if data and not data.is_dir():
        raise MissingFileError(f"{data}: no such folder; --data names the folder of the data sets")
    missing: list[str] = []

    def find(name: str, publisher: str | None) -> Path:
        path = _search(name, beside, data)
        if path is None:
            missing.append(f"{name} (published at {publisher})" if publisher else name)
        return path or Path(name)

    found = {
        each.title: Files(
            find(each.file, each.publisher), find(each.labels, None) if each.labels else None
        )
        for each in datasets
        if each.file
    }
    if missing:
        remedy = f"anywhere below {data}" if data else "in a folder, and name that with --data"
        raise MissingFileError(f"missing data: {', '.join(missing)}. Put the files {remedy}")
    return found


def read_instance(dataset: Dataset, files: Files) -> Instance:
    """Read a data set, and tell the user if its labels cover only part of it."""
    graph = read_graph(files.graph, directed=dataset.directed, weights=dataset.weights)
    if not joining_matrix(graph, report=True).nnz:
        raise ParameterError(f"{files.graph} has no edges to experiment on")
    truth = true_reference(files.labels, graph.nodes) if files.labels else None
    if truth and len(truth.rows) < graph.n_nodes:
        labelled = f"{len(truth.rows):,} of {graph.n_nodes:,} nodes"
        notice(f"{dataset.title}: communities are scored on the {labelled} that have a label")
    identity = f"{files.digests()}, directed={graph.directed}, weights={dataset.weights!r}"
    return Instance(identity, graph, truth)


@lru_cache(maxsize=1)
def lfr_instance(settings: LfrSettings, seed: int) -> Instance:
    """The LFR graph of a seed, with the share of its edges that really join two communities."""
    graph, planted = generate_lfr(settings, seed)
    realised_mu = mixing(graph, planted)
    return Instance(f"{settings}, seed={seed}", graph, partition_reference(planted), realised_mu)


def _search(name: str, beside: Path, data: Path | None) -> Path | None:
    """Look anywhere below `data`, then beside the config. An absolute name is taken as it is."""
    matches = []
    if data and not Path(name).is_absolute():
        matches = sorted(path for path in data.rglob(glob.escape(name)) if path.is_file())
    if len(matches) > 1 and len(set(map(_digest, matches))) > 1:
        raise ParameterError(
            f"several different files are called {name}: {', '.join(map(str, matches))}; "
            "add the folder to the name in the config"
        )
    return next((path for path in [*matches, beside / name] if path.is_file()), None)


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
