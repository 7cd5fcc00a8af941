"""Finds a few tasks that no cheaper crew can do, shrinks them to a minimal set, and proves it.

The search is the guide: a set is suspect when the search finds no cheaper plan for it alone. That
is only a hint. The flow model has the last word.
"""

import math
from collections.abc import Callable, Sequence
from time import perf_counter

import numpy as np

from core.methods.anneal.descent import Descent
from core.methods.anneal.problem import Numbers
from core.methods.bounds.flow import MOST_TASKS, Answer, cheapest_crew
from core.methods.bounds.proof import Proof
from core.methods.bounds.rivals import rivals

GROWTH = 0.6
"""The suspects grow by this share at a time."""
MOVES_PER_TASK = 60
"""A first search on a set of suspects makes this many moves for each of them."""
FEWEST_MOVES = 600
MOST_TO_SHRINK, MOST_MOVES_TO_SHRINK = 200, 1_500_000
"""On more tasks, a failed search says too little to drop one by."""
FIRST_MODEL, LARGEST_MODEL = 10_000, 60_000
"""The numbers of start times in a flow model."""
CARE, SECONDS_TO_SHRINK = 4, 3
"""For shrinking a proven set: the effort of the search, and the time for flow models."""
STARTS_PER_TASK = 300
"""Times in seconds are first tried on a coarser grid, which mostly proves as much."""
SHARE_FOR_A_PROOF, SECONDS_PER_EFFORT, SECONDS_PER_TASK = 0.75, 0.15, 0.006
"""Limits on the time for one flow model: a part of what remains, and seconds."""
LATE = 243
"""With fixed starts the quick bounds are usually right, so flow models wait for this effort."""
SMALL_QUESTION = 12
"""Up to so many tasks, a model gets all the time it needs, and its crew is tried."""


