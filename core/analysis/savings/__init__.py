"""What does the planned crew save against today's?"""
