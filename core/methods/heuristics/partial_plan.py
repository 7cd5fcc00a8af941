"""A plan under every rule, built by putting one worker at a time on a task or a rest.

Everything starts as early as it can. When a worker joins, what follows is pushed later as far as
it must be, and if anything then misses its window, the change is undone.
"""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import count, pairwise

from core.engine.reference import Departure, earliest_start
from core.model.instance import Instance
from core.model.parts import Rest, Task, Worker
from core.model.plan import Assignment, Plan, RestTaken

PLACES_TRIED = 6
"""In a worker's day, on each side of where a task would stand by its present start."""


@dataclass(eq=False, slots=True)
class Slot:
    """A task or a rest, with its present start and length, and who is on it so far."""

    what: Task | Rest
    start: int
    length: int
    team: list[Worker] = field(default_factory=list)
    waits_for: list[tuple["Slot", int]] = field(default_factory=list)
    """What it must follow, whoever does it, each with the least lag after its end."""
    holds_up: list["Slot"] = field(default_factory=list)
    before: dict[str, "Slot | None"] = field(default_factory=dict)
    """For each member of the team, what comes just before it in their day."""
    after: dict[str, "Slot | None"] = field(default_factory=dict)

    @property
    def end(self) -> int:
        return self.start + self.length

    def must_follow(self, other: "Slot", lag: int = 0) -> None:
        """For new slots. The other one's own precedences must be stated first."""
        self.waits_for.append((other, lag))
        other.holds_up.append(self)
        self.start = max(self.start, other.end + lag)


class PartialPlan:
    def __init__(self, instance: Instance, crew: Iterable[Worker]) -> None:
        self.instance = instance
        self._days: dict[str, list[Slot]] = {}
        self._loads: dict[str, int] = {}
        self._periods = {worker.id: instance.working_periods(worker) for worker in crew}

    def join(self, slot: Slot, worker: Worker, *, push: bool = True) -> bool:
        """Put the worker on it if that breaks no rule. Without `push`, no other slot may move."""
        day = self._days.setdefault(worker.id, [])
        work = slot.length if isinstance(slot.what, Task) else 0
        barred = isinstance(slot.what, Task) and not worker.may_serve(slot.what.machine)
        if barred or not self._has_room(worker, work):
            return False
        slot.team.append(worker)
        for place in self._places(slot, day):
            before = day[place - 1] if place else None
            after = day[place] if place < len(day) else None
            _link(worker, before, slot, after)
            if self._settle(slot, push):
                day.insert(place, slot)
                self._loads[worker.id] = self._loads.get(worker.id, 0) + work
                return True
            _link(worker, before, after)
        slot.team.pop()
        return False

    def lengthen(self, slot: Slot, length: int) -> bool:
        """Give a task more time if that breaks no rule."""
        more = length - slot.length
        if all(self._has_room(worker, more) for worker in slot.team):
            slot.length += more
            if self._settle(slot, push=True):
                for worker in slot.team:
                    self._loads[worker.id] += more
                return True
            slot.length -= more
        return False

    def plan(self) -> Plan:
        """A worker who has no task takes no rest."""
        rows, rests = [], []
        for name, day in self._days.items():
            for slot in day if self._loads.get(name) else ():
                if isinstance(slot.what, Task):
                    rows.append(Assignment(slot.what.id, name, slot.start))
                else:
                    rests.append(RestTaken(name, slot.start))
        return Plan(tuple(rows), tuple(rests))

    def _has_room(self, worker: Worker, work: int) -> bool:
        return worker.max_work is None or self._loads.get(worker.id, 0) + work <= worker.max_work

    def _places(self, slot: Slot, day: list[Slot]) -> Iterator[int]:
        """Places in the day that the windows allow: first those that push nothing ahead."""
        own = bisect_right(day, slot.start, key=lambda other: other.start)
        for place in range(own, min(len(day), own + PLACES_TRIED) + 1):
            if place and day[place - 1].end > slot.what.latest:
                break
            if place == len(day) or day[place].what.latest >= slot.end:
                yield place
        for place in range(own - 1, max(0, own - PLACES_TRIED) - 1, -1):
            if day[place].what.latest < slot.end:
                break
            yield place

    def _settle(self, changed: Slot, push: bool) -> bool:
        """Push what must follow the changed slot. On failure, every start is as it was."""
        old: dict[Slot, int] = {}
        order = count()
        waiting = [(changed.start, next(order), changed)]
        while waiting:
            slot = heappop(waiting)[2]
            start = self._earliest(slot)
            if old and start == slot.start:
                continue
            # The changed slot is pushed a second time only if it waits for itself.
            if start > slot.what.latest or (old and (slot is changed or not push)):
                for moved, was in old.items():
                    moved.start = was
                return False
            old.setdefault(slot, slot.start)
            slot.start = start
            for follower in _followers(slot):
                heappush(waiting, (follower.start, next(order), follower))
        return True

    def _earliest(self, slot: Slot) -> int:
        """The first start, from the present one on, that suits the machine and the whole team."""
        start = slot.start
        for other, lag in slot.waits_for:
            start = max(start, other.end + lag)
        # Waiting for one member may take another into their next shift, so ask until all agree.
        agreeing, turn = 0, 0
        while agreeing < len(slot.team) and start <= slot.what.latest:
            arrival = self._arrival(slot.team[turn % len(slot.team)], slot, start)
            agreeing = agreeing + 1 if arrival == start else 1
            start, turn = arrival, turn + 1
        return start

    def _arrival(self, worker: Worker, slot: Slot, start: int) -> int:
        """The first start from `start` on for this worker, or UNLIMITED if there is none."""
        last, resting = slot.before[worker.id], 0
        start = max(start, last.end) if last else start
        if isinstance(slot.what, Rest):
            return start
        while last and isinstance(last.what, Rest):
            resting += last.length
            last = last.before[worker.id]
        departure = None
        if last and isinstance(last.what, Task):
            departure = Departure(last.what.machine, last.end, resting)
        shifts = self._periods[worker.id]
        return earliest_start(self.instance, shifts, slot.what, slot.length, start, departure)


def _link(worker: Worker, *slots: Slot | None) -> None:
    for first, second in pairwise(slots):
        if first:
            first.after[worker.id] = second
        if second:
            second.before[worker.id] = first


def _followers(slot: Slot) -> Iterator[Slot]:
    """What may have to start later when this does. A walk goes on past any rests."""
    yield from slot.holds_up
    for worker in slot.team:
        coming = slot.after[worker.id]
        while coming:
            yield coming
            coming = coming.after[worker.id] if isinstance(coming.what, Rest) else None
