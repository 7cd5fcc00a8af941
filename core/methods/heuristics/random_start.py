"""The start `random`: a random next task goes to the cheapest worker who can do it (thesis 4.1)."""

from dataclasses import dataclass, field
from itertools import pairwise
from random import Random

from core.methods.stage import Context, Outcome
from core.model.instance import Instance
from core.model.parts import Task, Worker
from core.model.plan import Assignment, Plan


@dataclass
class _Hand:
    worker: Worker
    free: int
    leaves: int
    place: str | None = None
    load: int = 0
    pins: list[Task] = field(default_factory=list)
    """The tasks pinned to the worker that are still to be done, the most urgent first."""


def run(instance: Instance, context: Context) -> Outcome:
    context = context.with_reserve()
    random, latest = Random(context.seed), _latest_starts(instance)
    for _ in range(context.parameters["random_attempts"]):
        if plan := _construct(instance, latest, random, context):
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
    instance: Instance, latest: dict[str, int], random: Random, context: Context
) -> Plan | None:
    hands = [
        _Hand(worker, (period := instance.working_period(worker)).start, period.end)
        for worker in sorted(instance.workers, key=lambda worker: worker.cost)
    ]
    by_name = {hand.worker.id: hand for hand in hands}
    for task in sorted((t for t in instance.tasks if t.pinned), key=lambda t: latest[t.id]):
        by_name[str(task.pinned)].pins.append(task)
    remaining = {key: iter(tasks) for key, tasks in _queues(instance).items()}
    # The thesis calls these two sets S and S^n. The second waits until the first is empty.
    schedulable = [next(tasks) for tasks in remaining.values()]
    waiting: list[Task] = []
    machine_free: dict[str, int] = {}
    rows = []
    while schedulable:
        task = schedulable.pop(random.randrange(len(schedulable)))
        ready = task.earliest
        if task.occupies:
            ready = max(ready, machine_free.get(task.machine, ready))
        offers = ((hand, _start(instance, hand, task, ready, latest)) for hand in hands)
        chosen = next(((h, s) for h, s in offers if s is not None and s <= latest[task.id]), None)
        if chosen is None or context.expired:
            return None
        hand, start = chosen
        hand.free = start + hand.worker.time_for(task)
        if task.occupies:
            machine_free[task.machine] = hand.free + task.run
        if task.pinned:
            hand.pins.remove(task)
        hand.place, hand.load = task.machine, hand.load + hand.free - start
        rows.append(Assignment(task.id, hand.worker.id, start))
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
    instance: Instance, hand: _Hand, task: Task, ready: int, latest: dict[str, int]
) -> int | None:
    """When the worker could start the task after their last one, if their rules allow it."""
    worker = hand.worker
    start = max(ready, hand.free + instance.walk(hand.place or task.machine, task.machine))
    if start > task.latest or not worker.may_do(task):
        return None
    work = worker.time_for(task)
    # Tasks are only ever appended, so a worker who passes a pinned one can never go back to it.
    pin = next((pin for pin in hand.pins if pin is not task), None)
    if pin and start + work + instance.walk(task.machine, pin.machine) > latest[pin.id]:
        return None
    capped = worker.max_work is not None and hand.load + work > worker.max_work
    return None if capped or start + work > hand.leaves else start
