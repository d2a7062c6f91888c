import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
import yaml

import seqgraph as sg
from seqgraph.distributed import connection
from seqgraph.runner.run import run_config
from seqgraph.runner.schema import METRICS
from seqgraph.runner.trials import run_trial

QUICK = Path(__file__).parents[2] / "configs" / "quick.yaml"
GRAPH = nx.planted_partition_graph(4, 15, 0.6, 0.03, seed=1)


@pytest.fixture(scope="module")
def quick(tmp_path_factory):
    return run_config(QUICK, out=tmp_path_factory.mktemp("quick"), jobs=1)


@pytest.fixture
def ran(monkeypatch):
    """The trials that were run; they run in this process, which has compiled its kernels."""
    trials = []

    def on_a_thread(task, items, jobs):
        with ThreadPoolExecutor(1) as pool:
            for key, item in items.items():
                trials.append(item)
                yield key, pool.submit(task, item)

    monkeypatch.setattr("seqgraph.runner.run.on_processes", on_a_thread)
    return trials


@pytest.fixture
def run(tmp_path, ran):
    """Run a config on a graph and its labels, which lie deep in a data folder."""
    folder = tmp_path / "data" / "deep"
    folder.mkdir(parents=True)
    nx.write_edgelist(GRAPH, folder / "net.txt", data=False)
    (folder / "net.labels").write_text("".join(f"{node} {node // 15}\n" for node in GRAPH))

    def run_with(**changes):
        config = {
            "datasets": [{"file": "net.txt", "labels": "net.labels"}],
            "methods": [{"method": "grow", "k": 4}],
            "metrics": ["edges"],
            **changes,
        }
        (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
        ran.clear()
        run_config(tmp_path / "config.yaml", data=tmp_path / "data", out=tmp_path / "out")
        return pd.read_csv(tmp_path / "out" / "results.csv")

    return run_with


def test_the_quick_config_gives_tables_a_figure_and_versions(quick):
    results = pd.read_csv(quick / "results.csv")
    table = results.pivot_table("value", ["metric", "mu", "seed"], "method")
    assert len(results) == 5 * 2 * 2 * 5
    shares = table.loc["edge_share"]
    assert shares["grow"].equals(shares["random"])
    assert shares["grow"].equals(shares["local similarity"])
    assert table.loc["lfk_nmi", "grow"].mean() > table.loc["lfk_nmi", "random"].mean()
    assert table.loc["realised_mu", 0.5].to_numpy() == pytest.approx(0.5, abs=0.05)
    assert "| local similarity | 0." in (quick / "summary.md").read_text(encoding="utf-8")
    assert (quick / "quality.png").read_bytes().startswith(b"\x89PNG")
    resolved = yaml.safe_load((quick / "resolved.yaml").read_bytes())
    assert resolved["config"]["datasets"][0]["lfr"]["min_community"] == [10]
    assert resolved["versions"]["networkx"] == nx.__version__


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=1,
        threads_per_worker=2,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address="127.0.0.1:0",
        local_directory=str(tmp_path_factory.mktemp("dask")),
    ) as cluster:
        yield cluster.scheduler_address


def test_dask_gives_the_same_results(quick, scheduler, tmp_path):
    run_config(QUICK, out=tmp_path, dask=scheduler)
    assert (tmp_path / "results.csv").read_bytes() == (quick / "results.csv").read_bytes()


def test_a_worker_of_another_version_is_reported_before_any_trial(scheduler, tmp_path, monkeypatch):
    monkeypatch.setattr(connection, "__version__", "99")
    with pytest.raises(sg.ParameterError, match=r"worker .* but this is 99"):
        run_config(QUICK, out=tmp_path, dask=scheduler)
    assert not list(tmp_path.rglob("*.json"))


def test_every_metric_is_measured_and_agrees_with_the_report(run, tmp_path):
    methods = [{"method": "paper", "k": 4, "cluster_on": ["stored", "proximity", "window"]}]
    results = run(methods=methods, metrics=list(METRICS))
    assert set(results["metric"]) == set(METRICS)
    values = results[~results["cluster_on"].isin(["stored", "window"])].set_index("metric")["value"]
    graph = tmp_path / "data" / "deep" / "net.txt"
    compressed = sg.compress(graph, method="paper", k=4)
    report = sg.evaluate.report(
        graph, compressed, truth=graph.with_suffix(".labels"), algorithm="louvain"
    )
    expected = {**report["size"], **report["clustering"]["proximity"]}
    expected["pagerank_spearman"] = report["centrality"]["pagerank"]["spearman"]
    for metric in expected.keys() & METRICS.keys():
        assert values[metric] == pytest.approx(expected[metric]), metric
    assert values["total_seconds"] == pytest.approx(
        values["compress_seconds"] + values["cluster_seconds"]
    )


