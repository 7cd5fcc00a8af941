"""The search for ever cheaper crews."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from core.methods.anneal.kernels.state import UNLIMITED, Routes
from core.methods.anneal.problem import Problem
from core.methods.anneal.search import Search

CHEAPER = 1e-6
"""Costs are kept to six decimals."""
TRIES_IF_WORKERS_DIFFER = 4
FIXED_STARTS_EFFORT = 6
"""With fixed starts a move is cheap and short attempts seldom succeed, so they are made longer."""


class Descent:
    """The cheapest valid routes found so far, and attempts to beat them or the price `ceiling`."""

    def __init__(
        self,
        problem: Problem,
        seed: int,
        deadline: float,
        head_count: int | None = None,
        ceiling: float = math.inf,
    ) -> None:
        self.problem, self.search = problem, Search(problem, seed, deadline)
        self.price = ceiling
        self.routes: Routes | None = None
        self.crew: list[int] = []
        self._loads = self.search.loads
        self._most = head_count or UNLIMITED
        # A part's crew may include workers who are only needed elsewhere.
        self._fewest = (head_count or 0) if problem.whole is None else 0
        self._failures = 0
        # Where starts are fixed, times are easy to get right and hard to repair.
        earliest, latest = problem.windows
        self.fixed_starts = not problem.interchangeable and (earliest == latest).mean() > 0.9

    def descend(self, moves: int, bound: float, done: Callable[[], bool]) -> None:
        """Improve until attempts of this length keep failing."""
        tries = 1 if self.problem.interchangeable else TRIES_IF_WORKERS_DIFFER
        if self.routes is None:
            self.improve(moves)
        if self.fixed_starts:
            tries, moves = 2, moves * FIXED_STARTS_EFFORT
        if not self.problem.interchangeable and not done():
            self._rebuild(2 * moves, self.fixed_starts, budget=bound + CHEAPER / 2)
        failures = 0
        while failures < tries and not done() and not self.search.expired:
            failures = 0 if self.improve(moves) else failures + 1

    def improve(self, moves: int) -> bool:
        """One attempt at a cheaper plan. Each failure changes the approach of the next."""
        turn = self._failures
        if self.routes is None or (self.fixed_starts and turn % 2):
            strict = self.fixed_starts or turn % 3 == 2
            found = self._rebuild(moves, strict, frugal=turn == 0)
        elif turn % 3 == 1 and not self.problem.interchangeable and not self.fixed_starts:
            found = self._rebuild(moves, strict=turn % 2 == 0)
        else:
            found = self._dismiss(self.routes, moves)
        self._failures = 0 if found else self._failures + 1
        return found

    def try_crew(self, crew: Sequence[int], moves: int) -> bool:
        """One attempt that begins with these workers."""
        if self.problem.interchangeable:
            return self.improve(moves)
        return self._rebuild(moves, self.fixed_starts, crew=crew)

    def _limit(self, budget: float | None = None) -> None:
        budget = self.price - CHEAPER if budget is None else budget
        self.search.limit_crew(budget, self._fewest, self._most)

    def _rebuild(
        self,
        moves: int,
        strict: bool,
        budget: float | None = None,
        crew: Sequence[int] | None = None,
        frugal: bool = False,
    ) -> bool:
        search = self.search
        self._limit(budget)
        search.insist_on_times(strict)
        search.adopt(search.blank())
        if not search.place(crew):
            return False
        if frugal and self.price == math.inf:
            self._limit(search.price + CHEAPER)
            search.repair(moves)
            self._limit()
        return self._keep_if_repaired(moves)

    def _dismiss(self, routes: Routes, moves: int) -> bool:
        """Share out one worker's tasks: at first those of the one who does least for the money."""
        search, prices = self.search, self.problem.workers["price"][self.crew]
        if not prices.any():
            return False
        weights = prices / self._loads[self.crew]
        if self._failures:
            dismissed = search.random.choice(self.crew, p=weights / weights.sum())
        else:
            dismissed = self.crew[int(np.argmax(weights))]
        self._limit()
        search.insist_on_times(self.fixed_starts and not self._fewest)
        if self.fixed_starts and not self._fewest:
            return search.ease_out(routes, dismissed, moves) and self._keep_if_repaired(0)
        search.adopt(routes, without=[dismissed])
        return search.place() and self._keep_if_repaired(moves)

    def _keep_if_repaired(self, moves: int) -> bool:
        search = self.search
        if not search.repair(moves) or search.price >= self.price:
            return False
        self.routes, self.price, self.crew = search.routes(), search.price, search.crew
        self._loads = search.loads.copy()
        return True
