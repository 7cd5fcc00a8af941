"""Keepers who help each other out, for `per-machine`.

First each keeper is put on their own machine's tasks. Then the needs that are left are met one by
one: pinned workers, rests, further members of teams, and tasks outside the machines' order. Those
that could not be met come first in the next attempt.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain, islice, pairwise
from random import Random
from typing import NamedTuple

from core.engine.precedence import arcs_from
from core.methods.heuristics.keeper import takes_part
from core.methods.heuristics.partial_plan import PartialPlan, Slot
from core.methods.stage import Context
from core.model.clock import format_time
from core.model.instance import Instance
from core.model.parts import Task, Worker, shortest_time
from core.model.plan import Plan

FEWEST_ATTEMPTS, MOST_ATTEMPTS, TASKS_IN_ALL_ATTEMPTS = 3, 30, 4_000
NEIGHBOURS = 40
"""Of those who may do a task, so many count as near. The others are asked only if these fail."""
SHARE_SHUFFLED = 0.3
"""After the first attempts, so many needs take a neighbour or a helper by chance."""


class Stuck(NamedTuple):
    """A need that was not met: the task (None for a rest), whose duty it was, and a sentence."""

    task: Task | None
    worker: Worker
    reason: str


OpenNeed = Task | tuple[str, int]
"""A task to complete the team of, or a worker's id and the number of a rest."""


def with_neighbours(
    instance: Instance, keepers: dict[str, Worker], context: Context
) -> Plan | list[Stuck]:
    """A plan for the keepers and the pinned workers, or the fewest unmet needs of any attempt."""
    hall, random = _Hall(instance, keepers), Random(0)
    needs: list[OpenNeed] = [task for task in hall.tasks if task.pinned]
    needs += [(worker.id, n) for worker in hall.crew for n in range(len(worker.rests_in_order))]
    needs += [t for t in hall.tasks if not t.pinned and (t.largest_team > 1 or not t.occupies)]
    attempts = TASKS_IN_ALL_ATTEMPTS // len(instance.tasks)
    fewest: list[Stuck] = []
    for number in range(max(FEWEST_ATTEMPTS, min(MOST_ATTEMPTS, attempts))):
        attempt = _Construction(hall, random if number >= FEWEST_ATTEMPTS else None)
        if stuck := attempt.seat_keepers():
            return [stuck]
        unmet: dict[OpenNeed, Stuck] = {}
        for need in needs:
            if context.expired:
                return []
            if stuck := attempt.meet(need):
                unmet[need] = stuck
        if not unmet:
            return attempt.partial.plan()
        fewest = min(fewest or list(unmet.values()), list(unmet.values()), key=len)
        needs = [*unmet, *(need for need in needs if need not in unmet)]
    return fewest


class _Hall:
    """What all attempts share: the crew, and who is near whom."""

    def __init__(self, instance: Instance, keepers: dict[str, Worker]) -> None:
        self.instance, self.keepers = instance, keepers
        self.tasks = sorted(instance.tasks, key=lambda task: task.latest)
        self.arcs = [arc for own in arcs_from(instance).values() for arc in own]
        keeping = {keeper.id for keeper in keepers.values()}
        pinned = dict.fromkeys(task.pinned for task in self.tasks if task.pinned)
        self._extra = [instance.worker_by_id[name] for name in pinned if name not in keeping]
        self.crew = [*keepers.values(), *self._extra]
        self._numbers = {machine: number for number, machine in enumerate(instance.machines)}
        self.neighbours = cache(lambda *need: list(islice(self.able(*need), NEIGHBOURS)))

    def able(self, machine: str, skill: str | None) -> Iterator[Worker]:
        """Who may come to the machine with that skill: its keeper first, and then the nearest."""
        instance, here = self.instance, self._numbers[machine]
        others = instance.machines[here:] + instance.machines[:here]
        if not isinstance(instance.travel, int):
            others = tuple(sorted(others, key=lambda other: instance.walk(other, machine)))
        return (
            worker
            for worker in chain((self.keepers[other] for other in others), self._extra)
            if worker.may_serve(machine)
            and (skill is None or worker.skills is None or skill in worker.skills)
        )


