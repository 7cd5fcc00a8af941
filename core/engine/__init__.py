"""What all searches, bounds and simulations share: an instance as arrays, and how time passes.

Begin with `packing`, which makes a `Problem`. docs/architecture.md has a map of the modules.
"""
