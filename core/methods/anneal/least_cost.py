"""The start `anneal`: search for the cheapest crew, and prove on the peak that none is cheaper."""

import math
from dataclasses import replace

from core.methods.anneal.descent import Descent
from core.methods.anneal.leveller import can_level
from core.methods.anneal.plans import to_plan
from core.methods.anneal.problem import Problem, pack
from core.methods.anneal.sections import joined, sections
from core.methods.anneal.warm_up import prepare
from core.methods.bounds.bottleneck import Prover
from core.methods.bounds.explain import explain
from core.methods.bounds.proof import Proof
from core.methods.bounds.quick import impossibility, quick_proof
from core.methods.stage import Context, Outcome
from core.model.instance import Instance
from core.model.metrics import measure, tidy_cost
from core.model.phrases import counted
from core.model.plan import Plan

__all__ = ["find_plan", "prepare", "run"]

TRIES = {1: 6, 3: 100, 9: 40, 27: 12, 81: 6, 243: 4}
"""For each effort, the attempts where workers differ. Many short ones try out many crews."""
EFFORTS = tuple(TRIES)
"""Rounds of search and proof. After the last, the method stops by itself."""
MOVES, MOVES_PER_TASK = 4_000, 20
"""An attempt's length in the first round."""
SWEEPS = 100
"""For each step down in levelling, in the first round."""
MANY_TASKS = 10_000
"""With more, even to write out a first plan would overrun a time limit that has passed."""
SHARE_FOR_THE_BOUND = 0.3
"""With a fixed head count, the part of the time spent on the bound for any head count."""


def run(instance: Instance, context: Context) -> Outcome:
    if context.workers is None:
        outcome = _any_crew(pack(instance), context, EFFORTS)
    else:
        outcome = _fixed_crew(pack(instance), context, context.workers)
    if outcome.plan or outcome.infeasible:
        return outcome
    message = f"The search found no plan, and no proof that there is none. {outcome.message}"
    return replace(outcome, message=message)


def find_plan(instance: Instance, heads: int, deadline: float) -> Plan | None:
    """A short search for any plan with this head count. None proves nothing."""
    problem = pack(instance)
    if quick_proof(problem, heads).price == math.inf:
        return None
    descent = Descent(problem, 0, deadline, heads)
    moves = MOVES + MOVES_PER_TASK * problem.size
    if not any(descent.improve(effort * moves) for effort in EFFORTS[:3]):
        return None
    return to_plan(descent.search, cheapest=True)


def _any_crew(problem: Problem, context: Context, efforts: tuple[int, ...]) -> Outcome:
    if not (parts := sections(problem)) or impossibility(problem):
        return _outcome(problem, *_cheapest(problem, context, None, efforts))
    solved, tasks_left = [], problem.size
    for section in parts:
        part, share = pack(section), context.share(len(section.tasks) / tasks_left)
        solved.append((section, _outcome(part, *_cheapest(part, share, None, efforts))))
        tasks_left -= part.size
        if solved[-1][1].infeasible:
            break
    return joined(solved)


def _fixed_crew(problem: Problem, context: Context, heads: int) -> Outcome:
    instance = problem.instance
    if heads > (most := min(len(instance.workers), len(instance.tasks))):
        lacking = counted(most, "worker" if most == len(instance.workers) else "task")
        message = f"A plan cannot have {heads:,} workers: the instance has {lacking}."
        return Outcome(infeasible=True, message=message)
    briefly = replace(context.share(SHARE_FOR_THE_BOUND), reserve=0)
    free = _any_crew(problem, briefly, EFFORTS[:2])
    found = free.plan and measure(instance, free.plan)
    least = found and found.cost == tidy_cost(free.cost_bound or 0)
    if free.infeasible or (found and least and found.workers == heads):
        return free
    plan, proof = _cheapest(problem, context, heads, EFFORTS)
    if proof.price == math.inf:
        return _outcome(problem, None, proof, heads)
    return replace(free, plan=plan)


def _cheapest(
    problem: Problem, context: Context, heads: int | None, efforts: tuple[int, ...]
) -> tuple[Plan | None, Proof]:
    proof = quick_proof(problem, heads)
    if proof.price == math.inf or (problem.size > MANY_TASKS and context.with_reserve().expired):
        return None, proof
    descent = Descent(problem, context.seed, context.deadline, heads, reserve=context.reserve)
    prover, search = Prover(descent, proof, heads), descent.search
    moves = MOVES + MOVES_PER_TASK * problem.size
    for effort in efforts:
        if can_level(problem):
            descent.level(int(prover.proof.price), effort * SWEEPS, moves)
            prover.weigh(effort)
        if not prover.done:
            descent.descend(effort * moves, TRIES[effort], prover.proof.price, lambda: prover.done)
        if not prover.done and not search.expired:
            prover.work(effort, effort * moves)
        prover.narrow()
        if prover.done or search.expired:
            break
    by_capacity = prover.proof.reason == "capacity" and "max_work" not in problem.instance.rules
    if prover.done and by_capacity:
        prover.sharpen(moves)
    if descent.routes is None:
        return None, prover.proof
    descent.search.adopt(descent.routes)
    return to_plan(descent.search, cheapest=True), prover.proof


def _outcome(
    problem: Problem, plan: Plan | None, proof: Proof, heads: int | None = None
) -> Outcome:
    bottleneck = tuple(problem.tasks[number].id for number in proof.tasks)
    message = explain(problem, proof, heads)
    if proof.price == math.inf:
        return Outcome(infeasible=True, bottleneck=bottleneck, message=message)
    return Outcome(plan, problem.cost_of(proof.price), bottleneck=bottleneck, message=message)
