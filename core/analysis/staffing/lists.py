"""The lists that a given crew follows on one day."""

from collections.abc import Sequence
from dataclasses import replace

from core.analysis.plant.roster import crew_ids
from core.methods.least_cost.start import find_plan
from core.methods.replan.pipeline import with_fixed_effort
from core.methods.steady.step import steadied, usual_spread
from core.model.check import check
from core.model.plan import Plan
from core.model.result import Result
from core.simulation.simulator import Simulator

FEW_TASKS = 4
HOPELESS = 0.15
"""If a short crew's pool is late for this share of the tasks, no punctual plan is looked for."""


def lists_for(
    simulator: Simulator,
    crew: Sequence[int],
    cheapest: Result | None,
    variation: float,
    seed: int,
    deadline: float,
    share_of_effort: float,
    short: bool,
) -> Plan:
    """A steady plan, or the least late one where no plan without lateness is found.

    `cheapest` is the day's cheapest plan with its bound, if that is known. A `short` crew is
    smaller than another day needs.
    """
    problem = simulator.problem
    names = [problem.roster[number].id for number in crew]
    if first := _any_valid_plan(simulator, crew, cheapest, deadline, short):
        # Forcing a slow or part-time worker to an equal share would make one more worker a burden.
        # And with a few tasks each, equal shares alone would decide who does what.
        even = problem.interchangeable and problem.size >= FEW_TASKS * len(crew)
        spread = usual_spread(problem, crew) if even else None
        return steadied(problem, first, crew, variation, spread, seed, deadline, share_of_effort)
    return with_fixed_effort(problem.instance, names, seed, deadline, share_of_effort)


def _any_valid_plan(
    simulator: Simulator, crew: Sequence[int], cheapest: Result | None, deadline: float, short: bool
) -> Plan | None:
    """A pool's day spreads the slack well, so it is the best start where it has no late task."""
    instance, workers = simulator.problem.instance, [simulator.problem.roster[n] for n in crew]
    names = {worker.id for worker in workers}
    if not (faults := check(instance, pooled := simulator.day_of_a_pool(crew))):
        return pooled
    if cheapest and cheapest.plan and crew_ids(cheapest.plan) <= names:
        return cheapest.plan
    bound = (cheapest.cost_bound or 0) if cheapest else 0
    too_few = sum(worker.cost for worker in workers) < bound - 1e-6
    too_few |= short and len(faults) > HOPELESS * len(instance.tasks)
    if too_few or not {task.pinned for task in instance.tasks} <= {None, *names}:
        return None
    return find_plan(replace(instance, workers=tuple(workers)), len(crew), deadline)
