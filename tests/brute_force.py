"""The true optimum of a tiny instance, by trying everything. It shares no code with the solvers."""

import math
from itertools import combinations, pairwise, product


def least_cost(instance, heads=None):
    """The cost of the cheapest plan, with this head count if one is given; inf if there is none.

    Any plan stays valid when each task starts as early as it can. So it is enough to add the tasks
    in the order of their starts, each with every team, and as early as that team can.
    """
    before = {b.id: a for tasks in instance.sequences.values() for a, b in pairwise(tasks)}
    teams = {task.id: list(_teams(instance, task)) for task in instance.tasks}
    best, seen = math.inf, set()

    def extend(ends, crew, now):
        """`crew` maps a worker to (free from, machine, workload, rests taken, shift)."""
        nonlocal best
        cost = sum(instance.worker_by_id[name].cost for name in crew)
        key = frozenset(ends.items()), frozenset(crew.items()), now
        if cost >= best or key in seen or len(crew) > (heads or math.inf):
            return
        seen.add(key)
        left = [task for task in instance.tasks if task.id not in ends]
        if not left and heads in (None, len(crew)):
            best = cost
        for task in left:
            ready = task.earliest
            if previous := before.get(task.id):
                ready = max(ready, ends.get(previous.id, math.inf) + previous.run)
            last_start = min(other.latest for other in left)
            for team, work in teams[task.id] if ready <= last_start else ():
                ways = [_ways_to_come(instance, w, crew.get(w.id), task, work) for w in team]
                for way in product(*ways):
                    start = max(ready, *(arrival for arrival, _, _ in way))
                    end = start + work
                    if now <= start <= last_start and all(end <= due for _, due, _ in way):
                        states = {w.id: (end, *s) for w, (_, _, s) in zip(team, way, strict=True)}
                        extend(ends | {task.id: end}, crew | states, start)

    extend({}, {}, -math.inf)
    return best


def _teams(instance, task):
    """Each team that may do the task, and how long it takes them."""
    allowed = [worker for worker in instance.workers if worker.may_serve(task.machine)]
    times = {task.crew: task.duration, task.crew + 1: task.with_helper}
    for size, time in times.items():
        for team in combinations(allowed, size) if time else ():
            pin_kept = task.pinned in (None, *(worker.id for worker in team))
            if pin_kept and any(worker.has_skill_for(task) for worker in team):
                yield team, team[0].time_for(task) if size == 1 else time


def _ways_to_come(instance, worker, state, task, work):
    """For each shift and number of rests taken just before the task: when the worker can be there,
    when it must be over, and their state afterwards."""
    rests = worker.rests_in_order
    free, place, load, taken, last_shift = state or (-math.inf, None, 0, 0, None)
    if worker.max_work is not None and load + work > worker.max_work:
        return
    for shift, period in enumerate(instance.working_periods(worker)):
        for upto in range(taken, len(rests) + 1):
            arrival = max(period.start, _rested(rests[taken:upto], free))
            if shift == last_shift:
                pause = sum(rest.duration for rest in rests[taken:upto])
                arrival = max(arrival, free + instance.walk(place, task.machine) + pause)
            due = min(period.end, _last_start(rests[upto:]))
            yield arrival, due, (task.machine, load + work, upto, shift)


def _rested(rests, free):
    for rest in rests:
        free = max(free, rest.earliest) + rest.duration
    return free


def _last_start(rests):
    """By when the first of these rests must begin, so that all keep their windows."""
    due = math.inf
    for rest in reversed(rests):
        due = min(rest.latest, due - rest.duration)
    return due
