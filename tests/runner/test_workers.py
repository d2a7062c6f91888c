import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor

import numba
import pytest

from seqgraph.runner.trials import timed_warm
from seqgraph.runner.workers import on_processes


def test_a_failure_and_a_crash_lose_no_other_task():
    def task(number):
        return os._exit(1) if number == 3 else 12 // number

    futures = dict(on_processes(task, {str(n): n for n in (1, 0, 3, 2, 4, 6)}, jobs=2))
    assert isinstance(futures.pop("0").exception(), ZeroDivisionError)
    assert isinstance(futures.pop("3").exception(), BrokenExecutor)
    assert {key: each.result() for key, each in futures.items()} == {
        "1": 12,
        "2": 6,
        "4": 3,
        "6": 2,
    }


def test_a_script_needs_no_main_guard(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "from seqgraph.runner.workers import on_processes\n"
        "print('start')\n"
        "print([future.result() for _, future in on_processes(abs, {'a': -1}, 1)])\n"
    )
    ran = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    # On a busy machine loky may warn of a semaphore as the interpreter ends.
    assert ran.stdout == "start\n[1]\n" and "Traceback" not in ran.stderr


def test_work_that_compiled_is_timed_again():
    double, calls = numba.njit(lambda number: 2 * number), []

    def work():
        calls.append(double(1))
        return len(calls)

    assert timed_warm(work)[0] == 2
    assert timed_warm(work)[0] == 3


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a worker ends once it has the GIL")
def test_a_busy_worker_ends_when_its_parent_is_killed(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os\n"
        "from seqgraph.runner.workers import on_processes\n"
        "def hold_the_gil(count):\n"
        "    print(os.getpid(), flush=True)\n"
        "    return sum(range(count))\n"
        "list(on_processes(hold_the_gil, {'a': 10**12}, 1))\n"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, script], **pipes) as parent:
        worker = int(parent.stdout.readline())
        parent.kill()
        try:
            assert parent.communicate(timeout=60)[0] == b""  # the pipe closes with its last writer
        except subprocess.TimeoutExpired:
            os.kill(worker, signal.SIGKILL)
            raise
