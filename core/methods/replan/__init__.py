"""Replanning: the least late plan for the crew that is there. `engine.py` leads through it."""
