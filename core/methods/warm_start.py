"""Warm starts: a plan for one plant, made to fit a changed one without any search."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import replace
from math import fsum

from core.engine.reference import earliest_plan
from core.model.check import check
from core.model.day import Day, days
from core.model.equivalence import worker_kind
from core.model.instance import Instance
from core.model.metrics import tidy_cost
from core.model.parts import Task, Worker
from core.model.plan import Assignment, Plan, RestTaken

MOST_NEW, WORKERS_TRIED = 20, 4
"""Quicker routines leave time for a few more tasks at the end of the day."""

Takers = Mapping[str, Worker]
"""Who takes over the list of each worker of the old plan."""


def adapt_plan(source: Instance, plan: Plan, changed: Instance, below: float) -> Plan | None:
    """The same lists in the same order, if they give a valid plan that costs less than `below`.

    Tasks that are gone are dropped, a few new ones are fitted in, and others stand in for absent
    workers. The times stay if they can, and are else as early as the rules allow.
    """
    new = [task for task in changed.tasks if task.id not in source.task_by_id]
    rows = [row for row in plan.assignments if row.task in changed.task_by_id]
    busy = {row.worker for row in rows}
    cheapest = sorted(worker.cost for worker in changed.workers)[: len(busy)]
    if not rows or len(new) > MOST_NEW or tidy_cost(fsum(cheapest)) >= below:
        return None
    old = [day for day in days(source, plan) if day.worker.id in busy]
    crew = _crew(changed, old)
    if crew is None or tidy_cost(fsum(worker.cost for worker in crew.values())) >= below:
        return None

    def valid(part: Instance, rows: list[Assignment]) -> Plan | None:
        timings = _timings(part, sorted(rows, key=lambda row: row.start), old, crew)
        return next((timed for timed in timings if not check(part, timed)), None)

    found = valid(_without(changed, new), rows)
    while found and new:
        task, part = new.pop(0), _without(changed, new)
        tries = ([*rows, row] for row in _places(changed, task, rows, crew))
        rows, found = next(((own, p) for own in tries if (p := valid(part, own))), (rows, None))
    return found


def _without(instance: Instance, tasks: list[Task]) -> Instance:
    if not (ids := {task.id for task in tasks}):
        return instance
    return replace(instance, tasks=tuple(task for task in instance.tasks if task.id not in ids))


def _places(
    changed: Instance, task: Task, rows: list[Assignment], crew: Takers
) -> list[Assignment]:
    """Where a new task for one might go: to those who have least to do then."""
    load = dict.fromkeys((name for name in crew if crew[name].may_do(task)), 0)
    for row in rows:
        end = row.start + changed.task_by_id[row.task].duration
        if row.worker in load:
            load[row.worker] += max(
                0, min(end, task.latest + task.duration) - max(row.start, task.earliest)
            )
    idlest = sorted(load, key=load.__getitem__)[:WORKERS_TRIED]
    return [Assignment(task.id, name, t) for name in idlest for t in (task.latest, task.earliest)]


def _crew(changed: Instance, old: list[Day]) -> Takers | None:
    """Each list goes to the cheapest of its worker's kind, or else to anyone who may do it."""
    pinned = {task.pinned for task in changed.tasks}
    spare: dict[Hashable, list[Worker]] = defaultdict(list)
    for worker in sorted(changed.workers, key=lambda worker: worker.cost):
        if worker.id not in pinned:
            spare[worker_kind(worker)].append(worker)
    crew, unserved = {}, []
    for day in sorted(old, key=lambda day: day.worker.id not in changed.worker_by_id):
        worker = changed.worker_by_id.get(day.worker.id, day.worker)
        if worker.id in pinned:
            crew[worker.id] = worker
        elif alike := spare[worker_kind(worker)]:
            crew[worker.id] = alike.pop(0)
        else:
            unserved.append(day)
    others = sorted((w for alike in spare.values() for w in alike), key=lambda w: w.cost)
    for day in unserved:
        if (other := next((w for w in others if _may_take_over(changed, w, day)), None)) is None:
            return None
        others.remove(other)
        crew[day.worker.id] = other
    return crew


def _may_take_over(changed: Instance, worker: Worker, day: Day) -> bool:
    periods = changed.working_periods(worker)
    return worker.speed >= day.worker.speed and all(
        worker.may_serve(visit.task.machine)
        and (worker.has_skill_for(visit.task) or not day.worker.has_skill_for(visit.task))
        and any(period.start <= visit.start < period.end for period in periods)
        for visit in day.visits
        if visit.task.id in changed.task_by_id
    )


def _timings(
    changed: Instance, rows: list[Assignment], old: list[Day], crew: Takers
) -> Iterator[Plan]:
    """The lists in the new crew's hands: first with their old times, then with the earliest."""
    plan = Plan(
        tuple(Assignment(row.task, crew[row.worker].id, row.start) for row in rows),
        tuple(rest for day in old for rest in _rests(crew[day.worker.id], day)),
    )
    yield plan
    yield earliest_plan(changed, plan)


def _rests(worker: Worker, day: Day) -> Iterator[RestTaken]:
    """Each rest with the start that it had, or with its latest if it is new."""
    starts = [rest.start for rest in day.rests]
    for rule in worker.rests_in_order:
        start = next((s for s in starts if rule.earliest <= s <= rule.latest), rule.latest)
        starts = [later for later in starts if later > start]
        yield RestTaken(worker.id, start)
