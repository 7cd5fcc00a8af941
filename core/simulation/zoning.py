"""The machines of one interval: who could own each, and two plain ways of sharing them out."""

from collections.abc import Collection, Sequence
from statistics import fmean

import numpy as np

from core.engine.records import Numbers
from core.simulation.initial_state import OnShift, abilities
from core.simulation.simulator import Simulator

MOST_MACHINES_FOR_A_TOUR = 300


class ZoningProblem:
    """Machines are numbered over all the days, and workers by their place in the crew."""

    def __init__(
        self,
        days: Sequence[Simulator],
        crew: Sequence[int],
        spans: Sequence[tuple[int, OnShift]],
        on_shift: OnShift,
    ) -> None:
        self.on_shift, self._instance = on_shift, days[0].problem.instance
        self.names = list(dict.fromkeys(m for day in days for m in day.problem.instance.machines))
        self.numbers: list[Numbers] = []
        """For each day, the numbers of its machines."""
        self.tasks: list[tuple[Numbers, Numbers]] = []
        """For each day, the tasks whose windows open in this interval, and their machines."""
        self.has_visitors = False
        """Whether a task may take a worker to a machine that is not theirs."""
        number, size = {name: index for index, name in enumerate(self.names)}, len(self.names)
        self.loads, able = np.zeros(size), np.zeros((len(on_shift), size))
        self._visits = np.zeros(size)
        alone, barred = np.zeros(size), np.zeros(able.shape, np.bool_)
        ours, changes = np.array([own == on_shift for _, own in spans]), [t for t, _ in spans[1:]]
        for day in days:
            problem, table = day.problem, day.problem.table[day.everything]
            self.numbers.append(np.array([number[name] for name in problem.instance.machines]))
            inside = ours[np.searchsorted(changes, table["earliest"], "right")]
            tasks, machines = day.everything[inside], self.numbers[-1][table["machine"][inside]]
            self.tasks.append((tasks, machines))
            self.loads += np.bincount(machines, problem.least_work[tasks], size)
            self._visits += np.bincount(machines, minlength=size) / len(days)
            there, first, _ = abilities(problem, [crew[slot] for slot in on_shift])
            single = table["crew"][inside] == 1
            alone += np.bincount(machines, single, size)
            self.has_visitors |= not single.all()
            for row in range(len(on_shift)):
                able[row] += np.bincount(machines, first[row, tasks] & single, size)
                barred[row, self.numbers[-1][problem.table["machine"][~there[row]]]] = True
        # An owner may do at least half of the machine's tasks, unless nobody may.
        able[barred] = -1
        fit = ~barred & (able >= np.minimum(alone / 2, able.max(axis=0)))
        self.has_visitors |= bool((fit & (able < alone)).any())
        self.candidates = [[on_shift[row] for row in np.flatnonzero(column)] for column in fit.T]

    def neighbours_together(self) -> dict[int, int]:
        """A tour from each machine to the nearest one left, cut into parts of equal load."""
        tour = list(range(len(self.names)))
        if not isinstance(self._instance.travel, int) and len(tour) <= MOST_MACHINES_FOR_A_TOUR:
            tour, left = tour[:1], tour[1:]
            while left:
                here = self.names[tour[-1]]
                tour.append(min(left, key=lambda m: self._instance.walk(here, self.names[m])))
                left.remove(tour[-1])
        middles = np.cumsum(self.loads[tour]) - self.loads[tour] / 2
        parts = (len(self.on_shift) * middles / (self.loads.sum() + 1)).astype(int).tolist()
        return self.as_far_as_possible(
            {
                self.names[machine]: self.on_shift[part]
                for machine, part in zip(tour, parts, strict=True)
            }
        )

    def as_far_as_possible(self, wanted: dict[str, int]) -> dict[int, int]:
        """These owners, or for a machine whose wanted owner may not have it, another."""
        return {
            machine: own
            if (own := wanted.get(self.names[machine], slot)) in self.candidates[machine]
            else slot
            for machine, slot in self.even_loads().items()
        }

    def walking(self, group: Collection[int]) -> float:
        """About how many seconds a day it takes to go between these machines."""
        if isinstance(self._instance.travel, int) or len(group) < 2:
            return 0
        names = [self.names[machine] for machine in group]
        mean = fmean(self._instance.walk(a, b) for a in names for b in names)
        return mean * float(self._visits[list(group)].sum())

    def named(self, owners: dict[int, int]) -> dict[str, int]:
        return {self.names[machine]: slot for machine, slot in sorted(owners.items())}

    def even_loads(self) -> dict[int, int]:
        """The machines with the fewest candidates first, and of those the busiest."""
        owners, loads = {}, dict.fromkeys(self.on_shift, 0.0)
        ranks = [(len(own), -load) for own, load in zip(self.candidates, self.loads, strict=True)]
        for machine in sorted(range(len(ranks)), key=ranks.__getitem__):
            if self.candidates[machine]:
                owners[machine] = min(self.candidates[machine], key=loads.__getitem__)
                loads[owners[machine]] += self.loads[machine]
        return owners