class _Construction:
    def __init__(self, hall: _Hall, random: Random | None) -> None:
        self._hall, self._random = hall, random
        self.partial = PartialPlan(instance := hall.instance, hall.crew)
        self._slots = {t.id: Slot(t, t.earliest, self._shortest(t)) for t in instance.tasks}
        self._rests = {
            worker.id: [Slot(rest, rest.earliest, rest.duration) for rest in worker.rests_in_order]
            for worker in hall.crew
        }
        for arc in hall.arcs:
            self._slots[arc.after.id].must_follow(self._slots[arc.before.id], arc.least)
        for rests in self._rests.values():
            for first, second in pairwise(rests):
                second.must_follow(first)

    def seat_keepers(self) -> Stuck | None:
        for machine, tasks in self._hall.instance.sequences.items():
            keeper = self._hall.keepers[machine]
            for task in tasks:
                if self._keeps(keeper, task) and not self.partial.join(
                    self._slots[task.id], keeper
                ):
                    return Stuck(task, keeper, f"{keeper.id} is not free for {self._named(task)}.")
        return None

    def meet(self, need: OpenNeed) -> Stuck | None:
        instance = self._hall.instance
        if isinstance(need, Task):
            return self._staff(need, self._slots[need.id])
        worker, slot = instance.worker_by_id[need[0]], self._rests[need[0]][need[1]]
        if self.partial.join(slot, worker, push=False) or self.partial.join(slot, worker):
            return None
        when = format_time(slot.what.earliest, instance.origin)
        return Stuck(None, worker, f"{worker.id} has no time for the rest from {when}.")

    def _staff(self, task: Task, slot: Slot) -> Stuck | None:
        hall, keeper = self._hall, self._hall.keepers[task.machine]
        pinned = hall.instance.worker_by_id[task.pinned] if task.pinned else None
        if pinned and pinned not in slot.team and not self.partial.join(slot, pinned):
            reason = f"{self._named(task)} is pinned to {pinned.id}, who cannot be there."
            return Stuck(task, pinned, reason)
        if not task.occupies and not slot.team and task.crew == 1 and self._alone(task, slot):
            return None
        skilled = any(worker.has_skill_for(task) for worker in slot.team)
        if not skilled and not self._borrow(task, slot, task.skill):
            who = f"nobody with the skill {task.skill}" if task.skill else "nobody"
            return Stuck(task, keeper, f"{who} is free for {self._named(task)}.")
        while len(slot.team) < task.crew:
            if not self._borrow(task, slot):
                reason = f"{self._named(task)} takes {task.crew} people, and no neighbour is free."
                return Stuck(task, keeper, reason)
        if self._finish(task, slot):
            return None
        reason = f"{self._named(task)} takes too long without help, and no neighbour is free."
        return Stuck(task, keeper, reason)

    def _alone(self, task: Task, slot: Slot) -> bool:
        """Give a task outside the machine's order to one worker, if possible to the keeper."""
        shortest = slot.length
        for worker, push in self._offers(task, task.skill):
            slot.length = worker.time_for(task)
            if self.partial.join(slot, worker, push=push):
                return True
        slot.length = shortest
        return False

    def _finish(self, task: Task, slot: Slot) -> bool:
        """Let the team take its true time. A helper comes only if it cannot do without."""

        def with_helper() -> bool:
            return slot.length == task.with_helper and self._borrow(task, slot)

        if (length := task.time_for(slot.team)) == slot.length:
            return True
        early = self._by_chance() and with_helper()
        return early or self.partial.lengthen(slot, length) or with_helper()

    def _borrow(self, task: Task, slot: Slot, skill: str | None = None) -> bool:
        offers = self._offers(task, skill) if len(slot.team) < task.largest_team else ()
        return any(w not in slot.team and self.partial.join(slot, w, push=p) for w, p in offers)

    def _offers(self, task: Task, skill: str | None) -> Iterator[tuple[Worker, bool]]:
        """Whom to ask, and whether their other tasks may be pushed.

        The keeper is asked first, then neighbours who are idle, and then those who can make time.
        """
        keeper = self._hall.keepers[task.machine]
        near = self._hall.neighbours(task.machine, skill)
        if self._random and self._by_chance():
            near = self._random.sample(near, len(near))
        elif keeper in near:
            yield from ((keeper, False), (keeper, True))
            near = [worker for worker in near if worker is not keeper]
        yield from ((worker, push) for push in (False, True) for worker in near)
        further = islice(self._hall.able(task.machine, skill), NEIGHBOURS, None)
        yield from ((worker, True) for worker in further)

    def _by_chance(self) -> bool:
        return self._random is not None and self._random.random() < SHARE_SHUFFLED

    def _keeps(self, keeper: Worker, task: Task) -> bool:
        """The keeper stands back where the team has room for just a pin and a skill."""
        if task.pinned in (None, keeper.id) or not takes_part(keeper, task):
            return takes_part(keeper, task)
        pinned = self._hall.instance.worker_by_id[str(task.pinned)]
        return task.largest_team > 2 or any(w.has_skill_for(task) for w in (keeper, pinned))

    def _shortest(self, task: Task) -> int:
        """The least time that the task can take. `_finish` makes it the true one."""
        hall = self._hall
        lead = hall.instance.worker_by_id[task.pinned] if task.pinned else None
        if lead is None and not task.occupies and task.crew == 1:
            return min(shortest_time(w, task) for w in hall.neighbours(task.machine, None))
        return shortest_time(lead or hall.keepers[task.machine], task)

    def _named(self, task: Task) -> str:
        return f"{task.id} on {task.machine}"
