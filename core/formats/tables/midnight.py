"""Which bare clock times belong to the next day."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, pairwise

from core.model.clock import DAY
from core.model.errors import InputError

HOUR = 3600
HALF_A_DAY = DAY // 2
LONG_PAUSE, SHORT_PAUSE = 6 * HOUR, 4 * HOUR
DISORDER = HOUR
"""Rows count as being in order of time if none steps back by more than this."""


def day_start(clocks: Sequence[int], machines: Sequence[str]) -> int | None:
    """The clock time before which a time belongs to the next day: 0 if none does.

    None if the rows run on through more than 24 hours. The order of a machine's rows is the best
    evidence. Without it, the plant is taken to stand still during the longest pause.
    """
    if max(clocks) >= DAY:
        return 0
    by_machine = defaultdict(list)
    for machine, clock in zip(machines, clocks, strict=True):
        by_machine[machine].append(clock)
    times = sorted(set(clocks))
    in_order = all(map(_runs_forward, by_machine.values()))
    crossings = [(own, _days(own)) for own in by_machine.values() if in_order and _days(own)[-1]]
    if crossings:
        evening = min(own[0] for own, _ in crossings)
        morning = max(own[-1] for own, _ in crossings)
        if morning >= evening or any(days[-1] > 1 for _, days in crossings):
            return None
        return _middle_of_longest_pause([t for t in times if morning <= t <= evening])
    longest = max((b - a for a, b in pairwise(times)), default=0)
    overnight = times[0] + DAY - times[-1]
    clear = overnight <= SHORT_PAUSE or (longest >= 2 * overnight and not in_order)
    return _middle_of_longest_pause(times) if longest >= LONG_PAUSE and clear else 0


def count_days(clocks: Sequence[int]) -> list[int]:
    """Each row's day, for rows that run on through several days."""
    if not _runs_forward(clocks):
        raise InputError(
            "The clock times cover more than 24 hours, and the rows are not in order of time, so "
            "their days cannot be told. Add a date column, or set the reading option day_starts."
        )
    return _days(clocks)


def _runs_forward(clocks: Sequence[int]) -> bool:
    return all(b >= a - DISORDER or a - b > HALF_A_DAY for a, b in pairwise(clocks))


def _days(clocks: Sequence[int]) -> list[int]:
    steps = (int(a - b > HALF_A_DAY) - int(b - a >= DAY - DISORDER) for a, b in pairwise(clocks))
    days = list(accumulate(steps, initial=0))
    return days if min(days) == 0 else [0] * len(clocks)


def _middle_of_longest_pause(times: Sequence[int]) -> int:
    a, b = max(pairwise(times), key=lambda pair: pair[1] - pair[0])
    return (a + b + 1) // 2