def test_without_labels_the_reference_is_the_clustering_of_the_original(run):
    methods = [{"method": "original"}, {"method": "lossless", "k": 2}]
    results = run(datasets={"file": "net.txt"}, methods=methods, metrics="ari", detectors="ecg")
    assert results["value"].tolist() == [1, 1]


def test_a_sweep_asks_one_file_for_each_resolution(run, ran, tmp_path):
    methods = [{"method": "groups"}, {"method": "grow", "pairs": "file"}, {"method": "original"}]
    metrics = ["modularity", "modularity_ratio"]
    results = run(methods=methods, detectors="leiden", at_resolution=[0.5, 2, 16], metrics=metrics)
    assert len(ran) == len(methods)
    values = results.set_index(["metric", "method", "at_resolution"])["value"]
    compressed = sg.compress(tmp_path / "data" / "deep" / "net.txt")
    for method, algorithm in [("groups", "consensus"), ("grow", "leiden")]:
        for resolution in (0.5, 2, 16):
            sets = nx.utils.groups(
                sg.cluster(compressed, algorithm=algorithm, resolution=resolution)
            )
            expected = nx.community.modularity(GRAPH, sets.values(), resolution=resolution)
            assert values["modularity", method, resolution] == pytest.approx(expected)
    modularity = values["modularity"].unstack("method")
    expected = modularity.div(modularity["original"], axis=0).drop(
        16
    )  # Leiden's is below 0.1 there
    pd.testing.assert_frame_equal(values["modularity_ratio"].unstack("method"), expected)


def test_only_new_trials_run(run, ran):
    first = run(seeds=[0])
    assert run(seeds=[0]).equals(first)
    assert not ran
    assert len(run(seeds=[0, 1])) == 2
    assert [trial.seed for trial in ran] == [1]


@pytest.mark.parametrize("change", ["net.txt", "net.labels", "k", "metrics", "code", "checkpoint"])
def test_a_stale_trial_is_not_reused(run, ran, tmp_path, monkeypatch, change):
    run()
    if change.startswith("net"):
        with (tmp_path / "data" / "deep" / change).open("a") as stream:
            stream.write("99 0\n")
    elif change == "code":
        monkeypatch.setattr(sg, "__version__", "99")
    elif change == "checkpoint":
        next((tmp_path / "out" / ".trials").glob("*.json")).write_text("[{")
    changes = {"k": {"methods": {"method": "grow", "k": 5}}, "metrics": {"metrics": "cells"}}
    run(**changes.get(change, {}))
    assert len(ran) == 1


def test_an_interrupted_run_resumes(run, ran, monkeypatch):
    def interrupted(trial):
        if trial.seed == 2:
            raise KeyboardInterrupt
        return run_trial(trial)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("seqgraph.runner.run.run_trial", interrupted)
        run(seeds=[0, 1, 2, 3])
    assert run(seeds=[0, 1, 2, 3])["seed"].tolist() == [0, 1, 2, 3]
    assert [trial.seed for trial in ran] == [2, 3]


def test_a_failed_trial_loses_no_others_and_is_retried(run, ran, tmp_path):
    methods = [{"method": "grow", "name": "tiny", "size": 1}, {"method": "original"}]
    for _ in range(2):
        with pytest.raises(sg.SeqGraphError, match=r"1 of the trials failed.*method tiny"):
            run(methods=methods)
    assert len(ran) == 1
    assert pd.read_csv(tmp_path / "out" / "results.csv")["value"].tolist() == [GRAPH.size()]
    assert "1 trial failed" in (tmp_path / "out" / "summary.md").read_text(encoding="utf-8")


def test_outputs_hold_no_path_of_the_machine(run, tmp_path):
    plot = {"name": "bars", "x": "dataset", "y": "edges"}
    run(datasets={"file": str(tmp_path / "data" / "deep" / "net.txt")}, plots=[plot])
    outputs = [path for path in (tmp_path / "out").iterdir() if path.is_file()]
    assert len(outputs) == 4
    assert not any(bytes(tmp_path) in path.read_bytes() for path in outputs)
    assert (tmp_path / "out" / ".trials" / ".gitignore").read_text() == "*\n"


def test_missing_files_are_named_with_their_publisher_before_any_output(run, tmp_path):
    datasets = [{"file": "a.txt", "publisher": "https://example.org/a"}, {"file": "b.txt"}]
    with pytest.raises(sg.MissingFileError, match=r"a\.txt .*https://example\.org/a.*b\.txt"):
        run(datasets=datasets)
    assert not (tmp_path / "out").exists()


