# Figure 4 of "Community Preserving Lossy Compression of Social Networks".
# Its claim: the bit-utility rate falls as communities grow less dense.
title: Bit-utility rate on LFR graphs, k = 16, l = 1.2 N

datasets:
  - name: 1000S
    lfr: {nodes: 1000, min_community: 10, max_community: 50, mu: &mu [0.1, 0.3, 0.5, 0.7]}
  - name: 1000B
    lfr: {nodes: 1000, min_community: 20, max_community: 100, mu: *mu}
  - name: 5000S
    lfr: {nodes: 5000, min_community: 10, max_community: 50, mu: *mu}
  - name: 5000B
    lfr: {nodes: 5000, min_community: 20, max_community: 100, mu: *mu}

methods:
  - {method: paper, k: 16, length_factor: 1.2}
  - {method: grow, k: 16, length_factor: 1.2}

seeds: [0, 1]
metrics: [bit_utility, edge_share, bits_per_edge]

plots:
  - {name: bit-utility, x: mu, y: bit_utility}
