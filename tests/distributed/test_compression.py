import cloudpickle
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_mutual_info_score

import seqgraph as sg
from seqgraph.cli.app import run
from seqgraph.distributed.cluster import Cluster
from seqgraph.graph import simplified
from tests.distributed.samples import BLOCKS, planted_table, wait_until, write_parts


def saved(compressed, folder):
    compressed.save(folder / "out.sqg")
    return (folder / "out.sqg").read_bytes()


@pytest.mark.parametrize("weighted", [False, True])
def test_the_file_has_real_edges_the_planted_groups_and_their_summary(
    client, small_shards, on_stage, tmp_path, weighted
):
    folder, stages = write_parts(planted_table(weighted), tmp_path / "edges"), []
    on_stage(stages.append)
    saved(sg.compress(folder, dask=client, k=8, length_factor=1.5), tmp_path)
    compressed, local = sg.load(tmp_path / "out.sqg"), sg.compress(folder, k=8, length_factor=1.5)

    whole = simplified(sg.read_graph(folder)).to_scipy(weighted=True).toarray()
    stored = compressed.to_scipy(weighted=True).toarray()
    assert compressed.weighted == weighted
    assert stored[stored > 0] == pytest.approx(whole[stored > 0], rel=0.02)
    assert compressed.n_edges == pytest.approx(local.n_edges, rel=0.05)

    groups, info = compressed.groups(), compressed.info()
    assert adjusted_mutual_info_score(compressed.nodes % BLOCKS, groups) > 0.95
    membership = np.eye(groups.max() + 1)[groups]
    assert compressed.summary().toarray() == pytest.approx(membership.T @ whole @ membership, 0.02)
    assert info.keys() == local.info().keys()
    assert (info["k"], info["stranded"], info["split_components"]) == (8, 0, 0)
    assert info["input_edges"] == np.count_nonzero(whole) // 2
    assert 899 <= info["cells"] <= 900

    expected = ["reading", "shuffling edges", "moving nodes, round 1", "growing"]
    assert [stage for stage in dict.fromkeys(stages) if stage in expected] == expected
    wait_until(lambda: not client.cluster.scheduler.tasks)


def test_one_seed_gives_one_file_for_any_workers_parts_and_order(
    client, new_client, small_shards, tmp_path
):
    table = planted_table(weighted=True)
    one = saved(sg.compress(write_parts(table, tmp_path / "edges"), dask=client, seed=3), tmp_path)
    frame = dd.from_pandas(table.sample(frac=1, random_state=0, ignore_index=True), npartitions=2)
    assert saved(sg.compress(frame, dask=new_client(1), seed=3), tmp_path) == one


def test_a_graph_that_fits_one_worker_gets_the_file_of_one_machine(client, tmp_path):
    folder = write_parts(planted_table(), tmp_path / "edges")
    on_dask = sg.compress(folder, dask=client.scheduler.address, resolution=8, seed=5)
    assert saved(on_dask, tmp_path) == saved(sg.compress(folder, resolution=8, seed=5), tmp_path)


def test_a_high_resolution_and_a_sequence_too_short_for_connectors(client, small_shards, tmp_path):
    folder = write_parts(planted_table(), tmp_path / "edges")
    info = sg.compress(folder, dask=client, length=600, resolution=20).info()
    assert (info["cells"], info["resolution"], info["split_components"]) == (600, 20, 1)
    assert info["groups"] > 2 * BLOCKS


def test_the_command_line_takes_the_options_for_tables(client, tmp_path):
    table = pd.DataFrame({"a": [7, 8, 9], "b": ["x", "y", "z"], "c": ["y", "z", "x"]})
    folder, output = write_parts(table, tmp_path / "edges", 1), tmp_path / "out.sqg"
    options = ["--columns", "b,c", "--no-weights", "--dask", client.scheduler.address]
    assert run(["compress", str(folder), *options, "-o", str(output)]) == 0
    assert sg.load(output).nodes.tolist() == ["x", "y", "z"]


def test_loops_alone_leave_nodes_without_edges(client, tmp_path):
    table = pd.DataFrame({"source": [1, 5], "target": [1, 5], "weight": [2.0, 3.0]})
    compressed = sg.compress(write_parts(table, tmp_path, 2), dask=client)
    assert (compressed.nodes.tolist(), compressed.n_edges) == ([1, 5], 0)


def test_no_array_of_nodes_or_of_layouts_goes_through_the_scheduler(
    client, small_shards, monkeypatch, tmp_path
):
    sizes, submit = [], Cluster.submit

    def measuring(self, *call):
        flat = [each for item in call for each in (item if isinstance(item, list) else [item])]
        sizes.append(len(cloudpickle.dumps([each for each in flat if not hasattr(each, "key")])))
        return submit(self, *call)

    monkeypatch.setattr(Cluster, "submit", measuring)
    compressed = sg.compress(write_parts(planted_table(), tmp_path), dask=client)
    assert max(sizes) < 4 * compressed.n_nodes


@pytest.mark.parametrize(
    "options",
    [{"lossless": True}, {"method": "paper"}, {"keep": 0.5}, {"edges": 9}, {"size": "9kB"}],
)
def test_other_options_are_refused_by_name_before_anything_else(client, tmp_path, options):
    with pytest.raises(sg.ParameterError, match=f"dask.*{next(iter(options))}"):
        sg.compress(tmp_path / "missing", dask=client, **options)


def test_what_a_cluster_cannot_take(client, tmp_path):
    for source in (planted_table(), "-"):
        with pytest.raises(sg.ParameterError, match="folder or glob"):
            sg.compress(source, dask=client)
    with pytest.raises(sg.ParameterError, match="dask=client"):
        sg.compress(dd.from_pandas(planted_table(), npartitions=1))
    with pytest.raises(sg.MissingFileError):
        sg.compress(tmp_path / "missing", dask=client)
    with pytest.raises(sg.ParameterError, match="below the node count"):
        sg.compress(write_parts(planted_table(), tmp_path), dask=client, length=5)
