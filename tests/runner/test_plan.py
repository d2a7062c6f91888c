from pathlib import Path

import pytest

from seqgraph import ParameterError
from seqgraph.runner.plan import load_config, plan_trials

CONFIGS = sorted((Path(__file__).parents[2] / "configs").glob("*.yaml"))

VALID = """\
datasets:
  - lfr: {nodes: 200, mu: [0.2, 0.4]}
methods:
  - method: grow
    k: [4, 8]
  - {method: random, edges_of: grow}
seeds: [0, 1]
metrics: [edges, ami]
plots:
  - {name: edges, x: k, y: edges, where: {mu: 0.2}}
"""


def load(tmp_path, text):
    (tmp_path / "config.yaml").write_text(text)
    return load_config(tmp_path / "config.yaml")


@pytest.mark.parametrize("path", CONFIGS, ids=lambda path: path.name)
def test_shipped_configs_are_valid_and_name_their_publishers(path):
    for dataset in load_config(path).datasets:
        assert dataset.lfr or dataset.publisher.startswith("http")


def test_grids_multiply_and_a_baseline_follows_its_method(tmp_path):
    plan = plan_trials(load(tmp_path, VALID), {})
    assert sorted((c["method"], c["mu"], c["k"], c["seed"]) for c, _ in plan) == [
        (method, mu, k, seed)
        for method in ("grow", "random")
        for mu in (0.2, 0.4)
        for k in (4, 8)
        for seed in (0, 1)
    ]


def test_entries_of_one_name_add_up_without_repeats(tmp_path):
    config = load(tmp_path, VALID.replace("seeds:", "  - {method: grow, k: [8, 9]}\nseeds:"))
    assert len(plan_trials(config, {})) == 2 * 2 * 3 * 2


def test_a_merged_key_may_be_overridden(tmp_path):
    entries = "  - &a {method: paper, k: 4}\n  - {<<: *a, k: 5}\nseeds:"
    assert load(tmp_path, VALID.replace("seeds:", entries)).methods[3].k == [5]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seeds:", "seed:", "line 7, seed: unknown key 'seed'; did you mean 'seeds'?"),
        ("metrics:", "metric:", "did you mean 'metrics'?"),
        ("k: [4, 8]", "lenght_factor: [1]", "line 5, methods[0].lenght_factor: unknown key"),
        ("k: [4, 8]", "K: 4", "did you mean 'k'?"),
        ("nodes:", "node:", "line 2, datasets[0].lfr.node: unknown key 'node'; did you mean 'nod"),
        ("seeds:", "7:", "unknown key 7; choose from title, datasets"),
        ("method: grow", "method: gorw", "methods[0].method: unknown method 'gorw'; did you mean"),
        ("ami]", "amii]", "line 8, metrics[1]: unknown metric 'amii'; did you mean 'ami'?"),
        ("[4, 8]", "[4, 0]", "methods[0].k[1]: should be greater than or equal to 1, not 0"),
        ("[4, 8]", "8.5", "methods[0].k: should be a valid integer, not 8.5"),
        ("[4, 8]", "true", "should be a valid integer, not True"),
        ("[4, 8]", "[]", "the list is empty"),
        ("[4, 8]", "4\n    length_factor: .nan", "length_factor: should be a finite number"),
        ("[4, 8]", "4\n    size: plenty", "line 6, methods[0].size: "),
        ("[4, 8]", "4\n    size: 1kB\n    length_factor: 2", "both set the budget"),
        ("[4, 8]", "4\n    reducing_factor: 0.5", "grow takes no reducing_factor"),
        ("[4, 8]", "4\n    k: 8", "line 6: the key 'k' was already set on line 5"),
        ("[4, 8]", "4\n    keep: 0.1\n    edges: 9", "keep and edges both set the budget"),
        ("[4, 8]", "4\n    keep: 15", "line 6, methods[0].keep: "),
        ("[4, 8]", "4\n    resolution: 0", "resolution: should be greater than 0"),
        ("[4, 8]", "4\n    pairs: group", "line 6, methods[0].pairs: unknown graph 'group'; did"),
        ("[4, 8]", "4\n    pairs: groups\n    cluster_on: stored", "another name for pairs"),
        ("- lfr:", "- weights: 0\n    lfr:", "weights: should be true, false, a name or"),
        ("- lfr:", "- weights: 3\n    lfr:", "weights goes with file"),
        ("x: k", "x: dataset, mean_over: dataset", "cannot be averaged away"),
        ("[0, 1]", "[0, 0]", "seeds[1]: this entry is listed twice"),
        ("0.4]", "1.4]", "lfr.mu[1]: should be less than or equal to 1"),
        ("0.4]", "0]", "raise max_community"),
        ("200", "20", "max_degree < nodes"),
        ("nodes: 200, ", "", "datasets[0].lfr: the key 'nodes' is missing"),
        ("- lfr:", "- file: a.txt\n    lfr:", "either file or lfr"),
        ("methods:", "  - lfr: {nodes: 99, mu: 0.5}\nmethods:", "the name 'LFR' is taken"),
        ("seeds:", "  - {method: paper, name: grow}\nseeds:", "the name 'grow' is taken"),
        ("k: [4, 8]", "pairs: file\n    detectors: ecg", "methods[0]: ecg cannot cluster a file"),
        (", edges_of: grow", "", "random needs edges_of"),
        ("edges_of: grow", "edges_of: grown", "edges_of: unknown lossy method 'grown'; did you"),
        ("y: edges", "y: ari", "plots[0].y: ari is not listed under metrics"),
        ("x: k", "x: runs", "plots[0].x: no data set or method sets runs"),
        ("{mu: 0.2}", "{mu: 0.3}", "where.mu: no trial has the mu 0.3"),
        ("{mu: 0.2}", "{muu: 0.2}", "where.muu: unknown key 'muu'; did you mean 'mu'?"),
        ("name: edges", "name: ../edges", "plots[0].name"),
        ("[0, 1]", "[0, 1", "line 8: while parsing"),
        ("[0, 1]", "!!python/name:os.getcwd", "line 7: could not determine a constructor"),
        ("[0, 1]", "\0", "cannot be read as YAML"),
        (VALID, "", "is empty"),
        (VALID, "- 1", "expected keys and values"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_gets_its_place_and_remedy(tmp_path, old, new, message):
    with pytest.raises(ParameterError) as caught:
        load(tmp_path, VALID.replace(old, new, 1))
    assert message in str(caught.value)


def test_pairs_is_the_librarys_name_for_cluster_on(tmp_path):
    config = load(tmp_path, VALID.replace("k: [4, 8]", "k: 4\n    pairs: [edges, groups]"))
    assert config.methods[0].cluster_on == ["proximity", "groups"]
