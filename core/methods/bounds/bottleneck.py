"""Finds a few tasks that no cheaper crew can do, shrinks them to a minimal set, and proves it.

The search is the guide: a set is suspect when the search finds no cheaper plan for it alone. That
is only a hint. The judge has the last word.
"""

import math
from collections.abc import Callable, Sequence
from time import perf_counter

import numpy as np

from core.methods.anneal.descent import Descent
from core.methods.anneal.problem import Numbers
from core.methods.bounds.flow import MOST_TASKS, Answer
from core.methods.bounds.judge import Judge
from core.methods.bounds.proof import Proof
from core.methods.bounds.rivals import rivals

GROWTH = 0.6
"""The suspects grow by this share at a time."""
MOVES_PER_TASK = 60
"""A first search on a set of suspects makes this many moves for each of them."""
FEWEST_MOVES = 600
MOST_TO_SHRINK, MOST_MOVES_TO_SHRINK = 200, 1_500_000
"""On more tasks, a failed search says too little to drop one by."""
CARE, SECONDS_TO_SHRINK = 4, 3
"""For shrinking a proven set: the effort of the search, and the time for flow models."""
LATE = 243
"""With fixed starts the quick bounds are usually right, so flow models wait for this effort."""


class Prover:
    """Works on the proof that nothing beats the descent's price. It may improve that price."""

    def __init__(self, descent: Descent, proof: Proof, head_count: int | None) -> None:
        self.descent, self.head_count = descent, head_count
        self.problem, self.search = descent.problem, descent.search
        self._judge = Judge(descent.search, proof, head_count)
        self._suspects: list[int] = []
        self._peak, self._seeds = 0, np.random.default_rng(0)
        self._tries = 1 if self.problem.interchangeable else 3
        self._unanswered = False
        """The last model ran out of time, so it needs more of that and not more tasks."""
        self._narrowed = proof

    @property
    def proof(self) -> Proof:
        return self._judge.proof

    @property
    def done(self) -> bool:
        return self.proof.covers(self.descent.price)

    def weigh(self, effort: int) -> None:
        """Raise the bound by weighted moments on all tasks."""
        self._judge.weigh_all(self.descent.price, effort)

    def narrow(self) -> None:
        """Weights on all tasks explain little. Look for the same bound around their peak."""
        crowding, proof = self._judge.crowding, self.proof
        tried = proof == self._narrowed and not self.done
        if tried or not crowding or proof.tasks != crowding.tasks:
            return
        nearest = self._by_distance(np.arange(self.problem.size), crowding.peak)
        count = self.search.at_once
        while count < len(proof.tasks) and not self.search.expired:
            if self._explains(nearest[:count].tolist(), proof.price):
                break
            count += math.ceil(GROWTH * count)
        else:
            if self.done and len(proof.tasks) <= MOST_TO_SHRINK:
                self._settle(self._by_distance(np.array(proof.tasks), crowding.peak).tolist(), 1)
        self._narrowed = self.proof

    def _explains(self, tasks: list[int], price: float) -> bool:
        if not self.done or len(tasks) > MOST_TO_SHRINK:
            return self._judge.weigh(tasks, price, 1)
        return self._cheaper_crew(tasks, 1) is None and self._settle(tasks, 1).price >= price

    def work(self, effort: int, moves: int) -> None:
        """One round, after the descent has failed. `moves` is for each search on all tasks."""
        price = self.descent.price
        if effort == 1:
            self._try_rivals()
        self.weigh(effort)
        if self.done:
            return
        if self.descent.fixed_starts and self.problem.size > MOST_TO_SHRINK and effort < LATE:
            return
        if not self._unanswered and not self._find_suspects(effort, moves):
            return
        answer = self._settle(self._suspects, effort)
        self._unanswered = answer.price == 0
        if answer.price < price and answer.crew and not self.descent.try_crew(answer.crew, moves):
            self._widen()

    def sharpen(self, moves: int) -> None:
        """A whole day's work is a poor explanation if one hour's proves the same price."""
        self._try_rivals()
        if self.problem.interchangeable:
            self.descent.improve(moves)  # where it fails shows where to look
            if self._find_suspects(1, moves):
                self._settle(self._suspects, 1)

    def _try_rivals(self) -> None:
        if not self.problem.interchangeable and not self.head_count:
            self._judge.keep(rivals(self.problem, self.descent.price))

    def _settle(self, suspects: list[int], effort: int) -> Answer:
        """Try to prove the descent's price on as few of the suspects as possible."""
        price, few = self.descent.price, len(suspects) <= MOST_TO_SHRINK
        if effort == 1 and few and self._prove(self._guess(suspects, 1), effort).price >= price:
            return Answer(price)
        answer = self._prove(suspects, effort)
        if few and answer.price >= price:
            self._shrink_proven(suspects, effort)
        return answer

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
        return self._judge.prove(tasks, self.descent.price, effort)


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
