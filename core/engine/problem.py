"""An instance as arrays, with what follows from them. Tasks are numbered in order of time."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from core.engine.precedence import backward_pass, binding, forward_pass, machine_arcs
from core.engine.records import NONE, UNLIMITED, Mask, Numbers, Reals, Records, Tables, Walks
from core.engine.walks import by_way_of_tasks, walks_among
from core.model.instance import Instance
from core.model.parts import Task, Worker

GRIDS = (1, 5, 15, 30, 60, 120, 180, 300, 600, 1800, 3600, 6 * 3600, 24 * 3600)
"""Steps between start times, in seconds."""
STEPS_PER_WINDOW, MOST_STEPS = 75, 600_000


@dataclass(frozen=True)
class Problem:
    """All tasks of an instance, or some of them, with the workers who may do them."""

    instance: Instance
    tasks: Sequence[Task]
    table: Records
    """The tasks as `TASK` records. In a chain, a higher number comes later."""
    roster: Sequence[Worker]
    """Cheapest first."""
    workers: Records
    """As `WORKER` records, in the order of `roster`."""
    pauses: Records
    """Those of all workers, as `PAUSE` records."""
    walk: int
    """The walk between any two machines, or NONE if they differ."""
    walks: Walks
    meets: Mask
    """By profile and need: whether such a worker has the skill, and is the pinned one."""
    serves: Mask
    """By profile and machine."""
    work: Numbers
    """How long a task takes, by the worker's pace and the task's work class."""
    whole: "Problem | None" = None
    """The problem of which this is a part."""
    rough_shortcuts: bool = False
    """There is no time to work out `shortcuts` exactly."""

    @property
    def size(self) -> int:
        return len(self.tasks)

    @property
    def tables(self) -> Tables:
        return Tables(self.walks, self.meets, self.serves, self.work)

    @property
    def interchangeable(self) -> bool:
        """Workers differ only in cost. Each then has the price 1, and the search counts heads."""
        return len(self.meets) == 1

    @cached_property
    def plain(self) -> bool:
        """Like workers without rests or a cap: a route's timing does not depend on who has it."""
        unconstrained = len(self.pauses) == 0 and self.workers["cap"][0] == UNLIMITED
        return self.interchangeable and bool(unconstrained)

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
        members: list[list[int]] = [[] for _ in self.meets]
        for worker, profile in enumerate(self.workers["profile"].tolist()):
            members[profile].append(worker)
        return members

    @property
    def longest_walk(self) -> int:
        return int(self.walks.max())

    def walks_between(self, tasks: Numbers) -> Numbers:
        """A table from each of these tasks to each."""
        return walks_among(self.walks, self.table["machine"][tasks])

    @cached_property
    def helpable(self) -> Mask:
        return np.asarray(self.table["work_class"] != self.table["helped_class"])

    @cached_property
    def largest_teams(self) -> Numbers:
        return np.asarray(self.table["crew"] + self.helpable)

    @cached_property
    def has_teams(self) -> bool:
        return bool(np.count_nonzero(self.largest_teams > 1))

    def work_for(self, worker: int) -> Numbers:
        """The least time for which each task keeps the worker busy."""
        work, table = self.work[self.workers["pace"][worker]], self.table
        return np.asarray(np.minimum(work[table["work_class"]], work[table["helped_class"]]))

    def pauses_of(self, worker: int) -> Records:
        return self.pauses[self.workers["pauses_from"][worker] : self.workers["pauses_to"][worker]]

    def rest_numbers(self, worker: int) -> Numbers:
        """The worker's rests among `pauses`, without the times between shifts."""
        first: int = self.workers["pauses_from"][worker]
        return first + np.flatnonzero(~self.pauses_of(worker)["off"])

    def options(
        self, worker: int, windows: tuple[Numbers, Numbers] | None = None
    ) -> tuple[Numbers, Numbers, Mask]:
        """For each task, the worker's earliest and latest start, and whether they can take part."""
        person, work = self.workers[worker], self.work_for(worker)
        earliest, latest = windows or self.windows
        earliest = np.maximum(earliest, person["opens"])
        latest = np.minimum(latest, person["closes"] - work)
        for leaves, _, away, off in self.pauses_of(worker).tolist():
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

    @cached_property
    def fixed_starts(self) -> bool:
        """Workers differ, and nearly all windows are single moments."""
        earliest, latest = self.windows
        return not self.interchangeable and bool((earliest == latest).mean() > 0.9)

    def _qualified(self, profile: int) -> Mask:
        """Whether the profile can take some seat. On a team, another may have the skill."""
        meets = self.meets[profile, self.table["need"]] | (self.largest_teams > 1)
        return np.asarray(meets & self.serves[profile, self.table["machine"]])

    @cached_property
    def most_work(self) -> Numbers:
        slowest, table = self.work.max(axis=0), self.table
        return np.asarray(np.maximum(slowest[table["work_class"]], slowest[table["helped_class"]]))

    @cached_property
    def least_work(self) -> Numbers:
        fastest, table = self.work.min(axis=0), self.table
        return np.asarray(np.minimum(fastest[table["work_class"]], fastest[table["helped_class"]]))

    @cached_property
    def least_labour(self) -> Numbers:
        """For each task, the least time of all its team together."""
        fastest, table = self.work.min(axis=0), self.table
        helped = self.largest_teams * fastest[table["helped_class"]]
        return np.asarray(np.minimum(table["crew"] * fastest[table["work_class"]], helped))

    @cached_property
    def working_time(self) -> Numbers:
        """The most seconds that each worker can spend on tasks."""
        workers, pauses = self.workers, self.pauses
        present = workers["closes"] - workers["opens"]
        if len(pauses):
            counts = workers["pauses_to"] - workers["pauses_from"]
            owners = np.repeat(np.arange(len(workers)), counts)
            inside = workers["opens"][owners] <= pauses["earliest"]
            inside &= pauses["latest"] + pauses["duration"] <= workers["closes"][owners]
            present -= np.bincount(owners, pauses["duration"] * inside, len(workers)).astype(int)
        return np.asarray(np.minimum(workers["cap"], present))

    @cached_property
    def capacities(self) -> Reals:
        """The share of all the work that each worker has time for."""
        labour = self.work[:, self.table["work_class"]] @ self.table["crew"]
        return np.asarray(self.working_time / labour[self.workers["pace"]])

    @cached_property
    def arcs(self) -> Records:
        """All precedences, as `ARC` records. Each leads from a lower number to a higher one."""
        return self.chain_arcs

    @cached_property
    def predecessors(self) -> Numbers:
        """For each task, the one before it on its machine, or NONE."""
        found = np.full(self.size, NONE)
        found[self.chain_arcs["after"]] = self.chain_arcs["before"]
        return found

    @cached_property
    def successors(self) -> Numbers:
        """For each task, the one after it on its machine, or NONE."""
        found = np.full(self.size, NONE)
        found[self.chain_arcs["before"]] = self.chain_arcs["after"]
        return found

    @cached_property
    def chain_arcs(self) -> Records:
        """Those of `arcs` that join neighbours on a machine."""
        return machine_arcs(self.table)

    @cached_property
    def shortest_walks_away(self) -> Numbers:
        """For each task, the least time to another machine.

        Nobody walks between two shifts, so the time between those counts if it is less.
        """
        walks = np.full(self.size, max(0, self.walk))
        if self.walk == NONE and len(self.walks) > 1:
            away = np.where(np.eye(len(self.walks), dtype=np.bool_), self.walks.max(), self.walks)
            walks = away.min(axis=1)[self.table["machine"]].astype(np.int64)
        between_shifts = self.pauses["duration"][self.pauses["off"]]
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
        """Earliest and latest starts, narrowed by the horizon and the precedences."""
        horizon, work = self.instance.horizon, self.least_work
        earliest = np.maximum(self.table["earliest"], horizon.start)
        latest = np.minimum(self.table["latest"], horizon.end - work)
        if not len(binding(self.arcs, earliest, latest + work)):
            return earliest, latest
        return forward_pass(self.arcs, earliest, work), backward_pass(self.arcs, latest, work)

    @cached_property
    def next_without_walking(self) -> Numbers:
        """For each task, the soonest that its worker could begin another one without a walk.

        That is a task at the same machine but outside its chain, such as a refill. It is UNLIMITED
        if there is none.
        """
        table, soonest = self.table, np.full(self.size, UNLIMITED)
        aside = table["chain"] != table["machine"]
        for machine in set(table["machine"][aside].tolist()):
            here = np.flatnonzero(table["machine"] == machine)
            ends = table["earliest"][here] + self.least_work[here]
            # A task of the chain can go on to those aside, and one that is aside to any.
            for targets, origins in ((here[aside[here]], ~aside[here]), (here, aside[here])):
                targets = targets[np.argsort(table["latest"][targets], kind="stable")]
                backward = [UNLIMITED, *table["earliest"][targets][::-1]]
                soonest_from = np.minimum.accumulate(backward)[::-1]
                first_still_open = np.searchsorted(table["latest"][targets], ends[origins])
                soonest[here[origins]] = soonest_from[first_still_open]
        return soonest

    @cached_property
    def shortcuts(self) -> Walks:
        """The least time from one machine to another, also by way of short tasks at third ones."""
        if self.walk != NONE:
            return self.walks
        if self.rough_shortcuts:  # any detour takes at least as long as the shortest task
            return self.walks.clip(max=int(self.least_work.min()))
        return by_way_of_tasks(self.walks, self.table["machine"], self.least_work)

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
