"""How long a plan keeps people at work. The rules allow more than any plant would."""

from collections.abc import Iterator

from core.model.clock import HOUR
from core.model.day import Day
from core.model.parts import Period

LONGEST_STRETCH, LONGEST_PRESENCE = 6 * HOUR, 12 * HOUR
NIGHT = 8 * HOUR
"""Whoever has no task for this long has gone home in between."""


def stretches(day: Day) -> Iterator[int]:
    """The seconds of each time that the worker is at work without a rest."""
    for stint in (stint for period in day.periods for stint in _stints(day, period)):
        since = stint.start
        for rest in day.rests:
            if stint.start <= rest.start < stint.end:
                yield rest.start - since
                since = rest.end
        yield stint.end - since


def presences(day: Day) -> Iterator[int]:
    """The seconds of each time that the worker is at the plant."""
    for period in day.periods:
        stints = _stints(day, period)
        if day.worker.joined_shifts and len(stints) == 1:
            yield period.length
        yield from (stint.length for stint in stints)


def _stints(day: Day, period: Period) -> list[Period]:
    """Each time that the worker comes in during the period, from their first task to their last."""
    stints: list[Period] = []
    for visit in day.visits:
        if period.start <= visit.start < period.end:
            stayed = stints and visit.start - stints[-1].end < NIGHT
            stints.append(Period(stints.pop().start if stayed else visit.start, visit.end))
    return stints
