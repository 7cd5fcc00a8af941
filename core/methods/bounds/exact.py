"""The exact model: the cheapest crew for a few tasks under every rule, with proof."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.engine.problem import Problem
from core.methods.solvers.sat_builder import SatBuilder
from core.methods.solvers.sat_input import LeastCost
from core.methods.solvers.sat_processes import SatCall
from core.methods.solvers.whole_prices import WholePrices
from core.model.plan import Plan

MOST_CHOICES = 6_000
"""Of a worker for a task. A larger model takes too long to build, and proves nothing."""
SECONDS_BETWEEN_LOOKS = 0.005


@dataclass(frozen=True)
class ExactAnswer:
    """No crew is cheaper than `price`. `crew` can do the tasks. For a whole problem, by `plan`."""

    price: float
    crew: tuple[int, ...] = ()
    plan: Plan | None = None


def cheapest_crew(
    problem: Problem,
    prices: tuple[float, float],
    head_count: int | None,
    effort: float,
    deadline: float,
    given_up: Callable[[], bool] = lambda: False,
) -> ExactAnswer:
    """Look for a crew from the first of `prices` to just below the second.

    If there is none, the answer's price is the second. `effort` is roughly seconds.
    """
    least, wanted = prices
    workers = _candidates(problem, wanted, head_count)
    if problem.size * len(workers) > MOST_CHOICES:
        return ExactAnswer(0)
    builder = SatBuilder(problem, workers, problem.windows)
    given = builder.build(head_count, may_idle=problem.whole is not None)
    if not all(task.work for task in given.tasks):
        return ExactAnswer(wanted)
    whole = WholePrices(problem.workers["price"][workers].tolist())
    among = range(whole.fewest_units(least), whole.fewest_units(wanted))
    with SatCall(given, LeastCost(whole.units, among, effort), deadline) as call:
        while not (call.is_over(SECONDS_BETWEEN_LOOKS) or given_up()):
            pass
        reply = call.reply()
    if reply.solution is None:
        return ExactAnswer(wanted if reply.settled else min(wanted, whole.price_of(reply.bound)))
    crew = tuple(workers[number] for number in reply.solution.crew)
    price = math.fsum(problem.workers["price"][list(crew)])
    if not reply.settled:
        price = min(price, whole.price_of(reply.bound))
    plan = None if problem.whole else builder.plan(reply.solution)
    return ExactAnswer(min(wanted, price), crew, plan)


def _candidates(problem: Problem, wanted: float, head_count: int | None) -> list[int]:
    """Of each profile, the cheapest workers that a crew below the price could hold."""
    most, workers = head_count or int(problem.largest_teams.sum()), []
    for members in problem.profiles:
        affordable = np.cumsum(problem.workers["price"][members[:most]]) < wanted
        workers += members[: affordable.sum()]
    return sorted(workers)
