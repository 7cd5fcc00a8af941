"""Lower bounds on deviation and on the longest break, for a given number of like workers."""

import math
from collections import defaultdict
from time import perf_counter

import numpy as np
import pulp

from core.methods.anneal.kernels.state import NONE
from core.methods.anneal.problem import Problem
from core.methods.highs import minimise

MOST_ARCS = 12_000


def least_deviation(problem: Problem, heads: int) -> float:
    """Seconds. Workloads are multiples of the task times' common divisor."""
    if len(problem.work) > 1:
        return 0
    unit = int(np.gcd.reduce(problem.work[0]))
    spare = int(problem.least_work.sum()) // unit % heads
    return 2 * spare * (heads - spare) * unit / heads


def break_by_counting(problem: Problem, heads: int) -> int:
    """Seconds. Whoever touches no task during some period has a break nearly as long as it."""
    if not problem.interchangeable or len(problem.rests):
        return 0
    person, work = problem.workers[0], problem.least_work
    earliest, latest = problem.windows
    walk = int(problem.walks.max()) if problem.walk == NONE else problem.walk
    begins, ends = np.sort(earliest), np.sort(latest + work)
    # After the i-th end, `heads` more tasks must begin before everyone has been busy again.
    following = np.searchsorted(ends, ends, side="right") + heads - 1
    inside = following < problem.size
    idle = np.full(problem.size, person["closes"]) - ends
    idle[inside] = begins[following[inside]] - ends[inside] - walk
    total = heads * (person["closes"] - person["opens"]) - work.sum() - walk * (problem.size - heads)
    on_average = math.ceil(total / (problem.size + heads))
    longest = int(max(0, idle.max(), begins[heads - 1] - person["opens"], on_average))
    return longest + -longest % problem.instance.step


def breaks_are_impossible(
    problem: Problem, heads: int, longest: int, period: tuple[int, int], deadline: float
) -> bool:
    """Whether it is proven that `heads` workers cannot keep all breaks within `longest` seconds.

    The model chooses who follows whom among the tasks that may start within the period. A worker
    may come from, or go on to, any task outside it that the windows allow.
    """
    if not problem.interchangeable or len(problem.rests):
        return False
    model = _slice_model(problem, heads, longest, period)
    if model is None or perf_counter() >= deadline:
        return False
    return minimise(model, deadline, relaxed=True).infeasible or (
        minimise(model, deadline, mip_max_nodes=2_000).infeasible
    )


def _slice_model(
    problem: Problem, heads: int, longest: int, period: tuple[int, int]
) -> pulp.LpProblem | None:
    earliest, latest = problem.windows
    work, machines, person = problem.least_work, problem.table["machine"], problem.workers[0]
    inside = (latest >= period[0]) & (earliest <= period[1])
    early = latest < period[0]
    walk = int(problem.walks.max()) if problem.walk == NONE else problem.walk
    near = np.flatnonzero(
        (latest + work + walk + longest >= earliest[inside].min())
        & (earliest - walk - longest <= (latest + work)[inside | early].max())
    )
    if len(near) ** 2 > 100 * MOST_ARCS:
        return None
    if problem.walk == NONE:
        lags = work[near, None] + problem.walks[np.ix_(machines[near], machines[near])]
    else:
        lags = work[near, None] + walk * (machines[near, None] != machines[near])
    possible = earliest[near, None] + lags <= latest[near]
    possible &= latest[near, None] + lags + longest >= earliest[near]
    possible &= (machines[near, None] != machines[near]) | (near[:, None] < near)
    # Among the early tasks nothing is modelled, nor among the late ones.
    side = np.where(inside, 0, np.where(early, -1, 1))
    possible &= (side[near, None] != side[near]) | inside[near]
    if possible.sum() > MOST_ARCS:
        return None

    model, zero = pulp.LpProblem("breaks"), period[0]
    unit = problem.instance.step
    start = {
        task: model.add_variable(f"s{task}", (earliest[task] - zero) / unit, (latest[task] - zero) / unit)
        for task in near.tolist()
    }
    into, out_of, crossing = defaultdict(list), defaultdict(list), []

    def arc(first: int, second: int, gap: pulp.LpAffineExpression, low: int, high: int) -> None:
        """`gap` is the break on the arc, which the windows keep between `low` and `high`."""
        chosen = model.add_variable(f"x{first + 1}_{second + 1}", 0, 1, pulp.LpInteger)
        out_of[first].append(chosen)
        into[second].append(chosen)
        if low < 0:
            model.addConstraint(gap >= low / unit * (1 - chosen))
        if high > longest:
            model.addConstraint(gap <= (longest + (high - longest) * (1 - chosen)) / unit)
        # Every route leaves the early side once more than it returns to it.
        leaves = int(first == NONE or early[first]) - int(second != NONE and early[second])
        crossing.append(leaves * chosen)

    for row, column in np.argwhere(possible).tolist():
        first, second, lag = int(near[row]), int(near[column]), int(lags[row, column])
        low, high = earliest[second] - latest[first] - lag, latest[second] - earliest[first] - lag
        arc(first, second, start[second] - start[first] - lag / unit, int(low), int(high))
    opens, closes = int(person["opens"]), int(person["closes"])
    for task in near.tolist():
        if not early[task] and earliest[task] - opens <= longest:
            arc(NONE, task, start[task] + (zero - opens) / unit, 0, int(latest[task]) - opens)
        last = closes - int(work[task])
        if (inside[task] or early[task]) and last - latest[task] <= longest:
            arc(task, NONE, (last - zero) / unit - start[task], 0, last - int(earliest[task]))
        before = int(problem.predecessors[task])
        if before in start:
            model.addConstraint(start[task] - start[before] >= int(work[before]) / unit)
    for task in near.tolist():
        for arcs in (into[task], out_of[task]):
            model.addConstraint(pulp.lpSum(arcs) == 1 if inside[task] else pulp.lpSum(arcs) <= 1)
    model.addConstraint(pulp.lpSum(crossing) == heads)
    return model
