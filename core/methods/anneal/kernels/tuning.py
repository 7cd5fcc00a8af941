"""The search's settings. They are compiled into the kernels.

Penalties are measured in mean task times: a task that starts that much too late has a penalty of 1.
"""

FLAT_PENALTY = 0.05
"""For any lateness at all, so that the last few seconds still count."""
STRICT_FLAT_PENALTY = 100.0
"""The same in a search that keeps all times right and repairs only who does what."""
MISFIT = 0.25
"""The penalty of a task whose worker can never do it."""
LEAVING = 5.0
"""The penalty of a task whose worker is to lose all tasks."""
TEMPERATURE = 0.04
"""A repair move that adds this much penalty is accepted about one time in three."""

MOVES_PER_VIOLATION = 200
"""Moves between two rises of the weights, for each violated node."""
WEIGHT_STEP = 0.2
"""What the weight of a violated node gains each time."""
MEMORY, LONG_MEMORY = 0.9, 0.995
"""The part of the gained weight that outlasts a decay: usually, and where starts are fixed."""
DECAY_CHANCE = 0.05

NEARBY = 0.3
"""The share of repair moves that begin at any task near a violation, to make room."""
ANY_WORKER = 0.15
"""The share of partners drawn from the whole crew, not from those busy at the time."""
PARTNER_TRIES = 8
NEW_WORKER = 0.08
"""The share of moves that involve a worker without tasks, where workers differ."""
HELPER = 0.25
"""The share of moves that call a helper or send one away, for a task that allows one."""
TIMING = 0.1
"""The share of moves that shift a rest or a start, where there is one to shift."""
NUDGE = 0.6
"""The share of a rest's shifts that go by two mean task times at most."""
REORDER, TAILS, STRETCH = 0.08, 0.25, 0.3
"""The shares of these kinds of exchange. The remainder trade up to three tasks each way."""
LONGEST_STRETCH = 40
STOP_AT_A_FIT = 0.8
"""The chance that a stretch ends at a place where it could, and does not go on to the next."""
MOST_UPDATES = 400
"""A move is given up after this many more timing updates than it has tasks."""

MOST_STRINGS, LONGEST_STRING = 4, 6
"""What one step of ruin and recreate takes off the routes."""
MAKE_ROOM = 0.5
"""The share of steps at a left-over task that first clear a route for it."""
REST_REACH, VERY_LONG = 1.5, 3.0
"""In mean task times: how far such a step nudges a rest, and which tasks it places first."""
ABSENCE_CHANCE = 0.03
"""The chance that a step counts an absence. Counting each one makes the search too restless."""
WALKING_TEMPERATURE = 0.2
"""A step that adds so many mean task times of walking is kept about one time in three."""
NEIGHBOUR_DRAWS = 12
"""A ruined string begins at the nearest of up to so many tasks."""
BLINK = 0.02
"""The chance that recreating overlooks a place."""

LEVELLING_REACH = 0.3
"""The part of its window by which a task is shifted at most when the load is levelled."""
LEVELLING_TEMPERATURE = 0.11
"""A shift that overloads one more cell is accepted about one time in 9,000."""

SWEEPS_PER_ROUND = 4
"""In belief propagation, the sweeps between two changes of the reinforcement."""
