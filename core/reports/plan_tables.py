"""A plan as one list for programs, with every id and second."""

from collections.abc import Iterable, Iterator
from datetime import time, timedelta

from core.analysis.plant.names import partners
from core.formats.instance_tables import Moment, moment_writer
from core.formats.spreadsheets import Rows
from core.model.clock import DAY, since_midnight, to_minutes
from core.model.day import Day, Visit, days
from core.model.instance import Instance
from core.model.result import Result

HEADER = (
    "worker",
    "task",
    "machine",
    "label",
    "start",
    "end",
    "earliest",
    "latest",
    "walk before (min)",
    "with",
)
"""The last column names whom the worker meets, and is left out if no task is shared."""


def plan_rows(instance: Instance, result: Result) -> Rows:
    crew, at = days(instance, result.plan) if result.plan else [], wall_clock(instance)
    rows = [HEADER, *(row for day in crew for row in _day_rows(day, at))]
    return [*rows] if has_teams(crew) else [row[:-1] for row in rows]


def has_teams(crew: Iterable[Day]) -> bool:
    return any(len(visit.team) > 1 for day in crew for visit in day.visits)


def agenda(day: Day) -> list[tuple[Visit | None, tuple[int, int, int, int]]]:
    """The worker's visits, and None for each rest, with start, end, earliest and latest start."""
    visits = [(v, (v.start, v.end, v.task.earliest, v.task.latest)) for v in day.visits]
    rests = [
        (None, (rest.start, rest.end, rule.earliest, rule.latest))
        for rule, rest in zip(day.worker.rests_in_order, day.rests, strict=True)
    ]
    return sorted([*visits, *rests], key=lambda entry: entry[1][0])


def wall_clock(instance: Instance) -> Moment:
    """A worker reads 00:05, not 24:05, as long as that is unambiguous."""
    times = [instance.horizon.start, *(task.earliest for task in instance.tasks)]
    times += [rest.earliest for worker in instance.workers for rest in worker.rests]
    if isinstance(origin := instance.origin, time) and instance.horizon.length <= DAY:
        zero = since_midnight(origin)
        return lambda seconds: timedelta(seconds=(zero + seconds) % DAY)
    return moment_writer(instance.origin, times)


def _day_rows(day: Day, at: Moment) -> Iterator[tuple[object, ...]]:
    for visit, times in agenda(day):
        if visit is None:
            yield day.worker.id, None, None, "rest", *map(at, times), None, None
        else:
            task, walk = visit.task, to_minutes(visit.before.walking)
            meets = partners(day, visit) or None
            yield day.worker.id, task.id, task.machine, task.label, *map(at, times), walk, meets
