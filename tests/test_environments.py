"""seqgraph as a process: its start-up, its surroundings, and what interrupts it."""

import os
import pickle
import random
import shutil
import signal
import subprocess
import sys
import textwrap
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pytest

import seqgraph as sg

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals, fork and permissions")

GRAPH = nx.relabel_nodes(nx.powerlaw_cluster_graph(300, 5, 0.5, seed=0), "n{}".format)
LINES = [f"{u} {v}\n" for u, v in GRAPH.edges]
PATIENCE = 300  # seconds after which a process counts as hung; a first run compiles


def start(*arguments, script=None, **environment):
    """Start the command line, or `script` with the same arguments."""
    program = ["-c", textwrap.dedent(script)] if script else ["-m", "seqgraph"]
    return subprocess.Popen(
        [sys.executable, *program, *map(str, arguments)],
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        # A suite that runs in the background would pass on its deafness to Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def finish(process, status=0):
    """The standard output and error of a process that must end with `status`."""
    with process:
        try:
            output, errors = process.communicate(timeout=PATIENCE)
        finally:
            process.kill()
    assert process.returncode == status, errors
    return output, errors


@pytest.fixture
def edges(tmp_path):
    """An edge list alone in a folder. Compressing it once here fills the compile cache."""
    path = tmp_path / "edges.txt"
    path.write_text("".join(LINES))
    sg.compress(path).info()
    return path


def saved_bytes(compressed, path):
    compressed.save(path)
    return path.read_bytes()


def test_importing_and_asking_for_help_load_nothing_heavy():
    script = """
        import sys, seqgraph, seqgraph.cli
        for words in (["--help"], ["compress", "--help"], ["--version"]):
            assert seqgraph.cli.app.run(words) == 0
        print({"numba", "numpy", "pandas", "scipy", "sklearn"} & set(sys.modules), file=sys.stderr)
    """
    assert finish(start(script=script))[1] == "set()\n"


def test_a_later_run_compiles_nothing_whatever_the_dtypes(edges):
    script = """
        import sys, numpy as np, seqgraph as sg
        from numba.core import event
        from scipy import sparse

        def use(graph):
            for options in ({}, {"method": "paper"}, {"lossless": True}):
                sg.compress(graph, **options).save(sys.argv[2])
                loaded = sg.load(sys.argv[2])
                loaded.neighbors(loaded.nodes[0]), loaded.proximity()

        if sys.argv[3] == "first":
            sys.exit(use(sys.argv[1]))
        matrix = sg.read_graph(sys.argv[1], directed=False).to_scipy()
        pairs = np.column_stack(matrix.nonzero())
        pairs.flags.writeable = False
        wide = (matrix.data, matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64))
        with event.install_recorder("numba:compile") as compiled:
            for graph in (
                sparse.csr_array(wide), sparse.coo_matrix(matrix, dtype=bool), pairs, pairs[::2],
                np.asfortranarray(matrix.toarray(), np.float32), pairs.astype(np.uint16),
            ):
                use(graph)
        print(sorted({each.data["dispatcher"].__name__ for _, each in compiled.buffer}))
    """
    arguments = edges, edges.with_suffix(".sqg")
    finish(start(*arguments, "first", script=script))

    assert finish(start(*arguments, "later", script=script))[0] == "[]\n"


def test_a_read_only_install_and_home_work_without_a_cache(tmp_path, edges):
    site = tmp_path / "site"
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(sg.__file__).parent, site / "seqgraph", ignore=ignored)
    compressed = sg.compress(edges)
    compressed.save(site / "graph.sqg")
    folders = [site, *(path for path in site.rglob("*") if path.is_dir())]
    script = """
        import ctypes, os, sys
        if os.geteuid() == 0:
            # Root may write anywhere. Without its capabilities it is an ordinary owner of files,
            # and unlike another user it can still read an interpreter in root's home.
            header, no_capabilities = (ctypes.c_uint32 * 2)(0x20080522, 0), (ctypes.c_uint32 * 6)()
            assert ctypes.CDLL(None).capset(header, no_capabilities) == 0
        os.chdir(sys.argv.pop(1))
        import seqgraph.cli
        assert seqgraph.__file__.startswith(os.getcwd())
        seqgraph.cli.main()
    """
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(site))
    try:
        for folder in folders:
            folder.chmod(0o555)
        output, errors = finish(
            start(site, "neighbors", "graph.sqg", "n0", script=script, **nowhere)
        )
    finally:
        for folder in folders:
            folder.chmod(0o755)

    assert output.split() == compressed.neighbors("n0")
    assert "compiling" in errors
    assert not list(site.rglob("*.nb?"))


def test_forked_workers_give_the_result_of_their_parent(edges):
    script = """
        import multiprocessing, sys, seqgraph as sg

        def layout(lossless):
            compressed = sg.compress(sys.argv[1], lossless=lossless, threads=2)
            return compressed.sequence().tolist(), compressed.cell_edges().tolist()

        expected = [layout(False), layout(True)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(layout, [False, True]) == expected)
    """
    assert finish(start(edges, script=script))[0] == "True\n"


@pytest.mark.parametrize("options", [{}, {"method": "paper"}, {"lossless": True}])
def test_concurrent_callers_get_equal_results_on_any_thread_count(tmp_path, options):
    def result(threads):
        return saved_bytes(sg.compress(GRAPH, threads=threads, **options), tmp_path / f"{threads}")

    with ThreadPoolExecutor(3) as pool:
        assert set(pool.map(result, [2, 3, 4])) == {result(1)}


