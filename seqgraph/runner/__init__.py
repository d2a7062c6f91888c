"""Experiments from a YAML file: ``seqgraph run``. Start at :mod:`seqgraph.runner.run`."""
