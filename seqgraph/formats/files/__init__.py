"""Graph files other than tables: a module for each format, or for XML a reader and a writer.

A format is read into a `Listing`, or if its nodes have attributes, parsed into `Elements`.
"""
