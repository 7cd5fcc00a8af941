"""How many workers does each day take, and which crew covers them?"""
