"""The sizes past which input is refused."""

MAX_FILE_BYTES = 20 * 1024 * 1024
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_TASKS = 50_000
MAX_MACHINES = 5_000
MAX_WORKERS = 2_000
MAX_CREW = 50
MAX_SEATS = 100_000
"""Places on all teams together: a task for two with a helper has three."""
MAX_SHIFTS = 1_100
"""For one worker."""
MAX_HORIZON_DAYS = 366
MAX_HORIZON = MAX_HORIZON_DAYS * 24 * 3600

# These keep all sums exact in 64-bit integers and floats.
MAX_TIME = 10**11
MAX_COST = 10**9
MAX_METRES = 100_000
MAX_SHIFTS_PER_YEAR = 10_000
LONGEST_CURRENCY = 12
MIN_SPEED, MAX_SPEED = 0.01, 100
