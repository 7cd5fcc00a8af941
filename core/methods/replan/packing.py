"""What is left to plan, as arrays. Tasks are numbered in order of time, workers cheapest first."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.walks import by_way_of_tasks, walk_table
from core.methods.replan.kernels import state
from core.methods.replan.kernels.state import NEVER, NONE, Numbers, Records
from core.methods.replan.situation import Situation
from core.methods.replan.weights import weights
from core.model.parts import Task, work_time

MOST_MACHINES_FOR_SHORTCUTS = 300


class Packed:
    """The tasks that have not begun, but for those in `hopeless`. There must be some."""

    def __init__(self, situation: Situation, hopeless: Collection[str]) -> None:
        self.situation, self.people = situation, situation.crew
        instance = situation.instance
        self.number_of = {person.worker.id: number for number, person in enumerate(self.people)}
        self.machines = {machine: number for number, machine in enumerate(instance.machines)}
        self.tasks = self._in_order(situation.earliest.keys() - set(hopeless))
        self.size = len(self.tasks)
        skills = list(dict.fromkeys(task.skill for task in self.tasks))
        sizes = list(dict.fromkeys(task.duration for task in self.tasks))
        speeds = list(dict.fromkeys(person.worker.speed for person in self.people))
        workers = [person.worker for person in self.people]
        self.work = np.array([[work_time(size, speed) for size in sizes] for speed in speeds])
        self.serves = np.ones((len(workers), len(self.machines)), np.bool_)
        self.skilled = np.ones((len(workers), len(skills)), np.bool_)
        for number, worker in enumerate(workers):
            if worker.machines is not None:
                self.serves[number] = [machine in worker.machines for machine in self.machines]
            if worker.skills is not None:
                self.skilled[number] = [skill is None or skill in worker.skills for skill in skills]
        self.weights, self.exact_weights = weights(instance)
        self.table = self._table(skills, sizes)
        self.seats = self._seats()
        ends = np.cumsum([len(person.pauses) for person in self.people])
        self.first_pauses: list[int] = [0, *ends[:-1].tolist()]
        rows = [
            (p.opens, p.closes, p.cap, speeds.index(p.worker.speed), end, True)
            for p, end in zip(self.people, ends, strict=True)
        ]
        self.workers: Records = np.array(rows, state.WORKER)
        self.pauses = [pause for person in self.people for pause in person.pauses]
        self.walk = instance.travel if isinstance(instance.travel, int) else NONE

    @cached_property
    def walks(self) -> NDArray[np.int32]:
        """From each machine to each, unless `walk` holds for all."""
        return walk_table(self.situation.instance.travel, self.machines)

    @cached_property
    def least_work(self) -> Numbers:
        table = self.table
        alone = np.where(
            table["crew"] == 1, self.work.min(axis=0)[table["size"]], table["duration"]
        )
        return np.where(table["helped"] > 0, np.minimum(alone, table["helped"]), alone)

    @cached_property
    def soonest(self) -> Numbers:
        """No plan that holds all tasks starts one sooner, because of the order on the machines."""
        return self.in_machine_order(self.table["earliest"], self.least_work + self.table["run"])

    @cached_property
    def forced(self) -> Numbers:
        """The weighted lateness that each task has in any plan that holds them all."""
        return np.asarray(self.table["weight"] * np.maximum(0, self.soonest - self.table["due"]))

    @cached_property
    def shortcuts(self) -> Numbers:
        """The least time from one machine to another, also by way of tasks at third ones."""
        if len(self.walks) > MOST_MACHINES_FOR_SHORTCUTS:
            return self.walks.astype(np.int64).clip(max=int(self.least_work.min()))
        return by_way_of_tasks(self.walks, self.table["machine"], self.least_work)

    def in_machine_order(self, times: Numbers, lags: Numbers) -> Numbers:
        """The times, raised until each is at least its predecessor's plus that one's lag."""
        raised, lag = times.tolist(), lags.tolist()
        for task, before in enumerate(self.table["before"].tolist()):
            if before != NONE:
                raised[task] = max(raised[task], raised[before] + lag[before])
        return np.array(raised, np.int64)

    def _in_order(self, names: Collection[str]) -> list[Task]:
        instance, earliest = self.situation.instance, self.situation.earliest
        keys = {t.id: (earliest[t.id], 0) for t in instance.tasks if t.id in names}
        for order in instance.sequences.values():
            last = -NEVER
            for number, task in enumerate(order):
                if task.id in keys:
                    last = max(last, earliest[task.id])
                    keys[task.id] = last, number
        return [instance.task_by_id[name] for name in sorted(keys, key=keys.__getitem__)]

    def _table(self, skills: list[str | None], sizes: list[int]) -> Records:
        situation, last = self.situation, dict[str, int]()
        skill_of, size_of = ({key: n for n, key in enumerate(keys)} for keys in (skills, sizes))
        rows = []
        for number, task in enumerate(self.tasks):
            before = last.get(task.machine, NONE) if task.occupies else NONE
            if task.occupies:
                last[task.machine] = number
            window = situation.earliest[task.id], task.latest, self.weights[task.machine]
            place = self.machines[task.machine], before, NONE, task.run
            work = task.crew, task.duration, task.with_helper or 0, size_of[task.duration]
            needs = skill_of[task.skill], self.number_of.get(task.pinned or "", NONE)
            old = (
                situation.old_starts.get(task.id, NEVER),
                len(situation.old_teams.get(task.id, ())),
            )
            rows.append((*window, *place, *work, *needs, *old))
        table = np.array(rows, state.TASK)
        followers = np.flatnonzero(table["before"] != NONE)
        table["after"][table["before"][followers]] = followers
        return table

    def _seats(self) -> Records:
        firsts, others = list[tuple[int, ...]](), list[tuple[int, ...]]()
        for number, task in enumerate(self.tasks):
            team = self.situation.old_teams.get(task.id, ())
            owners = [self.number_of[w.id] for w in team if w.id in self.number_of]
            owners += [NONE] * (task.largest_team - len(owners))
            for place, owner in enumerate(owners):
                following = self.size + len(others) + (place > 0)
                mate = following if place + 1 < len(owners) else NONE
                seat = number, self.machines[task.machine], mate, owner
                (others if place else firsts).append(seat)
        heads = [(NONE, self.machines.get(p.place or "", NONE), NONE, NONE) for p in self.people]
        return np.array([*firsts, *others, *heads], state.SEAT)
