"""The start `anneal`: search for the cheapest crew, and prove on the peak that none is cheaper."""

import math
from dataclasses import replace

from core.methods.anneal.descent import Descent
from core.methods.anneal.haggler import can_haggle
from core.methods.anneal.leveller import can_level
from core.methods.anneal.packing import pack
from core.methods.anneal.plans import to_plan
from core.methods.anneal.problem import Problem
from core.methods.anneal.sections import joined, sections
from core.methods.anneal.warm_up import prepare
from core.methods.bounds.bottleneck import SMALL, Prover
from core.methods.bounds.explain import explain
from core.methods.bounds.proof import Proof
from core.methods.bounds.quick import impossibility, quick_proof
from core.methods.stage import Context, Outcome
from core.model.crew_size import crew_size_limit
from core.model.instance import Instance
from core.model.metrics import measure, tidy_cost
from core.model.phrases import counted
from core.model.plan import Plan
from core.runtime.companion import Companion

__all__ = ["find_plan", "prepare", "run"]

EFFORTS = (1, 3, 9, 27, 81, 243)
"""The rounds of the search, each longer than the last. After them, the method stops by itself."""
MOVES, MOVES_PER_TASK = 4_000, 20
"""An attempt's length in the first round."""
SWEEPS = 100
"""For each step down in levelling, in the first round."""
TRIES = {1: 6, 3: 60, 9: 30, 27: 12, 81: 6, 243: 4}
"""For each effort, the attempts where workers differ. Many short ones try out many crews."""
LIKE_WORKERS_TRIES = 4
FIXED_STARTS_TRIES, FIXED_STARTS_EFFORT = 2, 6
"""With fixed starts a move is cheap and short attempts seldom succeed, so they are made longer."""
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
    if problem.interchangeable or impossibility(problem) or not (parts := sections(problem)):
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
    if heads > len(instance.workers):
        return Outcome(infeasible=True, message=crew_size_limit(heads, len(instance.workers)))
    if heads > (most := int(problem.largest_teams.sum())):
        seats = f"tasks for {most:,}" if problem.has_teams else counted(most, "task")
        message = f"A plan cannot have {heads:,} workers: the instance has {seats}."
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
    if proof.price == math.inf:
        return None, proof
    descent = Descent(problem, context.seed, context.deadline, heads, reserve=context.reserve)
    prover, moves = Prover(descent, proof, heads), MOVES + MOVES_PER_TASK * problem.size
    _first_round(descent, prover, moves)
    if not descent.done:
        _later_rounds(descent, prover, efforts, moves)
    prover.narrow(moves)
    if descent.best is None:
        return None, prover.proof
    descent.search.adopt(descent.best.routes)
    return to_plan(descent.search, cheapest=True), prover.proof


def _first_round(descent: Descent, prover: Prover, moves: int) -> None:
    """For most plants like the thesis's it is also the last, and needs one core."""
    problem = descent.problem
    if can_level(problem):
        descent.level(int(prover.proof.price), SWEEPS, moves)
        prover.weigh(1)
    if descent.best is None and not descent.is_proven(math.inf):
        descent.improve(moves)
    tries, moves = _attempts(problem, 1, moves)
    if not problem.interchangeable and not descent.done:
        prover.count_shifts()
        if not descent.done:
            descent.aim_at(prover.proof.price, 2 * moves, prover.first_crew)
    descent.descend(moves, 1 if problem.interchangeable else tries)
    if problem.interchangeable and not descent.done:
        prover.weigh(1)
        # With the bound this far off, the failure says more of the annealer than of the plant.
        if descent.price > prover.proof.price + 1:
            descent.descend(moves, LIKE_WORKERS_TRIES, racing=True)
    if not descent.done:
        prover.first_look()


def _later_rounds(descent: Descent, prover: Prover, efforts: tuple[int, ...], moves: int) -> None:
    """On a small plant the exact model takes turns with the search, as it may find plans too."""
    small = descent.problem.size <= SMALL
    with Companion(prover.rounds(efforts), prover.call_off) as proving:
        for effort in efforts[1:]:
            if descent.done:
                break
            if small:
                prover.settle_all(effort // 3)
            else:
                proving.go_on()
            if not descent.done:
                _later_round(descent, prover, effort, moves)
        if not descent.done:
            prover.settle_all(efforts[-1]) if small else proving.finish()


def _later_round(descent: Descent, prover: Prover, effort: int, moves: int) -> None:
    """It uses only the bound of the first round, as later ones arrive at no fixed moment."""
    problem = descent.problem
    if can_level(problem):
        descent.level(int(prover.first_price), effort * SWEEPS, moves)
    tries, moves = _attempts(problem, effort, moves)
    if problem.fixed_starts or prover.first_crew:
        for share in (0, 1 / 3):  # of the way from the bound to the best price
            if not descent.done and descent.best:
                price = (1 - share) * prover.first_price + share * descent.price
                if can_haggle(problem):
                    descent.haggle(price, 2 * moves)
                if price < descent.price and not descent.done:
                    descent.aim_at(price, 2 * moves, prover.first_crew)
    descent.descend(moves, tries, racing=True)


def _attempts(problem: Problem, effort: int, moves: int) -> tuple[int, int]:
    """How many may fail in a row in a round, and how many moves each has."""
    if problem.fixed_starts:
        return FIXED_STARTS_TRIES, FIXED_STARTS_EFFORT * effort * moves
    return LIKE_WORKERS_TRIES if problem.interchangeable else TRIES[effort], effort * moves


def _outcome(
    problem: Problem, plan: Plan | None, proof: Proof, heads: int | None = None
) -> Outcome:
    bottleneck = tuple(problem.tasks[number].id for number in proof.tasks)
    message = explain(problem, proof, heads)
    if proof.price == math.inf:
        return Outcome(infeasible=True, bottleneck=bottleneck, message=message)
    return Outcome(plan, problem.cost_of(proof.price), bottleneck=bottleneck, message=message)
