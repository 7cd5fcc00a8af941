"""The step `smooth`: at the same cost, less deviation and a shorter longest break, then less
walking.
"""

import math
from dataclasses import dataclass, replace
from time import perf_counter

import numpy as np

from core.engine.packing import pack
from core.engine.records import UNLIMITED
from core.methods.anneal import LocalSearch, Routes, prepare, to_plan, to_routes
from core.methods.bounds import break_by_counting, breaks_are_impossible, least_deviation
from core.methods.stage import Context, Outcome
from core.model.clock import to_seconds
from core.model.instance import Instance
from core.model.metrics import Metrics, measure, tidy_cost
from core.model.plan import Plan

__all__ = ["prepare", "run"]

BREAK_MOVES, BREAK_MOVES_PER_TASK = 150_000, 200
"""For one attempt at a lower limit on breaks."""
BALANCE_MOVES, BALANCE_MOVES_PER_TASK = 150_000, 600
WALKING_MOVES, WALKING_MOVES_PER_TASK = 20_000, 500
SHARE_FOR_BREAKS, SHARE_FOR_BALANCE = 0.45, 0.7
"""Of the time that remains when each begins."""
COOLING = (1, 0.5, 0.25, 0.12, 0.06, 0.02)
"""Temperatures, as parts of the first."""
HEAT = 0.05
"""The first temperature, in the units of penalty."""
IMBALANCE_PENALTY = 0.3
"""The penalty of an imbalance of one mean task time."""
LOOSER_LIMITS = 10
"""How many longer breaks are tried for the sake of a lower deviation."""
SECONDS_FOR_THE_PROOF = 0.8
SECONDS_PER_TASK_TO_BEGIN = 2e-5
ROUNDING = 1e-3


@dataclass(frozen=True)
class _Candidate:
    plan: Plan
    metrics: Metrics
    routes: Routes
    limit: int
    """The limit on breaks under which the routes give this plan."""


def run(instance: Instance, outcome: Outcome, context: Context) -> Outcome:
    assert outcome.plan is not None
    if context.remaining < SECONDS_PER_TASK_TO_BEGIN * len(instance.tasks):
        return outcome.with_plan(outcome.plan)
    smoother = _Smoother(instance, outcome.plan, context)
    if smoother.break_weight:
        smoother.shorten_breaks(context.share(SHARE_FOR_BREAKS).deadline)
    if smoother.deviation_weight and not context.expired:
        smoother.even_out(context.share(SHARE_FOR_BALANCE).deadline)
    if not context.expired:
        smoother.shorten_walks(context.deadline)
    best = smoother.finish()
    least = outcome.cost_bound is not None and tidy_cost(outcome.cost_bound) == best.metrics.cost
    proven = least and smoother.prove()
    return replace(outcome, plan=best.plan, objective_proven=proven)


