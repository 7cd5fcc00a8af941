"""An instance as rows: for a workbook, for CSV and for the editor's grids."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, time, timedelta
from typing import cast

from core.formats.cells.numbers import LAST_YEAR_OF_TIMES
from core.formats.instance_json import format_origin
from core.formats.routine_grid import routine_rows
from core.formats.sheets.sheet import Cell, Sheet
from core.formats.spreadsheets import Rows
from core.formats.stated import assumed, just_fits, marks_for_a_file, roster_is_left_out
from core.formats.tables.assemble import assemble
from core.formats.tables.choices import Choices
from core.formats.tables.diagnostics import Diagnostics
from core.formats.tables.name_lists import join_names
from core.formats.tables.plant_facts import NO_CURRENCY
from core.model.clock import Origin, since_midnight, to_datetime, to_minutes, zone_name
from core.model.defaults import default_horizon
from core.model.errors import InputError
from core.model.instance import DEFAULT_TRAVEL, Instance
from core.model.parts import Task, Worker
from core.plants.described import as_list, is_described, listed_tasks

Moment = Callable[[int], float | timedelta | datetime | str]

TASK_HEADER = (
    "id",
    "machine",
    "earliest",
    "latest",
    "duration (min)",
    "sequence",
    "label",
    "skill",
)
WORKER_HEADER = (
    "id",
    "cost",
    "skills",
    "machines",
    "speed",
    "shift start",
    "shift end",
    "max work (min)",
)
REST_HEADER = ("worker", "earliest", "latest", "duration (min)")
SHIFT_HEADER = ("worker", "start", "end")
WAGE_HEADER = "hourly wage"
MACHINE_HEADER = ("machine", "x (m)", "y (m)", "waiting cost per hour")
NEEDED_TASK_COLUMNS = 5
RARE_TASK_COLUMNS: dict[str, Callable[[Task], object]] = {
    "crew": lambda task: None if task.crew == 1 else task.crew,
    "with helper (min)": lambda task: task.with_helper and to_minutes(task.with_helper),
    "run (min)": lambda task: to_minutes(task.run) or None,
    "occupies": lambda task: None if task.occupies else "no",
    "pinned": lambda task: task.pinned,
    "done by": lambda task: task.done_by,
}
"""A file has one of these columns only if a task needs it."""
TODAY_MEANS = "The number of workers now"


def moment_writer(origin: Origin, times: Iterable[int], with_offsets: bool = False) -> Moment:
    """Clock times or dates, if there is an origin and a spreadsheet can show them."""
    first = min(times)
    if isinstance(origin, datetime) and to_datetime(first, origin).year > LAST_YEAR_OF_TIMES:
        return lambda seconds: _local(seconds, origin, with_offsets)
    if isinstance(origin, time) and (zero := since_midnight(origin)) + first >= 0:
        return lambda seconds: timedelta(seconds=zero + seconds)
    return to_minutes


def _local(seconds: int, origin: datetime, with_offset: bool) -> datetime | str:
    """The hour that comes twice when the clocks go back is written with its offset."""
    local = to_datetime(seconds, origin)
    if zone_name(origin) and (with_offset or local.fold):
        return local.replace(tzinfo=origin.tzinfo).isoformat(" ")
    return local


def to_sheets(instance: Instance, to_fill_in: bool = False) -> dict[str, Rows]:
    """Sheets that read back as the same instance. They set `exact` only if they would not else.

    With `to_fill_in`, there is also room for the rules that the instance does not use.
    """
    instance = instance if is_described(instance) else as_list(instance)
    sheets = _sheets(instance, to_fill_in)
    try:
        same = from_sheets(sheets, "unnamed") == instance
    except InputError:
        same = False
    if not same:
        note = "Names are taken letter for letter, and hours count on past 24:00"
        sheets["settings"] = [*sheets["settings"], ("exact", "yes", note)]
    return sheets


def from_sheets(
    sheets: Mapping[str, Rows], name: str = "", choices: Choices | None = None
) -> Instance:
    """The instance in these rows. Faults count the rows below the header from 1."""
    read = []
    for title, rows in sheets.items():
        cells = ([cast(Cell, "" if cell is None else cell) for cell in row] for row in rows)
        read.append(Sheet(title, [(n, row) for n, row in enumerate(cells) if set(row) - {""}]))
    return assemble(read, name, Diagnostics(choices or {}))


def _sheets(
    instance: Instance, to_fill_in: bool = False, with_offsets: bool = False
) -> dict[str, Rows]:
    horizon, travel, beside = instance.horizon, instance.travel, listed_tasks(instance)
    tasks = instance.tasks if beside is None else beside
    wages = to_fill_in or any(worker.hourly_wage is not None for worker in instance.workers)
    workers = () if roster_is_left_out(instance) else instance.workers
    times = [horizon.start, *(task.earliest for task in instance.tasks)]
    times += [shift.start for worker in instance.workers for shift in worker.joined_shifts]
    at = moment_writer(instance.origin, times, with_offsets)
    unit = " (min)" if at is to_minutes else ""
    rare = {
        header: value
        for header, value in RARE_TASK_COLUMNS.items()
        if to_fill_in or any(value(task) is not None for task in tasks)
    }
    sheets: dict[str, Rows] = {
        "tasks": [
            [key + unit if key in ("earliest", "latest") else key for key in (*TASK_HEADER, *rare)],
            *(
                (
                    t.id,
                    t.machine,
                    at(t.earliest),
                    at(t.latest),
                    to_minutes(t.duration),
                    t.sequence,
                    t.label,
                    t.skill,
                    *(value(t) for value in rare.values()),
                )
                for t in tasks
            ),
        ],
        "workers": [
            (*WORKER_HEADER, WAGE_HEADER) if wages else WORKER_HEADER,
            *(_worker_row(worker, at, wages) for worker in workers),
        ],
        "rests": [
            REST_HEADER,
            *(
                (worker.id, at(rest.earliest), at(rest.latest), to_minutes(rest.duration))
                for worker in instance.workers
                for rest in worker.rests
            ),
        ],
    }
    shifts = [(w.id, at(s.start), at(s.end)) for w in instance.workers for s in w.shifts or ()]
    if shifts or to_fill_in:
        sheets["shifts"] = [SHIFT_HEADER, *shifts]
    if beside is not None:
        sheets = {"routines": routine_rows(instance.routines), **sheets}
        if not beside and not to_fill_in:
            del sheets["tasks"]
    if instance.layout:
        places = ((m.name, *map(_exactly, (m.x, m.y, m.waiting_cost))) for m in instance.layout)
        sheets["machines"] = [MACHINE_HEADER, *places]
    if not isinstance(travel, int) and not instance.walks_follow_layout:
        targets = list(
            dict.fromkeys([*instance.machines, *(b for row in travel.values() for b in row)])
        )
        sheets["travel"] = [
            ("from / to (min)", *targets),
            *(
                (origin, *(to_minutes(row[b]) if b in row else None for b in targets))
                for origin, row in travel.items()
            ),
        ]
    # A horizon that is left empty follows the tasks when someone edits them.
    start, end = (None, None) if _horizon_is_left_out(instance) else (horizon.start, horizon.end)
    sheets["settings"] = [
        ("setting", "value", "meaning"),
        ("name", instance.name, None),
        ("origin", format_origin(instance.origin), "The clock time, or date and time, of minute 0"),
        (
            "horizon start",
            None if start is None else at(start),
            "The working period. Empty: fit it to the tasks",
        ),
        ("horizon end", None if end is None else at(end), None),
        (
            "travel (min)",
            to_minutes(travel) if isinstance(travel, int) else None,
            "Between any two machines",
        ),
        *_further_settings(instance, to_fill_in),
    ]
    return sheets


def _further_settings(instance: Instance, to_fill_in: bool) -> Rows:
    currency = NO_CURRENCY if instance.currency == "" else instance.currency
    rows: list[tuple[str, object, str | None]] = [
        ("today", instance.today, TODAY_MEANS),
        ("currency", currency, "A sign or a code"),
        ("shifts per year", instance.shifts_per_year, "How often a year this period is worked"),
        ("waiting cost", _exactly(instance.waiting_cost), "Of an hour of one machine's waiting"),
        ("walking speed", _exactly(instance.walking_speed), "Metres a second, between places"),
    ]
    rows = [row for row in rows if to_fill_in or row[1] is not None]
    if zone := zone_name(instance.origin):
        rows.insert(0, ("time zone", zone, None))
    if instance.day and is_described(instance):
        rows.append(("day", instance.day, "The day that is drawn from the routines"))
    # The user may fill in a key such as the currency, after which the reader no longer takes
    # unmarked defaults for assumed. So a sheet to fill in always marks them.
    marks = assumed(instance) if to_fill_in else marks_for_a_file(instance)
    if marks is not None:
        marks = [key for key in marks if key != "horizon" or not _horizon_is_left_out(instance)]
        text = ", ".join(marks) or "(none)"
        rows.append(("assumed", text, "These hold Crewfit's defaults until changed"))
    return rows


def _horizon_is_left_out(instance: Instance) -> bool:
    return not instance.has_horizon and just_fits(instance)


def task_rows(instance: Instance) -> Rows:
    """The tasks alone, without the optional columns that are empty."""
    header, *rows = _sheets(as_list(instance), with_offsets=True)["tasks"]
    kept = [
        index
        for index in range(len(header))
        if index < NEEDED_TASK_COLUMNS or any(row[index] is not None for row in rows)
    ]
    return [[row[index] for index in kept] for row in (header, *rows)]


def lost_in_csv(instance: Instance) -> list[str]:
    """What a table of tasks cannot hold."""
    differs = {
        "routines": is_described(instance),
        "workers": not instance.has_default_roster,
        "walking times": instance.travel != DEFAULT_TRAVEL,
        "horizon": instance.horizon != default_horizon(instance.tasks),
        "facts on machines": bool(instance.layout),
        "money settings": bool(
            instance.currency or instance.waiting_cost or instance.shifts_per_year
        ),
        "head count of today": instance.today is not None,
    }
    return [part for part, lost in differs.items() if lost]


def _worker_row(worker: Worker, at: Moment, with_wage: bool) -> tuple[object, ...]:
    row = (
        worker.id,
        _exactly(worker.cost) if worker.hourly_wage is None else None,
        None if worker.skills is None else join_names(worker.skills),
        None if worker.machines is None else join_names(worker.machines),
        _exactly(worker.speed),
        worker.shift and at(worker.shift.start),
        worker.shift and at(worker.shift.end),
        None if worker.max_work is None else to_minutes(worker.max_work),
    )
    return (*row, _exactly(worker.hourly_wage)) if with_wage else row


def _exactly(number: float | None) -> float | str | None:
    """A workbook keeps 16 digits. The rare number that needs 17 is written as text."""
    return number if number is None or float(f"{number:.16g}") == number else repr(number)
