"""The compiled parts of the energetic bound and of the route networks."""
