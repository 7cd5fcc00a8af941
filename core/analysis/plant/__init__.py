"""What does an instance say about its plant, before any plan is made?"""
