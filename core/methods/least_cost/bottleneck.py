"""Works on the proof that no crew is cheaper than the best found, and names the tasks behind it.

Where the search gets stuck shows where to look. The tasks around that place are suspects, and more
are added until a short search finds no cheaper crew for them alone. That is only a hint: a bound
has to prove it.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from time import perf_counter

import numpy as np

from core.engine.records import Numbers
from core.methods.anneal import CrewMinimiser
from core.methods.bounds import BestBound, Proof, conflict_clique
from core.methods.solvers.sat_processes import start_loading
from core.runtime.interruption import checkpoint

GROWTH = 0.6
"""The suspects grow by this share at a time."""
MOVES_PER_TASK = 60
"""A first search on a set of suspects makes this many moves for each of them."""
FEWEST_MOVES = 600
FIRST_SUSPECTS, MOST_SUSPECTS = 60, 2_000
"""In the first round, and later."""
MOST_TO_SHRINK, MOVES_TO_SHRINK = 200, 150_000
"""On more tasks, a failed search says too little to drop one by."""
SMALL, MOST_FOR_THE_MODEL = 70, 150
"""Up to so many tasks, the exact model is given all of them, and a set of suspects."""


class Prover:
    """Only `solve_exactly` changes the minimiser, so the rest may run beside it."""

    def __init__(self, minimiser: CrewMinimiser, proof: Proof, head_count: int | None) -> None:
        self.minimiser, self.problem, self.head_count = minimiser, minimiser.problem, head_count
        self.first_price = proof.price
        """The bound after the first look."""
        self.first_crew: list[int] | None = None
        """One with heads enough for each shift, where there are several."""
        self._bounds = BestBound(
            self.problem, proof, head_count, minimiser.search.deadline, self._stop
        )
        self._called_off, self._explaining = False, False
        self._suspects: list[int] = []
        self._peak, self._seeds = 0, np.random.default_rng(0)
        self._tries = 1 if self.problem.interchangeable else 3
        self._shrunk: tuple[int, ...] = ()
        minimiser.is_proven = lambda price: self.proof.covers(price)

    @property
    def proof(self) -> Proof:
        return self._bounds.proof

    @property
    def done(self) -> bool:
        return self.proof.covers(self.minimiser.price)

    def call_off(self) -> None:
        self._called_off = True

    def tighten_energetic(self, effort: int) -> None:
        """Raise the bound by the most crowded period of all tasks."""
        self._bounds.tighten_energetic(self.minimiser.price, effort)

    def count_shifts(self) -> None:
        self.first_crew = self._bounds.count_shifts() or None

    def first_look(self) -> None:
        """The proofs that take milliseconds, after the minimiser's first failure."""
        self._peak = int(np.argmax(self.minimiser.search.violations))
        self._try_clique()
        self.tighten_energetic(1)
        if not self.done and self.problem.interchangeable:
            self._prove_around_peak()
        self.first_price = self.proof.price

    def solve_exactly(self, effort: int) -> None:
        """A round for a small plant. The exact model may also find the minimiser a cheaper plan."""
        bounds, minimiser = self._bounds, self.minimiser
        if not self.problem.interchangeable:
            start_loading()
        bounds.tighten_cuts(self._known_crew, effort, few=True)
        if not self._stop():
            answer = bounds.prove_exactly(range(self.problem.size), minimiser.price, 3 * effort)
            if answer.plan:
                minimiser.offer(answer.plan)

    def rounds(self, efforts: Sequence[int]) -> Iterator[None]:
        """Ever longer ones, for a plant that is too large for the exact model as a whole."""
        bounds = self._bounds
        for effort in efforts:
            self.tighten_energetic(effort)
            bounds.tighten_cuts(self._known_crew, effort, few=False)
            hopeful = bounds.cuts.exhausted and not self.problem.fixed_starts
            if hopeful and not self._stop() and self._find_suspects(MOST_SUSPECTS, effort):
                price, suspects = self.minimiser.price, self._suspects
                proven = not bounds.cuts.tried and bounds.prove_by_relaxation(
                    suspects, price, 10 * effort
                )
                if not proven and len(suspects) <= MOST_FOR_THE_MODEL:
                    bounds.prove_exactly(suspects, price, effort)
            if self._stop():
                return
            yield

    def narrow(self, moves: int) -> None:
        """Look for fewer tasks that prove as much, without keeping the answer waiting for long."""
        proof, energetic, self._explaining = self.proof, self._bounds.energetic, True
        if self._stop() or proof.tasks == self._shrunk or proof.reason in ("overlap", "clique"):
            return
        if energetic and proof.tasks == energetic.tasks:
            self._narrow_around(energetic.peak, self._bounds.prove_by_energy, len(proof.tasks))
        elif self.done and proof.reason == "dual prices" and self.problem.interchangeable:
            self._narrow_around(
                self._bounds.cuts.peak, self._bounds.prove_by_relaxation, MOST_TO_SHRINK
            )
        elif self.done and proof.reason == "capacity":
            self._look_for_a_peak(moves)
        elif self.done and len(proof.tasks) <= MOST_TO_SHRINK:
            self._shrink(proof.tasks)

    def _known_crew(self) -> int | None:
        return len(best.crew) if (best := self.minimiser.best) else None

    def _stop(self) -> bool:
        checkpoint()
        late = perf_counter() >= self.minimiser.search.deadline
        return late or (not self._explaining and (self._called_off or self.done))

    def _look_for_a_peak(self, moves: int) -> None:
        """A whole day's work is a poor explanation if one hour's proves the same price."""
        if "max_work" not in self.problem.instance.rules:
            self._try_clique()
            if self.problem.interchangeable:
                self.minimiser.improve(moves)  # where it fails shows where to look
                self._peak = int(np.argmax(self.minimiser.search.violations))
                self._prove_around_peak()

    def _prove_around_peak(self) -> None:
        if self._find_suspects(FIRST_SUSPECTS, 1):
            fewest = self._guess(self._suspects)
            if self._bounds.prove_by_relaxation(fewest, self.minimiser.price, 1):
                self._shrunk = tuple(sorted(fewest))

    def _narrow_around(
        self, peak: int, proves: Callable[[list[int], float, int], bool], most: int
    ) -> None:
        """A bound on all tasks explains little. Look for the same bound around its peak."""
        proof, nearest = self.proof, self._by_distance(np.arange(self.problem.size), peak)
        count = self.minimiser.search.at_once
        while count < min(most, len(proof.tasks)) and not self._stop():
            if proves(nearest[:count].tolist(), proof.price, 1):
                break
            count += math.ceil(GROWTH * count)
        if self.done and len(self.proof.tasks) <= MOST_TO_SHRINK:
            self._shrink(self._by_distance(np.array(self.proof.tasks), peak).tolist())

    def _shrink(self, tasks: Sequence[int]) -> None:
        bounds, price, fewer = self._bounds, self.minimiser.price, self._guess(list(tasks))
        unproven = len(fewer) < len(tasks) and not bounds.prove_by_relaxation(fewer, price, 1)
        if unproven and self.proof.reason == "exact":
            bounds.prove_exactly(fewer, price, 1)

    def _try_clique(self) -> None:
        if not self.problem.interchangeable and not self.head_count:
            self._bounds.keep(conflict_clique(self.problem, self.minimiser.price))

    def _find_suspects(self, most: int, effort: int) -> bool:
        """Add tasks until the search fails on them. False if it does not, with so many."""
        while len(self._suspects) < min(self.problem.size, most) and not self._stop():
            self._widen()
            if self._is_hard(self._suspects, min(effort, 9)):
                return True
        return False

    def _widen(self) -> None:
        """Add the tasks nearest to where the search was stuck."""
        nearest = self._by_distance(np.arange(self.problem.size), self._peak)
        fresh = nearest[~np.isin(nearest, self._suspects)]
        more = max(math.ceil(GROWTH * len(self._suspects)), self.minimiser.search.at_once)
        self._suspects = self._suspects + fresh[:more].tolist()

    def _by_distance(self, tasks: Numbers, centre: int) -> Numbers:
        earliest, latest = self.problem.windows
        begins, ends = latest[tasks], (earliest + self.problem.least_work)[tasks]
        moment = (earliest[centre] + latest[centre]) // 2
        return tasks[np.argsort(np.maximum(begins - moment, moment - ends), kind="stable")]

    def _is_hard(self, tasks: Sequence[int], effort: int) -> bool:
        """Whether a short search fails to find these tasks a crew below the minimiser's price."""
        seed, deadline = int(self._seeds.integers(2**32)), self.minimiser.search.deadline
        trial = CrewMinimiser(
            self.problem.part(tasks), seed, deadline, self.head_count, self.minimiser.price
        )
        trial.search.called_off = self._stop
        return not any(trial.improve(_moves(len(tasks), effort)) for _ in range(self._tries))

    def _guess(self, suspects: list[int]) -> list[int]:
        """The fewest of the suspects on which the search still fails."""
        allowance = MOVES_TO_SHRINK

        def still_hard(tasks: list[int]) -> bool:
            nonlocal allowance
            if hard := self._is_hard(tasks, 1):
                allowance -= self._tries * _moves(len(tasks), 1)
            return hard

        return _shrunk(suspects, still_hard, lambda: allowance > 0 and not self._stop())


def _moves(tasks: int, effort: int) -> int:
    return effort * max(FEWEST_MOVES, MOVES_PER_TASK * tasks)


def _shrunk(
    tasks: list[int], still_hard: Callable[[list[int]], bool], go_on: Callable[[], bool]
) -> list[int]:
    """Drop tasks, the last first and in batches, as long as the rest are still hard."""
    needed, doubtful = list[int](), list(tasks)
    batch = max(1, len(doubtful) // 4)
    while doubtful and go_on():
        others = needed + doubtful[:-batch]
        if others and still_hard(others):
            del doubtful[-batch:]
            batch += 1
        elif batch > 1:
            batch //= 2
        else:
            needed.append(doubtful.pop())
    return needed + doubtful
