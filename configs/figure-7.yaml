# Figure 7 of "Community Preserving Lossy Compression of Social Networks".
# Its claim: centralities on the stored edges follow the original's, the better the wider the window.
title: Correlation of centralities with the original's, l = 1.2 N

datasets:
  - file: ca-GrQc.txt.gz
    publisher: https://snap.stanford.edu/data/ca-GrQc.html
  - file: arenas-email.konect.gz  # out.arenas-email from the archive, gzipped; the paper's em-ExCh
    publisher: http://konect.cc/networks/arenas-email/
  - file: wiki-Vote.txt.gz
    publisher: https://snap.stanford.edu/data/wiki-Vote.html

methods:
  - {method: paper, k: &windows [4, 8, 16, 32], length_factor: 1.2}
  - {method: grow, k: *windows, length_factor: 1.2}

seeds: [0, 1]
metrics:
  - degree_pearson
  - pagerank_pearson
  - betweenness_pearson
  - degree_spearman
  - pagerank_spearman
  - betweenness_spearman
  - edge_share
  - stranded

plots:
  - name: centrality
    x: k
    y: [degree_pearson, pagerank_pearson, betweenness_pearson]
    log_x: true
