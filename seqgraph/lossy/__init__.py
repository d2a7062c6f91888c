"""Lossy linearization: a sequence of fixed length that keeps the edges of communities."""
