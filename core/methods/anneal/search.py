"""One set of routes that can be built, repaired and polished. It wraps the kernels."""

import math
from collections.abc import Callable, Iterator, Sequence
from time import perf_counter

import numpy as np

from core.engine.problem import Problem
from core.engine.randomness import random_bits
from core.engine.records import NONE, UNLIMITED, Numbers
from core.engine.seats import tasks_of_seats
from core.methods.anneal.initial_state import new_state
from core.methods.anneal.kernels import build, loops, tuning
from core.methods.anneal.kernels.state import Routes
from core.runtime.interruption import checkpoint

MOVES_BETWEEN_CLOCKS = 5_000
TASKS_BETWEEN_CLOCKS = 500
MOVES_PER_PLACING = 2


class LocalSearch:
    """Routes for one problem, from `adopt` on. They may break rules until `repair` succeeds."""

    def __init__(self, problem: Problem, seed: int, deadline: float) -> None:
        self.problem, self.deadline = problem, deadline
        self.random = np.random.default_rng(seed)
        self.state = new_state(problem, random_bits(self.random))
        self.seats = tasks_of_seats(problem)
        """The task of each node that is a seat. The start nodes follow them."""
        self.moves_made = 0
        """A clock that is the same on every machine."""
        self.called_off: Callable[[], bool] = lambda: False
        self._totals = self.state.totals[0]
        self._unscored = np.zeros(2)
        self._spare = self.blank()

    @property
    def expired(self) -> bool:
        checkpoint()
        return perf_counter() >= self.deadline or self.called_off()

    def reseed(self, *seed: int) -> None:
        """From the next `adopt` on, nothing depends on what the search has done before."""
        self.random = np.random.default_rng(seed)
        self._totals["random"], self._totals["until_reweighting"] = random_bits(self.random), 0

    @property
    def valid(self) -> bool:
        return bool(self._totals["violated"] == 0)

    @property
    def penalty(self) -> float:
        return float(self.state.nodes["penalty"].sum())

    @property
    def at_once(self) -> int:
        """About how many tasks one task competes with."""
        return int(self._totals["reach"]) * 2

    @property
    def crew(self) -> list[int]:
        """The workers who have tasks."""
        return sorted(self.state.crew[: self._totals["used"]].tolist())

    @property
    def price(self) -> float:
        return math.fsum(self.problem.workers["price"][self.crew])

    @property
    def loads(self) -> Numbers:
        return np.asarray(self.state.workers["load"])

    @property
    def violations(self) -> Numbers:
        """For each task, how long it has been violated. An end node counts for the last task."""
        nodes, size = self.state.nodes, len(self.seats)
        violations = nodes["violations"].astype(np.int64) + (nodes["penalty"] > 0)
        ends = self.state.workers["end"]
        np.add.at(violations, nodes["pred"][ends], violations[ends])
        return np.bincount(self.seats, violations[:size]).astype(np.int64)

    def limit_crew(self, budget: float = math.inf, fewest: int = 0, most: int = UNLIMITED) -> None:
        self._totals["budget"], self._totals["fewest"], self._totals["most"] = budget, fewest, most

    def keep_crew(self) -> None:
        """From now on, exactly the workers who have tasks keep some."""
        self.limit_crew(fewest=len(self.crew), most=len(self.crew))
        self._totals["closed"] = True

    def insist_on_times(self, strict: bool) -> None:
        """Strict moves keep all times right. It takes effect at the next `adopt`."""
        self._totals["flat_penalty"] = tuning.STRICT_FLAT_PENALTY if strict else tuning.FLAT_PENALTY

    def limit_breaks(self, seconds: int) -> None:
        """It takes effect at the next `adopt`."""
        self._totals["max_break"] = seconds

    def blank(self) -> Routes:
        size, count = len(self.seats), len(self.problem.workers)
        succ = np.full(size + 2 * count, NONE, np.int64)
        succ[size : size + count] = np.arange(size + count, size + 2 * count)
        not_before = self.state.nodes["earliest"].copy()
        return Routes(succ, not_before, self.problem.pauses["latest"].copy())

    def scattered(self) -> Routes:
        """Like `blank`, but the workers take their first rests at different times."""
        routes, rests, workers = self.blank(), self.problem.pauses, self.problem.workers
        if not len(rests):
            return routes
        firsts = workers["pauses_from"][workers["pauses_from"] < workers["pauses_to"]]
        step, widths = self.problem.instance.step, (rests["latest"] - rests["earliest"])[firsts]
        routes.anchor[firsts] -= step * self.random.integers(widths // step + 1)
        return routes

    def routes(self) -> Routes:
        nodes = self.state.nodes
        return Routes(
            nodes["succ"].copy(), nodes["not_before"].copy(), self.state.pauses["anchor"].copy()
        )

    def without(self, routes: Routes, worker: int) -> Routes:
        """The routes with the worker's emptied. Once adopted, its tasks need a `place`."""
        succ = routes.succ.copy()
        end = start = len(self.seats) + worker
        while (following := succ[end]) != NONE:
            succ[end], end = NONE, following
        succ[start] = end
        return routes._replace(succ=succ)

    def adopt(self, routes: Routes) -> None:
        """Return to saved routes."""
        self.state.nodes["weight"], self.state.nodes["violations"] = 1, 0
        build.adopt(self.state, routes)

    def ease_out(self, routes: Routes, worker: int, moves: int) -> bool:
        """Repair the routes until the worker has no tasks. The budget leaves them out meanwhile."""
        person = self.state.workers[worker]
        person["leaving"], person["price"] = True, 0
        self.adopt(routes)
        repaired = self.repair(moves)
        person["leaving"], person["price"] = False, self.problem.workers["price"][worker]
        return repaired

    def place(self, among: Sequence[int] | None = None, hurry: bool = True) -> bool:
        """Give every task a worker. False if the limits on the crew or the clock forbid it.

        With `among`, only those workers are hired. Without `hurry`, the clock is ignored.
        """
        if among is not None:
            prices = self.state.workers["price"]
            prices[:] = np.inf
            prices[list(among)] = self.problem.workers["price"][list(among)]
            placed = self.place(None, hurry)
            prices[:] = self.problem.workers["price"]
            return placed
        size = len(self.seats)
        cursors = np.arange(size, size + len(self.problem.workers), dtype=np.int64)
        for first in range(0, size, TASKS_BETWEEN_CLOCKS):
            stop = min(size, first + TASKS_BETWEEN_CLOCKS)
            self.moves_made += MOVES_PER_PLACING * (stop - first)
            out_of_time = first > 0 and hurry and self.expired
            if out_of_time or not build.place(self.state, first, stop, cursors):
                return False
        return bool(self._totals["used"] >= self._totals["fewest"])

    def dispatch(self, crew: Sequence[int]) -> None:
        """In place of `place`, for routes that are still empty."""
        self.moves_made += MOVES_PER_PLACING * len(self.seats)
        build.dispatch(self.state, np.array(crew, np.int64))

    def repair(self, moves: int) -> bool:
        """Search until no rule is broken, for at most so many moves."""
        self._totals["balance_weight"] = self._totals["walking_weight"] = 0
        for chunk in self.chunks(0 if self.valid else moves):
            loops.anneal(self.state, chunk, tuning.TEMPERATURE, self._spare, self._unscored, np.inf)
            if self.valid:
                break
        return self.valid

    def polish(
        self,
        moves: int,
        temperature: float,
        weights: tuple[float, float],
        best: Routes,
        score: np.ndarray,
        goal: float,
    ) -> None:
        """Anneal with these weights on a second of imbalance and of walking; see `loops.anneal`."""
        self._totals["balance_weight"], self._totals["walking_weight"] = weights
        for chunk in self.chunks(moves):
            made = loops.anneal(self.state, chunk, float(temperature), best, score, float(goal))
            if made < chunk:
                break

    def starts(self) -> Numbers:
        """The start of each seat."""
        starts = np.zeros(len(self.seats), np.int64)
        build.read_starts(self.state, starts)
        return starts

    def chunks(self, moves: int) -> Iterator[int]:
        """The moves in portions, between which the clock is read."""
        while moves > 0 and not self.expired:
            self.moves_made += min(moves, MOVES_BETWEEN_CLOCKS)
            yield min(moves, MOVES_BETWEEN_CLOCKS)
            moves -= MOVES_BETWEEN_CLOCKS
