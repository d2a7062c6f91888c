import os
import shutil
import subprocess
import sys
from pathlib import Path

import seqgraph as sg

SCRIPT = """
import numpy as np
from seqgraph.community.partitions import contract
from seqgraph.graph.csr import CSR
edge = CSR(np.int64([0, 1, 2]), np.int32([1, 0]))
print(contract(edge, np.int32([0, 0])).weights[0])
"""


def test_the_cache_serves_until_a_callee_in_another_file_changes(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(sg.__file__).parent, tmp_path / "seqgraph", ignore=ignored)
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def run():
        command = [sys.executable, "-c", SCRIPT]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        return done.stdout.strip(), "compiling" in done.stderr

    assert [run(), run()] == [("2.0", True), ("2.0", False)]
    unrelated = tmp_path / "seqgraph" / "demo.py"
    unrelated.write_text(unrelated.read_text() + "\n")
    assert run() == ("2.0", False)
    callee = tmp_path / "seqgraph" / "graph" / "entries.py"
    callee.write_text(callee.read_text().replace("else 1.0", "else 3.5"))
    assert run() == ("7.0", True)
