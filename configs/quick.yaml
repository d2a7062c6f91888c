# Needs no data and runs in seconds:  seqgraph run configs/quick.yaml
title: Communities of a small LFR graph after compression

datasets:
  - name: LFR 300
    lfr: {nodes: 300, mu: [0.3, 0.5], mean_degree: 12, max_degree: 25, max_community: 40}

methods:
  - method: paper
  - method: grow
  - method: original
  - {method: random, edges_of: grow}
  - {method: local_similarity, name: local similarity, edges_of: grow}

seeds: [0, 1]
detectors: cnm
metrics: [lfk_nmi, communities, edge_share, stranded]

plots:
  - {name: quality, x: mu, y: lfk_nmi}
