"""A plan as each worker lives it. The checker, the metrics and the charts all read this view."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from core.model.instance import Instance, Period, Task, Worker
from core.model.plan import Plan


class Visit(NamedTuple):
    """A task as it is done."""

    task: Task
    start: int
    end: int


class Interlude(NamedTuple):
    """The time before a worker's first task, between two tasks, or after the last."""

    start: int
    end: int
    walking: int
    resting: int

    @property
    def idle(self) -> int:
        """The length of the break. It is negative if the worker cannot arrive in time."""
        return self.end - self.start - self.walking - self.resting


@dataclass(frozen=True, slots=True)
class Day:
    """One worker's part of a plan. `interludes[i]` comes just before `visits[i]`."""

    worker: Worker
    period: Period
    visits: tuple[Visit, ...]
    rests: tuple[Period, ...]
    interludes: tuple[Interlude, ...]

    @property
    def workload(self) -> int:
        return sum(visit.end - visit.start for visit in self.visits)

    @property
    def walking(self) -> int:
        return sum(interlude.walking for interlude in self.interludes)

    @property
    def longest_break(self) -> Interlude:
        return max(self.interludes, key=lambda interlude: interlude.idle)

    @property
    def utilisation(self) -> float:
        """A share of the whole shift, also where the horizon cuts it short."""
        return (self.workload + self.walking) / (self.worker.shift or self.period).length


def days(instance: Instance, plan: Plan) -> list[Day]:
    """The days of the workers who have tasks, in the order of the roster."""
    visits, rest_starts = defaultdict(list), defaultdict(list)
    for row in sorted(plan.assignments, key=lambda row: row.start):
        task = instance.task_by_id[row.task]
        end = row.start + instance.worker_by_id[row.worker].time_for(task)
        visits[row.worker].append(Visit(task, row.start, end))
    for rest in plan.rests:
        rest_starts[rest.worker].append(rest.start)
    return [
        _day(instance, worker, visits[worker.id], sorted(rest_starts[worker.id]))
        for worker in instance.workers
        if worker.id in visits
    ]


def _day(instance: Instance, worker: Worker, visits: list[Visit], rest_starts: list[int]) -> Day:
    period = instance.working_period(worker)
    rests = tuple(
        Period(start, start + rest.duration)
        for rest, start in zip(worker.rests_in_order, rest_starts, strict=False)
    )

    def interlude(start: int, end: int, walking: int) -> Interlude:
        resting = sum(max(0, min(r.end, end) - max(r.start, start)) for r in rests) if rests else 0
        return Interlude(start, end, walking, resting)

    interludes, free, place = [], period.start, visits[0].task.machine
    for visit in visits:
        interludes.append(interlude(free, visit.start, instance.walk(place, visit.task.machine)))
        free, place = visit.end, visit.task.machine
    interludes.append(interlude(free, period.end, 0))
    return Day(worker, period, tuple(visits), rests, tuple(interludes))
