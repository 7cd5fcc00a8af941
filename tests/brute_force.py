"""The true optimum of a tiny instance, by trying everything. It shares no code with the solvers."""

import math
from itertools import pairwise, product


def least_cost(instance, heads=None):
    """The cost of the cheapest plan, with this head count if one is given; inf if there is none."""
    before = {b.id: a.id for tasks in instance.sequences.values() for a, b in pairwise(tasks)}
    best, seen = math.inf, set()

    def extend(ends, crew):
        """`crew` maps a worker to (free from, machine, workload, rests taken)."""
        nonlocal best
        cost = sum(worker.cost for worker in crew)
        key = frozenset(ends.items()), frozenset(crew.items())
        if cost >= best or key in seen or len(crew) > (heads or math.inf):
            return
        seen.add(key)
        if len(ends) == len(instance.tasks) and heads in (None, len(crew)):
            best = cost
        for task, worker in product(instance.tasks, instance.workers):
            if task.id in ends or (task.id in before and before[task.id] not in ends):
                continue
            ready = ends.get(before.get(task.id), -math.inf)
            for state in _ways_to_do(instance, worker, crew.get(worker), task, ready):
                extend(ends | {task.id: state[0]}, crew | {worker: state})

    extend({}, {})
    return best


def _ways_to_do(instance, worker, state, task, ready):
    """The worker's state after the task, for each number of rests taken just before it."""
    period, rests = instance.working_period(worker), worker.rests_in_order
    free, place, load, taken = state or (-math.inf, task.machine, 0, 0)
    work = worker.time_for(task)
    if not worker.may_do(task) or (worker.max_work is not None and load + work > worker.max_work):
        return
    for upto in range(taken, len(rests) + 1):
        pause = sum(rest.duration for rest in rests[taken:upto])
        arrival = free + instance.walk(place, task.machine) + pause
        start = max(task.earliest, period.start, ready, arrival, _rested(rests[taken:upto], free))
        end = start + work
        if start <= task.latest and end <= period.end and _rested(rests[upto:], end) < math.inf:
            yield end, task.machine, load + work, upto


def _rested(rests, free):
    for rest in rests:
        if free > rest.latest:
            return math.inf
        free = max(free, rest.earliest) + rest.duration
    return free
