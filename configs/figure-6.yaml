# Figure 6 of "Community Preserving Lossy Compression of Social Networks".
# Its claim: a wider window helps CNM, and a longer sequence helps little.
title: CNM on one proximity graph of an LFR graph, by window and length

datasets:
  - name: 1000S, μ = 0.6
    lfr: {nodes: 1000, min_community: 10, max_community: 50, mu: 0.6}
  - name: 1000B, μ = 0.6
    lfr: {nodes: 1000, min_community: 20, max_community: 100, mu: 0.6}
  - name: 1000S, μ = 0.7
    lfr: {nodes: 1000, min_community: 10, max_community: 50, mu: 0.7}

methods:
  - {method: paper, k: &windows [4, 8, 16, 32], length_factor: 1.2}
  - {method: paper, k: 16, length_factor: &lengths [1.0, 1.1, 1.2, 1.5, 2.0]}
  - {method: grow, k: *windows, length_factor: 1.2}
  - {method: grow, k: 16, length_factor: *lengths}
  - method: original

seeds: [0, 1, 2]
detectors: cnm
metrics: [lfk_nmi, edge_share]

plots:
  - name: window
    title: The effect of the window, at l = 1.2 N
    x: k
    y: [lfk_nmi, edge_share]
    where: {length_factor: 1.2}
    log_x: true
  - name: length
    title: The effect of the length, at k = 16
    x: length_factor
    y: [lfk_nmi, edge_share]
    where: {k: 16}
