# The table of reducing factors (RF) and density thresholds (DT) in "Social Network Graph
# Compression". Its claim: a window that narrows as the edges run out beats a fixed one.
title: Lossless size with an adaptive window

datasets:
  - file: petster-hamster.konect.gz  # out.petster-hamster from the archive, gzipped
    publisher: http://konect.cc/networks/petster-hamster/

methods:
  - {method: lossless, name: fixed, k: [10, 15], reducing_factor: 1, density_threshold: 0}
  - {method: lossless, name: "RF 0.9, DT 0.15", k: [10, 15], reducing_factor: 0.9, density_threshold: 0.15}
  - {method: lossless, name: "RF 0.9, DT 0.25", k: [10, 15], reducing_factor: 0.9, density_threshold: 0.25}

seeds: [0, 1, 2]
metrics: [paper_bits_per_edge, bits_per_edge, cells]

plots:
  - {name: size, x: k, y: [paper_bits_per_edge, bits_per_edge]}
