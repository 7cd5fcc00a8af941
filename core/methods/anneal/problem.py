"""An instance as arrays, for the search and the bounds. Tasks are numbered in order of time."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.state import NONE, REST, UNLIMITED, WORKER, Records
from core.model.instance import Instance, Task, Worker, work_time
from core.runtime.garbage_collection import without_collection

Numbers = NDArray[np.int64]
Key = TypeVar("Key", bound=Hashable)

TASK = np.dtype(
    [(name, "i8") for name in ("earliest", "latest", "duration", "machine", "skill", "size")]
)
GRIDS = (1, 5, 15, 30, 60, 120, 180, 300, 600, 1800, 3600, 6 * 3600, 24 * 3600)
"""Steps between start times, in seconds."""
STEPS_PER_WINDOW, MOST_STEPS = 75, 600_000


@dataclass(frozen=True)
class Problem:
    """All tasks of an instance, or some of them, with the whole roster."""

    instance: Instance
    tasks: Sequence[Task]
    table: Records
    """The tasks as `TASK` records. On a machine, a higher number comes later."""
    roster: Sequence[Worker]
    """Cheapest first."""
    workers: Records
    rests: Records
    walk: int
    """The walk between any two machines, or NONE if `walks` is a table."""
    walks: NDArray[np.int32]
    skilled: NDArray[np.bool_]
    serves: NDArray[np.bool_]
    work: Numbers
    whole: "Problem | None" = None
    """The problem of which this is a part."""

    @property
    def size(self) -> int:
        return len(self.tasks)

    @property
    def interchangeable(self) -> bool:
        """Workers differ only in cost. Each then has the price 1, and the search counts heads."""
        return len(self.skilled) == 1

    @property
    def plain(self) -> bool:
        """Like workers without rests or a cap: a route's timing does not depend on who has it."""
        unbound = len(self.rests) == 0 and self.workers["cap"][0] == UNLIMITED
        return self.interchangeable and bool(unbound)

    def cost_of(self, price: float) -> float:
        """The least cost of a crew of this price."""
        if self.interchangeable:
            return math.fsum(worker.cost for worker in self.roster[: round(price)])
        return price

    def price_of(self, count: int) -> float:
        """The price of the cheapest so many workers; infinite if the roster is shorter."""
        return math.fsum(self.workers["price"][:count]) if count <= len(self.workers) else math.inf

    @cached_property
    def profiles(self) -> list[list[int]]:
        """The workers of each profile, cheapest first."""
        members: list[list[int]] = [[] for _ in self.skilled]
        for worker, profile in enumerate(self.workers["profile"].tolist()):
            members[profile].append(worker)
        return members

    @property
    def longest_walk(self) -> int:
        return int(self.walks.max()) if self.walk == NONE else self.walk

    def walks_between(self, tasks: Numbers) -> Numbers:
        """A table from each of these tasks to each."""
        machines = self.table["machine"][tasks]
        if self.walk == NONE:
            return np.asarray(self.walks[np.ix_(machines, machines)], np.int64)
        return np.asarray(self.walk * (machines[:, None] != machines))

    def work_for(self, worker: int) -> Numbers:
        return np.asarray(self.work[self.workers["pace"][worker], self.table["size"]])

    def rests_of(self, worker: int) -> Records:
        return self.rests[self.workers["rests_from"][worker] : self.workers["rests_to"][worker]]

    def options(self, worker: int) -> tuple[Numbers, Numbers, NDArray[np.bool_]]:
        """For each task, the worker's earliest and latest start, and whether they can do it."""
        person, work = self.workers[worker], self.work_for(worker)
        earliest = np.maximum(self.windows[0], person["opens"])
        latest = np.minimum(self.windows[1], person["closes"] - work)
        able = self._qualified(person["profile"])
        return earliest, latest, able & (earliest <= latest) & (work <= person["cap"])

    def might_do(self, profile: int) -> NDArray[np.bool_]:
        """The tasks that skills, zones and the shift allow, whatever other tasks there are."""
        person, table = self.workers[self.profiles[profile][0]], self.table
        able = self._qualified(profile) & (person["opens"] <= table["latest"])
        return np.asarray(able & (table["earliest"] + self.least_work <= person["closes"]))

    def _qualified(self, profile: int) -> NDArray[np.bool_]:
        skilled = self.skilled[profile, self.table["skill"]]
        return np.asarray(skilled & self.serves[profile, self.table["machine"]])

    @cached_property
    def most_work(self) -> Numbers:
        return np.asarray(self.work.max(axis=0)[self.table["size"]])

    @cached_property
    def least_work(self) -> Numbers:
        return np.asarray(self.work.min(axis=0)[self.table["size"]])

    @cached_property
    def capacities(self) -> NDArray[np.float64]:
        """The share of all the work that each worker has time for."""
        workers = self.workers
        hours = np.minimum(workers["cap"], workers["closes"] - workers["opens"])
        return np.asarray(hours / self.work[:, self.table["size"]].sum(axis=1)[workers["pace"]])

    @cached_property
    def predecessors(self) -> Numbers:
        """For each task, the one before it on its machine, or NONE."""
        machines = self.table["machine"]
        order = np.argsort(machines, kind="stable")
        same = machines[order[1:]] == machines[order[:-1]]
        found = np.full(self.size, NONE)
        found[order[1:][same]] = order[:-1][same]
        return found

    @cached_property
    def successors(self) -> Numbers:
        """For each task, the one after it on its machine, or NONE."""
        found, followers = np.full(self.size, NONE), np.flatnonzero(self.predecessors != NONE)
        found[self.predecessors[followers]] = followers
        return found

    @cached_property
    def shortest_walks_away(self) -> Numbers:
        """For each task, the walk to the nearest other machine."""
        if self.walk != NONE or len(self.walks) == 1:
            return np.full(self.size, max(0, self.walk))
        away = np.where(np.eye(len(self.walks), dtype=np.bool_), self.walks.max(), self.walks)
        return np.asarray(away.min(axis=1)[self.table["machine"]], np.int64)

    @cached_property
    def coarse_step(self) -> int:
        """The finest grid on which windows, and the whole period, have few enough steps."""
        table, horizon = self.table, self.instance.horizon
        earliest = np.maximum(table["earliest"], horizon.start)
        latest = np.minimum(table["latest"], horizon.end)
        needed = max(
            self.instance.step,
            (latest - earliest).mean() / STEPS_PER_WINDOW,
            ((latest + self.least_work).max() - earliest.min() + self.longest_walk) / MOST_STEPS,
        )
        return next((step for step in GRIDS if step >= needed), math.ceil(needed))

    @cached_property
    def windows(self) -> tuple[Numbers, Numbers]:
        """Earliest and latest starts, narrowed by the horizon and the order on the machines."""
        horizon, work, before = self.instance.horizon, self.least_work, self.predecessors
        earliest = np.maximum(self.table["earliest"], horizon.start)
        latest = np.minimum(self.table["latest"], horizon.end - work)
        if ((before != NONE) & (latest[before] + work[before] > earliest)).any():
            linked = [(task, other) for task, other in enumerate(before.tolist()) if other != NONE]
            for task, other in linked:
                earliest[task] = max(earliest[task], earliest[other] + work[other])
            for task, other in reversed(linked):
                latest[other] = min(latest[other], latest[task] - work[other])
        return earliest, latest

    @cached_property
    def shortcuts(self) -> NDArray[np.int32]:
        """The least time between two machines, if tasks elsewhere may be done on the way."""
        if self.walk != NONE:
            return self.walks
        stay = np.full(len(self.walks), UNLIMITED)
        np.minimum.at(stay, self.table["machine"], self.least_work)
        least = self.walks.astype(np.int64)
        for via in np.flatnonzero(stay + 2 * least.min() < least.max()):
            np.minimum(least, least[:, via, None] + stay[via] + least[via], out=least)
        return least.astype(np.int32)

    def part(self, numbers: Iterable[int]) -> Self:
        """Some of the tasks. Whatever crew can do them all can do these, as walks are shortened."""
        chosen = sorted(numbers)
        if len(chosen) == self.size:
            return self
        whole = self.whole or self
        tasks = [self.tasks[number] for number in chosen]
        return replace(
            self, tasks=tasks, table=self.table[chosen], walks=whole.shortcuts, whole=whole
        )

    def pooled(self) -> Self:
        """A relaxation: every worker is as fast as the fastest, and bound by no rule."""
        horizon, workers = self.instance.horizon, np.zeros(len(self.workers), WORKER)
        workers["price"], workers["cap"], workers["closes"] = 1, UNLIMITED, horizon.end
        workers["arrives"] = workers["opens"] = horizon.start
        return replace(
            self,
            workers=workers,
            rests=self.rests[:0],
            skilled=np.ones_like(self.skilled[:1]),
            serves=np.ones_like(self.serves[:1]),
            work=self.work.min(axis=0, keepdims=True),
        )