def test_two_different_files_of_one_name_need_their_folder(run, tmp_path):
    (tmp_path / "data" / "net.txt").write_text("1 2\n")
    with pytest.raises(sg.ParameterError, match=r"several different files are called net\.txt"):
        run()
    results = run(datasets={"file": "deep/net.txt"}, methods={"method": "original"})
    assert results["value"].tolist() == [GRAPH.size()]


@pytest.mark.parametrize("options", [{"jobs": 0}, {"jobs": 1, "dask": "unused"}])
def test_bad_worker_options_are_refused(options):
    with pytest.raises(sg.ParameterError, match="jobs"):
        run_config(QUICK, **options)


def test_a_scheduler_that_does_not_answer_gets_a_clear_error(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr(connection, "PATIENCE_SECONDS", 0.2)
    with socket.socket() as silent, pytest.raises(sg.ParameterError, match="cannot reach"):
        silent.bind(("127.0.0.1", 0))
        run_config(QUICK, out=tmp_path, dask=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


@pytest.mark.parametrize(
    "needs_an_extra",
    [
        {"metrics": "ami", "detectors": "cnm"},
        {"metrics": "modularity_ratio"},
        {"datasets": {"lfr": {"nodes": 100, "mu": 0.5}}},
        {"plots": [{"name": "edges", "x": "k", "y": "edges"}]},
    ],
)
def test_a_missing_extra_is_named_before_any_trial(run, ran, monkeypatch, needs_an_extra):
    for module in ("igraph", "networkit", "matplotlib"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(sg.MissingExtraError, match="pip install"):
        run(**needs_an_extra)
    assert not ran
    assert len(run(metrics="ami")) == 1


def test_budgets_in_edges_reach_the_compressor_and_its_baselines(run):
    methods = [{"method": "grow", "keep": 0.5}, {"method": "grow", "edges": 80}]
    results = run(methods=[*methods, {"method": "strongest", "edges_of": "grow"}])
    expected = [sg.compress(GRAPH, **budget).n_edges for budget in ({"keep": 0.5}, {"edges": 80})]
    assert results["value"].tolist() == expected * 2


def test_the_resolution_reaches_groups_detectors_and_modularity(run, tmp_path):
    methods = [{"method": name, "resolution": [1, 8]} for name in ("groups", "original", "paper")]
    methods.append({"method": "grow", "resolution": [1, 8], "pairs": "groups"})
    results = run(methods=methods, metrics=["communities", "modularity"], detectors="leiden")
    table = results.pivot_table("value", ["metric", "method"], "resolution")
    assert (table.loc["communities", 8] > 2 * table.loc["communities", 1]).all()
    compressed = sg.compress(tmp_path / "data" / "deep" / "net.txt", resolution=8)
    found = nx.utils.groups(sg.cluster(compressed)).values()
    expected = nx.community.modularity(GRAPH, found, resolution=8)
    assert table.loc[("modularity", "groups"), 8] == pytest.approx(expected)


def test_weights_are_used_unless_a_data_set_or_a_method_leaves_them_out(run, tmp_path):
    graph = nx.complete_graph(60)
    for u, v, data in graph.edges(data=True):
        data["contacts"] = 50 if u // 15 == v // 15 else 1
    nx.write_graphml(graph, tmp_path / "data" / "full.graphml")
    dataset = {"file": "full.graphml", "labels": "net.labels"}
    results = run(
        datasets=[
            {**dataset, "weights": "contacts"},
            {**dataset, "name": "bare", "weights": False},
        ],
        methods=[
            {"method": "original", "weights": [True, False]},
            {"method": "grow", "pairs": "groups"},
            {"method": "disparity", "edges_of": "grow"},
        ],
        metrics="ami",
    )
    assert (results["value"] > 0.9).tolist() == [True, False, True, True] + [False] * 4
    assert results["cluster_on"].tolist()[::4] == ["weighted", "stored"]


def test_without_labels_spectral_clustering_seeks_as_many_communities_as_consensus_finds(run):
    results = run(datasets={"file": "net.txt"}, metrics="communities", detectors="spectral")
    assert results["value"].tolist() == [4]


def test_an_output_that_cannot_be_written_is_reported_before_any_trial(run, ran, tmp_path):
    (tmp_path / "out" / "summary.md").mkdir(parents=True)
    with pytest.raises(sg.ParameterError, match="cannot write"):
        run()
    assert not ran
