"""The constraint families. Each big M is the least that the windows allow."""

from itertools import pairwise

import pulp

from core.engine.records import UNLIMITED
from core.methods.milp.variables import DEPOT, Variables
from core.methods.solvers.highs import Terms, negated, ones


def add_basic_model(v: Variables) -> None:
    """Equations 2 to 11. The windows, 8 and 9, are the bounds of the starts."""
    each_task_once(v)
    one_route_per_used_worker(v)
    routes_are_connected(v)
    only_used_workers_work(v)
    walk_between_tasks(v)
    machine_order(v)
    shifts_and_caps(v)
    like_workers_in_order(v)


def each_task_once(v: Variables) -> None:
    """Equation 2."""
    for i in v.tasks:
        v.model.equal([(does, 1) for _, does in v.doers(i)], 1)


def one_route_per_used_worker(v: Variables) -> None:
    """Equations 3 and 4."""
    for k in v.workers:
        for arcs in (v.leaving[DEPOT, k], v.entering[DEPOT, k]):
            v.model.equal([*ones(arcs), (v.used[k], -1)])


def routes_are_connected(v: Variables) -> None:
    """Equation 5."""
    for key, does in v.does.items():
        for arcs in (v.leaving[key], v.entering[key]):
            v.model.equal([*ones(arcs), (does, -1)])


def only_used_workers_work(v: Variables) -> None:
    """Equation 6, for each task apart, so that M is 1."""
    for (_, k), does in v.does.items():
        v.model.at_least([(v.used[k], 1), (does, -1)])


def walk_between_tasks(v: Variables) -> None:
    """Equation 7. It is left out where the windows keep it anyway."""
    for (i, j), arcs in v.arcs.items():
        if DEPOT not in (i, j):
            least = v.earliest[j] - v.latest[i]
            needs = [(x, v.work[k][i] + v.walk[i][j] - least) for k, x in arcs.items()]
            if needs := [(x, need) for x, need in needs if need > 0]:
                v.model.at_least([(v.start[j], 1), (v.start[i], -1), *negated(needs)], least)


def machine_order(v: Variables) -> None:
    """A machine's tasks keep their order and its run times. The thesis takes that for granted."""
    for i, j, least, _ in v.problem.arcs.tolist():
        work, run = [(does, v.work[k][i]) for k, does in v.doers(i)], least // v.step
        if any(v.latest[i] + time + run > v.earliest[j] for _, time in work):
            v.model.at_least([(v.start[j], 1), (v.start[i], -1), *negated(work)], run)


def shifts_and_caps(v: Variables) -> None:
    """Beyond the thesis. Skills, zones and pins need no rows: the arcs do not exist."""
    if {"shift", "speed"} & set(v.problem.instance.rules):
        for i in v.tasks:
            v.model.at_least([(v.start[i], 1), *((does, -v.opens[k]) for k, does in v.doers(i))])
            last = [(does, v.closes[k] - v.work[k][i]) for k, does in v.doers(i)]
            v.model.at_least([*last, (v.start[i], -1)])
    for k, cap in enumerate(v.problem.workers["cap"].tolist()):
        if cap < UNLIMITED and cap // v.step < sum(v.work[k]):
            v.model.at_least([(v.used[k], cap // v.step), *negated(v.workload(k))])


def like_workers_in_order(v: Variables) -> None:
    """Symmetry breaking: of two like workers the cheaper is used first, and starts first."""

    def first_task(k: int) -> Terms:
        return [(v.arcs[DEPOT, i][k], i + 1) for i in v.tasks if (i, k) in v.does]

    for members in v.problem.profiles:
        for a, b in pairwise(members):
            v.model.at_least([(v.used[a], 1), (v.used[b], -1)])
            relief = (v.used[b], -len(v.tasks) - 1)
            v.model.at_least([*first_task(b), *negated(first_task(a)), relief], -len(v.tasks))


def longest_break(v: Variables) -> pulp.LpVariable:
    """Equations 14 to 16 and 21 to 23, with the depots pinned to the ends of the shift."""
    longest = v.model.variable(0, None, pulp.LpInteger)
    for (i, j), arcs in v.arcs.items():
        # The break on the arc is `between` less what the worker spends otherwise.
        between = [(v.start[n], sign) for n, sign in ((j, 1), (i, -1)) if n != DEPOT]
        most = (v.latest[j] if j != DEPOT else 0) - (v.earliest[i] if i != DEPOT else 0)
        spent = [(x, most - _spent(v, i, j, k)) for k, x in arcs.items()]
        v.model.at_least([(longest, 1), *negated(between), *negated(spent)], -most)
    for i in v.tasks:
        for sign in (1, -1):
            v.model.at_least([(longest, 1), *negated(_least_breaks(v, i, sign))])
    return longest


def _spent(v: Variables, i: int, j: int, k: int) -> int:
    if i == DEPOT:
        return v.opens[k]
    return int(v.work[k][i] + (-v.closes[k] if j == DEPOT else v.walk[i][j]))


def _least_breaks(v: Variables, task: int, direction: int) -> Terms:
    """The arcs out of (1) or into (-1) the task, each with the break that its windows force."""
    terms = []
    for other in (DEPOT, *v.tasks):
        i, j = (task, other)[::direction]
        least = (v.earliest[j] if j != DEPOT else 0) - (v.latest[i] if i != DEPOT else 0)
        terms += [(x, least - _spent(v, i, j, k)) for k, x in v.arcs.get((i, j), {}).items()]
    return [(x, forced) for x, forced in terms if forced > 0]


def max_workload(v: Variables) -> Terms:
    """Equation 13."""
    highest = v.model.variable(0, None, pulp.LpInteger)
    for k in v.workers:
        v.model.at_least([(highest, 1), *negated(v.workload(k))])
    return [(highest, 1)]


def deviation(v: Variables) -> Terms:
    """Equations 17 to 20 and 24, with one level for each possible head count."""
    heads = range(1, min(len(v.workers), len(v.tasks)) + 1)
    levels = {p: v.model.binary() for p in heads}
    v.model.equal(ones(levels.values()), 1)
    v.model.equal([*((level, p) for p, level in levels.items()), *negated(ones(v.used))])

    loads = [v.model.variable() for _ in v.workers]
    for k in v.workers:
        v.model.equal([*v.workload(k), (loads[k], -1)])
    most = sum(max(work[i] for work in v.work) for i in v.tasks)
    mean = v.model.variable(0, most)
    if len(v.problem.work) == 1:
        shares = {p: v.model.variable() for p in heads}  # they keep the rows in whole numbers
        for p, level in levels.items():
            v.model.equal([(shares[p], p), (level, -most)])
        v.model.equal([(mean, -1), *ones(shares.values())])
    else:  # with speeds, the sum of the workloads depends on who does what
        for p, level in levels.items():
            share = v.model.variable()
            v.model.equal([(share, p), *negated(ones(loads))])
            excess = [(mean, 1), (share, -1)]
            for terms in (excess, negated(excess)):
                v.model.at_least([*terms, (level, -most)], -most)
    gaps = [v.model.variable() for _ in v.workers]
    for k in v.workers:
        v.model.at_least([(gaps[k], 1), (loads[k], -1), (mean, 1)])
        v.model.at_least([(gaps[k], 1), (loads[k], 1), (mean, -1), (v.used[k], -most)], -most)
    return ones(gaps)