@without_collection()
def pack(instance: Instance) -> Problem:
    roster = sorted(instance.workers, key=lambda worker: worker.cost)
    tasks = _in_order_of_time(instance)
    machines = _numbered(instance.machines)
    skills = _numbered([None, *(task.skill for task in tasks)])
    sizes = _numbered(task.duration for task in tasks)
    paces = _numbered(worker.speed for worker in roster)
    table = np.array(
        [
            (
                t.earliest,
                t.latest,
                t.duration,
                machines[t.machine],
                skills[t.skill],
                sizes[t.duration],
            )
            for t in tasks
        ],
        TASK,
    )
    workers, rests, models = _pack_workers(instance, roster, paces)
    skilled = _permissions([worker.skills for worker in models], skills)
    skilled[:, skills[None]] = True
    serves = _permissions([worker.machines for worker in models], machines)
    work = np.array([[work_time(size, pace) for size in sizes] for pace in paces], np.int64)
    if isinstance(instance.travel, int):
        walk, walks = instance.travel, np.zeros((1, 1), np.int32)
    else:
        rows = [[instance.walk(a, b) for b in machines] for a in machines]
        walk, walks = NONE, np.array(rows, np.int32)
    return Problem(
        instance, tasks, table, roster, workers, rests, walk, walks, skilled, serves, work
    )


