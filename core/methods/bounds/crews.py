"""What any crew must be able to do, and the cheapest crew that is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Numbers
from core.methods.bounds.proof import Proof
from core.methods.solvers.highs import MipModel, OutOfTime, ones
from core.methods.solvers.highs_sums import minimise_exactly, nearly_at_least
from core.methods.solvers.whole_prices import WholePrices

MOST_NEAR_MISSES = 30
"""After so many crews that fail by less than the rounding, the price of the last is the bound."""


@dataclass(frozen=True)
class Requirement:
    """To do these tasks, the supplies of a crew's members must add up to the demand.

    "Two setters" is a demand of 2, and a supply of 1 for each profile that has the skill.
    """

    supply: Numbers
    """For each profile."""
    demand: int
    tasks: tuple[int, ...]

    def met_by(self, counts: Numbers) -> bool:
        """`counts` says how many workers of each profile there are."""
        return int(self.supply @ counts) >= self.demand


def someone_for_each_need(problem: Problem) -> Iterator[Requirement]:
    """A skill or a pin calls for one worker who can meet it, at the task that the fewest can do."""
    able = problem.who_might_do()
    for needs in (problem.table["need"], problem.table["second_need"]):
        can = able & problem.meets[:, needs]
        for need in np.unique(needs):
            tasks = np.flatnonzero(needs == need)
            task = int(tasks[np.argmin(can[:, tasks].sum(axis=0))])
            if not can[:, task].all():
                yield Requirement(can[:, task].astype(np.int64), 1, (task,))


def cheapest_meeting(
    problem: Problem, requirements: list[Requirement], head_count: int | None, deadline: float
) -> tuple[Proof, list[int]]:
    """What the requirements prove, and a crew of that price that meets them, if one was found."""
    if problem.interchangeable:
        hardest = max(requirements, key=_like_workers_for)
        heads = _like_workers_for(hardest)
        if heads > (head_count or len(problem.workers)):
            return Proof(math.inf, hardest.tasks, "dual prices"), []
        return Proof(heads, hardest.tasks, "dual prices"), list(range(int(heads)))
    tasks = tuple(sorted({task for requirement in requirements for task in requirement.tasks}))
    try:
        price, crew = _cheapest_mixed(problem, requirements, head_count, deadline)
    except OutOfTime:
        price, crew = 0, []
    return Proof(price, tasks, "dual prices"), crew


def _cheapest_mixed(
    problem: Problem, requirements: list[Requirement], head_count: int | None, deadline: float
) -> tuple[float, list[int]]:
    """The model has the supplies rounded up. So its crew is checked, and ruled out if it fails."""
    model, prices = MipModel(deadline), WholePrices(problem.workers["price"].tolist())
    hired, profiles = [model.binary() for _ in problem.workers], problem.workers["profile"]
    if head_count:
        model.equal(ones(hired), head_count)
    else:
        model.at_least(ones(hired), 1)
    for members in problem.profiles:
        for cheaper, dearer in pairwise(members):
            model.at_least([(hired[cheaper], 1), (hired[dearer], -1)])
    for requirement in requirements:
        supplies = zip(hired, requirement.supply[profiles].tolist(), strict=True)
        nearly_at_least(model, list(supplies), requirement.demand)
    costs, price = list(zip(hired, prices.units, strict=True)), 0.0
    for _ in range(MOST_NEAR_MISSES):
        verdict = minimise_exactly(model, costs, mip_heuristic_run_feasibility_jump=False)
        if not verdict.optimal:
            return max(price, prices.price_of(verdict.bound)), []
        chosen = np.array([variable.varValue > 0.5 for variable in hired])
        price = math.fsum(problem.workers["price"][chosen])
        counts = np.bincount(profiles[chosen], minlength=len(problem.profiles))
        missed = next((r for r in requirements if not r.met_by(counts)), None)
        if missed is None:
            return price, np.flatnonzero(chosen).tolist()
        could_help = ~chosen & (missed.supply[profiles] > 0)
        model.at_least(ones(compress(hired, could_help)), 1)
    return price, []


def _like_workers_for(requirement: Requirement) -> float:
    supply = int(requirement.supply[0])
    return -(-requirement.demand // supply) if supply else math.inf
