"""The search's settings. They are compiled into the kernels.

Pain is measured in mean task times: a task that starts that much too late has a pain of 1.
"""

TOLL = 0.05
"""Pain for any lateness at all, so that the last few seconds still count."""
STRICT_TOLL = 100.0
"""The toll of a search that keeps all times right and repairs only who does what."""
MISFIT = 0.25
"""Pain of a task whose worker can never do it."""
LEAVING = 5.0
"""Pain of a task whose worker is to lose all tasks."""
TEMPERATURE = 0.04
"""A repair move that adds this much pain is accepted about one time in three."""

MOVES_PER_TROUBLE = 200
"""Moves between two reweightings, for each node in pain."""
WEIGHT_STEP = 0.2
"""What a node's weight gains at a reweighting that finds it in pain."""
MEMORY, LONG_MEMORY = 0.9, 0.995
"""The part of the gained weight that outlasts a decay: usually, and while a worker is leaving."""
DECAY_CHANCE = 0.05

NEARBY = 0.3
"""The share of repair moves that begin at any task near the trouble, to make room."""
ANY_WORKER = 0.15
"""The share of partners drawn from the whole crew, not from those busy at the time."""
PARTNER_TRIES = 8
NEW_WORKER = 0.08
"""The share of moves that involve a worker without tasks, where workers differ."""
TIMING = 0.1
"""The share of moves that shift a rest or a start, where there is one to shift."""
REORDER, TAILS, STRETCH = 0.08, 0.25, 0.3
"""The shares of these kinds of exchange. The remainder trade up to three tasks each way."""
LONGEST_STRETCH = 40
STOP_AT_A_FIT = 0.8
"""The chance that a stretch ends at a place where it could, and does not go on to the next."""
LONGEST_RIPPLE = 400
"""A move is given up after this many more timing updates than it has tasks."""

LEVELLING_REACH = 0.3
"""The part of its window by which a task is shifted at most when the load is levelled."""
LEVELLING_TEMPERATURE = 0.11
"""A shift that overloads one more cell is accepted about one time in 9,000."""
