"""The search engine behind `anneal` and `smooth`. docs/methods.md explains how it works."""
