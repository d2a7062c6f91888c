config:
  title: One file at seven resolutions, with the defaults of compress
  datasets:
  - {file: polblogs.edges.gz, labels: polblogs.labels.gz, publisher: 'https://websites.umich.edu/~mejn/netdata/polblogs.zip'}
  - {file: email-eu-core.edges.gz, labels: email-eu-core.labels.gz, publisher: 'https://snap.stanford.edu/data/email-Eu-core.html'}
  - {file: cora.edges.gz, labels: cora.labels.gz, publisher: 'https://linqs.org/datasets/#cora'}
  - {file: lastfm-asia.edges.gz, labels: lastfm-asia.labels.gz, publisher: 'https://snap.stanford.edu/data/feather-lastfm-social.html'}
  - {file: amherst.edges.gz, labels: amherst.labels.gz, publisher: 'https://archive.org/details/oxford-2005-facebook-matrix'}
  - {file: johns-hopkins.edges.gz, labels: johns-hopkins.labels.gz, publisher: 'https://archive.org/details/oxford-2005-facebook-matrix'}
  - {file: cornell.edges.gz, labels: cornell.labels.gz, publisher: 'https://archive.org/details/oxford-2005-facebook-matrix'}
  - {file: cora-full.edges.gz, labels: cora-full.labels.gz, publisher: 'http://konect.cc/networks/subelj_cora/'}
  - {file: facebook-pages.edges.gz, labels: facebook-pages.labels.gz, publisher: 'https://snap.stanford.edu/data/facebook-large-page-page-network.html'}
  - {file: news-2a.edges.gz, labels: news-2a.labels.gz, weights: 3, publisher: 'https://github.com/vlivashkin/community-graphs'}
  - {file: news-2b.edges.gz, labels: news-2b.labels.gz, weights: 3, publisher: 'https://github.com/vlivashkin/community-graphs'}
  - {file: news-3a.edges.gz, labels: news-3a.labels.gz, weights: 3, publisher: 'https://github.com/vlivashkin/community-graphs'}
  - {file: school-1.edges.gz, labels: school-1.labels.gz, weights: 3, publisher: 'http://www.sociopatterns.org/datasets/primary-school-cumulative-networks/'}
  - {file: email-Enron.txt.gz, publisher: 'https://snap.stanford.edu/data/email-Enron.html'}
  - {file: p2p-Gnutella08.txt.gz, publisher: 'https://snap.stanford.edu/data/p2p-Gnutella08.html'}
  - {file: cit-HepTh.txt.gz, publisher: 'https://snap.stanford.edu/data/cit-HepTh.html'}
  methods:
  - {method: groups, name: the file's answer}
  - method: grow
    name: Leiden on the file
    cluster_on: [file]
  - {method: original, name: Leiden on the whole graph}
  - method: grow
    name: Leiden on stored edges
    cluster_on: [weighted]
  - {method: random, name: Leiden on random edges, edges_of: Leiden on stored edges}
  - {method: local_similarity, name: Leiden on local similarity, edges_of: Leiden
      on stored edges}
  seeds: [0, 1]
  detectors: [leiden]
  at_resolution: [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0]
  metrics: [modularity_ratio, modularity, communities, edge_share]
  plots:
  - name: sweep
    title: Modularity as a share of Leiden's on the whole graph, where that is at
      least 0.1
    x: at_resolution
    y: [modularity_ratio]
    where: {}
    log_x: true
    log_y: false
sha256:
  polblogs: {graph: d4d26d47628ac281007e0dce9168033191550538b38cfd2aaa602cf5d6cd7ba9,
    labels: 2d55e73b20be951a1bfe8358fdc9312f4e8ab5593897ca2f65e8a20e98140d7b}
  email-eu-core: {graph: 5d82693e3653ee8542be000a5d910328570a6b036d0000c9f5f75d5341017a01,
    labels: f8ee703302503cb97bde10fa57f72ab0c5e39443591571793b105448d49df7ad}
  cora: {graph: b93176e22e4d827b70612153834c47915dcbae955d2caab5dcbe3881ed30758e,
    labels: 3a13eb8663f0d82142300809e15b393759c8f2e35a7aba5034a44fdce7941968}
  lastfm-asia: {graph: 154b4e7e8918db6a7a62ffd1a1fba8486a417caf333f10a127b2f23bc300e7fb,
    labels: 2f61c47bc2523944b55d727ded3706b7b8339b36e6cabd9223dd6276af5ce37a}
  amherst: {graph: 1de74ecf788d301117b7f5fb0d8f4a2b6a8b735d6988eaaabcdb1db05311d241,
    labels: 04b2c08027897d4ce4a5687cc1890d89a904776503c8b9df97a7c0a95cd911b0}
  johns-hopkins: {graph: 10101517b622c6440d9344736ecab2efe23ce45eef3bbe2e226ebe6e5d7fade8,
    labels: 29f310655e8c450f9f6381023b1387ba59b0b0d6c8fac181750b1284e98a7b70}
  cornell: {graph: 132a58c0dc8197f139718c708bcd782dc4f7051047c218b689d972dec90c57fb,
    labels: dc63e5a6616cc8dbb8ca4720a36a7f8b4164fff545fd90a6dd9021601416ef08}
  cora-full: {graph: 2e088f7dd1492494e304cfaeb60f1d19bbb24bd4a4487ee72668383f1663fa8a,
    labels: f66cdca43912e7e1a18277dfadd1d74d1717ca9513386c6bc262f35f6dc09aa9}
  facebook-pages: {graph: 8f943162742533615b06c2878dc2986f6f2b7be724a7530a6659bc3fd0e45b85,
    labels: 60d48163cc5318aeb5350a4cd156ff97369fb43ef5664c4401d46be58c3c247a}
  news-2a: {graph: 95240bc2f5baaa3352d7e523da4da0ab795173ca649fae2e0ac4d8e717844c0d,
    labels: 14f900a17360332ddc4bea7f2e781719f068a9a04dbb7f9f0a67488e9b97f7c4}
  news-2b: {graph: ccc26f9437d3fa668bf124182f68b3c6fd5b2225b4688666f3d27c6a9d364fee,
    labels: d32345950a335a1afd4b9e8e35cc9dfe7d10961e254f3e0e6cd28ffd036ce783}
  news-3a: {graph: 9ba3c94b85e5b07eaa5173506c5a7201d99fb35ff517de28189854b6dea292cc,
    labels: 806a51ec3f79a0c51a23aac2f8617067f799d1be7c04c81315f26a396fb0d114}
  school-1: {graph: b7f83c477b4d3a01af515bd4d0f206fcd3e0445203f5ad45e50330d5f4c8e44f,
    labels: 5926dddce9b16613c8883b3247eef83d803f8610298282d75cffd05e31e541b1}
  email-Enron: {graph: e4611471ed181699b36e2aafc313e077fb25d16ed67ec5a81591eb8d8b40a5bc}
  p2p-Gnutella08: {graph: 2ec045cac54353e33e42a13b864950c89d3ce0adf3d97acbfefea0fdaf323bd4}
  cit-HepTh: {graph: b63d39ed7d5b5c86d3b148858dc79d287eee1caf2a99e810736e53a8ac69bd11}
versions: {seqgraph: 1.2.0, seqgraph-source: c3a263bcbf069924, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 2.3.3, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
