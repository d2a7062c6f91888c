# The k curve of "Social Network Graph Compression", on today's undirected version of its graph.
# Its claim: the size falls with k and then rises, with the best k between 5 and 10.
title: Lossless size with a fixed window

datasets:
  - file: petster-hamster.konect.gz  # out.petster-hamster from the archive, gzipped
    publisher: http://konect.cc/networks/petster-hamster/

methods:
  - method: lossless
    k: [1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 32]
    reducing_factor: 1
    density_threshold: 0

seeds: [0, 1, 2]
metrics: [paper_bits_per_edge, bits_per_edge, cells]

plots:
  - {name: size, x: k, y: [paper_bits_per_edge, bits_per_edge], log_x: true}
