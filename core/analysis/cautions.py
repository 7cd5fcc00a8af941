"""What the rules allow in a plan, but no plant would do."""

from collections.abc import Iterator

from core.analysis.dated_days import spans_days
from core.formats.stated import just_fits
from core.model.clock import HOUR
from core.model.day import Day, days
from core.model.instance import Instance
from core.model.parts import Period
from core.model.phrases import listed
from core.model.plan import Plan

LONGEST_STRETCH, LONGEST_PRESENCE = 6 * HOUR, 12 * HOUR
NIGHT = 8 * HOUR
"""Whoever has no task for this long has gone home in between."""


def cautions(instance: Instance, plan: Plan) -> list[str]:
    """A sentence each on those who work too long without a rest, or are present or paid so."""
    crew, found = days(instance, plan), []
    rest = "another rest" if all(day.rests for day in crew) else "a lunch rest"
    for lengths, limit, state, advice in (
        (_stretches, LONGEST_STRETCH, "at work for {} without a rest", f"Give them {rest}"),
        (_presences, LONGEST_PRESENCE, "present for {}", "Give them shifts"),
    ):
        longest = {day.worker.id: max(lengths(day), default=0) for day in crew}
        if names := [name for name, length in longest.items() if length > limit]:
            who = f"{listed(names, 6)} {'is' if len(names) == 1 else 'are'}"
            hours = f"{'up to ' * (len(names) > 1)}{max(longest.values()) / HOUR:.1f} hours"
            found.append(
                f"{who} {state.format(hours)}, which is more than {limit // HOUR}. "
                f"{advice}, which may take more workers."
            )
    # An earlier release stored a horizon that it had fitted to the tasks as if it were given.
    if just_fits(instance) and (cut := pay_cut_short(instance)):
        found.append(f"{cut} To count whole shifts, empty the horizon under Instances, Edit.")
    return found + paid_nights(instance)


def pay_cut_short(instance: Instance) -> str:
    """A sentence if the working period that was given holds only part of someone's paid shift."""
    names = [
        worker.id
        for worker in instance.workers
        if worker.hourly_wage
        and worker.joined_shifts
        and any(p.length and p not in worker.joined_shifts for p in instance.paid_periods(worker))
    ]
    if not names:
        return ""
    return f"For {listed(names, 6)}, only the hours within the working period count as paid."


def paid_nights(instance: Instance) -> list[str]:
    """A sentence if a wage is paid day and night, for want of shifts."""
    unbounded = any(w.hourly_wage and not w.joined_shifts for w in instance.workers)
    if not unbounded or instance.routines or not spans_days(instance):
        return []
    return [
        f"Workers without shifts are paid for all {instance.horizon.length / HOUR:,.0f} hours of "
        "this list, nights included. Give them shifts, or take the saving from the single days."
    ]


def _stints(day: Day, period: Period) -> list[Period]:
    """From the first task to the last, of each time that the worker comes in during the period."""
    stints: list[Period] = []
    for visit in day.visits:
        if period.start <= visit.start < period.end:
            same = stints and visit.start - stints[-1].end < NIGHT
            stints.append(Period(stints.pop().start if same else visit.start, visit.end))
    return stints


def _stretches(day: Day) -> Iterator[int]:
    for stint in (stint for period in day.periods for stint in _stints(day, period)):
        since = stint.start
        for rest in day.rests:
            if stint.start <= rest.start < stint.end:
                yield rest.start - since
                since = rest.end
        yield stint.end - since


def _presences(day: Day) -> Iterator[int]:
    for period in day.periods:
        stints = _stints(day, period)
        if day.worker.joined_shifts and len(stints) == 1:
            yield period.length
        yield from (stint.length for stint in stints)
