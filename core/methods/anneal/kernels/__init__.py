"""The compiled inner loops. Start with `state`, which explains their data and their words."""
