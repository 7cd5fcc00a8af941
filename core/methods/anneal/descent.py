"""The search for ever cheaper crews."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from core.methods.anneal.kernels.state import UNLIMITED, Routes
from core.methods.anneal.leveller import Leveller
from core.methods.anneal.problem import Problem
from core.methods.anneal.search import Search

CHEAPER = 1e-6
"""Costs are kept to six decimals."""
ENTRANTS, DRAWS = 8, 6
AMPLE = 1.3
"""A crew has hours enough if they are so many times what the tasks take."""
LIKE_WORKERS_EFFORT = 4
"""Like workers leave no crews to try out, so later attempts are one, and this much longer."""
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
        reserve: float = 0,
    ) -> None:
        """It may go on for `reserve` seconds past the deadline while it has no routes."""
        self.problem, self.search = problem, Search(problem, seed, deadline + reserve)
        self._deadline = deadline
        self.price = ceiling
        self.routes: Routes | None = None
        self.crew: list[int] = []
        self._loads = self.search.loads
        self._most = head_count or UNLIMITED
        # A part's crew may include workers who are only needed elsewhere.
        self._fewest = (head_count or 0) if problem.whole is None else 0
        self._failures, self._unfinished = 0, False
        self._leveller: Leveller | None = None
        self._losses: Counter[tuple[int, ...]] = Counter()
        # Where starts are fixed, times are easy to get right and hard to repair.
        earliest, latest = problem.windows
        self.fixed_starts = not problem.interchangeable and (earliest == latest).mean() > 0.9

    def descend(self, moves: int, tries: int, bound: float, done: Callable[[], bool]) -> None:
        """Improve until so many attempts of this length have failed in a row."""
        if self.routes is None:
            self.improve(moves)
        if self.problem.interchangeable:
            tries, moves = 1, moves * (1 if self._failures == 0 else LIKE_WORKERS_EFFORT)
        elif self.fixed_starts:
            tries, moves = 2, moves * FIXED_STARTS_EFFORT
        if not self.problem.interchangeable and not done():
            self._rebuild(2 * moves, self.fixed_starts, budget=bound + CHEAPER / 2)
        failures = 0
        while failures < tries and not done() and not self.search.expired:
            failures = 0 if self.improve(moves) else failures + 1

    def level(self, bound: int, sweeps: int, moves: int) -> None:
        """Lower the peak of the load toward the bound, and turn the lowest into routes."""
        leveller = self._leveller = self._leveller or Leveller(self.search)
        reached, starts = leveller.peak, leveller.starts
        while reached > bound and leveller.lower_to(reached - 1, sweeps):
            reached, starts = leveller.peak, leveller.starts
        crew = max(bound, leveller.crew_for(starts))
        if crew <= min(self._most, len(self.problem.workers), self.price - 1):
            self._take_up(leveller.deal(starts, crew), crew, moves)
        self._unfinished = False

    def improve(self, moves: int) -> bool:
        """One attempt at a cheaper plan. Each failure changes the approach of the next."""
        if self.problem.interchangeable:
            found = self._attempt_with_like_workers(self._failures, moves)
        elif self.fixed_starts:
            found = self._attempt_with_fixed_starts(self._failures, moves)
        else:
            found = self._attempt_with_mixed_workers(self._failures, moves)
        self._failures = 0 if found else self._failures + 1
        return found

    def try_crew(self, crew: Sequence[int], moves: int) -> bool:
        """One attempt that begins with these workers."""
        if self.problem.interchangeable:
            return self.improve(moves)
        return self._rebuild(moves, self.fixed_starts, crew=crew)

    def _attempt_with_like_workers(self, turn: int, moves: int) -> bool:
        """Two turns in three go on with the last attempt, as there are no other crews to try."""
        if turn % 3 and self._unfinished:
            return self._keep_if_repaired(moves)
        if self.routes is None:
            return self._start_afresh(turn, moves)
        fewer = len(self.crew) - 1
        if self._leveller and turn == 0 and fewer >= max(1, self._fewest):
            return self._take_up(self._leveller.deal(self._leveller.starts, fewer), fewer, moves)
        return self._dismiss(self.routes, moves)

    def _attempt_with_fixed_starts(self, turn: int, moves: int) -> bool:
        if self.routes is None or turn % 2:
            return self._rebuild(moves, strict=True, frugal=turn == 0)
        return self._dismiss(self.routes, moves)

    def _attempt_with_mixed_workers(self, turn: int, moves: int) -> bool:
        """Who is hired matters most, so three turns in four try other crews."""
        if turn % 4 and self.price < math.inf:
            return self._race(moves)
        if self.routes is None:
            return self._start_afresh(turn, moves)
        return self._dismiss(self.routes, moves)

    def _start_afresh(self, turn: int, moves: int) -> bool:
        return self._rebuild(moves, strict=turn % 3 == 2, frugal=turn == 0)

    def _take_up(self, routes: Routes, heads: int, moves: int) -> bool:
        self._limit(heads + CHEAPER)
        self.search.insist_on_times(False)
        self.search.adopt(routes)
        return self._keep_if_repaired(moves)

    def _limit(self, budget: float | None = None) -> None:
        budget = self.price - CHEAPER if budget is None else budget
        self.search.limit_crew(budget, self._fewest, self._most)
        self._unfinished = False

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

    def _race(self, moves: int) -> bool:
        """Give some random crews a short start, and go on with the one that gets furthest."""
        search, entrants = self.search, []
        self._limit()
        search.insist_on_times(False)
        for _ in range(ENTRANTS):
            search.adopt(search.blank())
            if search.place(self._random_crew()):
                if self._keep_if_repaired(moves // (2 * ENTRANTS)):
                    return True
                handicap = 1 + self._losses[tuple(search.crew)]
                entrants.append((search.pain * handicap, search.routes()))
        if not entrants:
            return False
        search.adopt(min(entrants, key=lambda entrant: entrant[0])[1])
        found = self._keep_if_repaired(moves)
        self._losses[tuple(search.crew)] += 1
        return found

    def _random_crew(self) -> list[int]:
        """Of a few crews that use up the budget, one with hours enough for the work, if any."""
        workers, random = self.problem.workers, self.search.random
        prices, best = workers["price"].tolist(), (-1.0, list[int]())
        for _ in range(DRAWS):
            crew, left = list[int](), self.price - CHEAPER
            for worker in random.permutation(len(prices)).tolist():
                if prices[worker] <= left and len(crew) < self._most:
                    crew.append(worker)
                    left -= prices[worker]
            best = max(best, (float(self.problem.capacities[crew].sum()), crew))
            if best[0] >= AMPLE:
                break
        return best[1]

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
        self._unfinished = not search.repair(moves)
        if self._unfinished or search.price >= self.price:
            return False
        self.routes, self.price, self.crew = search.routes(), search.price, search.crew
        self._loads, search.deadline = search.loads.copy(), self._deadline
        return True
