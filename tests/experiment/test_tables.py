from seqgraph.experiment.schema import Config
from seqgraph.experiment.tables import summary, tidy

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
    assert summary(CONFIG, "Title", tidy(rows), failed=0).splitlines()[-5:] == [
        "| method | k 4 | k 8 |",
        "|---|--:|--:|",
        "| grow, runs 1 | 0.310 ± 0.014 | 0.110 ± 0.014 |",
        "| grow, runs 5 | 0.410 ± 0.014 | 0.210 ± 0.014 |",
        "| original | 0.510 ± 0.014 | 0.510 ± 0.014 |",
    ]


def test_a_summary_of_nothing_says_why():
    assert "6 trials failed" in summary(CONFIG, "Title", tidy([]), failed=6)
