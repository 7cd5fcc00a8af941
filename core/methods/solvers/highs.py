"""A PuLP model that is built and solved against a deadline, and reports only what HiGHS proved.

PuLP's own HiGHS interface calls a time-out "Optimal", takes no starting solution, hides the dual
bound and passes the model one column at a time. This module hands it over in one piece.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from time import perf_counter

import numpy as np
import pulp

from core.methods.solvers.highs_process import MatrixForm, solve_apart, solve_here

Terms = list[tuple[pulp.LpVariable, float]]
"""A sum of variables, each with its factor."""

HANDOVER = 0.6
"""Passing a model to HiGHS takes up to this part of its building time, without a break."""
LARGE = 60_000
"""A model with more coefficients is solved in a process of its own."""
SLIP = 0.05
"""HiGHS takes a value near a whole number as whole. Times a large coefficient, the difference can
be a second that a plan does not have. So the tolerance is set to move no term by more than this."""
FINEST, USUAL = 1e-9, 1e-6
"""The range of that tolerance."""
TOO_FINE = "its precision is too low for such long times in such short steps"


class OutOfTime(Exception):
    """The deadline came while the model was built."""


@dataclass(frozen=True)
class Verdict:
    """The state in which a minimisation ended."""

    solved: bool = False
    """The variables hold a solution, in `varValue`."""
    optimal: bool = False
    infeasible: bool = False
    bound: float = -math.inf
    """No solution has a lower objective."""
    failure: str = ""
    """Why HiGHS stopped short, if it was not for the time limit."""


def ones(variables: Iterable[pulp.LpVariable]) -> Terms:
    return [(variable, 1) for variable in variables]


def negated(terms: Iterable[tuple[pulp.LpVariable, float]]) -> Terms:
    return [(variable, -factor) for variable, factor in terms]


class MipModel:
    """Building raises `OutOfTime` once too little time is left, by `perf_counter`, to solve."""

    def __init__(self, deadline: float) -> None:
        self._lp, self._variables = pulp.LpProblem("crewfit"), list[pulp.LpVariable]()
        self._deadline, began = deadline, perf_counter()
        self._built_by = began + (deadline - began) / (1 + HANDOVER)

    def variable(
        self, low: float = 0, high: float | None = None, kind: str = pulp.LpContinuous
    ) -> pulp.LpVariable:
        self._check_clock()
        self._variables.append(self._lp.add_variable(f"v{len(self._variables)}", low, high, kind))
        return self._variables[-1]

    def binary(self) -> pulp.LpVariable:
        return self.variable(0, 1, pulp.LpInteger)

    def at_least(self, terms: Terms, limit: float = 0) -> None:
        self._add(terms, pulp.LpConstraintGE, limit)

    def equal(self, terms: Terms, value: float = 0) -> None:
        self._add(terms, pulp.LpConstraintEQ, value)

    def set_objective(self, terms: Terms) -> None:
        """It must be bounded below."""
        self._lp.setObjective(_expression(terms))

    def minimise(
        self,
        *,
        relaxed: bool = False,
        start: Mapping[pulp.LpVariable, float] | None = None,
        **options: float | str | bool,
    ) -> Verdict:
        """Solve until the gap is fully closed or the deadline comes.

        `relaxed` solves the linear relaxation. `start` holds values to begin from, for some or all
        variables. `options` are HiGHS's own.

        Nothing is proven unless the rows hold only whole numbers, of a size at which the tolerance
        tells one from the next.
        """
        self._built_by = math.inf  # a row that is added between two solves takes no time
        column = {id(variable): number for number, variable in enumerate(self._variables)}
        job = self._matrix_form(column)
        factors = np.array(job["matrix"]["value_"], float)
        largest = max(np.abs(part).max(initial=1) for part in (factors, job["lp"]["col_cost_"]))
        job["options"] = {
            "output_flag": False,
            "threads": 1,
            "mip_rel_gap": 0.0,
            "mip_feasibility_tolerance": min(USUAL, max(FINEST, SLIP / largest)),
            **options,
        }
        whole = [] if relaxed else [v for v in self._variables if v.cat == pulp.LpInteger]
        job["integer"] = np.array([column[id(variable)] for variable in whole], np.int32)
        job["start"] = start and (
            np.array([column[id(variable)] for variable in start], np.int32),
            np.array(list(start.values()), float),
        )
        if (remaining := self._deadline - perf_counter()) <= 0:
            return Verdict()
        large = len(factors) > LARGE
        reply = (solve_apart if large else solve_here)(job, remaining)
        for variable, value in zip(self._variables, reply.pop("values", ()), strict=False):
            variable.varValue = value
        if SLIP / largest < FINEST or (factors % 1).any():
            return Verdict(solved=reply.get("solved", False), failure=TOO_FINE)
        return Verdict(**reply)

    def solution(self) -> dict[pulp.LpVariable, float]:
        """The last one, as a start. A variable that was added since is 0."""
        return {variable: variable.varValue or 0 for variable in self._variables}

    def _check_clock(self) -> None:
        if perf_counter() > self._built_by:
            raise OutOfTime

    def _add(self, terms: Terms, sense: int, limit: float) -> None:
        self._check_clock()
        self._lp.addConstraint(pulp.LpConstraint(_expression(terms), sense, rhs=limit))

    def _matrix_form(self, column: Mapping[int, int]) -> MatrixForm:
        variables, rows = self._variables, self._lp.constraints()
        costs = np.zeros(len(variables))
        for variable, factor in (self._lp.objective or {}).items():
            costs[column[id(variable)]] = factor
        lp = {
            "num_col_": len(variables),
            "num_row_": len(rows),
            "col_cost_": costs,
            "col_lower_": _limits([variable.lowBound for variable in variables], -math.inf),
            "col_upper_": _limits([variable.upBound for variable in variables], math.inf),
            "row_lower_": _limits([row.getLb() for row in rows], -math.inf),
            "row_upper_": _limits([row.getUb() for row in rows], math.inf),
        }
        matrix = {
            "start_": np.cumsum([0, *(len(row.expr) for row in rows)]),
            "index_": [column[id(variable)] for row in rows for variable in row.expr],
            "value_": [value for row in rows for value in row.expr.values()],
        }
        return {"lp": lp, "matrix": matrix}


def _expression(terms: Terms) -> pulp.LpAffineExpression:
    summed = dict(terms)
    if len(summed) < len(terms):
        summed = dict.fromkeys(summed, 0)
        for variable, factor in terms:
            summed[variable] += factor
    return pulp.LpAffineExpression(summed)


def _limits(values: list[float | None], missing: float) -> list[float]:
    return [missing if value is None else value for value in values]
