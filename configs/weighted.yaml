# Four networks whose signal is in their weights, against the filters that people use on such
# networks, at as many edges. Each is an edge list with a weight, and a file of node and label.
title: Six detectors on four weighted networks, with the defaults of compress

datasets:
  - file: news-2a.edges.gz  # similarity of documents from 20 Newsgroups, as graphs by Yen et al.
    labels: news-2a.labels.gz
    weights: 3
    publisher: &news https://github.com/vlivashkin/community-graphs  # news_2cl1, news_2cl2, news_3cl1
  - {file: news-2b.edges.gz, labels: news-2b.labels.gz, weights: 3, publisher: *news}
  - {file: news-3a.edges.gz, labels: news-3a.labels.gz, weights: 3, publisher: *news}
  - file: school-1.edges.gz  # duration of contact on the first day, without teachers; Stehlé et al.
    labels: school-1.labels.gz
    weights: 3
    publisher: http://www.sociopatterns.org/datasets/primary-school-cumulative-networks/

methods:
  - {method: grow, name: stored + synthetic edges, pairs: groups}
  - {method: grow, name: stored edges, pairs: weighted}
  - {method: groups, name: groups alone}
  - {method: original, name: whole graph}
  - {method: disparity, name: disparity filter, edges_of: stored edges}
  - {method: threshold, name: global threshold, edges_of: stored edges}
  - {method: strongest, name: strongest edges, edges_of: stored edges}
  - {method: random, name: random edges, edges_of: stored edges}
  - {method: original, name: "whole graph, unweighted", weights: false}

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
