"""Lower bounds on deviation and on the longest break, for a given number of like workers."""

import math
from collections import defaultdict

import numpy as np

from core.engine.problem import Problem
from core.engine.records import Mask
from core.methods.solvers.highs import MipModel, OutOfTime, negated, ones

MOST_ARCS = 12_000


def least_deviation(problem: Problem, heads: int) -> float:
    """Seconds. Workloads are multiples of the task times' common divisor."""
    if len(problem.work) > 1 or problem.helpable.any():
        return 0
    unit = int(np.gcd.reduce(problem.work[0]))
    spare = int(problem.least_labour.sum()) // unit % heads
    return 2 * spare * (heads - spare) * unit / heads


def break_by_counting(problem: Problem, heads: int) -> int:
    """Seconds. Whoever touches no task during some period has a break nearly as long as it."""
    if not problem.interchangeable or len(problem.pauses) or problem.helpable.any():
        return 0
    person, crews = problem.workers[0], problem.table["crew"]
    earliest, latest, work = (np.repeat(x, crews) for x in (*problem.windows, problem.least_work))
    seats = len(work)
    walk = problem.longest_walk
    begins, ends = np.sort(earliest), np.sort(latest + work)
    # After the i-th end, `heads` more tasks must begin before everyone has been busy again.
    following = np.searchsorted(ends, ends, side="right") + heads - 1
    inside = following < seats
    idle = np.full(seats, person["closes"]) - ends
    idle[inside] = begins[following[inside]] - ends[inside] - walk
    total = heads * (person["closes"] - person["opens"]) - work.sum() - walk * (seats - heads)
    on_average = math.ceil(total / (seats + heads))
    longest = int(max(0, idle.max(), begins[heads - 1] - person["opens"], on_average))
    return longest + -longest % problem.instance.step


def breaks_are_impossible(
    problem: Problem, heads: int, longest: int, period: tuple[int, int], deadline: float
) -> bool:
    """Whether it is proven that `heads` workers cannot keep all breaks within `longest` seconds.

    The model chooses who follows whom among the tasks that may start within the period. A worker
    may come from, or go on to, any task outside it that the windows allow.
    """
    if not problem.interchangeable or len(problem.pauses) or problem.has_teams:
        return False
    try:
        model = _slice_model(problem, heads, longest, period, deadline)
    except OutOfTime:
        return False
    return bool(model and (model.minimise(relaxed=True).infeasible or model.minimise().infeasible))


def _slice_arcs(
    problem: Problem, longest: int, early: Mask, inside: Mask
) -> list[tuple[int, int, int]] | None:
    """Who may follow whom, and how long after their start at the least. None if too many."""
    earliest, latest = problem.windows
    work, reach = problem.least_work, problem.longest_walk + longest
    near = np.flatnonzero(
        (latest + work + reach >= earliest[inside].min())
        & (earliest - reach <= (latest + work)[inside | early].max())
    )
    if len(near) ** 2 > 100 * MOST_ARCS:
        return None
    lags, chains = work[near, None] + problem.walks_between(near), problem.table["chain"][near]
    possible = earliest[near, None] + lags <= latest[near]
    possible &= latest[near, None] + lags + longest >= earliest[near]
    possible &= (chains[:, None] != chains) | (near[:, None] < near)
    # Nothing is modelled among the early tasks, nor among the late ones.
    possible &= inside[near, None] | inside[near] | (early[near, None] != early[near])
    if possible.sum() > MOST_ARCS:
        return None
    rows, columns = np.nonzero(possible)
    return list(
        zip(near[rows].tolist(), near[columns].tolist(), lags[possible].tolist(), strict=True)
    )


def _slice_model(
    problem: Problem, heads: int, longest: int, period: tuple[int, int], deadline: float
) -> MipModel | None:
    earliest, latest = problem.windows
    early, inside = latest < period[0], (latest >= period[0]) & (earliest <= period[1])
    if (arcs := _slice_arcs(problem, longest, early, inside)) is None:
        return None
    # The shift's start and end are two more nodes, with fixed times.
    first, last = problem.size, problem.size + 1
    opens, closes = (int(problem.workers[key][0]) for key in ("opens", "closes"))
    work = problem.least_work.tolist()
    arcs += [
        (first, int(task), 0) for task in np.flatnonzero(~early & (earliest - opens <= longest))
    ]
    may_close = (early | inside) & (closes - latest - problem.least_work <= longest)
    arcs += [(int(task), last, work[task]) for task in np.flatnonzero(may_close)]
    low, high = ([*times.tolist(), opens, closes] for times in (earliest, latest))
    is_early = [*early.tolist(), True, False]

    model, unit = MipModel(deadline), problem.instance.step
    nodes = sorted(
        {node for arc in arcs for node in arc[:2]} | set(np.flatnonzero(inside).tolist())
    )
    start = {n: model.variable((low[n] - opens) / unit, (high[n] - opens) / unit) for n in nodes}
    into, out_of, crossing = defaultdict(list), defaultdict(list), []
    for a, b, lag in arcs:
        chosen, between = model.binary(), [(start[b], 1.0), (start[a], -1.0)]
        least, most = low[b] - high[a], high[b] - low[a]
        if least < lag:
            model.at_least([*between, (chosen, (least - lag) / unit)], least / unit)
        if most > lag + longest:
            model.at_least(
                [*negated(between), (chosen, (lag + longest - most) / unit)], -most / unit
            )
        out_of[a].append(chosen)
        into[b].append(chosen)
        crossing.append((chosen, float(is_early[a] - is_early[b])))
    for task in (node for node in nodes if node < first):
        for choices in (into[task], out_of[task]):
            if inside[task]:
                model.equal(ones(choices), 1)
            else:
                model.at_least(negated(ones(choices)), -1)
    for before, after, least, _ in problem.arcs.tolist():
        if before in start and after in start:
            model.at_least([(start[after], 1), (start[before], -1)], (work[before] + least) / unit)
    model.equal(crossing, heads)  # a route leaves the early side once more than it returns to it
    return model
