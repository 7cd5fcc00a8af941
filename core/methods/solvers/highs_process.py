"""Runs HiGHS on a model in matrix form: here, or in a process of its own that can be ended.

On a large model HiGHS looks at its clock too seldom to keep a time limit.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import highspy
import numpy as np

from core.runtime.solver_process import ProcessEnded, SolverProcess

MatrixForm = dict[str, Any]
"""`lp` and `matrix` hold attributes of a `HighsLp`; then `integer`, `start` and `options`."""
HighsReply = dict[str, Any]
"""The fields of a `Verdict`, and `values` if there is a solution."""

START_UP = 0.3
GRACE, GRACE_SHARE = 0.3, 0.04

_Status = highspy.HighsModelStatus


def solve_here(job: MatrixForm, seconds: float) -> HighsReply:
    """HiGHS fixes its number of threads for each thread that calls it, and then refuses any other
    number. A new thread keeps our setting and that of the caller's own models apart."""
    thread = ThreadPoolExecutor(1)
    try:
        return thread.submit(_solve, job, seconds).result()
    finally:
        thread.shutdown(wait=False)  # Ctrl-C must not wait for HiGHS


def solve_apart(job: MatrixForm, seconds: float) -> HighsReply:
    """Nothing is claimed if the process has to be ended, or runs out of memory."""
    limit = seconds * (1 + GRACE_SHARE) + GRACE
    with SolverProcess(__name__, solve_here.__name__) as process:
        try:
            return dict(process.call(job, max(0.01, seconds - START_UP), timeout=limit))
        except TimeoutError:
            return {}
        except ProcessEnded:
            return {"failure": "its process ended, perhaps for lack of memory"}


def _solve(job: MatrixForm, seconds: float) -> HighsReply:
    solver, lp = highspy.Highs(), highspy.HighsLp()
    for name, value in {**job["options"], "time_limit": seconds}.items():
        solver.setOptionValue(name, value)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    for target, values in ((lp, job["lp"]), (lp.a_matrix_, job["matrix"])):
        for name, value in values.items():
            setattr(target, name, value)
    solver.passModel(lp)
    if integer := len(job["integer"]):
        solver.changeColsIntegrality(integer, job["integer"], np.ones(integer, np.uint8))
    if job["start"]:
        solver.setSolution(len(job["start"][0]), *job["start"])
    solver.run()

    status, info = solver.getModelStatus(), solver.getInfo()
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return {"infeasible": True, "bound": math.inf}
    reply: HighsReply = {}
    if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        values = solver.getSolution().col_value
        reply = {"solved": True, "optimal": status == _Status.kOptimal, "values": values}
    if integer and status in (_Status.kOptimal, _Status.kTimeLimit):
        reply["bound"] = info.mip_dual_bound
    elif status == _Status.kOptimal:
        reply["bound"] = info.objective_function_value
    if status not in (_Status.kOptimal, _Status.kTimeLimit):
        reply["failure"] = f'its status is "{solver.modelStatusToString(status)}"'
    return reply