class _Smoother:
    def __init__(self, instance: Instance, plan: Plan, context: Context) -> None:
        self.instance, self.problem, self.context = instance, pack(instance), context
        self.deviation_weight = float(context.parameters["deviation_weight"])
        self.break_weight = float(context.parameters["break_weight"])
        self.search = LocalSearch(self.problem, context.seed, context.deadline)
        metrics = measure(instance, plan)
        self.best = _Candidate(plan, metrics, to_routes(self.search, plan), UNLIMITED)
        self._given = self.best
        self.heads, self.scale = metrics.workers, float(self.problem.least_work.mean())
        self.least_deviation = least_deviation(self.problem, self.heads)
        self.least_break = break_by_counting(self.problem, self.heads)
        self._stuck_at: int | None = None
        self.search.adopt(self.best.routes)
        self.search.keep_crew()

    def shorten_breaks(self, deadline: float) -> None:
        """Lower the limit on breaks, in long strides while that is easy."""
        search, step = self.search, self.instance.step
        search.deadline = deadline
        routes, reached = self.best.routes, to_seconds(self.best.metrics.max_break)
        moves = BREAK_MOVES + BREAK_MOVES_PER_TASK * self.problem.size
        stride, improved = reached // 2, False
        while reached - step >= self.least_break and not search.expired:
            stride = max(step, min(stride, reached - self.least_break) // step * step)
            self._resume(routes, reached - stride)
            if search.repair(moves if stride == step else moves // 10):
                routes, reached, improved = search.routes(), reached - stride, True
            elif stride == step:
                self._stuck_at = int(np.argmax(search.violations))
                break
            else:
                stride //= 2
        if improved or self.best.limit == UNLIMITED:
            self._offer(routes, reached, regardless=True)

    def even_out(self, deadline: float) -> None:
        """Balance under the lowest limit on breaks, then under higher ones while that may pay."""
        self.search.deadline = deadline
        start = self.best
        moves = BALANCE_MOVES + BALANCE_MOVES_PER_TASK * self.problem.size
        limit = start.limit
        for left in range(LOOSER_LIMITS, -1, -1):
            self._polish(start.routes, limit, moves, 1, 0, self.least_deviation + ROUNDING)
            if limit == UNLIMITED:
                return
            floor = self.deviation_weight * self.least_deviation + self.break_weight * limit
            room = (self._objective(self.best.metrics) * 60 - floor) / self.break_weight
            step = self.instance.step
            if room <= step + ROUNDING or self.search.expired or not left:
                return
            limit += max(step, int(room / (left + 1)) // step * step)

    def shorten_walks(self, deadline: float) -> None:
        if self.best.metrics.walking:
            self.search.deadline = deadline
            moves = WALKING_MOVES + WALKING_MOVES_PER_TASK * self.problem.size
            balance = float(self.deviation_weight > 0)
            self._polish(self.best.routes, self.best.limit, moves, balance, 1, -1)

    def finish(self) -> _Candidate:
        """Shorter breaks may have cost more in balance than there was time to win back."""
        self.best = min(self.best, self._given, key=lambda found: self._rank(found.metrics))
        return self.best

    def prove(self) -> bool:
        """Whether deviation and longest break are both at a bound for every such crew."""
        problem, metrics = self.problem, self.best.metrics
        spare = problem.roster[self.heads : self.heads + 1]
        if not problem.interchangeable or any(worker.cost == 0 for worker in spare):
            return False
        if self.deviation_weight and metrics.deviation * 60 > self.least_deviation + ROUNDING:
            return False
        longest = to_seconds(metrics.max_break)
        if not self.break_weight or longest <= self.least_break:
            return True
        if self._stuck_at is None:
            return False
        deadline = min(self.context.deadline, perf_counter() + SECONDS_FOR_THE_PROOF)
        centre, radius = int(problem.windows[0][self._stuck_at]), longest + round(self.scale)
        while perf_counter() < deadline:
            period = centre - radius, centre + radius
            if breaks_are_impossible(
                problem, self.heads, longest - self.instance.step, period, deadline
            ):
                return True
            if radius > min(self.instance.horizon.length, 8 * (longest + self.scale)):
                break
            radius *= 2
        return False

    def _resume(self, routes: Routes, limit: int) -> None:
        self.search.limit_breaks(limit)
        self.search.adopt(routes)

    def _polish(
        self, routes: Routes, limit: int, moves: int, balance: float, walking: float, goal: float
    ) -> None:
        """Anneal from these routes, and offer the best that were passed on the way."""
        search, best = self.search, Routes(*(array.copy() for array in routes))
        score = np.array([math.inf, math.inf])
        weight = IMBALANCE_PENALTY / self.scale
        self._resume(routes, limit)
        for part in COOLING:
            weights = balance * weight, walking * weight
            search.polish(moves // len(COOLING), HEAT * part, weights, best, score, goal)
            if score[0] <= goal:
                break
        if score[0] < math.inf:
            self._offer(best, limit)

    def _offer(self, routes: Routes, limit: int, regardless: bool = False) -> None:
        self._resume(routes, limit)
        if self.search.valid:
            plan = to_plan(self.search)
            metrics = measure(self.instance, plan)
            if regardless or self._rank(metrics) <= self._rank(self.best.metrics):
                self.best = _Candidate(plan, metrics, routes, limit)

    def _objective(self, metrics: Metrics) -> float:
        return self.deviation_weight * metrics.deviation + self.break_weight * metrics.max_break

    def _rank(self, metrics: Metrics) -> tuple[float, float]:
        return round(self._objective(metrics), 5), metrics.walking
