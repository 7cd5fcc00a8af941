"""Weighted sums of any size for HiGHS, which is only given small whole numbers.

HiGHS works to a tolerance. Where two sums differ by less than that, it may cut off the better
solution and still say "optimal" or "infeasible".
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pulp

from core.methods.solvers.highs import MipModel, Terms, Verdict, negated

WholeTerms = Sequence[tuple[pulp.LpVariable, int]]
"""Whole variables with whole factors, none of them negative."""

SAFE_FACTOR, SAFE_COST = 2**15, 10**6
"""The largest factor that is put in a row, and in the objective."""


def nearly_at_least(model: MipModel, terms: WholeTerms, demand: int) -> bool:
    """Require the sum to reach the demand, and say whether that was stated exactly.

    Large factors are scaled and rounded up, which rules out no solution but may let in others.
    """
    clipped = [(variable, min(factor, demand)) for variable, factor in terms]
    scale = _scale(clipped)
    model.at_least([(v, -(-factor // scale)) for v, factor in clipped], -(-demand // scale))
    return scale == 1


def minimise_exactly(
    model: MipModel,
    terms: WholeTerms,
    *,
    goals: Terms | None = None,
    worth: float = 1,
    start: Mapping[pulp.LpVariable, float] | None = None,
    **options: float | str | bool,
) -> Verdict:
    """Minimise the sum or, with further `goals`, those plus `worth` times the sum.

    Large factors are taken in stages. One stage finds the least that their leading digits can add
    up to. That much is settled, and the next minimises the excess over it with the other digits.
    Whatever the goals are, the verdict's bound is a whole number that holds for the sum alone.
    """
    settled, scale, solved = 0, 0, False

    def solve(objective: Terms) -> Verdict:
        model.set_objective(objective)
        verdict = model.minimise(relaxed=False, start=start, **options)
        if solved and verdict.infeasible:
            return Verdict(solved=True, failure="it contradicts itself")
        return replace(verdict, solved=solved or verdict.solved)

    while worth * _largest(terms) > SAFE_COST and scale != 1:
        scale = _scale(terms)
        leading = [(variable, factor // scale) for variable, factor in terms]
        verdict = solve([*leading])
        least = _least(leading, verdict)
        if not verdict.optimal:
            return replace(verdict, bound=settled + scale * least)
        excess = model.variable(0, None, pulp.LpInteger)
        model.at_least([(excess, 1), *negated(leading)], -least)
        terms = [(excess, scale), *((variable, factor % scale) for variable, factor in terms)]
        settled, solved, start = settled + scale * int(least), True, model.solution()

    weighed = [(variable, min(SAFE_COST, worth * factor)) for variable, factor in terms]
    verdict = solve([*weighed, *(goals or ())])
    if not goals:
        return replace(verdict, bound=settled + _least(terms, verdict))
    # A factor that was cut down to a safe size makes no difference while its variable is 0.
    if verdict.optimal and any(worth * f > SAFE_COST and v.varValue > 0.5 for v, f in terms):
        verdict = replace(verdict, optimal=False, failure="the weights are too far apart")
    return replace(verdict, bound=settled)


def _least(terms: WholeTerms, verdict: Verdict) -> float:
    """What the verdict proves about the sum. It is infinite if there is no solution."""
    if verdict.optimal:
        return int(sum(factor * round(variable.varValue) for variable, factor in terms if factor))
    if verdict.infeasible:
        return math.inf
    return round(verdict.bound) if 0 < verdict.bound < math.inf else 0


def _largest(terms: WholeTerms) -> int:
    return max((factor for _, factor in terms), default=0)


def _scale(terms: WholeTerms) -> int:
    return max(1, -(-_largest(terms) // SAFE_FACTOR))
