"""The compiled inner loops. `core.methods.anneal.search` is their only caller."""
