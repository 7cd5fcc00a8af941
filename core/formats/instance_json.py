"""An instance as JSON. Times are minutes, and names are taken exactly as they are written."""

from collections.abc import Collection
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from core.formats import part_json, routine_json, stated
from core.formats.cells.zones import zone_of
from core.formats.json_values import Fields, Json, given, quote
from core.model import limits
from core.model.cause import Cause
from core.model.clock import Origin, to_minutes, zone_name
from core.model.diagnostic import Diagnostic
from core.model.errors import InputError, refusal
from core.model.instance import Instance
from core.model.parts import DEFAULT_COST, Travel
from core.model.validation import too_many
from core.plants.described import DAY_NUMBER, described, listed_tasks

INSTANCE_KEYS: tuple[str, ...] = ("name", "origin", "horizon", "travel", "today", "currency")
INSTANCE_KEYS += ("waiting_cost", "walking_speed", "day", "assumed", "machines", "workers")
INSTANCE_KEYS += ("tasks", "routines", "time_zone", "shifts_per_year")


def to_file(instance: Instance) -> Json:
    """The document that is written to a file. Keys that the instance does not use are left out."""
    return _document(instance, stated.marks_for_a_file(instance))


def to_dict(instance: Instance) -> Json:
    """What the store takes the digest of, which must stay as each release computed it."""
    return _document(instance, stated.marks_in_the_digest(instance) or None)


def _document(instance: Instance, marks: list[str] | None) -> Json:
    listed = listed_tasks(instance)
    routines, tasks = ((), instance.tasks) if listed is None else (instance.routines, listed)
    workers = () if stated.roster_is_left_out(instance) else instance.workers
    return given(
        name=instance.name or None,
        origin=format_origin(instance.origin),
        time_zone=zone_name(instance.origin),
        horizon=part_json.period_dict(instance.horizon),
        travel=None if instance.walks_follow_layout else _travel_minutes(instance.travel),
        today=instance.today,
        currency=instance.currency,
        shifts_per_year=instance.shifts_per_year,
        waiting_cost=instance.waiting_cost,
        walking_speed=instance.walking_speed,
        day=instance.day if routines and instance.day else None,
        assumed=marks,
        machines=routine_json.layout_dict(instance.layout) or None,
        workers=list(map(part_json.worker_dict, workers)) or None,
        tasks=list(map(part_json.task_dict, tasks)) or None,
        routines=list(map(routine_json.routine_dict, routines)) or None,
    )


def from_dict(data: object, day: int | None = None) -> Instance:
    """Make an instance, or raise an `InputError` that lists the faults.

    `day` is the day to draw from routines, in place of the one that the data name.
    """
    if isinstance(data, dict) and "assignments" in data and "tasks" not in data:
        raise refusal(
            Cause.WRONG_KIND_OF_FILE,
            'This is a result, not an instance: it has "assignments" and no "tasks".',
        )
    faults: list[Diagnostic] = []
    top = Fields(data, "The instance", INSTANCE_KEYS, faults)
    if isinstance(data, dict) and not top.has("tasks") and not top.has("routines"):
        top.fault(
            Cause.MISSING_VALUE, '"tasks" is missing. Give "tasks", "routines" or both.', "tasks"
        )
    task_rows, worker_rows, routine_rows = map(top.items, ("tasks", "workers", "routines"))
    limits_exceeded = [
        too_many(name, len(rows), limit)
        for name, rows, limit, most in (
            ("tasks", task_rows, limits.MAX_TASKS, limits.MAX_TASKS),
            ("routines", routine_rows, limits.MAX_TASKS, limits.MAX_TASKS),
            ("workers", worker_rows, limits.MAX_WORKERS, limits.MAX_MACHINES),
        )
        if len(rows) > most  # the roster may be as long as the machine list, which is checked later
    ]
    if limits_exceeded:
        raise InputError(*limits_exceeded)

    settings, marked = _settings(top), top.names("assumed") if top.has("assumed") else None
    if day is None:
        day = int(DAY_NUMBER.parse(top.whole("day", 0)))
    tasks = [t for n, row in enumerate(task_rows, 1) if (t := part_json.read_task(row, n, faults))]
    workers = [part_json.read_worker(row, n, faults) for n, row in enumerate(worker_rows, 1)]
    routines = [routine_json.read_routine(row, n, faults) for n, row in enumerate(routine_rows, 1)]
    settings["workers"] = list(filter(None, workers)) if top.has("workers") else None
    if not faults:
        tasks = part_json.keep_typed_order(tasks, task_rows)
    try:
        if routines:
            instance = described(list(filter(None, routines)), tasks, day=day, **settings)
        else:
            instance = Instance.build(tasks, **settings)
    except InputError as error:
        more = [fault for fault in error.diagnostics if not faults or _stands_alone(fault)]
        raise InputError(*faults, *more) from None
    if faults:
        raise InputError(*faults)
    present = {key for key in ("travel", "horizon") if top.has(key)}
    costs = {row.get("cost") for row in worker_rows if row.get("hourly_wage") is None}
    # Costs count as given if every worker has one. So they do if the only cost that is given
    # equals the default, as the values could not show that later. A mix with other costs can.
    if top.has("workers") and (None not in costs or costs == {None, DEFAULT_COST}):
        present.add("cost")
    return stated.with_stated(instance, present, marked)


