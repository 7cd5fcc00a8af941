"""A plan as one list for programs, with every id and second."""

from collections.abc import Iterator
from datetime import time, timedelta

from core.analysis.plant.names import partners
from core.formats.instance_tables import Moment, moment_writer
from core.formats.spreadsheets import Rows
from core.model.clock import DAY, since_midnight, to_minutes
from core.model.day import Day, days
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
    width = len(HEADER) - all(len(visit.team) == 1 for day in crew for visit in day.visits)
    return [row[:width] for row in (HEADER, *(row for day in crew for row in _day_rows(day, at)))]


def wall_clock(instance: Instance) -> Moment:
    """A worker reads 00:05, not 24:05, as long as that is unambiguous."""
    times = [instance.horizon.start, *(task.earliest for task in instance.tasks)]
    times += [rest.earliest for worker in instance.workers for rest in worker.rests]
    if isinstance(origin := instance.origin, time) and instance.horizon.length <= DAY:
        zero = since_midnight(origin)
        return lambda seconds: timedelta(seconds=(zero + seconds) % DAY)
    return moment_writer(instance.origin, times)


def _day_rows(day: Day, at: Moment) -> Iterator[tuple[object, ...]]:
    rows: list[tuple[int, tuple[object, ...]]] = []
    for visit in day.visits:
        task, walk = visit.task, to_minutes(visit.before.walking)
        times = map(at, (visit.start, visit.end, task.earliest, task.latest))
        meets = partners(day, visit) or None
        rows.append((visit.start, (task.id, task.machine, task.label, *times, walk, meets)))
    for rule, rest in zip(day.worker.rests_in_order, day.rests, strict=True):
        times = map(at, (rest.start, rest.end, rule.earliest, rule.latest))
        rows.append((rest.start, (None, None, "rest", *times, None, None)))
    return ((day.worker.id, *row) for _, row in sorted(rows, key=lambda row: row[0]))
