"""Questions asked of instances, plans and stored runs, with one package for each.

The answers are values. `core.wording` puts them into sentences.
"""
