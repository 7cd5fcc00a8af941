"""The days of a plant: drawn from its routines, or cut from a task list of several days."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from itertools import islice, pairwise

from core.model.clock import DAY, HOUR, since_midnight, to_datetime
from core.model.instance import Instance
from core.model.parts import Period, Task, Worker
from core.plants.described import as_list, is_described, on_day

DayName = int | str
"""A date as in "2026-03-02", or without dates the day's number from 0."""
DayMakers = dict[DayName, Callable[[], Instance]]
"""For each day, a function that makes its instance."""
USUAL_DRAWN_DAYS = 20
FREE_NIGHT = 7
"""So many hours without work around midnight are a night off, even if the day has a longer lull."""


def day_count(instance: Instance) -> int:
    """On how many days tasks open. Days run from the first task, so a night shift is one day."""
    first = min(task.earliest for task in instance.tasks)
    return len({(task.earliest - first) // DAY for task in instance.tasks})


def spans_days(instance: Instance) -> bool:
    return day_count(instance) > 1


def has_many_days(instance: Instance) -> bool:
    return is_described(instance) or spans_days(instance)


def day_makers(instance: Instance, count: int | None = None, hour: int | None = None) -> DayMakers:
    """The first `count` days. Those of a list begin at the `hour`, by default `first_hour`."""
    if is_described(instance):
        drawn = range(instance.day, instance.day + (count or USUAL_DRAWN_DAYS))
        return {day: partial(on_day, instance, day) for day in drawn}
    hour = first_hour(instance) if hour is None else hour
    dated = islice(_tasks_by_day(instance, hour).items(), count)
    return {day: partial(_one_day, instance, tasks) for day, tasks in dated}


def first_hour(instance: Instance) -> int:
    """The hour at which a working day begins: midnight, or the daily pause of a plant that works
    at night. Counted by dates, such a plant would have each night cut in two.
    """
    origin = instance.origin
    if origin is None or not (isinstance(origin, datetime) or spans_days(instance)):
        return 0
    spans = [(task.earliest, task.latest + task.duration) for task in instance.tasks]
    shifts = {s for worker in instance.workers for s in worker.joined_shifts if s.length < DAY}
    busy = set[int]()
    for start, end in (*spans, *((shift.start, shift.end) for shift in shifts)):
        clock = since_midnight(to_datetime(start, origin))
        hours = range(clock // HOUR, (clock + min(DAY, end - start) - 1) // HOUR + 1)
        busy.update(hour % 24 for hour in hours)
    in_order = sorted(busy)
    pauses = [range(a + 1, b) for a, b in pairwise([*in_order, in_order[0] + 24])]
    longest, around_midnight = max(pauses, key=len), pauses[-1]
    if len(around_midnight) >= min(FREE_NIGHT, len(longest)):
        return 0
    return longest[len(longest) // 2]


def _tasks_by_day(instance: Instance, hour: int) -> dict[DayName, list[Task]]:
    """Days begin at the `hour`. A task belongs to the day on which its window opens."""
    origin, found = instance.origin, defaultdict[DayName, list[Task]](list)
    if not isinstance(origin, datetime) and not spans_days(instance):
        return {0: list(instance.tasks)}
    for task in instance.tasks:
        if isinstance(origin, datetime):
            opens = to_datetime(task.earliest, origin) - timedelta(hours=hour)
            found[opens.date().isoformat()].append(task)
        else:
            found[(task.earliest + since_midnight(origin) - hour * HOUR) // DAY].append(task)
    return dict(sorted(found.items()))


def overnight_work(instance: Instance, day: Instance) -> Instance | None:
    """The tasks of earlier days that may last into this day, together with this day's tasks that
    may overlap them. None if nothing lasts into it.
    """
    opens = min(task.earliest for task in day.tasks)
    before = [t for t in instance.tasks if t.earliest < opens < t.latest + t.duration]
    if not before:
        return None
    over = max(task.latest + task.duration for task in before)
    return _one_day(instance, [*before, *(task for task in day.tasks if task.earliest < over)])


def _one_day(instance: Instance, tasks: Sequence[Task]) -> Instance:
    """These tasks, with the workers, shifts and rests of their time."""
    if len(tasks) == len(instance.tasks):
        return instance
    slowest = min(instance.workers, key=lambda worker: worker.speed)
    ends = (t.latest + max(t.duration, slowest.time_for(t), t.with_helper or 0) for t in tasks)
    span = Period(min(task.earliest for task in tasks), max(ends))
    # Whole shifts are paid, and a rest that has begun is taken to its end.
    parts = [s for w in instance.workers for s in w.joined_shifts if s.length <= DAY]
    parts += [Period(r.earliest, r.latest + r.duration) for w in instance.workers for r in w.rests]
    parts = [span, *(part for part in parts if _overlap(part, span))]
    start = max(instance.horizon.start, min(part.start for part in parts))
    end = min(instance.horizon.end, max(part.end for part in parts))
    horizon = Period(start, end) if start < end else instance.horizon
    pinned = {task.pinned for task in tasks}
    workers = [
        present or worker
        for worker in instance.workers
        if (present := _on_the_day(worker, span, horizon)) or worker.id in pinned
    ]
    if not workers:  # nobody is on shift, which the solver will say
        return replace(as_list(instance), tasks=tuple(tasks))
    return replace(
        as_list(instance),
        tasks=tuple(tasks),
        workers=tuple(workers),
        horizon=horizon,
        fitted=None if instance.has_horizon else horizon,
    )


def _on_the_day(worker: Worker, span: Period, horizon: Period) -> Worker | None:
    """The worker with only this day's shifts and rests, or None if they have the day off."""
    shifts = [shift for shift in worker.joined_shifts if _overlap(shift, span)]
    if worker.joined_shifts and not shifts:
        return None
    if not shifts and not worker.rests:
        return worker
    within = [Period(max(s.start, horizon.start), min(s.end, horizon.end)) for s in shifts]
    rests = tuple(
        rest
        for rest in worker.rests
        for period in within or [horizon]
        if period.start <= rest.earliest and rest.latest + rest.duration <= period.end
    )
    return replace(worker, shift=None, shifts=tuple(shifts) or None, rests=rests)


def _overlap(a: Period, b: Period) -> bool:
    return a.start < b.end and b.start < a.end
