"""What the tests of the formats share."""


def arcs(graph):
    """Every entry of the adjacency matrix, by label; an undirected edge gives both of its arcs."""
    nodes = graph.nodes.tolist()
    return {(nodes[u], nodes[v]) for u, v in zip(*graph.to_scipy().nonzero(), strict=True)}


def both_ways(edges):
    return {arc for u, v in edges for arc in ((u, v), (v, u))}
