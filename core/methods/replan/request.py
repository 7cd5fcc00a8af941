"""Checks what `core.replan` is asked, and turns it into a time, events and a crew."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta

from core.methods.replan.events import new_task_ids
from core.model import limits
from core.model.clock import (
    DAY,
    format_time,
    from_datetime,
    since_midnight,
    to_datetime,
    to_minutes,
    to_seconds,
)
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.replan import Event
from core.model.result import Result

Moment = float | str | time | datetime
Names = str | Iterable[str]
Amounts = Mapping[str, float | str] | Iterable[tuple[str, float | str]]
"""Minutes by name. As pairs, a name may come twice."""


def moment(instance: Instance, given: Moment, not_before: int) -> int:
    """In seconds. A clock time is its first within the horizon from `not_before` on, if any is."""
    value = _parsed(given) if isinstance(given, str) else given
    origin, horizon = instance.origin, instance.horizon
    if isinstance(value, time):
        seconds = _by_the_clock(instance, value, not_before, given)
    elif isinstance(value, datetime):
        if not isinstance(origin, datetime):
            raise InputError(f'"{given}" has a date, but the tasks have none. Give only the time.')
        seconds = _passed(value, origin, not_before)
    elif isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise InputError(f'The time must be minutes or a clock time such as 10:15, not "{given}".')
    else:
        seconds = to_seconds(value)
    if abs(seconds - horizon.start) > limits.MAX_HORIZON:
        began = format_time(horizon.start, origin)
        raise InputError(f'The time "{given}" is too far from the start of the tasks, {began}.')
    return seconds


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


def _parsed(text: str) -> float | time | datetime | None:
    text = text.strip()
    with suppress(ValueError):
        if clock := re.fullmatch(r"(\d{1,2}):(\d\d)(?::(\d\d))?", text):
            return time(int(clock[1]), int(clock[2]), int(clock[3] or 0))
        return datetime.fromisoformat(text) if ":" in text else float(text)
    return None


def head_count_of(result: Result) -> int | None:
    """The one that the run was asked for, if any."""
    return int(count) if (count := result.parameters.get("workers")) else None


def new_events(
    instance: Instance,
    earlier: Sequence[Event],
    now: int,
    absent: Names,
    call: Names,
    delay: Amounts,
    overrun: Amounts,
    add: Amounts,
) -> list[Event]:
    """Delays come before new tasks, which are due now whatever else happened at their machine."""
    at, ids = to_minutes(now), new_task_ids(instance, earlier)
    gone, come = _names(absent), _names(call)
    if both := [name for name in gone if name in come]:
        raise InputError(f"{both[0]} cannot be both absent and called in.")
    return [
        *(Event("absent", at, worker=name) for name in gone),
        *(Event("call", at, worker=name) for name in come),
        *(Event("delay", at, machine=name, minutes=m) for name, m in _amounts("delay", delay)),
        *(Event("overrun", at, task=name, minutes=m) for name, m in _amounts("overrun", overrun)),
        *(Event("add", at, None, name, next(ids), m) for name, m in _amounts("new task", add)),
    ]


def _names(given: Names) -> list[str]:
    return [given] if isinstance(given, str) else list(dict.fromkeys(map(str, given)))


def _amounts(what: str, given: Amounts) -> list[tuple[str, float]]:
    found = []
    for name, value in given.items() if isinstance(given, Mapping) else given:
        try:
            seconds = to_seconds(float(value))
        except (ValueError, TypeError, OverflowError):
            seconds = -1
        if not (what == "new task") <= seconds <= limits.MAX_HORIZON:
            allowed = f"minutes, above 0 and up to {limits.MAX_HORIZON_DAYS} days"
            raise InputError(f'The {what} at {name} must be {allowed}, not "{value}".')
        found.append((str(name), to_minutes(seconds)))
    return found
