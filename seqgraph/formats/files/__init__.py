"""Graph files other than tables: a module for each format, with `read(source, options)`.

Formats whose nodes have attributes offer `parse` instead, which gives their `Elements`.
"""
