config:
  title: Leiden on real networks after compression, k = 16, l = 1.2 N
  datasets:
  - {file: polblogs.edges.gz, labels: polblogs.labels.gz, publisher: 'https://websites.umich.edu/~mejn/netdata/polblogs.zip'}
  - {file: email-eu-core.edges.gz, labels: email-eu-core.labels.gz, publisher: 'https://snap.stanford.edu/data/email-Eu-core.html'}
  - {file: cora.edges.gz, labels: cora.labels.gz, publisher: 'https://linqs.org/datasets/#cora'}
  - {file: lastfm-asia.edges.gz, labels: lastfm-asia.labels.gz, publisher: 'https://snap.stanford.edu/data/feather-lastfm-social.html'}
  - {file: cora-full.edges.gz, labels: cora-full.labels.gz, publisher: 'http://konect.cc/networks/subelj_cora'}
  - {file: facebook-pages.edges.gz, labels: facebook-pages.labels.gz, publisher: 'https://snap.stanford.edu/data/facebook-large-page-page-network.html'}
  methods:
  - method: paper
    cluster_on: [stored]
  - method: grow
    cluster_on: [stored, proximity, groups]
  - {method: random, edges_of: grow}
  - {method: local_similarity, name: local similarity, edges_of: grow}
  - {method: local_degree, name: local degree, edges_of: grow}
  - {method: original}
  - method: original
    name: original, Infomap
    detectors: [infomap]
  - method: original
    name: original, ECG
    detectors: [ecg]
  seeds: [0, 1]
  detectors: [leiden]
  metrics: [ami, lfk_nmi, modularity, communities, edge_share, stranded, compress_seconds,
    cluster_seconds, total_seconds]
  plots:
  - name: quality
    x: dataset
    y: [ami, modularity]
    where: {}
    log_x: false
    log_y: false
  - name: time
    title: Compressing and clustering against clustering alone, on one thread
    x: dataset
    y: [total_seconds, cluster_seconds]
    where: {}
    log_x: false
    log_y: true
sha256:
  polblogs: {graph: d4d26d47628ac281007e0dce9168033191550538b38cfd2aaa602cf5d6cd7ba9,
    labels: 2d55e73b20be951a1bfe8358fdc9312f4e8ab5593897ca2f65e8a20e98140d7b}
  email-eu-core: {graph: 5d82693e3653ee8542be000a5d910328570a6b036d0000c9f5f75d5341017a01,
    labels: f8ee703302503cb97bde10fa57f72ab0c5e39443591571793b105448d49df7ad}
  cora: {graph: b93176e22e4d827b70612153834c47915dcbae955d2caab5dcbe3881ed30758e,
    labels: 3a13eb8663f0d82142300809e15b393759c8f2e35a7aba5034a44fdce7941968}
  lastfm-asia: {graph: 154b4e7e8918db6a7a62ffd1a1fba8486a417caf333f10a127b2f23bc300e7fb,
    labels: 2f61c47bc2523944b55d727ded3706b7b8339b36e6cabd9223dd6276af5ce37a}
  cora-full: {graph: 2e088f7dd1492494e304cfaeb60f1d19bbb24bd4a4487ee72668383f1663fa8a,
    labels: f66cdca43912e7e1a18277dfadd1d74d1717ca9513386c6bc262f35f6dc09aa9}
  facebook-pages: {graph: 8f943162742533615b06c2878dc2986f6f2b7be724a7530a6659bc3fd0e45b85,
    labels: 60d48163cc5318aeb5350a4cd156ff97369fb43ef5664c4401d46be58c3c247a}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
