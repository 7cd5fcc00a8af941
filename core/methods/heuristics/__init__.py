"""The heuristics of the thesis's chapter 4. They are the comparison, so they stay as they are."""
