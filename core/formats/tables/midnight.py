"""Which bare clock times belong to the next day."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import accumulate, pairwise

from core.model.cause import Cause
from core.model.clock import DAY, HOUR
from core.model.errors import refusal

HALF_A_DAY = DAY // 2
LONG_PAUSE, SHORT_PAUSE = 6 * HOUR, 4 * HOUR
EARLY_MORNING = 6 * HOUR
DISORDER = HOUR
"""Rows count as being in order of time if none steps back by more than this."""


def day_start(
    clocks: Sequence[int], machines: Sequence[str], shifts: Sequence[tuple[int, int]] | None = ()
) -> int | None:
    """The clock time before which a time belongs to the next day: 0 if none does.

    It is None if the rows run on through more than 24 hours. Otherwise the evidence is, best first:

    1. The order of a machine's rows, where they step from the evening into the morning.
    2. The longest pause between tasks, during which the plant is taken to stand still.
    3. A night shift among the `shifts`, which is kept in one piece.

    `clocks` and the ends of `shifts` are seconds after midnight. `shifts` is None for a workbook
    that Crewfit wrote, whose hours count on past 24:00.
    """
    by_machine = _grouped(machines, clocks)
    if max(clocks) >= DAY:
        # Formulas count on past 24:00, while times that were typed beside them begin again at 0.
        typed = max(clocks) == DAY or any(map(_steps_back, by_machine.values()))
        start = (
            day_start([c % DAY for c in clocks], machines) if typed and max(clocks) < 2 * DAY else 0
        )
        return start if start and max(clocks) - DAY < start else 0
    times = sorted(set(clocks))
    in_order = all(map(_runs_forward, by_machine.values()))
    crossings = [(own, _days(own)) for own in by_machine.values() if in_order and _days(own)[-1]]
    if crossings:
        evening = min(own[0] for own, _ in crossings)
        morning = max(own[-1] for own, _ in crossings)
        if morning >= evening or any(days[-1] > 1 for _, days in crossings):
            return None
        if (
            shifts is not None
            and _crosses_once(clocks)
            and morning <= clocks[-1] < clocks[0] <= evening
        ):
            morning, evening = clocks[-1], clocks[0]
        return _between(morning, evening, times, shifts or ())
    longest = max((b - a for a, b in pairwise(times)), default=0)
    overnight = times[0] + DAY - times[-1]
    clear = overnight <= SHORT_PAUSE or (longest >= 2 * overnight and not in_order)
    pause = _middle_of_longest_pause(times) if longest >= LONG_PAUSE and clear else 0
    if shifts is None:
        return pause
    if _crosses_once(clocks) and (pause or overnight <= SHORT_PAUSE):
        return pause if clocks[-1] < pause <= clocks[0] else (clocks[-1] + clocks[0] + 1) // 2
    mornings_first = all(own[0] < EARLY_MORNING for own in by_machine.values())
    ascending = clocks[0] == times[0] or mornings_first
    dawn = _end_of_the_night(shifts, times, from_midnight=in_order and ascending)
    # A pause in the tasks is no pause of the plant if it would cut a shift's tasks in two.
    cuts = any(a < pause < b and any(a <= time < pause for time in times) for a, b in shifts)
    return dawn if not pause or (dawn and cuts) else pause


def shift_day_start(
    clocks: Sequence[int],
    days: Sequence[int],
    machines: Sequence[str],
    shifts: Sequence[tuple[int, int]],
) -> tuple[int, bool] | None:
    """Where the rows of one date run on past midnight: when the day starts, and if that is sure.

    It is sure if a machine's own rows do, and all rows are in order of time once they are moved.
    """
    own = _grouped(list(zip(days, machines, strict=True)), clocks).values()
    whole = _grouped(days, clocks).values()
    if max(clocks) >= DAY or not all(map(_runs_forward, own)):
        return None
    crossing = [times for times in own if _crosses_once(times)]
    sure = bool(crossing)
    crossing += [
        t for t in whole if _crosses_once(t) and (sure or min(t) + DAY - max(t) <= SHORT_PAUSE)
    ]
    if not crossing:
        return None
    morning, evening = max(t[-1] for t in crossing), min(t[0] for t in crossing)
    if morning >= evening:
        return evening, False
    start = _between(morning, evening, sorted(set(clocks)), shifts)
    moved = ([clock + DAY if clock < start else clock for clock in times] for times in own)
    sure = sure or (all(_runs_forward(times) for times in whole) and len(crossing) > 1)
    return start, sure and all(b >= a - DISORDER for times in moved for a, b in pairwise(times))


def night_start(clocks: Sequence[int], shifts: Sequence[tuple[int, int]]) -> int:
    """When the day would start if dates were those of shifts. 0 if no night is seen."""
    times = sorted(set(clocks))
    longest = max((b - a for a, b in pairwise(times)), default=0)
    paused = longest >= LONG_PAUSE and times[0] + DAY - times[-1] <= SHORT_PAUSE
    dawn = _end_of_the_night(shifts, times, from_midnight=False)
    return dawn or (_middle_of_longest_pause(times) if paused else 0)


def _between(
    morning: int, evening: int, times: Sequence[int], shifts: Sequence[tuple[int, int]]
) -> int:
    """The day starts between these two times: as the night shift ends, or in the longest pause."""
    start = _middle_of_longest_pause([time for time in times if morning <= time <= evening])
    dawn = _end_of_the_night(shifts, times, from_midnight=False)
    matters = any(min(start, dawn) <= time < max(start, dawn) for time in times)
    return dawn if morning < dawn <= evening and matters else start


def _end_of_the_night(
    shifts: Sequence[tuple[int, int]], times: Sequence[int], from_midnight: bool
) -> int:
    nights = [(start, end) for start, end in shifts if 0 < end <= start]
    if not nights:
        return 0
    dusk, dawn = min(start for start, _ in nights), max(end for _, end in nights)
    mornings = [start for start, end in shifts if start < end and dawn - HOUR <= start <= dawn]
    start = min(mornings, default=dawn)
    by_day = any(start <= time < dusk for time in times)
    # Rows that begin after midnight and go on through the day are a calendar day's.
    return 0 if times[0] >= start or (by_day and from_midnight) else start


def _grouped(keys: Sequence[Hashable], clocks: Sequence[int]) -> dict[Hashable, list[int]]:
    groups = defaultdict(list)
    for key, clock in zip(keys, clocks, strict=True):
        groups[key].append(clock)
    return groups


def _steps_back(clocks: Sequence[int]) -> bool:
    return any(a - b > HALF_A_DAY for a, b in pairwise(clocks))


def _crosses_once(clocks: Sequence[int]) -> bool:
    return clocks[-1] < clocks[0] and _runs_forward(clocks) and _days(clocks)[-1] == 1


def count_days(clocks: Sequence[int]) -> list[int]:
    """Each row's day, for rows that run on through several days."""
    if not _runs_forward(clocks):
        raise refusal(
            Cause.AMBIGUOUS_DAY,
            "The clock times cover more than 24 hours, and the rows are not in order of time, so "
            "their days cannot be told. Add a date column, or set the reading option day_starts.",
            option="day_starts",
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
