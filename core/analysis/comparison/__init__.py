"""Methods against each other, over stored runs. docs/compare.md explains the statistics."""
