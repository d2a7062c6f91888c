config:
  title: CNM on one proximity graph of an LFR graph, by window and length
  datasets:
  - name: 1000S, μ = 0.6
    lfr:
      nodes: [1000]
      mu: [0.6]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [10]
      max_community: [50]
      community_exponent: [1.0]
  - name: 1000B, μ = 0.6
    lfr:
      nodes: [1000]
      mu: [0.6]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [20]
      max_community: [100]
      community_exponent: [1.0]
  - name: 1000S, μ = 0.7
    lfr:
      nodes: [1000]
      mu: [0.7]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [10]
      max_community: [50]
      community_exponent: [1.0]
  methods:
  - method: paper
    k: [4, 8, 16, 32]
    length_factor: [1.2]
  - method: paper
    k: [16]
    length_factor: [1.0, 1.1, 1.2, 1.5, 2.0]
  - method: grow
    k: [4, 8, 16, 32]
    length_factor: [1.2]
  - method: grow
    k: [16]
    length_factor: [1.0, 1.1, 1.2, 1.5, 2.0]
  - {method: original}
  seeds: [0, 1, 2]
  detectors: [cnm]
  metrics: [lfk_nmi, edge_share]
  plots:
  - name: window
    title: The effect of the window, at l = 1.2 N
    x: k
    y: [lfk_nmi, edge_share]
    where:
      length_factor: [1.2]
    log_x: true
    log_y: false
  - name: length
    title: The effect of the length, at k = 16
    x: length_factor
    y: [lfk_nmi, edge_share]
    where:
      k: [16]
    log_x: false
    log_y: false
sha256: {}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
