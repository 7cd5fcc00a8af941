"""The plain scheduler: earliest starts for given routes, in Python and on the model's own values.

The baseline, the thesis's heuristics and warm starts use it, and tests hold the kernels against it.
"""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from core.engine.calendar import calendar_of
from core.engine.precedence import arcs_from
from core.engine.records import UNLIMITED
from core.model.instance import Instance
from core.model.parts import Period, Task, Worker
from core.model.plan import Assignment, Plan, RestTaken

_START, _END = attrgetter("start"), attrgetter("end")


class Departure(NamedTuple):
    """A worker left this machine at this moment, and has since spent so long `resting`."""

    machine: str
    moment: int
    resting: int = 0


def earliest_start(
    instance: Instance,
    shifts: Sequence[Period],
    task: Task,
    work: int,
    not_before: int,
    departure: Departure | None = None,
) -> int:
    """When a worker can be at the task with time for its `work` in one shift, or UNLIMITED."""
    if len(shifts) > 1:
        shifts = shifts[bisect_left(shifts, not_before + work, key=_END) :]
    for shift in shifts:
        start = not_before if not_before > shift.start else shift.start
        if departure and departure.moment > shift.start:  # nobody walks between two shifts
            walk = instance.walk(departure.machine, task.machine)
            start = max(start, departure.moment + departure.resting + walk)
        if start + work <= shift.end:
            return start
    return UNLIMITED


def earliest_plan(instance: Instance, plan: Plan) -> Plan:
    """The same routes with every task and rest as early as it can be.

    The given starts only say what comes first, and in which shift. A rest also goes ahead of a task
    that would make it miss its window. The result may break rules, so it needs a check.
    """
    rest_starts, teams = defaultdict(list), defaultdict(list)
    for rest in sorted(plan.rests, key=_START):
        rest_starts[rest.worker].append(rest.start)
    routes = {
        name: _Route(instance, instance.worker_by_id[name], rest_starts[name])
        for name in dict.fromkeys(row.worker for row in plan.assignments)
    }
    for row in sorted(plan.assignments, key=_START):
        teams[row.task, row.start].append(routes[row.worker])

    arcs, released, rows = arcs_from(instance), dict[str, int](), []
    for (name, given_start), team in teams.items():
        task = instance.task_by_id[name]
        work = task.time_for([route.worker for route in team])
        start = max(task.earliest, released.get(name, task.earliest))
        # Waiting for one member may take another past a pause, so ask until all agree.
        while (agreed := max(r.arrival(task, work, start, given_start) for r in team)) > start:
            start = agreed
        for arc in arcs[name]:
            ready = start + work + arc.least
            released[arc.after.id] = max(ready, released.get(arc.after.id, ready))
        for route in team:
            route.free, route.departure = start + work, Departure(task.machine, start + work)
            rows.append(Assignment(name, route.worker.id, start))
    rests = [rest for route in routes.values() for rest in route.finish()]
    return Plan(tuple(sorted(rows, key=_START)), tuple(rests))


class _Route:
    """One worker's progress through their tasks and rests."""

    def __init__(self, instance: Instance, worker: Worker, given_rests: Sequence[int]) -> None:
        self.instance, self.worker = instance, worker
        calendar, self._shifts = calendar_of(instance, worker), instance.working_periods(worker)
        self.free = calendar.arrives
        self.departure: Departure | None = None
        rests = (pause for pause in calendar.pauses if not pause.off)
        self._to_take = deque(zip(rests, given_rests, strict=False))
        self._taken: list[RestTaken] = []

    def arrival(self, task: Task, work: int, not_before: int, given_start: int) -> int:
        """The worker's earliest start of the task. Any rests that come first are taken."""
        opens = max((s.start for s in self._shifts if s.start <= given_start), default=not_before)
        while True:
            free = max(not_before, opens, self.free)
            start = earliest_start(self.instance, self._shifts, task, work, free, self.departure)
            if not self._to_take:
                return start
            rest, given_rest = self._to_take[0]
            if given_rest > given_start and start + work <= rest.latest:
                return start
            self._rest()

    def finish(self) -> list[RestTaken]:
        while self._to_take:
            self._rest()
        return self._taken

    def _rest(self) -> None:
        rest, _ = self._to_take.popleft()
        start = max(rest.earliest, self.free)
        self._taken.append(RestTaken(self.worker.id, start))
        self.free = start + rest.duration
        if self.departure:
            resting = self.departure.resting + rest.duration
            self.departure = self.departure._replace(resting=resting)
