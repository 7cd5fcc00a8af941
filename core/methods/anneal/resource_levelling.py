"""Resource levelling: routes for like workers, made by choosing the starts first.

If the tasks, each with the walk that follows it, never keep more than k people busy, k can do them.
Shifting a start is far cheaper than trading routes, and the more so the larger the crew.
"""

import heapq

import numpy as np

from core.engine.problem import Problem
from core.engine.randomness import random_bits
from core.engine.records import NONE, UNLIMITED, Numbers
from core.methods.anneal.kernels import tuning
from core.methods.anneal.kernels.levelling import SPAN, TOTALS, ResourceProfile, level
from core.methods.anneal.kernels.state import Routes
from core.methods.anneal.search import LocalSearch

SHIFTS_BETWEEN_CLOCKS = 200_000


def can_level(problem: Problem) -> bool:
    """Whether any worker who is free can do any task."""
    return problem.plain and problem.walk != NONE


class ResourceLeveller:
    """Starts on a grid of cells. Lengths are rounded to it, so `peak` may be a little off."""

    def __init__(self, search: LocalSearch) -> None:
        problem = search.problem
        self._search, self._cell = search, problem.coarse_step
        earliest, latest, _ = problem.options(0)
        work, self._crews = problem.work[0, problem.table["work_class"]], problem.table["crew"]
        self._earliest, self._lengths = earliest, work + problem.walk

        spans = np.zeros(problem.size, SPAN)
        spans["first"] = (earliest - earliest.min()) // self._cell
        spans["last"] = np.maximum(0, latest - earliest) // self._cell
        ends = earliest - earliest.min() + self._lengths
        spans["length"] = np.maximum(1, ends // self._cell - spans["first"])
        spans["crew"] = self._crews
        spans["before"], spans["after"] = problem.predecessors, problem.successors
        room = earliest[problem.successors] - earliest - work - problem.table["run"]
        spans["slack"] = room // self._cell

        cells = (spans["first"] + spans["last"] + spans["length"]).max() + 1
        begun = np.bincount(spans["first"], self._crews, cells)
        over = np.bincount(spans["first"] + spans["length"], self._crews, cells)
        totals = np.array([(random_bits(search.random), 0)], TOTALS)
        self._profile = ResourceProfile(spans, np.cumsum(begun - over).astype(np.int64), totals)

    @property
    def peak(self) -> int:
        return int(self._profile.load.max())

    @property
    def starts(self) -> Numbers:
        return np.asarray(self._earliest + self._cell * self._profile.spans["chosen"])

    def lower_to(self, crew: int, sweeps: int) -> bool:
        """Whether so many sweeps over all tasks bring the peak down to this crew."""
        chunk = min(sweeps, 1 + SHIFTS_BETWEEN_CLOCKS // len(self._earliest))
        for _ in range(0, sweeps, chunk):
            if self._search.expired:
                break
            if level(self._profile, crew, chunk, tuning.LEVELLING_TEMPERATURE):
                return True
        return False

    def crew_for(self, starts: Numbers) -> int:
        """The most workers who are busy at once, to the second."""
        starts, ends = (np.repeat(times, self._crews) for times in (starts, starts + self._lengths))
        over = np.searchsorted(np.sort(ends), np.sort(starts), side="right")
        return int((np.arange(1, len(starts) + 1) - over).max())

    def deal(self, starts: Numbers, crew: int) -> Routes:
        """Give each seat in turn to whoever of the crew has been free the longest. Nobody helps."""
        routes, tasks = self._search.blank(), self._search.seats
        size, helpers = len(tasks), self._search.state.nodes["helper"]
        succ, ends = routes.succ.tolist(), (starts + self._lengths)[tasks].tolist()
        order = np.argsort(starts[tasks], kind="stable")
        waiting = [(-UNLIMITED, size + worker) for worker in range(crew)]
        for task in order[helpers[order] != order].tolist():
            _, previous = heapq.heapreplace(waiting, (ends[task], task))
            succ[previous], succ[task] = task, succ[previous]
        routes.succ[:] = succ
        return routes
