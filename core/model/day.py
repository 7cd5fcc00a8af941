"""A plan as each worker lives it. The checker, the metrics and the charts all read this view."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from core.model.instance import Instance
from core.model.parts import Period, Task, Worker
from core.model.plan import Assignment, Plan

_START = attrgetter("start")
_new = tuple.__new__
"""Calling this makes a named tuple in half the time, which shows in a pass over 30,000 tasks."""


class Interlude(NamedTuple):
    """The time within a shift before a worker's first task, between two, or after the last."""

    start: int
    end: int
    walking: int
    resting: int

    @property
    def idle(self) -> int:
        """The length of the break. It is negative if the worker cannot arrive in time."""
        return self.end - self.start - self.walking - self.resting


class Visit(NamedTuple):
    """A task as one worker does it."""

    task: Task
    start: int
    end: int
    team: tuple[Worker, ...]
    """All who do it, this worker included."""
    before: Interlude


@dataclass(frozen=True, slots=True)
class Day:
    """One worker's part of a plan, over all their shifts."""

    worker: Worker
    periods: tuple[Period, ...]
    """The shifts, as far as they lie within the horizon."""
    visits: tuple[Visit, ...]
    rests: tuple[Period, ...]
    closings: tuple[Interlude, ...]
    """For each period, what is left of it after its last task."""

    @property
    def period(self) -> Period:
        """From the start of the first shift to the end of the last."""
        return Period(self.periods[0].start, self.periods[-1].end)

    @property
    def workload(self) -> int:
        return sum([visit.end - visit.start for visit in self.visits])

    @property
    def walking(self) -> int:
        return sum([visit.before.walking for visit in self.visits])

    @property
    def longest_break(self) -> Interlude:
        interludes = [*[visit.before for visit in self.visits], *self.closings]
        idle = [end - start - walking - resting for start, end, walking, resting in interludes]
        return interludes[idle.index(max(idle))]

    @property
    def utilisation(self) -> float:
        """Work and walking as a share of the whole shifts, even if the horizon cuts one short."""
        span = self.period
        shifts = [s for s in self.worker.joined_shifts if s.start < span.end and span.start < s.end]
        return (self.workload + self.walking) / sum(shift.length for shift in shifts or [span])


def teams(instance: Instance, plan: Plan) -> dict[str, tuple[Worker, ...]]:
    """Who does each task."""
    alone = {worker.id: (worker,) for worker in instance.workers}
    found: dict[str, tuple[Worker, ...]] = {row.task: alone[row.worker] for row in plan.assignments}
    if len(found) < len(plan.assignments):
        found = dict.fromkeys(found, ())
        for row in plan.assignments:
            found[row.task] += alone[row.worker]
    return found


def days(instance: Instance, plan: Plan) -> list[Day]:
    """The days of the workers who have tasks, in the order of the roster."""
    rows, rest_starts, team_of = defaultdict(list), defaultdict(list), teams(instance, plan)
    for row in sorted(plan.assignments, key=_START):
        rows[row.worker].append(row)
    for rest in plan.rests:
        rest_starts[rest.worker].append(rest.start)
    return [
        _day(instance, worker, rows[worker.id], team_of, sorted(rest_starts[worker.id]))
        for worker in instance.workers
        if worker.id in rows
    ]


def _day(
    instance: Instance,
    worker: Worker,
    rows: list[Assignment],
    team_of: dict[str, tuple[Worker, ...]],
    rest_starts: list[int],
) -> Day:
    periods = instance.working_periods(worker)
    rests = tuple(
        Period(start, start + rest.duration)
        for rest, start in zip(worker.rests_in_order, rest_starts, strict=False)
    )

    def resting(start: int, end: int) -> int:
        return sum(max(0, min(rest.end, end) - max(rest.start, start)) for rest in rests)

    cuts = [bisect_left(rows, period.end, key=_START) for period in periods[:-1]]
    task_by_id, walk, visits, closings = instance.task_by_id, instance.walk, [], []
    for period, (first, stop) in zip(periods, pairwise([0, *cuts, len(rows)]), strict=True):
        free, place = period.start, None
        for row in rows[first:stop]:
            task, team, start = task_by_id[row.task], team_of[row.task], row.start
            way = 0 if place is None else walk(place, task.machine)
            before = _new(Interlude, (free, start, way, resting(free, start) if rests else 0))
            free, place = start + task.time_for(team), task.machine
            visits.append(_new(Visit, (task, start, free, team, before)))
        closings.append(Interlude(free, period.end, 0, resting(free, period.end)))
    return Day(worker, periods, tuple(visits), rests, tuple(closings))
