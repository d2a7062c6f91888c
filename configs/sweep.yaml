# Compress once, then ask the saved file for seven resolutions. Each answer's modularity on the
# original graph is divided by that of Leiden on the whole graph, so the whole graph scores 1.
# The data are those of panel.yaml and weighted.yaml, three larger networks prepared likewise,
# and three without labels.
title: One file at seven resolutions, with the defaults of compress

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
  - file: cornell.edges.gz  # likewise
    labels: cornell.labels.gz
    publisher: https://archive.org/details/oxford-2005-facebook-matrix
  - file: cora-full.edges.gz  # Cora, as published by Šubelj and Bajec
    labels: cora-full.labels.gz
    publisher: http://konect.cc/networks/subelj_cora/
  - file: facebook-pages.edges.gz  # Rozemberczki et al.
    labels: facebook-pages.labels.gz
    publisher: https://snap.stanford.edu/data/facebook-large-page-page-network.html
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
  - {file: email-Enron.txt.gz, publisher: "https://snap.stanford.edu/data/email-Enron.html"}
  - {file: p2p-Gnutella08.txt.gz, publisher: "https://snap.stanford.edu/data/p2p-Gnutella08.html"}
  - {file: cit-HepTh.txt.gz, publisher: "https://snap.stanford.edu/data/cit-HepTh.html"}

methods:
  - {method: groups, name: the file's answer}
  - {method: grow, name: Leiden on the file, pairs: file}
  - {method: original, name: Leiden on the whole graph}
  - {method: grow, name: Leiden on stored edges, pairs: weighted}
  - {method: random, name: Leiden on random edges, edges_of: Leiden on stored edges}
  - {method: local_similarity, name: Leiden on local similarity, edges_of: Leiden on stored edges}

seeds: [0, 1]
detectors: leiden
at_resolution: [0.25, 0.5, 1, 2, 4, 8, 16]
metrics: [modularity_ratio, modularity, communities, edge_share]

plots:
  - name: sweep
    title: Modularity as a share of Leiden's on the whole graph, where that is at least 0.1
    x: at_resolution
    y: modularity_ratio
    log_x: true
