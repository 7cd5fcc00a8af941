"""Questions asked of instances, plans and stored runs."""
