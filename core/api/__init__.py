"""The public analyses. Each checks its arguments, asks `core.analysis` and returns plain rows.

They lie above `core.wording`, as some of their answers and notices carry a sentence.
"""
