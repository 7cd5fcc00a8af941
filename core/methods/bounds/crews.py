"""What any crew must be able to do, and the cheapest crew that is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from core.methods.anneal.problem import Numbers, Problem
from core.methods.bounds.proof import Proof
from core.methods.highs import Model, OutOfTime, ones, safe_bound

ALMOST = 1 - 1e-9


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
    for needs in (problem.table["skill"], problem.table["second_skill"]):
        can = able & problem.skilled[:, needs]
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
            return Proof(math.inf, hardest.tasks, "routes"), []
        return Proof(heads, hardest.tasks, "routes"), list(range(int(heads)))
    tasks = tuple(sorted({task for requirement in requirements for task in requirement.tasks}))
    try:
        model = Model(deadline)
        hired = [model.binary() for _ in problem.workers]
        model.set_objective(list(zip(hired, problem.workers["price"].tolist(), strict=True)))
        model.equal(ones(hired), head_count) if head_count else model.at_least(ones(hired), 1)
        for members in problem.profiles:
            for cheaper, dearer in pairwise(members):
                model.at_least([(hired[cheaper], 1), (hired[dearer], -1)])
        for requirement in requirements:
            shares = requirement.supply[problem.workers["profile"]] / requirement.demand
            model.at_least(list(zip(hired, shares.clip(max=1).tolist(), strict=True)), ALMOST)
        verdict = model.minimise(mip_heuristic_run_feasibility_jump=False)
    except OutOfTime:
        return Proof(0, tasks, "routes"), []
    if not verdict.optimal:
        return Proof(safe_bound(verdict.bound), tasks, "routes"), []
    crew = [worker for worker, chosen in enumerate(hired) if chosen.varValue > 0.5]
    return Proof(math.fsum(problem.workers["price"][crew]), tasks, "routes"), crew


def _like_workers_for(requirement: Requirement) -> float:
    supply = int(requirement.supply[0])
    return -(-requirement.demand // supply) if supply else math.inf
