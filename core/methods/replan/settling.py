"""Turns the search's routes into a plan, in which tasks and rests keep their starts if they can.

The routes have everything as early as possible. Going back from the end of the day, each task and
rest moves up to its old start, as far as that makes nothing late and keeps every rule.
"""

from collections import defaultdict
from itertools import repeat

from core.engine.calendar import earliest_pause_starts
from core.engine.records import NONE, UNLIMITED
from core.methods.replan.search import ReplanSearch
from core.methods.replan.situation import Situation, WorkerNow
from core.model.plan import Assignment, Plan, RestTaken


class _BackwardRoute:
    """One worker's day, which is settled from its end backwards."""

    def __init__(self, person: WorkerNow) -> None:
        self.person, self.rests = person, list[int]()
        self.unsettled = len(person.calendar.pauses)
        self.next_start = UNLIMITED
        """Of the task or pause that was settled last."""
        self.next_machine: str | None = None
        self.next_task_less_rests = UNLIMITED

    def settle_pauses(self, first: int, free: int) -> None:
        """Those from the `first` on, which follow a task that ends at `free` at the soonest."""
        pauses = self.person.calendar.pauses[first : self.unsettled]
        soonest = earliest_pause_starts(pauses, repeat(free))
        olds = self.person.old_pause_starts[first : self.unsettled]
        for pause, start, old in reversed(list(zip(pauses, soonest, olds, strict=True))):
            if old is not None:
                start = max(start, min(old, pause.latest, self.next_start - pause.duration))
            self.next_start = start
            self.next_task_less_rests -= pause.duration
            if pause.off:
                self.next_machine = None
            else:
                self.rests.append(start)
        self.unsettled = first


def settle(situation: Situation, search: ReplanSearch | None) -> Plan:
    """The past, and the search's best plan for the rest if anything is left to plan."""
    routes = {name: _BackwardRoute(person) for name, person in situation.people.items()}
    rows = [*situation.past, *(reversed(_future(search, routes)) if search else ())]
    busy, rests = {row.worker for row in rows}, list[RestTaken]()
    for name, route in routes.items():
        if name in busy:
            route.settle_pauses(0, route.person.calendar.arrives)
            starts = (*route.person.rested, *reversed(route.rests))
            rests += (RestTaken(name, start) for start in starts)
    return Plan(tuple(sorted(rows, key=lambda row: row.start)), tuple(rests))


def _future(search: ReplanSearch, routes: dict[str, _BackwardRoute]) -> list[Assignment]:
    search.restore_rests()
    remainder, nodes = search.remainder, search.nodes
    instance, teams = remainder.situation.instance, defaultdict(list)
    first_pauses = remainder.problem.workers["pauses_from"].tolist()
    for task, owner, pause in zip(
        remainder.seats["task"].tolist(),
        nodes["owner"].tolist(),
        nodes["pause"].tolist(),
        strict=False,
    ):
        if NONE not in (task, owner):
            route = routes[remainder.people[owner].worker.id]
            teams[task].append((route, pause - first_pauses[owner]))
    starts, ends = nodes["start"].tolist(), nodes["end"].tolist()
    rows, next_on_machine = [], dict[str, int]()
    for number in sorted(teams, key=starts.__getitem__, reverse=True):
        task, start, work = remainder.tasks[number], starts[number], ends[number] - starts[number]
        last_end = (
            next_on_machine.get(task.machine, UNLIMITED) - task.run if task.occupies else UNLIMITED
        )
        for route, pause in teams[number]:
            route.settle_pauses(pause, ends[number])
            last_end = min(last_end, route.next_start, route.person.calendar.closes)
            if route.next_machine is not None:
                walk = instance.walk(task.machine, route.next_machine)
                last_end = min(last_end, route.next_task_less_rests - walk)
        old = remainder.situation.old_starts.get(task.id, start)
        start = max(start, min(old, task.latest, last_end - work))
        if task.occupies:
            next_on_machine[task.machine] = start
        for route, _ in reversed(teams[number]):
            route.next_start = route.next_task_less_rests = start
            route.next_machine = task.machine
            rows.append(Assignment(task.id, route.person.worker.id, start))
    return rows
