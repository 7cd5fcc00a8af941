"""Builds one of the three models, solves it, and says only what was proven."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import accumulate, pairwise

import pulp

from core.methods import registry
from core.methods.anneal import least_cost, smooth
from core.methods.anneal.packing import pack
from core.methods.anneal.problem import Problem
from core.methods.bounds.explain import explain
from core.methods.bounds.quick import impossibility
from core.methods.highs import Model, OutOfTime, Terms, Verdict, safe_bound
from core.methods.milp import constraints
from core.methods.milp.variables import DEPOT, Variables, count_arcs
from core.methods.stage import Context, Outcome
from core.model.check import check
from core.model.clock import MINUTE
from core.model.day import days
from core.model.instance import Instance
from core.model.metrics import measure
from core.model.plan import Assignment, Plan

MOST_ARCS = 400_000
"""Enough for the thesis's largest instances. Such a model needs about 1.5 GB."""
MOST_TASKS = 2_000
SHARE_FOR_THE_START = 0.4
TOO_FINE = "its precision is too low for such long times in such short steps"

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
    weight = context.parameters["cost_weight"] if balance else 1
    try:
        v = Variables(Model(context.deadline), problem)
        _build(v, balance, weight, known.cost_bound)
        verdict = v.model.minimise(start=_as_start(v, known.plan) if known.plan else None)
    except OutOfTime:
        return replace(known, message="The time limit ended the run while the model was built.")
    if verdict.infeasible:
        return Outcome(infeasible=True, message="The model has no solution. Use auto to see why.")

    plan = _read_plan(v) if verdict.solved else known.plan
    if plan and verdict.solved and check(instance, plan):
        # Tolerances only let more through, so the bound still holds.
        plan, verdict = known.plan, replace(verdict, optimal=False, failure=TOO_FINE)
    if plan and known.plan and not verdict.optimal:  # HiGHS may not have got as far as the start
        plan = min(plan, known.plan, key=lambda found: measure(instance, found).cost)
    bound = max(known.cost_bound or 0, _cost_bound(problem, verdict, weight))
    if plan and verdict.optimal and weight == 1:
        bound = measure(instance, plan).cost
    message = known.message if verdict.optimal else _why_it_stopped(verdict, plan)
    return Outcome(plan, bound or None, False, verdict.optimal, known.bottleneck, message)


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


def _build(v: Variables, balance: Balance | None, weight: float, bound: float | None) -> None:
    constraints.add_basic_model(v)
    cost = [(used, worker.cost) for used, worker in zip(v.used, v.problem.roster, strict=True)]
    if bound:
        v.model.at_least(cost, safe_bound(bound))
    objective = [(used, weight * price) for used, price in cost]
    if balance:
        minor = (1 - weight) / 2 * v.step / MINUTE
        terms = [*balance(v), (constraints.longest_break(v), 1)]
        objective += [(variable, minor * factor) for variable, factor in terms]
    v.model.set_objective(objective)


def _as_start(v: Variables, plan: Plan) -> dict[pulp.LpVariable, float]:
    """The plan's z and x, with like workers put in order. HiGHS works out the rest."""
    problem = v.problem
    numbers = {task.id: number for number, task in enumerate(problem.tasks)}
    routes = {
        d.worker.id: [numbers[x.task.id] for x in d.visits] for d in days(problem.instance, plan)
    }
    values = dict.fromkeys([*v.used, *(x for arcs in v.arcs.values() for x in arcs.values())], 0.0)
    for members in problem.profiles:
        theirs = sorted(filter(None, (routes.get(problem.roster[k].id) for k in members)))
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


def _cost_bound(problem: Problem, verdict: Verdict, weight: float) -> float:
    """What a bound on the weighted objective proves about cost alone."""
    if not math.isfinite(verdict.bound) or weight == 0:
        return 0
    work = float(problem.most_work.sum())
    worst_minor_goals = (2 * work + problem.instance.horizon.length) / MINUTE
    bound = safe_bound((verdict.bound - (1 - weight) / 2 * worst_minor_goals) / weight)
    if problem.interchangeable:  # then the cheapest plan has the cheapest few workers
        sums = accumulate(worker.cost for worker in problem.roster)
        return next((total for total in sums if total >= bound), bound)
    return bound
