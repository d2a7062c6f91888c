from contextlib import ExitStack

import pytest

from seqgraph.distributed import network, shards
from seqgraph.distributed.cluster import working_on

distributed = pytest.importorskip("distributed")


def local_cluster(folder, n_workers, processes):
    return distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp://",
        n_workers=n_workers,
        threads_per_worker=1,
        processes=processes,
        memory_limit=None,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=str(folder),
    )


@pytest.fixture(scope="package")
def client(tmp_path_factory):
    """Two workers in this process: they start at once, and see what a test patches."""
    with (
        local_cluster(tmp_path_factory.mktemp("dask"), 2, processes=False) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def new_client(tmp_path):
    """A function that gives a client of a cluster which the test may harm."""
    with ExitStack() as stack:

        def start(n_workers, processes=False):
            cluster = stack.enter_context(local_cluster(tmp_path / "dask", n_workers, processes))
            return stack.enter_context(distributed.Client(cluster, set_as_default=False))

        yield start


@pytest.fixture
def cluster(client):
    with working_on(client) as cluster:
        yield cluster


@pytest.fixture
def small_shards(monkeypatch):
    """Make a graph of some thousand edges too large for one shard, and for the client."""
    monkeypatch.setattr(shards, "SHARD_ENTRIES", 4000)
    monkeypatch.setattr(network, "FITTING_ENTRIES", 1000)


@pytest.fixture
def on_stage(monkeypatch):
    """A function that takes a listener, which is then told each stage as it is reported."""

    def listen(listener):
        monkeypatch.setattr("seqgraph.distributed.cluster.report", lambda name, *_: listener(name))

    return listen
