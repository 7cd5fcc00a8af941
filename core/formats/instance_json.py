"""An instance as JSON. Times are minutes, and names are taken exactly as they are written."""

from collections import defaultdict
from dataclasses import replace
from datetime import datetime, time

from core.formats.json_values import Fields, Json, quote
from core.model import limits
from core.model.clock import Origin, to_minutes
from core.model.errors import InputError
from core.model.instance import (
    DEFAULT_COST,
    DEFAULT_TRAVEL,
    Instance,
    Period,
    Rest,
    Task,
    Travel,
    Worker,
)

INSTANCE_KEYS = ("name", "origin", "horizon", "travel", "workers", "tasks")
TASK_KEYS = ("id", "machine", "earliest", "latest", "duration", "sequence", "label", "skill")
WORKER_KEYS = ("id", "cost", "skills", "machines", "speed", "shift", "max_work", "rests")
WINDOW_KEYS = ("earliest", "latest", "duration")
PERIOD_KEYS = ("start", "end")


def to_dict(instance: Instance) -> Json:
    travel = instance.travel
    return _given(
        name=instance.name or None,
        origin=format_origin(instance.origin),
        horizon=_period_dict(instance.horizon),
        travel=to_minutes(travel)
        if isinstance(travel, int)
        else {a: {b: to_minutes(walk) for b, walk in row.items()} for a, row in travel.items()},
        workers=[_worker_dict(worker) for worker in instance.workers],
        tasks=[_task_dict(task) for task in instance.tasks],
    )


def from_dict(data: object) -> Instance:
    """Make an instance, or raise an `InputError` that lists the faults."""
    if isinstance(data, dict) and "assignments" in data and "tasks" not in data:
        raise InputError('This is a result, not an instance: it has "assignments" and no "tasks".')
    faults: list[str] = []
    top = Fields(data, "The instance", INSTANCE_KEYS, faults)
    if isinstance(data, dict) and not top.has("tasks"):
        top.fault('"tasks" is missing.')
    task_rows, worker_rows = top.items("tasks"), top.items("workers")
    limits_exceeded = [
        f"There are {len(rows):,} {name}. The limit is {limit:,} {name}."
        for name, rows, limit, most in (
            ("tasks", task_rows, limits.MAX_TASKS, limits.MAX_TASKS),
            ("workers", worker_rows, limits.MAX_WORKERS, limits.MAX_MACHINES),
        )
        if len(rows) > most  # the roster may be as long as the machine list, which is checked later
    ]
    if limits_exceeded:
        raise InputError(*limits_exceeded)

    name, origin, travel = top.text("name", ""), _origin(top), _travel(top)
    horizon = _period(top, "horizon")
    tasks = [_task(row, number, faults) for number, row in enumerate(task_rows, 1)]
    workers = [_worker(row, number, faults) for number, row in enumerate(worker_rows, 1)]
    sound_tasks = [task for task in tasks if task]
    if not faults:
        sound_tasks = _keep_typed_order(sound_tasks, task_rows)
    try:
        instance = Instance.build(
            sound_tasks,
            workers=[worker for worker in workers if worker] if top.has("workers") else None,
            horizon=horizon,
            travel=travel,
            name=name,
            origin=origin,
        )
    except InputError as error:
        # With parts left out, only what is said of a single task or worker can be trusted.
        single = ("Task ", "Worker ", "Duplicate ")
        more = [fault for fault in error.faults if not faults or fault.startswith(single)]
        raise InputError(*faults, *more) from None
    if faults:
        raise InputError(*faults)
    return instance


def format_origin(origin: Origin) -> str | None:
    if origin is None:
        return None
    return origin.isoformat(timespec="auto" if origin.second or origin.microsecond else "minutes")


def _given(**values: object) -> Json:
    return {key: value for key, value in values.items() if value is not None}


def _period_dict(period: Period) -> Json:
    return {"start": to_minutes(period.start), "end": to_minutes(period.end)}


def _window_dict(item: Task | Rest) -> Json:
    return {key: to_minutes(getattr(item, key)) for key in WINDOW_KEYS}


def _task_dict(task: Task) -> Json:
    more = _given(sequence=task.sequence, label=task.label, skill=task.skill)
    return {"id": task.id, "machine": task.machine, **_window_dict(task), **more}


