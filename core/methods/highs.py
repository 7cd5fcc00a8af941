"""Solves a PuLP model with HiGHS, and reports only what HiGHS proved.

PuLP's own HiGHS interface calls a time-out "Optimal", takes no starting solution, hides the dual
bound and passes the model one column at a time. This module hands it over in one piece.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from time import perf_counter

import highspy
import numpy as np
import pulp

_Status = highspy.HighsModelStatus


@dataclass(frozen=True)
class Verdict:
    """The state in which a minimisation ended."""

    solved: bool = False
    """The variables hold a solution, in `varValue`."""
    optimal: bool = False
    infeasible: bool = False
    bound: float = -math.inf
    """No solution has a lower objective."""


def minimise(
    model: pulp.LpProblem,
    deadline: float,
    *,
    relaxed: bool = False,
    start: Mapping[pulp.LpVariable, float] | None = None,
    **options: float | str | bool,
) -> Verdict:
    """Solve until the gap is fully closed or `perf_counter` reaches the deadline.

    `relaxed` solves the linear relaxation. `start` is a solution to begin from, in which missing
    variables are 0. `options` are HiGHS's own. The objective must be bounded below.
    """
    variables = model.variables()
    integer = not relaxed and any(variable.cat == pulp.LpInteger for variable in variables)
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, **options}.items():
        solver.setOptionValue(name, value)
    solver.passModel(_matrix_form(model, variables, integer))
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = [start.get(variable, 0.0) for variable in variables]
        solver.setSolution(solution)
    if (remaining := deadline - perf_counter()) <= 0:
        return Verdict()
    solver.setOptionValue("time_limit", remaining)
    solver.run()

    status, info = solver.getModelStatus(), solver.getInfo()
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return Verdict(infeasible=True, bound=math.inf)
    solved = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    if solved:
        for variable, value in zip(variables, solver.getSolution().col_value, strict=True):
            variable.varValue = value
    optimal = solved and status == _Status.kOptimal
    stopped = status in (_Status.kTimeLimit, _Status.kSolutionLimit, _Status.kObjectiveTarget)
    if integer and (optimal or stopped):
        return Verdict(solved, optimal, bound=info.mip_dual_bound)
    return Verdict(solved, optimal, bound=info.objective_function_value if optimal else -math.inf)


def _matrix_form(
    model: pulp.LpProblem, variables: list[pulp.LpVariable], integer: bool
) -> highspy.HighsLp:
    column = {id(variable): number for number, variable in enumerate(variables)}
    rows = model.constraints()
    objective = model.objective or pulp.LpAffineExpression()
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(variables), len(rows)
    lp.offset_ = objective.constant
    lp.col_cost_ = np.array([objective.get(variable, 0.0) for variable in variables], float)
    lp.col_lower_ = _limits([variable.lowBound for variable in variables], -math.inf)
    lp.col_upper_ = _limits([variable.upBound for variable in variables], math.inf)
    lp.row_lower_ = _limits([row.getLb() for row in rows], -math.inf)
    lp.row_upper_ = _limits([row.getUb() for row in rows], math.inf)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = np.cumsum([0, *(len(row.expr) for row in rows)])
    lp.a_matrix_.index_ = [column[id(variable)] for row in rows for variable in row.expr]
    lp.a_matrix_.value_ = [value for row in rows for value in row.expr.values()]
    if integer:
        kinds = highspy.HighsVarType
        lp.integrality_ = [
            kinds.kInteger if variable.cat == pulp.LpInteger else kinds.kContinuous
            for variable in variables
        ]
    return lp


def _limits(values: list[float | None], missing: float) -> list[float]:
    return [missing if value is None else value for value in values]
