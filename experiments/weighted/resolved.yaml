config:
  title: Six detectors on four weighted networks, with the defaults of compress
  datasets:
  - {file: news-2a.edges.gz, labels: news-2a.labels.gz, weights: 3, publisher: 'https://github.com/vlivashkin/community-graphs'}
  - {file: news-2b.edges.gz, labels: news-2b.labels.gz, weights: 3, publisher: 'https://github.com/vlivashkin/community-graphs'}
  - {file: news-3a.edges.gz, labels: news-3a.labels.gz, weights: 3, publisher: 'https://github.com/vlivashkin/community-graphs'}
  - {file: school-1.edges.gz, labels: school-1.labels.gz, weights: 3, publisher: 'http://www.sociopatterns.org/datasets/primary-school-cumulative-networks/'}
  methods:
  - method: grow
    name: stored + synthetic edges
    cluster_on: [groups]
  - method: grow
    name: stored edges
    cluster_on: [weighted]
  - {method: groups, name: groups alone}
  - {method: original, name: whole graph}
  - {method: disparity, name: disparity filter, edges_of: stored edges}
  - {method: threshold, name: global threshold, edges_of: stored edges}
  - {method: strongest, name: strongest edges, edges_of: stored edges}
  - {method: random, name: random edges, edges_of: stored edges}
  - method: original
    name: whole graph, unweighted
    weights: [false]
  seeds: [0, 1, 2]
  detectors: [leiden, cnm, infomap, label_propagation, walktrap, spectral]
  metrics: [ami, modularity, edge_share, stranded]
  plots:
  - name: detectors
    title: Each detector's agreement with the true labels
    x: detector
    y: [ami]
    where: {}
    mean_over: dataset
    log_x: false
    log_y: false
  - name: networks
    title: The mean of six detectors on each network
    x: dataset
    y: [ami, modularity]
    where: {}
    mean_over: detector
    log_x: false
    log_y: false
sha256:
  news-2a: {graph: 95240bc2f5baaa3352d7e523da4da0ab795173ca649fae2e0ac4d8e717844c0d,
    labels: 14f900a17360332ddc4bea7f2e781719f068a9a04dbb7f9f0a67488e9b97f7c4}
  news-2b: {graph: ccc26f9437d3fa668bf124182f68b3c6fd5b2225b4688666f3d27c6a9d364fee,
    labels: d32345950a335a1afd4b9e8e35cc9dfe7d10961e254f3e0e6cd28ffd036ce783}
  news-3a: {graph: 9ba3c94b85e5b07eaa5173506c5a7201d99fb35ff517de28189854b6dea292cc,
    labels: 806a51ec3f79a0c51a23aac2f8617067f799d1be7c04c81315f26a396fb0d114}
  school-1: {graph: b7f83c477b4d3a01af515bd4d0f206fcd3e0445203f5ad45e50330d5f4c8e44f,
    labels: 5926dddce9b16613c8883b3247eef83d803f8610298282d75cffd05e31e541b1}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
