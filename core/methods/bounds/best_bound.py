"""Puts sets of tasks to the bounds that can prove a price, and keeps the best proof."""

import math
from collections.abc import Callable, Sequence

from core.engine.problem import Problem
from core.methods.bounds import exact
from core.methods.bounds.crews import cheapest_meeting
from core.methods.bounds.cutting_planes import CuttingPlanes
from core.methods.bounds.energetic import EnergeticBound
from core.methods.bounds.exact import ExactAnswer
from core.methods.bounds.proof import Proof
from core.methods.bounds.shifts import heads_for_each_shift

SWEEPS, SWEEPS_ON_A_PART = 80, 150
"""Of energetic reasoning for each unit of effort: on all tasks, and on some."""
ARCS, ARCS_ON_A_PART = 40_000_000, 4_000_000
"""Passed in the search for dual prices, for each unit of effort. The first takes about 0.15 s."""
FEWEST_STEPS = 20
"""If the effort allows fewer passes over a network, it is made coarser, or not at all."""
EXACT_EFFORT = 0.15


class BestBound:
    """Applies the bounds, and keeps the best `proof`.

    `stop` says that the time is up, or that no proof is needed any more.
    """

    def __init__(
        self,
        problem: Problem,
        proof: Proof,
        head_count: int | None,
        deadline: float,
        stop: Callable[[], bool],
    ) -> None:
        self.problem, self.proof = problem, proof
        self.energetic: EnergeticBound | None = None
        """The energetic bound on all tasks, once it has been tried."""
        self.cuts = CuttingPlanes(problem, range(problem.size), head_count)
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
        self.cuts.requirements += needs
        return crew

    def tighten_energetic(self, wanted: float, effort: int) -> None:
        """Energetic reasoning on all tasks, going on from the last call. It needs like workers."""
        if self.problem.interchangeable and not self.proof.covers(wanted):
            self.energetic = self.energetic or EnergeticBound(self.problem)
            self._apply_energetic(self.energetic, range(self.problem.size), wanted, SWEEPS * effort)

    def tighten_cuts(self, known_crew: Callable[[], int | None], effort: int, few: bool) -> None:
        """Add cuts on all tasks, going on from the last call.

        `known_crew` gives the head count of the best plan, which a search may lower meanwhile.
        """
        cuts = self.cuts

        def stop() -> bool:
            self.keep(cuts.proof)
            cuts.enough = known_crew()
            return self._stop()

        arcs = effort * (ARCS_ON_A_PART * 4 if few else ARCS)
        cuts.tighten(arcs, self._deadline, stop, int(min(self.proof.price, self._heads(math.inf))))
        self.keep(cuts.proof)

    def prove_by_energy(self, tasks: Sequence[int], wanted: float, effort: int) -> bool:
        """Whether energetic reasoning proves the price on these tasks."""
        if not self.problem.interchangeable:
            return False
        chosen = sorted(tasks)
        energetic = EnergeticBound(self.problem.part(chosen))
        return self._apply_energetic(energetic, chosen, wanted, SWEEPS_ON_A_PART * effort)

    def prove_by_relaxation(self, tasks: Sequence[int], wanted: float, effort: int) -> bool:
        """Whether energetic reasoning or dual prices prove the price on these tasks."""
        chosen = tuple(sorted(tasks))
        if chosen == self.proof.tasks and self.proof.covers(wanted):
            return True
        if (chosen, wanted, effort) in self._asked or self._stop():
            return False
        self._asked.add((chosen, wanted, effort))
        if self.prove_by_energy(chosen, wanted, effort):
            return True
        arcs = ARCS_ON_A_PART * effort
        cuts = CuttingPlanes(self.problem, chosen, self._head_count, arcs // FEWEST_STEPS)

        def stop() -> bool:
            return cuts.proof.covers(wanted) or self._stop()

        cuts.tighten(arcs, self._deadline, stop, self._heads(wanted) - 1)
        self.keep(cuts.proof)
        return cuts.proof.covers(wanted)

    def prove_exactly(self, tasks: Sequence[int], wanted: float, effort: int) -> ExactAnswer:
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

    def _apply_energetic(
        self, energetic: EnergeticBound, tasks: Sequence[int], wanted: float, sweeps: int
    ) -> bool:
        most = self._head_count or len(self.problem.workers)
        energetic.raise_to(
            self._heads(wanted), int(min(self.proof.price, most)), sweeps, self._stop
        )
        price = math.inf if energetic.heads > most else energetic.heads
        self.keep(Proof(price, tuple(tasks[number] for number in energetic.tasks), "energetic"))
        return price >= wanted
