"""The search for ever cheaper crews, in one thread or in two that race.

A race is won by the thread that needs fewer moves, not less time, and the loser forgets what it has
done. So the plan is the same whether the threads run at once or one after the other.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

from core.engine.problem import Problem
from core.methods.anneal import strategies
from core.methods.anneal.plans import to_routes
from core.methods.anneal.resource_levelling import ResourceLeveller
from core.methods.anneal.search import LocalSearch
from core.methods.anneal.search_thread import CHEAPER, Incumbent, SearchThread
from core.model.plan import Plan
from core.runtime.cores import has_spare_core


class CrewMinimiser:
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
        """While no routes are found, the search may pass its deadline by `reserve` seconds."""
        self.problem, self.search = problem, LocalSearch(problem, seed, deadline + reserve)
        self.best: Incumbent | None = None
        self.is_proven: Callable[[float], bool] = lambda price: False
        """Says whether nothing can beat a price. A race is called off as soon as that is so."""
        self._seed, self._deadline, self._head_count = seed, deadline, head_count
        self._portfolios, self._races_won = strategies.portfolios(problem), 0
        self._thread = SearchThread(self.search, None, ceiling, head_count)
        self._rival: SearchThread | None = None

    @property
    def price(self) -> float:
        return self._thread.price

    @property
    def done(self) -> bool:
        return self.is_proven(self.price) or self.search.expired

    def descend(self, moves: int, tries: int, racing: bool = False) -> None:
        """Improve until so many attempts of this length have failed in a row."""
        failures = 0
        while failures < tries and not self.done:
            found = self._race(moves) if racing else self.improve(moves)
            failures = 0 if found else failures + 1

    def improve(self, moves: int) -> bool:
        """One attempt at a cheaper plan. After a failure, the next follows another strategy."""
        return self._keep(strategies.next_attempt(self._thread, self._portfolios[0], moves))

    def aim_at(self, price: float, moves: int, crew: Sequence[int] | None = None) -> None:
        """Build routes for a crew of no more than this price, which may be far below the best."""
        self._keep(strategies.build(self._thread, moves, price + CHEAPER / 2, crew))

    def propagate_beliefs(self, price: float, moves: int) -> None:
        """Like `aim_at`, by belief propagation. It needs fixed starts."""
        self._keep(strategies.propagate_beliefs(self._thread, moves, price + CHEAPER / 2))

    def level(self, bound: int, sweeps: int, moves: int) -> None:
        """Lower the peak of the load toward the bound, and turn the lowest into routes."""
        leveller = self._thread.leveller = self._thread.leveller or ResourceLeveller(self.search)
        reached, starts = leveller.peak, leveller.starts
        while reached > bound and leveller.lower_to(reached - 1, sweeps):
            reached, starts = leveller.peak, leveller.starts
        crew = max(bound, leveller.crew_for(starts))
        if crew <= min(self._thread.most, len(self.problem.workers), self.price - 1):
            self._keep(strategies.take_up(self._thread, leveller.deal(starts, crew), crew, moves))
            self._thread.unfinished = False

    def offer(self, plan: Plan) -> None:
        """Keep a valid plan from elsewhere if it is cheaper."""
        self._thread.begin()
        self.search.adopt(to_routes(self.search, plan))
        self._keep(self._thread.repair(0))

    @cached_property
    def _second_search(self) -> LocalSearch:
        return LocalSearch(self.problem, self._seed, self.search.deadline)

    def _race(self, moves: int) -> bool:
        if self._rival is None:
            self._rival = SearchThread(self._second_search, self.best, self.price, self._head_count)
            self._second_search.reseed(self._seed, self._races_won, 1)
        threads, finishes = (self._thread, self._rival), [math.inf, math.inf]

        def run(number: int) -> Incumbent | None:
            search, price = threads[number].search, self.price
            search.moves_made, search.deadline = 0, self.search.deadline
            search.called_off = lambda: search.moves_made > min(finishes) or self.is_proven(price)
            try:
                found = strategies.next_attempt(threads[number], self._portfolios[number], moves)
                finishes[number] = search.moves_made if found else math.inf
                return found
            except BaseException:
                finishes[number] = -1  # Ctrl-C stops the other thread too
                raise
            finally:
                search.called_off = lambda: False

        if has_spare_core():
            with ThreadPoolExecutor(1) as executor:
                second = executor.submit(run, 1)
                results = run(0), second.result()
        else:
            results = run(0), run(1)
        if not self._keep(results[finishes.index(min(finishes))]):
            return False
        self._races_won += 1
        self.search.reseed(self._seed, self._races_won, 0)
        return True

    def _keep(self, found: Incumbent | None) -> bool:
        if found:
            thread = SearchThread(self.search, found, found.price, self._head_count)
            thread.leveller, self.search.deadline = self._thread.leveller, self._deadline
            self.best, self._thread, self._rival = found, thread, None
        return found is not None
