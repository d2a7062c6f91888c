import os
import signal
import subprocess
import sys

import pytest
from distributed import KilledWorker

import seqgraph as sg
from seqgraph.compressed import contents_of
from seqgraph.distributed.cluster import working_on
from tests.distributed.samples import planted_table, wait_until, write_parts

FATAL_STAGES = ("shuffling edges", "moving nodes, round 2", "summarising", "growing")


@pytest.fixture
def folder(tmp_path):
    return write_parts(planted_table(weighted=True), tmp_path / "edges")


def test_killing_workers_gives_the_same_file(client, new_client, small_shards, on_stage, folder):
    expected = contents_of(sg.compress(folder, dask=client)).file
    mortal, fatal = new_client(2, processes=True), list(FATAL_STAGES)
    scheduler = mortal.cluster.scheduler

    def kill_the_worker_that_holds_most(stage):
        if stage in fatal:
            fatal.remove(stage)
            if stage == "shuffling edges":
                wait_until(lambda: scheduler.plugins["shuffle"].active_shuffles)
            busiest = max(scheduler.workers.values(), key=lambda each: each.nbytes)
            (nanny,) = (
                each
                for each in mortal.cluster.workers.values()
                if each.worker_address == busiest.address
            )
            os.kill(nanny.pid, signal.SIGKILL)

    on_stage(kill_the_worker_that_holds_most)
    assert contents_of(sg.compress(folder, dask=mortal)).file == expected
    assert not fatal


def test_an_interrupt_cancels_our_tasks_and_no_others(client, small_shards, on_stage, folder):
    other = client.submit(abs, -1)

    def interrupt(stage):
        if stage == "shuffling edges":
            raise KeyboardInterrupt

    on_stage(interrupt)
    with pytest.raises(KeyboardInterrupt) as caught:
        sg.compress(folder, dask=client)
    wait_until(lambda: list(client.cluster.scheduler.tasks) == [other.key])
    assert caught.traceback, "it refers to the futures, as a notebook's last traceback would"
    assert other.result() == 1


def test_ctrl_c_on_the_command_line_leaves_no_output_and_no_tasks(new_client, folder, tmp_path):
    client, output = new_client(1), tmp_path / "out"
    output.mkdir()
    go_on, tasks = tmp_path / "go-on", client.cluster.scheduler.tasks
    blocker = client.submit(wait_until, go_on.exists)
    command = ["compress", folder, "--dask", client.scheduler.address, "-o", output / "out.sqg"]
    with subprocess.Popen(
        [sys.executable, "-m", "seqgraph", *command],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(lambda: len(tasks) > 1 or process.poll() is not None)
            process.send_signal(signal.SIGINT)
            said = process.communicate(timeout=60)[1]
            wait_until(lambda: list(tasks) == [blocker.key])
        finally:
            process.kill()
            go_on.touch()
    assert (process.returncode, "Traceback" in said) == (130, False)
    assert not list(output.iterdir())


def test_losing_the_connection_is_one_line(new_client, on_stage, folder):
    client = new_client(1)
    line = client.cluster.scheduler.client_comms[client.id].comm
    on_stage(lambda stage: stage == "shuffling edges" and client.loop.add_callback(line.abort))
    with pytest.raises(sg.SeqGraphError, match="lost the Dask scheduler"):
        sg.compress(folder, dask=client)
    wait_until(lambda: client.status == "running")  # it reconnects, and can be closed only then


def test_workers_that_keep_dying_are_put_down_to_memory(client):
    worker = next(iter(client.cluster.scheduler.workers.values()))
    with pytest.raises(sg.SeqGraphError, match="lack of memory"), working_on(client):
        raise KilledWorker("task", worker, 3)
