"""Running a config from its YAML file to its tables and figures, and resuming it."""

import hashlib
import json
import platform
import traceback
from collections.abc import Mapping
from contextlib import closing, suppress
from importlib import metadata
from pathlib import Path, PurePath
from typing import Any

import yaml

import seqgraph
from seqgraph.errors import ParameterError, SeqGraphError
from seqgraph.limits import check_integer
from seqgraph.runner.baselines import NETWORKIT_SPARSIFIERS
from seqgraph.runner.datasets import Files, find_files, read_instance
from seqgraph.runner.detectors import WITHOUT_IGRAPH
from seqgraph.runner.figures import draw
from seqgraph.runner.plan import Columns, Trial, load_config, plan_trials
from seqgraph.runner.schema import Config
from seqgraph.runner.tables import as_csv, as_markdown, tidy
from seqgraph.runner.trials import CLUSTERING_METRICS, Row, run_trial
from seqgraph.runner.workers import on_dask, on_processes
from seqgraph.runtime import notices
from seqgraph.runtime.escaping import for_terminal
from seqgraph.runtime.extras import import_optional
from seqgraph.runtime.files import PathLike, atomic_write, check_output
from seqgraph.runtime.notices import notice
from seqgraph.runtime.threads import thread_count

_TEXT_OUTPUTS = ("results.csv", "summary.md", "resolved.yaml")
_FAILURE_LOG = "failures.log"
_LIBRARIES = (
    *("numpy", "scipy", "numba", "pandas", "scikit-learn"),
    *("networkx", "python-louvain", "igraph", "networkit"),
)


def run_config(
    config_path: PathLike,
    *,
    data: PathLike | None = None,
    out: PathLike | None = None,
    jobs: int | None = None,
    dask: str | None = None,
) -> Path:
    """Run the trials that `out` does not hold yet, write the outputs there, and return that folder.

    The arguments are those of ``seqgraph run``. If trials fail, the outputs hold all the others,
    and an error is raised after they are written.
    """
    if jobs is not None and dask is not None:
        raise ParameterError("--jobs counts local processes, so it cannot be used with --dask")
    jobs = thread_count(None) if jobs is None else check_integer("jobs", jobs, 1)
    path = Path(config_path)
    config = load_config(path)
    _check_extras(config)
    files = find_files(config.datasets, path.parent, None if data is None else Path(data))
    instances = {
        each.title: read_instance(each, files[each.title]) for each in config.datasets if each.file
    }

    folder = Path("results", path.stem) if out is None else Path(out)
    if folder.is_file():
        raise ParameterError(f"{folder} is a file; --out names a folder")
    code, checkpoints = _versions(), folder / ".trials"
    checkpoints.mkdir(parents=True, exist_ok=True)
    (checkpoints / ".gitignore").write_text("*\n")
    (checkpoints / _FAILURE_LOG).unlink(missing_ok=True)
    for name in (*_TEXT_OUTPUTS, *(f"{plot.name}.png" for plot in config.plots)):
        check_output(folder / name)
    rows, failures = _run_trials(plan_trials(config, instances), checkpoints, code, jobs, dask)

    results, title = tidy(rows), config.title or path.stem
    tables = as_markdown(config, title, results, len(failures))
    texts = as_csv(results), tables, _resolved(config, files, code)
    for name, text in zip(_TEXT_OUTPUTS, texts, strict=True):
        _write(folder / name, text)
    for plot in config.plots:
        draw(results, plot, title, folder / f"{plot.name}.png")
    if failures:
        raise _failure_report(failures, checkpoints / _FAILURE_LOG)
    return folder


def _run_trials(
    plan: list[tuple[Columns, Trial]],
    checkpoints: Path,
    code: dict[str, str],
    jobs: int,
    dask: str | None,
) -> tuple[list[Row], list[tuple[Columns, BaseException]]]:
    """The rows of the trials that succeeded and the errors of the rest, in the order of `plan`.

    A finished trial is saved under a name that changes with its settings, its data and `code`.
    """
    keyed = [
        (f"{hashlib.sha256(repr((trial, code)).encode()).hexdigest()[:32]}.json", columns, trial)
        for columns, trial in plan
    ]
    done: dict[str, list[Row]] = {}
    for key, _, _ in keyed:
        with suppress(FileNotFoundError, ValueError):
            done[key] = json.loads((checkpoints / key).read_bytes())
    pending = {key: trial for key, _, trial in keyed if key not in done}
    total = len(done) + len(pending)
    if done:
        notice(f"resuming: {len(done):,} of {total:,} trials are done")

    errors: dict[str, BaseException] = {}
    finished = on_dask(run_trial, pending, dask) if dask else on_processes(run_trial, pending, jobs)
    with notices.progress_bar(), closing(finished):
        notices.report("trials", len(done), total)
        for key, future in finished:
            try:
                done[key] = future.result()
            except Exception as error:
                errors[key] = error
            else:
                _write(checkpoints / key, json.dumps(done[key]))
            notices.report("trials", len(done) + len(errors), total)
    return (
        [{**columns, **row} for key, columns, _ in keyed for row in done.get(key, [])],
        [(columns, errors[key]) for key, columns, _ in keyed if key in errors],
    )


def _check_extras(config: Config) -> None:
    """Fail now on what would fail in every trial, or after the last."""
    if config.plots:
        import_optional("matplotlib", "plots")
    detectors = {name for each in config.methods for name in each.detectors or config.detectors}
    if not CLUSTERING_METRICS.intersection(config.metrics):
        detectors.clear()
    for name in sorted({*detectors, *(each.method for each in config.methods)}):
        if name in detectors - WITHOUT_IGRAPH:
            import_optional("igraph", name)
        if name in NETWORKIT_SPARSIFIERS or name == "ecg":
            import_optional("networkit", name)
    if "modularity_ratio" in config.metrics:
        import_optional("igraph", "modularity_ratio")
    if any(each.lfr for each in config.datasets):
        import_optional("networkit", "an LFR data set")


def _versions() -> dict[str, str]:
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


def _resolved(config: Config, files: Mapping[str, Files], code: dict[str, str]) -> str:
    """The config with its defaults, and what it ran on. No path of this machine is in it."""
    settings = config.model_dump(exclude_none=True)
    for dataset in settings["datasets"]:
        for key in ("file", "labels"):
            if PurePath(dataset.get(key, "")).is_absolute():
                dataset[key] = PurePath(dataset[key]).name
    record: dict[str, Any] = {
        "config": settings,
        "sha256": {title: each.digests() for title, each in files.items()},
        "versions": code,
    }
    return yaml.safe_dump(record, sort_keys=False, allow_unicode=True, default_flow_style=None)


def _failure_report(failures: list[tuple[Columns, BaseException]], log: Path) -> SeqGraphError:
    entries = (
        f"{columns}\n{''.join(traceback.format_exception(each))}" for columns, each in failures
    )
    _write(log, "\n".join(entries))
    columns, error = failures[0]
    settings = ", ".join(f"{key} {for_terminal(value)}" for key, value in columns.items())
    reason = str(error).partition("\n")[0] or type(error).__name__
    return SeqGraphError(
        f"{len(failures):,} of the trials failed, the first with {settings}: {reason}\n"
        f"The others are saved, and running again retries only these; see {log}"
    )


def _write(path: Path, text: str) -> None:
    with atomic_write(path) as stream:
        stream.write(text.encode())
