"""The optimal MP1 linearization: the fewest trails that cover every edge, end to end."""

import numpy as np

from seqgraph.arrays import Int32s
from seqgraph.compressors.lossless.skeleton import Skeleton, incidence
from seqgraph.graph.csr import CSR
from seqgraph.runtime.jit import kernel
from seqgraph.runtime.threads import interruptibly
from seqgraph.sequence.linearization import Linearization

_NO_EDGE = -1


def euler_linearization(skeleton: Skeleton) -> Linearization:
    """Lay out each component in edges + max(odd nodes / 2, 1) cells, in linear time.

    Joining one extra node to all nodes of odd degree makes every degree even. Leaving that node
    out of its Euler circuit then cuts the circuit into one trail for each two odd nodes.
    """
    extra, n_edges = skeleton.n_nodes, len(skeleton.lower)
    degrees = np.bincount(np.concatenate([skeleton.lower, skeleton.upper]), minlength=extra)
    odd = np.flatnonzero(degrees % 2).astype(np.int32)
    lower = np.concatenate([skeleton.lower, odd])
    upper = np.concatenate([skeleton.upper, np.full_like(odd, extra)])
    even = incidence(extra + 1, lower, upper)

    nodes, onward = interruptibly(lambda: _circuits(even))
    sequence, onward = nodes[nodes != extra], onward[nodes != extra]

    earlier = np.flatnonzero((onward != _NO_EDGE) & (onward < n_edges))
    cells = np.empty((n_edges, 2), dtype=np.int32)
    cells[onward[earlier]] = np.column_stack([earlier, earlier + 1])
    return skeleton.linearization(sequence, cells, k=1)


@kernel
def _circuits(graph: CSR) -> tuple[Int32s, Int32s]:
    """An Euler circuit of each component, the last node's first, by Hierholzer's algorithm.

    Returns the nodes in order, and for each the edge that leads on to the next one.
    """
    n_nodes, n_edges = len(graph.indptr) - 1, len(graph.weights) // 2
    next_slot = graph.indptr.copy()
    walked = np.zeros(n_edges, dtype=np.bool_)
    # The open trail grows down from the end of these arrays, and the result up from their start.
    room = n_nodes + n_edges
    nodes, edges = np.empty(room, dtype=np.int32), np.empty(room, dtype=np.int32)
    length = 0
    for start in range(n_nodes - 1, -1, -1):
        if next_slot[start] > graph.indptr[start]:
            continue
        top = room - 1
        nodes[top], edges[top] = start, _NO_EDGE
        while top < room:
            node = nodes[top]
            slot = next_slot[node]
            if slot == graph.indptr[node + 1]:
                nodes[length], edges[length] = node, edges[top]
                length += 1
                top += 1
                continue
            next_slot[node] += 1
            if not walked[graph.weights[slot]]:
                walked[graph.weights[slot]] = True
                top -= 1
                nodes[top], edges[top] = graph.indices[slot], graph.weights[slot]
    return nodes[:length], edges[:length]
