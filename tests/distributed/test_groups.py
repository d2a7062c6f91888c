import networkx as nx
import numpy as np
from scipy.sparse.csgraph import connected_components

from seqgraph.community.consensus import find_groups
from seqgraph.community.louvain import louvain
from seqgraph.community.partitions import modularity
from seqgraph.distributed import groups as distributed_groups
from seqgraph.distributed.groups import find_sharded_groups
from seqgraph.graph.csr import csr_of
from tests.distributed.samples import sharded


def rows_of(graph):
    return csr_of(nx.to_scipy_sparse_array(graph))


def test_several_levels_give_connected_groups_as_good_as_on_one_machine(
    cluster, monkeypatch, on_stage
):
    monkeypatch.setattr(distributed_groups, "FITTING_ENTRIES", 0)
    graph, stages = rows_of(nx.powerlaw_cluster_graph(500, 3, 0.6, seed=0)), []
    on_stage(stages.append)
    groups = find_sharded_groups(sharded(cluster, graph, [0, 100, 500]), 1.0, 0).result()

    starts = [now for before, now in zip(["", *stages], stages, strict=False) if now != before]
    assert starts.count("contracting") > 1
    assert modularity(graph, groups) > 0.95 * modularity(graph, find_groups(graph, 1.0, 0, 1))
    assert (np.diff(np.bincount(groups)) <= 0).all()
    inner = graph.matrix().toarray() & (groups[:, None] == groups)
    assert connected_components(inner)[0] == groups.max() + 1


def test_small_communities_in_noise_are_not_merged_as_modularity_would(cluster, monkeypatch):
    graph = rows_of(nx.planted_partition_graph(60, 8, 0.9, 0.007, seed=0))
    monkeypatch.setattr(distributed_groups, "FITTING_ENTRIES", 2000)
    groups = find_sharded_groups(sharded(cluster, graph, [0, 200, 480]), 1.0, 0).result()
    by_modularity = louvain(graph, 1.0, np.random.default_rng(0))
    assert groups.max() > 1.25 * by_modularity.max()


def test_a_graph_that_does_not_contract_is_finished_all_the_same(cluster, monkeypatch):
    monkeypatch.setattr(distributed_groups, "FITTING_ENTRIES", 0)
    graph = sharded(cluster, rows_of(nx.complete_graph(12)), [0, 5, 12])
    assert find_sharded_groups(graph, 100.0, 0).result().tolist() == list(range(12))


def test_pieces_of_a_group_are_joined_across_shards_and_no_further(cluster, monkeypatch):
    monkeypatch.setattr(distributed_groups, "FITTING_ENTRIES", 0)
    monkeypatch.setattr(distributed_groups, "_group_cores", one_group)
    cycles = nx.empty_graph(30)
    for first in (0, 1):
        nx.add_cycle(cycles, range(first, 30, 2))
    graph = sharded(cluster, rows_of(cycles), list(range(0, 31, 6)))
    assert find_sharded_groups(graph, 1.0, 0).result().tolist() == [0, 1] * 15


def one_group(resolution, seed, cores, *shards):
    return np.zeros_like(cores), resolution
