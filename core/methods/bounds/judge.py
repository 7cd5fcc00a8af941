"""Puts sets of tasks to the bounds that can prove a price, and keeps the best proof."""

import math
from collections.abc import Callable, Sequence

from core.methods.anneal.descent import Descent
from core.methods.anneal.problem import Problem
from core.methods.bounds import exact
from core.methods.bounds.crews import cheapest_meeting
from core.methods.bounds.crowding import Crowding
from core.methods.bounds.exact import Answer
from core.methods.bounds.ladder import Ladder
from core.methods.bounds.proof import Proof
from core.methods.bounds.shifts import heads_for_each_shift

SWEEPS, SWEEPS_ON_A_PART = 80, 150
"""In the search for the most crowded period, for each unit of effort."""
ARCS, ARCS_ON_A_PART = 40_000_000, 4_000_000
"""In the search for prizes, for each unit of effort. The first takes about 0.15 s."""
FEWEST_STEPS = 20
"""A network that leaves the effort for fewer is made coarser, or not at all."""
EXACT_EFFORT = 0.15


class Judge:
    """`stop` says that the time is up, or that no proof is needed any more."""

    def __init__(
        self,
        problem: Problem,
        proof: Proof,
        head_count: int | None,
        deadline: float,
        stop: Callable[[], bool],
    ) -> None:
        self.problem, self.proof = problem, proof
        self.crowding: Crowding | None = None
        """That of all tasks, once they have been weighed."""
        self.ladder = Ladder(problem, range(problem.size), head_count)
        self._head_count, self._deadline, self._stop = head_count, deadline, stop
        self._asked: set[tuple[tuple[int, ...], float, int]] = set()

    def keep(self, proof: Proof) -> None:
        """A higher bound wins, and then one that rests on fewer tasks."""
        if proof.tasks:
            self.proof = max(self.proof, proof, key=lambda p: (round(p.price, 6), -len(p.tasks)))

    def count_shifts(self) -> list[int]:
        """Returns a cheapest crew with heads enough for each shift, if there are several."""
        problem = self.problem
        if problem.interchangeable or not (needs := list(heads_for_each_shift(problem))):
            return []
        proof, crew = cheapest_meeting(problem, needs, self._head_count, self._deadline)
        self.keep(proof)
        self.ladder.requirements += needs
        return crew

    def weigh_all(self, wanted: float, effort: int) -> None:
        """Each call goes on from the last. Crowding counts heads, so it needs like workers."""
        if self.problem.interchangeable and not self.proof.covers(wanted):
            self.crowding = self.crowding or Crowding(self.problem)
            self._weigh(self.crowding, range(self.problem.size), wanted, SWEEPS * effort)

    def climb_all(self, descent: Descent, effort: int, few: bool = False) -> None:
        """Each call goes on from the last. It keeps an eye on the descent, which may improve."""
        ladder = self.ladder

        def stop() -> bool:
            self.keep(ladder.proof)
            ladder.enough = len(descent.best.crew) if descent.best else None
            return self._stop()

        arcs = effort * (ARCS_ON_A_PART * 4 if few else ARCS)
        ladder.climb(arcs, self._deadline, stop, int(min(self.proof.price, self._heads(math.inf))))
        self.keep(ladder.proof)

    def weigh(self, tasks: Sequence[int], wanted: float, effort: int) -> bool:
        """Whether crowding proves the price on these tasks."""
        if not self.problem.interchangeable:
            return False
        chosen = sorted(tasks)
        crowding = Crowding(self.problem.part(chosen))
        return self._weigh(crowding, chosen, wanted, SWEEPS_ON_A_PART * effort)

    def prove(self, tasks: Sequence[int], wanted: float, effort: int) -> bool:
        """Whether crowding or prizes prove the price on these tasks."""
        chosen = tuple(sorted(tasks))
        if chosen == self.proof.tasks and self.proof.covers(wanted):
            return True
        if (chosen, wanted, effort) in self._asked or self._stop():
            return False
        self._asked.add((chosen, wanted, effort))
        if self.weigh(chosen, wanted, effort):
            return True
        arcs = ARCS_ON_A_PART * effort
        ladder = Ladder(self.problem, chosen, self._head_count, arcs // FEWEST_STEPS)

        def stop() -> bool:
            return ladder.proof.covers(wanted) or self._stop()

        ladder.climb(arcs, self._deadline, stop, self._heads(wanted) - 1)
        self.keep(ladder.proof)
        return ladder.proof.covers(wanted)

    def settle(self, tasks: Sequence[int], wanted: float, effort: int) -> Answer:
        """Ask the exact model for a crew below the price that can do these tasks."""
        chosen = tuple(sorted(tasks))
        part, everything = self.problem.part(chosen), len(chosen) == self.problem.size
        prices = self.proof.price if everything else 0, wanted
        answer = exact.cheapest_crew(
            part, prices, self._head_count, EXACT_EFFORT * effort, self._deadline, self._stop
        )
        self.keep(Proof(answer.price, chosen, "exact"))
        return answer

    def _heads(self, wanted: float) -> int:
        """For like workers, the head count that must be proven needed."""
        return int(min(wanted, 1 + (self._head_count or len(self.problem.workers))))

    def _weigh(self, crowding: Crowding, tasks: Sequence[int], wanted: float, sweeps: int) -> bool:
        most = self._head_count or len(self.problem.workers)
        crowding.raise_to(self._heads(wanted), int(min(self.proof.price, most)), sweeps, self._stop)
        price = math.inf if crowding.heads > most else crowding.heads
        self.keep(Proof(price, tuple(tasks[number] for number in crowding.tasks), "crowding"))
        return price >= wanted
