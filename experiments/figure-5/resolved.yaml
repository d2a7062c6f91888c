config:
  title: CNM on LFR graphs and on their proximity graphs, k = 16, l = 1.2 N
  datasets:
  - name: 1000S
    lfr:
      nodes: [1000]
      mu: [0.3, 0.5, 0.6, 0.7]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [10]
      max_community: [50]
      community_exponent: [1.0]
  - name: 1000B
    lfr:
      nodes: [1000]
      mu: [0.3, 0.5, 0.6, 0.7]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [20]
      max_community: [100]
      community_exponent: [1.0]
  - name: 5000S
    lfr:
      nodes: [5000]
      mu: [0.3, 0.5, 0.6, 0.7]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [10]
      max_community: [50]
      community_exponent: [1.0]
  - name: 5000B
    lfr:
      nodes: [5000]
      mu: [0.3, 0.5, 0.6, 0.7]
      mean_degree: [20]
      max_degree: [50]
      degree_exponent: [2.0]
      min_community: [20]
      max_community: [100]
      community_exponent: [1.0]
  methods:
  - method: paper
    k: [16]
    length_factor: [1.2]
  - method: grow
    k: [16]
    length_factor: [1.2]
  - method: paper
    name: paper × 5
    k: [16]
    length_factor: [1.2]
    runs: [5]
  - method: grow
    name: grow × 5
    k: [16]
    length_factor: [1.2]
    runs: [5]
  - {method: original}
  seeds: [0, 1]
  detectors: [cnm]
  metrics: [lfk_nmi, communities]
  plots:
  - name: nmi
    x: mu
    y: [lfk_nmi]
    where: {}
    log_x: false
    log_y: false
sha256: {}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