def _worker_dict(worker: Worker) -> Json:
    return _given(
        id=worker.id,
        cost=worker.cost,
        skills=None if worker.skills is None else sorted(worker.skills),
        machines=None if worker.machines is None else sorted(worker.machines),
        speed=None if worker.speed == 1 else worker.speed,
        shift=worker.shift and _period_dict(worker.shift),
        max_work=None if worker.max_work is None else to_minutes(worker.max_work),
        rests=[_window_dict(rest) for rest in worker.rests] or None,
    )


def _place(kind: str, row: object, number: int) -> str:
    name = row.get("id") if isinstance(row, dict) else None
    named = isinstance(name, str) and name.isprintable() and len(name) < 100
    return f"{kind} {name} (entry {number})" if named else f"{kind} entry {number}"


def _task(row: object, number: int, faults: list[str]) -> Task | None:
    before = len(faults)
    fields = Fields(row, _place("Task", row, number), TASK_KEYS, faults)
    task = Task(
        fields.text("id", f"T{number}"),
        fields.text("machine"),
        fields.seconds("earliest"),
        fields.seconds("latest"),
        fields.seconds("duration"),
        fields.whole("sequence") if fields.has("sequence") else None,
        fields.text("label", "") or None,
        fields.text("skill") if fields.has("skill") else None,
    )
    return task if len(faults) == before else None


def _keep_typed_order(tasks: list[Task], rows: list[Json]) -> list[Task]:
    """Number the tasks of a machine if rounding to the second would change their order."""
    by_machine = defaultdict(list)
    for index, task in enumerate(tasks):
        by_machine[task.machine].append(index)
    for indices in by_machine.values():
        typed = sorted(indices, key=lambda i: (rows[i]["earliest"], rows[i]["latest"]))
        rounded = sorted(indices, key=lambda i: (tasks[i].earliest, tasks[i].latest))
        if typed != rounded and all(tasks[i].sequence is None for i in indices):
            for position, index in enumerate(typed, 1):
                tasks[index] = replace(tasks[index], sequence=position)
    return tasks


def _worker(row: object, number: int, faults: list[str]) -> Worker | None:
    before = len(faults)
    fields = Fields(row, _place("Worker", row, number), WORKER_KEYS, faults)
    rests = [
        fields.child(rest, f"rest {position}", WINDOW_KEYS)
        for position, rest in enumerate(fields.items("rests"), 1)
    ]
    worker = Worker(
        fields.text("id", f"W{number}"),
        fields.number("cost", DEFAULT_COST),
        frozenset(fields.names("skills")) if fields.has("skills") else None,
        frozenset(fields.names("machines")) if fields.has("machines") else None,
        fields.number("speed", 1),
        _period(fields, "shift"),
        fields.seconds("max_work") if fields.has("max_work") else None,
        tuple(Rest(*map(rest.seconds, WINDOW_KEYS)) for rest in rests),
    )
    return worker if len(faults) == before else None


def _period(parent: Fields, key: str) -> Period | None:
    if not parent.has(key):
        return None
    fields = parent.child(parent.data[key], key, PERIOD_KEYS)
    return Period(fields.seconds("start"), fields.seconds("end"))


def _travel(top: Fields) -> Travel:
    if not isinstance(top.data.get("travel"), dict):
        return top.seconds("travel") if top.has("travel") else DEFAULT_TRAVEL
    travel = {}
    for machine, row in top.data["travel"].items():
        walks = Fields(row, f"Walking times from {quote(machine)}", None, top.faults)
        travel[top.name("travel", machine)] = {
            walks.name("machine", to): walks.seconds(to) for to in walks.data if walks.has(to)
        }
    return travel


def _origin(top: Fields) -> Origin:
    if not top.has("origin"):
        return None
    text = top.text("origin")
    try:
        kind = datetime if "-" in text[:5] else time
        padded = f"0{text}" if text[1:2] == ":" else text
        return kind.fromisoformat(padded).replace(tzinfo=None, microsecond=0)
    except ValueError:
        top.fault(f'origin {quote(text)} must be a time like "06:00" or "2026-03-02T06:00".')
        return None
