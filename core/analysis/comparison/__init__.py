"""Which method is better, over the stored runs? docs/compare.md explains the statistics."""
