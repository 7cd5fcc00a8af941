"""Tasks, workers and periods as JSON. Times are minutes."""

from collections import defaultdict
from dataclasses import replace

from core.formats.json_values import Fields, Json, entry_title, given
from core.model.cause import Cause
from core.model.clock import to_minutes
from core.model.diagnostic import Diagnostic
from core.model.parts import DEFAULT_COST, Period, Rest, Task, Worker

TASK_KEYS: tuple[str, ...] = ("id", "machine", "earliest", "latest", "duration", "sequence")
TASK_KEYS += ("label", "skill", "crew", "with_helper", "run", "occupies", "pinned", "done_by")
WORKER_KEYS: tuple[str, ...] = ("id", "cost", "hourly_wage", "skills", "machines", "speed")
WORKER_KEYS += ("shift", "max_work", "rests", "shifts")
WINDOW_KEYS = ("earliest", "latest", "duration")
PERIOD_KEYS = ("start", "end")


def period_dict(period: Period) -> Json:
    return {"start": to_minutes(period.start), "end": to_minutes(period.end)}


def _window_dict(item: Task | Rest) -> Json:
    return {key: to_minutes(getattr(item, key)) for key in WINDOW_KEYS}


def task_dict(task: Task) -> Json:
    """Keys at their defaults are left out. The store's digests depend on that."""
    more = given(
        sequence=task.sequence,
        label=task.label,
        skill=task.skill,
        crew=None if task.crew == 1 else task.crew,
        with_helper=None if task.with_helper is None else to_minutes(task.with_helper),
        run=to_minutes(task.run) if task.run else None,
        occupies=None if task.occupies else False,
        pinned=task.pinned,
        done_by=task.done_by,
    )
    return {"id": task.id, "machine": task.machine, **_window_dict(task), **more}


def worker_dict(worker: Worker) -> Json:
    return given(
        id=worker.id,
        cost=worker.cost if worker.hourly_wage is None else None,
        hourly_wage=worker.hourly_wage,
        skills=None if worker.skills is None else sorted(worker.skills),
        machines=None if worker.machines is None else sorted(worker.machines),
        speed=None if worker.speed == 1 else worker.speed,
        shift=worker.shift and period_dict(worker.shift),
        shifts=worker.shifts and [period_dict(shift) for shift in worker.shifts],
        max_work=None if worker.max_work is None else to_minutes(worker.max_work),
        rests=[_window_dict(rest) for rest in worker.rests] or None,
    )


def read_task(row: object, number: int, faults: list[Diagnostic]) -> Task | None:
    before = len(faults)
    title = entry_title("Task", row, number)
    fields = Fields(row, title, TASK_KEYS, faults, path=("tasks", number - 1))
    # The fields go by position, as keywords would slow the reading of a long list.
    task = Task(
        fields.text("id", f"T{number}"),
        fields.text("machine"),
        fields.seconds("earliest"),
        fields.seconds("latest"),
        fields.seconds("duration"),
        fields.whole("sequence") if fields.has("sequence") else None,
        fields.text("label", "") or None,
        fields.text("skill") if fields.has("skill") else None,
        fields.whole("crew", 1),
        fields.seconds("with_helper") if fields.has("with_helper") else None,
        fields.seconds("run") if fields.has("run") else 0,
        fields.truth("occupies", True),
        fields.text("pinned") if fields.has("pinned") else None,
        fields.text("done_by", "") or None,
    )
    return task if len(faults) == before else None


def keep_typed_order(tasks: list[Task], rows: list[Json]) -> list[Task]:
    """Number the tasks of a machine if rounding to the second would change their order."""
    by_machine = defaultdict(list)
    for index, task in enumerate(tasks):
        if task.occupies:
            by_machine[task.machine].append(index)
    for indices in by_machine.values():
        typed = sorted(indices, key=lambda i: (rows[i]["earliest"], rows[i]["latest"]))
        rounded = sorted(indices, key=lambda i: (tasks[i].earliest, tasks[i].latest))
        if typed != rounded and all(tasks[i].sequence is None for i in indices):
            for position, index in enumerate(typed, 1):
                tasks[index] = replace(tasks[index], sequence=position)
    return tasks


def read_worker(row: object, number: int, faults: list[Diagnostic]) -> Worker | None:
    before = len(faults)
    title = entry_title("Worker", row, number)
    fields = Fields(row, title, WORKER_KEYS, faults, path=("workers", number - 1))
    rests = fields.children("rests", "rest", WINDOW_KEYS)
    shifts = fields.children("shifts", "shift", PERIOD_KEYS)
    worker = Worker(
        id=fields.text("id", f"W{number}"),
        cost=fields.number("cost", DEFAULT_COST),
        skills=frozenset(fields.names("skills")) if fields.has("skills") else None,
        machines=frozenset(fields.names("machines")) if fields.has("machines") else None,
        speed=fields.number("speed", 1),
        shift=read_period(fields, "shift"),
        max_work=fields.seconds("max_work") if fields.has("max_work") else None,
        rests=tuple(Rest(*map(rest.seconds, WINDOW_KEYS)) for rest in rests),
        shifts=tuple(map(_as_period, shifts)) if fields.has("shifts") else None,
        hourly_wage=fields.optional("hourly_wage"),
    )
    if fields.has("cost") and fields.has("hourly_wage"):
        fields.fault(
            Cause.CONFLICTING_VALUES,
            "cost and hourly_wage are both given. Keep one of them.",
            "cost",
        )
    return worker if len(faults) == before else None


def read_period(parent: Fields, key: str) -> Period | None:
    if not parent.has(key):
        return None
    return _as_period(parent.child(key, PERIOD_KEYS))


def _as_period(fields: Fields) -> Period:
    return Period(fields.seconds("start"), fields.seconds("end"))
