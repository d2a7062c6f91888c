config:
  title: Communities of a small LFR graph after compression
  datasets:
  - name: LFR 300
    lfr:
      nodes: [300]
      mu: [0.3, 0.5]
      mean_degree: [12]
      max_degree: [25]
      degree_exponent: [2.0]
      min_community: [10]
      max_community: [40]
      community_exponent: [1.0]
  methods:
  - {method: paper}
  - {method: grow}
  - {method: original}
  - {method: random, edges_of: grow}
  - {method: local_similarity, name: local similarity, edges_of: grow}
  seeds: [0, 1]
  detectors: [cnm]
  metrics: [lfk_nmi, communities, edge_share, stranded]
  plots:
  - name: quality
    x: mu
    y: [lfk_nmi]
    where: {}
    log_x: false
    log_y: false
sha256: {}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
