"""A plan as rows: one list, or a summary and a printable sheet for each worker."""

from collections.abc import Iterator
from datetime import time, timedelta

from core.formats.instance_tables import Moment, moment_writer
from core.formats.spreadsheets import Rows, to_workbook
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
)
WORKLOAD_HEADER = (
    "worker",
    "tasks",
    "workload (min)",
    "walking (min)",
    "longest break (min)",
    "utilisation (%)",
    "cost",
)


def plan_rows(instance: Instance, result: Result) -> Rows:
    at = _clock(instance)
    return [HEADER, *(row for day in _crew(instance, result) for row in _day_rows(day, at))]


def plan_workbook(instance: Instance, result: Result) -> bytes:
    crew, at = _crew(instance, result), _clock(instance)
    facts = [
        ("instance", instance.name),
        ("method", result.method),
        ("seed", result.seed),
        ("status", result.status),
        ("workers", len(crew)),
        ("cost", result.metrics and result.metrics.cost),
        ("lower bound on cost", result.cost_bound),
        ("note", result.message),
    ]
    sheets: dict[str, Rows] = {
        "Summary": [WORKLOAD_HEADER, *map(_workload_row, crew), (), *facts],
        "Plan": plan_rows(instance, result),
    }
    titles = {"Summary": f"Plan for {instance.name}" if instance.name else "Plan"}
    for day in crew:
        name = day.worker.id
        while name in sheets:
            name += " "
        sheets[name] = [HEADER[1:], *(row[1:] for row in _day_rows(day, at))]
        titles[name] = f"Tasks of {day.worker.id}"
    return to_workbook(sheets, titles)


def _crew(instance: Instance, result: Result) -> list[Day]:
    return days(instance, result.plan) if result.plan else []


def _clock(instance: Instance) -> Moment:
    """A worker reads 00:05, not 24:05, as long as that is unambiguous."""
    times = [instance.horizon.start, *(task.earliest for task in instance.tasks)]
    times += [rest.earliest for worker in instance.workers for rest in worker.rests]
    if isinstance(origin := instance.origin, time) and instance.horizon.length <= DAY:
        zero = since_midnight(origin)
        return lambda seconds: timedelta(seconds=(zero + seconds) % DAY)
    return moment_writer(instance.origin, times)


def _day_rows(day: Day, at: Moment) -> Iterator[tuple[object, ...]]:
    rows: list[tuple[int, tuple[object, ...]]] = []
    for visit, before in zip(day.visits, day.interludes, strict=False):
        task = visit.task
        times = map(at, (visit.start, visit.end, task.earliest, task.latest))
        rows.append(
            (visit.start, (task.id, task.machine, task.label, *times, to_minutes(before.walking)))
        )
    for rule, rest in zip(day.worker.rests_in_order, day.rests, strict=True):
        times = map(at, (rest.start, rest.end, rule.earliest, rule.latest))
        rows.append((rest.start, (None, None, "rest", *times, None)))
    return ((day.worker.id, *row) for _, row in sorted(rows, key=lambda row: row[0]))


def _workload_row(day: Day) -> tuple[object, ...]:
    lengths = map(to_minutes, (day.workload, day.walking, day.longest_break.idle))
    return (
        day.worker.id,
        len(day.visits),
        *lengths,
        round(100 * day.utilisation, 1),
        day.worker.cost,
    )
