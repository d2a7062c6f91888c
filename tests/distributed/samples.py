"""Tables of edges, and ways to put them on a cluster and to get them back."""

import time
from itertools import pairwise

import numpy as np
import pandas as pd

from seqgraph.distributed.network import ShardedNetwork
from seqgraph.distributed.shards import Shard

BLOCKS, BLOCK = 12, 50


def planted_table(weighted=False):
    """Node u is in block u % BLOCKS. Loops, repeats and opposite arcs are among the rows."""
    random, n, count = np.random.default_rng(0), BLOCKS * BLOCK, 6000
    sources = random.integers(n, size=count)
    inside = random.integers(BLOCK, size=count) * BLOCKS + sources % BLOCKS
    targets = np.where(random.random(count) < 0.2, random.integers(n, size=count), inside)
    table = pd.DataFrame({"source": sources, "target": targets})
    return table.assign(weight=random.lognormal(size=count)) if weighted else table


def write_parts(table, folder, count=3, suffix="parquet"):
    folder.mkdir(exist_ok=True)
    for number, rows in enumerate(np.array_split(np.arange(len(table)), count)):
        write = getattr(table.iloc[rows], f"to_{suffix}")
        write(folder / f"part-{number}.{suffix}", index=False)
    return folder


def sharded(cluster, graph, bounds):
    shards = [
        cluster.submit(lambda span=span: Shard(graph.rows(*span), span[0], graph.n_nodes))
        for span in pairwise(bounds)
    ]
    return ShardedNetwork(cluster, shards, bounds)


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
