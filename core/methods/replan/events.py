"""What events do to an instance, and the rules that a replan must keep."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from core.model.check import check
from core.model.clock import to_seconds
from core.model.day import teams
from core.model.errors import InputError, suggest
from core.model.field_types import require
from core.model.instance import Instance
from core.model.parts import Period, Task, Worker
from core.model.plan import Plan
from core.model.replan import Event, Replan

ADDED_LABEL = "urgent task"


def starts_of(plan: Plan | None) -> dict[str, int]:
    return {row.task: row.start for row in plan.assignments} if plan else {}


def new_task_ids(instance: Instance, events: Iterable[Event]) -> Iterator[str]:
    taken = {*instance.task_by_id, *(event.task for event in events)}
    names = (f"Urgent {number}" for number in range(1, 2**31))
    return (name for name in names if name not in taken)


def new_worker_ids(instance: Instance, events: Iterable[Event]) -> Iterator[str]:
    taken = {*instance.worker_by_id, *(event.worker for event in events)}
    names = (f"Extra {number}" for number in range(1, 2**31))
    return (name for name in names if name not in taken)


def after_events(instance: Instance, events: Sequence[Event], plan: Plan | None) -> Instance:
    """The instance with moved windows, longer tasks, new ones and workers from outside.

    The plan says which tasks had begun at each event. Any later plan says the same.
    """
    tasks, starts = dict(instance.task_by_id), starts_of(plan)
    orders = {machine: [task.id for task in own] for machine, own in instance.sequences.items()}
    workers, touched = dict(instance.worker_by_id), set()
    for event in events:
        _require_known(event, instance, tasks, workers)
        at, seconds = to_seconds(event.at), to_seconds(event.minutes or 0)
        name, machine = event.task or "", event.machine or ""
        if event.kind == "overrun":
            task = tasks[name]
            helped = task.with_helper and task.with_helper + seconds
            tasks[name] = replace(task, duration=task.duration + seconds, with_helper=helped)
        elif event.kind == "extra":
            newcomer = replace(workers[event.like or ""], id=event.worker or "")
            workers[newcomer.id] = newcomer
        elif event.kind == "delay":
            for task in list(tasks.values()):
                if task.machine == machine and starts.get(task.id, at) >= at:
                    window = task.earliest + seconds, task.latest + seconds
                    tasks[task.id] = replace(task, earliest=window[0], latest=window[1])
        elif event.kind == "add":
            order = orders.setdefault(machine, [])
            order.insert(_place_in_order([tasks[other] for other in order], at, starts), name)
            tasks[name] = Task(name, machine, at, at, seconds, label=ADDED_LABEL)
        touched.add(machine)
    for machine in touched & orders.keys():
        for number, name in enumerate(orders[machine]):
            tasks[name] = replace(tasks[name], sequence=number)
    if tuple(tasks.values()) == instance.tasks and len(workers) == len(instance.workers):
        return instance
    return replace(instance, tasks=tuple(tasks.values()), workers=tuple(workers.values()))


def as_named(instance: Instance, events: Sequence[Event], plan: Plan | None) -> Instance:
    """The instance that gives tasks their names, which hold their first due times."""
    return after_events(instance, [event for event in events if event.kind == "add"], plan)


def _place_in_order(order: list[Task], at: int, starts: Mapping[str, int]) -> int:
    """A new task comes after those that have begun, and after those that were due before it."""
    begun = max((n + 1 for n, task in enumerate(order) if starts.get(task.id, at) < at), default=0)
    later = (n for n in range(begun, len(order)) if (order[n].earliest, order[n].latest) > (at, at))
    return next(later, len(order))


def _require_known(
    event: Event, instance: Instance, tasks: Mapping[str, Task], workers: Mapping[str, Worker]
) -> None:
    known: Iterable[str]
    if event.kind in ("absent", "call", "extra"):
        name = event.like if event.kind == "extra" else event.worker
        known, what = workers, "on the roster"
    elif event.kind == "overrun":
        name, known, what = event.task, tasks, "a task of this instance"
    else:
        name, known, what = event.machine, instance.machines, "a machine of this instance"
    if name not in known:
        by_case = {other.lower(): other for other in known}
        hint = suggest(
            str(name), [by_case[low]] if (low := str(name).lower()) in by_case else known
        )
        parts = [f"{name} is not {what}.", hint if len(hint) < 300 else ""]
        if event.kind == "call":
            parts.append('For someone from outside, name a worker like them under "extra".')
        raise InputError(" ".join(filter(None, parts)))
    if event.kind == "extra" and event.worker in workers:
        raise InputError(f"{event.worker}, who comes from outside, has the id of another worker.")
    if event.kind == "add" and event.task in tasks:
        raise InputError(f"The added task {event.task} has the id of another task.")


def as_planned(changed: Instance, plan: Plan, events: Sequence[Event]) -> Instance:
    """The instance that a replan fits: its own tasks, with no more bent than replanning may bend.

    That is the latest starts and the horizon's end. Also, a task that overruns after it has begun
    cannot be stopped by its workers' rests, shifts or caps, so those give way to it.
    """
    starts, team_of = starts_of(plan), teams(changed, plan)
    tasks = [
        replace(task, latest=starts[task.id]) if starts[task.id] > task.latest else task
        for task in changed.tasks
        if task.id in starts
    ]
    spans = {t.id: Period(starts[t.id], starts[t.id] + t.time_for(team_of[t.id])) for t in tasks}
    workers = dict(changed.worker_by_id)
    for event in events:
        if event.kind == "overrun" and event.task in spans:
            span, at = spans[event.task], to_seconds(event.at)
            for name in (worker.id for worker in team_of[event.task] if span.start < at):
                own = [spans[row.task] for row in plan.assignments if row.worker == name]
                begun = sum(other.length for other in own if other.start < at)
                rests = sorted(rest.start for rest in plan.rests if rest.worker == name)
                workers[name] = _giving_way(workers[name], span, begun, rests)
    ends = [span.end for span in spans.values()]
    ends += [rest.latest + rest.duration for worker in workers.values() for rest in worker.rests]
    horizon = Period(changed.horizon.start, max(changed.horizon.end, *ends))
    return replace(changed, tasks=tuple(tasks), workers=tuple(workers.values()), horizon=horizon)


def _giving_way(worker: Worker, span: Period, workload: int, rest_starts: list[int]) -> Worker:
    """Rests that the task keeps from starting in time may follow straight after it."""
    rests, extra, free = worker.rests_in_order, [span], span.end
    for number, (rest, start) in enumerate(zip(rests, rest_starts, strict=False)):
        if start < span.start:
            continue
        if rest.latest < start <= free:
            rests[number] = replace(rest, latest=start)
            extra.append(Period(rest.earliest, start + rest.duration))
        free = max(free, rest.earliest) + rest.duration
    cap = None if worker.max_work is None else max(worker.max_work, workload)
    shifts = (*worker.joined_shifts, *extra) if worker.joined_shifts else None
    return replace(worker, rests=tuple(rests), max_work=cap, shift=None, shifts=shifts)


def faults(changed: Instance, plan: Plan, events: Sequence[Event]) -> list[str]:
    """One sentence for each rule that the plan breaks, of those that hold for a replan."""
    if not plan.assignments:
        return []
    names = all(
        row.task in changed.task_by_id and row.worker in changed.worker_by_id
        for row in plan.assignments
    )
    return check(as_planned(changed, plan, events) if names else changed, plan)


def require_fit(instance: Instance, replan: Replan) -> None:
    """Refuse a replan that belongs to another instance."""
    require("The replan", replan, Replan)
    changed = after_events(instance, replan.events, replan.plan)
    require_plan(changed, replan.plan, replan.events, replan.left_out)
    if strangers := [name for name in replan.crew if name not in changed.worker_by_id]:
        raise InputError(
            f"The plan does not fit the instance. {strangers[0]} is not on the roster."
        )


def require_plan(
    changed: Instance, plan: Plan, events: Sequence[Event], left_out: Sequence[str]
) -> None:
    known = {*starts_of(plan), *left_out}
    missing = [f"{task.id} is not planned." for task in changed.tasks if task.id not in known]
    if broken := faults(changed, plan, events) or missing:
        raise InputError("The plan does not fit the instance.", *broken)
