"""Makes a snapshot from the emitted buckets: the graph, the index and the dumps."""
