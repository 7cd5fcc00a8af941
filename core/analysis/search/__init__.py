"""Which is the best plan for a plant that someone at the dashboard can wait for?"""
