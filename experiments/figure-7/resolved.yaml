config:
  title: Correlation of centralities with the original's, l = 1.2 N
  datasets:
  - {file: ca-GrQc.txt.gz, publisher: 'https://snap.stanford.edu/data/ca-GrQc.html'}
  - {file: arenas-email.konect.gz, publisher: 'http://konect.cc/networks/arenas-email/'}
  - {file: wiki-Vote.txt.gz, publisher: 'https://snap.stanford.edu/data/wiki-Vote.html'}
  methods:
  - method: paper
    k: [4, 8, 16, 32]
    length_factor: [1.2]
  - method: grow
    k: [4, 8, 16, 32]
    length_factor: [1.2]
  seeds: [0, 1]
  detectors: [louvain]
  metrics: [degree_pearson, pagerank_pearson, betweenness_pearson, degree_spearman,
    pagerank_spearman, betweenness_spearman, edge_share, stranded]
  plots:
  - name: centrality
    x: k
    y: [degree_pearson, pagerank_pearson, betweenness_pearson]
    where: {}
    log_x: true
    log_y: false
sha256:
  ca-GrQc: {graph: 9100fc5da2a9b19742ef1d1e618ecff6f4d26da93c427f317809398916ac29d9}
  arenas-email: {graph: eaf1bc1a81d6a1d7633cf320776b292da97fe41d0d5facbd2cd259d42d655e85}
  wiki-Vote: {graph: 5659878c7b655c681e536ea20cfeae00ec3b466bab738338c43db2b3599cc093}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
