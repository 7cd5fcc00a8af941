"""Anneals a valid plan toward fewer late starts."""

import math
from collections.abc import Sequence
from functools import cache
from time import perf_counter

import numpy as np

from core.engine.packing import pack
from core.engine.problem import Problem
from core.engine.randomness import random_bits
from core.engine.records import UNLIMITED
from core.methods.stage import Context, Outcome
from core.methods.steady.kernels import loops
from core.methods.steady.kernels.state import RiskState
from core.methods.steady.routes import plan_of, state_of
from core.model.day import days
from core.model.instance import Instance
from core.model.parts import Task
from core.model.plan import Assignment, Plan
from core.runtime.interruption import checkpoint

SPREAD = 0.05
"""The share of the shift by which workloads may differ."""
EFFORT_PER_TASK, MOST_EFFORT = 8_000, 24_000_000
ROUNDS, MOST_EFFORT_PER_ROUND = 40, 400_000
"""Between two rounds the temperature falls, the band is set anew and the clock is read."""
HEATS = 3.0, 0.08
"""The first and the last temperature, as shares of a task's mean cost at that moment."""
SIDE_COST = 2e-4
"""Walking or standing for the time of one task counts as this share of a late start."""
LEAST_VARIATION = 0.01
SECONDS_PER_TASK_TO_FINISH = 2e-5


def run(instance: Instance, outcome: Outcome, context: Context) -> Outcome:
    assert outcome.plan is not None
    variation = context.parameters["variation"]
    finish = SECONDS_PER_TASK_TO_FINISH * len(instance.tasks)
    if variation == 0 or context.remaining < 3 * finish:
        return outcome.with_plan(outcome.plan)
    problem, lived = pack(instance), days(instance, outcome.plan)
    loads, busy = [day.workload for day in lived], {day.worker.id for day in lived}
    crew = [number for number, worker in enumerate(problem.roster) if worker.id in busy]
    spread = max(max(loads) - min(loads), usual_spread(problem, crew))
    plan = steadied(
        problem, outcome.plan, crew, variation, spread, context.seed, context.deadline - finish
    )
    return outcome.with_plan(plan)


def usual_spread(problem: Problem, crew: Sequence[int]) -> int:
    """In seconds. Where shifts differ in length, the shortest counts."""
    instance = problem.instance
    return int(SPREAD * 3600 * min(instance.hours_of(problem.roster[number]) for number in crew))


def steadied(
    problem: Problem,
    plan: Plan,
    crew: Sequence[int],
    variation: float,
    spread: int | None,
    seed: int,
    deadline: float,
    share_of_effort: float = 1,
) -> Plan:
    """The plan with the fewest late starts found for this crew, which may be larger than its own.

    Workloads that are within `spread` of each other stay so, and others move toward it.
    """
    state = state_of(problem, plan, crew, max(LEAST_VARIATION, variation))
    totals = state.totals[0]
    totals["random"] = random_bits(np.random.default_rng(seed))
    totals["side_weight"] = SIDE_COST / totals["scale"]
    if not _time_afresh(state, spread):
        return plan
    best, lowest = None, _score(state)
    effort = int(share_of_effort * min(MOST_EFFORT, EFFORT_PER_TASK * problem.size))
    rounds, began = max(ROUNDS, effort // MOST_EFFORT_PER_ROUND), perf_counter()
    for done in range(rounds):
        checkpoint()
        # Where the clock will end the search before its effort is spent, it cools sooner.
        time_spent = (perf_counter() - began) / max(1e-9, deadline - began)
        if time_spent >= 1:
            break
        progress = max(done / (rounds - 1), 2 * time_spent - 1)
        heat = HEATS[0] * (HEATS[1] / HEATS[0]) ** progress
        loops.anneal(state, effort // rounds, heat * float(state.tasks["cost"].mean()))
        _time_afresh(state, spread)
        if _score(state) < lowest:
            lowest = _score(state)
            best = state._replace(
                tasks=state.tasks.copy(), nodes=state.nodes.copy(), workers=state.workers.copy()
            )
    return plan_of(problem, best, crew) if best else plan


def _time_afresh(state: RiskState, spread: int | None) -> bool:
    """Undoes the drift of small changes that were not passed on, and centres the band."""
    loads, totals = state.workers["load"], state.totals[0]
    low = 0 if spread is None else (loads.min() + loads.max() - spread + 1) // 2
    if spread is not None and np.ptp(loads) > spread:
        low = round(loads.mean() - spread / 2)
    high = UNLIMITED if spread is None else low + spread
    totals["band_from"], totals["band_to"] = low, high
    totals["excess"] = np.maximum(0, np.maximum(low - loads, loads - high)).sum()
    return loops.time_all(state, np.argsort(state.tasks["start"], kind="stable"))


def _score(state: RiskState) -> tuple[int, float]:
    return int(state.totals[0]["excess"]), float(state.tasks["cost"].sum())


@cache
def prepare() -> None:
    """Loads the kernels before a clock starts, and compiles them if this is their first use."""
    problem = pack(Instance.build([Task("T", "M", 0, 0, 60)]))
    steadied(problem, Plan((Assignment("T", "W1", 0),)), [0], 0.2, None, 0, math.inf, 0)
