"""Lower bounds, each with the tasks that prove it."""
