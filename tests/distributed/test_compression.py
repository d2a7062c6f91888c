import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_mutual_info_score

import seqgraph as sg
from seqgraph.cli.app import run
from seqgraph.compressors import lossy
from seqgraph.compressors.grown import parts
from seqgraph.distributed import compression, network
from seqgraph.graph import simplified
from tests.distributed.samples import BLOCKS, planted_table, wait_until, write_parts


def saved(compressed, folder):
    compressed.save(folder / "out.sqg")
    return (folder / "out.sqg").read_bytes()


def modularity(matrix, compressed, resolution):
    groups, strengths = compressed.groups(resolution=resolution), matrix.sum(axis=1)
    surplus = matrix - resolution * np.outer(strengths, strengths) / strengths.sum()
    return surplus[groups[:, None] == groups].sum() / strengths.sum()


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

    assert compressed.strengths() == pytest.approx(whole.sum(axis=1), rel=0.05)
    for resolution in (0.25, 4, 8):
        on_dask, alone = (modularity(whole, each, resolution) for each in (compressed, local))
        assert on_dask == pytest.approx(alone, abs=0.02)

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


@pytest.mark.parametrize("weighted", [False, True])
def test_a_graph_that_fits_the_client_gets_the_file_of_one_machine(client, tmp_path, weighted):
    folder = write_parts(planted_table(weighted), tmp_path / "edges")
    on_dask = sg.compress(folder, dask=client.scheduler.address, resolution=8, seed=5)
    assert saved(on_dask, tmp_path) == saved(sg.compress(folder, resolution=8, seed=5), tmp_path)


@pytest.mark.parametrize("weights", [[1.0], [-1e3, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0], [-1.0]])
def test_given_the_same_groups_the_shards_give_the_file_of_one_machine(
    client, small_shards, monkeypatch, tmp_path, weights
):
    table = planted_table().assign(weight=np.resize(weights, 6000))
    folder, blocks = write_parts(table, tmp_path / "edges"), np.arange(600, dtype=np.int32) % BLOCKS
    monkeypatch.setattr(lossy, "find_groups", lambda graph, *_: graph.connected_groups(blocks))
    monkeypatch.setattr(parts, "PART_SIZE", 1000)
    on_dask = saved(sg.compress(folder, dask=client, length_factor=2.5), tmp_path)
    assert on_dask == saved(sg.compress(folder, length_factor=2.5), tmp_path)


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


def test_too_many_stored_edges_are_refused_before_the_shuffle(
    client, on_stage, monkeypatch, tmp_path
):
    folder, stages = write_parts(planted_table(), tmp_path), []
    on_stage(stages.append)
    monkeypatch.setattr(compression, "MAX_EDGES", 3000)
    with pytest.raises(sg.ParameterError, match="6,000 edges, past the limit of 3,000 edges"):
        sg.compress(folder, dask=client)
    assert set(stages) == {"reading", "numbering nodes"}
    assert sg.compress(folder, dask=client, k=4).n_edges <= 3000


def test_the_client_has_the_threads_asked_for(client, small_shards, monkeypatch, tmp_path):
    counts, local = set(), network.LocalNetwork
    monkeypatch.setattr(network, "LocalNetwork", lambda *call: counts.add(call[1]) or local(*call))
    sg.compress(write_parts(planted_table(), tmp_path), dask=client, threads=3)
    assert counts == {3}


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
