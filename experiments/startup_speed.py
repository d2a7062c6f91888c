"""Whole-process times of the command line, as ratios to importing numba and scipy.sparse."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from harness import best_time, data_folder, find, print_table

EXAMPLE = """
import doctest, sys
sys.exit(doctest.testfile(sys.argv[1], module_relative=False).failed)
"""


def process_time(arguments: Sequence[object], cache: Path, repeats: int) -> float:
    """The seconds that Python takes with `arguments`, given `cache` for compiled kernels."""
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, *map(str, arguments)]
    return best_time(
        lambda: subprocess.run(
            command, env=environment, cwd=cache.parent, check=True, capture_output=True
        ),
        repeats,
    )


def main() -> None:
    graph = find(data_folder(__doc__), "ca-GrQc.txt.gz").resolve()
    with tempfile.TemporaryDirectory() as scratch:
        cache, output = Path(scratch, "cache"), Path(scratch, "out.sqg")
        compress = ["-m", "seqgraph", "compress", graph, "-o", output]
        example = ["-c", EXAMPLE, Path(__file__).resolve().parents[1] / "README.md"]
        commands = {
            "`import numba, scipy.sparse`": (["-c", "import numba, scipy.sparse"], 5),
            "`import seqgraph`": (["-c", "import seqgraph"], 5),
            "`seqgraph --help`": (["-m", "seqgraph", "--help"], 5),
            "the README's example, first run": (example, 1),
            "the README's example, later runs": (example, 3),
            "`seqgraph compress` of ca-GrQc, later runs": (compress, 5),
        }
        times = {name: process_time(words, cache, n) for name, (words, n) in commands.items()}
    baseline = next(iter(times.values()))
    print_table(
        ["process", "seconds", "ratio"],
        ([name, f"{seconds:.2f}", f"{seconds / baseline:.2f}×"] for name, seconds in times.items()),
    )


if __name__ == "__main__":
    main()
