"""Replanning: the least late plan for the crew that is there. `pipeline` leads through it."""
