config:
  title: Lossless size with an adaptive window
  datasets:
  - {file: petster-hamster.konect.gz, publisher: 'http://konect.cc/networks/petster-hamster/'}
  methods:
  - method: lossless
    name: fixed
    k: [10, 15]
    reducing_factor: [1.0]
    density_threshold: [0.0]
  - method: lossless
    name: RF 0.9, DT 0.15
    k: [10, 15]
    reducing_factor: [0.9]
    density_threshold: [0.15]
  - method: lossless
    name: RF 0.9, DT 0.25
    k: [10, 15]
    reducing_factor: [0.9]
    density_threshold: [0.25]
  seeds: [0, 1, 2]
  detectors: [louvain]
  metrics: [paper_bits_per_edge, bits_per_edge, cells]
  plots:
  - name: size
    x: k
    y: [paper_bits_per_edge, bits_per_edge]
    where: {}
    log_x: false
    log_y: false
sha256:
  petster-hamster: {graph: fa615d9a1585a9d4004e6fb9d0953637b2f9d4e4f21abc9c41955f53240e00fd}
versions: {seqgraph: 1.0.0, seqgraph-source: 5fc4942a8fe06c67, python: 3.11.7, numpy: 2.4.6,
  scipy: 1.17.1, numba: 0.68.1, pandas: 3.1.2, scikit-learn: 1.9.1, networkx: 3.6.1,
  python-louvain: '0.16', igraph: 1.0.0, networkit: '11.3'}
