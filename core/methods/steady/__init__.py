"""The step `steady`: with the same crew, the fewest late starts when task times vary."""
