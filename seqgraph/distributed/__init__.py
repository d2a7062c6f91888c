"""Compressing one graph on Dask: the method of one machine, on a network whose rows lie in shards.

Every value on a worker is made by a task, so Dask can make it again when that worker dies. How the
work is cut up depends on the data alone, so the result is the same for any number of workers.
"""
