# Figure 8 of "Community Preserving Lossy Compression of Social Networks".
# Its claims: an iteration takes almost linear time, and 15 to 30 of them are typical.
title: Running time on one thread, k = 16, l = 1.2 N

datasets:
  - name: LFR, communities of 10–50, μ = 0.5
    lfr: {nodes: [1000, 3000, 10000, 30000], mu: 0.5}

methods:
  - {method: paper, k: 16, length_factor: 1.2}
  - {method: grow, k: 16, length_factor: 1.2}

seeds: [0, 1]
metrics: [iteration_seconds, compress_seconds, iterations]

plots:
  - name: iteration
    title: One iteration of the paper's method on one thread, k = 16, l = 1.2 N
    x: nodes
    y: iteration_seconds
    where: {method: paper}
    log_x: true
    log_y: true
  - {name: time, x: nodes, y: compress_seconds, log_x: true, log_y: true}
