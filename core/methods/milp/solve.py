"""Builds one of the three models, solves it, and says only what was proven."""

import math
import sys
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, pairwise

import pulp

from core.engine.packing import pack
from core.engine.problem import Problem
from core.engine.seats import seated_days
from core.methods import registry, smooth
from core.methods.bounds import explain, impossibility, quick_proof
from core.methods.least_cost import start as least_cost
from core.methods.milp import constraints
from core.methods.milp.variables import DEPOT, Variables, count_arcs
from core.methods.solvers.highs import TOO_FINE, MipModel, OutOfTime, Terms, Verdict, ones
from core.methods.solvers.highs_sums import minimise_exactly, nearly_at_least
from core.methods.solvers.whole_prices import WholePrices
from core.methods.stage import Context, Outcome
from core.model.check import check
from core.model.clock import MINUTE
from core.model.instance import Instance
from core.model.metrics import measure, tidy_cost
from core.model.plan import Assignment, Plan

MOST_ARCS = 400_000
"""Enough for the thesis's largest instances. Such a model needs about 1.5 GB."""
MOST_TASKS = 2_000
SHARE_FOR_THE_START = 0.4

Balance = Callable[[Variables], Terms]


def solve(instance: Instance, context: Context, balance: Balance | None) -> Outcome:
    """Minimise cost alone, or cost with `balance` and the longest break."""
    problem = pack(instance)
    if problem.size > MOST_TASKS or count_arcs(problem) > MOST_ARCS:
        return Outcome(
            message=f"The model is too large to build: the limits are {MOST_ARCS:,} arcs and "
            f"{MOST_TASKS:,} tasks. Use auto."
        )
    if proof := impossibility(problem):
        tasks = tuple(problem.tasks[number].id for number in proof.tasks)
        return Outcome(infeasible=True, bottleneck=tasks, message=explain(problem, proof))
    known = _from_auto(instance, context) if context.parameters["warm_start"] else Outcome()
    if known.infeasible:
        return known
    prices = WholePrices(worker.cost for worker in problem.roster)
    try:
        v = Variables(MipModel(context.deadline), problem)
        constraints.add_basic_model(v)
        bound_is_stated = _add_known_bound(v, prices, known.cost_bound or 0)
        goals = [*balance(v), (constraints.longest_break(v), 1)] if balance else []
    except OutOfTime:
        return replace(known, message="The time limit ended the run while the model was built.")
    if not goals and not bound_is_stated and _is_cheapest(instance, known.plan, known.cost_bound):
        return replace(known, objective_proven=True)  # HiGHS would have to prove it anew

    weight = context.parameters["cost_weight"] if goals else 1
    costs = list(zip(v.used, prices.units, strict=True))
    start = _as_start(v, known.plan) if known.plan else None
    if weight == 1:
        verdict = minimise_exactly(v.model, costs, start=start)
    else:
        weight_of_a_step = (1 - weight) / 2 * v.step / MINUTE
        worth = weight * float(prices.unit) / weight_of_a_step
        verdict = minimise_exactly(v.model, costs, goals=goals, worth=worth, start=start)
    if verdict.infeasible and known.plan:
        verdict = Verdict(failure=TOO_FINE)
    if verdict.infeasible:
        return Outcome(infeasible=True, message="The model has no solution. Use auto to see why.")

    plan = _read_plan(v) if verdict.solved else known.plan
    if plan and verdict.solved and check(instance, plan):
        # Tolerances only let more through, so the bound still holds.
        plan, verdict = known.plan, replace(verdict, optimal=False, failure=TOO_FINE)
    if plan and known.plan and not verdict.optimal:  # HiGHS may not have got as far as the start
        plan = min(plan, known.plan, key=lambda found: measure(instance, found).cost)
    bound = max(known.cost_bound or 0, _cost_bound(problem, prices, verdict))
    if plan and weight < 1:  # the weighted objective proves little about cost alone
        bound = max(bound, problem.cost_of(quick_proof(problem).price))
        if verdict.optimal and not _is_cheapest(instance, plan, bound):
            on_cost = minimise_exactly(v.model, costs, start=v.model.solution())
            bound = max(bound, _cost_bound(problem, prices, on_cost))
    if plan and _is_cheapest(instance, plan, bound):
        bound = measure(instance, plan).cost
    message = known.message if verdict.optimal else _why_it_stopped(verdict, plan)
    return Outcome(
        plan,
        bound or None,
        objective_proven=verdict.optimal,
        bottleneck=known.bottleneck,
        message=message,
    )


def _is_cheapest(instance: Instance, plan: Plan | None, bound: float | None) -> bool:
    """Very large costs are summed less exactly than to six decimals."""
    if plan is None:
        return False
    cost, least = measure(instance, plan).cost, tidy_cost(bound or 0)
    return math.isclose(cost, least, rel_tol=4 * sys.float_info.epsilon)


def _why_it_stopped(verdict: Verdict, plan: Plan | None) -> str:
    goal = "was solved to optimality" if plan else "had a plan"
    if verdict.failure:
        return f"HiGHS stopped before the model {goal}: {verdict.failure}. Use auto."
    return f"The time limit ended the run before the model {goal}."


def _from_auto(instance: Instance, context: Context) -> Outcome:
    defaults = {name: p.default for name, p in registry.parameters_of("auto").items()}
    context = replace(context.share(SHARE_FOR_THE_START), parameters=defaults)
    outcome = least_cost.run(instance, context.share(0.75))
    if outcome.plan:
        outcome = smooth.run(instance, outcome, context)
    return replace(outcome, objective_proven=False)


def _add_known_bound(v: Variables, prices: WholePrices, bound: float) -> bool:
    """Tell the model what is proven already, and say whether that could be done exactly."""
    if not (least := prices.fewest_units(bound)):
        return True
    if v.problem.interchangeable:
        v.model.at_least(ones(v.used), bisect_left(list(accumulate(prices.units)), least) + 1)
        return True
    return nearly_at_least(v.model, list(zip(v.used, prices.units, strict=True)), least)


def _as_start(v: Variables, plan: Plan) -> dict[pulp.LpVariable, float]:
    """The plan's z and x, with like workers put in order. HiGHS works out the rest."""
    problem = v.problem
    routes = {worker: seats for worker, (_, seats) in seated_days(problem, plan).items()}
    values = dict.fromkeys([*v.used, *(x for arcs in v.arcs.values() for x in arcs.values())], 0.0)
    for members in problem.profiles:
        theirs = sorted(filter(None, map(routes.get, members)))
        for k, route in zip(members, theirs, strict=False):
            values[v.used[k]] = 1
            values |= {v.arcs[pair][k]: 1 for pair in pairwise([DEPOT, *route, DEPOT])}
    return values


def _read_plan(v: Variables) -> Plan:
    """Rounding every start the same way keeps all differences, as the data are whole steps."""
    problem, rows = v.problem, []
    for (i, k), does in v.does.items():
        if does.varValue > 0.5:
            start = problem.instance.horizon.start + v.step * math.floor(v.start[i].varValue + 0.4)
            rows.append(Assignment(problem.tasks[i].id, problem.roster[k].id, start))
    return Plan(tuple(sorted(rows, key=lambda row: row.start)))


def _cost_bound(problem: Problem, prices: WholePrices, verdict: Verdict) -> float:
    if not math.isfinite(verdict.bound):
        return 0
    if problem.interchangeable:  # then the cheapest plan has the cheapest few workers
        return problem.cost_of(bisect_left([0, *accumulate(prices.units)], verdict.bound))
    return prices.price_of(verdict.bound)
