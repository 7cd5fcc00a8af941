"""Weighted sums of any size for CP-SAT, which is only given small ones.

Once the coefficients of a sum pass 2 ** 31, its presolve can overflow and call a model infeasible
that is not (google/or-tools issue 5293). Prices in millionths are far larger. So a limit on a sum
is stated digit by digit, which is exact, and the objective has the weights rounded down.

Only a solver's own process may import this.
"""

import math
from collections.abc import Sequence
from time import perf_counter
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

SAFE_SUM = 2**30
"""No sum in a model may range over more."""


class Term(NamedTuple):
    """A weight, which is not negative, on a variable that runs from 0 to `most`."""

    weight: int
    variable: Any
    most: int = 1


class SumResult(NamedTuple):
    solver: cp_model.CpSolver | None
    """It holds the best solution, if one was found."""
    bound: int
    """No solution has a lower sum."""
    settled: bool
    """The solution is proven the best or, without one, it is proven that there is none."""


def can_be_limited(terms: Sequence[Term]) -> bool:
    """Whether the variables leave room for digits. The functions below require it."""
    return _base(terms) >= 2


def value_of(terms: Sequence[Term], solver: cp_model.CpSolver) -> int:
    return sum(term.weight * int(solver.value(term.variable)) for term in terms)


def add_at_most(sat: cp_model.CpModel, terms: Sequence[Term], limit: int) -> None:
    """As in written addition, what the lowest digits have too much is carried to the next."""
    base, most_carried = _base(terms), sum(term.most for term in terms)
    while _greatest(terms) > SAFE_SUM:
        carry = sat.new_int_var(0, most_carried, "")
        lowest = [term._replace(weight=term.weight % base) for term in terms]
        sat.add(_sum(lowest) - base * carry <= limit % base)
        terms, limit = [*_divided(terms, base), Term(1, carry, most_carried)], limit // base
    sat.add(_sum(terms) <= max(-1, min(limit, _greatest(terms))))


def find_any(sat: cp_model.CpModel, seconds: float) -> SumResult:
    solver = _new_solver(math.inf, seconds)
    status = solver.solve(sat)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return SumResult(solver if found else None, 0, status == cp_model.INFEASIBLE)


def find_least(
    sat: cp_model.CpModel, terms: Sequence[Term], among: range, effort: float, seconds: float
) -> SumResult:
    """Minimise the sum, which is known not to lie below `among` and is of no interest above.

    Rounded weights may hide a solution that is a little better, so that is then asked for.
    `effort` limits the work in CP-SAT's own unit, which is the same on every machine.
    """
    deadline, scale = perf_counter() + seconds, max(1, -(-_greatest(terms) // SAFE_SUM))
    rounded = _divided(terms, scale)
    most_lost = _greatest(terms) - scale * _greatest(rounded)
    least_rounded = max(0, -((most_lost - among.start) // scale))
    sat.minimize(_sum(rounded))
    best, bound, ceiling = None, among.start, among.stop
    while bound < ceiling:
        sat.add(_sum(rounded) >= least_rounded)
        add_at_most(sat, terms, ceiling - 1)
        solver = _new_solver(effort, deadline - perf_counter())
        status = solver.solve(sat)
        if status == cp_model.INFEASIBLE:
            break
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            best, ceiling = solver, value_of(terms, solver)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE, cp_model.UNKNOWN):
            least_rounded = round(max(least_rounded, solver.best_objective_bound))
            bound = max(bound, scale * least_rounded)
        if status != cp_model.OPTIMAL and bound < ceiling:
            return SumResult(best, bound, False)
        effort -= solver.deterministic_time
    return SumResult(best, ceiling, True)


def _new_solver(effort: float, seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    settings = solver.parameters
    settings.num_workers, settings.catch_sigint_signal = 1, False
    settings.max_deterministic_time, settings.max_time_in_seconds = max(0, effort), max(0, seconds)
    # On models this small, an LP and a thorough presolve take longer than the search.
    settings.linearization_level = settings.cp_model_probing_level = settings.symmetry_level = 0
    settings.max_presolve_iterations = 1
    # This is the step that overflows, should another step put the digits together again.
    settings.presolve_inclusion_work_limit = 0
    return solver


def _base(terms: Sequence[Term]) -> int:
    """So that one digit of all terms, with the carries to and from it, is a safe sum."""
    return SAFE_SUM // (2 * max(1, sum(term.most for term in terms)))


def _greatest(terms: Sequence[Term]) -> int:
    return sum(term.weight * term.most for term in terms)


def _divided(terms: Sequence[Term], divisor: int) -> list[Term]:
    return [t._replace(weight=t.weight // divisor) for t in terms if t.weight >= divisor]


def _sum(terms: Sequence[Term]) -> Any:
    variables, weights = [term.variable for term in terms], [term.weight for term in terms]
    return cp_model.LinearExpr.weighted_sum(variables, weights)