def _numbered(keys: Iterable[Key]) -> dict[Key, int]:
    return {key: number for number, key in enumerate(dict.fromkeys(keys))}


def _in_order_of_time(instance: Instance) -> list[Task]:
    keyed = []
    for sequence in instance.sequences.values():
        moment = -UNLIMITED
        for task in sequence:
            moment = max(moment, task.earliest + task.latest)
            keyed.append((moment, task))
    return [task for _, task in sorted(keyed, key=lambda pair: pair[0])]


def _permissions(
    allowed: Sequence[frozenset[str] | None], columns: dict[str, int] | dict[str | None, int]
) -> NDArray[np.bool_]:
    matrix = np.zeros((len(allowed), len(columns)), np.bool_)
    for row, names in zip(matrix, allowed, strict=True):
        row[slice(None) if names is None else [columns[n] for n in names if n in columns]] = True
    return matrix


def _pack_workers(
    instance: Instance, roster: Sequence[Worker], paces: dict[float, int]
) -> tuple[Records, Records, list[Worker]]:
    """The worker and rest records, and one worker of each profile."""
    profiles: dict[Hashable, tuple[int, Worker]] = {}
    rows, rests = [], list[tuple[int, ...]]()
    for worker in roster:
        period = instance.working_period(worker)
        rules = {
            "skills": worker.skills if "skills" in instance.rules else None,
            "machines": worker.machines if "machines" in instance.rules else None,
            "others": (worker.speed, period, worker.max_work, tuple(worker.rests_in_order)),
        }
        profile, _ = profiles.setdefault(tuple(rules.values()), (len(profiles), worker))
        first_rest = len(rests)
        rests += _rest_rows(worker)
        arrives = min(period.start, *(rest.earliest for rest in worker.rests), UNLIMITED)
        cap = UNLIMITED if worker.max_work is None else worker.max_work
        times = arrives, period.start, period.end, cap, 0
        rows.append(
            (worker.cost, *times, profile, paces[worker.speed], first_rest, len(rests), 0, 0, 0)
        )
    workers = np.array(rows, WORKER)
    if len(profiles) == 1:
        workers["price"] = 1
    return workers, np.array(rests, REST), [worker for _, worker in profiles.values()]


def _rest_rows(worker: Worker) -> list[tuple[int, ...]]:
    """Each rest's latest start leaves time for the next one."""
    rows, due = list[tuple[int, ...]](), UNLIMITED
    for rest in reversed(worker.rests_in_order):
        due = min(rest.latest, due - rest.duration)
        rows.append((rest.earliest, due, rest.duration, due))
    return rows[::-1]
