"""A plan as data frames. Times are minutes; `*_text` columns hold them as people read them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import zip_longest
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from core.analysis.plant.names import in_natural_order, partners, task_title
from core.analysis.plant.roster import crew_ids
from core.model.clock import MINUTE, format_minutes, format_time
from core.model.day import Day, days
from core.model.instance import Instance
from core.model.parts import Period, Task
from core.model.plan import Plan

TIMES = ["start", "end", "earliest", "latest"]


class Activity(NamedTuple):
    """A bar of a chart or a line of a list. What does not apply to its kind stays empty."""

    kind: str
    start: int
    end: int
    worker: str = ""
    machine: str = ""
    label: str = ""
    task: str = ""
    earliest: int = 0
    latest: int = 0
    partners: str = ""
    """Whom the worker meets for a task for several."""
    what: str = ""
    """The task as the floor calls it, without its machine and time."""


def activities(instance: Instance, plan: Plan) -> pd.DataFrame:
    """Rows for workers, of the kinds "shift", "task", "walk", "rest" and the longest "break"."""
    crew = days(instance, plan)
    rows = [row for day in crew for row in _day_activities(instance, day)]
    idlest = max(crew, key=lambda day: day.longest_break.idle)
    if (pause := idlest.longest_break).idle > 0:
        note = f"Longest break, {format_minutes(pause.idle)} min"
        end = pause.end - pause.walking
        rows.append(Activity("break", pause.start, end, idlest.worker.id, label=note))
    return _with_texts(instance, rows)


def machine_states(instance: Instance, plan: Plan) -> pd.DataFrame:
    """The machines' view, with a row for each task, whose `worker` is its whole team.

    Its kind is "task", or "aside" if it does not occupy the machine. After a task with a run time,
    the machine is "running" and then "standing" until its next task. Of the time after other
    tasks nothing is known, so it has no row.
    """
    visits = {visit.task.id: visit for day in days(instance, plan) for visit in day.visits}
    served = {}
    for name, visit in visits.items():
        team = "+".join(in_natural_order([worker.id for worker in visit.team]))
        served[name] = _task_row(instance, visit.task, visit.start, visit.end, team)
    return _with_texts(instance, _machine_rows(instance, served))


def windows(instance: Instance, task_ids: Collection[str] | None = None) -> pd.DataFrame:
    """Tasks without a plan, each as if it started as early as it may."""
    tasks = instance.tasks if task_ids is None else [instance.task_by_id[name] for name in task_ids]
    ordered = sorted(tasks, key=lambda task: task.earliest)
    return _with_texts(
        instance, [_task_row(instance, t, t.earliest, t.earliest + t.duration) for t in ordered]
    )


def unplanned_states(instance: Instance, until: int) -> pd.DataFrame:
    """`machine_states` for the tasks due by then, each as if it started as early as it may."""
    due = (task for task in instance.tasks if task.earliest <= until)
    served = {t.id: _task_row(instance, t, t.earliest, t.earliest + t.duration) for t in due}
    return _with_texts(instance, _machine_rows(instance, served))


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


def workers_busy(activities: pd.DataFrame, period: Period, steps: int) -> pd.DataFrame:
    """For so many equal steps of the period, the mean number of workers in each kind of activity.

    The columns are `start` and `end`, "task", "walk" and "rest", and "shift" for all who are there.
    """
    edges = np.linspace(period.start / MINUTE, period.end / MINUTE, steps + 1)
    frame = pd.DataFrame({"start": edges[:-1], "end": edges[1:]})
    for kind in ("task", "walk", "rest", "shift"):
        own = activities[activities["kind"] == kind]
        spent = _time_since(own["start"], edges) - _time_since(own["end"], edges)
        frame[kind] = (np.diff(spent) / np.diff(edges)).round(3)
    return frame


def _time_since(moments: pd.Series, edges: NDArray[np.float64]) -> NDArray[np.float64]:
    """For each edge, the summed time since all the moments that lie before it."""
    ordered = np.sort(moments.to_numpy(float))
    before = np.searchsorted(ordered, edges)
    return np.asarray(before * edges - np.concatenate([[0], ordered.cumsum()])[before])


def main_workers(instance: Instance, plan: Plan) -> pd.DataFrame:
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


def most_on_shift(instance: Instance, plan: Plan) -> int:
    """How many of the plan's workers are present at one time."""
    crew = (instance.worker_by_id[name] for name in crew_ids(plan))
    periods = [period for worker in crew for period in instance.working_periods(worker)]
    return max(sum(p.start <= t < p.end for p in periods) for t in {p.start for p in periods})


