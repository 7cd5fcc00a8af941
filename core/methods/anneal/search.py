"""The kernels behind a typed face: one set of routes that can be built, repaired and polished."""

import math
from collections.abc import Iterator, Sequence
from time import perf_counter

import numpy as np

from core.methods.anneal.kernels import build, loops, tuning
from core.methods.anneal.kernels.state import LOG, NODE, NONE, TOTALS, UNLIMITED, Routes, State
from core.methods.anneal.problem import Numbers, Problem

MOVES_BETWEEN_CLOCKS = 5_000
TASKS_BETWEEN_CLOCKS = 500


class Search:
    """Routes for one problem, from `adopt` on. They may break rules until `repair` succeeds."""

    def __init__(self, problem: Problem, seed: int, deadline: float) -> None:
        self.problem, self.deadline = problem, deadline
        self.random = np.random.default_rng(seed)
        self.state = _new_state(problem, int(self.random.integers(1, 2**63)))
        self._totals = self.state.totals[0]
        self._unscored = np.zeros(2)
        self._spare = self.blank()

    @property
    def expired(self) -> bool:
        return perf_counter() >= self.deadline

    @property
    def valid(self) -> bool:
        return bool(self._totals["troubled"] == 0)

    @property
    def pain(self) -> float:
        return float(self.state.nodes["pain"].sum())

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
    def blame(self) -> Numbers:
        """For each task, how long it has been in trouble. An end node blames the last task."""
        nodes, size = self.state.nodes, self.problem.size
        blame = nodes["blame"].astype(np.int64) + (nodes["pain"] > 0)
        ends = self.state.workers["end"]
        np.add.at(blame, nodes["pred"][ends], blame[ends])
        return np.asarray(blame[:size])

    def limit_crew(self, budget: float = math.inf, fewest: int = 0, most: int = UNLIMITED) -> None:
        self._totals["budget"], self._totals["fewest"], self._totals["most"] = budget, fewest, most

    def keep_crew(self) -> None:
        """From now on, exactly the workers who have tasks keep some."""
        self.limit_crew(fewest=len(self.crew), most=len(self.crew))
        self._totals["closed"] = True

    def insist_on_times(self, strict: bool) -> None:
        """Strict moves keep all times right. It takes effect at the next `adopt`."""
        self._totals["toll"] = tuning.STRICT_TOLL if strict else tuning.TOLL

    def limit_breaks(self, seconds: int) -> None:
        """It takes effect at the next `adopt`."""
        self._totals["max_break"] = seconds

    def blank(self) -> Routes:
        size, count = self.problem.size, len(self.problem.workers)
        succ = np.full(size + 2 * count, NONE, np.int64)
        succ[size : size + count] = np.arange(size + count, size + 2 * count)
        floor = self.state.nodes["earliest"].copy()
        return Routes(succ, floor, self.problem.rests["latest"].copy())

    def routes(self) -> Routes:
        nodes = self.state.nodes
        return Routes(
            nodes["succ"].copy(), nodes["floor"].copy(), self.state.rests["anchor"].copy()
        )

    def adopt(self, routes: Routes, without: Sequence[int] = ()) -> None:
        """Return to saved routes. The tasks of the workers in `without` then need a `place`."""
        succ = routes.succ.copy()
        for worker in without:
            end = start = self.problem.size + worker
            while succ[end] != NONE:
                end = succ[end]
            succ[start] = end
        self.state.nodes["weight"], self.state.nodes["blame"] = 1, 0
        build.adopt(self.state, routes._replace(succ=succ))

    def ease_out(self, routes: Routes, worker: int, moves: int) -> bool:
        """Repair the routes until the worker has no tasks. The budget leaves them out meanwhile."""
        person = self.state.workers[worker]
        person["leaving"], person["price"] = True, 0
        self._totals["memory"] = tuning.LONG_MEMORY
        self.adopt(routes)
        repaired = self.repair(moves)
        self._totals["memory"] = tuning.MEMORY
        person["leaving"], person["price"] = False, self.problem.workers["price"][worker]
        return repaired

    def place(self, among: Sequence[int] | None = None) -> bool:
        """Give every task a worker. False if the limits on the crew or the clock forbid it.

        With `among`, only those workers are hired.
        """
        if among is not None:
            prices = self.state.workers["price"]
            prices[:] = np.inf
            prices[list(among)] = self.problem.workers["price"][list(among)]
            placed = self.place()
            prices[:] = self.problem.workers["price"]
            return placed
        size = self.problem.size
        cursors = np.arange(size, size + len(self.problem.workers), dtype=np.int64)
        for first in range(0, size, TASKS_BETWEEN_CLOCKS):
            stop = min(size, first + TASKS_BETWEEN_CLOCKS)
            if (first and self.expired) or not build.place(self.state, first, stop, cursors):
                return False
        return bool(self._totals["used"] >= self._totals["fewest"])

    def repair(self, moves: int) -> bool:
        """Search until no rule is broken, for at most so many moves."""
        self._totals["balance_weight"] = self._totals["walking_weight"] = 0
        for chunk in self._chunks(moves):
            if self.valid:
                break
            loops.anneal(self.state, chunk, tuning.TEMPERATURE, self._spare, self._unscored, np.inf)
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
        for chunk in self._chunks(moves):
            if (
                loops.anneal(self.state, chunk, float(temperature), best, score, float(goal))
                < chunk
            ):
                break

    def starts(self) -> Numbers:
        starts = np.zeros(self.problem.size, np.int64)
        build.read_starts(self.state, starts)
        return starts

    def _chunks(self, moves: int) -> Iterator[int]:
        while moves > 0 and not self.expired:
            yield min(moves, MOVES_BETWEEN_CLOCKS)
            moves -= MOVES_BETWEEN_CLOCKS


