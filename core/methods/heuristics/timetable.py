"""A plan that the improvement heuristics can move tasks in."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Self

from core.engine.precedence import arcs_from
from core.model.day import days
from core.model.instance import Instance
from core.model.parts import Task
from core.model.plan import Assignment, Plan


@dataclass(frozen=True)
class Insertion:
    """A feasible place for a task, and the starts that change with it."""

    task: Task
    worker: str
    position: int
    starts: dict[str, int]
    gap: int
    """What section 4.2 of the thesis minimises: the latest start less the worker's arrival."""


class Timetable:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance = instance
        crew = days(instance, plan)
        self.routes = {day.worker.id: [visit.task for visit in day.visits] for day in crew}
        self.loads = {day.worker.id: day.workload for day in crew}
        self.periods = {day.worker.id: day.period for day in crew}
        self.starts = {row.task: row.start for row in plan.assignments}
        self.owners = {row.task: row.worker for row in plan.assignments}
        self._arcs_from = arcs_from(instance)
        self._arcs_into = defaultdict(list)
        for arc in chain.from_iterable(self._arcs_from.values()):
            self._arcs_into[arc.after.id].append(arc)

    def copy(self) -> Self:
        twin = copy(self)
        twin.routes = {worker: list(route) for worker, route in self.routes.items()}
        twin.loads, twin.starts = dict(self.loads), dict(self.starts)
        twin.owners = dict(self.owners)
        return twin

    def plan(self) -> Plan:
        rows = (Assignment(task, self.owners[task], start) for task, start in self.starts.items())
        return Plan(tuple(sorted(rows, key=lambda row: row.start)))

    def best_insertion(self, task: Task, workers: list[str]) -> Insertion | None:
        found = (option for worker in workers for option in self._insertions(task, worker))
        return min(found, key=lambda insertion: insertion.gap, default=None)

    def apply(self, insertion: Insertion) -> None:
        task, giver, taker = insertion.task, self.owners[insertion.task.id], insertion.worker
        del self.routes[giver][self._position(task)]
        self.routes[taker].insert(insertion.position, task)
        self.loads[giver] -= self._time(giver, task)
        self.loads[taker] += self._time(taker, task)
        self.owners[task.id] = taker
        self.starts |= insertion.starts
        if not self.routes[giver]:
            del self.routes[giver], self.loads[giver]

    def break_left(self, insertion: Insertion) -> int:
        """The break that opens where the task was."""
        giver, position = self.owners[insertion.task.id], self._position(insertion.task)
        before, after = self._at(giver, position - 1), self._at(giver, position + 1)
        return self._break(giver, before, after, insertion.starts)

    def longest_break_after(self, insertion: Insertion) -> int:
        """The longest break of the worker who takes the task."""
        route: list[Task | None] = [None, *self.routes[insertion.worker], None]
        route.insert(insertion.position + 1, insertion.task)
        return max(
            self._break(insertion.worker, a, b, insertion.starts) for a, b in pairwise(route)
        )

    def _insertions(self, task: Task, worker: str) -> Iterator[Insertion]:
        person, route = self.instance.worker_by_id[worker], self.routes[worker]
        work = person.time_for(task)
        if not person.may_do(task):
            return
        if person.max_work is not None and self.loads[worker] + work > person.max_work:
            return
        ready = task.earliest
        for arc in self._arcs_into[task.id]:
            ended = self.starts[arc.before.id] + self._time(self.owners[arc.before.id], arc.before)
            ready = max(ready, ended + arc.least)
        last = bisect_right(route, task.latest, key=lambda other: self.starts[other.id])
        for position in range(last, -1, -1):
            following = self._at(worker, position)
            if following and following.latest < ready + work:
                return
            arrival = self._arrival(worker, self._at(worker, position - 1), task, {})
            if starts := self._pushed(task, worker, position, max(ready, arrival)):
                yield Insertion(task, worker, position, starts, task.latest - arrival)

    def _pushed(self, moved: Task, taker: str, position: int, start: int) -> dict[str, int] | None:
        """The new starts if later tasks give way, or None if one of them cannot."""
        starts: dict[str, int] = {}
        demands = [(moved, start)]
        giver, old = self.owners[moved.id], self._position(moved)
        if (before := self._at(giver, old - 1)) and (after := self._at(giver, old + 1)):
            demands.insert(0, (after, self._arrival(giver, before, after, {})))
        while demands:
            task, start = demands.pop()
            if starts and start <= starts.get(task.id, self.starts[task.id]):
                continue
            worker = taker if task is moved else self.owners[task.id]
            end = start + self._time(worker, task)
            # If the pushes come round to the moved task again, it would have to follow itself.
            if start > task.latest or end > self.periods[worker].end or (starts and task is moved):
                return None
            starts[task.id] = start
            if following := self._successor(task, moved, taker, position):
                demands.append(
                    (following, end + self.instance.walk(task.machine, following.machine))
                )
            for arc in self._arcs_from[task.id]:
                demands.append((arc.after, end + arc.least))
        return starts

    def _successor(self, task: Task, moved: Task, taker: str, position: int) -> Task | None:
        """The next task of the same worker, once `moved` stands at its new place."""
        if task is moved:
            return self._at(taker, position)
        worker, index = self.owners[task.id], self._position(task) + 1
        if (worker, index) == (taker, position):
            return moved
        return self._at(worker, index + (self._at(worker, index) is moved))

    def _arrival(self, worker: str, before: Task | None, task: Task, new: dict[str, int]) -> int:
        if before is None:
            return self.periods[worker].start
        end = new.get(before.id, self.starts[before.id]) + self._time(worker, before)
        return end + self.instance.walk(before.machine, task.machine)

    def _break(self, worker: str, a: Task | None, b: Task | None, new: dict[str, int]) -> int:
        if b:
            return new.get(b.id, self.starts[b.id]) - self._arrival(worker, a, b, new)
        period = self.periods[worker]
        return period.end - self._arrival(worker, a, a, new) if a else period.length

    def _position(self, task: Task) -> int:
        route = self.routes[self.owners[task.id]]
        return bisect_left(route, self.starts[task.id], key=lambda other: self.starts[other.id])

    def _at(self, worker: str, position: int) -> Task | None:
        return self.routes[worker][position] if 0 <= position < len(self.routes[worker]) else None

    def _time(self, worker: str, task: Task) -> int:
        return self.instance.worker_by_id[worker].time_for(task)
