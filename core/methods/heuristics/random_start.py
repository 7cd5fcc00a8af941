"""The start `random`: a random next task goes to the cheapest worker who can do it (thesis 4.1)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from random import Random

from core.engine.precedence import Arc, arcs_from
from core.engine.reference import Departure, earliest_start
from core.methods.stage import Context, Outcome
from core.model.instance import Instance
from core.model.parts import Period, Task, Worker
from core.model.plan import Assignment, Plan


@dataclass
class _GrowingRoute:
    worker: Worker
    shifts: Sequence[Period]
    departure: Departure | None = None
    load: int = 0
    pins: list[Task] = field(default_factory=list)
    """The tasks pinned to the worker that are still to be done, the most urgent first."""


def run(instance: Instance, context: Context) -> Outcome:
    context = context.with_reserve()
    random, arcs, latest = Random(context.seed), arcs_from(instance), _latest_starts(instance)
    for _ in range(context.parameters["random_attempts"]):
        if plan := _construct(instance, arcs, latest, random, context):
            return Outcome(plan)
        if context.expired:
            break
    cause = "the time ran out" if context.expired else "each met a task for which nobody was free"
    return Outcome(message=f"No random construction gave a plan: {cause}. Use auto.")


def _latest_starts(instance: Instance) -> dict[str, int]:
    """No task may start so late that the next one on its machine misses its window."""
    latest = {task.id: task.latest for task in instance.tasks}
    fastest = max(instance.workers, key=lambda worker: worker.speed)
    for tasks in instance.sequences.values():
        for second, first in pairwise(reversed(tasks)):
            cycle = fastest.time_for(first) + first.run
            latest[first.id] = min(first.latest, latest[second.id] - cycle)
    return latest


def _construct(
    instance: Instance,
    arcs: Mapping[str, Sequence[Arc]],
    latest: dict[str, int],
    random: Random,
    context: Context,
) -> Plan | None:
    routes = [
        _GrowingRoute(worker, instance.working_periods(worker))
        for worker in sorted(instance.workers, key=lambda worker: worker.cost)
    ]
    by_name = {route.worker.id: route for route in routes}
    for task in sorted((t for t in instance.tasks if t.pinned), key=lambda t: latest[t.id]):
        by_name[str(task.pinned)].pins.append(task)
    remaining = {key: iter(tasks) for key, tasks in _queues(instance).items()}
    # The thesis calls these two sets S and S^n. The second waits until the first is empty.
    schedulable = [next(tasks) for tasks in remaining.values()]
    waiting: list[Task] = []
    released: dict[str, int] = {}
    rows = []
    while schedulable:
        task = schedulable.pop(random.randrange(len(schedulable)))
        ready = max(task.earliest, released.get(task.id, task.earliest))
        offers = ((route, _start(instance, route, task, ready, latest)) for route in routes)
        chosen = next(((h, s) for h, s in offers if s is not None and s <= latest[task.id]), None)
        if chosen is None or context.expired:
            return None
        route, start = chosen
        end = start + route.worker.time_for(task)
        for arc in arcs[task.id]:
            released[arc.after.id] = max(end + arc.least, released.get(arc.after.id, end))
        if task.pinned:
            route.pins.remove(task)
        route.departure, route.load = Departure(task.machine, end), route.load + end - start
        rows.append(Assignment(task.id, route.worker.id, start))
        if following := next(remaining[task.machine, task.occupies], None):
            due = any(following.earliest < other.earliest for other in schedulable)
            (schedulable if due else waiting).append(following)
        if not schedulable:
            schedulable, waiting = waiting, []
    return Plan(tuple(rows))


def _queues(instance: Instance) -> dict[tuple[str, bool], list[Task]]:
    """For each machine its sequence, and apart from that the tasks that do not occupy it."""
    queues = {(machine, True): list(tasks) for machine, tasks in instance.sequences.items()}
    for task in sorted((t for t in instance.tasks if not t.occupies), key=lambda t: t.earliest):
        queues.setdefault((task.machine, False), []).append(task)
    return queues


def _start(
    instance: Instance, route: _GrowingRoute, task: Task, ready: int, latest: dict[str, int]
) -> int | None:
    """When the worker could start the task after their last one, if their rules allow it."""
    worker, departure = route.worker, route.departure
    if (departure and departure.moment > task.latest) or not worker.may_do(task):
        return None
    work = worker.time_for(task)
    start = earliest_start(instance, route.shifts, task, work, ready, departure)
    # Tasks are only ever appended, so a worker who passes a pinned one can never go back to it.
    pin = next((pin for pin in route.pins if pin is not task), None)
    if pin and start + work + instance.walk(task.machine, pin.machine) > latest[pin.id]:
        return None
    capped = worker.max_work is not None and route.load + work > worker.max_work
    return None if capped else start
