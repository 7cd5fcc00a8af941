"""Cutting planes over crews: find the cheapest crew that meets all known cuts, and refute it.

Each refutation by dual prices gives one more cut, a `Requirement`, and so raises the bound.
"""

import math
from collections.abc import Callable, Generator, Iterator, Sequence

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Numbers
from core.methods.bounds.crews import Requirement, cheapest_meeting, someone_for_each_need
from core.methods.bounds.dual_prices import DualPrices
from core.methods.bounds.proof import Proof

MOST_ARCS = 4_000_000
ROUGH_ARCS, ROUGH_FROM = 600_000, 400
"""With more tasks and many crews to refute, a small network goes first: it proves nearly all."""
FIRST_AIM = 1.3
"""Where workers differ, counting begins at so many times the heads that the hours alone need."""
MOST_SKILLS, MOST_PROFILES = 12, 40
"""With more kinds of worker, there are too many crews to refute one by one."""
ARCS_PER_CREW = 2_000_000
"""Choosing the next crew takes about as long as going over so many arcs."""


class CuttingPlanes:
    """Works on some of a problem's tasks. Each call of `tighten` goes on from the last."""

    def __init__(
        self,
        problem: Problem,
        tasks: Sequence[int],
        head_count: int | None,
        most_arcs: int = MOST_ARCS,
    ) -> None:
        self.proof = Proof(0, (), "dual prices")
        self.crew: list[int] = []
        """The cheapest crew that is not refuted."""
        self.requirements: list[Requirement] = []
        self.exhausted = len(problem.profiles) > MOST_PROFILES
        """Dual prices on these tasks can prove no more."""
        self.peak = 0
        """A task where the last crew was most overloaded."""
        self.tried = False
        """The tasks were few enough for dual prices."""
        self.enough: int | None = None
        """A head count that is known to do, and so cannot be refuted."""
        self._problem, self._tasks, self._head_count = problem, sorted(tasks), head_count
        self._deadline, self._lowest, self._most_arcs = 0.0, 0, min(MOST_ARCS, most_arcs)
        self._steps = self._generate_cuts()

    def tighten(
        self, arcs: int, deadline: float, stop: Callable[[], bool], lowest: int = 0
    ) -> None:
        """Like workers are not tried in crews smaller than `lowest`."""
        self._deadline, self._lowest = deadline, lowest
        while arcs > 0 and not self.exhausted and not stop():
            work = next(self._steps, None)
            arcs, self.exhausted = arcs - (work or 0), work is None

    def _generate_cuts(self) -> Iterator[int]:
        """Yields the work of each step, in arcs.

        Where workers differ, it begins with the head counts for each skill and for the whole crew,
        as those cuts rule out many crews at once.
        """
        problem, part = self._problem, self._problem.part(self._tasks)
        everything = list(range(part.size))
        if not problem.interchangeable:
            self._add(everything, *someone_for_each_need(part))
            yield ARCS_PER_CREW
            for need in np.unique(part.table["need"])[:MOST_SKILLS].tolist():
                tasks = np.flatnonzero(part.table["need"] == need).tolist()
                able = part.meets[part.workers["profile"], need]
                if not able.all() and (duals := DualPrices.of(part.part(tasks), self._most_arcs)):
                    yield from self._count_heads(duals, tasks, np.flatnonzero(able))
        anyone = np.arange(len(part.workers))
        heads = 1 if problem.interchangeable else self._first_aim()
        rough = [ROUGH_ARCS] if part.size > ROUGH_FROM and not problem.interchangeable else []
        for most_arcs in (*rough, self._most_arcs):
            if duals := DualPrices.of(part, min(most_arcs, self._most_arcs)):
                self.tried = True
                yield from self._count_heads(duals, everything, anyone, max(heads, len(self.crew)))
                while not problem.interchangeable and self.crew:
                    own = self._counts(self.crew)
                    if not (yield from self._refute(duals, everything, own, False)):
                        break

    def _fastest_first(self, workers: Numbers) -> Numbers:
        problem = self._problem
        speeds = problem.work.sum(axis=1)[problem.workers["pace"][workers]]
        return workers[np.lexsort((-problem.working_time[workers], speeds))]

    def _first_aim(self) -> int:
        """The head count to refute first. A smaller one would take as long, and prove less."""
        part = self._problem.part(self._tasks)
        fastest = self._fastest_first(np.arange(len(part.workers)))
        by_hours = np.searchsorted(np.cumsum(part.capacities[fastest]), 1)
        return max(1, min(int(FIRST_AIM * by_hours), (self.enough or len(fastest)) - 1))

    def _count_heads(
        self, duals: DualPrices, tasks: list[int], able: Numbers, first: int = 1
    ) -> Iterator[int]:
        """Refute ever more of the fastest of these workers, as if they had every skill."""
        problem, fastest, heads = self._problem, self._fastest_first(able), first
        found: list[Requirement] = []
        while heads <= len(fastest) and heads < (self.enough or math.inf):
            counts = self._counts(fastest[:heads])
            refuted = problem.interchangeable and heads < self._lowest
            if refuted or not all(requirement.met_by(counts) for requirement in found):
                heads += 1
            elif (yield from self._refute(duals, tasks, counts, True)):
                found.append(self.requirements[-1])
            elif found or heads == 1 or first == 1 or heads <= len(self.crew):
                return
            else:
                fastest, heads = fastest[: heads - 1], heads - 1

    def _refute(
        self, duals: DualPrices, tasks: list[int], counts: Numbers, any_task: bool
    ) -> Generator[int, None, bool]:
        """Try first the tasks on which the last crew failed. They are few, and likely to do."""
        if (near := duals.crowded) and (few := duals.part(near)):
            refuted = yield from self._refute_on(
                few, tasks[near.start : near.stop], counts, any_task
            )
            if refuted:
                return True
        return (yield from self._refute_on(duals, tasks, counts, any_task))

    def _refute_on(
        self, duals: DualPrices, tasks: list[int], counts: Numbers, any_task: bool
    ) -> Generator[int, None, bool]:
        for step in duals.refutation(counts, any_task):
            if isinstance(step, Requirement):
                self._add(tasks, step)
                self.peak = self._tasks[tasks[duals.peak]]
                yield 0 if self._problem.interchangeable else ARCS_PER_CREW
                return True
            yield step
            if any_task and self.enough and counts.sum() >= self.enough:
                break
        return False

    def _add(self, tasks: list[int], *found: Requirement) -> None:
        """The requirements number the tasks by their places in `tasks`."""
        self.requirements += [
            Requirement(
                new.supply, new.demand, tuple(self._tasks[tasks[task]] for task in new.tasks)
            )
            for new in found
        ]
        proof, self.crew = cheapest_meeting(
            self._problem, self.requirements, self._head_count, self._deadline
        )
        self.proof = max(self.proof, proof, key=lambda kept: kept.price)

    def _counts(self, crew: Sequence[int] | Numbers) -> Numbers:
        profiles = self._problem.workers["profile"][list(crew)]
        return np.bincount(profiles, minlength=len(self._problem.profiles))
