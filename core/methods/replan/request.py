"""Checks what `core.replan` is asked, and turns it into a time, events and a crew."""

import logging
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, time

from core.methods.replan.events import new_task_ids, new_worker_ids
from core.methods.replan.now import Moment, doubt, moment, other_reading, typed_minutes
from core.model import limits
from core.model.clock import format_time, to_minutes, to_seconds
from core.model.errors import InputError
from core.model.instance import Instance
from core.model.replan import Event, Replan
from core.model.result import Result

_notices = logging.getLogger("crewfit")

Names = str | Iterable[str]
Amounts = Mapping[str, float | str] | Iterable[tuple[str, float | str]]
"""Minutes by name. As pairs, a name may come twice."""


def time_of(instance: Instance, given: Moment | None, last: Replan | None) -> int:
    """In seconds. A notice questions a typed time that may have been misread."""
    before = to_seconds(last.now) if last else instance.horizon.start
    now = before if given is None else moment(instance, given, before)
    if last and now < before and (last.events or before > instance.horizon.start):
        times = (format_time(seconds, instance.origin) for seconds in (before, now))
        raise InputError("This plan was made at {}, so the time cannot be {}.".format(*times))
    if isinstance(given, str | time | datetime):
        text = given if isinstance(given, str) else ""
        if notice := doubt(instance, now) or other_reading(instance, text, now, before):
            _notices.warning("%s", notice)
    return now


def head_count_of(result: Result) -> int | None:
    """The one that the run was asked for, if any."""
    return int(count) if (count := result.parameters.get("workers")) else None


def head_count_within(instance: Instance, result: Result) -> int | None:
    """For the offer after a run without a plan, which may have asked for more than the roster."""
    count = head_count_of(result)
    return count and min(count, len(instance.workers))


def new_events(
    instance: Instance,
    earlier: Sequence[Event],
    now: int,
    absent: Names,
    call: Names,
    extra: Names,
    delay: Amounts,
    overrun: Amounts,
    add: Amounts,
) -> list[Event]:
    """Delays come before new tasks, which are due now whatever else happened at their machine."""
    at, ids = to_minutes(now), new_task_ids(instance, earlier)
    gone, come = _names(absent), _names(call)
    models, names = [extra] if isinstance(extra, str) else extra, new_worker_ids(instance, earlier)
    if both := [name for name in gone if name in come]:
        raise InputError(f"{both[0]} cannot be both absent and called in.")
    return [
        *(Event("absent", at, worker=name) for name in gone),
        *(Event("call", at, worker=name) for name in come),
        *(Event("extra", at, worker=next(names), like=str(model)) for model in models),
        *(Event("delay", at, machine=name, minutes=m) for name, m in _amounts("delay", delay)),
        *(Event("overrun", at, task=name, minutes=m) for name, m in _amounts("overrun", overrun)),
        *(
            Event("add", at, machine=name, task=next(ids), minutes=m)
            for name, m in _amounts("new task", add)
        ),
    ]


def _names(given: Names) -> list[str]:
    return [given] if isinstance(given, str) else list(dict.fromkeys(map(str, given)))


def _amounts(what: str, given: Amounts) -> list[tuple[str, float]]:
    found = []
    for name, value in given.items() if isinstance(given, Mapping) else given:
        try:
            minutes = typed_minutes(value) if isinstance(value, str) else float(value)
            seconds = -1 if minutes is None else to_seconds(minutes)
        except (ValueError, TypeError, OverflowError):
            seconds = -1
        least = 1 if what == "new task" else 0
        if not least <= seconds <= limits.MAX_HORIZON:
            allowed = f"minutes, above 0 and up to {limits.MAX_HORIZON_DAYS} days"
            raise InputError(f'The {what} at {name} must be {allowed}, not "{value}".')
        found.append((str(name), to_minutes(seconds)))
    return found
