"""What makes an instance malformed. An instance that merely has no plan is not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, islice
from typing import TYPE_CHECKING

from core.model import limits
from core.model.clock import Origin, format_minutes, format_time, to_datetime

if TYPE_CHECKING:
    from core.model.instance import Instance, Period, Rest, Task, Travel, Worker

MOST_MISSING_WALKS = 200
TOO_LONG = f"is past the limit of {limits.MAX_HORIZON_DAYS} days."

KeyFault = tuple[str, str]
"""The key at fault, and a clause that a reader completes with the place: "Row 14: <clause>"."""


def instance_faults(instance: Instance) -> Iterator[str]:
    if not instance.tasks:
        yield "There are no tasks."
        return
    if too_large := list(size_faults(instance)):
        yield from too_large
        return
    origin = instance.origin
    for task in instance.tasks:
        for _, clause in task_faults(task, origin):
            yield f"Task {task.id}: {clause}"
    yield from _duplicates("task", (task.id for task in instance.tasks))
    yield from _sequence_faults(instance)
    if not instance.workers:
        yield "There are no workers. Leave the list out to get one per machine."
    for worker in instance.workers:
        for _, clause in worker_faults(worker, instance.horizon, origin):
            yield f"Worker {worker.id}: {clause}"
    yield from _duplicates("worker", (worker.id for worker in instance.workers))
    yield from travel_faults(instance.travel, instance.machines)
    for clause in _period_faults("horizon", instance.horizon, origin):
        yield clause[0].upper() + clause[1:]


def size_faults(instance: Instance) -> Iterator[str]:
    machines = len(instance.machines)
    counts = [
        ("tasks", len(instance.tasks), limits.MAX_TASKS),
        ("machines", machines, limits.MAX_MACHINES),
    ]
    if len(instance.workers) != machines:  # the default roster may be as long as the machine list
        counts.append(("workers", len(instance.workers), limits.MAX_WORKERS))
    for name, count, limit in counts:
        if count > limit:
            yield f"There are {count:,} {name}. The limit is {limit:,} {name}."
    if instance.horizon.length > limits.MAX_HORIZON:
        yield f"The horizon {TOO_LONG}"


def task_faults(task: Task, origin: Origin) -> Iterator[KeyFault]:
    if not task.id.strip():
        yield "id", "the id is empty."
    if not task.machine.strip():
        yield "machine", "the machine is empty."
    if task.skill is not None and not task.skill.strip():
        yield "skill", "the skill is empty. Leave it out if anyone may do the task."
    yield from _window_faults(task, origin)


def worker_faults(worker: Worker, horizon: Period, origin: Origin) -> Iterator[KeyFault]:
    if not worker.id.strip():
        yield "id", "the id is empty."
    if not 0 <= worker.cost <= limits.MAX_COST:
        yield "cost", f"cost {worker.cost} must be between 0 and {limits.MAX_COST:,}."
    if not limits.MIN_SPEED <= worker.speed <= limits.MAX_SPEED:
        allowed = f"between {limits.MIN_SPEED} and {limits.MAX_SPEED}"
        yield "speed", f"speed {worker.speed} must be {allowed}."
    if worker.max_work is not None and not 0 <= worker.max_work <= limits.MAX_TIME:
        yield "max_work", "max_work is negative or out of range."
    if worker.shift and (clauses := list(_period_faults("shift", worker.shift, origin))):
        yield from (("shift", clause) for clause in clauses)
    elif _are_times(origin, horizon.start, horizon.end):
        yield from (("rests", c) for c in _rest_faults(worker, worker.shift or horizon, origin))


def travel_faults(travel: Travel, machines: Sequence[str]) -> Iterator[str]:
    allowed = f"must be between 0 and {limits.MAX_HORIZON_DAYS} days."
    if isinstance(travel, int):
        if not 0 <= travel <= limits.MAX_HORIZON:
            yield f"The walking time {allowed}"
        return
    for origin, row in travel.items():
        for target, walk in row.items():
            if not isinstance(walk, int):
                yield f"The walking time from {origin} to {target} must be whole seconds."
            elif not 0 <= walk <= limits.MAX_HORIZON:
                yield f"The walking time from {origin} to {target} {allowed}"
    missing = (
        f"The walking time between {a} and {b} is missing."
        for a, b in combinations(machines, 2)
        if b not in travel.get(a, ()) and a not in travel.get(b, ())
    )
    yield from islice(missing, MOST_MISSING_WALKS)


def _are_times(origin: Origin, *times: int) -> bool:
    """Whether the values can be computed with and shown."""
    for time in times:
        if abs(time) > limits.MAX_TIME:
            return False
        # Only far-off times can leave the calendar, and most calls are spared the conversion.
        if origin and (abs(time) > limits.MAX_HORIZON or getattr(origin, "year", 2) in (1, 9999)):
            try:
                to_datetime(time, origin)
            except OverflowError:
                return False
    return True


def _window_faults(item: Task | Rest, origin: Origin) -> Iterator[KeyFault]:
    if not _are_times(origin, item.earliest, item.latest):
        key = "latest" if _are_times(origin, item.earliest) else "earliest"
        yield key, f"the {key} start is out of range."
    elif item.latest < item.earliest:
        latest, earliest = _moment(item.latest, origin), _moment(item.earliest, origin)
        yield "latest", f"latest start {latest} is before earliest start {earliest}."
    if item.duration > limits.MAX_HORIZON:
        yield "duration", f"the duration {TOO_LONG}"
    elif not _are_times(None, item.duration):
        yield "duration", "the duration is out of range."
    elif item.duration <= 0:
        yield "duration", f"duration {format_minutes(item.duration)} must be a second or more."


def _period_faults(name: str, period: Period, origin: Origin) -> Iterator[str]:
    if not _are_times(origin, period.start, period.end):
        yield f"the {name} is out of range."
    elif period.end <= period.start:
        end, start = _moment(period.end, origin), _moment(period.start, origin)
        yield f"the {name} ends at {end}, which is not after its start at {start}."


def _rest_faults(worker: Worker, shift: Period, origin: Origin) -> Iterator[str]:
    free = shift.start
    for rest in worker.rests_in_order:
        if clauses := [clause for _, clause in _window_faults(rest, origin)]:
            yield from (f"in a rest, {clause}" for clause in clauses)
            continue
        name = f"the rest that may start at {_moment(rest.earliest, origin)}"
        if rest.earliest < shift.start or rest.latest + rest.duration > shift.end:
            span = f"{_moment(shift.start, origin)} to {_moment(shift.end, origin)}"
            yield f"{name} does not lie inside the shift, {span}, for each start in its window."
        elif free > rest.latest:
            yield f"{name} overlaps the rest before it."
        free = max(free, rest.earliest) + rest.duration


def _sequence_faults(instance: Instance) -> Iterator[str]:
    numbered = {task.machine for task in instance.tasks if task.sequence is not None}
    for task in instance.tasks:
        if task.sequence is None and task.machine in numbered:
            yield (
                f"Task {task.id}: the sequence is missing, but other tasks on {task.machine} "
                "have one. Give it for all of them or for none."
            )


def _duplicates(kind: str, ids: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(ids).items():
        if count > 1:
            yield f"Duplicate {kind} id {name}: it is used {count} times."


def _moment(seconds: int, origin: Origin) -> str:
    return format_time(seconds, origin) if origin else format_minutes(seconds)