def _stands_alone(fault: Diagnostic) -> bool:
    """Whether a fault of the instance is real, although entries with faults were left out of it.

    A missing worker or walk may only follow from that. A fault within one task or worker cannot.
    """
    within_one = (fault.place.task is None) != (fault.place.worker is None)
    return within_one or fault.code is Cause.DUPLICATE_ID


def from_stored(data: Json, marks: Collection[str] | None) -> Instance:
    """An instance from the store. `marks` are the keys that hold defaults, as in `stated.assumed`.

    Earlier releases stored no marks beside a document, and the first none within it either.
    """
    instance = from_dict(data)
    if marks is None and not stated.uses_later_keys(instance):
        marks = stated.unmarked_defaults(instance)
    return instance if marks is None else stated.replace_marks(instance, marks)


def format_origin(origin: Origin) -> str | None:
    if origin is None:
        return None
    if zone_name(origin):
        origin = origin.replace(tzinfo=None)
    return origin.isoformat(timespec="auto" if origin.second or origin.microsecond else "minutes")


def _settings(top: Fields) -> dict[str, Any]:
    return {
        "name": top.text("name", ""),
        "origin": _in_its_zone(top, _origin(top)),
        "travel": _travel(top),
        "horizon": part_json.read_period(top, "horizon"),
        "today": top.whole("today") if top.has("today") else None,
        "currency": top.text("currency") if top.has("currency") else None,
        "shifts_per_year": top.whole("shifts_per_year") if top.has("shifts_per_year") else None,
        "waiting_cost": top.optional("waiting_cost"),
        "walking_speed": top.optional("walking_speed"),
        "layout": routine_json.read_layout(top),
    }


def _travel_minutes(travel: Travel) -> object:
    if isinstance(travel, int):
        return to_minutes(travel)
    return {a: {b: to_minutes(walk) for b, walk in row.items()} for a, row in travel.items()}


def _travel(top: Fields) -> Travel | None:
    if not isinstance(top.data.get("travel"), dict):
        return top.seconds("travel") if top.has("travel") else None
    travel = {}
    for machine, row in top.data["travel"].items():
        title = f"Walking times from {quote(machine)}"
        walks = Fields(row, title, None, top.faults, ("travel", machine))
        travel[top.name("travel", machine)] = {
            walks.name("machine", to): walks.seconds(to) for to in walks.data if walks.has(to)
        }
    return travel


def _in_its_zone(top: Fields, origin: Origin) -> Origin:
    if not top.has("time_zone"):
        return origin
    if not isinstance(zone := zone_of(name := top.text("time_zone")), ZoneInfo):
        top.fault(
            Cause.UNKNOWN_TIME_ZONE,
            f'time_zone {quote(name)} must be a name like "Europe/Berlin".',
            "time_zone",
        )
    elif not isinstance(origin, datetime):
        top.fault(Cause.CONFLICTING_VALUES, "time_zone needs an origin with a date.", "time_zone")
    else:
        return origin.replace(tzinfo=zone)
    return origin


def _origin(top: Fields) -> Origin:
    if not top.has("origin"):
        return None
    text = top.text("origin")
    try:
        kind = datetime if "-" in text[:5] else time
        padded = f"0{text}" if text[1:2] == ":" else text
        return kind.fromisoformat(padded).replace(tzinfo=None, microsecond=0)
    except ValueError:
        top.fault(
            Cause.NOT_A_TIME,
            f'origin {quote(text)} must be a time like "06:00" or "2026-03-02T06:00".',
            "origin",
        )
        return None
