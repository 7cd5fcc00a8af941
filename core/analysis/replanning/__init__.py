"""What does a replan leave late, and would one more person help?"""
