"""Compression on a local Dask cluster of two one-thread workers of 1.5 GB, against one machine.

``--parts`` measures the command's time, memory and quality on planted graphs with 100 edges to 3
nodes. Their Parquet parts of 2M edges are written to that folder unless they are there. Memory is
sampled, and the bytes moved are all that cross the loopback interface, so nothing else should run.

``--data`` measures quality on graphs that would fit the client. So the limits are lowered until
each graph has up to 24 shards, like the largest planted one, and large contractions stay sharded.
"""

import argparse
import logging
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
import pandas
import psutil
from distributed import Client, LocalCluster
from harness import find, print_table
from planted import planted_edges

import seqgraph as sg
from seqgraph.analysis.detectors import detect
from seqgraph.community.partitions import modularity
from seqgraph.distributed import network, shards
from seqgraph.evaluate import ami, lfk_nmi
from seqgraph.graph import simplified
from seqgraph.runner.lfr import LfrSettings, generate_lfr

NODES_PER_EDGE = 0.03
LOOPBACK = "127.0.0.1"
WARM_UP_EDGES = 5 * 10**6
"""Just too many for the client, so that every kernel is compiled before the first measurement."""

N_SHARDS = 24
NETWORKS = {"com-dblp": "com-dblp.ungraph.txt.gz", "cornell": "cornell.edges.gz"}
RESOLUTIONS = (0.25, 0.5, 1, 2, 4, 8, 16)
LFR = LfrSettings(300_000, 0.6, 20, 50, 2, 20, 100, 1)


class Run(NamedTuple):
    """`peaks` are bytes of memory: the command's, and then each worker's."""

    seconds: float
    cpu_seconds: float
    moved: int
    peaks: list[int]


def write_parts(folder: Path, n_edges: int) -> np.ndarray:
    """Write the graph, and return each node's community."""
    communities, chunks = planted_edges(int(NODES_PER_EDGE * n_edges), n_edges, seed=0)
    if not (folder / "_SUCCESS").exists():
        folder.mkdir(parents=True, exist_ok=True)
        for number, (sources, targets) in enumerate(chunks):
            part = pandas.DataFrame({"source": sources, "target": targets})
            part.to_parquet(folder / f"part-{number:04}.parquet")
        (folder / "_SUCCESS").touch()
    return communities


def bytes_on_loopback() -> int:
    counters = psutil.net_io_counters(pernic=True)
    return sum(each.bytes_sent for name, each in counters.items() if name in ("lo", "lo0"))


def cpu_seconds(workers: Sequence[int]) -> float:
    """The time of this process, which runs the scheduler, its ended commands, and the `workers`."""
    return sum(os.times()[:4]) + sum(sum(psutil.Process(pid).cpu_times()[:2]) for pid in workers)


def compress(folder: Path, output: Path, *flags: str, workers: Sequence[int] = ()) -> Run:
    command = [sys.executable, "-m", "seqgraph", "compress", folder, "-o", output, *flags]
    started, cpu, moved = time.perf_counter(), cpu_seconds(workers), bytes_on_loopback()
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        watched = [psutil.Process(pid) for pid in (process.pid, *workers)]
        peaks = np.zeros(len(watched), np.int64)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peaks = np.maximum(peaks, [each.memory_info().rss for each in watched])
            time.sleep(0.05)
        if process.returncode:
            raise SystemExit(process.communicate()[1])
    seconds, cpu = time.perf_counter() - started, cpu_seconds(workers) - cpu
    return Run(seconds, cpu, bytes_on_loopback() - moved, peaks.tolist())


@contextmanager
def two_workers() -> Iterator[Client]:
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            memory_limit="1.5GB",
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
            worker_dashboard_address=f"{LOOPBACK}:0",
            silence_logs=logging.ERROR,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def compress_on_cluster(folder: Path, output: Path) -> Run:
    with two_workers() as client:
        pids = client.run(os.getpid)
        run = compress(folder, output, "--dask", client.scheduler.address, workers=[*pids.values()])
        if client.run(os.getpid) != pids:
            raise SystemExit("a worker passed its memory limit and was restarted")
    return run


