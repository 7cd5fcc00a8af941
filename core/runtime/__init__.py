"""The process that Crewfit runs in: its folders, cores and memory. It knows no plant."""