def opening_view(instance: Instance, most_tasks: int) -> Period:
    """The horizon, or as much of it as holds so many tasks."""
    if len(instance.tasks) <= most_tasks:
        return instance.horizon
    shown = sorted(instance.tasks, key=lambda task: task.earliest)[:most_tasks]
    return Period(shown[0].earliest, max(task.earliest + task.duration for task in shown))


def _task_row(
    instance: Instance, task: Task, start: int, end: int, worker: str = "", meets: str = ""
) -> Activity:
    notes = (
        task.label,
        task.skill and f"needs {task.skill}",
        task.crew > 1 and not worker and f"takes {task.crew} people",
        task.pinned and f"pinned to {task.pinned}",
    )
    return Activity(
        "task",
        start,
        end,
        worker=worker,
        machine=task.machine,
        label=", ".join(note for note in notes if note),
        task=task.id,
        earliest=task.earliest,
        latest=task.latest,
        partners=meets,
        what=task_title(instance, task),
    )


def _machine_rows(instance: Instance, served: dict[str, Activity]) -> list[Activity]:
    rows = [
        row if instance.task_by_id[name].occupies else row._replace(kind="aside")
        for name, row in served.items()
    ]
    for machine, tasks in instance.sequences.items():
        for task, following in zip_longest(tasks, tasks[1:]):
            if task.run and task.id in served:
                end = served[task.id].end
                ready = end + task.run
                note = f"Runs for {format_minutes(task.run)} min"
                rows.append(Activity("running", end, ready, machine=machine, label=note))
                if following and (then := served.get(following.id)) and then.start > ready:
                    note = f"Stands for {format_minutes(then.start - ready)} min"
                    rows.append(
                        Activity("standing", ready, then.start, machine=machine, label=note)
                    )
    return rows


def _day_activities(instance: Instance, day: Day) -> Iterator[Activity]:
    worker = day.worker.id
    for period in day.periods:
        yield Activity("shift", period.start, period.end, worker)
    for visit in day.visits:
        before = visit.before
        # The walk is drawn as late as it can be, around any rest.
        left, until = before.walking, visit.start
        rests = [rest for rest in day.rests if before.start <= rest.start < before.end]
        for rest in (*reversed(rests), Period(before.start, before.start)):
            if walked := min(left, until - rest.end):
                note = f"Walk to {visit.task.machine}"
                yield Activity("walk", until - walked, until, worker, label=note)
            left, until = left - walked, rest.start
        yield _task_row(instance, visit.task, visit.start, visit.end, worker, partners(day, visit))
    for rest in day.rests:
        yield Activity("rest", rest.start, rest.end, worker, label="Rest", what="Rest")


def _with_texts(instance: Instance, rows: list[Activity]) -> pd.DataFrame:
    frame = pd.DataFrame(rows, columns=list(Activity._fields))
    texts = {t: moment_text(instance, t) for t in set(frame[TIMES].to_numpy().ravel().tolist())}
    for column in TIMES:
        frame[f"{column}_text"] = frame[column].map(texts)
    frame[TIMES] = frame[TIMES] / MINUTE
    return frame


def moment_text(instance: Instance, seconds: int) -> str:
    """For a table's cell, where "minute" is in the heading."""
    return format_time(seconds, instance.origin) if instance.origin else format_minutes(seconds)
