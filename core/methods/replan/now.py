"""The time of a replan, as people type it."""

import math
import re
from contextlib import suppress
from datetime import datetime, time, timedelta

from core.model import limits
from core.model.clock import (
    DAY,
    HOUR,
    format_time,
    from_datetime,
    since_midnight,
    to_datetime,
    to_seconds,
)
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.parts import Period

Moment = float | str | time | datetime

LONGEST_LEAD = 3 * HOUR
"""A clock time further ahead of the shift may as well mean the hours after the last one."""
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?:[:.,;h ]? ?(?P<minute>\d\d)(?:[:.](?P<second>\d\d))?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?|h|hrs|uhr|o'clock)?",
    re.ASCII,
)
_MINUTES = re.compile(r"(?:minute )?(.+?) ?(?:min|minutes?)?")


def moment(instance: Instance, given: Moment, not_before: int, by_the_clock: bool = False) -> int:
    """In seconds. A clock time is its first within the horizon from `not_before` on, if any is.

    Bare digits are minutes, unless `by_the_clock` is set or only the clock puts them in the shift.
    """
    value = _parsed(instance, given, not_before, by_the_clock) if isinstance(given, str) else given
    origin, horizon = instance.origin, instance.horizon
    if isinstance(value, time):
        seconds = _by_the_clock(instance, value, not_before, given)
        if seconds < working_span(instance).start - LONGEST_LEAD:
            other = value.replace(hour=(value.hour + 12) % 24)
            fits = _in_the_shift(instance, other, not_before)
            hint = f"Did you mean {other:%H:%M}?" if fits else "Give a time within those hours."
            raise InputError(f"{value:%H:%M} lies outside {_period(instance)}. {hint}")
    elif isinstance(value, datetime):
        if not isinstance(origin, datetime):
            raise InputError(f'"{given}" has a date, but the tasks have none. Give only the time.')
        seconds = _passed(value, origin, not_before)
    elif isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        forms = "a clock time" if by_the_clock and origin else "minutes or a clock time"
        raise InputError(f'The time must be {forms} such as 10:15, not "{given}".')
    else:
        seconds = to_seconds(value)
    if abs(seconds - horizon.start) > limits.MAX_HORIZON:
        began = format_time(horizon.start, origin)
        raise InputError(f'The time "{given}" is too far from the start of the tasks, {began}.')
    return seconds


def working_span(instance: Instance) -> Period:
    """The horizon, and the whole shifts around it where it was only fitted to the tasks."""
    periods = [p for worker in instance.workers for p in instance.paid_periods(worker) if p.length]
    periods.append(instance.horizon)
    return Period(min(p.start for p in periods), max(p.end for p in periods))


def doubt(instance: Instance, now: int) -> str:
    """A sentence if nobody works at this time, as it was then most likely mistyped."""
    span, when = working_span(instance), format_time(now, instance.origin)
    when = when[0].upper() + when[1:]
    if now < span.start:
        return f"{when} is before {_period(instance)}, so no task counts as begun."
    if now > span.end:
        return f"{when} is after {_period(instance)}."
    shifts = (period for worker in instance.workers for period in instance.paid_periods(worker))
    if not any(shift.start <= now <= shift.end for shift in shifts):
        return f"{when} is in nobody's shift."
    return ""


def other_reading(instance: Instance, given: str, now: int, not_before: int) -> str:
    """A sentence if digits such as 1015 were taken for minutes, and fit the clock as well."""
    clock = _clock(given.strip()) if re.fullmatch(r"\d{3,4}", given.strip()) else None
    if not clock or not _in_the_shift(instance, clock, not_before):
        return ""
    if _by_the_clock(instance, clock, not_before, given) == now:
        return ""
    read = format_time(now, instance.origin)
    return f'"{given}" is read as minutes, which is {read}. For the clock, write {clock:%H:%M}.'


def _period(instance: Instance) -> str:
    span, origin = working_span(instance), instance.origin
    what = "the working period" if span == instance.horizon else "the shifts"
    return f"{what}, {format_time(span.start, origin)} to {format_time(span.end, origin)}"


def _parsed(
    instance: Instance, given: str, not_before: int, by_the_clock: bool
) -> float | time | datetime | None:
    text = " ".join(given.split())
    clock, minutes = _clock(text.lower()), typed_minutes(text)
    if clock is None and minutes is None:
        return _dated(text)
    if clock is None:
        named = "min" in text.lower()
        return minutes if named or not (by_the_clock and instance.origin) else None
    if minutes is None:
        return clock
    if instance.origin is None:
        return minutes
    if by_the_clock or not text.isdecimal() or (text[0] == "0" and len(text) == 4):
        return clock
    span = working_span(instance)
    as_minutes = span.start <= to_seconds(minutes) <= span.end
    as_clock = len(text) > 2 and _in_the_shift(instance, clock, not_before)
    return clock if as_clock and not as_minutes else minutes


def _clock(text: str) -> time | None:
    """Such as 10:15, 10.15, 1015, 10h15, 10 Uhr or 2 pm."""
    if not (found := _CLOCK.fullmatch(text)):
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] and 1 <= hour <= 12:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    elif (hour, minute, second) == (24, 0, 0):
        hour = 0
    with suppress(ValueError):
        return time(hour, minute, second)
    return None


def typed_minutes(text: str) -> float | None:
    """Such as 20 or 20 min."""
    with suppress(ValueError):
        if found := _MINUTES.fullmatch(text.strip().lower()):
            return float(found[1])
    return None


def _dated(text: str) -> datetime | None:
    """An ISO date, and the time in any spelling."""
    day, _, rest = text.partition(" ")
    with suppress(ValueError):
        if clock := _clock(rest.lower()):
            return datetime.combine(datetime.fromisoformat(day), clock)
        return datetime.fromisoformat(text) if ":" in text else None
    return None


def _in_the_shift(instance: Instance, clock: time, not_before: int) -> bool:
    span = working_span(instance)
    return bool(instance.origin) and (
        span.start <= _by_the_clock(instance, clock, not_before, clock) <= span.end
    )


def _by_the_clock(instance: Instance, clock: time, not_before: int, given: Moment) -> int:
    """The day is found in what the clocks show, where each has 24 hours."""
    origin, horizon = instance.origin, instance.horizon
    zero = to_datetime(0, origin or time())
    start, end, since = (
        from_datetime(to_datetime(seconds, origin or time()), zero)
        for seconds in (horizon.start, horizon.end, not_before)
    )
    first = start + (since_midnight(clock) - since_midnight(origin) - start) % DAY
    if origin is None and first > end:
        raise InputError(f'The tasks have no clock times, so give minutes, not "{given}".')
    shown = first + DAY * max(0, -((first - since) // DAY))
    if shown - end > max(0, start - (shown - DAY)):
        shown -= DAY  # the day before is nearer to the horizon
    if not isinstance(origin, datetime):
        return shown
    return _passed(zero + timedelta(seconds=shown), origin, not_before)


def _passed(shown: datetime, origin: datetime, not_before: int) -> int:
    """When the clocks go back, a time comes twice. It is the second if the first is too soon."""
    seconds = from_datetime(shown, origin)
    return seconds if seconds >= not_before else from_datetime(shown.replace(fold=1), origin)
