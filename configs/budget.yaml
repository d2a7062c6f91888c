# Real edges only: 15% of the edges of the four dense networks of panel.yaml, against sparsifiers
# that keep as many. No detector sees a group or a synthetic edge.
title: Six detectors on 15% of the edges

datasets:
  - file: polblogs.edges.gz  # Adamic and Glance
    labels: polblogs.labels.gz
    publisher: https://websites.umich.edu/~mejn/netdata/polblogs.zip
  - file: email-eu-core.edges.gz  # SNAP
    labels: email-eu-core.labels.gz
    publisher: https://snap.stanford.edu/data/email-Eu-core.html
  - file: amherst.edges.gz  # Traud, Mucha and Porter; the students with a class year
    labels: amherst.labels.gz
    publisher: https://archive.org/details/oxford-2005-facebook-matrix
  - file: johns-hopkins.edges.gz  # likewise
    labels: johns-hopkins.labels.gz
    publisher: https://archive.org/details/oxford-2005-facebook-matrix

methods:
  - {method: grow, name: stored edges, keep: 0.15, pairs: stored}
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
    y: ami
    mean_over: dataset
  - name: networks
    title: The mean of six detectors on 15% of each network's edges
    x: dataset
    y: [ami, modularity]
    mean_over: detector
