"""The heuristics of the thesis's chapter 4. They are a yardstick, and are not to be improved."""
