"""What each stage of the grown layout adds. A row leaves one stage out, and the rest as it is.

The stored groups are the same in every row, so the scores are those of the stored edges alone.
"""

from functools import partial

from harness import data_folder, print_table
from quality import LFR, PANEL, Labelled, column_means, labelled, over_seeds

import seqgraph as sg
from seqgraph.compressors.budgets import Budget
from seqgraph.compressors.grown.layout import Stages
from seqgraph.compressors.lossy import DEFAULT_K, LossyCompressor
from seqgraph.runtime.threads import thread_count


def compressed(graph: sg.Graph, seed: int, stages: Stages) -> sg.CompressedGraph:
    compressor = LossyCompressor(graph, "grow", 1.0, seed, thread_count(None))
    length = Budget().cells(graph.n_nodes)
    return sg.CompressedGraph(compressor.to_length(DEFAULT_K, length, stages=stages))


def on_real(stages: Stages, case: Labelled, seed: int) -> list[float]:
    result, whole = (compressed(case.graph, seed, each) for each in (stages, Stages()))
    objective = result.info()["objective"] / whole.info()["objective"]
    return [case.ami(result.to_scipy(), seed), result.n_edges / case.graph.n_edges, objective]


def on_lfr(stages: Stages, case: Labelled, seed: int) -> list[float]:
    return [case.nmi(compressed(case.graph, seed, stages).to_scipy())]


def main() -> None:
    data = data_folder(__doc__)
    real = [labelled(data, name) for name in PANEL]
    noisy = [labelled(data, f"{name}-mu0.6") for name in LFR]

    def row(name: str, stages: Stages) -> list[str]:
        ami, kept, objective = column_means([over_seeds(partial(on_real, stages, c)) for c in real])
        (nmi,) = column_means([over_seeds(partial(on_lfr, stages, case)) for case in noisy])
        return [name, f"{ami:.3f}", f"{kept:.0%}", f"{objective:.2f}", f"{nmi:.2f}"]

    variants = {"all": Stages()}
    for stage in Stages._fields:
        variants[f"without {stage.replace('_', ' ')}"] = Stages(**{stage: False})
    header = ["stages", "Leiden's AMI", "edges kept", "f̄ ÷ all", "CNM's NMI, μ = 0.6"]
    print_table(header, (row(*variant) for variant in variants.items()))


if __name__ == "__main__":
    main()
