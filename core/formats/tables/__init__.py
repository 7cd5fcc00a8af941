"""Reading tables as planners save them: bytes, then sheets of cells, then an instance."""
