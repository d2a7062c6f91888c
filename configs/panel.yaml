# Does a file serve a detector better than the whole graph does? One detector flatters one method,
# so six are asked, on six networks with known classes. Each is the largest component of the
# published graph, made undirected, as an edge list and a file of node and label.
# "groups alone" shows where the gain comes from: consensus clustering of the whole graph.
title: Six detectors on six labelled networks, with the defaults of compress

datasets:
  - file: polblogs.edges.gz  # Adamic and Glance
    labels: polblogs.labels.gz
    publisher: https://websites.umich.edu/~mejn/netdata/polblogs.zip
  - file: email-eu-core.edges.gz  # SNAP
    labels: email-eu-core.labels.gz
    publisher: https://snap.stanford.edu/data/email-Eu-core.html
  - file: cora.edges.gz  # McCallum et al., LINQS
    labels: cora.labels.gz
    publisher: https://linqs.org/datasets/#cora
  - file: lastfm-asia.edges.gz  # Rozemberczki and Sarkar
    labels: lastfm-asia.labels.gz
    publisher: https://snap.stanford.edu/data/feather-lastfm-social.html
  - file: amherst.edges.gz  # Traud, Mucha and Porter; the students with a class year
    labels: amherst.labels.gz
    publisher: https://archive.org/details/oxford-2005-facebook-matrix
  - file: johns-hopkins.edges.gz  # likewise
    labels: johns-hopkins.labels.gz
    publisher: https://archive.org/details/oxford-2005-facebook-matrix

methods:
  - {method: grow, name: stored + synthetic edges, pairs: groups}
  - {method: grow, name: stored edges, pairs: stored}
  - {method: groups, name: groups alone}
  - {method: original, name: whole graph}
  - {method: local_similarity, name: local similarity, edges_of: stored edges}
  - {method: local_degree, name: local degree, edges_of: stored edges}
  - {method: random, name: random edges, edges_of: stored edges}

seeds: [0, 1, 2]
detectors: [leiden, cnm, infomap, label_propagation, walktrap, spectral]
metrics: [ami, modularity, edge_share, stranded]

plots:
  - name: detectors
    title: Each detector's agreement with the true labels
    x: detector
    y: ami
    mean_over: dataset
  - name: networks
    title: The mean of six detectors on each network
    x: dataset
    y: [ami, modularity]
    mean_over: detector
