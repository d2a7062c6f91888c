from seqgraph.runner.schema import Config, Plot
from seqgraph.runner.tables import as_csv, as_markdown, tidy

CONFIG = Config.model_validate(
    {
        "datasets": {"file": "net.txt"},
        "methods": [{"method": "grow", "k": [4, 8], "runs": [1, 5]}, {"method": "original"}],
        "seeds": [0, 1],
        "metrics": "ami",
        "plots": [{"name": "quality", "x": "k", "y": "ami"}],
    }
)


def test_only_seeds_are_averaged():
    settings = [{"method": "grow", "k": k, "runs": runs} for k in (8, 4) for runs in (1, 5)]
    rows = [
        {"dataset": "net", **each, "seed": seed, "metric": "ami", "value": index / 10 + seed / 50}
        for index, each in enumerate([*settings, {"method": "original"}], start=1)
        for seed in (0, 1)
    ]
    assert as_markdown(CONFIG, "Title", tidy(rows), failed=0).splitlines()[-5:] == [
        "| method | k 4 | k 8 |",
        "|---|--:|--:|",
        "| grow, runs 1 | 0.310 ± 0.014 | 0.110 ± 0.014 |",
        "| grow, runs 5 | 0.410 ± 0.014 | 0.210 ± 0.014 |",
        "| original | 0.510 ± 0.014 | 0.510 ± 0.014 |",
    ]


def test_a_summary_of_nothing_says_why():
    assert "6 trials failed" in as_markdown(CONFIG, "Title", tidy([]), failed=6)


def test_names_stay_text():
    name = "<b>_a_b|$x$\x1b"
    row = {"dataset": "=1+1", "method": name, "k": 4, "seed": 0, "metric": "ami", "value": -0.5}
    assert as_csv(tidy([row])).splitlines()[1] == r"'=1+1,<b>_a_b|$x$\x1b,4,0,ami,-0.5"
    text = as_markdown(CONFIG, "[a](b)", tidy([row]), failed=0)
    assert text.startswith(r"# \[a\](b)")
    assert r"| \<b\>\_a_b\|\$x\$\\x1b | -0.500 |" in text


def test_a_mean_over_data_sets_is_taken_for_each_seed_and_only_when_complete():
    plot = Plot(name="panel", x="detector", y="ami", mean_over="dataset")
    config = CONFIG.model_copy(update={"plots": [plot]})
    runs = [("ours", "cnm", 0.1), ("ours", "leiden", 0.3), ("groups", None, 0.5)]
    rows = [
        {"dataset": dataset, "method": method, "detector": detector, "seed": seed}
        | {"metric": "ami", "value": base + gain + seed / 50}
        for dataset, gain in [("a", 0), ("b", 0.2)]
        for method, detector, base in runs
        for seed in (0, 1)
    ]
    rows.append({**rows[0], "method": "failed on b"})
    assert as_markdown(config, "Title", tidy(rows), failed=0).splitlines()[-4:] == [
        "| method | cnm | leiden | mean |",
        "|---|--:|--:|--:|",
        "| ours | 0.210 ± 0.014 | 0.410 ± 0.014 | 0.310 |",
        "| groups | 0.610 ± 0.014 | 0.610 ± 0.014 | 0.610 |",
    ]
