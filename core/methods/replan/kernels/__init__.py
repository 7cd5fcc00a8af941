"""The compiled part of the search.

A plan is a route for each worker: a linked list of seats, one for each place on a task's team.
Every task starts as early as its routes, its machine and the rests allow, however late that is.
Routes and machines are both in order of start, so no change can make two tasks wait for each other.
"""
