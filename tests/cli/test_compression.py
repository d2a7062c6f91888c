import gzip
import io
import shlex
import weakref
from pathlib import Path

import pandas as pd
import pytest

import seqgraph as sg
from seqgraph.compressors.lossy import LossyCompressor
from tests.distributed.conftest import local_cluster


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("-k 3 --length 50 --seed 7 --threads 1", {"k": 3, "length": 50, "seed": 7}),
        ("--method paper --length-factor 2", {"method": "paper", "length_factor": 2}),
        ("--keep 40% --resolution 2", {"keep": 0.4, "resolution": 2}),
        ("--keep 0.4 --no-header", {"keep": 0.4}),
        ("--edges 60", {"edges": 60}),
        ("--size 2kB", {"size": 2000}),
        ("--lossless --undirected -k 3", {"lossless": True, "directed": False, "k": 3}),
        (
            "--lossless -k 9 --reducing-factor 0.5 --density-threshold 0.9",
            {"lossless": True, "k": 9, "reducing_factor": 0.5, "density_threshold": 0.9},
        ),
    ],
)
def test_compress_writes_what_the_library_does(seqgraph, words, options):
    sg.compress("ring.txt", **options).save("expected.sqg")
    expected = Path("expected.sqg").read_bytes()

    out, err = seqgraph(f"compress ring.txt -o out.sqg {words}")

    assert Path("out.sqg").read_bytes() == expected
    assert not out
    assert "out.sqg: 40 nodes (" in err
    assert f"{len(expected):,} bytes" in err


@pytest.mark.parametrize("name", ["net.txt.gz", "net.gz", "out.net.gz"])
def test_the_default_output_is_named_after_the_input_in_this_folder(seqgraph, name):
    Path("data").mkdir()
    Path("data", name).write_bytes(gzip.compress(b"1 2\n"))

    assert "net.sqg" in seqgraph(f"compress data/{name} --format edgelist").err
    assert sg.load("net.sqg").n_edges == 1


def test_every_reader_option_reaches_the_reader_of_standard_input(seqgraph, monkeypatch):
    data = "p!q!r\n1!Ωmega!x\n".encode("cp1253")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    options = "--format edgelist --separator ! --header --columns r,q --encoding cp1253 --directed"

    seqgraph(f"compress - --lossless -k 1 {options}")

    assert seqgraph("decompress graph.sqg").out == "x\tΩmega\n"


def test_a_lossless_file_can_be_compressed_again(seqgraph):
    seqgraph("compress ring.txt --lossless -k 3 -o whole.sqg")
    seqgraph("compress whole.sqg -k 4 -o again.sqg")

    assert Path("again.sqg").read_bytes() == Path("lossy.sqg").read_bytes()


def test_the_summary_compares_with_the_input_and_its_next_commands_run(seqgraph):
    Path("ring.txt").rename("my ring.txt")

    err = seqgraph("compress 'my ring.txt' --edges 58 --resolution 0.5 --undirected").err

    *_, kept, size, groups, first, second = err.splitlines()
    facts, before = sg.load("my ring.sqg").info(), Path("my ring.txt").stat().st_size
    assert kept.startswith(f"  kept {facts['edges']} edges, ") and kept.endswith("input's 145")
    assert size.startswith(f"  takes {facts['file_bytes']} bytes") and size.endswith(f" {before}")
    modularity = 5 * (28 / 145 - 0.5 / 25)
    assert (
        groups == f"  holds 5 groups, of modularity {modularity:.3f} on the input at resolution 0.5"
    )
    assert shlex.split(second)[-1] == "--undirected"
    for line in (first, second):
        seqgraph(line.partition("seqgraph ")[2])


@pytest.mark.parametrize(
    ("words", "weight"), [("", 5), ("--weights km", 7), ("--weights 4", 7), ("--no-weights", 1)]
)
def test_the_weights_are_chosen(seqgraph, words, weight):
    Path("w.csv").write_text("source,target,weight,km\na,b,5,7\nb,c,2,3\n")

    seqgraph(f"compress w.csv --lossless -k 1 {words}")

    assert sg.load("w.sqg").weight("a", "b") == weight


def test_two_sides_are_kept_apart(seqgraph):
    Path("ratings.csv").write_text("user_id,item_id\n1,1\n1,2\n2,1\n")

    assert "--bipartite" in seqgraph("compress ratings.csv").err
    assert "4 nodes" in seqgraph("compress ratings.csv --bipartite").err


@pytest.mark.parametrize("source", ["parts", "parts/", "'parts/*.parquet'"])
def test_a_folder_of_parts_is_one_graph(seqgraph, source):
    edges = pd.read_csv("ring.txt", sep=" ", names=["src", "dst"])
    Path("parts").mkdir()
    edges[:70].to_parquet("parts/a.parquet", index=False)
    edges[70:].to_parquet("parts/b.parquet", index=False)

    err = seqgraph(f"compress {source} -k 4").err

    assert Path("parts.sqg").read_bytes() == Path("lossy.sqg").read_bytes()
    assert f"input's {sum(part.stat().st_size for part in Path('parts').iterdir()):,}\n" in err


@pytest.mark.parametrize("words", ["", "--no-header"])
def test_the_directed_input_is_freed_before_the_work_starts(seqgraph, monkeypatch, words):
    directed, alive = weakref.WeakSet(), []
    make_graph, start_work = sg.Graph.__init__, LossyCompressor.__init__

    def watched(graph, *arguments, **options):
        make_graph(graph, *arguments, **options)
        if graph.directed:
            directed.add(graph)
            alive.append(len(directed))

    def counted(*arguments, **options):
        alive.append(len(directed))
        start_work(*arguments, **options)

    monkeypatch.setattr(sg.Graph, "__init__", watched)
    monkeypatch.setattr(LossyCompressor, "__init__", counted)
    seqgraph(f"compress ring.txt {words}")

    assert (alive[0], alive[-1]) == (1, 0)


def test_an_output_that_is_named_like_a_table_gets_a_note(seqgraph):
    assert "despite its name" in seqgraph("compress ring.txt -o small.csv").err
    assert "despite" not in seqgraph("compress ring.txt -o small.bin").err


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with local_cluster(tmp_path_factory.mktemp("dask"), 1, processes=False) as cluster:
        yield cluster.scheduler_address


def test_the_reader_options_reach_the_workers_of_a_cluster(seqgraph, address):
    edges = pd.read_csv("ring.txt", sep=" ", names=["left", "right"])
    Path("parts").mkdir()
    edges.assign(source=0, target=1).to_parquet("parts/a.parquet", index=False)

    err = seqgraph(f"compress parts --dask {address} --columns left,right --undirected").err

    assert "holds 5 groups" in err
    assert sg.load("parts.sqg").groups().tolist() == [node // 8 for node in range(40)]


@pytest.mark.parametrize(("words", "status"), [("--format gml", 2), ("--lossless", 1)])
def test_what_a_cluster_cannot_do_is_refused_by_name(seqgraph, address, words, status):
    err = seqgraph(f"compress ring.txt --dask {address} {words}", status).err

    assert words.split()[0].strip("-") in err
