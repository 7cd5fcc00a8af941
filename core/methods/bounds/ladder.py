"""Raises the bound rung by rung: refute the cheapest crew that is not yet refuted, and repeat."""

import math
from collections.abc import Callable, Generator, Iterator, Sequence

import numpy as np

from core.methods.anneal.problem import Numbers, Problem
from core.methods.bounds.crews import Requirement, cheapest_meeting, someone_for_each_need
from core.methods.bounds.prizes import Prizes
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


class Ladder:
    """Works on some of a problem's tasks. Each call of `climb` goes on from the last."""

    def __init__(
        self,
        problem: Problem,
        tasks: Sequence[int],
        head_count: int | None,
        most_arcs: int = MOST_ARCS,
    ) -> None:
        self.proof = Proof(0, (), "routes")
        self.crew: list[int] = []
        """The cheapest that is not refuted."""
        self.requirements: list[Requirement] = []
        self.at_the_top = len(problem.profiles) > MOST_PROFILES
        """Prizes on these tasks can prove no more."""
        self.peak = 0
        """A task where the last crew was most overloaded."""
        self.tried = False
        """The tasks were few enough for prizes."""
        self.enough: int | None = None
        """A head count that is known to do, and so cannot be refuted."""
        self._problem, self._tasks, self._head_count = problem, sorted(tasks), head_count
        self._deadline, self._lowest, self._most_arcs = 0.0, 0, min(MOST_ARCS, most_arcs)
        self._steps = self._rungs()

    def climb(self, arcs: int, deadline: float, stop: Callable[[], bool], lowest: int = 0) -> None:
        """Like workers are not tried in crews smaller than `lowest`."""
        self._deadline, self._lowest = deadline, lowest
        while arcs > 0 and not self.at_the_top and not stop():
            work = next(self._steps, None)
            arcs, self.at_the_top = arcs - (work or 0), work is None

    def _rungs(self) -> Iterator[int]:
        """Where workers differ, counting heads for each skill and for all rules out many crews."""
        problem, part = self._problem, self._problem.part(self._tasks)
        everything = list(range(part.size))
        if not problem.interchangeable:
            self._add(everything, *someone_for_each_need(part))
            yield ARCS_PER_CREW
            for need in np.unique(part.table["skill"])[:MOST_SKILLS].tolist():
                tasks = np.flatnonzero(part.table["skill"] == need).tolist()
                able = part.skilled[part.workers["profile"], need]
                if not able.all() and (prizes := Prizes.of(part.part(tasks), self._most_arcs)):
                    yield from self._count_heads(prizes, tasks, np.flatnonzero(able))
        anyone = np.arange(len(part.workers))
        heads = 1 if problem.interchangeable else self._first_aim()
        rough = [ROUGH_ARCS] * (part.size > ROUGH_FROM and not problem.interchangeable)
        for most_arcs in (*rough, self._most_arcs):
            if prizes := Prizes.of(part, min(most_arcs, self._most_arcs)):
                self.tried = True
                yield from self._count_heads(prizes, everything, anyone, max(heads, len(self.crew)))
                while not problem.interchangeable and self.crew:
                    own = self._counts(self.crew)
                    if not (yield from self._refute(prizes, everything, own, False)):
                        break

    def _fastest_first(self, workers: Numbers) -> Numbers:
        problem = self._problem
        speeds = problem.work.sum(axis=1)[problem.workers["pace"][workers]]
        return workers[np.lexsort((-problem.hours[workers], speeds))]

    def _first_aim(self) -> int:
        """A crew far too small is refuted no sooner than a larger one, which proves more."""
        part = self._problem.part(self._tasks)
        fastest = self._fastest_first(np.arange(len(part.workers)))
        by_hours = np.searchsorted(np.cumsum(part.capacities[fastest]), 1)
        return max(1, min(int(FIRST_AIM * by_hours), (self.enough or len(fastest)) - 1))

    def _count_heads(
        self, prizes: Prizes, tasks: list[int], able: Numbers, first: int = 1
    ) -> Iterator[int]:
        """Refute ever more of the fastest of these workers, as if they had every skill."""
        problem, fastest, heads = self._problem, self._fastest_first(able), first
        found: list[Requirement] = []
        while heads <= len(fastest) and heads < (self.enough or math.inf):
            counts = self._counts(fastest[:heads])
            refuted = problem.interchangeable and heads < self._lowest
            if refuted or not all(requirement.met_by(counts) for requirement in found):
                heads += 1
            elif (yield from self._refute(prizes, tasks, counts, True)):
                found.append(self.requirements[-1])
            elif found or heads == 1 or first == 1 or heads <= len(self.crew):
                return
            else:
                fastest, heads = fastest[: heads - 1], heads - 1

    def _refute(
        self, prizes: Prizes, tasks: list[int], counts: Numbers, any_task: bool
    ) -> Generator[int, None, bool]:
        """Where the last crew failed the next is likely to, and fewer tasks take fewer steps."""
        if (near := prizes.crowded) and (few := prizes.part(near)):
            refuted = yield from self._descend(few, tasks[near.start : near.stop], counts, any_task)
            if refuted:
                return True
        return (yield from self._descend(prizes, tasks, counts, any_task))

    def _descend(
        self, prizes: Prizes, tasks: list[int], counts: Numbers, any_task: bool
    ) -> Generator[int, None, bool]:
        for step in prizes.refutation(counts, any_task):
            if isinstance(step, Requirement):
                self._add(tasks, step)
                self.peak = self._tasks[tasks[prizes.peak]]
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
