"""The start `anneal`: search for the cheapest crew, and prove on the peak that none is cheaper."""

import math
from dataclasses import replace

from core.engine.packing import pack
from core.engine.problem import Problem
from core.methods import anneal
from core.methods.anneal import CrewMinimiser, can_level, can_propagate_beliefs, to_plan
from core.methods.bounds import Proof, explain, impossibility, prepare_bounds, quick_proof
from core.methods.least_cost.bottleneck import SMALL, Prover
from core.methods.least_cost.components import components, joined
from core.methods.stage import Context, Outcome
from core.model.crew_size import crew_size_limit
from core.model.instance import Instance
from core.model.metrics import measure, tidy_cost
from core.model.phrases import counted
from core.model.plan import Plan
from core.runtime.companion import Companion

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


def prepare() -> None:
    anneal.prepare()
    prepare_bounds()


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
    minimiser = CrewMinimiser(problem, 0, deadline, heads)
    moves = MOVES + MOVES_PER_TASK * problem.size
    if not any(minimiser.improve(effort * moves) for effort in EFFORTS[:3]):
        return None
    return to_plan(minimiser.search, cheapest=True)


def _any_crew(problem: Problem, context: Context, efforts: tuple[int, ...]) -> Outcome:
    if problem.interchangeable or impossibility(problem) or not (parts := components(problem)):
        return _outcome(problem, *_cheapest(problem, context, None, efforts))
    solved, tasks_left = [], problem.size
    for component in parts:
        part, share = pack(component), context.share(len(component.tasks) / tasks_left)
        solved.append((component, _outcome(part, *_cheapest(part, share, None, efforts))))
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
    minimiser = CrewMinimiser(
        problem, context.seed, context.deadline, heads, reserve=context.reserve
    )
    prover, moves = Prover(minimiser, proof, heads), MOVES + MOVES_PER_TASK * problem.size
    _first_round(minimiser, prover, moves)
    if not minimiser.done:
        _later_rounds(minimiser, prover, efforts, moves)
    prover.narrow(moves)
    if minimiser.best is None:
        return None, prover.proof
    minimiser.search.adopt(minimiser.best.routes)
    return to_plan(minimiser.search, cheapest=True), prover.proof


def _first_round(minimiser: CrewMinimiser, prover: Prover, moves: int) -> None:
    """The tactics that take milliseconds. For most plants like the thesis's they are enough.

    First any plan, by levelling where that applies. Where workers differ, then a try at the very
    crew that the bound allows. Then ever cheaper crews until the search fails, and last the quick
    proofs around the place where it did.
    """
    problem = minimiser.problem
    if can_level(problem):
        minimiser.level(int(prover.proof.price), SWEEPS, moves)
        prover.tighten_energetic(1)
    if minimiser.best is None and not minimiser.is_proven(math.inf):
        minimiser.improve(moves)
    tries, moves = _attempts(problem, 1, moves)
    if not problem.interchangeable and not minimiser.done:
        prover.count_shifts()
        if not minimiser.done:
            minimiser.aim_at(prover.proof.price, 2 * moves, prover.first_crew)
    minimiser.descend(moves, 1 if problem.interchangeable else tries)
    if problem.interchangeable and not minimiser.done:
        prover.tighten_energetic(1)
        # With the bound this far off, the failure says more of the annealer than of the plant.
        if minimiser.price > prover.proof.price + 1:
            minimiser.descend(moves, LIKE_WORKERS_TRIES, racing=True)
    if not minimiser.done:
        prover.first_look()


def _later_rounds(
    minimiser: CrewMinimiser, prover: Prover, efforts: tuple[int, ...], moves: int
) -> None:
    """On a small plant the exact model takes turns with the search, as it may find plans too."""
    small = minimiser.problem.size <= SMALL
    with Companion(prover.rounds(efforts), prover.call_off) as proving:
        for effort in efforts[1:]:
            if minimiser.done:
                break
            if small:
                prover.solve_exactly(effort // 3)
            else:
                proving.go_on()
            if not minimiser.done:
                _later_round(minimiser, prover, effort, moves)
        if not minimiser.done:
            if small:
                prover.solve_exactly(efforts[-1])
            else:
                proving.finish()


def _later_round(minimiser: CrewMinimiser, prover: Prover, effort: int, moves: int) -> None:
    """Levelling, then tries at or near the bound, then a race for ever cheaper crews.

    It aims only at the first round's bound. Later ones arrive at no fixed moment, and would make
    the plan depend on the machine's speed.
    """
    problem = minimiser.problem
    if can_level(problem):
        minimiser.level(int(prover.first_price), effort * SWEEPS, moves)
    tries, moves = _attempts(problem, effort, moves)
    if problem.fixed_starts or prover.first_crew:
        for share in (0, 1 / 3):  # of the way from the bound to the best price
            if not minimiser.done and minimiser.best:
                price = (1 - share) * prover.first_price + share * minimiser.price
                if can_propagate_beliefs(problem):
                    minimiser.propagate_beliefs(price, 2 * moves)
                if price < minimiser.price and not minimiser.done:
                    minimiser.aim_at(price, 2 * moves, prover.first_crew)
    minimiser.descend(moves, tries, racing=True)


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
