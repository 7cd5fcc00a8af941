"""An instance as arrays, for the search and the bounds. Tasks are numbered in order of time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.methods.anneal.kernels.state import NONE, UNLIMITED, Records
from core.methods.anneal.walks import by_way_of_tasks
from core.model.instance import Instance
from core.model.parts import Task, Worker

Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]

TASK = np.dtype(
    [
        ("earliest", "i8"),
        ("latest", "i8"),
        ("machine", "i8"),
        ("chain", "i8"),  # tasks of one chain keep their order: those that occupy one machine
        ("run", "i8"),
        ("crew", "i8"),
        ("skill", "i8"),  # columns of `skilled`, for the first member of its team and the second
        ("second_skill", "i8"),
        ("size", "i8"),  # columns of `work`. They are the same if no helper may join
        ("helped_size", "i8"),
    ]
)
ANYONE = 0
"""The column of `skilled` for a seat that needs no skill and no pinned worker."""
GRIDS = (1, 5, 15, 30, 60, 120, 180, 300, 600, 1800, 3600, 6 * 3600, 24 * 3600)
"""Steps between start times, in seconds."""
STEPS_PER_WINDOW, MOST_STEPS = 75, 600_000


@dataclass(frozen=True)
class Problem:
    """All tasks of an instance, or some of them, with the whole roster."""

    instance: Instance
    tasks: Sequence[Task]
    table: Records
    """The tasks as `TASK` records. In a chain, a higher number comes later."""
    roster: Sequence[Worker]
    """Cheapest first."""
    workers: Records
    rests: Records
    """The rests of all workers, and the times between their shifts."""
    walk: int
    """The walk between any two machines, or NONE if `walks` is a table."""
    walks: NDArray[np.int32]
    skilled: Mask
    """By profile and skill. A pin counts as a skill that one worker has."""
    serves: Mask
    """By profile and machine."""
    work: Numbers
    """How long a task takes, by the worker's pace and the task's size."""
    whole: "Problem | None" = None
    """The problem of which this is a part."""

    @property
    def size(self) -> int:
        return len(self.tasks)

    @property
    def interchangeable(self) -> bool:
        """Workers differ only in cost. Each then has the price 1, and the search counts heads."""
        return len(self.skilled) == 1

    @cached_property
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
        """The workers of each profile, cheapest first. They differ in nothing else."""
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

    @cached_property
    def helpable(self) -> Mask:
        return np.asarray(self.table["size"] != self.table["helped_size"])

    @cached_property
    def largest_teams(self) -> Numbers:
        return np.asarray(self.table["crew"] + self.helpable)

    @cached_property
    def has_teams(self) -> bool:
        return bool(np.count_nonzero(self.largest_teams > 1))

    def work_for(self, worker: int) -> Numbers:
        """The least time for which each task keeps the worker busy."""
        work, table = self.work[self.workers["pace"][worker]], self.table
        return np.asarray(np.minimum(work[table["size"]], work[table["helped_size"]]))

    def rests_of(self, worker: int) -> Records:
        return self.rests[self.workers["rests_from"][worker] : self.workers["rests_to"][worker]]

    def options(self, worker: int) -> tuple[Numbers, Numbers, Mask]:
        """For each task, the worker's earliest and latest start, and whether they can take part."""
        person, work = self.workers[worker], self.work_for(worker)
        earliest = np.maximum(self.windows[0], person["opens"])
        latest = np.minimum(self.windows[1], person["closes"] - work)
        for leaves, _, away, _, off in self.rests_of(worker).tolist():
            if off:
                earliest[(earliest + work > leaves) & (earliest < leaves + away)] = leaves + away
        able = self._qualified(person["profile"])
        return earliest, latest, able & (earliest <= latest) & (work <= person["cap"])

    def might_do(self, profile: int) -> Mask:
        """The tasks that skills, zones and the shift allow, whatever other tasks there are."""
        person, table = self.workers[self.profiles[profile][0]], self.table
        able = self._qualified(profile) & (person["opens"] <= table["latest"])
        return np.asarray(able & (table["earliest"] + self.least_work <= person["closes"]))

    def who_might_do(self) -> Mask:
        """By profile and task. It is not kept, as it can be large."""
        return np.array([self.might_do(profile) for profile in range(len(self.profiles))])

    def has_every_skill(self, crew: Sequence[int]) -> bool:
        """Whether the crew has someone for each skill and pin, and for each machine."""
        profiles = self.workers["profile"][list(crew)]
        skills, machines = self.skilled[profiles].any(axis=0), self.serves[profiles].any(axis=0)
        needs = skills[self.table["skill"]] & skills[self.table["second_skill"]]
        return bool((needs & machines[self.table["machine"]]).all())

    @cached_property
    def fixed_starts(self) -> bool:
        """Workers differ, and nearly all windows are single moments. Times are then easy to get
        right, and the question is who does what.
        """
        earliest, latest = self.windows
        return not self.interchangeable and bool((earliest == latest).mean() > 0.9)

    def _qualified(self, profile: int) -> Mask:
        """Whether the profile can take some seat. On a team, another may have the skill."""
        skilled = self.skilled[profile, self.table["skill"]] | (self.largest_teams > 1)
        return np.asarray(skilled & self.serves[profile, self.table["machine"]])

    @cached_property
    def most_work(self) -> Numbers:
        slowest, table = self.work.max(axis=0), self.table
        return np.asarray(np.maximum(slowest[table["size"]], slowest[table["helped_size"]]))

    @cached_property
    def least_work(self) -> Numbers:
        fastest, table = self.work.min(axis=0), self.table
        return np.asarray(np.minimum(fastest[table["size"]], fastest[table["helped_size"]]))

    @cached_property
    def least_labour(self) -> Numbers:
        """For each task, the least time of all its team together."""
        fastest, table = self.work.min(axis=0), self.table
        helped = self.largest_teams * fastest[table["helped_size"]]
        return np.asarray(np.minimum(table["crew"] * fastest[table["size"]], helped))

    @cached_property
    def hours(self) -> Numbers:
        """The most seconds that each worker can spend on tasks."""
        workers, rests = self.workers, self.rests
        if not len(rests):
            return np.asarray(np.minimum(workers["cap"], workers["closes"] - workers["opens"]))
        owners = np.repeat(np.arange(len(workers)), workers["rests_to"] - workers["rests_from"])
        inside = workers["opens"][owners] <= rests["earliest"]
        inside &= rests["latest"] + rests["duration"] <= workers["closes"][owners]
        away = np.bincount(owners, rests["duration"] * inside, len(workers)).astype(np.int64)
        return np.asarray(np.minimum(workers["cap"], workers["closes"] - workers["opens"] - away))

    @cached_property
    def capacities(self) -> NDArray[np.float64]:
        """The share of all the work that each worker has time for."""
        labour = self.work[:, self.table["size"]] @ self.table["crew"]
        return np.asarray(self.hours / labour[self.workers["pace"]])

    @cached_property
    def predecessors(self) -> Numbers:
        """For each task, the one before it on its machine, or NONE."""
        chains = self.table["chain"]
        order = np.argsort(chains, kind="stable")
        same = chains[order[1:]] == chains[order[:-1]]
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
        """For each task, the least time to another machine. Nobody walks between two shifts, so
        the time between those may be less than any walk.
        """
        walks = np.full(self.size, max(0, self.walk))
        if self.walk == NONE and len(self.walks) > 1:
            away = np.where(np.eye(len(self.walks), dtype=np.bool_), self.walks.max(), self.walks)
            walks = away.min(axis=1)[self.table["machine"]].astype(np.int64)
        between_shifts = self.rests["duration"][self.rests["off"]]
        return np.minimum(walks, between_shifts.min()) if len(between_shifts) else walks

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
        horizon, before = self.instance.horizon, self.predecessors
        lags = self.least_work + self.table["run"]
        earliest = np.maximum(self.table["earliest"], horizon.start)
        latest = np.minimum(self.table["latest"], horizon.end - self.least_work)
        if not ((before != NONE) & (latest[before] + lags[before] > earliest)).any():
            return earliest, latest
        first, last, lag = earliest.tolist(), latest.tolist(), lags.tolist()
        linked = [(task, other) for task, other in enumerate(before.tolist()) if other != NONE]
        for task, other in linked:
            first[task] = max(first[task], first[other] + lag[other])
        for task, other in reversed(linked):
            last[other] = min(last[other], last[task] - lag[other])
        return np.array(first, np.int64), np.array(last, np.int64)

    @cached_property
    def next_without_walking(self) -> Numbers:
        """For each task, the soonest start of another at its machine that is not in its chain and
        might follow it, such as a refill. It is UNLIMITED if there is none.
        """
        table, soonest = self.table, np.full(self.size, UNLIMITED)
        aside = table["chain"] != table["machine"]
        for machine in set(table["machine"][aside].tolist()):
            here = np.flatnonzero(table["machine"] == machine)
            ends = table["earliest"][here] + self.least_work[here]
            for others, askers in ((here[aside[here]], ~aside[here]), (here, aside[here])):
                others = others[np.argsort(table["latest"][others], kind="stable")]
                firsts = np.minimum.accumulate([UNLIMITED, *table["earliest"][others][::-1]])[::-1]
                reachable = np.searchsorted(table["latest"][others], ends[askers])
                soonest[here[askers]] = firsts[reachable]
        return soonest

    @cached_property
    def shortcuts(self) -> NDArray[np.int32]:
        """The least time from one machine to another, also by way of short tasks at third ones."""
        if self.walk != NONE:
            return self.walks
        return by_way_of_tasks(self.walks, self.table["machine"], self.least_work).astype(np.int32)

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
