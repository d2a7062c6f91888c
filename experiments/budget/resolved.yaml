config:
  title: Six detectors on 15% of the edges
  datasets:
  - {file: polblogs.edges.gz, labels: polblogs.labels.gz, publisher: 'https://websites.umich.edu/~mejn/netdata/polblogs.zip'}
  - {file: email-eu-core.edges.gz, labels: email-eu-core.labels.gz, publisher: 'https://snap.stanford.edu/data/email-Eu-core.html'}
  - {file: amherst.edges.gz, labels: amherst.labels.gz, publisher: 'https://archive.org/details/oxford-2005-facebook-matrix'}
  - {file: johns-hopkins.edges.gz, labels: johns-hopkins.labels.gz, publisher: 'https://archive.org/details/oxford-2005-facebook-matrix'}
  methods:
  - method: grow
    name: stored edges
    keep: [0.15]
    cluster_on: [stored]
  - {method: original, name: whole graph}
  - {method: local_similarity, name: local similarity, edges_of: stored edges}
  - {method: local_degree, name: local degree, edges_of: stored edges}
  - {method: random, name: random edges, edges_of: stored edges}
  seeds: [0, 1, 2]
  detectors: [leiden, cnm, infomap, label_propagation, walktrap, spectral]
  metrics: [ami, modularity, edge_share, stranded]
  plots:
  - name: detectors
    title: Each detector's agreement with the true labels, on 15% of the edges
    x: detector
    y: [ami]
    where: {}
    mean_over: dataset
    log_x: false
    log_y: false
  - name: networks
    title: The mean of six detectors on 15% of each network's edges
    x: dataset
    y: [ami, modularity]
    where: {}
    mean_over: detector
    log_x: false
    log_y: false
sha256:
  polblogs: {graph: d4d26d47628ac281007e0dce9168033191550538b38cfd2aaa602cf5d6cd7ba9,
    labels: 2d55e73b20be951a1bfe8358fdc9312f4e8ab5593897ca2f65e8a20e98140d7b}
  email-eu-core: {graph: 5d82693e3653ee8542be000a5d910328570a6b036d0000c9f5f75d5341017a01,
    labels: f8ee703302503cb97bde10fa57f72ab0c5e39443591571793b105448d49df7ad}
  amherst: {graph: 1de74ecf788d301117b7f5fb0d8f4a2b6a8b735d6988eaaabcdb1db05311d241,
    labels: 04b2c08027897d4ce4a5687cc1890d89a904776503c8b9df97a7c0a95cd911b0}
  johns-hopkins: {graph: 10101517b622c6440d9344736ecab2efe23ce45eef3bbe2e226ebe6e5d7fade8,
    labels: 29f310655e8c450f9f6381023b1387ba59b0b0d6c8fac181750b1284e98a7b70}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
