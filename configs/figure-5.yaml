# Figure 5 of "Community Preserving Lossy Compression of Social Networks".
# Its claim: CNM does better on a proximity graph than on the original, and best on the sum of five.
title: CNM on LFR graphs and on their proximity graphs, k = 16, l = 1.2 N

datasets:
  - name: 1000S
    lfr: {nodes: 1000, min_community: 10, max_community: 50, mu: &mu [0.3, 0.5, 0.6, 0.7]}
  - name: 1000B
    lfr: {nodes: 1000, min_community: 20, max_community: 100, mu: *mu}
  - name: 5000S
    lfr: {nodes: 5000, min_community: 10, max_community: 50, mu: *mu}
  - name: 5000B
    lfr: {nodes: 5000, min_community: 20, max_community: 100, mu: *mu}

methods:
  - {method: paper, k: 16, length_factor: 1.2}
  - {method: grow, k: 16, length_factor: 1.2}
  - {method: paper, name: paper × 5, k: 16, length_factor: 1.2, runs: 5}
  - {method: grow, name: grow × 5, k: 16, length_factor: 1.2, runs: 5}
  - method: original

seeds: [0, 1]
detectors: cnm
metrics: [lfk_nmi, communities]

plots:
  - {name: nmi, x: mu, y: lfk_nmi}
