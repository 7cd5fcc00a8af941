"""The variables that all three models share. Times are in steps of the instance's grid."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import pulp

from core.engine.problem import Problem
from core.engine.records import Mask, Numbers
from core.methods.solvers.highs import MipModel, Terms

DEPOT = -1
"""Node 0 where an arc begins, and node n + 1 where it ends."""


def possible_arcs(problem: Problem, worker: int) -> Mask:
    """The elimination of section 3.1: arcs that the windows or the machine order rule out."""
    earliest, latest, able = problem.options(worker)
    chains, numbers = problem.table["chain"], np.arange(problem.size)
    arrival = (earliest + problem.work_for(worker))[:, None] + problem.walks_between(numbers)
    in_order = (chains[:, None] != chains) | (numbers[:, None] < numbers)
    return np.asarray((arrival <= latest) & in_order & able & able[:, None])


def count_arcs(problem: Problem) -> int:
    """About how many arc variables the model has. It builds no table of task pairs."""
    count = 0
    for members in problem.profiles:
        earliest, latest, able = problem.options(members[0])
        arrivals = np.sort((earliest + problem.work_for(members[0]))[able])
        pairs = np.searchsorted(arrivals + max(0, problem.walk), latest[able], side="right").sum()
        count += len(members) * (int(pairs) + 2 * int(able.sum()))
    return count


class Variables:
    """z, x and st of the thesis. A task has one start, not one for each worker."""

    def __init__(self, model: MipModel, problem: Problem) -> None:
        self.model, self.problem, self.step = model, problem, problem.instance.step
        self.workers, self.tasks = range(len(problem.workers)), range(problem.size)
        self.earliest, self.latest = map(self.on_grid, problem.windows)
        self.opens, self.closes = (self.on_grid(problem.workers[k]) for k in ("opens", "closes"))
        self.work = [(problem.work_for(k) // self.step).tolist() for k in self.workers]
        self.walk = (problem.walks_between(np.arange(problem.size)) // self.step).tolist()

        self.used = [model.binary() for _ in self.workers]
        self.start = [model.variable(self.earliest[i], self.latest[i]) for i in self.tasks]
        self.arcs: dict[tuple[int, int], dict[int, pulp.LpVariable]] = defaultdict(dict)
        """By the pair of nodes, and then by worker."""
        self.leaving: dict[tuple[int, int], list[pulp.LpVariable]] = defaultdict(list)
        self.entering: dict[tuple[int, int], list[pulp.LpVariable]] = defaultdict(list)
        """Both by node and worker."""
        for k in self.workers:
            for i, j in self._pairs(k):
                arc = self.arcs[i, j][k] = model.binary()
                self.leaving[i, k].append(arc)
                self.entering[j, k].append(arc)
        self.does = {(i, k): model.variable(0, 1) for i, k in self.leaving if i != DEPOT}
        """By task and worker: the sum of the arcs that leave the task."""

    def on_grid(self, moments: Numbers) -> list[int]:
        return list(((moments - self.problem.instance.horizon.start) // self.step).tolist())

    def doers(self, task: int) -> list[tuple[int, pulp.LpVariable]]:
        return [(k, self.does[task, k]) for k in self.workers if (task, k) in self.does]

    def workload(self, worker: int) -> Terms:
        """Equation 12."""
        work = self.work[worker]
        return [(self.does[i, worker], work[i]) for i in self.tasks if (i, worker) in self.does]

    def _pairs(self, worker: int) -> Iterator[tuple[int, int]]:
        for task in np.flatnonzero(self.problem.options(worker)[2]).tolist():
            yield from ((DEPOT, task), (task, DEPOT))
        yield from map(tuple, np.argwhere(possible_arcs(self.problem, worker)).tolist())