def _new_state(problem: Problem, seed: int) -> State:
    size, count, workers = problem.size, len(problem.workers), problem.workers
    nodes = np.zeros(size + 2 * count, NODE)
    for field in ("succ", "machine", "before", "after", "slot"):
        nodes[field] = NONE
    tasks, starts = nodes[:size], nodes[size : size + count]
    starts["owner"], starts["lo"], starts["hi"] = range(count), workers["arrives"], workers["opens"]
    for field in ("machine", "skill", "size"):
        tasks[field] = problem.table[field]
    earliest, latest = tasks["earliest"], tasks["latest"] = problem.windows

    before, most_work = problem.predecessors, problem.most_work
    linked = np.flatnonzero((before != NONE) & (latest[before] + most_work[before] > earliest))
    tasks["before"][linked], tasks["after"][before[linked]] = before[linked], linked

    totals = np.zeros(1, TOTALS)
    ends = latest + most_work
    at_once = np.searchsorted(np.sort(earliest), ends) - np.searchsorted(np.sort(ends), earliest)
    for field, value in {
        "random": seed,
        "tasks": size,
        "walk": problem.walk,
        "step": problem.instance.step,
        "plain": problem.plain,
        "scale": problem.least_work.mean(),
        "toll": tuning.TOLL,
        "memory": tuning.MEMORY,
        "reach": 2 + at_once.mean() * 0.75,
        "max_break": UNLIMITED,
        "budget": np.inf,
        "most": UNLIMITED,
    }.items():
        totals[field] = value
    return State(
        nodes,
        workers.copy(),
        problem.rests.copy(),
        totals,
        problem.walks,
        problem.skilled,
        problem.serves,
        problem.work,
        crew=np.zeros(count, np.int64),
        troubled=np.zeros(len(nodes), np.int64),
        queue=np.zeros(1 << len(nodes).bit_length(), np.int64),
        log=np.zeros(len(nodes), LOG),
    )