def test_shuffled_lines_and_another_hash_seed_give_the_same_bytes(edges):
    script = """
        import sys
        from seqgraph.cli.app import run
        for mode in (["--lossless"], []):
            assert run(["compress", sys.argv[1], "-o", sys.argv[2], *mode]) == 0
            print(open(sys.argv[2], "rb").read().hex())
        assert run(["cluster", sys.argv[2]]) == 0
    """
    outputs = set()
    for seed in (1, 2):
        edges.write_text("".join(random.Random(seed).sample(LINES, len(LINES))))
        process = start(edges, edges.with_suffix(".sqg"), script=script, PYTHONHASHSEED=f"{seed}")
        outputs.add(finish(process)[0])

    assert len(outputs) == 1


@pytest.mark.parametrize("caller", ["interruptibly(stuck)", "stuck()"])
def test_ctrl_c_does_not_wait_for_native_code_on_any_thread(edges, caller):
    script = f"""
        import ctypes, seqgraph, seqgraph.cli
        from seqgraph.runtime.threads import interruptibly

        def stuck():
            print("started", flush=True)
            mutex = ctypes.create_string_buffer(128)
            for _ in range(2):  # the second call never returns, as if it were a long kernel
                ctypes.CDLL(None).pthread_mutex_lock(mutex)

        seqgraph.compress = lambda *arguments, **options: {caller}
        seqgraph.cli.main()
    """
    process = start("compress", edges, "-o", edges.with_suffix(".sqg"), script=script)
    assert process.stdout.readline() == "started\n"
    time.sleep(0.1)
    process.send_signal(signal.SIGINT)

    assert finish(process, status=130) == ("", "")
    assert list(edges.parent.iterdir()) == [edges]


@pytest.mark.parametrize(
    ("mishap", "status", "message"),
    [
        ("os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)", -9, ""),
        ("os.fsync = lambda _: signal.raise_signal(signal.SIGINT)", 130, ""),
        ("os.fsync = lambda _: signal.raise_signal(signal.SIGTERM)", 143, ""),
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))", 1, "old.sqg: File too large\n"),
    ],
    ids=["kill", "ctrl-c", "terminate", "full disk"],
)
def test_a_mishap_during_a_save_leaves_the_old_file_whole(edges, mishap, status, message):
    old = edges.with_name("old.sqg")
    old.write_bytes(b"old")
    script = f"import os, resource, signal, seqgraph.cli; {mishap}; seqgraph.cli.main()"

    _, errors = finish(start("compress", edges, "-o", old, script=script), status)

    assert old.read_bytes() == b"old"
    assert errors.endswith(message) and "Traceback" not in errors
    assert status == -9 or set(edges.parent.iterdir()) == {edges, old}


def test_a_reader_that_stops_early_ends_the_command_quietly(tmp_path):
    path = tmp_path / "long.sqg"
    sg.compress(nx.path_graph(50_000), lossless=True, k=1).save(path)
    sg.load(path).to_scipy()
    process = start("decompress", path)

    assert process.stdout.readline() == "0\t1\n"
    process.stdout.close()
    with process:
        assert (process.stderr.read(), process.wait(PATIENCE)) == ("", 0)


def test_the_work_goes_on_when_nobody_reads_the_notices(edges):
    with start("compress", edges, "-o", edges.with_suffix(".sqg")) as process:
        process.stderr.close()

    assert process.returncode == 0
    assert sg.load(edges.with_suffix(".sqg")).n_nodes == len(GRAPH)


def test_labels_pass_intact_through_an_ascii_locale(tmp_path):
    path = tmp_path / "names.sqg"
    sg.compress(nx.Graph([("Zoë", "[red]李[/red]:smile:")])).save(path)
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}

    assert finish(start("neighbors", path, "Zoë", **ascii_only))[0] == "[red]李[/red]:smile:\n"


@pytest.mark.parametrize("lossless", [False, True])
def test_compressed_graphs_pickle_and_outlive_their_file(tmp_path, lossless):
    compressed = sg.compress(GRAPH, lossless=lossless)
    expected = saved_bytes(compressed, tmp_path / "a.sqg")
    pickles = [pickle.dumps(compressed), pickle.dumps(sg.load(tmp_path / "a.sqg"))]
    (tmp_path / "a.sqg").unlink()

    for copy in map(pickle.loads, pickles):
        assert copy.neighbors("n0") == compressed.neighbors("n0")
        assert saved_bytes(copy, tmp_path / "b.sqg") == expected


def test_the_base_install_runs_the_main_commands_and_names_what_the_rest_need(edges):
    script = """
        import os, sys
        sys.modules.update(dict.fromkeys(["igraph", "networkit", "matplotlib", "distributed"]))
        from seqgraph.cli.app import run
        os.chdir(sys.argv[1])
        assert run(["demo"]) == 0 and os.listdir() == ["edges.txt"]
        for line in ("compress edges.txt", "proximity edges.sqg", "cluster edges.sqg"):
            assert run(line.split()) == 0
        for line in ("cluster edges.sqg --algorithm leiden", "plot edges.sqg"):
            assert run(line.split()) == 1
    """
    *_, leiden, plot = finish(start(edges.parent, script=script))[1].splitlines()

    assert "pip install igraph" in leiden
    assert "pip install matplotlib" in plot
