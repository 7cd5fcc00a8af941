"""The start `anneal`, in which the local search and the bounds take turns. Begin at `start`."""
