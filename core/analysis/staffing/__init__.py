"""The crew that holds when task times vary, in three ways of working. Begin at `curves`."""
