"""Teams, helpers, pins and refills for a generated plant.

Work is only added where its worker is idle if every task starts as early as it may. So there is
still a plan with one worker per machine.
"""

from bisect import bisect_left, insort
from collections.abc import Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import Any

from core.model import limits
from core.model.clock import MINUTE, to_seconds
from core.model.parameter import Parameter
from core.model.parts import Period, Task, Worker

PARAMETERS = (
    Parameter("crew_share", 0.0, "Share of tasks for two", "Where a neighbour is idle.", high=1),
    Parameter("helper_share", 0.0, "Share with a helper", "A helper may halve their time.", high=1),
    Parameter("pinned_share", 0.0, "Share of pinned tasks", "To the machine's own worker.", high=1),
    Parameter("refills", 0, "Refills", "Further tasks, while machines run.", high=limits.MAX_TASKS),
)
REFILL = 4 * MINUTE
NEIGHBOURS_ASKED, TRIES_FOR_A_REFILL = 12, 20


class Station:
    """A machine's tasks, and the worker who keeps it."""

    def __init__(self, worker: Worker, tasks: list[Task], horizon: Period) -> None:
        self.worker, self.tasks = worker, tasks
        self._shifts = worker.joined_shifts or (horizon,)
        self._load = sum(map(worker.time_for, tasks))
        self._busy = [(t.earliest, t.earliest + max(t.duration, worker.time_for(t))) for t in tasks]

    def take_on(self, start: int, work: int, walk: int) -> bool:
        """Book the worker for further work if they are idle then, with time to go and return."""
        leaves, back = start - walk, start + work + walk
        place = bisect_left(self._busy, (back,))
        rests = ((rest.earliest, rest.latest + rest.duration) for rest in self.worker.rests)
        if any(
            a < back and leaves < b for a, b in (*self._busy[max(0, place - 1) : place], *rests)
        ):
            return False
        if not any(shift.start <= start and start + work <= shift.end for shift in self._shifts):
            return False
        insort(self._busy, (leaves, back))
        self.add_load(work)
        return True

    def add_load(self, work: int) -> None:
        """The cap on work grows where it must."""
        self._load += work
        if self.worker.max_work is not None and self.worker.max_work < self._load:
            self.worker = replace(self.worker, max_work=self._load)


def add_floor_rules(stations: Sequence[Station], given: Mapping[str, Any], random: Random) -> None:
    """Change the stations' tasks in place. At the parameters' defaults, nothing changes."""

    def chosen(share: str) -> list[tuple[int, int]]:
        return random.sample(places, round(given[share] * len(places)))

    places = [(m, n) for m, station in enumerate(stations) for n in range(len(station.tasks))]
    wanted = round(given["crew_share"] * len(places))
    for m, n in random.sample(places, len(places)) if wanted else ():
        if wanted and _find_partner(stations, m, stations[m].tasks[n], to_seconds(given["travel"])):
            stations[m].tasks[n], wanted = replace(stations[m].tasks[n], crew=2), wanted - 1
    for m, n in chosen("helper_share"):
        task = stations[m].tasks[n]
        halved = MINUTE * -(-task.duration // (2 * MINUTE))
        stations[m].tasks[n] = replace(task, with_helper=halved)
    for m, n in chosen("pinned_share"):
        stations[m].tasks[n] = replace(stations[m].tasks[n], pinned=stations[m].worker.id)
    for _ in range(given["refills"]):
        for m, n in random.choices(places, k=TRIES_FOR_A_REFILL):
            if _add_refill(stations[m], stations[m].tasks[n], to_seconds(given["window"]), random):
                break


def _find_partner(stations: Sequence[Station], own: int, task: Task, walk: int) -> bool:
    for step in range(1, min(len(stations), NEIGHBOURS_ASKED + 1)):
        other = stations[(own + step) % len(stations)]
        if other.worker.may_serve(task.machine) and other.take_on(
            task.earliest, task.duration, walk
        ):
            stations[own].add_load(max(0, task.duration - stations[own].worker.time_for(task)))
            return True
    return False


def _add_refill(station: Station, after: Task, window: int, random: Random) -> bool:
    """Within an hour of that task's end, if the keeper is idle then."""
    start = after.earliest + after.duration + MINUTE * random.randrange(60)
    refill = Task("T", after.machine, start, start + window, REFILL, label="refill", occupies=False)
    if taken := station.take_on(start, station.worker.time_for(refill), 0):
        station.tasks.append(refill)
    return taken
