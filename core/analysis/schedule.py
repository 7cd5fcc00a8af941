"""A plan as data frames. Times are minutes; `*_text` columns hold them as people read them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

import pandas as pd

from core.model.clock import MINUTE, format_minutes, format_time
from core.model.day import Day, days
from core.model.instance import Instance, Period, Task
from core.model.plan import Plan

ACTIVITY_COLUMNS = [
    "kind",
    "worker",
    "task",
    "machine",
    "label",
    "start",
    "end",
    "earliest",
    "latest",
]


def moment_text(instance: Instance, seconds: int) -> str:
    """For a table's cell, where "minute" is in the heading."""
    return format_time(seconds, instance.origin) if instance.origin else format_minutes(seconds)


def activities(instance: Instance, plan: Plan) -> pd.DataFrame:
    """A row for each task, walk and rest, and for the plan's longest break."""
    crew = days(instance, plan)
    rows = [row for day in crew for row in _day_activities(day)]
    idlest = max(crew, key=lambda day: day.longest_break.idle)
    if (pause := idlest.longest_break).idle > 0:
        note = f"Longest break, {format_minutes(pause.idle)} min"
        rows.append(
            ("break", idlest.worker.id, "", "", note, pause.start, pause.end - pause.walking, 0, 0)
        )
    return _with_texts(instance, rows)


def windows(instance: Instance, task_ids: Collection[str] | None = None) -> pd.DataFrame:
    """Tasks without a plan, each as if it started as early as it may."""
    tasks = instance.tasks if task_ids is None else [instance.task_by_id[name] for name in task_ids]
    ordered = sorted(tasks, key=lambda task: task.earliest)
    return _with_texts(
        instance, [_task_row("", t, t.earliest, t.earliest + t.duration) for t in ordered]
    )


def workloads(instance: Instance, plan: Plan) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "worker": day.worker.id,
            "tasks": len(day.visits),
            "workload": day.workload / MINUTE,
            "walking": day.walking / MINUTE,
            "longest_break": day.longest_break.idle / MINUTE,
            "utilisation": day.utilisation,
            "cost": day.worker.cost,
        }
        for day in sorted(days(instance, plan), key=lambda day: day.period.start)
    )


def keepers(instance: Instance, plan: Plan) -> pd.DataFrame:
    """For each machine, the worker who spends the most time on it."""
    spent: dict[str, Counter[str]] = defaultdict(Counter)
    for day in days(instance, plan):
        for visit in day.visits:
            spent[visit.task.machine][day.worker.id] += visit.end - visit.start
    return pd.DataFrame(
        {"machine": machine, "worker": worker, "share": time / times.total(), "workers": len(times)}
        for machine, times in ((machine, spent[machine]) for machine in in_natural_order(spent))
        for worker, time in times.most_common(1)
    )


def in_natural_order(names: Collection[str]) -> list[str]:
    """M2 comes before M10."""

    def key(name: str) -> tuple[str, int, str]:
        stem = name.rstrip("0123456789")
        return stem.casefold(), len(name) - len(stem), name

    return sorted(names, key=key)


def opening_view(instance: Instance, most_tasks: int, around: Collection[str] = ()) -> Period:
    """The horizon, or as much of it as holds so many tasks, near these tasks if any are named."""
    if len(instance.tasks) <= most_tasks:
        return instance.horizon
    tasks = sorted(instance.tasks, key=lambda task: task.earliest)
    centre = next((n for n, task in enumerate(tasks) if task.id in around), 0)
    first = min(max(0, centre - most_tasks // 2), len(tasks) - most_tasks)
    shown = tasks[first : first + most_tasks]
    return Period(shown[0].earliest, max(task.earliest + task.duration for task in shown))


Row = tuple[str, str, str, str, str, int, int, int, int]


def _task_row(worker: str, task: Task, start: int, end: int) -> Row:
    return (
        "task",
        worker,
        task.id,
        task.machine,
        ", ".join(filter(None, [task.label, task.skill and f"needs {task.skill}"])),
        start,
        end,
        task.earliest,
        task.latest,
    )


def _day_activities(day: Day) -> Iterator[Row]:
    worker, period = day.worker.id, day.period
    yield "shift", worker, "", "", "", period.start, period.end, 0, 0
    for visit, before in zip(day.visits, day.interludes, strict=False):
        # The walk is drawn as late as it can be, around any rest.
        left, until = before.walking, visit.start
        rests = [rest for rest in day.rests if before.start <= rest.start < before.end]
        for rest in (*reversed(rests), Period(before.start, before.start)):
            if walked := min(left, until - rest.end):
                yield (
                    "walk",
                    worker,
                    "",
                    "",
                    f"Walk to {visit.task.machine}",
                    until - walked,
                    until,
                    0,
                    0,
                )
            left, until = left - walked, rest.start
        yield _task_row(worker, visit.task, visit.start, visit.end)
    for rest in day.rests:
        yield "rest", worker, "", "", "Rest", rest.start, rest.end, 0, 0


def _with_texts(instance: Instance, rows: list[Row]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=ACTIVITY_COLUMNS)
    times = ACTIVITY_COLUMNS[-4:]
    texts = {time: moment_text(instance, time) for time in {t for row in rows for t in row[-4:]}}
    for column in times:
        frame[f"{column}_text"] = frame[column].map(texts)
    frame[times] = frame[times] / MINUTE
    return frame