def ami_of_groups(path: Path, communities: np.ndarray) -> str:
    compressed = sg.load(path)
    return f"{ami(compressed.groups(), communities[compressed.nodes]):.3f}"


def measure(parts: Path, n_edges: int) -> list[str]:
    folder = parts / str(n_edges)
    communities = write_parts(folder, n_edges)
    with tempfile.TemporaryDirectory() as scratch:
        files = Path(scratch, "dask.sqg"), Path(scratch, "alone.sqg")
        on_dask, alone = compress_on_cluster(folder, files[0]), compress(folder, files[1])
        scores = [ami_of_groups(file, communities) for file in files]
    peaks = (on_dask.peaks[0], max(on_dask.peaks[1:]), alone.peaks[0])
    return [
        f"{n_edges:,}",
        *(f"{run.seconds:.0f}" for run in (on_dask, alone)),
        f"{on_dask.seconds / alone.seconds:.1f}",
        f"{on_dask.cpu_seconds / alone.cpu_seconds:.1f}",
        *(f"{size / 1e9:.2f}" for size in (on_dask.moved, *peaks)),
        *scores,
    ]


def both_files(client: Client, graph: sg.Graph) -> dict[str, sg.CompressedGraph]:
    """The files of a simple graph without isolated nodes, whose rows keep their order."""
    rows, size = graph.csr, len(graph.indices) // N_SHARDS + 1
    edges = pandas.DataFrame({"source": rows.sources(), "target": rows.indices})
    edges = edges[edges["source"] < edges["target"]]
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.object(shards, "SHARD_ENTRIES", size),
        patch.object(network, "FITTING_ENTRIES", 2 * size),
    ):
        for part in range(4):
            edges[part::4].to_parquet(Path(folder, f"{part}.parquet"), index=False)
        return {"Dask": sg.compress(folder, dask=client), "alone": sg.compress(folder)}


def modularity_ratios(client: Client, data: Path) -> Iterator[list[str]]:
    """The modularity of each file's cut, on the whole graph, over that of Leiden there."""
    for name, file in NETWORKS.items():
        graph = simplified(sg.read_graph(find(data, file)))
        rows, matrix = graph.csr, graph.to_scipy()
        best = {at: modularity(rows, detect(matrix, "leiden", 0, at), at) for at in RESOLUTIONS}
        for where, compressed in both_files(client, graph).items():
            found = {at: modularity(rows, compressed.groups(resolution=at), at) for at in best}
            yield [f"{name}, {where}", *(f"{found[at] / best[at]:.3f}" for at in best)]


def lfr_scores(client: Client) -> Iterator[list[str]]:
    graph, truth = generate_lfr(LFR, seed=0)
    for where, compressed in both_files(client, graph).items():
        groups = compressed.groups()
        yield [
            where,
            f"{lfk_nmi(truth, groups):.3f}",
            f"{groups.max() + 1:,}",
            f"{truth.max() + 1:,}",
        ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", type=Path, help="folder for the planted graphs")
    parser.add_argument("--edges", type=int, nargs="+", default=[10**7, 25 * 10**6, 5 * 10**7])
    parser.add_argument("--data", type=Path, help="folder that holds the data sets")
    options = parser.parse_args()
    if not (options.parts or options.data):
        parser.error("give --parts, --data or both")
    if options.parts:
        measure(options.parts, WARM_UP_EDGES)
        header = ["edges", "Dask, s", "alone, s", "ratio", "ratio of CPU time", "moved, GB"]
        header += ["client, GB", "worker, GB", "alone, GB", "AMI, Dask", "AMI, alone"]
        print_table(header, (measure(options.parts, n_edges) for n_edges in options.edges))
    if options.data:
        with two_workers() as client:
            header = ["file", *(f"γ = {each}" for each in RESOLUTIONS)]
            print_table(header, modularity_ratios(client, options.data))
            print_table(["LFR", "LFK", "groups", "communities"], lfr_scores(client))


if __name__ == "__main__":
    main()
