"""A Lagrangian bound from dual prices on the tasks. It counts walks, pauses, skills and speeds.

Put a dual price on each task, shared among its team. Say they add up to 100, and the best route
that one worker could take collects 24. Four workers then collect 96 at most, so they cannot do all
the tasks.

That holds for any dual prices, and is worked out in whole numbers. Good ones are found by L-BFGS,
which raises them for the tasks that the crew's best routes leave undone. At its best, the bound is
that of the linear program which shares the tasks out over fractions of routes.
"""

import math
from collections.abc import Iterable, Iterator
from typing import Self

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Numbers, Reals
from core.methods.bounds.crews import Requirement
from core.methods.bounds.lbfgs import lbfgs
from core.methods.bounds.route_network import RouteNetwork

HIGHEST = 2**24
"""The greatest dual, as a whole number."""
STEPS_BETWEEN_CHECKS, MORE_STEPS = 4, 12
COVERED = 0.03
"""If the routes cover each task once to within this, they very nearly fit, and no proof is near."""
FOCUS, MARGIN = 0.6, 10
"""The largest share of the tasks that is a small part, and the tasks added on each side of it."""
WARM = 150
"""The next descent starts from the last duals below this. Higher ones suit only their crew."""
THRESHOLDS = (0.5, 0.25, 0.1, 0.03, 0.003, 0)
"""DualPrices under these parts of the greatest are left out, if the others prove as much."""
ARCS_PER_STEP = 30_000
"""The descent's own work in a step takes about as long as going over so many arcs."""


class DualPrices:
    def __init__(self, problem: Problem, routes: list[RouteNetwork], most_arcs: int) -> None:
        """`routes` has one entry for each profile."""
        self.problem, self._routes, self._most_arcs = problem, routes, most_arcs
        able = [problem.options(members[0])[2] for members in problem.profiles]
        self._allowed = np.tile(able, 2)
        self._teams = np.append(problem.table["crew"], problem.largest_teams)
        self._start = np.zeros(problem.size)
        self.peak = 0
        """The task with the highest dual in the last refutation."""
        self.crowded: range | None = None
        """The tasks around the high duals of the last refutation, if they are a small part."""

    @classmethod
    def of(cls, problem: Problem, most_arcs: int) -> Self | None:
        """None if a network of routes would have far more arcs. Of several, each gets fewer."""
        workers = [members[0] for members in problem.profiles]
        timings = [_timing(problem, worker) for worker in workers]
        shared = {}
        for timing, worker in dict(zip(timings, workers, strict=True)).items():
            if not (
                routes := RouteNetwork.of(
                    problem, worker, int(most_arcs / len(set(timings)) ** 0.5)
                )
            ):
                return None
            shared[timing] = routes
        return cls(problem, [shared[timing] for timing in timings], most_arcs)

    def part(self, tasks: Iterable[int]) -> "DualPrices | None":
        return DualPrices.of(self.problem.part(tasks), self._most_arcs)

    def refutation(self, counts: Numbers, any_task: bool = False) -> Iterator[int | Requirement]:
        """Looks for a requirement that a crew with so many workers of each profile does not meet.

        With `any_task`, the duals must also beat that crew if it had every skill and zone.
        It yields the work done, in arcs, after each step, and last the requirement if it finds one.
        """
        if any_task:  # then all who share a network are alike
            firsts = [self._routes.index(routes) for routes in self._routes]
            counts = np.bincount(firsts, counts, len(counts)).astype(np.int64)
        hired, size = np.flatnonzero(counts).tolist(), self.problem.size
        allowed = np.ones_like(self._allowed) if any_task else self._allowed
        work = sum(ARCS_PER_STEP + self._routes[profile].arcs for profile in hired)

        def surplus(duals: Reals) -> tuple[float, Reals]:
            """What the crew collects beyond the sum of the duals, and its gradient."""
            won, done, shares = 0.0, np.zeros(2 * size), np.append(duals, duals) / self._teams
            for profile in hired:
                best, visits = self._routes[profile].soft_best(shares, allowed[profile])
                won, done = won + counts[profile] * best, done + counts[profile] * visits
            return won - duals.sum(), (done / self._teams).reshape(2, size).sum(axis=0) - 1

        found, last_step = None, math.inf
        for step, (duals, gradient) in enumerate(lbfgs(surplus, self._start), 1):
            self._start = duals if duals.max() < WARM else self._start
            if np.abs(gradient).max() < COVERED or step > last_step:
                break
            if step % STEPS_BETWEEN_CHECKS == 0 and duals.max() > 0:
                whole = np.rint(np.maximum(0, duals) * (HIGHEST / duals.max())).astype(np.int64)
                if self._refutes(whole, counts, any_task):
                    # A few more steps leave duals on fewer tasks, which explain more.
                    found, last_step = whole, min(last_step, step + MORE_STEPS + step // 4)
                    if self._refutes(whole * (whole > THRESHOLDS[2] * HIGHEST), counts, any_task):
                        break
            yield work
        if found is not None:
            self.peak = int(np.argmax(found))
            self._focus_on(np.flatnonzero(found > THRESHOLDS[1] * HIGHEST))
            yield self._requirement(found, counts, any_task)

    def _focus_on(self, heavy: Numbers) -> None:
        margin = MARGIN + int(heavy[-1] - heavy[0]) // 8
        near = range(max(0, heavy[0] - margin), min(self.problem.size, heavy[-1] + margin))
        self.crowded = near if len(near) < FOCUS * self.problem.size else None

    def _best(self, duals: Numbers, profile: int, any_task: bool = False) -> int:
        shares = -(-np.append(duals, duals) // self._teams)
        return self._routes[profile].best(shares, self._allowed[profile] | any_task)

    def _refutes(self, duals: Numbers, counts: Numbers, any_task: bool) -> bool:
        won = sum(
            int(counts[p]) * self._best(duals, p, any_task) for p in np.flatnonzero(counts).tolist()
        )
        return won < int(duals.sum())

    def _requirement(self, duals: Numbers, counts: Numbers, any_task: bool) -> Requirement:
        """It names as few tasks as refute the crew on their own, without their neighbours."""
        for threshold in THRESHOLDS:
            kept = duals > threshold * HIGHEST
            if self._refutes(duals * kept, counts, any_task):
                tasks = np.flatnonzero(kept).tolist()
                part = self.part(tasks)
                if part and part._refutes(duals[kept], counts, any_task):
                    return part._as_requirement(duals[kept], tasks)
        return self._as_requirement(duals, list(range(self.problem.size)))

    def _as_requirement(self, duals: Numbers, tasks: list[int]) -> Requirement:
        supply = [self._best(duals, profile) for profile in range(len(self._routes))]
        return Requirement(np.array(supply, np.int64), int(duals.sum()), tuple(tasks))


def _timing(problem: Problem, worker: int) -> tuple[object, ...]:
    """Workers for whom this is the same have the same network of routes."""
    return problem.workers["pace"][worker], problem.workers["calendar"][worker]