class Prover:
    """Works on the proof that nothing beats the descent's price. It may improve that price."""

    def __init__(self, descent: Descent, proof: Proof, head_count: int | None) -> None:
        self.descent, self.proof, self.head_count = descent, proof, head_count
        self.problem, self.search = descent.problem, descent.search
        self._suspects: list[int] = []
        self._peak, self._seeds = 0, np.random.default_rng(0)
        self._tries = 1 if self.problem.interchangeable else 3
        self._unanswered = False
        """The last model ran out of time, so it needs more of that and not more tasks."""
        self._asked: set[tuple[tuple[int, ...], int]] = set()

    @property
    def done(self) -> bool:
        return self.proof.covers(self.descent.price)

    def work(self, effort: int, moves: int) -> None:
        """One round, after the descent has failed. `moves` is for each search on all tasks."""
        price = self.descent.price
        if effort == 1 and not self.problem.interchangeable and not self.head_count:
            self.proof = max(self.proof, rivals(self.problem, price), key=lambda proof: proof.price)
            if self.done:
                return
        if self.descent.fixed_starts and self.problem.size > MOST_TO_SHRINK and effort < LATE:
            return
        if not self._unanswered and not self._find_suspects(effort, moves):
            return
        suspects, few = self._suspects, len(self._suspects) <= MOST_TO_SHRINK
        if effort == 1 and few and self._prove(self._guess(suspects, 1), effort).price >= price:
            return
        answer = self._prove(suspects, effort)
        self._unanswered = answer.price == 0
        if answer.price >= price:
            if few:
                self._shrink_proven(suspects, effort)
        elif answer.crew and not self.descent.try_crew(answer.crew, moves):
            self._widen()

    def _find_suspects(self, effort: int, moves: int) -> bool:
        """Add tasks until the search fails on them. False if there is nothing to prove for now."""
        like = self.problem.interchangeable
        while len(self._suspects) < min(self.problem.size, MOST_TASKS):
            if self.search.expired:
                return False
            self._widen()
            if like and len(self._suspects) > MOST_TO_SHRINK and effort > 1:
                break
            if (crew := self._cheaper_crew(self._suspects, effort)) is None:
                break
            everything = len(self._suspects) == self.problem.size
            if (everything or not like) and self.descent.try_crew(crew, moves):
                return False
        return True

    def _widen(self) -> None:
        """Add the tasks nearest to where the last search was in trouble."""
        if not self.problem.interchangeable or not self._suspects:
            self._peak = int(np.argmax(self.search.blame))
        nearest = self._by_distance(np.arange(self.problem.size), self._peak)
        fresh = nearest[~np.isin(nearest, self._suspects)]
        more = max(math.ceil(GROWTH * len(self._suspects)), self.search.at_once)
        self._suspects = (
            self._suspects + fresh[: min(more, MOST_TASKS - len(self._suspects))].tolist()
        )

    def _by_distance(self, tasks: Numbers, centre: int) -> Numbers:
        earliest, latest = self.problem.windows
        begins, ends = latest[tasks], (earliest + self.problem.least_work)[tasks]
        moment = (earliest[centre] + latest[centre]) // 2
        return tasks[np.argsort(np.maximum(begins - moment, moment - ends), kind="stable")]

    def _cheaper_crew(self, tasks: Sequence[int], effort: int) -> list[int] | None:
        """A crew below the descent's price that can do these tasks, if a short search finds one."""
        seed = int(self._seeds.integers(2**32))
        part, price = self.problem.part(tasks), self.descent.price
        trial = Descent(part, seed, self.search.deadline, self.head_count, price)
        found = any(trial.improve(_moves(len(tasks), effort)) for _ in range(self._tries))
        return trial.crew if found else None

    def _guess(self, suspects: list[int], effort: int) -> list[int]:
        """The fewest of the suspects on which the search still fails."""
        allowance = MOST_MOVES_TO_SHRINK

        def still_hard(tasks: list[int]) -> bool:
            nonlocal allowance
            if hard := self._cheaper_crew(tasks, effort) is None:
                allowance -= self._tries * _moves(len(tasks), effort)
            return hard

        return _shrunk(suspects, still_hard, lambda: allowance > 0 and not self.search.expired)

    def _shrink_proven(self, suspects: list[int], effort: int) -> None:
        """If the search's guess drops too much, ask the flow model at every step."""

        def proven(tasks: list[int]) -> bool:
            return self._prove(tasks, effort).price >= self.descent.price

        if not proven(self._guess(suspects, CARE)):
            deadline = min(self.search.deadline, perf_counter() + SECONDS_TO_SHRINK)
            _shrunk(
                suspects,
                lambda tasks: self._cheaper_crew(tasks, 1) is None and proven(tasks),
                lambda: perf_counter() < deadline,
            )

    def _prove(self, tasks: Sequence[int], effort: int) -> Answer:
        """Ask the flow model, and keep its bound if it is higher, or as high with fewer tasks."""
        chosen, wanted = tuple(sorted(tasks)), self.descent.price
        if chosen == self.proof.tasks and self.done:
            return Answer(wanted)
        size = min(LARGEST_MODEL, FIRST_MODEL * effort, STARTS_PER_TASK * len(chosen) * effort)
        if (chosen, effort) in self._asked or self.search.expired:
            return Answer(0)
        self._asked.add((chosen, effort))
        now, deadline = perf_counter(), self.search.deadline
        small = len(chosen) <= SMALL_QUESTION and len(self.problem.profiles) <= 2 * SMALL_QUESTION
        if not small:
            seconds = SECONDS_PER_EFFORT * (effort + 2) + SECONDS_PER_TASK * len(chosen)
            deadline = now + min(SHARE_FOR_A_PROOF * (deadline - now), seconds)
        answer = cheapest_crew(self.problem.part(chosen), wanted, self.head_count, size, deadline)
        if round(answer.price, 6) >= round(wanted, 6):
            answer = Answer(wanted)
        if (answer.price, -len(chosen)) > (self.proof.price, -len(self.proof.tasks)):
            self.proof = Proof(answer.price, chosen, "flow")
        return answer if small else Answer(answer.price)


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
